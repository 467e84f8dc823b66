std = "lua54"
max_line_length = false -- StyLua owns the layout
files["spec/**/*_spec.lua"] = { std = "+busted", ignore = { "[12]21/test" } }
files[".busted"] = { std = "lua54" }
