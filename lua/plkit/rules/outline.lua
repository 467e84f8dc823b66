-- Splits rule text into its declarations, rules and equations, without reading what is in them.

local advice = require("plkit.rules.advice")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local mistake = require("plkit.rules.mistake")
local source = require("plkit.text.source")
local spelling = require("plkit.text.spelling")
local symbols = require("plkit.rules.symbols")

local C, Cp, P, R, S = lpeg.C, lpeg.Cp, lpeg.P, lpeg.R, lpeg.S

local outline = {}

local MAX_BYTES = 256 << 10

-- stylua: ignore
local KEYWORDS = {
  "extends", "remove", "precedence", "right", "binds", "show", "sugar", "judgement", "judgment",
  "threaded", "abrupt", "function", "primitive", "note", "fits", "run", "type", "example",
}

local IN_CONDITIONS =
  { " if ", " where ", " = ", " < ", " > ", " ≠ ", " ≤ ", " ≥ ", " ∈ ", " ∉ " }

---@class plkit.Declaration: plkit.RuleSpan what follows its keyword, or the `::=`
---@field head plkit.RuleSpan that keyword, or the sort's letter

---@class plkit.RuleText
---@field name string
---@field head plkit.RuleSpan its name
---@field premises plkit.RuleSpan[]
---@field conclusion plkit.RuleSpan

---For each keyword, and for "::=", its declarations in order.
---@class plkit.Outline
---@field [string] plkit.Declaration[]
---@field rules plkit.RuleText[]
---@field equations plkit.RuleSpan[]

local SPACE = S(" \t\v\f")
local keyword = P(false)
for _, word in ipairs(KEYWORDS) do
  keyword = keyword + word
end

-- Each is matched against one line, without the blanks at its ends.
local DECLARATION = lexicon.compiled(
  (1 - SPACE - "::=") ^ 1 * Cp() * SPACE ^ 0 * C("::=") * Cp()
    + #(keyword * (SPACE + -1)) * R("az") ^ 1 * Cp() * C(true) * Cp()
)
local BAR = lexicon.compiled((P("─") + "-" + "━" + "—") ^ 3 * -P(">") * SPACE ^ 0 * Cp())
local WIDE_GAP = (SPACE - "\t") ^ 0 * "\t" + " " * P("\v") ^ 0 * " "
local PREMISE =
  lexicon.compiled(SPACE ^ 0 * Cp() * (('"' * (1 - P('"')) ^ 0 * '"' + 1) - WIDE_GAP) ^ 1 * Cp())
local AT_REMARK = (SPACE * " " + "\t") * "# "
local REMARK =
  lexicon.compiled(('"' * (1 - P('"')) ^ 0 * '"' + 1 - AT_REMARK) ^ 0 * #AT_REMARK * Cp())
local PLAIN_SPACES = lexicon.compiled(lpeg.Cs((lexicon.WIDE_SPACE / function(space)
  return " " .. ("\v"):rep(#space - 1)
end + 1) ^ 0))

---@param text string decoded
---@param name string
---@return plkit.RuleSource
function outline.source(text, name)
  return { name = name, text = text, code = PLAIN_SPACES:match(text) }
end

---@param span plkit.RuleSpan
---@return string
function outline.text(span)
  return span.source.code:sub(span.from, span.to - 1)
end

---@param whole plkit.RuleSpan
---@return plkit.RuleSpan[][] paragraphs their lines, without comments and the blanks at their ends
local function paragraphs_of(whole)
  local file, paragraphs, kept = whole.source, { {} }, {}
  for start, line in (outline.text(whole) .. "\n"):gmatch("()([^\n]*)\n") do
    local first = line:find("[^ \t\v\f]")
    local is_comment = first and line:sub(first, first) == "#"
    local remark = is_comment and first or REMARK:match(line)
    if remark then line = line:sub(1, remark - 1) .. (" "):rep(#line - remark + 1) end
    kept[#kept + 1] = line
    if not first then
      paragraphs[#paragraphs + 1] = {}
    elseif not is_comment then
      local at, last = whole.from + start - 1, line:match("^.*()[^ \t\v\f]")
      table.insert(
        paragraphs[#paragraphs],
        { source = file, from = at + first - 1, to = at + last }
      )
    end
  end
  file.code = file.code:sub(1, whole.from - 1)
    .. table.concat(kept, "\n")
    .. file.code:sub(whole.to)
  return paragraphs
end

---@param line plkit.RuleSpan
---@param at integer in it, from 1
---@param to integer?
---@return plkit.RuleSpan
local function part_of(line, at, to)
  return {
    source = line.source,
    from = line.from + at - 1,
    to = to and line.from + to - 1 or line.to,
  }
end

---@param text string
---@return boolean does it say more of the premise before it?
local function continues(text)
  return text:find('^else%s*"')
    or text:find('^as%s*"')
    or text:find("^near%s.*%samong%s")
    or text:find('^because[%s"].*"$')
    or text:find("^at%s+%S+$")
    or text:find('^at%s.*"$')
    or false
end

---@param lines plkit.RuleSpan[]
---@return plkit.RuleSpan[] premises
local function premises_in(lines)
  local premises = {}
  for _, line in ipairs(lines) do
    local text, to = outline.text(line), 1
    while to <= #text do
      local from
      from, to = PREMISE:match(text, to)
      local premise, last = part_of(line, from, to), premises[#premises]
      local own, before = outline.text(premise), last and outline.text(last):gsub(",$", "") or ""
      local goes_on = own:find("^…") or own:find("^%.%.%.") or continues(own)
      if last and (goes_on or before:find("…$") or before:find("%.%.%.$")) then
        last.to = premise.to
      else
        premises[#premises + 1] = premise
      end
    end
  end
  return premises
end

---@param above plkit.RuleSpan[]
---@param lines plkit.RuleSpan[] of its paragraph
---@param at integer which of them is the bar
---@return plkit.RuleText
local function rule_of(above, lines, at)
  local bar = lines[at]
  local head = part_of(bar, BAR:match(outline.text(bar)))
  local text = outline.text(head)
  local name = text:match("^%[%s*(.-)%s*%]$") or text:match("^%(%s*(.-)%s*%)$") or text
  if name == "" then
    mistake.raise(
      bar,
      "this rule has no name",
      "write one after the bar, as in `───── Add`"
    )
  end
  local has_more = text:find("^%b[]%s*%S")
    or text:find("^%b()%s*%S")
    or name:find("%s%s")
    or name:find("\t")
  for _, sign in ipairs(IN_CONDITIONS) do
    has_more = has_more or name:find(sign, 1, true)
  end
  if has_more then
    mistake.raise(
      head,
      "only the rule's name stands beside its bar",
      "a side condition goes above the bar"
    )
  end
  if not lines[at + 1] then
    mistake.raise(head, ("rule %s has no conclusion under its bar"):format(name))
  end
  for i = at + 1, #lines do
    if BAR:match(outline.text(lines[i])) then
      mistake.raise(lines[i], "this is a second bar in one rule", "a blank line ends a rule")
    end
  end
  local conclusion = mistake.between(lines[at + 1], lines[#lines])
  return { name = name, head = head, premises = premises_in(above), conclusion = conclusion }
end

---A line that is nothing else can only be an equation.
---@param line plkit.RuleSpan
local function demand_equation(line)
  local text = outline.text(line)
  local is_remark = text:find("^//")
  if
    (" " .. text .. " "):find("[^=:<>!]=[^=>]") and not (is_remark or text:find("^%S+%s+=%s.*|"))
  then
    return
  end
  local word = text:match("^%a+") or ""
  local near = spelling.nearest(word, KEYWORDS)
  local help = advice.for_line(text)
    or near and ("did you mean `%s`?"):format(near)
    or "a rule needs a bar of three or more `-`, with no blank line above or below that"
  mistake.raise(line, "expected a declaration, a rule or an equation", help)
end

---@param self plkit.Outline
---@param lines plkit.RuleSpan[]
local function add_paragraph(self, lines)
  local others, open, has_bar = {}, nil, false
  for _, line in ipairs(lines) do
    has_bar = has_bar or BAR:match(outline.text(line)) ~= nil
  end
  for i, line in ipairs(lines) do
    local text = outline.text(line)
    local after_head, sign, rest = DECLARATION:match(text)
    if BAR:match(text) then return table.insert(self.rules, rule_of(others, lines, i)) end
    if open and text:find("^|") and not text:find("^|%-") then
      open.to = line.to
    elseif
      others[1]
      and not has_bar
      and (
        text:find("^if%s") and not outline.text(others[#others]):find("%sif%s")
        or text:find("^and%s")
        or continues(text)
      )
    then
      others[#others] = mistake.between(others[#others], line) -- the guards of an equation
    elseif rest then
      open = part_of(line, rest)
      open.head = part_of(line, 1, after_head)
      local word = sign == "" and outline.text(open.head):gsub("judgment", "judgement") or sign
      open.from = math.min(symbols.skip(line.source.code, open.from), open.to)
      table.insert(self[word], open)
      table.move(others, 1, #others, #self.equations + 1, self.equations)
      others = {}
    else
      others[#others + 1], open = line, nil
    end
  end
  table.move(others, 1, #others, #self.equations + 1, self.equations)
end

---@param whole plkit.RuleSpan
---@return plkit.Outline
function outline.read(whole)
  local text = outline.text(whole)
  if #text > MAX_BYTES then
    mistake.raise(
      part_of(whole, 1, 1),
      ("rule text may be at most %d KiB long"):format(MAX_BYTES >> 10)
    )
  end
  local self = { rules = {}, equations = {}, ["::="] = {} }
  for _, word in ipairs(KEYWORDS) do
    self[word] = {}
  end
  for _, lines in ipairs(paragraphs_of(whole)) do
    add_paragraph(self, lines)
  end
  local _, bad = utf8.len(outline.text(whole)) -- a comment may be in any encoding
  if bad then
    mistake.raise(part_of(whole, bad, bad + 1), "this is not UTF-8", "save the file as UTF-8")
  end
  for _, line in ipairs(self.equations) do -- a misplaced bar is the cause of the lines around it
    if advice.for_line(outline.text(line)) then demand_equation(line) end
  end
  for _, line in ipairs(self.equations) do
    demand_equation(line)
  end
  return self
end

---@param bytes string
---@param name string
---@param around string? the text of a file that may hold it, so that places are that file's
---@return plkit.RuleSpan
function outline.whole(bytes, name, around)
  local text, outer = source.decode(bytes):sub(1, MAX_BYTES + 1), around and source.decode(around)
  local from = outer and outer:find(text, 1, true)
  return {
    source = outline.source(from and outer or text, name),
    from = from or 1,
    to = (from or 1) + #text,
  }
end

return outline
