local function from(n)
  local rest
  return {
    n,
    function()
      rest = rest or from(n + 1)
      return rest
    end,
  }
end
local function sum(k, s, total)
  if k == 0 then return total end
  return sum(k - 1, s[2](), total + s[1] % 7)
end
local function rounds(k, total)
  if k == 0 then return total end
  local s = from(k)
  return rounds(k - 1, sum(500, s, sum(500, s, total)))
end
print(rounds(5000, 0))
