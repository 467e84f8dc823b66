-- How far a rule has got where it fails. Of the rules that fail, the furthest says why.

-- Within one premise, a rule has got further at each of these.
local STAGES = { ["no step"] = 1, premise = 3, step = 3, mismatch = 4, uncaught = 4, other = 2 }
local STAGE_COUNT, RULE_COUNT, FURTHEST = 8, 1024, 1 << 30

---Of two small steps that get as far, the later knows more.
---@param site plkit.FailureSite
---@param is_faint boolean does the premise fail only as no rule fits it?
---@param rank integer
---@return integer
return function(site, is_faint, rank)
  if site.kind == "passing" then return FURTHEST end
  if site.progress == 0 then return 0 end
  local is_step = site.kind == "step"
  local stage = is_step and is_faint and STAGES["no step"] or STAGES[site.kind] or STAGES.other
  return ((site.progress * STAGE_COUNT + stage) * 2 + (site.words and 1 or 0)) * RULE_COUNT
    + (is_step and rank or 0)
end
