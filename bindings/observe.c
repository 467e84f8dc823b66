#include "observe.h"

#include "run/record.h"

enum { SKETCH_MEMBERS = 40, SKETCH_TEXT = 120, EVENT_TEXT = 1000 };

static void set_integer(lua_State *L, const char *key, uint64_t n) {
  lua_pushinteger(L, (lua_Integer)n);
  lua_setfield(L, -2, key);
}

static void push_kind(lua_State *L, const char *kind) {
  lua_createtable(L, 0, 3);
  lua_pushstring(L, kind);
  lua_setfield(L, -2, "kind");
}

static void push_sketch(bridge *b, value v, int *allowance);

/* Appends a member to the sketch on top, or marks it as cut and returns false. */
static bool add_member(bridge *b, value v, int *allowance) {
  if (--*allowance < 0) {
    lua_pushboolean(b->L, true);
    lua_setfield(b->L, -2, "more");
    return false;
  }
  push_sketch(b, v, allowance);
  lua_rawseti(b->L, -2, (lua_Integer)lua_rawlen(b->L, -2) + 1);
  return true;
}

static void push_record(bridge *b, const object *record, int *allowance) {
  const record_shape *shape = record_shape_of(record);
  lua_newtable(b->L);
  push_kind(b->L, "record");
  for (uint32_t i = 0; i < shape->count; i++) {
    if (!add_member(b, record->slot[shape->field[i].slot], allowance)) break;
    lua_pushstring(b->L, ast_text(shape->field[i].name));
    lua_rawseti(b->L, -3, i + 1);
  }
  lua_insert(b->L, -2);
  lua_setfield(b->L, -2, "names");
}

static void push_sketch(bridge *b, value v, int *allowance) {
  lua_State *L = b->L;
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  const object *o = value_object(v);
  switch (value_is_object(v) ? o->type : OBJECT_BIG) {
  case OBJECT_CLOSURE:
    push_kind(L, "closure");
    lua_pushlightuserdata(L, (void *)rules_closure_node(v));
    lua_setfield(L, -2, "node");
    set_integer(L, "scope", rules_closure_scope(v));
    break;
  case OBJECT_BOX:
    push_kind(L, "address");
    set_integer(L, "address", rules_address(v));
    break;
  case OBJECT_CONTINUATION:
    push_kind(L, "continuation");
    set_integer(L, "judgement", rules_continuation_judgement(v));
    break;
  case OBJECT_RECORD: push_record(b, o, allowance); break;
  case OBJECT_TUPLE:
    push_kind(L, "tuple");
    for (uint32_t i = 0; i < o->count && add_member(b, o->slot[i], allowance);) i++;
    break;
  case OBJECT_CONS:
    push_kind(L, "list");
    while (v != VALUE_NIL && add_member(b, value_object(v)->slot[0], allowance)) {
      v = value_object(v)->slot[1];
    }
    break;
  default: bridge_push_quote(b, v, SKETCH_TEXT);
  }
}

static void tell(bridge *b, void *context) {
  static const char *const names[] = {
      [RULES_BEGIN] = "begin", [RULES_END] = "finish",        [RULES_BIND] = "bind",
      [RULES_STORE] = "store", [RULES_REMEMBER] = "remember", [RULES_RECORD] = "record",
      [RULES_JUMP] = "jump",   [RULES_CATCH] = "catch"};
  const rules_event *event = context;
  lua_State *L = b->L;
  lua_pushstring(L, names[event->kind]);
  lua_pushinteger(L, (lua_Integer)event->id);
  lua_pushinteger(L, (lua_Integer)event->scope);
  lua_pushlightuserdata(L, (void *)event->node);
  if (event->value != VALUE_NONE) {
    int allowance = SKETCH_MEMBERS;
    push_sketch(b, event->value, &allowance);
    bridge_push_quote(b, event->value, EVENT_TEXT);
  }
  lua_call(L, lua_gettop(L) - 1, 1);
}

bool observe_event(run *r, const rules_event *event) {
  bridge *b = bridge_of(r);
  lua_pushvalue(b->L, b->observer);
  bridge_to_lua(b, "observer", 1, tell, (void *)event);
  bool hears_on = !lua_isinteger(b->L, -1);
  lua_Integer steps = lua_tointeger(b->L, -1);
  if (!hears_on) run_cap_steps(r, steps > 0 ? steps : 0);
  lua_pop(b->L, 1);
  return hears_on;
}
