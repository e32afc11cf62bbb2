/** The source reads `import.meta.url` only to hand it to `createRequire`, which takes a file name as well. */
function importMetaUrlAsFilename({ types }) {
  return {
    visitor: {
      MetaProperty(path) {
        if (path.node.meta.name !== "import") return;
        if (path.parent.property?.name !== "url")
          throw path.buildCodeFrameError("Only import.meta.url has a CommonJS form.");
        path.parentPath.replaceWith(types.identifier("__filename"));
      },
    },
  };
}

/** The plugins that turn the source into CommonJS. */
exports.toCommonJs = [
  importMetaUrlAsFilename,
  "@babel/plugin-transform-export-namespace-from",
  "@babel/plugin-transform-dynamic-import",
  "@babel/plugin-transform-modules-commonjs",
];
