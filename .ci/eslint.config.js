// `make lint` runs ESLint from the root, with NODE_PATH set to where it installed these modules.

const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  {
    files : [ "lua/**/*.js" ],
    languageOptions : {sourceType : "script", globals : globals.browser},
  },
  {
    files : [ "spec/**/*.js", ".ci/*.js" ],
    languageOptions : {sourceType : "commonjs", globals : globals.node},
  },
  // It hands functions to the browser to run.
  {files : [ "spec/ci/pages.js" ], languageOptions : {globals : {getComputedStyle : "readonly"}}},
];
