-- Measures which of a language's forms and rules some programs have exercised. An expression counts
-- once it has given a value or made its jump, and any other form once a program has held it. Rules
-- in text are known by name, so they are counted, and their forms need only be held.

local core = require("plkit.core")
local new_rule_coverage = require("plkit.check.rule-coverage")
local parser = require("plkit.syntax.parser")
local sample = require("plkit.generate.sample")
local source = require("plkit.text.source")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")
local trace = require("plkit.semantics.trace")
local tree = require("plkit.tree")

-- Tracing is slow, so each form has this many programs to show what it still lacks.
local TRACES_PER_FORM = 150

-- The built-in rules that have names of their own, by the kind that may use them.
local VARIANTS = {
  If = { "If-True", "If-False" },
  If0 = { "If0-Zero", "If0-NonZero" },
  Try = { "Try-Catch" },
  Vcc = { "Resume" },
  MemoDef = { "Memo" },
  LazyDef = { "Id-Lazy" },
}

---@class plkit.Coverage
---@field twin plkit.Language
---@field stated plkit.RuleCoverage
---@field wanted {label: string, form: plkit.Form, rule: string?}[] what is still to be exercised
---@field traces table<plkit.Head, integer> how many more each head in `wanted` may have
local Coverage = {}
Coverage.__index = Coverage

---The names that a rule's own lines give to J:rule.
---@param rule function
---@return string[]
local function stated_names(rule)
  local info, names, number = debug.getinfo(rule, "S"), {}, 0
  local path = info.source:match("^@(.*)")
  for line in source.decode(path and source.read_file(path) or ""):gmatch("([^\n]*)\n?") do
    number = number + 1
    local is_own = number >= info.linedefined and number <= info.lastlinedefined
    local call = is_own and line:gsub("%-%- .*", ""):match(":rule(%b())")
    for _, name in (call or ""):gmatch("([\"'])(.-)%1") do
      if not call:find("..", 1, true) and not call:find("[=<>]") then names[#names + 1] = name end
    end
  end
  return names
end

---The same language, but every node that it parses knows its form.
---@param language plkit.Language
---@return plkit.Language
local function twin_of(language)
  local twin = setmetatable({ rules = {} }, { __index = language })
  for name, rule in pairs(language.rules) do
    twin.rules[name] = { label = rule.label }
    for i, form in ipairs(rule) do
      local telling = form.direct and { direct = false, original = form }
      twin.rules[name][i] = telling and setmetatable(telling, { __index = form }) or form
    end
  end
  return twin
end

---Calls `visit` on the form of a node, and on those of the sugar at its root.
---@param node plkit.Node
---@param visit fun(form: plkit.Form)
local function each_form(node, visit)
  local form, _, meaning = core.written(node)
  if form then visit(form.original or form) end
  if core.is_node(meaning) then each_form(meaning, visit) end
end

---@param src string
---@return table<plkit.Form|string, boolean> exercised forms, and the names of rules
function Coverage:exercised_by(src)
  local root, exercised = parser.parse(self.twin, src), {}
  local function mark(form)
    exercised[form] = true
  end
  local semantics = self.twin.semantics
  local is_all_text = semantics and not semantics.book.definition.inherits
  tree.walk(root, function(node)
    local is_stated = is_all_text or (core.written(node) or {}).production
    if is_stated or not core.is_expression(node) then each_form(node, mark) end
  end)
  if is_all_text then return exercised end
  local limits = setmetatable({ limit = 2000 }, { __index = sample.LIMITS })
  for _, j in ipairs(trace({ language = self.twin, tree = root }, limits).judgements) do
    local only_fails = j.node and j.node.size == 1 and j.node.kind == "Prim" -- as `exit` does
    if j.node and (j.sketch or j.leaps or only_fails) then
      each_form(j.node, mark)
      exercised[j.rule] = true
    end
  end
  return exercised
end

---Is it worth tracing a program with these nodes?
---@param root plkit.Node
---@return boolean
function Coverage:may_add(root)
  local worth = false
  tree.walk(root, function(node)
    local form = core.written(node)
    local head = form and (form.kind or form) or node.kind
    if (self.traces[head] or 0) > 0 and worth ~= head then
      self.traces[head], worth = self.traces[head] - 1, head
    end
  end)
  return worth ~= false
end

---@param made plkit.Sample
function Coverage:add(made)
  self.stated:add(made)
  if self.twin.is_typed and not made.type then return end
  if #self.wanted == 0 or not self:may_add(made.tree) then return end
  local exercised, wanted, traces = self:exercised_by(made.src), {}, {}
  for _, item in ipairs(self.wanted) do
    if not exercised[item.rule or item.form] then
      local head = item.form.kind or item.form
      wanted[#wanted + 1], traces[head] = item, self.traces[head]
    end
  end
  self.wanted, self.traces = wanted, traces
end

---@return string[] labels such as "while" for a form and "While-True" for a rule
function Coverage:unexercised()
  local labels, listed = {}, {}
  local function add(label)
    labels[#labels + 1], listed[label] = not listed[label] and label or nil, true
  end
  for _, item in ipairs(self.wanted) do
    add(item.label)
  end
  for _, name in ipairs(self.stated.wanted) do
    add(name)
  end
  return labels
end

---@param language plkit.Language
---@param rule string
---@param reached table<string, boolean>
---@return table<string, boolean> reached with the rules that a text of this one can use
local function reachable(language, rule, reached)
  if reached[rule] then return reached end
  reached[rule] = true
  for _, form in ipairs(language.rules[rule]) do
    template.each(form.pieces, function(piece)
      if template.rule_of(piece) then reachable(language, piece.name, reached) end
    end)
  end
  return reached
end

---@param language plkit.Language
---@return plkit.Coverage
return function(language)
  local self = setmetatable({ twin = twin_of(language), wanted = {}, traces = {} }, Coverage)
  self.stated = new_rule_coverage(language)
  local rules_in_use = language.shape.has_open_patterns and language.rules
    or reachable(language, language.start, {})
  for _, name in ipairs(spelling.sorted_keys(rules_in_use)) do
    for _, form in ipairs(language.rules[name]) do
      if not (form.passes or form.alias) then
        table.insert(self.wanted, { label = form.name, form = form })
        self.traces[form.kind or form] = TRACES_PER_FORM
        local rules = form.eval and stated_names(form.eval) or not form.rule and VARIANTS[form.kind]
        for _, rule in ipairs(rules or {}) do
          local label = language.rule_names[rule] or rule
          table.insert(self.wanted, { label = label, form = form, rule = rule })
        end
      end
    end
  end
  return self
end
