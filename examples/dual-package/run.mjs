// Builds the example to both formats, and runs each.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

const babel = createRequire(import.meta.url).resolve("@babel/cli/bin/babel.js");
const node = (...args) => execFileSync(process.execPath, args, { cwd: import.meta.dirname, stdio: "inherit" });

for (const format of ["mjs", "cjs"]) {
  const flags = ["src", "-d", "dist", "-x", ".ts", "--out-file-extension", `.${format}`, "--env-name", format];
  console.log(`$ babel ${flags.join(" ")}`);
  node(babel, ...flags);
  console.log(`$ node dist/main.${format}`);
  node(`dist/main.${format}`);
}
