#include "primitive.h"

#include <string.h>

#include "convert.h"
#include "error.h"
#include "index.h"
#include "node.h"
#include "run/number.h"

enum { MAX_NESTING = 100 };

/* The result is read in two stages, because Lua may raise only in the first and the heap may move
 * only in the second. The first makes a plan that no Lua code can change: a boolean, an integer or
 * its digits, the index of a root that holds an operand's part, or a sequence of plans. */
typedef struct {
  bridge *bridge;
  const ast *node;
  const value *operands;
  int origins, edited; /* stack indices: see convert_push, and the function's second result */
  int plans;           /* that of the plan for each sequence, which is made once */
  value keeping;
} application;

static bool is_digits(const char *text) {
  if (*text == '-') text++;
  return *text && !text[strspn(text, "0123456789")];
}

static void keep(void *context) {
  application *a = context;
  heap_keep(&a->bridge->run.heap, a->keeping);
}

/* The value that the table or userdata on top of the stack was made from, or VALUE_NONE. */
static value origin_of(const application *a) {
  lua_State *L = a->bridge->L;
  lua_pushvalue(L, -1);
  value origin = lua_rawget(L, a->origins) == LUA_TNIL ? VALUE_NONE : (value)lua_tointeger(L, -1);
  lua_pop(L, 1);
  return origin;
}

static bool is_in(lua_State *L, int set) {
  if (!lua_istable(L, set)) return false;
  lua_pushvalue(L, -1);
  bool found = lua_rawget(L, set) != LUA_TNIL;
  lua_pop(L, 1);
  return found;
}

/* Pushes the plan for a value on top of the stack that is no table. */
static void plan_scalar(lua_State *L, bool booleans) {
  int exact = false;
  lua_Integer n = lua_type(L, -1) == LUA_TNUMBER ? lua_tointegerx(L, -1, &exact) : 0;
  const char *text = convert_opaque_text(L, -1);
  if (lua_type(L, -1) == LUA_TSTRING) text = lua_tostring(L, -1);
  if (booleans && lua_isboolean(L, -1)) {
    lua_pushvalue(L, -1);
  } else if (exact) {
    lua_pushinteger(L, n);
  } else if (text && is_digits(text)) {
    lua_pushstring(L, text);
  } else {
    error_misuse(L, "its result holds %s, which is not a value of the language",
                 lua_isnil(L, -1) || lua_isnumber(L, -1)
                     ? luaL_tolstring(L, -1, NULL)
                     : lua_pushfstring(L, "a %s", luaL_typename(L, -1)));
  }
}

static void to_plan(application *a, int nesting);

/* Pushes the plan for the table on top of the stack. Its item 0 says whether it is a tuple. */
static void plan_sequence(application *a, value origin, int nesting) {
  lua_State *L = a->bridge->L;
  int given = lua_gettop(L);
  bool tuple = value_is(origin, OBJECT_TUPLE);
  if (nesting > MAX_NESTING) error_misuse(L, "its result is nested more than %d deep", MAX_NESTING);
  if (value_is(origin, OBJECT_RECORD) || value_is(origin, OBJECT_VARIANT)) {
    error_misuse(L, "it may change a list or a tuple, but no other value");
  }
  lua_Integer length = 0;
  for (lua_pushnil(L); lua_next(L, given); lua_pop(L, 1)) length++;
  if (tuple && length < 2) error_misuse(L, "its result holds a tuple of fewer than 2 members");
  lua_newtable(L);
  lua_pushboolean(L, tuple);
  lua_rawseti(L, -2, 0);
  for (lua_Integer i = 1; i <= length; i++) {
    if (lua_rawgeti(L, given, i) == LUA_TNIL) error_misuse(L, "its result is not a sequence");
    if (a->bridge->model->style.multi && !tuple) {
      plan_scalar(L, false);
      lua_remove(L, -2);
    } else {
      to_plan(a, nesting + 1);
    }
    lua_rawseti(L, -2, i);
  }
}

/* Replaces the value on top of the stack with its plan. */
static void to_plan(application *a, int nesting) {
  lua_State *L = a->bridge->L;
  error_check_stack(L, LUA_MINSTACK, NULL);
  a->keeping = origin_of(a);
  if (a->keeping != VALUE_NONE && !is_in(L, a->edited)) {
    bridge_to_core(a->bridge, keep, a);
    lua_pushlightuserdata(L, value_pointer(a->bridge->run.heap.kept_count - 1));
  } else if (!lua_istable(L, -1)) {
    plan_scalar(L, true);
  } else if (is_in(L, a->plans)) {
    lua_pushvalue(L, -1);
    lua_rawget(L, a->plans);
  } else {
    plan_sequence(a, a->keeping, nesting);
    lua_pushvalue(L, -2);
    lua_pushvalue(L, -2);
    lua_rawset(L, a->plans);
  }
  lua_remove(L, -2);
}

static void call(bridge *b, void *context) {
  application *a = context;
  lua_State *L = b->L;
  int count = (int)a->node->count;
  error_check_stack(L, count + LUA_MINSTACK, "too many operands");
  lua_newtable(L);
  a->origins = lua_gettop(L);
  index_push_known(L, b, a->node);
  node_push_datum(L, lua_gettop(L));
  for (int i = 0; i < count; i++) convert_push(b, a->operands[i], a->origins);
  lua_call(L, count, 2);
  a->edited = lua_gettop(L);
  lua_newtable(L);
  a->plans = lua_gettop(L);
  lua_pushvalue(L, a->edited - 1);
  to_plan(a, 0);
}

/* The rest is on the core's side, and uses only Lua functions that cannot raise. */

static value pop_plan(run *r);

static value item(run *r, size_t i, const void *context) {
  (void)context;
  lua_rawgeti(bridge_of(r)->L, -1, (lua_Integer)i + 1);
  return pop_plan(r);
}

static value build_sequence(run *r, lua_State *L) {
  heap *h = &r->heap;
  size_t length = lua_rawlen(L, -1), first = h->kept_count;
  if (!lua_checkstack(L, LUA_MINSTACK)) memory_refused(&r->memory);
  lua_rawgeti(L, -1, 0);
  bool tuple = lua_toboolean(L, -1);
  lua_pop(L, 1);
  run_charge(r, length);
  run_tick(r, 1);
  if (!tuple && bridge_of(r)->model->style.multi) return number_build(r, length, item, NULL);

  for (size_t i = 0; i < length; i++) heap_keep(h, item(r, i, NULL));
  value made;
  if (tuple) {
    object *members = heap_new(h, OBJECT_TUPLE, length);
    value_copy(members->slot, h->kept + first, length);
    made = value_of(members);
  } else {
    heap_keep(h, VALUE_NIL);
    for (size_t i = first + length; i-- > first;) {
      object *cell = heap_new(h, OBJECT_CONS, 2);
      value_copy(cell->slot, h->kept + i, 2);
      h->kept[i] = value_of(cell);
    }
    made = h->kept[first];
  }
  h->kept_count = first;
  return made;
}

static value pop_plan(run *r) {
  lua_State *L = bridge_of(r)->L;
  value v;
  switch (lua_type(L, -1)) {
  case LUA_TBOOLEAN: v = value_of_bool(lua_toboolean(L, -1)); break;
  case LUA_TNUMBER: v = integer_from_int64(r, lua_tointeger(L, -1)); break;
  case LUA_TSTRING: v = integer_from_digits(r, lua_tostring(L, -1), lua_rawlen(L, -1)); break;
  case LUA_TLIGHTUSERDATA: v = r->heap.kept[value_of(lua_touserdata(L, -1))]; break;
  default: v = build_sequence(r, L);
  }
  lua_pop(L, 1);
  return v;
}

value primitive_apply(run *r, const ast *node, const value *operands) {
  size_t kept = r->heap.kept_count;
  application a = {.bridge = bridge_of(r), .node = node, .operands = operands};
  bridge_to_lua(a.bridge, BRIDGE_PRIMITIVE, 0, call, &a);
  value result = pop_plan(r);
  r->heap.kept_count = kept;
  return result;
}
