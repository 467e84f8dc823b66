#include "chain.h"

#include "error.h"

/* The top link is the latest operand. Under it are the operators that wait for their right operand,
 * each infix one with its left, and under those is an empty link, where the chain started. */
typedef struct {
  const ast *node;
  const reading_form *waiting;
  uint32_t from, to;
} link;

static void push(lua_State *L, reading *r, link made) {
  reading_reserve(L, &r->chain, r->chain.count + 1, sizeof made);
  ((link *)r->chain.items)[r->chain.count++] = made;
}

static link *top(const reading *r) {
  return (link *)r->chain.items + r->chain.count - 1;
}

static link *last_operand(lua_State *L, const reading *r) {
  if (r->chain.count < 2 || !top(r)->node) error_misuse(L, "an operator has no operand");
  return top(r);
}

/* Does an operator that waits for its right operand take it before the following one can? */
static bool binds_first(const reading_form *waiting, const reading_form *following) {
  if (!following || !waiting->has_level) return true;
  if (waiting->level == following->level) return !waiting->groups_right;
  return waiting->level > following->level;
}

/* Applies the waiting operators that bind before `following`, or all if that is NULL. */
static void reduce(lua_State *L, reading *r, const reading_form *following) {
  int before = lua_gettop(L);
  for (;;) {
    link right = *last_operand(L, r), left = top(r)[-1];
    if (!left.waiting || !binds_first(left.waiting, following)) return;
    if (left.node) reading_push_hole(L, r, left.waiting, left.node);
    reading_push_hole(L, r, left.waiting, right.node);
    const ast *node = reading_apply(L, r, left.waiting, left.node ? 2 : 1, left.from, right.to);
    lua_settop(L, before);
    r->chain.count--;
    *top(r) = (link){.node = node, .from = left.from, .to = right.to};
  }
}

const ast *chain_finish(lua_State *L, reading *r) {
  reduce(L, r, NULL);
  const ast *node = top(r)->node;
  r->chain.count -= 2;
  return node;
}

static int start(lua_State *L) {
  push(L, reading_current(L), (link){0});
  return 0;
}

static int apply_operand(lua_State *L) {
  reading *r = reading_current(L);
  link made = {.from = reading_position(L, 1), .to = reading_position(L, -1)};
  made.node = reading_apply_own(L, r);
  push(L, r, made);
  return 0;
}

static int apply_prefix(lua_State *L) {
  reading *r = reading_current(L);
  push(L, r, (link){.waiting = reading_own_form(L, r), .from = reading_position(L, 1)});
  return 0;
}

static int apply_postfix(lua_State *L) {
  reading *r = reading_current(L);
  link made = *last_operand(L, r);
  luaL_checkany(L, 1);
  made.to = reading_position(L, -1);
  lua_pop(L, 1);
  const reading_form *form = reading_own_form(L, r);
  reading_push_hole(L, r, form, made.node);
  lua_insert(L, 1);
  made.node = reading_apply(L, r, form, lua_gettop(L), made.from, made.to);
  *top(r) = made;
  return 0;
}

static int apply_infix(lua_State *L) {
  reading *r = reading_current(L);
  const reading_form *form = reading_own_form(L, r);
  reduce(L, r, form);
  top(r)->waiting = form;
  return 0;
}

static int finish(lua_State *L) {
  lua_pushlightuserdata(L, (void *)chain_finish(L, reading_current(L)));
  return 1;
}

static int operand(lua_State *L) {
  reading_push_for_form(L, apply_operand);
  return 1;
}

static int prefix(lua_State *L) {
  reading_push_for_form(L, apply_prefix);
  return 1;
}

static int postfix(lua_State *L) {
  reading_push_for_form(L, apply_postfix);
  return 1;
}

static int infix(lua_State *L) {
  reading_push_for_form(L, apply_infix);
  return 1;
}

const luaL_Reg chain_functions[] = {{"start", start},     {"operand", operand}, {"prefix", prefix},
                                    {"postfix", postfix}, {"infix", infix},     {"finish", finish},
                                    {NULL, NULL}};
