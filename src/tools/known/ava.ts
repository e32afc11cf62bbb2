import type { Tool } from "../tool";

export const ava: Tool = {
  name: "AVA",
  packages: "ava",
  commands: {
    ava: {
      args: "paths",
      subcommands: "debug reset-cache",
      pathFlags: "--config",
      valueFlags: "-m -c -T --match --concurrency --timeout --node-arguments",
    },
  },
  configs: "ava.config.*",
  manifestKey: "ava",
  from: "cwd",
  settings: [
    { keys: "files watchMode.ignoreChanges ignoredByWatcher snapshotDir rewritePaths.*" },
    { keys: "require", holds: "module" },
    { keys: "match extensions environmentVariables.*", holds: "name" },
  ],
  companions: { code: "snapshots/{name}{ext}.md snapshots/{name}{ext}.snap" },
  syntax: { modules: "3.3" },
  tests: {
    globs: [
      [
        "0",
        `{,src/,source/}test.?(c|m)[jt]s **/{test-*,*.spec,*.test}.?(c|m)[jt]s
          **/{test,tests,__tests__}/**/[^_]*.?(c|m)[jt]s
          !**/{test,tests}/**/{helper,fixture}?(s)/** !**/__tests__/**/__{helper,fixture}?(s)__/**`,
      ],
    ],
    keys: "files",
    extensionsBy: "extensions",
    summary: { line: /^ {2}\d+ (?:tests? (?:passed|failed)|known failures?)(?: \[[\d:]+\])?$/, ran: /^ +(\d+)/ },
  },
};
