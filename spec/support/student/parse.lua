-- Parsers for the five main languages as a student would write them. They share nothing with
-- plkit and take only the courses' strict syntax, so they also check the generator's output.

local tokens, at

local function tokenize(src)
  tokens, at = {}, 1
  local i = src:find("%S")
  while i do
    local previous = tokens[#tokens] or "("
    local after_operand = previous:find("[%w_')}]$") and previous ~= "in" and previous ~= "endef"
    local token = src:match("^[%a_][%w_']*", i)
      or src:match("^%d+", i)
      or (not after_operand or src:find("^ %-%d", i - 1)) and src:match("^%-%d+", i)
      or src:match("^[=:][>=]", i)
      or src:match("^" .. utf8.charpattern, i)
    tokens[#tokens + 1], i = token, src:find("%S", i + #token)
  end
end

local function accept(token)
  if tokens[at] ~= token then return false end
  at = at + 1
  return true
end

local function expect(...)
  for _, token in ipairs { ... } do
    if not accept(token) then error("syntax error: expected " .. token, 0) end
  end
end

local function take(pattern)
  local token = tokens[at] or ""
  if not (token:find(pattern) or token == "⋆" and pattern == "^[%a_]") then
    error("syntax error at " .. token, 0)
  end
  at = at + 1
  return token
end

local function name()
  return take("^[%a_]")
end

local function is_number(offset)
  return (tokens[at + offset] or ""):find("^%-?%d")
end

local function number()
  local digits = take("^%-?%d")
  return digits == "-9223372036854775808" and math.mininteger or math.tointeger(digits)
end

local function list(item, separator, closer)
  local items = {}
  if accept(closer) then return items end
  repeat
    items[#items + 1] = item()
  until not accept(separator)
  expect(closer)
  return items
end

local function closed(node, closer)
  expect(closer)
  return node
end

local kaist

local function kaist_field()
  local field = name()
  expect("=")
  return { field, kaist() }
end

local function kaist_braces()
  if accept("val") then
    local field = kaist_field()
    expect(";")
    return closed({ "let", field[1], field[2], kaist() }, "}")
  end
  if tokens[at] == "}" or tokens[at + 1] == "=" then
    return { "record", list(kaist_field, ",", "}") }
  end
  local ahead = at + 1
  while tokens[at] == "(" and (tokens[ahead - 1] ~= ")") and ahead <= #tokens do
    ahead = ahead + 1
  end
  if tokens[ahead] == "=>" then
    local parameters = accept("(") and list(name, ",", ")") or { name() }
    expect("=>")
    return closed({ "fun", parameters, kaist() }, "}")
  end
  local parts = { kaist() }
  if accept("=") then return closed({ "assign", parts[1][2], parts[1][3], kaist() }, "}") end
  while accept(";") do
    parts[#parts + 1] = kaist()
  end
  return closed({ "seq", parts }, "}")
end

local function kaist_atom()
  if is_number(0) then return { "num", number() } end
  if accept("{") then return kaist_braces() end
  if accept("(") then
    if tokens[at] == ")" or is_number(0) and tokens[at + 1]:find("^[,)]") then
      return { "multi", list(number, ",", ")") }
    end
    return closed({ "binary", kaist(), take("^[+-]$"), kaist() }, ")")
  end
  local word = name()
  if word == "Box" or word == "min" or word == "max" then
    expect("(")
    return { word == "Box" and "box" or "extreme", list(kaist, ",", ")"), word }
  end
  return { "id", word }
end

function kaist()
  local node = kaist_atom()
  while true do
    if accept("(") then
      node = { "app", node, list(kaist, ",", ")") }
    elseif not accept(".") then
      return node
    elseif accept("get") then
      node = { "open", node }
    elseif accept("set") then
      expect("(")
      node = closed({ "set", node, kaist() }, ")")
    else
      node = { "get", node, name() }
    end
  end
end

local function let(expression, sign)
  local bound = name()
  expect(sign)
  local value = expression()
  expect("in")
  return { "let", bound, value, expression() }
end

local function f1vae(bug)
  local expression
  local function operand()
    if is_number(0) then return { "num", number() } end
    if accept("let") then return let(expression, "=") end
    if accept("(") then return closed(expression(), ")") end
    if accept("-") or accept("~") then
      local zero = bug == "tilde is complement" and tokens[at - 1] == "~" and -1 or 0
      expect("(")
      return closed({ "binary", { "num", zero }, "-", expression() }, ")")
    end
    local word = name()
    return accept("(") and { "call", word, list(expression, ",", ")") } or { "id", word }
  end
  function expression()
    local node = operand()
    while tokens[at] == "+" or tokens[at] == "-" do
      node = { "binary", node, take("."), bug == "right associative" and expression() or operand() }
    end
    return node
  end

  local definitions = {}
  while accept("def") do
    local definition = { name = name(), parameters = {} }
    while not accept("=") do
      table.insert(definition.parameters, name())
    end
    definition.body = closed(expression(), "endef")
    definitions[#definitions + 1] = definition
  end
  return { "program", definitions, expression() }
end

local function snu()
  if is_number(0) then return { "num", number() } end
  if not accept("(") then return { "id", name() } end
  if accept("if0") then return closed({ "if0", snu(), snu(), snu() }, ")") end
  if accept("let") then return closed(let(snu, ":="), ")") end
  if accept("letfun") then
    local definitions = {}
    while not accept("in") do
      local definition = { memo = accept("memo") and accept(":") }
      expect("(")
      definition.name = name()
      expect("=", "(")
      definition.parameters = { name() }
      expect(")", "=>")
      definition.body = closed(snu(), ")")
      definitions[#definitions + 1] = definition
    end
    return closed({ "letfun", definitions, snu() }, ")")
  end
  local left = snu()
  if accept("(") then return closed({ "app", left, { closed(snu(), ")") } }, ")") end
  return closed({ "binary", left, take("^[-+*/]$"), snu() }, ")")
end

return function(lang, src, bug)
  tokenize(src)
  local tree = (lang == "f1vae" and f1vae or lang == "e" and snu or kaist)(bug)
  if tokens[at] then error("syntax error at " .. tokens[at], 0) end
  return tree
end
