/* AST nodes as Lua values. Lua's collector owns every tree, so none can leak or go stale, and none
 * needs a finalizer. A node that Lua code builds is a userdata that holds the core's struct itself,
 * and keeps its kids alive as user values. Past its last kid, it may keep one Lua value, its datum:
 * a Prim's function, the description of a form, or what an Atom stands for.
 *
 * The nodes that a grammar builds lie in an arena, and get a userdata only when Lua asks for one.
 * That points to the node and keeps alive the arena's owner: a table that lists those userdata, by
 * their nodes' `slot`, and has all else that the nodes need under addresses. */
#ifndef BINDINGS_NODE_H
#define BINDINGS_NODE_H

#include <lauxlib.h>

#include "ast/ast.h"

#define NODE_TYPE "plkit.node"

enum { NODE_MAX_TEXT = 1 << 26 };

static inline bool node_has_datum(ast_kind kind) {
  return kind == AST_PRIM || (int)kind >= AST_FIRST_WRITTEN;
}

/* In an arena, the key of a datum lies just before its node. NULL stands for the node's text. */
static inline const void **node_datum_key(const ast *node) {
  return (const void **)node - 1;
}

/* Makes the metatable of nodes. */
void node_register(lua_State *L, const luaL_Reg *metamethods);

/* The node at `index`, a full userdata, or NULL. This checks only its size, so the caller must
 * see that its metatable is that of nodes, or know the node. */
const ast *node_at(lua_State *L, int index);

/* The node at `index`; node_test gives NULL for anything else, and node_check raises. */
const ast *node_test(lua_State *L, int index);
const ast *node_check(lua_State *L, int index);

/* Pushes a node that has no metatable yet, so that Lua code cannot use it before it is whole. */
ast *node_push_blank(lua_State *L, ast_kind kind, uint32_t count, const char *text, size_t length);

/* Pops a value and keeps it alive in the node at `index`. The datum has place `count`. */
void node_anchor(lua_State *L, int index, uint32_t place);

/* Replaces the arena's owner on top of the stack with the value for one of its nodes. */
void node_push_owned(lua_State *L, const ast *node);

/* Measures a node whose kids are set. It raises an input limit if the tree has grown too large. */
void node_finish(lua_State *L, ast *node);

/* Finishes the blank node on top of the stack, and makes it usable. */
void node_complete(lua_State *L);

/* Push what the node at `index` keeps: kid i, or its datum. */
void node_push_kid(lua_State *L, int index, uint32_t i);
void node_push_datum(lua_State *L, int index);

/* The name or integer that a node holds itself. An integer past 64 bits is its digits. */
void node_push_atom(lua_State *L, const ast *node);

/* Pushes the failure of a user's program, whose detail is on top of the stack, with a span. */
void node_push_failure(lua_State *L, const char *kind, const ast_span *span);

#endif
