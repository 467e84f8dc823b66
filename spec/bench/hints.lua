-- Prints the share of one-token mistakes that get a repair: lua spec/bench/hints.lua [COUNT [SEED]]

local pl = require("plkit")
local slips = require("spec.support.slips")

local count, seed, all, all_repaired = tonumber(arg[1]) or 200, tonumber(arg[2]) or 1, 0, 0
for _, name in ipairs(pl.languages()) do
  local mistakes, repaired = slips(name, count, seed)
  all, all_repaired = all + mistakes, all_repaired + #repaired
  print(("%-12s %4d of %4d  %3.0f%%"):format(name, #repaired, mistakes, 100 * #repaired / mistakes))
end
print(("%-12s %4d of %4d  %3.0f%%"):format("all", all_repaired, all, 100 * all_repaired / all))
