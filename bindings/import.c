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

/* Gives the layout of the node's form, or nil. */
static void ask_layout(bridge *b, void *node) {
  push_callback(b, "layout");
  b->has_layouts = !lua_isnil(b->L, -1);
  if (!b->has_layouts) return;
  index_push_known(b->L, b, node);
  lua_call(b->L, 1, 1);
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

static value integer_at(machine *m, lua_State *L, int index, bool fixed) {
  size_t length = 0;
  const char *digits = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &length) : "";
  size_t sign = *digits == '-';
  if (length && (length == sign || sign + strspn(digits + sign, "0123456789") != length)) refuse(m);
  value n = length ? integer_from_digits(m->run, digits, length)
                   : integer_from_int64(m->run, lua_tointeger(L, index));
  return fixed ? term_fixed_integer(m, n) : n;
}

/* The step's items are above the stack index `step`. */
static value take_step(machine *m, lua_State *L, int step, bool fixed) {
  const char *what =
      lua_type(L, step + STEP_WHAT) == LUA_TSTRING ? lua_tostring(L, step + STEP_WHAT) : "";
  if (!strcmp(what, "integer")) return integer_at(m, L, step + STEP_A, fixed);
  if (!strcmp(what, "boolean")) return value_of_bool(lua_toboolean(L, step + STEP_A));
  if (!strcmp(what, "index")) return value_of_index((uint32_t)lua_tointeger(L, step + STEP_A));
  if (!strcmp(what, "empty")) return VALUE_EMPTY_ENV;
  if (!strcmp(what, "unit")) return VALUE_UNIT;
  if (!strcmp(what, "none")) return VALUE_NONE;
  uint64_t class = (uint64_t)lua_tointeger(L, step + STEP_B);
  bool is_leaf = !strcmp(what, "leaf") && !fixed;
  if ((is_leaf || !strcmp(what, "name")) && lua_type(L, step + STEP_A) == LUA_TSTRING &&
      class < m->book->class_count && m->book->classes[class].is_name) {
    value name = term_name(m, (uint32_t) class, lua_tostring(L, step + STEP_A),
                           lua_rawlen(L, step + STEP_A));
    return is_leaf ? term_wrapped(m, name) : name;
  }
  if (!lua_isuserdata(L, step + STEP_NODE)) refuse(m);
  return term_of_node(m, node_at(L, step + STEP_NODE));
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
    heap_keep(h, take_step(m, L, recipe, fixed));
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

static uint32_t item_below(machine *m, lua_State *L, lua_Integer at, uint32_t bound) {
  lua_rawgeti(L, -1, at);
  uint64_t item = (uint64_t)lua_tointeger(L, -1);
  lua_pop(L, 1);
  if (item >= bound) refuse(m);
  return (uint32_t)item;
}

/* The layout is good until the next is asked for. */
static const rules_layout *layout_of(machine *m, const ast *node) {
  bridge *b = bridge_of(m->run);
  lua_State *L = b->L;
  if (!b->has_layouts) return NULL;
  bridge_to_lua(b, BRIDGE_RULEBOOK, 0, ask_layout, (void *)node);
  if (!lua_istable(L, -1)) {
    lua_pop(L, 1);
    return NULL;
  }
  if (!b->layout) {
    size_t size = sizeof(rules_layout) + RULEBOOK_MAX_FIELDS * sizeof(rules_field);
    b->layout = memory_keep(&m->run->memory, size);
  }
  uint32_t classes = m->book->class_count, class = item_below(m, L, 1, classes);
  if (class != CLASS_LEAF && (class < CLASS_FIRST_OWN || m->book->classes[class].is_name))
    refuse(m);
  b->layout->class = class;
  b->layout->count = class == CLASS_LEAF ? 1 : m->book->classes[class].arity;
  for (lua_Integer i = 0; i < b->layout->count; i++) {
    b->layout->field[i] =
        (rules_field){item_below(m, L, 3 * i + 2, node->count - ast_first_hole(node)),
                      item_below(m, L, 3 * i + 3, classes), item_below(m, L, 3 * i + 4, 2)};
  }
  lua_pop(L, 1);
  return b->layout;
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
  options->layout_of = layout_of;
  options->node_of = node_of;
  options->call_host = call_host;
}
