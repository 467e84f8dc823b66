-- Installs plkit in each way, and uses it from outside the checkout.

local shell = require("spec.support.shell")

local ROOT, ROCKSPEC = require("luv").cwd(), shell.list("*.rockspec")[1]
local CLEAN = "unset LUA_PATH LUA_CPATH PLKIT_BUILD MAKEFLAGS MAKELEVEL; "

-- The dependencies come from the system's packages, which LuaRocks does not know of.
local function luarocks(folder, words)
  return ("luarocks --lua-version=5.4 --tree=%s/tree %s"):format(
    folder.path,
    words:gsub("^%a+", "%0 --deps-mode=none")
  )
end

local function succeed(command)
  local output, errors, status = shell.run(CLEAN .. command)
  assert(status == 0, command .. "\n" .. output .. errors)
  return output
end

local function assert_works(folder)
  folder.write("sum.mvae", "((1, 2) + 3)")
  folder.write(
    "my_spec.lua",
    [[
    local run, test, testExc, List = require("plkit.spec").dsl("mvae")
    test(run("(10 - (3, 5))"), List(7, 5))
    testExc(run("y"), "free identifier")
    it("leaves Penlight alone", function() assert.same({ 1 }, require("pl.tablex").copy { 1 }) end)
  ]]
  )
  local there = ("cd %s && "):format(folder.path)
  assert.equal("(4, 5)\n", succeed(there .. "tree/bin/plkit run sum.mvae"))
  for command, page in pairs { derive = "proof", step = "stepper" } do
    local html = succeed(there .. ("tree/bin/plkit %s sum.mvae --format html"):format(command))
    assert.matches("<!DOCTYPE html>", html)
    for _, name in ipairs { "page.css", "page.js", page .. ".css", page .. ".js" } do
      assert(html:find(shell.read("lua/plkit/derive/html/" .. name), 1, true), "no " .. name)
    end
  end
  local paths =
    "LUA_PATH='tree/share/lua/5.4/?.lua;tree/share/lua/5.4/?/init.lua;;' LUA_CPATH='tree/lib/lua/5.4/?.so;;'"
  assert.matches(
    "3 successes / 0 failures / 0 errors",
    succeed(there .. paths .. " busted --lua=lua5.4 my_spec.lua")
  )
  assert.equal("plkit\n", succeed(there .. "ls tree/share/lua/5.4"))
end

local function rockspec_for_this_clone(folder)
  return folder.write(
    ROCKSPEC,
    (shell.read(ROCKSPEC):gsub("/path/to/plkit", { ["/path/to/plkit"] = ROOT }))
  )
end

describe("installing", function()
  it("from the checkout with LuaRocks", function()
    local folder <close> = shell.scratch()
    succeed(luarocks(folder, "make"))
    assert_works(folder)
  end)

  it("from a local git URL", function()
    local folder <close> = shell.scratch()
    succeed(
      ("cd %s && %s"):format(
        folder.path,
        luarocks(folder, "build " .. rockspec_for_this_clone(folder))
      )
    )
    assert_works(folder)
  end)

  it("from a packed rock", function()
    local folder <close> = shell.scratch()
    succeed(
      ("cd %s && luarocks --lua-version=5.4 pack %s"):format(
        folder.path,
        rockspec_for_this_clone(folder)
      )
    )
    succeed(("cd %s && %s"):format(folder.path, luarocks(folder, "install plkit-*.src.rock")))
    assert_works(folder)
  end)

  it("with make, staged in DESTDIR, and uninstalling", function()
    local folder <close> = shell.scratch()
    succeed(("make install DESTDIR='%s/a stage' PREFIX=%s/tree"):format(folder.path, folder.path))
    succeed(("mv '%s/a stage%s/tree' %s"):format(folder.path, folder.path, folder.path))
    assert_works(folder)
    for path, text in pairs {
      ["man/man1/plkit.1"] = ".TH PLKIT 1",
      ["bash-completion/completions/plkit"] = "complete -F _plkit",
      ["zsh/site-functions/_plkit"] = "#compdef plkit",
      ["fish/vendor_completions.d/plkit.fish"] = "complete -c plkit",
    } do
      assert.matches(text, shell.read(folder.path .. "/tree/share/" .. path), 1, true)
    end
    succeed(("make uninstall PREFIX=%s/tree"):format(folder.path))
    assert.equal("", succeed(("find %s/tree -type f"):format(folder.path)))
  end)
end)

describe("plain busted in the root", function()
  it("works whichever Lua `lua` is", function()
    assert.matches("%d successes / 0 failures / 0 errors", succeed("busted spec/languages"))
  end)
end)
