/* The nodes of one parse, side by side in large blocks, which takes half the memory of a userdata
 * for each and far less time. A Lua table owns the blocks: see node.h. */
#ifndef BINDINGS_ARENA_H
#define BINDINGS_ARENA_H

#include <lauxlib.h>

#include "ast/ast.h"

typedef struct {
  int owner; /* a reference to that table in the registry, while the arena is open */
  char *next;
  size_t left, block_size;
} arena;

/* The size of its blocks suits a text of `length` bytes. Closing cannot raise, and frees no node.
 */
void arena_open(lua_State *L, arena *a, size_t length);
void arena_close(lua_State *L, const arena *a);

/* As node_push_blank, but it pushes nothing. */
ast *arena_new_node(lua_State *L, arena *a, ast_kind kind, uint32_t count, const char *text,
                    size_t length);

/* Pops a value, and keeps it for as long as any node of the arena lives. */
void arena_keep(lua_State *L, const arena *a, const void *key);

/* The same for the userdata of any node, which may then be a kid of the arena's nodes. */
void arena_keep_node(lua_State *L, const arena *a, const ast *node);

/* Pops the datum of one of its nodes. */
void arena_set_datum(lua_State *L, const arena *a, ast *node);

/* Push what was kept under a key, or a node of the arena as a Lua value. */
void arena_push_kept(lua_State *L, const arena *a, const void *key);
void arena_push_node(lua_State *L, const arena *a, const ast *node);

#endif
