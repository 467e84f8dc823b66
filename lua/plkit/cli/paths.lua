-- Paths as they are typed in the REPL, where no shell has read them first.

local paths = {}

---Takes off quotes, and puts the home folder for a leading `~`.
---@param typed string
---@return string path
function paths.expand(typed)
  local path = typed:match('^"(.*)"$') or typed:match("^'(.*)'$") or typed
  local home = os.getenv("HOME")
  return home and (path == "~" or path:find("^~/")) and home .. path:sub(2) or path
end

---What is in the folder of a path that is being typed. A folder's name ends with a slash.
---@param typed string
---@return string[] names with hidden ones only if a dot is typed
function paths.siblings(typed)
  local uv = require("luv")
  local folder, start = typed:gsub("^['\"]", ""):match("^(.-)([^/]*)$")
  folder = folder == "" and "./" or paths.expand(folder)
  local names, listing = {}, uv.fs_scandir(folder)
  if not listing then return names end
  for name in uv.fs_scandir_next, listing do
    if start:find("^%.") or not name:find("^%.") then
      local stat = uv.fs_stat(folder .. name)
      names[#names + 1] = stat and stat.type == "directory" and name .. "/" or name
    end
  end
  return names
end

return paths
