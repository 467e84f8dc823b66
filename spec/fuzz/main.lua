-- make fuzz: lua spec/fuzz/main.lua SECONDS SEED. A finding ends the run with its input.

local seconds, seed = tonumber(arg[1]), math.tointeger(arg[2])
local FUZZERS = { "programs", "bindings", "rules", "notation", "tests" }

for i, name in ipairs(FUZZERS) do
  local round, rounds = require("spec.fuzz." .. name), 0
  math.randomseed(seed)
  while os.clock() < seconds * i / #FUZZERS do
    round()
    rounds = rounds + 1
  end
  print(("fuzzed %s: %d rounds with seed %d"):format(name, rounds, seed))
end
print(#FUZZERS .. " passed, 0 failed")
