#include "handle.h"

#include "error.h"
#include "index.h"
#include "node.h"
#include "run/integer.h"
#include "run/operator.h"
#include "type.h"

#define HANDLE_TYPE "plkit.value"
#define VARIANT_TYPE "plkit.kind"
#define ENV_TYPE "plkit.environment"

enum { MAX_WORD = 64, MAX_FIELDS = 100 };

/* Both kinds of userdata start with the address of one of these. That tells them from any other
 * userdata much faster than their metatables would, and the debug library cannot forge it. */
static const char HANDLE_MARK = 'h', DESCRIPTION_MARK = 'd';

typedef struct {
  const char *mark;
  uint64_t serial;
  size_t root;
} handle;

/* Its user value maps the name of each field to its slot. */
typedef struct {
  const char *mark;
  data_variant variant;
  size_t field_count;
  char name[MAX_WORD], word[MAX_WORD];
} description;

static const void *test_marked(lua_State *L, int index, const char *mark, size_t size) {
  const char *const *block = lua_touserdata(L, index);
  return block && lua_rawlen(L, index) == size && *block == mark ? block : NULL;
}

const data_variant *handle_test_variant(lua_State *L, int index, size_t *field_count) {
  const description *d = test_marked(L, index, &DESCRIPTION_MARK, sizeof *d);
  if (!d) return NULL;
  *field_count = d->field_count;
  return &d->variant;
}

static void push_description(const host *h, lua_State *L, value v) {
  const char *variant = (const char *)data_variant_of(value_object(v));
  index_push_known(L, h->bridge, variant - offsetof(description, variant));
}

/* A variant that the program defined has no description. */
static bool is_described(value v) {
  return value_is(v, OBJECT_VARIANT) && !data_variant_of(value_object(v))->constructor;
}

static bool is_env(value v) {
  return v == VALUE_EMPTY_ENV || value_is(v, OBJECT_BINDING);
}

const char *handle_kind(value v) {
  if (integer_is(v) || value_is(v, OBJECT_MULTI)) return "number";
  if (value_is_bool(v)) return "boolean";
  if (value_is_list(v)) return "list";
  if (v == VALUE_UNIT) return "unit";
  if (is_env(v)) return "environment";
  switch (value_object(v)->type) {
  case OBJECT_TEXT: return "string";
  case OBJECT_BOX: return "box";
  case OBJECT_RECORD: return "record";
  case OBJECT_TUPLE: return "tuple";
  case OBJECT_CLOSURE: return "closure";
  case OBJECT_CONTINUATION: return "continuation";
  case OBJECT_CONSTRUCTOR: return "constructor";
  case OBJECT_VARIANT: return is_described(v) ? data_variant_of(value_object(v))->name : "variant";
  case OBJECT_CODE: return "expression";
  default: return "term";
  }
}

static void make_room(void *context) {
  heap *h = context;
  heap_keep(h, VALUE_NONE); /* which grows the array */
  h->kept_count--;
}

static size_t keep(host *h, lua_State *L, value v) {
  heap *roots = host_heap(h);
  if (roots->kept_count == roots->kept_capacity) host_call(h, L, make_room, roots);
  roots->kept[roots->kept_count] = v;
  return roots->kept_count++;
}

void handle_push(host *h, lua_State *L, value v) {
  int64_t n;
  if (integer_is(v) && integer_to_int64(&h->bridge->run, v, &n)) {
    lua_pushinteger(L, n);
  } else if (value_is_bool(v)) {
    lua_pushboolean(L, v == VALUE_TRUE);
  } else if (value_is(v, OBJECT_TEXT)) {
    lua_pushlstring(L, data_text(v), data_text_length(v));
  } else if (value_is(v, OBJECT_CODE)) {
    index_push_known(L, h->bridge, data_code(v));
  } else if (is_described(v) && value_object(v)->count == 1) {
    push_description(h, L, v);
  } else {
    handle made = {&HANDLE_MARK, h->running->serial, keep(h, L, v)};
    *(handle *)lua_newuserdatauv(L, sizeof made, 0) = made;
    lua_rawgeti(L, LUA_REGISTRYINDEX, is_env(v) ? h->all->env_metatable : h->all->value_metatable);
    lua_setmetatable(L, -2);
  }
}

/* The value behind a handle, or VALUE_NONE for anything else. */
static value test_handle(const host *h, lua_State *L, int index) {
  const handle *given = test_marked(L, index, &HANDLE_MARK, sizeof *given);
  if (!given) return VALUE_NONE;
  if (given->serial != h->running->serial || given->root >= host_heap(h)->kept_count) {
    error_misuse(L, "a value was kept from another use of a rule; keep it in the store instead");
  }
  return host_heap(h)->kept[given->root];
}

/* A Lua value that needs a new object, or that may be outside the run's integers. */
typedef struct {
  run *run;
  lua_State *L;
  int index;
  const data_variant *variant;
  const ast *node;
} conversion;

static void convert(void *context) {
  const conversion *c = context;
  value v;
  if (c->variant) {
    v = data_new_variant(c->run, c->variant, NULL, 0);
  } else if (c->node) {
    v = data_new_code(c->run, c->node);
  } else if (lua_type(c->L, c->index) == LUA_TSTRING) {
    v = data_new_text(c->run, lua_tostring(c->L, c->index), lua_rawlen(c->L, c->index));
  } else {
    v = integer_from_int64(c->run, lua_tointeger(c->L, c->index));
  }
  heap_keep(&c->run->heap, v);
}

static const ast *test_tree(host *h, lua_State *L, int index) {
  const ast *node = lua_type(L, index) == LUA_TUSERDATA ? node_at(L, index) : NULL;
  if (!node || test_marked(L, index, &DESCRIPTION_MARK, sizeof(description))) return NULL;
  if (index_knows(L, h->bridge, node)) return node;

  /* It may be one that the rule has built. */
  if (!node_test(L, index)) return NULL;
  const integer_model *integers = &h->bridge->run.options.integers;
  if (integers->overflow != OVERFLOW_GROW && node->bits > integers->bits) {
    error_misuse(L, "an expression has a literal outside the language's integers");
  }
  if (node->captures) h->logging = true;
  index_add_tree(L, h->bridge, index);
  return node;
}

const ast *handle_test_expression(host *h, lua_State *L, int index) {
  const ast *node = test_tree(h, L, index);
  return node && ast_is_expression(node) ? node : NULL;
}

static handle_sort keep_userdata(host *h, lua_State *L, conversion *c) {
  value v = test_handle(h, L, c->index);
  if (v != VALUE_NONE) {
    keep(h, L, v);
    return is_env(v) ? HANDLE_ENV : HANDLE_VALUE;
  }
  size_t fields = 0;
  c->variant = handle_test_variant(L, c->index, &fields);
  c->node = c->variant ? NULL : test_tree(h, L, c->index);
  if (fields > 0 || !(c->variant || c->node)) return HANDLE_NONE;
  if (c->variant && c->variant != h->known_variant) {
    index_add(L, h->bridge, c->index);
    h->known_variant = c->variant;
  }
  host_call(h, L, convert, c);
  return c->node ? HANDLE_CODE : HANDLE_VALUE;
}

handle_sort handle_keep(host *h, lua_State *L, int index) {
  conversion c = {.run = &h->bridge->run, .L = L, .index = index};
  switch (lua_type(L, index)) {
  case LUA_TUSERDATA: return keep_userdata(h, L, &c);
  case LUA_TBOOLEAN: keep(h, L, value_of_bool(lua_toboolean(L, index))); return HANDLE_VALUE;
  case LUA_TSTRING: break;
  case LUA_TNUMBER: {
    int exact;
    lua_Integer n = lua_tointegerx(L, index, &exact);
    value small = integer_tag(c.run->shift, n);
    if (!exact) return HANDLE_NONE;
    if (integer_untag(c.run->shift, small) != n) break;
    keep(h, L, small);
    return HANDLE_VALUE;
  }
  default: return HANDLE_NONE;
  }
  host_call(h, L, convert, &c);
  return HANDLE_VALUE;
}

const char *handle_describe(host *h, lua_State *L, int index) {
  size_t fields;
  const data_variant *variant = handle_test_variant(L, index, &fields);
  if (variant) return lua_pushfstring(L, "the kind `%s`", variant->name);
  if (lua_isnoneornil(L, index)) return lua_pushliteral(L, "nil");
  if (lua_type(L, index) == LUA_TNUMBER) return luaL_tolstring(L, index, NULL);
  const ast *node = node_test(L, index);
  if (node)
    return lua_pushstring(L, ast_is_expression(node) ? "an expression" : "a tree of another sort");
  value v = test_handle(h, L, index);
  if (is_env(v)) return lua_pushliteral(L, "an environment");
  if (v != VALUE_NONE) return lua_pushfstring(L, "a value of kind `%s`", handle_kind(v));
  return lua_pushfstring(L, "a %s", luaL_typename(L, index));
}

/* Looking into a handle. */

typedef struct {
  run *run;
  size_t parameters;
} arity;

static void demand_one_parameter(void *context) {
  const arity *a = context;
  operator_check_arity(a->run, a->parameters, 1);
}

static bool push_closure_part(host *h, lua_State *L, value closure, const char *key) {
  const ast *function = rules_closure_node(closure);
  if (strcmp(key, "env") == 0) {
    handle_push(h, L, rules_closure_env(closure));
  } else if (strcmp(key, "body") == 0) {
    h->running->body = function->kid[0];
    index_push_known(L, h->bridge, function->kid[0]);
  } else if (strcmp(key, "parameter") == 0) {
    arity given = {&h->bridge->run, function->count - 1};
    if (given.parameters != 1) host_call(h, L, demand_one_parameter, &given);
    node_push_atom(L, function->kid[1]);
  } else if (strcmp(key, "parameters") == 0) {
    lua_newtable(L);
    for (uint32_t i = 1; i < function->count; i++) {
      node_push_atom(L, function->kid[i]);
      lua_rawseti(L, -2, i);
    }
  } else {
    return false;
  }
  return true;
}

static bool push_variant_field(host *h, lua_State *L, value v) {
  push_description(h, L, v);
  lua_getiuservalue(L, -1, 1);
  lua_pushvalue(L, 2);
  if (lua_rawget(L, -2) == LUA_TNIL) return false;
  handle_push(h, L, value_object(v)->slot[lua_tointeger(L, -1)]);
  return true;
}

static int index_handle(lua_State *L) {
  host *h = host_current(L, host_all(L));
  value v = test_handle(h, L, 1);
  luaL_argexpected(L, v != VALUE_NONE, 1, HANDLE_TYPE);
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : luaL_tolstring(L, 2, NULL);
  if (value_is(v, OBJECT_CLOSURE) && push_closure_part(h, L, v, key)) return 1;
  if (is_described(v) && push_variant_field(h, L, v)) return 1;
  bool closure = value_is(v, OBJECT_CLOSURE);
  error_misuse(L, "%s has no `%s`%s", handle_describe(h, L, 1), key,
               closure ? "; it has `parameter`, `parameters`, `body` and `env`" : "");
}

static int no_such_method(lua_State *L) {
  error_misuse(L,
               "an environment has no `%s`; it has `bind`, `lookup`, `has`, `address` and `alias`",
               luaL_tolstring(L, 2, NULL));
}

static int same_handle(lua_State *L) {
  host *h = host_current(L, host_all(L));
  value a = test_handle(h, L, 1), b = test_handle(h, L, 2);
  bool numbers = integer_is(a) && integer_is(b);
  lua_pushboolean(L, numbers ? integer_compare(&h->bridge->run, a, b) == 0 : a == b);
  return 1;
}

/* Describing a kind of value. */

static void copy_word(lua_State *L, int index, char *word) {
  size_t length;
  const char *text = luaL_checklstring(L, index, &length);
  if (length >= MAX_WORD) error_misuse(L, "`%s` is not under %d bytes", text, (int)MAX_WORD);
  memcpy(word, text, length + 1);
}

static int new_variant(lua_State *L) {
  luaL_checktype(L, 3, LUA_TTABLE);
  if (lua_rawlen(L, 3) > MAX_FIELDS)
    error_misuse(L, "a value has at most %d fields", (int)MAX_FIELDS);
  description *d = lua_newuserdatauv(L, sizeof *d, 1);
  *d = (description){&DESCRIPTION_MARK, .variant = {.name = d->name},
                     .field_count = lua_rawlen(L, 3)};
  copy_word(L, 1, d->name);
  if (!lua_isnil(L, 2) || d->field_count == 0) {
    copy_word(L, lua_isnil(L, 2) ? 1 : 2, d->word);
    d->variant.word = d->word;
  }
  lua_newtable(L);
  for (lua_Integer slot = 1; slot <= (lua_Integer)d->field_count; slot++) {
    lua_rawgeti(L, 3, slot);
    lua_pushinteger(L, slot);
    lua_settable(L, -3);
  }
  lua_setiuservalue(L, -2, 1);
  luaL_setmetatable(L, VARIANT_TYPE);
  return 1;
}

static int variant_name(lua_State *L) {
  size_t fields;
  const data_variant *variant = handle_test_variant(L, 1, &fields);
  luaL_argexpected(L, variant, 1, VARIANT_TYPE);
  lua_pushstring(L, variant->name);
  return 1;
}

static int refer_to_metatable(lua_State *L, const char *type) {
  luaL_getmetatable(L, type);
  return luaL_ref(L, LUA_REGISTRYINDEX);
}

void handle_open(lua_State *L) {
  static const luaL_Reg of_handles[] = {
      {"__index", index_handle}, {"__eq", same_handle}, {NULL, NULL}};
  static const luaL_Reg of_envs[] = {{"__eq", same_handle}, {NULL, NULL}};
  static const luaL_Reg of_methods[] = {{"__index", no_such_method}, {NULL, NULL}};
  static const luaL_Reg of_variants[] = {{"__tostring", variant_name}, {NULL, NULL}};
  type_register(L, HANDLE_TYPE, of_handles);
  type_register(L, ENV_TYPE, of_envs);
  type_register(L, VARIANT_TYPE, of_variants);
  hosts *all = host_all(L);
  if (!all->value_metatable) all->value_metatable = refer_to_metatable(L, HANDLE_TYPE);
  if (!all->env_metatable) all->env_metatable = refer_to_metatable(L, ENV_TYPE);

  luaL_newlib(L, of_methods);
  lua_setmetatable(L, -2);
  luaL_getmetatable(L, ENV_TYPE);
  lua_insert(L, -2);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  lua_pushcfunction(L, new_variant);
  lua_setfield(L, -2, "variant");
}
