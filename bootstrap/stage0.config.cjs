// Stage 0: the source as CommonJS, without the plugin. Extensionless `require` calls load as they are.
const { toCommonJs } = require("./commonjs.cjs");

module.exports = {
  presets: [["@babel/preset-typescript", { onlyRemoveTypeImports: true, allowDeclareFields: true }]],
  plugins: toCommonJs,
};
