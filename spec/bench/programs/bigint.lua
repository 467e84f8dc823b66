-- Lua has no big integers, so this twin multiplies digit by digit in base 10^7.
local BASE, digits = 10000000, { 1 }
for n = 6000, 1, -1 do
  local carry, i = 0, 1
  while digits[i] or carry > 0 do
    local product = (digits[i] or 0) * n + carry
    digits[i] = product % BASE
    carry, i = math.floor(product / BASE), i + 1
  end
end
local rest = 0
for i = #digits, 1, -1 do
  rest = (rest * BASE + digits[i]) % 1000003
end
print(rest)
