-- Fuzzes the grammars with mutated programs. Whatever the text, plkit must give a value or a
-- program's failure, the evaluators must agree, and every tool must cope.

local generate = require("plkit.generate")
local pl = require("plkit")
local registry = require("plkit.registry")

local LANGUAGES = pl.languages()
for _, file in ipairs { "let", "times", "loop", "gcd", "imp", "by-need" } do
  LANGUAGES[#LANGUAGES + 1] = "examples/languages/" .. file .. ".lua"
end
for _, file in ipairs { "face", "lambda", "records" } do
  LANGUAGES[#LANGUAGES + 1] = "examples/languages/" .. file .. ".rules"
end

-- stylua: ignore
local FRAGMENTS = {
  "(", ")", "{", "}", ",", ";", ".", "=", "=>", "-", "+", "/*", "*/", "//", "\n", "\r", "\t", "\0",
  "\xFF\xFE", "\xE2", "\xC0\x80", "\u{FEFF}", "가", "−", "⋆", "\27[", "%", "0", "val ", " in ", "x",
  "99999999999999999999", "-9223372036854775808", "._1", "return ", "throw ", "vcc k; ", "memo:",
  ": ", "[", "]", "'a", '"', "Int", "Number", " match ", "case ", "lazy ", "var ", "forall[T] ",
}

local function pick(items)
  return items[math.random(#items)]
end

local corpus = {}

---Each language's programs are made as they are needed, so that a short run is not spent on that.
local function sample(lang)
  corpus[lang] = corpus[lang] or { sampler = generate.sampler(registry.find(lang), math.random(0)) }
  local texts = corpus[lang]
  if #texts == 0 or math.random(2) == 1 then table.insert(texts, texts.sampler:next().src) end
  return texts[math.random(math.max(#texts - 30, 1), #texts)]
end

local function slice(text)
  local from = math.random(#text + 1)
  return from, math.min(from + math.random(0, pick { 0, 2, 12, 60 }), #text + 1)
end

local function mutate(src, lang)
  local from, to = slice(src)
  local donor = math.random(2) == 1 and src
    or sample(math.random(4) == 1 and pick(LANGUAGES) or lang)
  local way = math.random(6)
  if way > 4 then -- A whole expression for a digit often still parses.
    from = src:find("%f[%w]%d%f[%W]", from) or from
    return src:sub(1, from - 1)
      .. (way == 5 and donor or pick { "x", "y", "f" })
      .. src:sub(from + 1)
  end
  local inserted = ({
    "",
    pick(FRAGMENTS),
    string.char(math.random(0, 255)),
    donor:sub(slice(donor)),
  })[way]
  return src:sub(1, from - 1) .. inserted .. src:sub(to)
end

local function attempt(action, lang, src, opts)
  opts.steps, opts.memory = 300, 1 << 22
  local ran, result = pcall(action, lang, src, opts)
  assert(ran or pl.is_failure(result), result)
  assert(ran or not tostring(result):find("\n") and utf8.len(pl.diagnose(result)))
  return ran, result
end

local function assert_agreement(lang, src, typecheck)
  local _, by_vm = attempt(pl.run, lang, src, { typecheck = typecheck })
  local _, by_rules = attempt(pl.run, lang, src, { typecheck = typecheck, evaluator = "rules" })
  local out_of_memory = tostring(by_vm):find("--memory", 1, true)
    or tostring(by_rules):find("--memory", 1, true)
  assert(out_of_memory or tostring(by_vm) == tostring(by_rules), "the evaluators differ")
end

---Most mutated programs are ill typed, and only run if that is not checked.
local function examine_typed(lang, src)
  assert_agreement(lang, src, false)
  attempt(pl.typeof, lang, src, {})
  local opts = { types = true, format = pick { "text", "latex", "html", "json" } }
  local drawn, text = attempt(pl.derive, lang, src, opts)
  assert(not drawn or utf8.len(text), "the drawing is not UTF-8")
end

local function examine(lang, src)
  local parsed, tree = attempt(pl.parse, lang, src, {})
  if not parsed then return end
  assert(pl.parse(lang, pl.unparse(lang, tree)) == tree, "the tree does not read back")
  assert_agreement(lang, src, true)
  local cut = math.random(0, #src)
  attempt(pl.run, lang, src:sub(cut + 1), { prelude = src:sub(1, cut) })
  attempt(pl.eval, lang, src, {})
  if registry.find(lang).is_typed then examine_typed(lang, src) end
  local draw, format = table.unpack(pick {
    { pl.derive, pick { "text", "latex", "html", "json" } },
    { pl.step, pick { "text", "html", "json" } },
  })
  local drawn, text = attempt(draw, lang, src, { format = format, limit = pick { 1, 7, 200 } })
  assert(not drawn or utf8.len(text), "the drawing is not UTF-8")
end

return function()
  local lang = pick(LANGUAGES)
  local src = sample(lang)
  for _ = 1, pick { 0, 1, 1, 1, 2, 4 } do
    src = mutate(src, lang)
  end
  local ran, problem = xpcall(examine, debug.traceback, lang, src)
  if not ran then error(("%s %q\n%s"):format(lang, src, problem), 0) end
end
