-- A language's rules as a file that can be edited and run.

local display = require("plkit.text.display")
local layout = require("plkit.derive.description.layout")
local machine = require("plkit.describe.machine")
local new_handout = require("plkit.describe.handout")
local outline = require("plkit.rules.outline")
local print = require("plkit.rules.print")
local registry = require("plkit.registry")
local rich = require("plkit.derive.rich")
local sections_of = require("plkit.describe.sections")

local WIDTH, GAP = 100, (" "):rep(layout.GAP)

local HEAD = [[
# The rules of %s, to edit and run: `plkit run -l THIS.rules`. Each takes the place of the
# inherited rules of its name. To take one out, delete it here and write `remove NAME`.

extends %s
]]

local MACHINE_HEAD = [[
# The machine of %s, to edit and run: `plkit step -l THIS.rules`.

extends %s
]]

---@param lines string[]
---@param text string
local function put_remark(lines, text)
  for line in text:gmatch("[^\n]+") do
    lines[#lines + 1] = "# " .. line
  end
end

---@param lines string[]
---@param rule plkit.ShownRule
---@param text_of fun(root: plkit.Phrase): string
local function put_rule(lines, rule, text_of)
  local premises, conclusion = {}, text_of(rule.conclusion)
  for i, premise in ipairs(rule.premises) do
    premises[i] = text_of(premise)
  end
  if rule.judgement.call then
    lines[#lines + 1] = conclusion
      .. (premises[1] and " if " .. table.concat(premises, " and ") or "")
    return
  end
  lines[#lines + 1] = lines[#lines] ~= "" and "" or nil
  local first, widest = #lines + 1, display.width(conclusion)
  for _, premise in ipairs(premises) do
    local joined = #lines >= first and lines[#lines] .. GAP .. premise
    local fits = joined and display.width(joined) <= WIDTH
    lines[#lines + (fits and 0 or 1)] = fits and joined or premise
    widest = math.max(widest, display.width(lines[#lines]))
  end
  table.move(
    { ("─"):rep(math.min(widest, WIDTH)) .. " " .. rule.name, conclusion, "" },
    1,
    3,
    #lines + 1,
    lines
  )
end

---@param language plkit.Language
---@return string
return function(language)
  local parent = registry.origin(language)
  if not parent then
    error(("%s is in no file, so no rule file can extend it"):format(language.name), 0)
  end
  local declarations, handout = machine.declarations(language)
  handout = handout or new_handout(language)
  local writer = print.writer(language, handout.terms)
  local function text_of(root)
    return root.source and not declarations and (outline.text(root):gsub("%s*\n%s*", "  "))
      or writer:phrase(root)
  end
  local head = declarations and MACHINE_HEAD or HEAD
  local lines = { head:format(language.name, parent), declarations }
  for _, section in ipairs(sections_of(handout)) do
    lines[#lines + 1] = "# " .. section.title .. "."
    for _, note in ipairs(section.notes) do
      put_remark(lines, rich.plain(table.concat(rich.wrap(rich.words(note), WIDTH - 2), "\n")))
    end
    lines[#lines + 1] = ""
    for _, schema in ipairs(section.schemas) do
      local sugar = schema.sugar
      if schema.rule then
        put_rule(lines, schema.rule, text_of)
      elseif sugar then
        local format = sugar.is_pick and "# Inherited: %s stands for %s" or "sugar %s ≝ %s"
        lines[#lines + 1] = format:format(text_of(sugar.pattern), text_of(sugar.meaning))
      else
        put_remark(lines, ("Inherited in Lua: %s\n%s"):format(schema.name, schema.source))
      end
    end
    lines[#lines + 1] = lines[#lines] ~= "" and "" or nil
  end
  return table.concat(lines, "\n")
end
