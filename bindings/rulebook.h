/* core.rulebook(plan) checks what lua/plkit/rules/compile has compiled, and copies it into the
 * structures of core/rules/rulebook.h. The plan has the same names for their fields, and lists in
 * place of arrays. Numbers count from 0, and core.numbering has those of the classes, the ops, the
 * primitives and the built-in rules, by name. */
#ifndef BINDINGS_RULEBOOK_H
#define BINDINGS_RULEBOOK_H

#include <lauxlib.h>

#include "rules/rulebook.h"

const rulebook *rulebook_check(lua_State *L, int index);

void rulebook_open(lua_State *L);

#endif
