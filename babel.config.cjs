// The real build. The plugin takes no options: it follows the command line's --out-file-extension.
const { toCommonJs } = require("./bootstrap/commonjs.cjs");
const { presets } = require("./bootstrap/stage0.config.cjs");

module.exports = (api) => {
  const respecify = api.cache.using(() => process.env.RESPECIFY_PLUGIN ?? "./bootstrap/out/index.js");
  return {
    comments: false,
    presets,
    plugins: [[respecify, { unresolved: "error" }], ...(api.env("cjs") ? toCommonJs : [])],
  };
};
