#include "model.h"

#include <string.h>

#include "error.h"
#include "type.h"

static bool read_flag(lua_State *L, const char *key) {
  lua_getfield(L, 1, key);
  return lua_toboolean(L, -1);
}

static integer_model read_integers(lua_State *L) {
  static const char *const rules[] = {"wrap", "trap", "grow"};
  const char *name = lua_getfield(L, 1, "overflow") == LUA_TSTRING ? lua_tostring(L, -1) : "";
  lua_getfield(L, 1, "bits");
  lua_Integer bits = lua_isinteger(L, -1) ? lua_tointeger(L, -1) : 0;
  for (overflow_rule rule = OVERFLOW_WRAP; rule <= OVERFLOW_GROW; rule++) {
    if (strcmp(name, rules[rule]) != 0) continue;
    if (rule == OVERFLOW_GROW) return (integer_model){64, rule};
    if (bits < 2 || bits > 64) error_misuse(L, "`bits` must be an integer from 2 to 64");
    return (integer_model){(unsigned)bits, rule};
  }
  error_misuse(L, "`overflow` must be \"wrap\", \"trap\" or \"grow\"");
}

static void read_style(lua_State *L, show_style *style) {
#define SHOW_KEY(part, key) key,
  static const char *const keys[] = {SHOW_PARTS(SHOW_KEY)};
  style->multi = read_flag(L, "multi");
  style->sorts_fields = read_flag(L, "sorts_fields");
  if (lua_getfield(L, 1, "show") != LUA_TTABLE) error_misuse(L, "`show` must be a table");
  for (int part = 0; part < SHOW_PART_COUNT; part++) {
    if (lua_getfield(L, -1, keys[part]) != LUA_TSTRING || lua_rawlen(L, -1) >= SHOW_MAX_PART) {
      error_misuse(L, "`show.%s` must be a string of under %d bytes", keys[part],
                   (int)SHOW_MAX_PART);
    }
    memcpy(style->part[part], lua_tostring(L, -1), lua_rawlen(L, -1) + 1);
    lua_pop(L, 1);
  }
}

static int new_model(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  model made = {.integers = read_integers(L), .addresses = read_flag(L, "addresses")};
  made.addressed = read_flag(L, "addressed");
  read_style(L, &made.style);
  *(model *)lua_newuserdatauv(L, sizeof made, 0) = made;
  luaL_setmetatable(L, MODEL_TYPE);
  return 1;
}

void model_open(lua_State *L) {
  type_register(L, MODEL_TYPE, NULL);
  lua_pushcfunction(L, new_model);
  lua_setfield(L, -2, "model");
}
