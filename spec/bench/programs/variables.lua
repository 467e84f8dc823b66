local a, b = 1, 0
local function times(n, body)
  if n > 0 then
    body(n)
    return times(n - 1, body)
  end
end
times(10000000, function(i)
  a = (a * 31 + i) % 65521
  if a % 2 == 0 then b = b + 1 end
end)
print(a + b)
