-- make bench: plkit beside Lua 5.4 and LuaJIT. Each program has a Lua twin that does the same work
-- and prints the same number. Every figure is a median over rounds in which the contestants take
-- turns, and times are of whole processes.

local overheads = require("spec.bench.overheads")
local shell = require("spec.support.shell")

local ROUNDS = tonumber(os.getenv("ROUNDS")) or 5
local RIVALS = { "lua5.4", "luajit -joff", "luajit" }
local AGAINST_JOFF = { ["generator.xfiber"] = 1, ["queens.fiber"] = 1.5 }

local function median(values)
  table.sort(values)
  return values[(#values + 1) // 2]
end

local missed = {}

local function target(holds, description)
  if not holds then missed[#missed + 1] = description end
end

-- Returns plkit's seconds and peak MiB, Lua's peak MiB, and how many times slower each rival is.
local function race(path)
  local twin = path:gsub("%w+$", "lua")
  local seconds, memory, lua_memory, ratios = {}, {}, {}, { {}, {}, {} }
  for round = 1, ROUNDS do
    local answer
    answer, seconds[round], memory[round] =
      shell.measure(shell.quote(shell.LAUNCHER) .. " run " .. path)
    for i, rival in ipairs(RIVALS) do
      local expected, taken, peak = shell.measure(rival .. " " .. twin)
      assert(
        answer == expected and tonumber(answer),
        ("%s gives %s, but %s gives %s"):format(path, answer, rival, expected)
      )
      ratios[i][round], lua_memory[round] = taken / seconds[round], lua_memory[round] or peak
    end
  end
  return median(seconds),
    median(memory),
    median(lua_memory),
    { median(ratios[1]), median(ratios[2]), median(ratios[3]) }
end

-- Prints a row for each program, and returns the geometric means of the ratios.
local function league(names, least)
  print("| program | plkit | lua5.4 | luajit -joff | luajit | plkit peak | lua5.4 peak |")
  print("|---|--:|--:|--:|--:|--:|--:|")
  local paths, means = {}, { 1, 1, 1 }
  for name in names:gmatch("%S+") do
    paths[#paths + 1] = "spec/bench/programs/" .. name
  end
  for _, path in ipairs(paths) do
    local name, seconds, memory, lua_memory, ratios = path:match("[^/]*$"), race(path)
    local format = "| %s | %.3f s | %.1f× | %.1f× | %.1f× | %.1f MiB | %.1f MiB |"
    print(format:format(name, seconds, ratios[1], ratios[2], ratios[3], memory, lua_memory))
    target(ratios[1] >= least, ("%s is under %d× Lua 5.4"):format(name, least))
    local aim = AGAINST_JOFF[name] or 0
    target(ratios[2] >= aim, ("%s is under %s× luajit -joff"):format(name, aim))
    target(memory <= 2 * lua_memory + 8, name .. " takes too much memory")
    for i, ratio in ipairs(ratios) do
      means[i] = means[i] * ratio ^ (1 / #paths)
    end
  end
  print(("| geometric mean | | %.1f× | %.1f× | %.1f× | | |\n"):format(table.unpack(means)))
  return means
end

local means = league(
  [[ackermann.e calls.f1vae collatz.e fib.e parity.e records.mrfvae store.srbfae
    streams.fabric trees.fabric variables.fabric]],
  2
)
target(means[1] >= 4, "the mean is under 4× Lua 5.4")
target(means[2] >= 2.5, "the mean is under 2.5× luajit -joff")
league("bigint.fiber generator.xfiber lists.fiber queens.fiber", 1)

print("| measure | plkit | compared with | ratio | target |\n|---|--:|---|--:|--:|")
for _, overhead in ipairs(overheads) do
  local own, other, ratios = {}, {}, {}
  for round = 1, ROUNDS do
    own[round], other[round] = overhead.measure()
    ratios[round] = own[round] / other[round]
  end
  local ratio, unit = median(ratios), overhead.unit
  print(
    ("| %s | %s | %s: %s | %s× | %s |"):format(
      overhead.name,
      unit(median(own)),
      overhead.against,
      unit(median(other)),
      (ratio < 1 and "%.2f" or "%.1f"):format(ratio),
      overhead.limit and "≤ " .. overhead.limit .. "×" or ""
    )
  )
  target(ratio <= (overhead.limit or math.huge), overhead.name .. " is over its target")
end

print(#missed == 0 and "\nAll targets met." or "\nMissed: " .. table.concat(missed, "; ") .. ".")
os.exit(#missed == 0)
