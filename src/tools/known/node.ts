import type { Tool } from "../tool";

/** Node's own flags, which the programs that stand in for it take too. */
export const NODE_COMMAND = {
  args: "modules",
  subcommands: "inspect",
  pathFlags: "--env-file --env-file-if-exists --watch-path --test-coverage-include --test-coverage-exclude",
  moduleFlags: "-r --require --import --loader --experimental-loader --test-reporter --test-global-setup",
  valueFlags:
    "-e -p -C --eval --print --run --title --test-name-pattern --test-skip-pattern --test-reporter-destination",
} as const;

export const node: Tool = {
  name: "Node",
  commands: { node: NODE_COMMAND },
  companions: { code: "{name}{ext}.snapshot" },
  tests: {
    flag: "--test",
    globs: [["0", "**/{*.test,*-test,*_test,test-*,test}.?(c|m)[jt]s **/test/**/*.?(c|m)[jt]s"]],
    // tape, and the TAP reporters of other runners, print the same lines.
    summary: { line: /^[#ℹ] (?:pass|fail) +\d+$/, ran: /(\d+)$/ },
  },
};
