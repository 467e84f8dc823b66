/* Values as Lua data. */
#ifndef BINDINGS_CONVERT_H
#define BINDINGS_CONVERT_H

#include "bridge.h"

/* What has no Lua counterpart becomes an opaque userdata. This gives its text, or NULL if the value
 * at `index` is anything else. */
const char *convert_opaque_text(lua_State *L, int index);

/* From inside bridge_to_lua: pushes the value. Sharing and cycles carry over to the tables, whose
 * size counts against what is left of the run's budget. Unless `origins` is 0, the table at that
 * index learns which value each new table and userdata stands for, as an integer. */
void convert_push(bridge *b, value v, int origins);

void convert_open(lua_State *L);

#endif
