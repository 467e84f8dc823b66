#include "written.h"

#include "error.h"
#include "node.h"

#define METATABLE lua_upvalueindex(1)

enum { ARG_FORM = 1, ARG_HOLES, ARG_ORIGIN, ARG_FROM, ARG_TO, ARG_MEANING };

/* Only a plain LPeg pattern can capture lists inside lists. Deeper ones stay Lua tables. */
enum { MAX_NESTING = 3 };

static bool is_sequence(lua_State *L, int index) {
  if (!lua_istable(L, index)) return false;
  if (lua_getmetatable(L, index)) {
    lua_pop(L, 1);
    return false;
  }
  lua_Unsigned keys = 0;
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) keys++;
  return keys == lua_rawlen(L, index);
}

/* Replaces the value on top of the stack with an Atom, whose text is how it prints and compares. */
static void to_atom(lua_State *L, ast_span span) {
  int datum = lua_gettop(L);
  size_t length;
  if (lua_isstring(L, datum) || lua_isboolean(L, datum)) {
    luaL_tolstring(L, datum, NULL);
  } else {
    lua_pushstring(L, luaL_typename(L, datum));
  }
  const char *text = lua_tolstring(L, -1, &length);
  node_push_blank(L, AST_ATOM, 0, text, length < NODE_MAX_TEXT ? length : NODE_MAX_TEXT)->span =
      span;
  lua_pushvalue(L, datum);
  node_anchor(L, datum + 2, 0);
  node_complete(L, METATABLE);
  lua_replace(L, datum);
  lua_pop(L, 1);
}

static void to_kid(lua_State *L, ast_span span, int nesting);

/* Makes the items of a table the kids of the blank node on top of the stack, from `first` on. */
static void fill(lua_State *L, int items, uint32_t first, int nesting) {
  int index = lua_gettop(L);
  ast *node = lua_touserdata(L, index);
  for (uint32_t i = first; i < node->count; i++) {
    lua_rawgeti(L, items, i - first + 1);
    to_kid(L, node->span, nesting);
    node->kid[i] = node_at(L, -1);
    node_anchor(L, index, i);
  }
}

static uint32_t checked_length(lua_State *L, int list) {
  if (lua_rawlen(L, list) > AST_MAX_SIZE) error_misuse(L, "a list is too long for a tree");
  return (uint32_t)lua_rawlen(L, list);
}

/* Replaces the hole on top of the stack with the node that holds it. */
static void to_kid(lua_State *L, ast_span span, int nesting) {
  int hole = lua_gettop(L);
  error_check_stack(L, LUA_MINSTACK, NULL);
  if (node_test(L, hole)) return;
  if (nesting == MAX_NESTING || !is_sequence(L, hole)) {
    to_atom(L, span);
    return;
  }
  node_push_blank(L, AST_LIST, checked_length(L, hole), "", 0)->span = span;
  fill(L, hole, 0, nesting + 1);
  node_complete(L, METATABLE);
  lua_replace(L, hole);
}

static bool has_field(lua_State *L, const char *key) {
  bool has = lua_getfield(L, ARG_FORM, key) != LUA_TNIL;
  lua_pop(L, 1);
  return has;
}

static int write_form(lua_State *L) {
  luaL_checktype(L, ARG_FORM, LUA_TTABLE);
  luaL_checktype(L, ARG_HOLES, LUA_TTABLE);
  ast_span span = {(uint32_t)luaL_checkinteger(L, ARG_ORIGIN),
                   (uint32_t)luaL_checkinteger(L, ARG_FROM),
                   (uint32_t)luaL_checkinteger(L, ARG_TO)};
  lua_settop(L, ARG_MEANING);
  bool sugar = !lua_isnil(L, ARG_MEANING);
  ast_kind kind = sugar ? AST_SUGAR : has_field(L, "eval") ? AST_RULED : AST_SYNTAX;
  if (sugar && !node_test(L, ARG_MEANING)) to_atom(L, span);

  size_t length = 0;
  bool named = lua_getfield(L, ARG_FORM, "name") == LUA_TSTRING;
  const char *name = named ? lua_tolstring(L, -1, &length) : "";
  luaL_argcheck(L, length > 0 && length < NODE_MAX_TEXT, ARG_FORM, "a form needs a name");
  uint32_t first = sugar ? 1 : 0;
  ast *node = node_push_blank(L, kind, first + checked_length(L, ARG_HOLES), name, length);
  int index = lua_gettop(L);
  node->span = span;
  node->hides = sugar && has_field(L, "rule");
  if (sugar) {
    node->kid[0] = node_at(L, ARG_MEANING);
    lua_pushvalue(L, ARG_MEANING);
    node_anchor(L, index, 0);
  }
  fill(L, ARG_HOLES, first, 0);
  lua_pushvalue(L, ARG_FORM);
  node_anchor(L, index, node->count);
  node_complete(L, METATABLE);
  return 1;
}

static void push_holes(lua_State *L, int index, written_view view) {
  const ast *node = node_at(L, index);
  uint32_t first = ast_first_hole(node);
  error_check_stack(L, LUA_MINSTACK, NULL);
  lua_createtable(L, (int)(node->count - first), 0);
  for (uint32_t i = first; i < node->count; i++) {
    node_push_kid(L, index, i);
    written_to_hole(L, view);
    lua_rawseti(L, -2, i - first + 1);
  }
}

void written_to_hole(lua_State *L, written_view view) {
  int top = lua_gettop(L);
  const ast *kid = node_at(L, top);
  if (kid->kind == AST_LIST) {
    push_holes(L, top, view);
  } else if (kid->kind == AST_ATOM) {
    node_push_datum(L, top);
  } else if (kid->kind == AST_NUM && kid->bare && view != WRITTEN_LITERALS) {
    node_push_atom(L, kid);
  } else if (kid->kind == AST_SUGAR && !ast_expands(kid) && view != WRITTEN_AS_IS) {
    node_push_kid(L, top, 0);
    written_to_hole(L, view);
  } else {
    return;
  }
  lua_replace(L, top);
}

static int written(lua_State *L) {
  const ast *node = node_test(L, 1);
  if (!node || (node->kind != AST_SUGAR && node->kind != AST_RULED && node->kind != AST_SYNTAX)) {
    return 0;
  }
  written_view view = lua_toboolean(L, 2) ? WRITTEN_MEANT : WRITTEN_AS_IS;
  node_push_datum(L, 1);
  push_holes(L, 1, view);
  if (node->kind != AST_SUGAR) return 2;
  node_push_kid(L, 1, 0);
  if (!ast_expands(node)) written_to_hole(L, WRITTEN_AS_IS);
  return 3;
}

/* Replaces the hole on top of the stack with what an action gets: a list is copied. */
static void to_meant(lua_State *L, int nesting) {
  int hole = lua_gettop(L);
  if (node_test(L, hole)) {
    written_to_hole(L, WRITTEN_MEANT);
    return;
  }
  if (!lua_istable(L, hole) || lua_rawlen(L, hole) == 0 || nesting == MAX_NESTING) return;
  if (lua_getmetatable(L, hole)) {
    lua_pop(L, 1);
    return;
  }
  error_check_stack(L, LUA_MINSTACK, NULL);
  lua_createtable(L, (int)checked_length(L, hole), 0);
  for (lua_pushnil(L); lua_next(L, hole);) {
    to_meant(L, nesting + 1);
    lua_pushvalue(L, -2);
    lua_insert(L, -2);
    lua_rawset(L, hole + 1);
  }
  lua_replace(L, hole);
}

static int meant(lua_State *L) {
  int count = lua_gettop(L);
  for (int i = 1; i <= count; i++) {
    lua_pushvalue(L, i);
    to_meant(L, 0);
    lua_replace(L, i);
  }
  return count;
}

/* Takes a Num, whose own constructor has checked the digits. */
static int literal(lua_State *L) {
  const ast *number = node_check(L, 1);
  luaL_argcheck(L, number->kind == AST_NUM, 1, "expected a Num");
  ast *copy = node_push_blank(L, AST_NUM, 0, ast_text(number), number->length);
  copy->number = number->number;
  copy->span = number->span;
  copy->bare = true;
  node_complete(L, METATABLE);
  return 1;
}

void written_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"write", write_form},
                                       {"written", written},
                                       {"meant", meant},
                                       {"literal", literal},
                                       {NULL, NULL}};
  luaL_getmetatable(L, NODE_TYPE);
  luaL_setfuncs(L, functions, 1);
}
