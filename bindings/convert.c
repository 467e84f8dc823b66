#include "convert.h"

#include <string.h>

#include "error.h"
#include "run/data.h"
#include "run/number.h"
#include "run/record.h"
#include "type.h"

#define CONVERT_OPAQUE_TYPE "plkit.opaque"

/* About what Lua needs for a table with our notes on it, for an item, and for a field. */
enum { TABLE_BYTES = 160, ITEM_BYTES = 16, FIELD_BYTES = 64, ITEMS_PER_TICK = 1 << 16 };

/* A table is made empty when its object is first met, and filled later from a work list, so no
 * depth of value needs recursion. */
typedef struct {
  bridge *bridge;
  int tables, pending; /* stack indices: the table for each object, and the objects to fill */
  int origins;
  lua_Integer pending_count;
  size_t spent, unticked;
  value written; /* an integer or a term, and its text */
  char *text;
} converter;

static void check_budget(void *context) {
  converter *c = context;
  run *r = &c->bridge->run;
  if (c->spent > memory_room(&r->memory)) memory_exhausted(&r->memory);
  run_tick(r, c->unticked);
  c->unticked = 0;
}

static void spend(converter *c, size_t bytes) {
  c->spent += bytes;
  c->unticked += bytes / ITEM_BYTES;
  if (c->spent > memory_room(&c->bridge->run.memory) || c->unticked > ITEMS_PER_TICK) {
    bridge_to_core(c->bridge, check_budget, c);
  }
}

static char *push_opaque(converter *c, size_t size) {
  spend(c, TABLE_BYTES + size);
  char *text = lua_newuserdatauv(c->bridge->L, size, 0);
  *text = '\0';
  luaL_setmetatable(c->bridge->L, CONVERT_OPAQUE_TYPE);
  return text;
}

static void write_digits(void *context) {
  converter *c = context;
  integer_write(&c->bridge->run, c->written, c->text);
}

static void push_integer(converter *c, value v) {
  int64_t n;
  if (integer_to_int64(&c->bridge->run, v, &n)) {
    lua_pushinteger(c->bridge->L, n);
    return;
  }
  c->written = v;
  c->text = push_opaque(c, integer_digit_count(&c->bridge->run, v) + 2);
  bridge_to_core(c->bridge, write_digits, c);
}

static void write_term(void *context) {
  converter *c = context;
  run *r = &c->bridge->run;
  c->text = r->options.write_term(r, c->written, memory_room(&r->memory) / 4);
}

static void push_term(converter *c, value v) {
  c->written = v;
  bridge_to_core(c->bridge, write_term, c);
  size_t size = strlen(c->text) + 1;
  memcpy(push_opaque(c, size), c->text, size);
  memory_free(&c->bridge->run.memory, c->text);
}

static void push_table(converter *c, size_t items, size_t fields) {
  spend(c, TABLE_BYTES + items * ITEM_BYTES + fields * FIELD_BYTES);
  lua_createtable(c->bridge->L, items > INT32_MAX ? 0 : (int)items, (int)fields);
}

static size_t item_count(value v) {
  const object *o = value_object(v);
  if (o->type != OBJECT_CONS) return o->type == OBJECT_TUPLE ? o->count : o->count - 1;
  size_t length = 0;
  for (; v != VALUE_NIL; v = value_object(v)->slot[1]) length++;
  return length;
}

static void push_compound(converter *c, value v) {
  lua_State *L = c->bridge->L;
  if (lua_rawgetp(L, c->tables, value_object(v)) != LUA_TNIL) return;
  lua_pop(L, 1);
  bool record = value_is(v, OBJECT_RECORD);
  size_t count = item_count(v);
  push_table(c, record ? 0 : count, record ? count : 0);
  lua_pushvalue(L, -1);
  lua_rawsetp(L, c->tables, value_object(v));
  lua_pushlightuserdata(L, value_object(v));
  lua_rawseti(L, c->pending, ++c->pending_count);
}

static void push_plainly(converter *c, value v) {
  lua_State *L = c->bridge->L;
  const show_style *style = &c->bridge->model->style;
  if (integer_is(v) && style->multi) {
    push_table(c, 1, 0);
    push_integer(c, v);
    lua_rawseti(L, -2, 1);
  } else if (integer_is(v)) {
    push_integer(c, v);
  } else if (value_is_bool(v)) {
    lua_pushboolean(L, v == VALUE_TRUE);
  } else if (v == VALUE_NIL) {
    push_table(c, 0, 0);
  } else if (value_is(v, OBJECT_TEXT)) {
    spend(c, data_text_length(v));
    lua_pushlstring(L, data_text(v), data_text_length(v));
  } else if (value_is_term(v) || c->bridge->run.options.has_only_terms) {
    push_term(c, v);
  } else if (value_is(v, OBJECT_RECORD) || !show_word(style, v)) {
    push_compound(c, v);
  } else {
    size_t size = strlen(show_word(style, v)) + 1;
    memcpy(push_opaque(c, size), show_word(style, v), size);
  }
}

static void push_value(converter *c, value v) {
  lua_State *L = c->bridge->L;
  push_plainly(c, v);
  if (!c->origins || lua_isboolean(L, -1) || lua_type(L, -1) == LUA_TNUMBER) return;
  lua_pushvalue(L, -1);
  lua_pushinteger(L, (lua_Integer)v);
  lua_rawset(L, c->origins);
}

/* Fills the table on top of the stack. */
static void fill(converter *c, const object *o) {
  lua_State *L = c->bridge->L;
  if (o->type == OBJECT_RECORD) {
    const record_shape *shape = record_shape_of(o);
    for (uint32_t i = 0; i < shape->count; i++) {
      push_value(c, record_read(o, shape->field[i].slot));
      lua_setfield(L, -2, ast_text(shape->field[i].name));
    }
  } else if (o->type == OBJECT_CONS) {
    lua_Integer i = 0;
    for (value rest = value_of(o); rest != VALUE_NIL; rest = value_object(rest)->slot[1]) {
      push_value(c, value_object(rest)->slot[0]);
      lua_rawseti(L, -2, ++i);
    }
  } else {
    uint32_t first = o->type == OBJECT_TUPLE ? 0 : 1;
    for (uint32_t i = first; i < o->count; i++) {
      if (o->type == OBJECT_MULTI) {
        push_integer(c, o->slot[i]);
      } else {
        push_value(c, o->slot[i]);
      }
      lua_rawseti(L, -2, i - first + 1);
    }
  }
  if (o->type == OBJECT_VARIANT) {
    lua_pushstring(L, data_variant_of(o)->name);
    lua_setfield(L, -2, "kind");
  }
}

void convert_push(bridge *b, value v, int origins) {
  lua_State *L = b->L;
  converter c = {.bridge = b, .origins = origins};
  error_check_stack(L, LUA_MINSTACK, NULL);
  if (!value_is_object(v)) {
    push_value(&c, v);
    return;
  }
  lua_newtable(L);
  c.tables = lua_gettop(L);
  lua_newtable(L);
  c.pending = lua_gettop(L);
  push_value(&c, v);
  while (c.pending_count) {
    lua_rawgeti(L, c.pending, c.pending_count--);
    const object *o = lua_touserdata(L, -1);
    lua_rawgetp(L, c.tables, o);
    fill(&c, o);
    lua_pop(L, 2);
  }
  lua_replace(L, c.tables);
  lua_pop(L, 1);
}

const char *convert_opaque_text(lua_State *L, int index) {
  const char *text = luaL_testudata(L, index, CONVERT_OPAQUE_TYPE);
  return text && memchr(text, '\0', lua_rawlen(L, index)) ? text : NULL;
}

static int opaque_to_string(lua_State *L) {
  const char *text = convert_opaque_text(L, 1);
  luaL_argexpected(L, text, 1, CONVERT_OPAQUE_TYPE);
  lua_pushstring(L, text);
  return 1;
}

void convert_open(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__tostring", opaque_to_string}, {NULL, NULL}};
  type_register(L, CONVERT_OPAQUE_TYPE, metamethods);
}
