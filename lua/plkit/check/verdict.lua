-- Whether an interpreter's answer is right, and what to tell its author if it is not.

local display = require("plkit.text.display")
local lexicon = require("plkit.syntax.lexicon")
local reply = require("plkit.generate.sample").reply
local spelling = require("plkit.text.spelling")
local trim = require("plkit.check.transcript").trim
local wording = require("plkit.cases.wording")

local verdict = {}

---A value, after any output.
---@param value string
---@param output string?
---@return string
local function printed(value, output)
  return trim((output or "") .. value)
end

---Does an error say in so many words that it came at another time than the sample's?
---@param sample plkit.Sample
---@param text string
---@return boolean
local function is_in_other_phase(sample, text)
  return text:lower():find(sample.type and "type error" or "run%-? ?time error") ~= nil
end

---@param language plkit.Language
---@param sample plkit.Sample
---@param answer plkit.Answer
---@param by_kind boolean?
---@return boolean
---@return boolean? without_type does it agree on a value, and say nothing of its type?
function verdict.agrees(language, sample, answer, by_kind)
  if sample.value then
    local got = answer.value and printed(answer.value, answer.output)
    if got == printed(reply(language, sample), sample.output) then return true end
    local has_value = got == printed(sample.value, sample.output)
    return has_value, has_value
  end
  if not answer.error or language.is_typed and is_in_other_phase(sample, answer.error) then
    return false
  end
  by_kind = by_kind and sample.error ~= "primitive error" -- no interpreter could know that name
  return not by_kind or wording.names_kind(language, sample.error, answer.error)
end

---@param answer plkit.Answer
---@return string
local function describe(answer)
  if answer.value then
    return display.clip(display.clean(printed(answer.value, answer.output)):gsub("\n", "\\n"), 500)
  end
  local text = display.excerpt(answer.trouble or answer.error, 500)
  if answer.trouble then return text end
  return text == "" and "error" or "error: " .. text
end

---Is it the type checker that is wrong, as far as the two answers tell?
---@param language plkit.Language
---@param sample plkit.Sample
---@param answer plkit.Answer
---@return boolean
local function is_about_types(language, sample, answer)
  if not language.is_typed then return false end
  if not sample.type then return true end -- the program is ill typed
  if answer.error then return wording.names_kind(language, "type error", answer.error) end
  local type_given = answer.value and trim(answer.value):find(": ", 1, true)
  return type_given ~= nil and trim(answer.value):sub(-#sample.type - 2) ~= ": " .. sample.type
end

---The function that the course's tests call to run a program of this language.
---@param language plkit.Language
---@return string
local function entry_for(language)
  local entries = language.entries
  for _, name in ipairs(spelling.sorted_keys(entries)) do
    if entries[name] == language.name then return name end
  end
  return entries.eval and "eval" or entries.interp and "interp" or "run"
end

---@param language plkit.Language
---@param sample plkit.Sample
---@param about_types boolean
---@return string
local function test_line(language, sample, about_types)
  local src, entry = lexicon.quote(sample.src), entry_for(language)
  if about_types and language.entries.check then
    return ("test(check(%s), %s)"):format(src, lexicon.quote(sample.type or "Type error"))
  elseif sample.error then
    -- The courses have words of their own for each type error, and their tests ask for none.
    local is_worded = entry == "run" or not language.is_typed
    return ("testExc(%s(%s), %s)"):format(
      entry,
      src,
      lexicon.quote(is_worded and sample.error or "")
    )
  end
  local is_list = language.multi and sample.value:find("^%([-%d, ]*%)$")
  local value = is_list and "List" .. sample.value or lexicon.quote(sample.value)
  return ("test(%s(%s), %s)"):format(entry, src, value)
end

---@param text string
---@return string
local function shell_word(text)
  return text:find("^[%w_./][%w_./-]*$") and text or "'" .. text:gsub("'", "'\\''") .. "'"
end

---Fills in a report's account of a disagreement.
---@param language plkit.Language
---@param sample plkit.Sample
---@param answer plkit.Answer
---@param report plkit.Report
function verdict.explain(language, sample, answer, report)
  local about_types = is_about_types(language, sample, answer)
  report.expected =
    describe { value = reply(language, sample), output = sample.output, error = sample.error }
  report.got, report.test = describe(answer), test_line(language, sample, about_types)
  report.derive = ("plkit derive%s -l %s -e %s"):format(
    about_types and " --types" or "",
    shell_word(report.lang),
    shell_word(sample.src)
  )
end

return verdict
