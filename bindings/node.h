/* AST nodes as Lua values. A node is a userdata that holds the core's struct itself and keeps its
 * kids alive as user values. Lua's collector therefore owns every tree: none can leak or go
 * stale, and none needs a finalizer. */
#ifndef BINDINGS_NODE_H
#define BINDINGS_NODE_H

#include <lauxlib.h>

#include "ast/ast.h"

#define NODE_TYPE "plkit.node"

/* The node at `index`, whose metatable the caller has seen to be that of nodes, or NULL. The debug
 * library can put that metatable on a foreign userdata, so this also checks the size. */
const ast *node_at(lua_State *L, int index);

/* The node at `index`; node_test gives NULL for anything else, and node_check raises. */
const ast *node_test(lua_State *L, int index);
const ast *node_check(lua_State *L, int index);

/* Pushes a node that has no metatable yet, so that Lua code cannot use it before it is whole. */
ast *node_push_blank(lua_State *L, ast_kind kind, uint32_t count, const char *text, size_t length);

/* Pops a value and keeps it alive in the node at `index`. A Prim's function has place `count`. */
void node_anchor(lua_State *L, int index, uint32_t place);

/* Remembers the function on top of the stack, for as long as a Prim keeps it alive. */
const void *node_register_function(lua_State *L);
void node_push_function(lua_State *L, const ast *prim);

/* Adds the functions that inspect nodes to the module on top of the stack. */
void node_open(lua_State *L);

#endif
