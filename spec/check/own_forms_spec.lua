-- `check` on languages whose forms are their own, and what it says about its own reach.

local json = require("dkjson")
local lpeg = require("lpeg")
local pl = require("plkit")
local registry = require("plkit.registry")
local shell = require("spec.support.shell")

local ast, kit = pl.ast, pl.kit
local form, postfix = kit.form, kit.postfix

local function example(name)
  return "examples/languages/" .. name .. ".lua"
end

local function interpreter_of(lang)
  return function(src)
    return pl.run(lang, src, { steps = 20000 })
  end
end

local function extend(parent, rule, ...)
  return pl.language { extends = parent, rules = { [rule] = { ... } } }
end

local function tells_apart(lang, other)
  local report = pl.check(lang, interpreter_of(other))
  assert.is_false(report.passed)
  assert.is_true(#report.src <= 80, report.src)
  return report
end

describe("the example language", function()
  for name, parent in pairs {
    dynamic = "fae",
    reversed = "bfae",
    ["by-need"] = "fae",
    let = "mrfvae",
    times = "mvae",
    gcd = "fvae",
    loop = "srbfae",
    imp = false,
    plai = false,
  } do
    it(name .. " passes against itself, with every form exercised #mutation", function()
      local report =
        pl.check(example(name), interpreter_of(example(name)), { count = 400, errors = true })
      assert.same({ true, {} }, { report.passed, report.unexercised })
    end)

    if parent then
      it(name .. " is told apart from " .. parent .. " #mutation", function()
        tells_apart(example(name), parent)
      end)
    end
  end
end)

describe("check tells apart #mutation", function()
  it("scopes, where a name is sugar", function()
    local wrapped = extend(
      "fae",
      "expr",
      form("id", "$name", function(x)
        return ast.Seqn { ast.Id(x) }
      end)
    )
    tells_apart(wrapped, example("dynamic"))
  end)

  it("orders of operands that are encoded", function()
    local function flipped(left, right)
      local value = kit.fresh()
      return ast.Val(value, right, ast.App(left, ast.Id(value)))
    end
    tells_apart(extend("bfae", "expr", postfix("app", "($expr)", flipped)), "bfae")
  end)

  it("call by value and by reference, both ways", function()
    local function read(J, env, x)
      return J:read(env:lookup(x))
    end
    local function assign(J, env, x, e)
      local v = J:eval(env, e)
      J:write(env:lookup(x), v)
      return v
    end
    local function calling(by_reference)
      return postfix("app", "($expr)", {
        eval = function(J, env, callee, argument)
          local f = J:expect("closure", J:eval(env, callee))
          local shares = by_reference and argument.kind == "id"
          return J:apply(f, shares and env:lookup(argument[1]) or J:allocate(J:eval(env, argument)))
        end,
      })
    end
    local variables = {
      form("assign", "{ $name := $expr }", { eval = assign }),
      form("id", "$name", { eval = read }),
    }
    local by_value = extend("fae", "expr", calling(false), table.unpack(variables))
    local by_reference = extend(by_value, "expr", calling(true))
    tells_apart(by_value, by_reference)
    tells_apart(by_reference, by_value)
  end)

  it("an assignment that gives the old value", function()
    local function assignment(gives_old)
      return form("swap", "{ $name <- $expr }", {
        eval = function(J, env, x, e)
          local v, place = J:eval(env, e), env:lookup(x)
          local old = J:read(place)
          J:write(place, v)
          return gives_old and old or v
        end,
      })
    end
    local variables = extend(example("imp"), "expr", assignment(false))
    tells_apart(variables, extend(variables, "expr", assignment(true)))
  end)

  it("call by name and by need, which only an effect shows", function()
    local Suspension = kit.value("suspension", { "expr", "env" })
    local by_need = extend(
      example("by-need"),
      "expr",
      form("say", "say $expr", {
        eval = function(J, env, e)
          local v = J:eval(env, e)
          J:emit(J:show(v))
          return v
        end,
      })
    )
    local by_name = extend(
      by_need,
      "expr",
      postfix("app", "($expr)", {
        eval = function(J, env, callee, argument)
          return J:apply(
            J:expect("closure", J:eval(env, callee)),
            J:make(Suspension, argument, env)
          )
        end,
      }),
      form("id", "$name", {
        eval = function(J, env, x)
          local held = env:lookup(x)
          return J:eval(held.env, held.expr)
        end,
      })
    )
    tells_apart(by_need, by_name)
  end)

  local imp = example("imp")
  local function unit(J, env)
    return J:eval(env, pl.parse(imp, "skip"))
  end
  for bug, change in pairs {
    ["a loop that runs its body once at most"] = {
      "statement",
      form("while", "while ($expr) $statement", {
        eval = function(J, env, test, body)
          if J:expect("boolean", J:eval(env, test)) then J:eval(env, body) end
          return unit(J, env)
        end,
      }),
    },
    ["a loop that tests after its body"] = {
      "statement",
      form("while", "while ($expr) $statement", {
        eval = function(J, env, test, body)
          repeat
            J:eval(env, body)
          until not J:expect("boolean", J:eval(env, test))
          return unit(J, env)
        end,
      }),
    },
    ["a declaration that overwrites an outer variable"] = {
      "block",
      form("var", "var $name = $expr; $block", {
        eval = function(J, env, x, e, rest)
          local v = J:eval(env, e)
          if env:has(x) then
            J:write(env:lookup(x), v)
          else
            env = env:bind(x, J:allocate(v))
          end
          return J:eval(env, rest)
        end,
      }),
    },
    ["a declaration that shares its initializer's variable"] = {
      "block",
      form("var", "var $name = $expr; $block", {
        eval = function(J, env, x, e, rest)
          return J:eval(
            env:bind(x, e.kind == "id" and env:lookup(e[1]) or J:allocate(J:eval(env, e))),
            rest
          )
        end,
      }),
    },
    ["an assignment that is lost"] = {
      "statement",
      form("assign", "$name = $expr", {
        eval = function(J, env, x, e)
          J:eval(env, e)
          env:lookup(x)
          return unit(J, env)
        end,
      }),
    },
    ["output without its newline"] = {
      "statement",
      form("print", "print $expr", {
        eval = function(J, env, e)
          J:emit(J:show(J:eval(env, e)))
          return unit(J, env)
        end,
      }),
    },
  } do
    it("statements, from " .. bug, function()
      tells_apart(imp, extend(imp, table.unpack(change)))
    end)
  end
end)

describe("generated programs", function()
  local function texts(lang, count)
    local all = {}
    for i, case in ipairs(pl.generate(lang, { count = count })) do
      all[i] = case.src
    end
    return table.concat(all, "\n")
  end

  it("hold only the language's own forms", function()
    local lang = pl.language {
      extends = "vae",
      keywords = { "if" },
      rules = { expr = { form("if", "if $expr $expr $expr", ast.If) } },
    }
    assert.not_matches("True", texts(lang, 300))
    assert.same(
      { "if", "If-True", "If-False" },
      pl.check(lang, interpreter_of(lang), { count = 400 }).unexercised
    )
  end)

  it("use each of two forms for one kind, and a token's examples", function()
    local color = kit.token("a colour", "#" * lpeg.C(lpeg.R("af") ^ 3), "#%s", { "abc" })
    local lang = extend(
      "vae",
      "expr",
      form("let", "{ let $name = $expr; $expr }", ast.Val),
      form("color", color, function(digits)
        return ast.Num(tonumber(digits, 16))
      end)
    )
    for _, text in ipairs { "{ let ", "{ val ", "#abc" } do
      assert.matches(text, texts(lang, 200), 1, true)
    end
  end)

  it("leave out those on which a primitive loops", function()
    local function spin(n)
      while n ~= 0 do
        n = n + 0
      end
      return 0
    end
    local lang = extend("ae", "expr", form("spin", "spin($expr)", kit.primitive("spin", spin)))
    local all = texts(lang, 60)
    assert.matches("spin(", all, 1, true)
    assert.not_matches("spin%(%-?[1-9]%d*%)", all)
  end)

  it("of XFIBER divide by zero inside `try` #large", function()
    assert.matches("try [({ ]*%-?%d+ [/%%] 0[)} ]* catch", texts("xfiber", 6000))
  end)

  it("of F1VAE are what the course's 2023 parser reads", function()
    local all = texts("f1vae", 500)
    assert.matches("~(", all, 1, true)
    assert.not_matches("%-[(%d]", all)
    assert.not_matches("%f[%w_'][%u_]", all)
  end)
end)

describe("a verdict", function()
  for _, lang in ipairs(pl.languages()) do
    if not registry.find(lang).is_typed then -- typed_spec.lua has the others
      it("on " .. lang .. " covers all its forms and rules #mutation", function()
        local count = lang:find("^ku%-") and lang ~= "ku-rfae" and 150 or 600
        assert.same({}, pl.check(lang, interpreter_of(lang), { count = count }).unexercised)
      end)
    end
  end

  it("names the forms and the rules that it does not cover", function()
    local folder <close> = shell.scratch()
    local path = folder.write(
      "hex.lua",
      [[
      local lpeg, pl = require("lpeg"), require("plkit")
      local function odd(J, env, e)
        if J:eval(env, e) == 123456 then J:rule("Rare") end
        return 0
      end
      return pl.language { extends = "ae", rules = { expr = {
        pl.kit.form("hex", "#" * lpeg.C(lpeg.R("09") ^ 1), pl.ast.Num),
        pl.kit.form("odd", "?$expr", { eval = odd }),
      } } }
    ]]
    )
    local words = {
      "check",
      path,
      "--count",
      "20",
      "--cmd",
      shell.PLKIT .. " run -l " .. path .. " /dev/stdin",
    }
    local text, _, status = shell.plkit(words)
    assert.matches(
      "\nThis verdict does not cover what was left unexercised: `hex` and `Rare`.\n$",
      text
    )
    table.insert(words, "--json")
    assert.same({ 0, { "hex", "Rare" } }, { status, json.decode((shell.plkit(words))).unexercised })
  end)

  it("says when a rule's mistake has kept programs out", function()
    local careless = extend(
      "fae",
      "expr",
      form("double", "#$expr", {
        eval = function(J, env, e)
          return J:eval(env, e) * 2
        end,
      })
    )
    local report = pl.check(careless, interpreter_of(careless), { count = 300 })
    assert.matches("left out, as a rule has a mistake: .*in the rule of form `double`", report.note)
  end)
end)
