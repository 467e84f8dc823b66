local function count(n)
  coroutine.yield(n)
  return count(n + 1)
end
local function sum(k, producer, total)
  if k == 0 then return total end
  return sum(k - 1, producer, total + producer() % 7)
end
local function rounds(k, total)
  if k == 0 then return total end
  return rounds(
    k - 1,
    sum(
      1000,
      coroutine.wrap(function()
        return count(k)
      end),
      total
    )
  )
end
print(rounds(3000, 0))
