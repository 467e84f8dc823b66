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
    files : [ "bindings/web/page/*.js" ],
    languageOptions : {sourceType : "module", globals : globals.browser},
  },
  {
    files : [ "bindings/web/worker.js" ],
    languageOptions : {sourceType : "script", globals : globals.worker},
  },
  {
    files : [ "spec/**/*.js", ".ci/*.js", "bindings/web/{build,licences}.js" ],
    languageOptions : {sourceType : "commonjs", globals : globals.node},
  },
];
