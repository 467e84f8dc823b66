-- The words and symbols of rule text, and their ASCII spellings.

local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")

local C, Cc, Cp, Cs, Ct, P, R, S =
  lpeg.C, lpeg.Cc, lpeg.Cp, lpeg.Cs, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S

local symbols = {}

-- stylua: ignore
local ASCII = {
  ["⊢"] = "|-", ["⊣"] = "-|", ["⇒"] = "==>", ["→"] = "-->", ["↦"] = "|->", ["←"] = "<-",
  ["⟨"] = "<|", ["⟩"] = "|>", ["λ"] = "\\", ["…"] = "...", ["≝"] = "=def", ["∅"] = "empty",
  ["∈"] = "in", ["∉"] = "notin",
}

-- stylua: ignore
local GREEK = {
  alpha = "α", beta = "β", gamma = "γ", delta = "δ", epsilon = "ε", theta = "θ", iota = "ι",
  kappa = "κ", mu = "μ", nu = "ν", xi = "ξ", pi = "π", rho = "ρ", sigma = "σ", tau = "τ", phi = "φ",
  psi = "ψ", omega = "ω", Gamma = "Γ", Delta = "Δ", Theta = "Θ", Lambda = "Λ", Pi = "Π", Sigma = "Σ",
  Phi = "Φ", Psi = "Ψ", Omega = "Ω",
}

-- stylua: ignore
local SUBSCRIPTS = {
  ["₀"] = "0", ["₁"] = "1", ["₂"] = "2", ["₃"] = "3", ["₄"] = "4", ["₅"] = "5", ["₆"] = "6",
  ["₇"] = "7", ["₈"] = "8", ["₉"] = "9", ["₊"] = "+", ["₋"] = "-", ["ₐ"] = "a", ["ₑ"] = "e",
  ["ₕ"] = "h", ["ᵢ"] = "i", ["ⱼ"] = "j", ["ₖ"] = "k", ["ₗ"] = "l", ["ₘ"] = "m", ["ₙ"] = "n",
  ["ₒ"] = "o", ["ₚ"] = "p", ["ᵣ"] = "r", ["ₛ"] = "s", ["ₜ"] = "t", ["ᵤ"] = "u", ["ᵥ"] = "v", ["ₓ"] = "x",
}

local PRIMES =
  { ["'"] = "′", ["’"] = "′", ["′"] = "′", ["″"] = "′′", ["‴"] = "′′′" }

---@param map table<string, string>
---@return table<string, string>
local function inverse(map)
  local keys = {}
  for key, value in pairs(map) do
    keys[value] = key
  end
  return keys
end

local SYMBOL_OF, GREEK_NAMES, SUBSCRIPT_OF = inverse(ASCII), inverse(GREEK), inverse(SUBSCRIPTS)

---The symbol that a token is the same as.
---@param text string
---@return string
function symbols.canonical(text)
  return SYMBOL_OF[text] or text
end

---@param text string
---@return string[]
function symbols.spellings(text)
  text = symbols.canonical(text)
  return { text, ASCII[text] }
end

---@param letter string of a sort
---@return string
function symbols.in_ascii(letter)
  return GREEK_NAMES[letter] or letter
end

---@param map table<string, string>
---@return userdata pattern that matches a key, and captures its value
local function translating(map)
  local pattern = P(false)
  for key, value in pairs(map) do
    pattern = pattern + P(key) / value
  end
  return pattern
end

local BLANK, LETTER, DIGIT = S(" \t\n\v\f") ^ 0, R("az", "AZ"), R("09")
local WORD = (LETTER + DIGIT + "_") ^ 1
local WIDE = R("\xC0\xFF") * R("\x80\xBF") ^ 0
local QUOTED = '"' * C((1 - S('"\n')) ^ 1) * '"'

local INDEX = Cs(translating(SUBSCRIPTS) ^ 1)
  + P("_") ^ -1 * C(DIGIT ^ 1)
  + "_" * (C(LETTER) + "{" * C((WORD + S("+-")) ^ 1) * "}")
local PRIMED = Cs(translating(PRIMES) ^ 0)
local SUFFIX = PRIMED * (INDEX + Cc("")) * PRIMED
local VARIABLE = lexicon.compiled((C(LETTER ^ 1) * SUFFIX * -WORD + C(WIDE) * SUFFIX) * Cp())

---A metavariable. Its `key` is the same however it is spelt, and its `base` lacks the index.
---@class plkit.Variable
---@field sort string
---@field index string
---@field key string
---@field base string
---@field to integer

---Reads what would be a metavariable, if its letter were a sort's.
---@param text string
---@param at integer
---@return plkit.Variable?
function symbols.variable(text, at)
  local stem, primes, index, more, to = VARIABLE:match(text, at)
  if not stem then return nil end
  local sort = GREEK[stem] or stem
  local subscript = index:gsub(".", SUBSCRIPT_OF)
  if subscript:find("[\0-\127]") then subscript = "_" .. index end
  primes = primes .. more
  return {
    sort = sort,
    index = index,
    key = sort .. subscript .. primes,
    base = sort .. primes,
    to = to,
  }
end

local SKIP = lexicon.compiled(BLANK)

---@param text string
---@param at integer
---@return integer at of the next token
function symbols.skip(text, at)
  return SKIP:match(text, at)
end

-- Each bracket, comma and semicolon is a token, and so is each run of other ASCII symbols.
local ALONE = P("<|") + "|>" + "..." + S("()[]{},;")
local SYMBOL = R("!~") - ALONE - WORD - S('"\\')
local TOKEN = lexicon.compiled(
  Ct(
    QUOTED * Cc(true) + C(P("=def") * -WORD + "/\\" + "\\/" + ALONE + WORD + SYMBOL ^ 1 + WIDE + 1)
  ) * Cp()
)

---@class plkit.Token
---@field text string
---@field from integer
---@field to integer
---@field spaced boolean does a blank come before it?
---@field quoted boolean?
---@field variable plkit.Variable? if it is one of a declared sort

---Splits a declaration into tokens.
---@param span plkit.RuleSpan
---@param sorts table<string, any> those that are declared
---@return plkit.Token[]
function symbols.tokens(span, sorts)
  local text, tokens, at = span.source.code:sub(span.from, span.to - 1), {}, 1
  while symbols.skip(text, at) <= #text do
    local from = symbols.skip(text, at)
    local token, variable = { spaced = from > at }, symbols.variable(text, from)
    if variable and sorts[variable.sort] then
      token.text, token.variable, at = variable.key, variable, variable.to
      variable.sort = sorts[variable.sort].name
    else
      local found
      found, at = TOKEN:match(text, from)
      token.text, token.quoted = found[1], found[2]
    end
    token.source, token.from, token.to = span.source, span.from + from - 1, span.from + at - 1
    tokens[#tokens + 1] = token
  end
  return tokens
end

---Is it that symbol, in any spelling and without quotes?
---@param token plkit.Token?
---@param symbol string
---@return boolean
function symbols.is(token, symbol)
  return token ~= nil and not token.quoted and symbols.canonical(token.text) == symbol
end

return symbols
