#include "bridge.h"

#include <string.h>

#include "host.h"

typedef struct {
  bridge *bridge;
  void (*body)(bridge *, void *);
  void *context;
} crossing;

static int cross(lua_State *L) {
  const crossing *c = lua_touserdata(L, -1);
  lua_pop(L, 1);
  c->body(c->bridge, c->context);
  return 1;
}

void bridge_fail(bridge *b, bridge_purpose purpose) {
  if (!b->failed_in) b->failed_in = purpose;
  failure_raise(&b->run.failure, FAILURE_HOST, "%s", "");
}

void bridge_out_of_memory(bridge *b) {
  if (b->host && b->host->meter.refused) memory_exhausted(&b->run.memory);
  memory_refused(&b->run.memory);
}

void bridge_to_lua(bridge *b, bridge_purpose purpose, int arguments, void (*body)(bridge *, void *),
                   void *context) {
  crossing c = {b, body, context};
  lua_pushcfunction(b->L, cross);
  lua_insert(b->L, -arguments - 1);
  lua_pushlightuserdata(b->L, &c);
  int status = lua_pcall(b->L, arguments + 1, 1, 0);
  if (status == LUA_OK) return;
  if (b->core_failed) failure_propagate(&b->run.failure);
  if (status == LUA_ERRMEM) bridge_out_of_memory(b);
  bridge_fail(b, purpose);
}

void bridge_to_core(bridge *b, void (*body)(void *), void *context) {
  if (failure_try(&b->run.failure, body, context)) return;
  b->core_failed = true;
  if (b->run.failure.kind != FAILURE_HOST) lua_pushnil(b->L);
  lua_error(b->L);
}

void bridge_quote(void *context) {
  bridge_quotation *q = context;
  q->text = show_start(&q->bridge->run, &q->bridge->model->style, q->value, q->limit);
}

void bridge_push_quote(bridge *b, value v, size_t limit) {
  bridge_quotation q = {b, v, limit, {0}};
  bridge_to_core(b, bridge_quote, &q);
  lua_pushlstring(b->L, q.text.bytes, q.text.length);
  memory_free(&b->run.memory, q.text.bytes);
}

/* Hooks fire only while Lua code runs, so this runs some. For a hook that counts instructions, it
 * is about as many as would have run since the last poll. */
static int run_hook(lua_State *L) {
  enum { INSTRUCTIONS_PER_POLL = 1 << 13 };
  int count = lua_gethookmask(L) & LUA_MASKCOUNT ? lua_gethookcount(L) : 0;
  const char *loop = "for _ = 1, ... do end";
  if (luaL_loadbuffer(L, loop, strlen(loop), "") != LUA_OK) lua_error(L);
  lua_pushinteger(L, count < INSTRUCTIONS_PER_POLL ? count : INSTRUCTIONS_PER_POLL);
  lua_call(L, 1, 1);
  return 1;
}

static void run_own_hook(bridge *b, void *context) {
  (void)context;
  run_hook(b->L);
}

/* On Ctrl-C the standalone interpreter gives the main thread a hook for every event, even while a
 * coroutine is running. A tracer may look the same, so only running the hook tells. */
static bool main_thread_is_interrupted(lua_State *L) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  lua_State *main = lua_tothread(L, -1);
  lua_pop(L, 1);
  int every_event = LUA_MASKCALL | LUA_MASKRET | LUA_MASKLINE | LUA_MASKCOUNT;
  if (!main || main == L || lua_gethookmask(main) != every_event || lua_gethookcount(main) != 1) {
    return false;
  }
  if (!lua_checkstack(main, 1)) return false;
  lua_pushcfunction(main, run_hook);
  int status = lua_pcall(main, 0, 1, 0);
  lua_pop(main, 1);
  return status == LUA_ERRRUN;
}

void bridge_poll(run *r) {
  bridge *b = bridge_of(r);
  if (lua_gethook(b->L)) {
    bridge_to_lua(b, BRIDGE_HOOK, 0, run_own_hook, NULL);
    lua_pop(b->L, 1);
  }
  if (main_thread_is_interrupted(b->L)) {
    lua_pushnil(b->L);
    bridge_fail(b, BRIDGE_HOOK);
  }
}
