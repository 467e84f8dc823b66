/* Holds rules in Lua to a run's memory budget, by standing in for the Lua state's allocator.
 *
 * Lua frees garbage only once its heap has about doubled, so on top of what is left of the budget,
 * rules may use as much as that heap held at the start. */
#ifndef BINDINGS_METER_H
#define BINDINGS_METER_H

#include <lauxlib.h>

#include "base/memory.h"

typedef struct {
  lua_Alloc inner;
  void *inner_context;
  const memory *memory;
  size_t used, slack;
  bool on;          /* is it a rule that allocates now? */
  bool refused;     /* did the latest request go past the budget? */
  bool has_refused; /* did any? */
} meter;

/* Neither can raise. No Lua error may escape between them. */
void meter_install(meter *m, lua_State *L, const memory *budget);
void meter_remove(const meter *m, lua_State *L);

/* Adds core.metered(bytes, f, ...), which calls f under such a budget. It gives whether f ran,
 * whether any request for memory was refused, and then as pcall does. */
void meter_open(lua_State *L);

#endif
