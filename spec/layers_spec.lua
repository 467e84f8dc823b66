-- Dependencies run one way. Every `require` counts, also one that waits inside a function.

local shell = require("spec.support.shell")

-- stylua: ignore
local LAYERS = {
  { "core", "text", "failure", "options", "output", "deep", "guard" },
  { "tree" },
  { "syntax", "rules", "kit" },
  { "semantics", "types" },
  { "languages", "registry" },
  { "program", "diagnostic", "derive", "describe", "generate", "check", "cases", "spec", "" },
  { "cli", "playground" },
}

local function layer_of(module)
  for number, layer in ipairs(LAYERS) do
    for _, name in ipairs(layer) do
      if name == (module:match("^plkit%.([^.]*)") or "") then return number end
    end
  end
  error(module .. " is in no layer")
end

local function files(folders, pattern)
  return shell.run(("find %s -name '%s' | sort"):format(folders, pattern)):gmatch("[^\n]+")
end

---For each Lua module, those that it requires. A name that is computed stands for all that it can be.
local function lua_graph()
  local paths, graph = {}, {}
  for path in files("lua/plkit", "*.lua") do
    paths[path:match("^lua/(.*)%.lua$"):gsub("/init$", ""):gsub("/", ".")] = path
  end
  for module, path in pairs(paths) do
    graph[module] = {}
    local code = shell.read(path):gsub("\n%s*%-%-[^\n]*", "")
    for name, rest in code:gmatch('require%("(plkit[%w_.]*)"(.)') do
      for other in pairs(rest == ")" and { [name] = true } or paths) do
        if other:sub(1, #name) == name then table.insert(graph[module], other) end
      end
    end
  end
  return graph
end

---For each C header, those that it includes.
local function header_graph()
  local graph = {}
  for path in files("core bindings", "*.h") do
    local name = path:gsub("^%a+/", "", 1)
    graph[name] = {}
    for included in shell.read(path):gmatch('#include "([^"]*)"') do
      table.insert(graph[name], included)
    end
  end
  return graph
end

local function find_cycle(graph)
  local state, trail = {}, {}
  local function visit(node)
    trail[#trail + 1] = node
    if state[node] == "open" then return table.concat(trail, " -> ") end
    if not state[node] then
      state[node] = "open"
      for _, used in ipairs(graph[node] or {}) do
        local cycle = visit(used)
        if cycle then return cycle end
      end
      state[node] = "done"
    end
    trail[#trail] = nil
    return nil
  end
  for node in pairs(graph) do
    local cycle = visit(node)
    if cycle then return cycle end
  end
  return nil
end

describe("the Lua modules", function()
  local graph = lua_graph()

  it("require none from a later layer", function()
    assert.is_true(#graph["plkit.registry"] > 12) -- the languages, whose names are computed
    for module, used in pairs(graph) do
      for _, other in ipairs(used) do
        assert.is_true(layer_of(other) <= layer_of(module), module .. " requires " .. other)
      end
    end
  end)

  it("form no cycle", function()
    assert.is_nil(find_cycle(graph))
    assert.truthy(find_cycle { a = { "b" }, b = { "c" }, c = { "b" } })
  end)

  it("of a language need only the kit and a parent", function()
    for module, used in pairs(graph) do
      for _, other in ipairs(module:find("^plkit%.languages%.") and used or {}) do
        local is_analysis = module:find("analyses$") -- those walk any tree
        assert.truthy(
          is_analysis or other == "plkit.kit" or other:find("^plkit%.languages%."),
          module
        )
      end
    end
  end)

  it("that draw derivations name no kind of node", function()
    for path in files("lua/plkit/derive", "*.lua") do
      for word in shell.read(path):gmatch('"(%u%w+)"') do
        assert.is_nil(require("plkit.core").kinds[word], path .. " names " .. word)
      end
    end
  end)
end)

describe("the C files", function()
  it("have no cycle of headers", function()
    assert.is_nil(find_cycle(header_graph()))
  end)

  it("of the core include no Lua header", function()
    for path in files("core", "*.[ch]") do
      assert.not_matches("#include <l[au]%a*%.h>", shell.read(path))
    end
  end)
end)
