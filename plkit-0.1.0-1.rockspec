rockspec_format = "3.0"
package = "plkit"
version = "0.1.0-1"

-- `luarocks make` builds the checkout and ignores this. For `luarocks build` or `luarocks pack`,
-- put the URL of your clone here.
source = { url = "git+file:///path/to/plkit" }

description = {
  summary = "The reference interpreter for a programming-languages course",
  detailed = [[
    Runs the toy languages of several courses, shows their derivations, finds the smallest program
    that a student's interpreter gets wrong, and lets a teacher define a new language in Lua.
    It needs GMP and its headers.
  ]],
  license = "MIT",
}

dependencies =
  { "lua >= 5.4, < 5.5", "lpeg >= 1.0", "argparse >= 0.7", "dkjson >= 2.5", "luv >= 1.44" }
-- The header is not named, as LuaRocks would not find it where Debian keeps it.
external_dependencies = { GMP = { library = "gmp" } }
test_dependencies = { "busted" }

build = {
  type = "make",
  build_pass = false,
  variables = { CFLAGS = "$(CFLAGS)" },
  install_target = "install-library",
  install_variables = {
    BUILD = "build/rock",
    LUA = "$(LUA)",
    LIBFLAG = "$(LIBFLAG)",
    LUA_CFLAGS = "-I$(LUA_INCDIR)",
    GMP_CFLAGS = "-I$(GMP_INCDIR)",
    GMP_LIBS = "-L$(GMP_LIBDIR) -lgmp",
    LUADIR = "$(LUADIR)",
    LIBDIR = "$(LIBDIR)",
  },
  install = { bin = { plkit = "lua/bin/plkit" } },
  copy_directories = { "docs", "examples" },
}
