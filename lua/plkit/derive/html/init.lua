-- Derivations and steps as self-contained HTML pages.

return {
  derivation = require("plkit.derive.html.proof"),
  steps = require("plkit.derive.html.stepper"),
}
