// A move as an editor does it: getEditsForFileRename, then the edits, then the rename.
const fs = require("node:fs");
const path = require("node:path");
const ts = require("typescript");

const [from, to] = process.argv.slice(2).map((name) => path.resolve(name).replaceAll("\\", "/"));
const compilerOptions = { allowJs: true, module: "esnext", moduleResolution: "bundler", noLib: true, types: [] };
const { options, fileNames } = ts.parseJsonConfigFileContent(
  { compilerOptions, include: ["dist"] },
  ts.sys,
  process.cwd(),
);
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  // Without this, the service checks the whole program again for each import.
  getProjectVersion: () => "1",
  getCompilationSettings: () => options,
  getScriptFileNames: () => fileNames,
  getScriptVersion: () => "1",
  getScriptSnapshot: (file) =>
    fs.existsSync(file) ? ts.ScriptSnapshot.fromString(fs.readFileSync(file, "utf8")) : undefined,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});
for (const { fileName, textChanges } of service.getEditsForFileRename(from, to, {}, {})) {
  let text = fs.readFileSync(fileName, "utf8");
  for (const { span, newText } of textChanges.toSorted((a, b) => b.span.start - a.span.start)) {
    text = text.slice(0, span.start) + newText + text.slice(span.start + span.length);
  }
  fs.writeFileSync(fileName, text);
}
fs.mkdirSync(path.dirname(to), { recursive: true });
fs.renameSync(from, to);
