#include "meter.h"

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  meter *m = context;
  size_t held = block ? old_size : 0;
  bool counts = m->on && new_size > held;
  if (counts) {
    /* Lua asks again after a full collection. With hardly any room won, it would do little else. */
    size_t room = memory_room(m->memory) + m->slack;
    if (m->refused) room -= room / 8;
    m->refused = m->used > room || new_size - held > room - m->used;
    m->has_refused |= m->refused;
    if (m->refused) return NULL;
  }
  void *result = m->inner(m->inner_context, block, old_size, new_size);
  if (counts && result) m->used += new_size - held;
  if (new_size < held) m->used -= held - new_size < m->used ? held - new_size : m->used;
  return result;
}

void meter_install(meter *m, lua_State *L, const memory *budget) {
  int kibibytes = lua_gc(L, LUA_GCCOUNT); /* negative inside a finalizer */
  *m = (meter){.memory = budget, .slack = kibibytes > 0 ? (size_t)kibibytes << 10 : 0};
  m->inner = lua_getallocf(L, &m->inner_context);
  lua_setallocf(L, allocate, m);
}

void meter_remove(const meter *m, lua_State *L) {
  lua_setallocf(L, m->inner, m->inner_context);
}

static int metered(lua_State *L) {
  lua_Integer bytes = luaL_checkinteger(L, 1);
  luaL_checkany(L, 2);
  memory budget = {.budget = SIZE_MAX / 4};
  if (bytes >= 0 && (lua_Unsigned)bytes < budget.budget) budget.budget = (size_t)bytes;
  lua_pushboolean(L, false);
  lua_insert(L, 2);
  meter m;
  meter_install(&m, L, &budget);
  m.on = true;
  int status = lua_pcall(L, lua_gettop(L) - 3, LUA_MULTRET, 0);
  meter_remove(&m, L);
  luaL_checkstack(L, 1, NULL);
  lua_pushboolean(L, status == LUA_OK);
  lua_replace(L, 1);
  lua_pushboolean(L, m.has_refused);
  lua_replace(L, 2);
  return lua_gettop(L);
}

void meter_open(lua_State *L) {
  lua_pushcfunction(L, metered);
  lua_setfield(L, -2, "metered");
}
