import type { Tool } from "../tool";

const inFolder = "*.?(c|m)[jt]s?(x)";

export const mocha: Tool = {
  name: "Mocha",
  packages: "mocha",
  embeds: true,
  commands: {
    "mocha _mocha": {
      args: "paths",
      pathFlags: "--config --package --file --spec --ignore --exclude --watch-files --watch-ignore --opts",
      moduleFlags: "-r --require --import --loader",
      valueFlags: `-R -O -u -g -f -t -s -j -n --fgrep --reporter-option --reporter-options --extension --global --globals
        --timeout --slow --retries --jobs --node-option --compilers`,
    },
  },
  configs: ".mocharc*",
  manifestKey: "mocha",
  from: "cwd",
  settings: [
    // It takes `require` for a path if there is such a file.
    { keys: "spec file require ignore exclude watch-files watchFiles watch-ignore watchIgnore package" },
    { keys: "reporter ui", holds: "module", required: true },
    { keys: "extension grep fgrep global", holds: "name" },
  ],
  // Older versions load ES modules through `require`.
  syntax: { "top-level-await": "7.1" },
  tests: {
    globs: [["0", `test/${inFolder}`]],
    keys: "spec",
    inFolder,
    extensionsBy: "extension --extension",
    recursiveBy: "recursive --recursive",
    summary: { line: /^ {2}\d+ (?:passing \(\w+\)|failing)$/, ran: /^ +(\d+)/ },
  },
};
