-- Lua from a language file that loops or hoards ends in a limit, wherever it is called.

local pl = require("plkit")
local raised = require("spec.support.raised")

local kit = pl.kit

local function loop()
  while true do
    pcall(function() -- which would catch the limit too
      repeat
      until false
    end)
  end
end

local function hoard()
  local text = "x"
  while true do
    text = text .. text
  end
end

local function typed(rule)
  local function same(J, env, e)
    return J:eval(env, e)
  end
  local form = kit.form("oops", "oops($expr)", { eval = same, type = rule })
  return pl.language { extends = "ku-tfae", keywords = { "oops" }, rules = { expr = { form } } }
end

local function sugared(action)
  return pl.language {
    extends = "ae",
    rules = { expr = { kit.form("oops", "oops($expr)", action) } },
  }
end

local function supplying(f)
  local rule = "function own(n) = n\n\n--- Num\nσ ⊢ n ⇒ own(n)"
  return pl.language { extends = "ae", functions = { own = f }, semantics = rule }
end

local function calling(f)
  return sugared(kit.primitive("Oops", f))
end

local function ends(kind, ...)
  local err = raised(...)
  assert.equal(kind, err.kind, tostring(err))
  assert.is_nil(debug.gethook())
  assert.equal("3", pl.run("ae", "(1 + 2)"))
  return err
end

describe("a loop #slow", function()
  it("in a typing rule ends, however deep the program", function()
    ends("step limit", pl.typeof, typed(loop), ("val x = 1; "):rep(9000) .. "oops(1)")
  end)

  it("in an action ends, at its place", function()
    assert.equal(6, ends("step limit", pl.run, sugared(loop), "(1 + oops(1))").column)
  end)

  it("in a function of rule text ends", function()
    ends("step limit", pl.run, supplying(loop), "1")
  end)

  it("in a primitive ends, if the run has a step limit", function()
    assert.equal(
      6,
      ends("step limit", pl.run, calling(loop), "(1 + oops(1))", { steps = 100 }).column
    )
  end)

  it("at the top of a language file ends", function()
    local folder <close> = require("spec.support.shell").scratch()
    local path = folder.write("spin.lua", "repeat until false")
    assert.matches("spin.lua runs for", ends("step limit", pl.run, path, "1").message)
  end)

  it("ends the generator, and leaves a description without an example", function()
    ends("step limit", pl.generate, sugared(loop))
    assert.not_matches("Example", pl.describe(typed(loop)))
  end)
end)

describe("a hoard", function()
  for where, call in pairs {
    ["a typing rule"] = { pl.typeof, typed(hoard), "oops(1)" },
    ["a primitive"] = { pl.run, calling(hoard), "oops(1)" },
    ["a function of rule text"] = { pl.run, supplying(hoard), "1" },
  } do
    it("in " .. where .. " meets the run's limit", function()
      local err = ends("memory limit", call[1], call[2], call[3], { memory = 1 << 20 })
      assert.matches("raise the limit with --memory", err.message, 1, true)
    end)
  end

  it("ends the generator #large", function()
    ends("memory limit", pl.generate, typed(hoard))
  end)
end)
