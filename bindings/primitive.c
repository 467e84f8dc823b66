#include "primitive.h"

#include <string.h>

#include "convert.h"
#include "error.h"
#include "node.h"
#include "run/number.h"

typedef struct {
  const ast *node;
  const value *operands;
  const value *returned; /* the operand that came back as it was, if one did */
} application;

static bool is_digits(const char *text) {
  text += *text == '-';
  return *text && !text[strspn(text, "0123456789")];
}

/* Makes the top of the stack an integer, a string of digits or, if allowed, a boolean. */
static void check_scalar(lua_State *L, bool booleans) {
  int exact = false;
  lua_Integer n = lua_type(L, -1) == LUA_TNUMBER ? lua_tointegerx(L, -1, &exact) : 0;
  const char *text = convert_opaque_text(L, -1);
  if (lua_type(L, -1) == LUA_TSTRING) text = lua_tostring(L, -1);
  if (booleans && lua_isboolean(L, -1)) return;
  if (exact) {
    lua_pushinteger(L, n);
  } else if (text && is_digits(text)) {
    lua_pushstring(L, text);
  } else {
    error_misuse(L, "its result holds %s, which is not a value of the language",
                 lua_isnil(L, -1) || lua_isnumber(L, -1)
                     ? luaL_tolstring(L, -1, NULL)
                     : lua_pushfstring(L, "a %s", luaL_typename(L, -1)));
  }
  lua_replace(L, -2);
}

/* Replaces the table on top with a checked copy that no Lua code can change. */
static void check_sequence(lua_State *L, bool booleans) {
  int given = lua_gettop(L);
  lua_Integer length = 0;
  for (lua_pushnil(L); lua_next(L, given); lua_pop(L, 1)) length++;
  lua_newtable(L);
  for (lua_Integer i = 1; i <= length; i++) {
    if (lua_rawgeti(L, given, i) == LUA_TNIL) error_misuse(L, "its result is not a sequence");
    check_scalar(L, booleans);
    lua_rawseti(L, -2, i);
  }
}

static bool holds_only_integers(lua_State *L) {
  lua_Integer length = lua_istable(L, -1) ? (lua_Integer)lua_rawlen(L, -1) : 0;
  bool integers = length > 0;
  for (lua_Integer i = 1; i <= length && integers; i++) {
    integers = lua_rawgeti(L, -1, i) == LUA_TNUMBER;
    lua_pop(L, 1);
  }
  return integers;
}

static void call(bridge *b, void *context) {
  application *a = context;
  lua_State *L = b->L;
  int count = (int)a->node->count;
  for (int i = 0; i < count; i++) convert_push(b, a->operands[i]);
  luaL_checkstack(L, count + LUA_MINSTACK, "too many operands");
  node_push_function(L, a->node);
  for (int i = 1; i <= count; i++) lua_pushvalue(L, i);
  lua_call(L, count, 1);

  /* A sequence of integers is read afresh, because the function may have changed it in place. */
  bool plain = holds_only_integers(L);
  for (int i = 0; i < count; i++) {
    bool reread = plain && !value_is(a->operands[i], OBJECT_TUPLE);
    if (!reread && lua_rawequal(L, -1, i + 1)) a->returned = &a->operands[i];
  }
  if (a->returned) return;
  if (lua_istable(L, -1)) {
    check_sequence(L, !b->model->style.multi);
  } else {
    check_scalar(L, true);
  }
}

/* The rest is on the core's side, and uses only Lua functions that cannot raise. */

static value pop_scalar(run *r) {
  lua_State *L = bridge_of(r)->L;
  value v;
  if (lua_isboolean(L, -1)) {
    v = value_of_bool(lua_toboolean(L, -1));
  } else if (lua_isinteger(L, -1)) {
    v = integer_from_int64(r, lua_tointeger(L, -1));
  } else {
    v = integer_from_digits(r, lua_tostring(L, -1), lua_rawlen(L, -1));
  }
  lua_pop(L, 1);
  return v;
}

static value item(run *r, size_t i, const void *context) {
  (void)context;
  lua_rawgeti(bridge_of(r)->L, -1, (lua_Integer)i + 1);
  return pop_scalar(r);
}

static value build_list(run *r, size_t length) {
  value *list = &r->heap.held[HEAP_HELD - 1], *head = list - 1;
  *list = VALUE_NIL;
  while (length--) {
    *head = item(r, length, NULL);
    object *cell = heap_new(&r->heap, OBJECT_CONS, 2);
    cell->slot[0] = *head;
    cell->slot[1] = *list;
    *list = value_of(cell);
  }
  value result = *list;
  *list = *head = VALUE_NONE;
  return result;
}

value primitive_apply(run *r, const ast *node, const value *operands) {
  bridge *b = bridge_of(r);
  application a = {node, operands, NULL};
  bridge_to_lua(b, "primitive", 0, call, &a);
  if (!a.returned && !lua_istable(b->L, -1)) return pop_scalar(r);

  size_t length = lua_rawlen(b->L, -1);
  value result = a.returned              ? *a.returned
                 : b->model->style.multi ? number_build(r, length, item, NULL)
                                         : build_list(r, length);
  lua_pop(b->L, 1);
  return result;
}
