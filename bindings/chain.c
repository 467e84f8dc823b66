#include "chain.h"

#include "error.h"

/* The top link is the latest operand. Under it are the operators that wait for their right operand,
 * each infix one with its left, and under those is an empty link, where the chain started. */
typedef struct {
  const ast *node;
  const ast *holes; /* a List of those of the operator that waits, if it has any */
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

/* Keeps the running function's arguments but the first, until its operator can be applied. */
static const ast *keep_holes(lua_State *L, reading *r, const reading_form *form) {
  if (lua_gettop(L) <= 1) return NULL;
  maker m = {L, {.origin = r->origin}, &r->arena, .takes_light = !form->has_patterns};
  return written_list(&m, 2, lua_gettop(L) - 1);
}

static void push_holes(lua_State *L, const reading *r, const link *waiting) {
  error_check_stack(L, (int)waiting->holes->count + LUA_MINSTACK, "too many holes");
  for (uint32_t i = 0; i < waiting->holes->count; i++) {
    reading_push_hole(L, r, waiting->waiting, waiting->holes->kid[i]);
  }
}

/* Applies the waiting operators that bind before `following`, or all if that is NULL. */
static void reduce(lua_State *L, reading *r, const reading_form *following) {
  int before = lua_gettop(L);
  for (;;) {
    link right = *last_operand(L, r), left = top(r)[-1];
    if (!left.waiting || !binds_first(left.waiting, following)) return;
    if (left.node) reading_push_hole(L, r, left.waiting, left.node);
    reading_push_hole(L, r, left.waiting, right.node);
    if (left.holes) push_holes(L, r, &left);
    const ast *node =
        reading_apply(L, r, left.waiting, lua_gettop(L) - before, left.from, right.to);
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
  link made = {.waiting = reading_own_form(L, r), .from = reading_position(L, 1)};
  made.holes = keep_holes(L, r, made.waiting);
  push(L, r, made);
  return 0;
}

static int apply_postfix(lua_State *L) {
  reading *r = reading_current(L);
  const reading_form *form = reading_own_form(L, r);
  if (form->has_level) reduce(L, r, form);
  link made = *last_operand(L, r);
  luaL_checkany(L, 1);
  made.to = reading_position(L, -1);
  lua_pop(L, 1);
  reading_push_hole(L, r, form, made.node);
  lua_insert(L, 1);
  made.node = reading_apply(L, r, form, lua_gettop(L), made.from, made.to);
  *top(r) = made;
  return 0;
}

static int apply_infix(lua_State *L) {
  reading *r = reading_current(L);
  const reading_form *form = reading_own_form(L, r);
  const ast *holes = keep_holes(L, r, form);
  reduce(L, r, form);
  top(r)->waiting = form;
  top(r)->holes = holes;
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
