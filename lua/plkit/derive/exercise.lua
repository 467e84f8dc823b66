-- A derivation as an exercise: what to ask about each judgement, as a student builds the tree from
-- the root up. Only what can be marked without doubt is asked, and the rest is given.

local core = require("plkit.core")
local describe = require("plkit.describe")
local display = require("plkit.text.display")
local figure = require("plkit.derive.figure")
local rich = require("plkit.derive.rich")

local exercise = {}

exercise.MOST_JUDGEMENTS = 200

local LONGEST_TYPED = 80 -- columns
local NEW = "a new one"

---A rule to choose. Several schemas may share its name.
---@class plkit.Choice
---@field name string
---@field schemas plkit.Schema[]
---@field forms table<string, true>

---A name to pick, such as the environment of a closure, or a number or boolean to type.
---@alias plkit.Blank {choices: string[]?, answer: string}

---@class plkit.Question
---@field rules string[]? the right choices, unless its rule is given
---@field sugar string? rich: what its form stands for
---@field typed string[]? the right answers, if its value or type is to be typed in
---@field cloze (string|plkit.Blank)[]? or else that value as rich text with blanks
---@field fails boolean? or else the answer is that it has none
---@field is_aside boolean? is nothing asked in all its subtree? Then it shows with the conclusion.

---@class plkit.Exercise
---@field figure plkit.Figure
---@field rules plkit.Choice[]|table<string, plkit.Choice>
---@field sugar table<string, string> equations, by the name of their form
---@field questions table<plkit.Judgement, plkit.Question>
---@field definitions table<string, string> those of the legend
---@field known string[]|table<string, true> the names that the student has seen so far

---@param self plkit.Exercise
local function learn_rules(self)
  local title = self.figure.is_typing and "Typing" or "Evaluation"
  local function add(name, schema)
    name = display.excerpt(name, figure.RULE_COLUMNS)
    if not self.rules[name] then
      self.rules[name] = { name = name, schemas = {}, forms = {} }
      table.insert(self.rules, self.rules[name])
    end
    table.insert(self.rules[name].schemas, schema)
    for form in pairs(schema.forms or {}) do
      self.rules[name].forms[form] = true
    end
  end
  for _, section in ipairs(describe(self.figure.program.language, true).sections) do
    for _, schema in ipairs(section.schemas) do
      if schema.equation then self.sugar[schema.name] = schema.equation end
      local is_given = self.figure.is_typing and not next(schema.forms or {}) -- it types no expression
      if section.title == title and not (is_given or schema.is_function) then
        for _, name in ipairs { schema.name, table.unpack(schema.also or {}) } do
          add(name, schema)
        end
      end
    end
  end
end

---A rule that fails before it can tell If-True from If-False is only named If. Then either will do.
---@param self plkit.Exercise
---@param node plkit.Judgement
---@return string[]?
local function right_rules(self, node)
  if node.answers == nil or node.resumed then return nil end
  if self.rules[node.rule] then return { node.rule } end
  if node.answers then return nil end -- it did not fail
  local names = {}
  for _, rule in ipairs(self.rules) do
    if rule.name:match("^(.*)[-_]") == node.rule then names[#names + 1] = rule.name end
  end
  return names[1] and names
end

---Notes the names in a text, and in their definitions.
---@param self plkit.Exercise
---@param text string rich
local function see(self, text)
  rich.each_name(text, function(name)
    if self.known[name] then return end
    self.known[name], self.known[#self.known + 1] = true, name
    see(self, self.definitions[name] or "")
  end)
end

---@param name string such as σ₁₂, or ∅
---@return string
local function letter_of(name)
  return name == "∅" and "σ" or name:match(utf8.charpattern)
end

---@param a string
---@param b string with the same letter
---@return boolean
local function is_numbered_before(a, b)
  return #a < #b or #a == #b and a < b
end

---No choice but the right one may stand for the same thing.
---@param self plkit.Exercise
---@param name string the right one
---@return plkit.Blank
local function blank_for(self, name)
  local function gist(of)
    return self.figure.gist and self.figure.gist(of) or self.definitions[of] or of
  end
  local letter, choices = letter_of(name), {}
  for _, other in ipairs(self.known) do
    local is_distinct = other == name or gist(other) ~= gist(name)
    if letter_of(other) == letter and is_distinct then choices[#choices + 1] = other end
  end
  table.sort(choices, is_numbered_before)
  if letter == "σ" then table.insert(choices, 1, "∅") end
  choices[#choices + 1] = NEW
  return { choices = choices, answer = (self.known[name] or name == "∅") and name or NEW }
end

---@param code string
---@param before any what the value has before it
---@return boolean datum is it a number or a boolean, and not the body of a closure or a suspension?
local function is_datum(code, before)
  local is_body = type(before) == "string" and (before:find("%.$") or before:find("⟨$"))
  return not is_body and (code == "true" or code == "false" or code:find("^%-?%d+$") ~= nil)
end

---@param self plkit.Exercise
---@param value string rich
---@return (string|plkit.Blank)[]? cloze nil if the value has no name in it
local function cloze_for(self, value)
  local cloze, has_blank = {}, false
  local function mark(name)
    return "\0" .. name .. "\0"
  end
  rich.each(value, function(style, content)
    if style == "code" and is_datum(content, cloze[#cloze]) then
      return table.insert(cloze, { answer = content })
    end
    if style ~= "math" then return table.insert(cloze, rich[style](content)) end
    local marked = rich.replace_names(content, mark):gsub("∅", mark)
    for before, name in marked:gmatch("([^\0]*)\0?([^\0]*)\0?") do
      cloze[#cloze + 1] = before ~= "" and before or nil
      if name ~= "" then table.insert(cloze, blank_for(self, name)) end
      has_blank = has_blank or name ~= ""
    end
  end)
  return has_blank and cloze or nil
end

---@param answers string[] rich
---@return string[]? plain nil if they are too long or too odd to type
local function typed_for(answers)
  local plain = {}
  for i, answer in ipairs(answers) do
    plain[i] = rich.plain(answer)
  end
  local is_odd = plain[1]:find("…")
    or plain[1]:find("⟨")
    or plain[1]:find("′")
    or plain[1]:find("^<")
  return not is_odd and display.width(plain[1]) <= LONGEST_TYPED and plain or nil
end

---@param node plkit.Judgement
---@return boolean
local function has_failed_premise(node)
  for _, premise in ipairs(node.premises) do
    if premise.answers == false or not premise.answers and has_failed_premise(premise) then
      return true
    end
  end
  return false
end

---Goes through the tree in the order in which it is shown, so that no choice names what is to come.
---@param self plkit.Exercise
---@param node plkit.Judgement
---@return plkit.Question
local function ask(self, node)
  local question = { rules = right_rules(self, node) }
  self.questions[node], question.is_aside = question, node.answers == nil
  local form = core.is_node(node.node) and core.written(node.node)
  if form and question.rules and not self.rules[question.rules[1]].forms[form.name] then
    question.sugar = self.sugar[form.name]
  end

  see(self, (node.context or "") .. " " .. node.subject)
  for _, premise in ipairs(node.premises) do
    if not ask(self, premise).is_aside then question.is_aside = false end
  end
  if node.answers then
    question.cloze = cloze_for(self, node.answers[1])
    question.typed = not question.cloze and typed_for(node.answers) or nil
  elseif node.answers == false then
    question.fails = not has_failed_premise(node)
  end
  see(self, (node.outcome or "") .. " " .. table.concat(node.conditions, " "))
  return question
end

---@param drawing plkit.Figure made for a quiz
---@return plkit.Exercise
function exercise.new(drawing)
  if drawing.cut or #drawing.all > exercise.MOST_JUDGEMENTS then
    local most = math.min(exercise.MOST_JUDGEMENTS, #drawing.all)
    error(("this derivation has over %d judgements, too many to practise"):format(most), 0)
  end
  local self = { figure = drawing, rules = {}, sugar = {}, questions = {} }
  self.definitions, self.known = {}, {}
  for _, entry in ipairs(drawing.legend) do
    self.definitions[entry.name] = entry.definition
  end
  learn_rules(self)
  ask(self, drawing.all[1])
  return self
end

return exercise
