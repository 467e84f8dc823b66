#include "match.h"

#include "chain.h"
#include "recall.h"

enum { ARG_LPEG_MATCH = 1, ARG_TEXT, ARG_ORIGIN, ARG_QUOTA, ARG_ACT, ARG_PATTERN, ARG_SECOND };

typedef struct {
  lua_Alloc inner;
  void *inner_context;
  reading_quota *quota;
} allocator;

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  const allocator *a = context;
  size_t held = block ? old_size : 0;
  if (new_size > held && !reading_spend(a->quota, new_size - held)) return NULL;
  return a->inner(a->inner_context, block, old_size, new_size);
}

/* Pushes what LPeg's match gives. */
static void try_pattern(lua_State *L, int pattern) {
  lua_pushvalue(L, ARG_LPEG_MATCH);
  lua_pushvalue(L, pattern);
  lua_pushvalue(L, ARG_TEXT);
  lua_call(L, 2, 1);
}

/* Takes the arguments of match, and then the parse. */
static int read_text(lua_State *L) {
  reading *r = lua_touserdata(L, -1);
  lua_pushvalue(L, ARG_ACT);
  r->act = luaL_ref(L, LUA_REGISTRYINDEX);
  arena_open(L, &r->arena, lua_rawlen(L, ARG_TEXT));
  try_pattern(L, ARG_PATTERN);
  if (lua_isnil(L, -1) && !lua_isnil(L, ARG_SECOND)) {
    recall_forget_the_end(r);
    try_pattern(L, ARG_SECOND);
  }
  if (!lua_isnil(L, -1)) arena_push_node(L, &r->arena, reading_check_node(L, -1));
  return 1;
}

static int match(lua_State *L) {
  lua_settop(L, ARG_SECOND);
  luaL_checktype(L, ARG_TEXT, LUA_TSTRING);
  reading r = {.origin = (uint32_t)luaL_checkinteger(L, ARG_ORIGIN)};
  lua_Unsigned bytes = (lua_Unsigned)luaL_checkinteger(L, ARG_QUOTA);
  r.quota.left = bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
  r.act = r.arena.owner = LUA_NOREF;
  lua_pushcfunction(L, read_text);
  lua_insert(L, 1);
  lua_pushlightuserdata(L, &r);

  /* An action may start another parse. Until all this is put back, no Lua error may escape. */
  reading **current = lua_touserdata(L, READING_UPVALUE), *outer = *current;
  allocator a = {.quota = &r.quota};
  a.inner = lua_getallocf(L, &a.inner_context);
  lua_setallocf(L, allocate, &a);
  *current = &r;
  bool ran = lua_pcall(L, ARG_SECOND + 1, 1, 0) == LUA_OK;
  *current = outer;
  lua_setallocf(L, a.inner, a.inner_context);

  if (r.picking) {
    arena_push_kept(L, &r.arena, r.picking);
  } else {
    lua_pushnil(L);
  }
  reading_free(L, &r.chain);
  reading_free(L, &r.results);
  reading_free(L, &r.buckets);
  arena_close(L, &r.arena);
  luaL_unref(L, LUA_REGISTRYINDEX, r.act);
  if (!ran && r.quota.is_spent) {
    lua_pushnil(L);
    lua_pushinteger(L, r.farthest);
    return 2;
  }
  lua_pushboolean(L, ran);
  lua_insert(L, -3);
  return 3;
}

/* One for the whole state, so that a grammar outlives a reload of the module. */
static void push_current(lua_State *L) {
  if (lua_getfield(L, LUA_REGISTRYINDEX, "plkit.reading") == LUA_TUSERDATA) return;
  lua_pop(L, 1);
  *(reading **)lua_newuserdatauv(L, sizeof(reading *), 0) = NULL;
  lua_pushvalue(L, -1);
  lua_setfield(L, LUA_REGISTRYINDEX, "plkit.reading");
}

void match_open(lua_State *L) {
  static const luaL_Reg own[] = {{"match", match}, {NULL, NULL}};
  const luaL_Reg *const lists[] = {own, reading_functions, chain_functions, recall_functions};
  lua_newtable(L);
  for (size_t i = 0; i < sizeof lists / sizeof(const luaL_Reg *); i++) {
    push_current(L);
    luaL_setfuncs(L, lists[i], 1);
  }
  lua_setfield(L, -2, "reading");
}
