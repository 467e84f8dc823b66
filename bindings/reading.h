/* A parse in progress. LPeg matches the grammar, and calls the functions of core.reading to build
 * the tree. Among its captures a node is a light userdata, which only they understand.
 *
 *   form(form, has_patterns)   a function of (from, its holes, to) that gives its node
 *   node(node)                 the same node as a Lua value
 *
 * match.h, chain.h and recall.h have the others. */
#ifndef BINDINGS_READING_H
#define BINDINGS_READING_H

#include "written.h"

/* An array that grows in the Lua state's memory, and is freed when the parse ends. */
typedef struct {
  void *items;
  size_t count, size; /* of items in use, and in bytes */
} reading_array;

/* All the work of a parse allocates, or is charged as if it did. So a bound on the bytes, garbage
 * included, bounds its time too. */
typedef struct {
  size_t left;
  bool is_spent;
} reading_quota;

/* Takes bytes from the quota, and tells whether it had them. */
static inline bool reading_spend(reading_quota *quota, uint64_t bytes) {
  if (bytes > quota->left) quota->is_spent = true;
  if (!quota->is_spent) quota->left -= (size_t)bytes;
  return !quota->is_spent;
}

/* How a form's node is built. Only the last way calls Lua. */
typedef enum {
  READING_PASSED, /* it is the node of its one hole */
  READING_DIRECT, /* it is that of the constructor `kind` */
  READING_PICKED, /* it is sugar for that constructor, given the holes `picks` */
  READING_TREE,   /* it just holds the form and its holes */
  READING_ACTED,
} reading_way;

enum { READING_MAX_PICKS = 4 };

/* A form, as much of it as C needs. */
typedef struct {
  reading_way way;
  bool has_patterns; /* Then any Lua value may be a hole, and so its nodes are Lua values too. */
  ast_kind kind;
  int picks[READING_MAX_PICKS], pick_count;
  written_form written;
  bool has_level, groups_right;
  lua_Number level;
} reading_form;

typedef struct {
  reading_quota quota;
  uint32_t origin;
  int act; /* a reference in the registry: see match.h */
  arena arena;
  reading_array chain;            /* see chain.c */
  reading_array results, buckets; /* see recall.c */
  uint32_t farthest;              /* the farthest place at which a rule has been tried */
  const reading_form *picking;    /* whose constructor is running, to blame for an error */
} reading;

/* Each function of core.reading has the state's current parse as its first upvalue. One that is
 * made for a form has its reading_form as the second. */
#define READING_UPVALUE lua_upvalueindex(1)
#define READING_FORM_UPVALUE lua_upvalueindex(2)

/* The parse in progress. It raises if there is none. */
reading *reading_current(lua_State *L);

/* Makes room for `count` items. Freeing cannot raise. */
void reading_reserve(lua_State *L, reading_array *array, size_t count, size_t item_size);
void reading_free(lua_State *L, const reading_array *array);

/* Pushes `function` as a closure for the running function's (form, has_patterns). */
void reading_push_for_form(lua_State *L, lua_CFunction function);

/* The running closure's form. From now on it can be applied, also after that closure has returned.
 */
const reading_form *reading_own_form(lua_State *L, const reading *r);

/* Pushes a node as one of a form's holes. */
void reading_push_hole(lua_State *L, const reading *r, const reading_form *form, const ast *node);

/* Makes a form's node from the `count` holes on top of the stack. */
const ast *reading_apply(lua_State *L, reading *r, const reading_form *form, int count,
                         uint32_t from, uint32_t to);

/* The same for the running closure's form, whose arguments are (from, its holes, to). */
const ast *reading_apply_own(lua_State *L, reading *r);

/* The node or the position among the running function's arguments. */
const ast *reading_check_node(lua_State *L, int index);
static inline uint32_t reading_position(lua_State *L, int index) {
  return (uint32_t)lua_tointeger(L, index);
}

extern const luaL_Reg reading_functions[];

#endif
