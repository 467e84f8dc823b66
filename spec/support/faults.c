/* spec.faults: wraps the Lua state's allocator, which runs use too, to count and fail requests. */
#include <lauxlib.h>
#include <pthread.h>
#include <stdbool.h>

typedef struct {
  lua_Alloc inner;
  void *inner_context;
  lua_Integer requests, first_failure, failures, live;
  pthread_t home;
  bool has_strayed; /* was it called on another thread? */
} faults;

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  faults *f = context;
  if (!pthread_equal(pthread_self(), f->home)) f->has_strayed = true;
  size_t held = block ? old_size : 0;
  if (new_size > 0) {
    lua_Integer position = ++f->requests - f->first_failure;
    if (position >= 0 && position < f->failures) return NULL;
  }
  void *result = f->inner(f->inner_context, block, old_size, new_size);
  if (result || new_size == 0) f->live += (lua_Integer)new_size - (lua_Integer)held;
  return result;
}

static lua_Integer lua_bytes(lua_State *L) {
  return (lua_Integer)lua_gc(L, LUA_GCCOUNT) * 1024 + lua_gc(L, LUA_GCCOUNTB);
}

static void collect(lua_State *L, bool wanted) {
  for (int round = 0; wanted && round < 3; round++) lua_gc(L, LUA_GCCOLLECT);
}

/* faults.call(n, failures, action, settle): calls the action with that many requests failing from
 * the n-th on. Returns the number of requests, the bytes left allocated that Lua does not own, and
 * pcall's first two results. LPeg's code counts among those bytes until its pattern is collected,
 * which `settle` waits for. */
static int call(lua_State *L) {
  faults f = {.first_failure = luaL_checkinteger(L, 1), .failures = luaL_checkinteger(L, 2)};
  f.home = pthread_self();
  bool settle = lua_toboolean(L, 4);
  lua_settop(L, 3);
  collect(L, settle);
  lua_Integer before = lua_bytes(L);
  f.inner = lua_getallocf(L, &f.inner_context);
  lua_setallocf(L, allocate, &f);
  bool ran = lua_pcall(L, 0, 1, 0) == LUA_OK;
  lua_Integer requests = f.requests;
  f.failures = 0;
  collect(L, settle);
  lua_setallocf(L, f.inner, f.inner_context);
  if (f.has_strayed) return luaL_error(L, "the allocator was called on another thread");
  lua_Integer leaked = f.live - (lua_bytes(L) - before);

  lua_pushinteger(L, requests);
  lua_pushinteger(L, leaked);
  lua_pushboolean(L, ran);
  lua_pushvalue(L, 3);
  return 4;
}

int luaopen_spec_faults(lua_State *L) {
  static const luaL_Reg functions[] = {{"call", call}, {NULL, NULL}};
  luaL_newlib(L, functions);
  return 1;
}
