#include "export.h"

#include "error.h"
#include "index.h"
#include "observe.h"
#include "rules/map.h"
#include "rules/prove.h"

enum {
  TABLE_BYTES = 320, /* about what Lua needs for a term and its text */
  START_PARTS = 200,
  START_BYTES = 1000,
  START_LIMBS = 500,
  OUTER_REASONS = 2,
  INNER_REASONS = 40,
  DEEPEST_WRITING = 30,
};

/* A table is made empty when its object is first met, and filled later from a queue, so no depth of
 * term needs recursion, and the outer parts come first. */
typedef struct {
  bridge *bridge;
  export_extent extent;
  int tables, queue, hidden; /* stack indices */
  lua_Integer queued, parts;
  value value; /* that the core is asked about */
  char *digits;
} exporter;

static bool is_brief(const exporter *e) {
  return e->extent >= EXPORT_START;
}

static void set_integer(lua_State *L, const char *key, uint64_t n) {
  lua_pushinteger(L, (lua_Integer)n);
  lua_setfield(L, -2, key);
}

static void set_node(const bridge *b, const char *key, const ast *node) {
  if (!node) return;
  index_push_known(b->L, b, node);
  lua_setfield(b->L, -2, key);
}

static void check_budget(void *context) {
  exporter *e = context;
  run *r = &e->bridge->run;
  if (memory_size_of((size_t)e->parts, TABLE_BYTES) > memory_room(&r->memory))
    memory_exhausted(&r->memory);
  run_tick(r, (size_t)START_PARTS * 16);
}

static void write_digits(void *context) {
  exporter *e = context;
  integer_write(&e->bridge->run, e->value, e->digits);
}

static void keep_entries(void *context) {
  exporter *e = context;
  map_keep_entries(e->bridge->machine, e->value);
}

static void set_digits(exporter *e, value integer) {
  lua_State *L = e->bridge->L;
  e->value = integer;
  e->digits = lua_newuserdatauv(L, integer_digit_count(&e->bridge->run, integer) + 2, 0);
  bridge_to_core(e->bridge, write_digits, e);
  lua_pushstring(L, e->digits);
  lua_setfield(L, -3, "digits");
  lua_pop(L, 1);
}

static void set_built_in(const exporter *e, value v) {
  bridge *b = e->bridge;
  if (e->extent == EXPORT_TO_BUILD) return;
  if (b->run.options.has_only_terms) { /* a huge integer, or a slot that holds nothing */
    lua_pushstring(b->L, integer_is(v) ? "<a huge number>" : "…");
    lua_setfield(b->L, -2, "shown");
    return;
  }
  bridge_push_quote(b, v, is_brief(e) ? START_BYTES : memory_room(&b->run.memory) / 4);
  lua_setfield(b->L, -2, "shown");
  observe_push_sketch(b, v);
  lua_setfield(b->L, -2, "sketch");
}

/* Fills in all but the parts of the table on top of the stack, and tells whether it has any. */
static bool describe(exporter *e, value v) {
  const bridge *b = e->bridge;
  lua_State *L = b->L;
  set_integer(L, "class", term_is(v, CLASS_LEAF) ? CLASS_LEAF : term_class(v));
  set_integer(L, "sorts", term_sorts(b->machine, v));
  if (term_is_name(b->machine, v)) {
    lua_pushstring(L, ast_text(term_name_node(v)));
    lua_setfield(L, -2, "name");
  } else if (term_is_written(v)) {
    set_node(b, "node", term_origin(v));
  } else if (value_is(v, OBJECT_TERM)) {
    set_node(b, "place", term_origin(v));
    return true;
  } else if (value_is(v, OBJECT_BOX)) {
    set_integer(L, "address", rules_address(v));
  } else if (map_is(v)) {
    if (map_number(v)) set_integer(L, "number", map_number(v));
    return e->extent != EXPORT_TO_BUILD && v != VALUE_EMPTY_ENV &&
           !(e->extent == EXPORT_TO_TRACE && map_number(v));
  } else if (integer_is(v) && (!is_brief(e) || value_object(v)->count <= START_LIMBS)) {
    set_digits(e, v);
  } else {
    set_built_in(e, v);
  }
  return false;
}

static void push_value(exporter *e, value v) {
  lua_State *L = e->bridge->L;
  int64_t n;
  if (++e->parts % START_PARTS == 0 && !is_brief(e)) bridge_to_core(e->bridge, check_budget, e);
  if (integer_is(v) && integer_to_int64(&e->bridge->run, v, &n)) {
    lua_pushinteger(L, n);
  } else if (value_is_bool(v)) {
    lua_pushboolean(L, v == VALUE_TRUE);
  } else if (lua_rawgetp(L, e->tables, value_pointer(v)) == LUA_TNIL) {
    lua_pop(L, 1);
    lua_newtable(L);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, e->tables, value_pointer(v));
    if (describe(e, v)) {
      lua_pushlightuserdata(L, value_pointer(v));
      lua_rawseti(L, e->queue, ++e->queued);
    }
  }
}

static bool is_hidden(const exporter *e, value v) {
  lua_State *L = e->bridge->L;
  if (e->extent != EXPORT_TO_SHOW || !lua_istable(L, e->hidden)) return false;
  lua_rawgeti(L, e->hidden, term_class(v));
  bool hidden = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return hidden;
}

/* Fills the table on top of the stack. */
static void fill(exporter *e, value v) {
  lua_State *L = e->bridge->L;
  heap *h = &e->bridge->run.heap;
  size_t first = h->kept_count;
  bool is_term = value_is(v, OBJECT_TERM);
  bool is_cut =
      is_hidden(e, v) || (is_brief(e) && e->parts > START_PARTS && !term_is(v, CLASS_LEAF));
  e->value = v;
  if (!is_term && !is_cut) bridge_to_core(e->bridge, keep_entries, e);
  size_t count = is_cut ? 0 : is_term ? term_count(v) : h->kept_count - first;
  if (is_brief(e) && count > START_PARTS) {
    count = START_PARTS;
    is_cut = true;
  }
  for (size_t i = 0; i < count; i++) {
    push_value(e, is_term ? term_fields(v)[i] : h->kept[first + i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  h->kept_count = first;
  if (!is_cut) return;
  lua_pushboolean(L, true);
  lua_setfield(L, -2, "is_cut");
}

void export_push(bridge *b, value v, export_extent extent) {
  lua_State *L = b->L;
  error_check_stack(L, 2 * LUA_MINSTACK, NULL);
  int top = lua_gettop(L);
  exporter e = {b, extent, .tables = top + 1, .queue = top + 2, .hidden = top + 4};
  lua_newtable(L);
  lua_newtable(L);
  index_push_given(L, b, INDEX_RULES);
  lua_getfield(L, -1, "hidden");
  push_value(&e, v);
  for (lua_Integer done = 1; done <= e.queued; done++) {
    lua_rawgeti(L, e.queue, done);
    const void *object = lua_touserdata(L, -1);
    lua_rawgetp(L, e.tables, object);
    fill(&e, value_of(object));
    lua_pop(L, 2);
  }
  lua_replace(L, top + 1);
  lua_settop(L, top + 1);
}

static value cause_of(value reason) {
  return term_fields(reason)[REASON_CAUSE];
}

void export_push_reasons(bridge *b, value reason) {
  lua_State *L = b->L;
  size_t count = 0;
  for (value r = reason; r != VALUE_NONE; r = cause_of(r)) count++;
  lua_newtable(L);
  for (size_t i = 0; i < count; i++, reason = cause_of(reason)) {
    if (i >= OUTER_REASONS && i + INNER_REASONS < count) continue;
    lua_newtable(L);
    set_integer(L, "at", value_index(term_fields(reason)[REASON_AT]));
    set_node(b, "place", term_origin(reason));
    for (uint32_t field = REASON_SHOWN; field < term_count(reason); field++) {
      export_push(b, term_fields(reason)[field], EXPORT_START);
      lua_rawseti(L, -2, field - REASON_SHOWN + 1);
    }
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  }
}

typedef struct {
  value term;
  size_t limit;
} writing;

static void write_term(bridge *b, void *context) {
  const writing *w = context;
  lua_State *L = b->L;
  index_push_given(L, b, INDEX_RULES);
  lua_getfield(L, -1, "write");
  export_push(b, w->term, w->limit <= START_BYTES ? EXPORT_START : EXPORT_TO_SHOW);
  lua_pushinteger(L, (lua_Integer)(w->limit < INT32_MAX ? w->limit : INT32_MAX));
  lua_call(L, 2, 1);
  luaL_checkstring(L, -1);
}

char *export_write(run *r, value term, size_t limit) {
  bridge *b = bridge_of(r);
  if (++b->writing > DEEPEST_WRITING) {
    failure_raise(&r->failure, FAILURE_STACK_OVERFLOW, "the value is nested too deeply to show");
  }
  bridge_to_lua(b, BRIDGE_RULEBOOK, 0, write_term, &(writing){term, limit});
  b->writing--;
  size_t length;
  const char *text = lua_tolstring(b->L, -1, &length);
  char *copy = memcpy(memory_resize(&r->memory, NULL, length + 1), text, length + 1);
  lua_pop(b->L, 1);
  return copy;
}
