/* One constructor for each node kind, driven by the kind's signature. */
#ifndef BINDINGS_CONSTRUCT_H
#define BINDINGS_CONSTRUCT_H

#include "maker.h"

/* Adds three tables, each keyed by kind, to the module on top of the stack:
 *
 *   ast         Add(left, right)
 *   placed      Add(origin, from, left, right, to), which gives the node that span
 *   kinds       { signature = "ee", binds =, is_function =, is_operator =, is_part = }
 *
 * It also adds set_place(origin, from, to), which sets the span of what `ast` makes from then on.
 */
void construct_open(lua_State *L);

/* Pushes a node made of the `count` arguments on top of the stack. With `as_action`, it is as a
 * form's action would make it: a list prints as one, however it was given. */
const ast *construct_node(const maker *m, ast_kind kind, int count, bool as_action);

/* It raises if there is no such constructor. */
ast_kind construct_kind_named(lua_State *L, const char *name);

#endif
