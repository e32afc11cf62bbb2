import type { Tool } from "../tool";

export const zshy: Tool = {
  name: "zshy",
  packages: "zshy",
  manifestKey: "zshy",
  entryKeys: "zshy.exports zshy",
};
