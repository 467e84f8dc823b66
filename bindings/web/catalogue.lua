-- Usage: lua catalogue.lua EXAMPLE...
-- Prints, as JSON, what the page's pickers offer: the courses, and the examples among those files.

local json = require("dkjson")
local registry = require("plkit.registry")
local source = require("plkit.text.source")

local courses, examples, files = {}, {}, {}
for i, course in ipairs(registry.COURSES) do
  courses[i] = { title = course.title, names = { table.unpack(course) } }
  for _, name in ipairs(course) do
    examples[name] = { { title = "A first program", text = registry.find(name).example } }
  end
end

for _, path in ipairs(arg) do
  local title, extension = path:match("([^/]*)%.([^.]*)$")
  local example = { title = title, text = assert(source.read_file(path)) }
  if examples[extension] then
    table.insert(examples[extension], example)
  elseif path:find("/languages/") then
    local language = registry.find(path)
    if extension == "rules" then example.title = title .. ".rules" end
    example.program = language.example or require("plkit.playground.another")(language, 1)
    table.insert(files, example)
  end
end

print(json.encode { courses = courses, examples = examples, files = files })
