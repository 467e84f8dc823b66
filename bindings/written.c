#include "written.h"

#include "error.h"
#include "node.h"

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
static const ast *to_atom(const maker *m) {
  lua_State *L = m->L;
  int datum = lua_gettop(L);
  size_t length;
  if (lua_type(L, datum) == LUA_TSTRING) {
    lua_pushvalue(L, datum);
  } else if (lua_isnumber(L, datum) || lua_isboolean(L, datum)) {
    luaL_tolstring(L, datum, NULL);
  } else {
    lua_pushstring(L, luaL_typename(L, datum));
  }
  const char *text = lua_tolstring(L, -1, &length);
  ast *atom =
      maker_push_blank(m, AST_ATOM, 0, text, length < NODE_MAX_TEXT ? length : NODE_MAX_TEXT);
  lua_pushvalue(L, datum);
  maker_set_datum(m, datum + 2);
  maker_complete(m, atom);
  lua_replace(L, datum);
  lua_pop(L, 1);
  return atom;
}

static uint32_t checked_length(lua_State *L, int list) {
  if (lua_rawlen(L, list) > AST_MAX_SIZE) error_misuse(L, "a list is too long for a tree");
  return (uint32_t)lua_rawlen(L, list);
}

/* Replaces the hole on top of the stack with the node that holds it. */
static const ast *to_kid(const maker *m, int nesting) {
  lua_State *L = m->L;
  int hole = lua_gettop(L);
  const ast *node = maker_test(m, hole);
  if (node) return node;
  error_check_stack(L, LUA_MINSTACK, NULL);
  if (nesting == MAX_NESTING || !is_sequence(L, hole)) return to_atom(m);
  ast *list = maker_push_blank(m, AST_LIST, checked_length(L, hole), "", 0);
  for (uint32_t i = 0; i < list->count; i++) {
    lua_rawgeti(L, hole, i + 1);
    maker_set_kid(m, hole + 1, i, to_kid(m, nesting + 1));
  }
  maker_complete(m, list);
  lua_replace(L, hole);
  return list;
}

const ast *written_list(const maker *m, int first, int count) {
  error_check_stack(m->L, LUA_MINSTACK, NULL);
  ast *list = maker_push_blank(m, AST_LIST, (uint32_t)count, "", 0);
  int index = lua_gettop(m->L);
  for (int i = 0; i < count; i++) {
    lua_pushvalue(m->L, first + i);
    maker_set_kid(m, index, (uint32_t)i, to_kid(m, 0));
  }
  maker_complete(m, list);
  return list;
}

written_form written_describe(lua_State *L, int form) {
  written_form about = {0};
  if (lua_getfield(L, form, "name") == LUA_TSTRING)
    about.name = lua_tolstring(L, -1, &about.length);
  luaL_argcheck(L, about.length > 0 && about.length < NODE_MAX_TEXT, form, "a form needs a name");
  about.has_eval = lua_getfield(L, form, "eval") != LUA_TNIL;
  about.has_eval |= lua_getfield(L, form, "is_stated") != LUA_TNIL;
  about.has_rule = lua_getfield(L, form, "rule") != LUA_TNIL;
  lua_pop(L, 3);
  return about;
}

const ast *written_node(const maker *m, const written_form *about, int form, int holes, int count,
                        int meaning) {
  lua_State *L = m->L;
  ast_kind kind = meaning ? AST_SUGAR : about->has_eval ? AST_RULED : AST_SYNTAX;
  uint32_t first = meaning ? 1 : 0;
  ast *node = maker_push_blank(m, kind, first + (uint32_t)count, about->name, about->length);
  int index = lua_gettop(L);
  node->hides = meaning && about->has_rule;
  if (meaning) {
    lua_pushvalue(L, meaning);
    const ast *meant = maker_test(m, -1);
    maker_set_kid(m, index, 0, meant ? meant : to_atom(m));
  }
  for (int i = 0; i < count; i++) {
    lua_pushvalue(L, holes + i);
    maker_set_kid(m, index, first + (uint32_t)i, to_kid(m, 0));
  }
  lua_pushvalue(L, form);
  maker_set_datum(m, index);
  maker_complete(m, node);
  return node;
}

static int write_form(lua_State *L) {
  luaL_checktype(L, ARG_FORM, LUA_TTABLE);
  luaL_checktype(L, ARG_HOLES, LUA_TTABLE);
  maker m = {.L = L,
             .span = {(uint32_t)luaL_checkinteger(L, ARG_ORIGIN),
                      (uint32_t)luaL_checkinteger(L, ARG_FROM),
                      (uint32_t)luaL_checkinteger(L, ARG_TO)}};
  lua_settop(L, ARG_MEANING);
  written_form about = written_describe(L, ARG_FORM);
  int holes = lua_gettop(L) + 1, count = (int)checked_length(L, ARG_HOLES);
  error_check_stack(L, count + LUA_MINSTACK, "too many holes");
  for (int i = 1; i <= count; i++) lua_rawgeti(L, ARG_HOLES, i);
  written_node(&m, &about, ARG_FORM, holes, count, lua_isnil(L, ARG_MEANING) ? 0 : ARG_MEANING);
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
  node_complete(L);
  return 1;
}

void written_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"write", write_form},
                                       {"written", written},
                                       {"meant", meant},
                                       {"literal", literal},
                                       {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
