/* plkit.core, the private C module behind the Lua library. */
#include "construct.h"
#include "convert.h"
#include "error.h"
#include "evaluate.h"
#include "model.h"
#include "node.h"
#include "process.h"
#include "terminal.h"

__attribute__((visibility("default"))) int luaopen_plkit_core(lua_State *L);

int luaopen_plkit_core(lua_State *L) {
  luaL_checkversion(L);
  lua_newtable(L);
  error_open(L);
  node_open(L);
  construct_open(L);
  model_open(L);
  convert_open(L);
  terminal_open(L);
  process_open(L);
  lua_pushcfunction(L, evaluate_tree);
  lua_setfield(L, -2, "evaluate");
  return 1;
}
