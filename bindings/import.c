#include "import.h"

#include "error.h"
#include "export.h"
#include "index.h"
#include "node.h"
#include "rules/term.h"

enum { STEP_WHAT = 1, STEP_A, STEP_B, STEP_NODE, STEP_SIZE = STEP_NODE };

/* On Lua's side. */

static void push_callback(bridge *b, const char *name) {
  error_check_stack(b->L, LUA_MINSTACK, NULL);
  index_push_given(b->L, b, INDEX_RULES);
  lua_getfield(b->L, -1, name);
  lua_remove(b->L, -2);
}

/* Keeps alive the nodes of the recipe on top of the stack. Anything else there becomes false. */
static void keep_nodes(bridge *b) {
  lua_State *L = b->L;
  int recipe = lua_gettop(L);
  lua_Integer length = lua_istable(L, recipe) ? (lua_Integer)lua_rawlen(L, recipe) : 0;
  for (lua_Integer at = STEP_NODE; at <= length; at += STEP_SIZE) {
    lua_rawgeti(L, recipe, at);
    if (node_test(L, -1)) {
      index_add_tree(L, b, recipe + 1);
    } else {
      lua_pushboolean(L, false);
      lua_rawseti(L, recipe, at);
    }
    lua_pop(L, 1);
  }
}

static void ask_constants(bridge *b, void *context) {
  (void)context;
  push_callback(b, "constants");
  keep_nodes(b);
}

static void ask_recipe(bridge *b, void *node) {
  push_callback(b, "recipe");
  index_push_known(b->L, b, node);
  lua_call(b->L, 1, 1);
  keep_nodes(b);
}

typedef struct {
  const value *operands;
  size_t count;
  const ast *node;
} question;

static void ask_node(bridge *b, void *context) {
  question *q = context;
  push_callback(b, "node");
  export_push(b, q->operands[0], EXPORT_TO_BUILD);
  lua_call(b->L, 1, 1);
  q->node = node_check(b->L, -1);
  index_add_tree(b->L, b, lua_gettop(b->L));
}

static void ask_function(bridge *b, void *context) {
  const question *q = context;
  push_callback(b, "call");
  error_check_stack(b->L, (int)q->count + LUA_MINSTACK, NULL);
  lua_pushinteger(b->L, (lua_Integer)value_index(q->operands[0]));
  for (size_t i = 1; i < q->count; i++) export_push(b, q->operands[i], EXPORT_WHOLE);
  lua_call(b->L, (int)q->count, 1);
  keep_nodes(b);
}

/* On the core's side, with only Lua functions that cannot raise. */

static _Noreturn void refuse(machine *m) {
  failure_raise(&m->run->failure, FAILURE_STUCK, "the host gave no term");
}

static table_entry *entry_for(machine *m, const ast *node) {
  return table_entry_for(&m->run->memory, &m->terms, node, value_of(node), NULL);
}

static value integer_at(machine *m, lua_State *L, int index, bool fixed) {
  size_t length = 0;
  const char *digits = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &length) : "";
  size_t sign = *digits == '-';
  if (length && (length == sign || sign + strspn(digits + sign, "0123456789") != length)) refuse(m);
  value n = length ? integer_from_digits(m->run, digits, length)
                   : integer_from_int64(m->run, lua_tointeger(L, index));
  if (!fixed || value_is_small(n)) return n;
  const object *big = value_object(n);
  object *copy = heap_new_fixed(&m->run->heap, OBJECT_BIG, big->count);
  copy->flags |= big->flags & OBJECT_NEGATIVE;
  value_copy(copy->slot, big->slot, big->count);
  return value_of(copy);
}

static value term_at(machine *m, lua_State *L, int step, size_t available, bool fixed) {
  uint64_t class = (uint64_t)lua_tointeger(L, step + STEP_A),
           count = (uint64_t)lua_tointeger(L, step + STEP_B);
  bool is_own =
      class > CLASS_REASON && class < m->book->class_count && !m->book->classes[class].is_name;
  uint64_t arity = is_own ? m->book->classes[class].arity : class == CLASS_LEAF ? 1 : count;
  if (!(is_own || class == CLASS_LEAF || class == CLASS_LIST) || count != arity ||
      count > available)
    refuse(m);
  value term = term_from_kept(m, (uint32_t) class, (size_t)count, fixed);
  if (lua_isuserdata(L, step + STEP_NODE)) {
    const ast *node = node_at(L, step + STEP_NODE);
    value_slots(term)[TERM_ORIGIN] = value_of(node);
    if (fixed) entry_for(m, node)->pointer = value_object(term);
  }
  return term;
}

/* The step's items are above the stack index `step`. */
static value take_step(machine *m, lua_State *L, int step, size_t available, bool fixed) {
  const char *what =
      lua_type(L, step + STEP_WHAT) == LUA_TSTRING ? lua_tostring(L, step + STEP_WHAT) : "";
  if (!strcmp(what, "term")) return term_at(m, L, step, available, fixed);
  if (!strcmp(what, "integer")) return integer_at(m, L, step + STEP_A, fixed);
  if (!strcmp(what, "boolean")) return value_of_bool(lua_toboolean(L, step + STEP_A));
  if (!strcmp(what, "index")) return value_of_index((uint32_t)lua_tointeger(L, step + STEP_A));
  if (!strcmp(what, "empty")) return VALUE_EMPTY_ENV;
  if (!strcmp(what, "unit")) return VALUE_UNIT;
  if (!strcmp(what, "none")) return VALUE_NONE;
  uint64_t class = (uint64_t)lua_tointeger(L, step + STEP_B);
  if (!strcmp(what, "name") && lua_type(L, step + STEP_A) == LUA_TSTRING &&
      class < m->book->class_count && m->book->classes[class].is_name) {
    return term_name(m, (uint32_t) class, lua_tostring(L, step + STEP_A),
                     lua_rawlen(L, step + STEP_A));
  }
  const void *known = lua_isuserdata(L, step + STEP_NODE)
                          ? entry_for(m, node_at(L, step + STEP_NODE))->pointer
                          : NULL;
  if (!known) refuse(m);
  return value_of(known);
}

/* Pops a recipe, and leaves `count` results on the heap's `kept` stack. */
static void follow(machine *m, size_t count, bool fixed) {
  lua_State *L = bridge_of(m->run)->L;
  heap *h = &m->run->heap;
  int recipe = lua_gettop(L);
  size_t first = h->kept_count;
  if (!lua_checkstack(L, LUA_MINSTACK)) memory_refused(&m->run->memory);
  lua_Integer length = lua_istable(L, recipe) ? (lua_Integer)lua_rawlen(L, recipe) : 0;
  for (lua_Integer at = 0; at + STEP_SIZE <= length; at += STEP_SIZE) {
    for (int item = STEP_WHAT; item <= STEP_SIZE; item++) lua_rawgeti(L, recipe, at + item);
    heap_keep(h, take_step(m, L, recipe, h->kept_count - first, fixed));
    lua_settop(L, recipe);
    run_tick(m->run, STEP_SIZE);
  }
  lua_pop(L, 1);
  if (h->kept_count != first + count) refuse(m);
}

static void load_constants(machine *m) {
  heap *h = &m->run->heap;
  uint32_t count = m->book->constant_count;
  value *constants = memory_keep(&m->run->memory, (count + 1) * sizeof(value));
  bridge_to_lua(bridge_of(m->run), BRIDGE_RULEBOOK, 0, ask_constants, NULL);
  follow(m, count, true);
  while (count > 0) constants[--count] = h->kept[--h->kept_count];
  m->constants = constants;
}

static value term_of(machine *m, const ast *node) {
  const void *known = entry_for(m, node)->pointer;
  if (known) return value_of(known);
  bridge_to_lua(bridge_of(m->run), BRIDGE_RULEBOOK, 0, ask_recipe, (void *)node);
  follow(m, 1, true);
  return m->run->heap.kept[--m->run->heap.kept_count];
}

static const ast *node_of(machine *m, value term) {
  question q = {.operands = &term};
  bridge_to_lua(bridge_of(m->run), BRIDGE_RULEBOOK, 0, ask_node, &q);
  lua_pop(bridge_of(m->run)->L, 1);
  return q.node;
}

static value call_host(machine *m, const value *operands, size_t count) {
  bridge *b = bridge_of(m->run);
  bridge_to_lua(b, BRIDGE_RULEBOOK, 0, ask_function, &(question){operands, count, NULL});
  if (lua_isnil(b->L, -1)) {
    lua_pop(b->L, 1);
    return VALUE_NONE;
  }
  follow(m, 1, false);
  return m->run->heap.kept[--m->run->heap.kept_count];
}

void import_serve(rules_options *options) {
  options->load_constants = load_constants;
  options->term_of = term_of;
  options->node_of = node_of;
  options->call_host = call_host;
}
