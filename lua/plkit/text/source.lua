-- Users' text: reading it however it was saved, and finding places in it.

local source = {}

source.MAX_BYTES = 64 << 20

---Reads at most one byte more than a source may have, so that an endless input ends too.
---@param file file*
---@return string? text
---@return string? problem
function source.read(file)
  local chunks, size = {}, 0
  while size <= source.MAX_BYTES do
    local chunk, problem = file:read(math.min(1 << 16, source.MAX_BYTES + 1 - size))
    if problem then return nil, problem end
    if not chunk then break end
    chunks[#chunks + 1], size = chunk, size + #chunk
  end
  return table.concat(chunks)
end

---@param path string
---@return string? text
---@return string? problem
function source.read_file(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then return nil, "cannot read " .. problem end
  local text, failed = source.read(file)
  return text, failed and ("cannot read %s: %s"):format(path, failed)
end

---@param bytes string
---@param unit string the string.unpack format of one code unit
---@return string
local function from_utf16(bytes, unit)
  local characters = setmetatable({}, {
    __index = function(known, pair)
      known[pair] = #pair == 2 and utf8.char((unit:unpack(pair))) or "\u{FFFD}"
      return known[pair]
    end,
  })
  local text = bytes:gsub("..?", characters):gsub("\xED[\xA0-\xAF].\xED[\xB0-\xBF].", function(pair)
    local high, low = utf8.codepoint(pair, 1, 4, true)
    return utf8.char(0x10000 + ((high - 0xD800) << 10 | low - 0xDC00))
  end)
  return text
end

---@param bytes string
---@return string? unit the format of a code unit, if the bytes are UTF-16
local function utf16_unit(bytes)
  local first, second = bytes:byte(1, 2)
  if not second then return nil end
  if first == 0xFF and second == 0xFE then return "<I2" end
  if first == 0xFE and second == 0xFF then return ">I2" end
  -- Without a mark, a NUL beside the first character gives it away.
  if #bytes % 2 == 1 or (first == 0) == (second == 0) then return nil end
  return second == 0 and "<I2" or ">I2"
end

---Gives UTF-8 without a byte-order mark and with "\n" for every line end. Bytes of any other
---encoding stay as they are, which is harmless in comments.
---@param bytes string
---@return string
function source.decode(bytes)
  local unit = utf16_unit(bytes)
  local text = unit and from_utf16(bytes, unit) or bytes
  if text:find("^\u{FEFF}") then text = text:sub(4) end
  if text:find("\r", 1, true) then text = text:gsub("\r\n?", "\n") end
  return text
end

---Counts characters, and each byte that is not UTF-8 as one.
---@param text string
---@param from integer
---@param to integer the last byte
---@return integer
function source.length(text, from, to)
  local count = 0
  while from <= to do
    local valid, bad = utf8.len(text, from, to)
    if valid then return count + valid end
    count = count + (bad > from and utf8.len(text, from, bad - 1) or 0) + 1
    from = bad + 1
  end
  return count
end

---@param text string
---@param at integer a byte position
---@return integer line
---@return integer column in characters
---@return integer line_start the position of the line's first byte
function source.locate(text, at)
  local line, start = 1, 1
  while true do
    local stop = text:find("\n", start, true)
    if not stop or stop >= at then break end
    line, start = line + 1, stop + 1
  end
  return line, source.length(text, start, math.min(at - 1, #text)) + 1, start
end

return source
