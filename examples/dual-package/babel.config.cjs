module.exports = (api) => ({
  presets: ["@babel/preset-typescript"],
  // In a project of your own, write "respecify" in place of this path.
  plugins: ["../..", ...(api.env("cjs") ? ["@babel/plugin-transform-modules-commonjs"] : [])],
});
