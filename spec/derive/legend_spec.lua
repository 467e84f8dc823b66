local json = require("dkjson")
local pl = require("plkit")
local shell = require("spec.support.shell")

local ENDLESS = "def f(n) = 1 + f(n); f(1)"

local function lines(legend)
  local list = {}
  for i, entry in ipairs(legend) do
    list[i] = entry.name .. " = " .. entry.definition
  end
  return list
end

---Adds the names that any text in the data mentions, but for those in its legend.
local function mentions(data, found)
  if type(data) == "table" then
    for key, part in pairs(data) do
      if key ~= "legend" then mentions(part, found) end
    end
  elseif type(data) == "string" then
    local ascii = data:gsub("\xE2\x82([\x80-\x89])", function(digit)
      return "\0" .. digit:byte() - 0x80
    end)
    for _, letter in ipairs { "σ", "M", "v", "κ", "Γ", "ψ", "τ" } do
      for digits in ascii:gmatch(letter .. "(\0[\0%d]+)") do
        found[letter .. digits:gsub("\0", "")] = true
      end
    end
  end
  return found
end

local function assert_exact(data, legend, what)
  local used, defined = mentions(data, {}), {}
  for _, entry in ipairs(legend) do
    mentions(entry.definition, used)
    mentions(entry.name, defined)
  end
  assert.same(used, defined, what)
end

describe("a legend", function()
  it("holds only what `depth` shows", function()
    assert.same(
      { "σ₁ = [f ↦ ⟨λn.1 + f(n), σ₁⟩]", "σ₂ = σ₁[n ↦ 1]" },
      lines(pl.derive("fiber", ENDLESS, { depth = 3, limit = 200, steps = 1000 }).legend)
    )
  end)

  it("holds the folded rest too only in HTML", function()
    for format, last in pairs { text = "σ₉", json = "σ₉", latex = "sigma _{9}", html = "σ₉" } do
      local opts = { depth = 3, limit = 200, steps = 1000, format = format }
      assert.equal(format == "html", pl.derive("fiber", ENDLESS, opts):find(last, 1, true) ~= nil)
    end
  end)

  it("skips the stores between those that are shown", function()
    local src = "{ b => { b.set(2); b.set(3); Box(4) } }(Box(1))"
    assert.same(
      { "M₄ = [a₁ ↦ 3, a₂ ↦ 4]" },
      lines(pl.derive("srbfae", src, { depth = 1 }).legend)
    )
  end)

  it("defines just the names that are used, in every example #large", function()
    for _, path in ipairs(shell.list("examples/*/*.*e examples/*/*fiber examples/*/*.fabric")) do
      local lang, src = path:match("[^.]+$"), shell.read(path)
      for _, depth in ipairs { 1, 3, 1000 } do
        for _, types in ipairs { false, pcall(pl.typeof, lang, src) or nil } do
          local root = pl.derive(lang, src, { depth = depth, limit = 200, types = types })
          assert_exact(root, root.legend, path)
        end
      end
      local steps = pl.step(lang, src, { limit = 200 })
      assert_exact(steps, steps[#steps].legend, path)
    end
  end)
end)

describe("a continuation", function()
  local function definition(src)
    local steps = json.decode(pl.step("xfiber", src, { format = "json" }))
    local stepped, derived = steps[#steps].legend, pl.derive("xfiber", src).legend
    assert.equal("κ₁", stepped[#stepped].name)
    assert.same(stepped[#stepped], derived[#derived])
    return stepped[#stepped].definition
  end

  for src, context in pairs {
    ["vcc k; k"] = "□",
    ["1 + (vcc k; 2 + k(3))"] = "1 + □",
    ["(1 + 1) * (3 + (vcc k; k(3)))"] = "2 * (3 + □)",
    ["(1, 2 + (vcc k; k(3)))"] = "(1, 2 + □)",
    ["2 * (x => x + (vcc k; k(3)))(1)"] = "2 * (1 + □)",
  } do
    it(("of %s is %s"):format(src, context), function()
      assert.equal(context, definition(src))
    end)
  end

  it("loses its outer frames when it is long", function()
    local context = definition("def f(n) = if (n == 0) (vcc k; k(0)) else n + f(n - 1); f(50)")
    assert.matches("^… %(.*□.*%) …$", context)
    assert.is_true(utf8.len(context) < 110)
  end)

  it("is a state in the steps of a machine", function()
    local steps = pl.step("ku-kfae", "2 * { vcc k; k(5) }")
    assert.equal("κ₁ = ⟨(×) :: □ || 2 :: ■⟩", lines(steps[#steps].legend)[2])
  end)
end)

describe("the root", function()
  it("shows a long value, and its long members, as they are", function()
    local long = "(1000000000, 2000000000, 3000000000, 4000000000)"
    local src = ("(%s, 5)"):format(long)
    assert.equal(("∅ ⊢ %s ⇒ %s"):format(src, src), pl.derive("fiber", src).judgement)
    local steps = pl.step("fiber", long)
    assert.equal(("%s ⇒ %s  by Tuple"):format(long, long), steps[#steps].summary)
  end)

  it("cuts a very long value", function()
    local src = ("val f = x => %sx; (f, f, f)"):format(("x + "):rep(200))
    local answer = pl.derive("fiber", src).judgement:match("⇒ (.*)")
    assert.matches("^%(⟨λx.*…$", answer)
    assert.is_true(utf8.len(answer) < 1010)
  end)

  it("shows a long type as it is", function()
    local src = ("(x: Number) => "):rep(6) .. "x"
    local root = pl.derive("ku-tfae", src, { types = true })
    assert.equal(("∅ ⊢ %s : %s"):format(src, pl.typeof("ku-tfae", src)), root.judgement)
  end)

  it("is followed by the final type under inference", function()
    local src = "f => f(1) + 1"
    local text = pl.derive("ku-tifae", src, { types = true, format = "text" })
    assert.matches("\nThe type is " .. pl.typeof("ku-tifae", src) .. "\n", text, 1, true)
    for _, format in ipairs { "latex", "html" } do
      assert.matches(
        "The\\? type\\? is",
        pl.derive("ku-tifae", src, { types = true, format = format })
      )
    end
  end)
end)

describe("a long environment", function()
  local function definition(count)
    local names = {}
    for i = 1, count do
      names[i] = ("def f%d() = 0;"):format(i)
    end
    return pl.derive("fiber", table.concat(names) .. "1").legend[1].definition
  end

  it("ends with an ellipsis only if a binding is left out", function()
    assert.not_matches("…", definition(100))
    assert.matches("…%]$", definition(101))
  end)
end)
