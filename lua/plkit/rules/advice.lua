-- Help for the ways in which handouts write things that rule text writes otherwise.

local advice = {}

local NAME = "[%w_'\x80-\xFF]+"
local FRESH = "an unknown address or name in `a ∉ dom(M)` is a fresh one"

---A habit is known by Lua patterns for the text before the place where reading stopped, and from it on.
---@alias plkit.Habit {before: string?, after: string?, wanted: string?, say: string}

---@type plkit.Habit[]
-- stylua: ignore
local IN_PHRASES = {
  { after = "^=>", wanted = "`⇒`", say = "in ASCII, `⇒` is `==>`" },
  { before = " =$", after = "^>", say = "in ASCII, `⇒` is `==>`" },
  { after = "^%->", wanted = "`→`", say = "in ASCII, `→` is `-->`" },
  { after = "^<\\", say = "in ASCII, `⟨` and `⟩` are `<|` and `|>`" },
  { before = "%[%s*" .. NAME .. "%s*%-$", after = "^>", say = "a map is changed as in `σ[x ↦ v]`; in ASCII, `↦` is `|->`" },
  { before = "%[%s*" .. NAME .. "%s*:$", after = "^=", say = "a map is changed as in `σ[x ↦ v]`, and a name is replaced as in `t[x ← v]`" },
  { before = "%[%s*$", after = "^" .. NAME .. "%s*%->", say = "a map is changed as in `σ[x ↦ v]`; in ASCII, `↦` is `|->`" },
  { before = "%[%s*" .. NAME .. "%s*↦%s*$", after = "^[^%]]*%]" .. NAME, say = "substitution is written `t[x ← v]`" },
  { before = "^%[%s*$", after = "^%]", say = "the empty map is `∅`, or `empty`" },
  { before = "^$", after = "^{%s*}", say = "the empty map is `∅`, or `empty`" },
  { before = "^$", after = "^·", say = "the empty map is `∅`, or `empty`" },
  { before = "%sfresh$", after = "^$", say = FRESH },
  { after = "^fresh$", say = FRESH },
  { after = "^where%s", say = "a side condition goes above the bar, with the premises" },
  { after = "^#", say = "a comment at the end of a line needs two spaces before its `#`, and one after" },
  { after = "^∉%s*FV%(", say = "there are no sets; declare a judgement, such as `x free in t`, with rules" },
  { after = "^∪", say = "there are no sets; declare a `function` for `∪`, on a sort of lists" },
  { before = "^E%[$", after = "", say = "there are no evaluation contexts; give each place in one a rule" },
}

---@param text string of a premise, a conclusion or a pattern
---@param at integer where reading stopped
---@param expected table<string, true>
---@return string? help
function advice.for_phrase(text, at, expected)
  for _, habit in ipairs(IN_PHRASES) do
    local fits = text:sub(1, at - 1):find(habit.before or "") and text:sub(at):find(habit.after)
    if fits and (not habit.wanted or expected[habit.wanted]) then return habit.say end
  end
  if text:find("^" .. NAME .. "%s*:.*∈%s*" .. NAME .. "$") then return "write `τ = Γ(x)`" end
  return nil
end

-- stylua: ignore
local IN_LINES = {
  { "^//", "a comment starts with `#`" },
  { "^%S+,.*::=", "declare one letter, and then each other as in `w ::= v`" },
  { "^%S+%s.*::=", "only the sort's letter stands before `::=`" },
  { "^%S+%s*:*=", "a sort is declared with `::=`" },
  { "^%S+%s+%-%-%-+$", "a rule's name stands after its bar" },
  { "^%S+%s+───[\xE2\x94\x80]*$", "a rule's name stands after its bar" },
}

---@param text string a line that is no declaration, and is in no rule
---@return string? help
function advice.for_line(text)
  for _, habit in ipairs(IN_LINES) do
    if text:find(habit[1]) then return habit[2] end
  end
  return nil
end

return advice
