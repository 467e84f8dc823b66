std = "lua54"
max_line_length = false -- StyLua owns the layout
files["spec/ci"] = { std = "+busted" }
