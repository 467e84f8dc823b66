-- busted's own script, for starting it under a chosen interpreter.
require("busted.runner") { standalone = false }
