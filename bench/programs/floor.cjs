// The least that any tool must do: read every file, and write those that change.
const fs = require("node:fs");

const changed = new Set(JSON.parse(fs.readFileSync("changed.json", "utf8")));
for (const entry of fs.readdirSync("dist", { recursive: true, withFileTypes: true })) {
  const file = `${entry.parentPath}/${entry.name}`.replaceAll("\\", "/");
  if (!entry.isFile() || !(/\.(?:js|ts)$/.test(file) || changed.has(file))) continue;
  const text = fs.readFileSync(file, "utf8");
  if (changed.has(file)) fs.writeFileSync(file, text);
}
