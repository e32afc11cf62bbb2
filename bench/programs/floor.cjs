// The least that any tool must do: read every file, and write those that change.
const fs = require("node:fs");

const changed = new Set(JSON.parse(fs.readFileSync("changed.json", "utf8")));
for (const entry of fs.readdirSync("dist", { recursive: true, withFileTypes: true })) {
  if (!entry.isFile() || !/\.(?:js|ts)$/.test(entry.name)) continue;
  const file = `${entry.parentPath}/${entry.name}`;
  const text = fs.readFileSync(file, "utf8");
  if (changed.has(file.replaceAll("\\", "/"))) fs.writeFileSync(file, text);
}
