-- Running commands, and scratch files for them.

local shell = {}

shell.BUILD = os.getenv("PLKIT_BUILD") or "build"

function shell.quote(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

function shell.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

function shell.write(path, content)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(content))
  return path
end

-- Returns stdout, stderr and the exit status.
function shell.run(command, input)
  local stdin, stderr = shell.write(os.tmpname(), input or ""), os.tmpname()
  local pipe =
    assert(io.popen(("unset LD_PRELOAD COLUMNS; { %s\n} <%s 2>%s"):format(command, stdin, stderr)))
  local output = pipe:read("a")
  local _, _, status = pipe:close()
  local errors = shell.read(stderr)
  os.remove(stdin)
  os.remove(stderr)
  return output, errors, status
end

-- The sanitizers' runtime is preloaded only for programs that load the build under test.
local PRELOAD = ("env LD_PRELOAD=%s LSAN_OPTIONS=%s"):format(
  shell.quote(os.getenv("LD_PRELOAD") or ""),
  shell.quote(
    ("print_suppressions=0:suppressions='%s/spec/support/leaks.txt'"):format(require("luv").cwd())
  )
)

shell.LAUNCHER = assert(require("luv").fs_realpath(shell.BUILD .. "/bin/plkit"))
shell.PLKIT = PRELOAD .. " " .. shell.quote(shell.LAUNCHER)
shell.LUA = ("%s LUA_PATH=%s LUA_CPATH=%s lua5.4"):format(
  PRELOAD,
  shell.quote(package.path),
  shell.quote(package.cpath)
)

function shell.plkit(words, input)
  local quoted = { shell.PLKIT }
  for i, word in ipairs(words) do
    quoted[i + 1] = shell.quote(word)
  end
  return shell.run(table.concat(quoted, " "), input)
end

function shell.list(pattern)
  local paths = {}
  for path in shell.run("ls -d " .. pattern):gmatch("[^\n]+") do
    paths[#paths + 1] = path
  end
  return paths
end

-- A folder that is removed when the variable that holds it is closed.
function shell.scratch()
  local folder = { path = shell.run("mktemp -d"):match("[^\n]+") }
  function folder.write(name, content)
    return shell.write(folder.path .. "/" .. name, content)
  end
  return setmetatable(folder, {
    __close = function()
      shell.run("rm -rf " .. shell.quote(folder.path))
    end,
  })
end

-- Returns stdout, the wall-clock seconds and the peak resident MiB.
function shell.measure(command)
  local clock = require("luv").hrtime
  local start = clock()
  local output, errors = shell.run("/usr/bin/time -f %M " .. command)
  return output, (clock() - start) / 1e9, tonumber(errors:match("(%d+)%s*$")) / 1024
end

return shell
