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
  // A module is loaded at its first use, so that a short run pays only for the part that it needs.
  ["@babel/plugin-transform-modules-commonjs", { lazy: () => true }],
];
