/* plkit.core, the private C module behind the Lua library. */
#include "construct.h"
#include "convert.h"
#include "error.h"
#include "evaluate.h"
#include "host.h"
#include "inspect.h"
#include "judge.h"
#include "match.h"
#include "meter.h"
#include "model.h"
#include "process.h"
#include "rulebook.h"
#include "terminal.h"
#include "text.h"
#include "written.h"

__attribute__((visibility("default"))) int luaopen_plkit_core(lua_State *L);

int luaopen_plkit_core(lua_State *L) {
  luaL_checkversion(L);
  lua_newtable(L);
  error_open(L);
  inspect_open(L);
  construct_open(L);
  written_open(L);
  match_open(L);
  host_open(L);
  judge_open(L);
  meter_open(L);
  model_open(L);
  rulebook_open(L);
  convert_open(L);
  text_open(L);
  terminal_open(L);
  process_open(L);
  evaluate_open(L);
  return 1;
}
