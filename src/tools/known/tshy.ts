import type { Tool } from "../tool";

export const tshy: Tool = {
  name: "tshy",
  packages: "tshy",
  manifestKey: "tshy",
  entryKeys: "tshy.exports",
  standIns: { esm: "-esm", cjs: "-cjs" },
};
