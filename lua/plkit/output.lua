-- Where a running program's output goes. Runs may nest, and the innermost one gets it.

local output = {}

---@type fun(text: string)?
local sink = nil

---Is a program running?
---@return boolean
function output.is_open()
  return sink ~= nil
end

---@param text string
function output.emit(text)
  if type(text) ~= "string" then error("output must be a string, not a " .. type(text), 2) end
  if not sink then error("only a running program can emit output", 2) end
  sink(text)
end

local Redirection = {
  __close = function(self)
    sink = self.outer
  end,
}

---Sends all output to `receive`, until the result is closed.
---@param receive fun(text: string)
---@return table
function output.redirect(receive)
  local redirection = setmetatable({ outer = sink }, Redirection)
  sink = receive
  return redirection
end

return output
