#include "observe.h"

#include "error.h"
#include "export.h"
#include "index.h"
#include "run/data.h"
#include "run/record.h"

enum { SKETCH_MEMBERS = 40, SKETCH_TEXT = 120, EVENT_TEXT = 1000 };

static void set_integer(lua_State *L, const char *key, uint64_t n) {
  lua_pushinteger(L, (lua_Integer)n);
  lua_setfield(L, -2, key);
}

static void set_text(lua_State *L, const char *key, const char *text) {
  lua_pushstring(L, text);
  lua_setfield(L, -2, key);
}

static void set_node(const bridge *b, const ast *node) {
  index_push_known(b->L, b, node);
  lua_setfield(b->L, -2, "node");
}

static void push_kind(lua_State *L, const char *kind) {
  lua_createtable(L, 0, 3);
  set_text(L, "kind", kind);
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
    record_field field = record_field_at(shape, i, b->model->style.sorts_fields);
    if (!add_member(b, record->slot[field.slot], allowance)) break;
    lua_pushstring(b->L, ast_text(field.name));
    lua_rawseti(b->L, -3, i + 1);
  }
  lua_insert(b->L, -2);
  lua_setfield(b->L, -2, "names");
}

static void add_members(bridge *b, const object *o, uint32_t first, int *allowance) {
  for (uint32_t i = first; i < o->count; i++) {
    if (!add_member(b, o->slot[i], allowance)) return;
  }
}

static void push_sketch(bridge *b, value v, int *allowance) {
  lua_State *L = b->L;
  error_check_stack(L, LUA_MINSTACK, NULL);
  const object *o = value_object(v);
  if (!value_is_object(v) && v != VALUE_EMPTY_ENV) {
    bridge_push_quote(b, v, SKETCH_TEXT);
    return;
  }
  switch (v == VALUE_EMPTY_ENV ? OBJECT_BINDING : o->type) {
  case OBJECT_BINDING:
    push_kind(L, "environment");
    set_integer(L, "scope", rules_scope(v));
    break;
  case OBJECT_CODE:
    push_kind(L, "expression");
    set_node(b, data_code(v));
    break;
  case OBJECT_VARIANT:
    if (o->count == 1) {
      bridge_push_quote(b, v, SKETCH_TEXT);
      break;
    }
    push_kind(L, "variant");
    set_text(L, "name", data_variant_of(o)->name);
    add_members(b, o, 1, allowance);
    break;
  case OBJECT_CONSTRUCTOR:
    push_kind(L, "constructor");
    set_text(L, "name", data_variant_of(o)->name);
    break;
  case OBJECT_CLOSURE:
    push_kind(L, value_is_suspension(v) ? "suspension" : "closure");
    set_node(b, rules_closure_node(v));
    set_integer(L, "scope", rules_scope(rules_closure_env(v)));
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
    add_members(b, o, 0, allowance);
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

void observe_push_sketch(bridge *b, value v) {
  int allowance = SKETCH_MEMBERS;
  push_sketch(b, v, &allowance);
}

static void tell(bridge *b, void *context) {
#define EVENT_NAME(event, name) name,
  static const char *const names[] = {RULES_EVENTS(EVENT_NAME)};
  const rules_event *event = context;
  lua_State *L = b->L;
  index_push_given(L, b, INDEX_OBSERVER);
  lua_pushstring(L, names[event->kind]);
  lua_createtable(L, (int)event->count, 4);
  set_integer(L, "id", event->id);
  set_integer(L, "scope", event->scope);
  if (event->node) set_node(b, event->node);
  if (event->text) set_text(L, "text", event->text);
  if (event->name) set_text(L, "name", event->name);
  if (event->kind >= RULES_PROVE) set_integer(L, "place", event->place);
  for (size_t i = 0; i < event->count; i++) {
    if (event->kind >= RULES_PROVE) {
      export_push(b, event->values[i], EXPORT_TO_TRACE);
    } else {
      observe_push_sketch(b, event->values[i]);
    }
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  if (event->kind == RULES_END) {
    bridge_push_quote(b, event->values[0], EVENT_TEXT);
    lua_setfield(L, -2, "shown");
  }
  lua_call(L, 2, 1);
}

bool observe_event(run *r, const rules_event *event) {
  bridge *b = bridge_of(r);
  bridge_to_lua(b, BRIDGE_OBSERVER, 0, tell, (void *)event);
  bool hears_on = !lua_isinteger(b->L, -1);
  lua_Integer steps = lua_tointeger(b->L, -1);
  if (!hears_on) run_cap_steps(r, steps > 0 ? steps : 0);
  lua_pop(b->L, 1);
  return hears_on;
}
