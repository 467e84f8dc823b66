#include "reading.h"

#include "construct.h"
#include "error.h"
#include "node.h"

enum { FIRST_BYTES = 512 };

/* Charged to the quota for work that allocates little: an action, and a digit of a huge integer. */
enum { BYTES_PER_ACTION = 128, BYTES_PER_DIGIT = 64 };

reading *reading_current(lua_State *L) {
  reading *r = *(reading **)lua_touserdata(L, READING_UPVALUE);
  if (!r) error_misuse(L, "no text is being read");
  return r;
}

const ast *reading_check_node(lua_State *L, int index) {
  if (!lua_islightuserdata(L, index)) error_misuse(L, "a rule gave a %s", luaL_typename(L, index));
  return lua_touserdata(L, index);
}

void reading_reserve(lua_State *L, reading_array *array, size_t count, size_t item_size) {
  if (count * item_size <= array->size) return;
  size_t size = FIRST_BYTES + count * item_size / 2 * 3;
  void *context;
  void *items = lua_getallocf(L, &context)(context, array->items, array->size, size);
  if (!items) error_misuse(L, "not enough memory");
  array->items = items;
  array->size = size;
}

void reading_free(lua_State *L, const reading_array *array) {
  void *context;
  if (array->items) lua_getallocf(L, &context)(context, array->items, array->size, 0);
}

/* Forms. */

static bool has_field(lua_State *L, const char *key) {
  lua_getfield(L, 1, key);
  bool has = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return has;
}

static reading_way way_of(lua_State *L) {
  if (has_field(L, "passes")) return READING_PASSED;
  if (has_field(L, "direct")) return READING_DIRECT;
  if (has_field(L, "picks_in_c")) return READING_PICKED;
  bool is_plain = has_field(L, "is_tree") || has_field(L, "is_stated");
  bool needs_lua = has_field(L, "check") || has_field(L, "action") || has_field(L, "numbers");
  return is_plain && !needs_lua ? READING_TREE : READING_ACTED;
}

/* Takes { kind = "Val", 1, 3, 4 } on top of the stack. */
static void read_picks(lua_State *L, reading_form *form) {
  int picks = lua_gettop(L);
  luaL_argcheck(L, lua_istable(L, picks) && lua_rawlen(L, picks) <= READING_MAX_PICKS, 1,
                "bad picks");
  form->pick_count = (int)lua_rawlen(L, picks);
  for (int i = 0; i < form->pick_count; i++) {
    lua_rawgeti(L, picks, i + 1);
    form->picks[i] = (int)lua_tointeger(L, -1);
  }
  lua_getfield(L, picks, "kind");
  form->kind = construct_kind_named(L, luaL_checkstring(L, -1));
}

void reading_push_for_form(lua_State *L, lua_CFunction function) {
  luaL_checktype(L, 1, LUA_TTABLE);
  bool has_patterns = lua_toboolean(L, 2);
  lua_settop(L, 1);
  reading_form form = {.way = way_of(L), .has_patterns = has_patterns};
  form.written = written_describe(L, 1);
  if (form.way == READING_DIRECT) {
    lua_getfield(L, 1, "direct");
    form.kind = construct_kind_named(L, luaL_checkstring(L, -1));
  } else if (form.way == READING_PICKED) {
    lua_getfield(L, 1, "picks");
    read_picks(L, &form);
  }
  form.has_level = lua_getfield(L, 1, "level") == LUA_TNUMBER;
  form.level = lua_tonumber(L, -1);
  form.groups_right = has_field(L, "right");

  /* Its user values are the form and the form's name. */
  lua_settop(L, 2);
  lua_pushvalue(L, READING_UPVALUE);
  *(reading_form *)lua_newuserdatauv(L, sizeof form, 2) = form;
  for (int i = 1; i <= 2; i++) {
    lua_pushvalue(L, i);
    lua_setiuservalue(L, -2, i);
  }
  lua_pushcclosure(L, function, 2);
}

const reading_form *reading_own_form(lua_State *L, const reading *r) {
  const reading_form *form = lua_touserdata(L, READING_FORM_UPVALUE);
  if (form->way != READING_DIRECT) {
    lua_getiuservalue(L, READING_FORM_UPVALUE, 1);
    arena_keep(L, &r->arena, form);
  }
  return form;
}

/* Makes Lua values of the nodes in the hole on top of the stack, and in its lists. */
static void to_lua(lua_State *L, const reading *r) {
  if (lua_islightuserdata(L, -1)) {
    arena_push_node(L, &r->arena, lua_touserdata(L, -1));
    lua_replace(L, -2);
  } else if (lua_istable(L, -1)) {
    error_check_stack(L, LUA_MINSTACK, NULL);
    for (lua_Integer i = (lua_Integer)lua_rawlen(L, -1); i > 0; i--) {
      lua_rawgeti(L, -1, i);
      to_lua(L, r);
      lua_rawseti(L, -2, i);
    }
  }
}

void reading_push_hole(lua_State *L, const reading *r, const reading_form *form, const ast *node) {
  if (form->has_patterns) {
    arena_push_node(L, &r->arena, node);
  } else {
    lua_pushlightuserdata(L, (void *)node);
  }
}

static void charge(lua_State *L, reading *r, uint64_t bytes) {
  if (!reading_spend(&r->quota, bytes)) error_misuse(L, "not enough memory");
}

static const ast *construct(reading *r, const maker *m, const reading_form *form, int count) {
  const ast *node = construct_node(m, form->kind, count, form->way == READING_PICKED);
  if (form->kind == AST_NUM) charge(m->L, r, (uint64_t)node->length * BYTES_PER_DIGIT);
  return node;
}

static const ast *write_form(reading *r, const maker *m, const reading_form *form, int count) {
  lua_State *L = m->L;
  int before = lua_gettop(L) - count, meaning = 0;
  error_check_stack(L, 2 * LUA_MINSTACK, NULL);
  if (form->way == READING_PICKED) {
    for (int i = 0; i < form->pick_count; i++) {
      if (form->picks[i] < 1 || form->picks[i] > count) error_misuse(L, "a form lacks a hole");
      lua_pushvalue(L, before + form->picks[i]);
    }
    r->picking = form;
    reading_push_hole(L, r, form, construct(r, m, form, form->pick_count));
    r->picking = NULL;
    meaning = lua_gettop(L);
  }
  arena_push_kept(L, &r->arena, form);
  return written_node(m, &form->written, lua_gettop(L), before + 1, count, meaning);
}

static const ast *act(reading *r, const maker *m, const reading_form *form, int count) {
  lua_State *L = m->L;
  charge(L, r, BYTES_PER_ACTION);
  int before = lua_gettop(L) - count;
  lua_rawgeti(L, LUA_REGISTRYINDEX, r->act);
  arena_push_kept(L, &r->arena, form);
  lua_pushinteger(L, m->span.from);
  lua_createtable(L, count, 0);
  for (int i = 1; i <= count; i++) {
    lua_pushvalue(L, before + i);
    if (!form->has_patterns) to_lua(L, r);
    lua_rawseti(L, -2, i);
  }
  lua_pushinteger(L, m->span.to);
  lua_call(L, 4, 1);
  const ast *node = node_check(L, -1);
  arena_keep_node(L, &r->arena, node);
  return node;
}

const ast *reading_apply(lua_State *L, reading *r, const reading_form *form, int count,
                         uint32_t from, uint32_t to) {
  maker m = {L, {r->origin, from, to}, &r->arena, .takes_light = !form->has_patterns};
  if (form->way == READING_DIRECT) return construct(r, &m, form, count);
  return form->way == READING_ACTED ? act(r, &m, form, count) : write_form(r, &m, form, count);
}

const ast *reading_apply_own(lua_State *L, reading *r) {
  const reading_form *form = lua_touserdata(L, READING_FORM_UPVALUE);
  if (form->way == READING_PASSED) return reading_check_node(L, 2);
  luaL_checkany(L, 2);
  uint32_t from = reading_position(L, 1), to = reading_position(L, -1);
  lua_pop(L, 1);
  return reading_apply(L, r, reading_own_form(L, r), lua_gettop(L) - 1, from, to);
}

static int apply_form(lua_State *L) {
  lua_pushlightuserdata(L, (void *)reading_apply_own(L, reading_current(L)));
  return 1;
}

static int form(lua_State *L) {
  reading_push_for_form(L, apply_form);
  return 1;
}

static int node(lua_State *L) {
  arena_push_node(L, &reading_current(L)->arena, reading_check_node(L, 1));
  return 1;
}

const luaL_Reg reading_functions[] = {{"form", form}, {"node", node}, {NULL, NULL}};
