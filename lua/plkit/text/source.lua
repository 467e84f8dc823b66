-- Users' text: reading it however it was saved, and finding places in it.

local core = require("plkit.core")

local source = {}

source.MAX_BYTES = 64 << 20

-- In a longer one, a failure has its place, but nothing is searched for to explain it.
source.MAX_EXPLAINED = 1 << 20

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
---@return "big"|"little"|nil order of their bytes, if they are UTF-16
local function utf16_order(bytes)
  local first, second = bytes:byte(1, 2)
  if not second then return nil end
  if first == 0xFF and second == 0xFE then return "little" end
  if first == 0xFE and second == 0xFF then return "big" end
  -- Without a mark, a NUL beside the first character gives it away.
  if #bytes % 2 == 1 or (first == 0) == (second == 0) then return nil end
  return second == 0 and "little" or "big"
end

---Gives UTF-8 without a byte-order mark and with "\n" for every line end. Bytes of any other
---encoding stay as they are, which is harmless in comments.
---@param bytes string
---@return string
function source.decode(bytes)
  local order = utf16_order(bytes)
  local text = order and core.text.from_utf16(bytes, order == "big") or bytes
  if text:find("^\u{FEFF}") then text = text:sub(4) end
  if text:find("\r", 1, true) then text = core.text.unify_line_ends(text) end
  return text
end

---The line and column of a byte position, and the position of the line's first byte. A column counts
---characters, and each byte that is not UTF-8 as one.
---@type fun(text: string, at: integer): integer, integer, integer
source.locate = core.text.locate

return source
