/* One constructor for each node kind, driven by the kind's signature. */
#ifndef BINDINGS_CONSTRUCT_H
#define BINDINGS_CONSTRUCT_H

#include "arena.h"

/* Adds three tables, each keyed by kind, to the module on top of the stack:
 *
 *   ast         Add(left, right)
 *   placed      Add(origin, from, left, right, to), which gives the node that span
 *   kinds       { signature = "ee", binds =, is_function =, is_operator =, is_part = }
 *
 * It also adds set_place(origin, from, to), which sets the span of what `ast` makes from then on.
 */
void construct_open(lua_State *L);

/* Builds a node in an arena from the `count` arguments on top of the stack. If `takes_light`, a
 * light userdata among them is a node. It may leave more values above them. */
const ast *construct_in_arena(lua_State *L, arena *a, ast_kind kind, ast_span span, int count,
                              bool takes_light);

/* It raises if there is no such constructor. */
ast_kind construct_kind_named(lua_State *L, const char *name);

#endif
