-- plkit from a Lua script. From the checkout:
--   LUA_PATH='lua/?.lua;lua/?/init.lua;;' LUA_CPATH='build/?.so;;' lua5.4 examples/embed.lua

local pl = require("plkit")

-- A value as the course shows it, and as Lua data.
print(pl.run("mrfvae", "{ a = 10, b = (1 + 2) }"))
print(pl.eval("mrfvae", "{ a = 10, b = (1 + 2) }").b)

-- A failure is a table.
local _, err = pcall(pl.run, "mrfvae", "{ a = 42 }.b", { name = "homework" })
print(err.kind, tostring(err))

-- A course that hands out trees needs no parser.
local ast = pl.ast
local double = ast.FDef("double", { "x" }, ast.Add(ast.Id("x"), ast.Id("x")))
local program = ast.Prog({ double }, ast.FCall("double", { ast.Num(21) }))
print(pl.unparse("f1vae", program), pl.run("f1vae", program))
