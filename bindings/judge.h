/* core.judge: the operations that a rule in Lua has on its judgement. semantics/judgement.lua
 * makes the rule's `J` of them. */
#ifndef BINDINGS_JUDGE_H
#define BINDINGS_JUDGE_H

#include <lauxlib.h>

/* Adds `judge` and `variant` to the module on top of the stack. */
void judge_open(lua_State *L);

#endif
