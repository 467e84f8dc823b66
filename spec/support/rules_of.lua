-- The shape of a derivation, as in `Add(Num Id!)`. The mark is on the judgement that is stuck.

local function rules_of(judgement)
  local premises = {}
  for i, premise in ipairs(judgement.premises) do
    premises[i] = rules_of(premise)
  end
  return judgement.rule
    .. (judgement.stuck and "!" or "")
    .. (premises[1] and "(" .. table.concat(premises, " ") .. ")" or "")
end

return rules_of
