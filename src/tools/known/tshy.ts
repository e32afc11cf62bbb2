import type { Tool } from "../tool";

export const tshy: Tool = {
  name: "tshy",
  packages: "tshy",
  manifestKey: "tshy",
  standIns: { cjs: "-cjs" },
};
