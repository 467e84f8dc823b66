-- busted forgets the modules that a spec file loads, and luv does not survive being loaded twice.
require("luv")
