#include "arena.h"

#include "node.h"

enum { BYTES_PER_CHARACTER = 16, LEAST_BLOCK = 256, MOST_BLOCK = 64 << 10 };

void arena_open(lua_State *L, arena *a, size_t length) {
  *a = (arena){.block_size = MOST_BLOCK};
  if (length < MOST_BLOCK / BYTES_PER_CHARACTER) {
    a->block_size = LEAST_BLOCK + length * BYTES_PER_CHARACTER;
  }
  lua_createtable(L, 0, 2);
  a->owner = luaL_ref(L, LUA_REGISTRYINDEX);
}

void arena_close(lua_State *L, const arena *a) {
  luaL_unref(L, LUA_REGISTRYINDEX, a->owner);
}

void arena_keep(lua_State *L, const arena *a, const void *key) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, a->owner);
  lua_insert(L, -2);
  lua_rawsetp(L, -2, key);
  lua_pop(L, 1);
}

void arena_keep_node(lua_State *L, const arena *a, const ast *node) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, a->owner);
  lua_rawgeti(L, -1, node->slot);
  bool is_own = lua_rawequal(L, -1, -3);
  lua_pop(L, is_own ? 3 : 2);
  if (!is_own) arena_keep(L, a, node);
}

/* Nodes share the entry of a table, such as a form. Only an Atom has a string, which is its
 * text unless that had to be cut short. */
void arena_set_datum(lua_State *L, const arena *a, ast *node) {
  const void **key = node_datum_key(node);
  if (lua_type(L, -1) == LUA_TSTRING && lua_rawlen(L, -1) == node->length) {
    *key = NULL;
    lua_pop(L, 1);
    return;
  }
  *key = lua_istable(L, -1) ? lua_topointer(L, -1) : (const void *)key;
  arena_keep(L, a, *key);
}

void arena_push_kept(lua_State *L, const arena *a, const void *key) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, a->owner);
  lua_rawgetp(L, -1, key);
  lua_remove(L, -2);
}

void arena_push_node(lua_State *L, const arena *a, const ast *node) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, a->owner);
  node_push_owned(L, node);
}

/* A block is kept under its last byte, as its first is a node's address or a datum's key. */
static char *new_block(lua_State *L, const arena *a, size_t size) {
  char *block = lua_newuserdatauv(L, size, 0);
  arena_keep(L, a, block + size - 1);
  return block;
}

static size_t aligned(size_t size) {
  return (size + _Alignof(ast) - 1) / _Alignof(ast) * _Alignof(ast);
}

static char *take(lua_State *L, arena *a, size_t size) {
  if (size > a->block_size / 2) return new_block(L, a, size);
  if (size > a->left) {
    a->next = new_block(L, a, a->block_size);
    a->left = a->block_size;
  }
  a->next += size;
  a->left -= size;
  return a->next - size;
}

ast *arena_new_node(lua_State *L, arena *a, ast_kind kind, uint32_t count, const char *text,
                    size_t length) {
  size_t key_size = node_has_datum(kind) ? aligned(sizeof(void *)) : 0;
  char *block = take(L, a, key_size + aligned(ast_byte_size(count, length)));
  return ast_init(block + key_size, kind, count, text, length);
}
