-- What a program shows of its language: which forms stand under which, and how names get from their
-- binders to their uses. Nothing here knows what a form means.

local tree = require("plkit.tree")

---@alias plkit.NoteFeature fun(family: string, key: string, site: plkit.Site, other: plkit.Site?)

---@param site plkit.Site
---@return string hole the one that it fills
local function hole_of(site)
  return site.parent and site.parent.label .. site.position or ""
end

---@param site plkit.Site
---@param name string
---@return plkit.Site? scope the site at or above it for which its parent binds the name
local function scope_of(site, name)
  while site.parent do
    for i = 1, #site.names - #site.parent.names do
      if site.names[i] == name then return site end
    end
    site = site.parent
  end
  return nil
end

---@param a plkit.Site
---@param b plkit.Site
---@return plkit.Site site the lowest that holds both
local function meeting_of(a, b)
  local holds_a = {}
  while a do
    holds_a[a], a = true, a.parent
  end
  while not holds_a[b] do
    b = b.parent
  end
  return b
end

---@param site plkit.Site
---@return string[] names in its own parts that it does not bind
local function names_used(site)
  local head, parts = tree.open(site.node)
  for _, binder in ipairs(tree.binders(head)) do
    parts[binder.names] = false
  end
  local names = {}
  for position = 1, #parts do
    names[#names + 1] = type(parts[position]) == "string" and parts[position] or nil
  end
  return names
end

---@param use plkit.Site
---@param scope plkit.Site
---@param note plkit.NoteFeature
local function note_way(use, scope, note)
  local binder, site = hole_of(scope), use
  note("use", binder .. hole_of(use), use)
  while site ~= scope do
    note("way", binder .. hole_of(site), use)
    note("promise", binder .. hole_of(site), scope) -- such as a closure that is not called yet
    site = site.parent
  end
end

---@param sites plkit.Site[] of a program, parents first
---@param grower plkit.Grower
---@param note plkit.NoteFeature a feature counts if the run reaches its sites
return function(sites, grower, note)
  local uses = {}
  for _, site in ipairs(sites) do
    local form = grower:form_of(site.node)
    site.label = " " .. (form and form.name or "?") .. " "
    note("form", site.label, site)
    note("hole", hole_of(site) .. site.label, site)
    if site.parent then note("chain", hole_of(site.parent) .. hole_of(site) .. site.label, site) end
    if site.item then note("item", hole_of(site) .. " " .. math.min(site.item, 3), site) end
    for _, name in ipairs(names_used(site)) do
      local scope = scope_of(site, name)
      uses[#uses + 1] = scope and { site = site, name = name, scope = scope }
    end
  end
  for i, use in ipairs(uses) do
    note_way(use.site, use.scope, note)
    for _, other in ipairs(sites) do
      local is_rival = other.parent and other.parent ~= use.scope.parent
      if is_rival and scope_of(other, use.name) == other then
        local relation = meeting_of(use.site, other).label
        note("rival", hole_of(use.scope) .. relation .. hole_of(other), use.site, other)
      end
    end
    for k = 1, i - 1 do
      local a, b = uses[k].site, use.site
      if uses[k].scope.parent == use.scope.parent and uses[k].name == use.name then
        note("pair", hole_of(a) .. meeting_of(a, b).label .. hole_of(b), a, b)
      end
    end
  end
end
