-- Prints requests to the playground, each with the reply that native code gives, for parity.js.

local answer = require("plkit.playground")
local json = require("dkjson")
local pl = require("plkit")
local shell = require("spec.support.shell")

local GENERATED, DRAWN, STEPS = 100, 3, 1000000

local EXAMPLES = "examples/languages/" -- the page has those files in its working folder

local seen = {}

local function exchange(request)
  local text = json.encode(request, { keyorder = { "ask", "lang", "src", "types" } })
  if not seen[text] then
    print(json.encode { request = text:gsub(EXAMPLES, ""), reply = answer(text) })
  end
  seen[text] = true
end

---The playground has no limit on steps, so a program that does not end soon is left out.
local function run(lang, src)
  local ran, err = pcall(pl.run, lang, src, { steps = STEPS })
  if ran or err.kind ~= "step limit" then exchange { ask = "run", lang = lang, src = src } end
end

local specs, errors, status = shell.run(
  arg[-1]
    .. " spec/support/busted.lua --ignore-lua --helper=spec/ci/record.lua --exclude-tags=large spec/languages"
)
assert(status == 0, errors)
local count = 0
for line in specs:gmatch("\nprogram ([^\n]*)") do
  local case = json.decode(line)
  run(case.lang, case.src)
  count = count + 1
end
assert(count > 1000, "the specs gave few programs")

local languages = pl.languages()
for _, path in ipairs(shell.list(EXAMPLES .. "*.rules")) do
  languages[#languages + 1] = path
end

for _, lang in ipairs(languages) do
  exchange { ask = "describe", lang = lang }
  for i, case in ipairs(pl.generate(lang, { count = GENERATED })) do
    run(lang, case.src)
    for _, ask in ipairs(i > GENERATED - DRAWN and { "derive", "step", "quiz" } or {}) do
      exchange { ask = ask, lang = lang, src = case.src }
      if case.type then
        exchange { ask = ask, lang = lang, src = case.src, types = ask ~= "step" or nil }
      end
    end
  end
end

-- Around 2^31, 2^32, 2^62, 2^63, 2^64 and 2^128, in languages of 32, 63 and any number of bits.
local edges = {}
for _, power in ipairs { 31, 32, 62, 63, 64, 128 } do
  for offset = -1, 1 do
    local digits = pl.run("fiber", ("2 * "):rep(power) .. "1 + " .. offset)
    table.move({ digits, "-" .. digits }, 1, 2, #edges + 1, edges)
  end
end
for _, a in ipairs(edges) do
  for _, lang in ipairs { "ae", "f1vae", "e", "ku-ae" } do
    for _, format in ipairs { "%s", "(%s + 1)", "(%s - 1)", "(%s * -1)", "(%s * 2)", "(%s / -1)" } do
      run(lang, format:format(a))
    end
  end
  for _, b in ipairs { "1", "-1", table.unpack(edges) } do
    run(
      "fiber",
      ("val a = %s; val b = %s; (a + b, a - b, a * b, a / b, a %% b, a < b, a == b, a * b / b == a)"):format(
        a,
        b
      )
    )
  end
end
