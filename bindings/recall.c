#include "recall.h"

#include <string.h>

#include "chain.h"
#include "error.h"

/* How far a rule is taken to look past the last place where one inside it began or ended. */
enum { LOOKAHEAD = 1 << 14, FIRST_BUCKETS = 31 };

typedef struct {
  uint32_t number, rules, taken;
} rule;

/* Results are listed in the order in which they were found, and chained by their hash. */
typedef struct {
  uint64_t key;
  const ast *node; /* NULL if the rule did not match */
  uint32_t stop;
  uint32_t next; /* its index plus 1, or 0 */
} result;

static const rule *own_rule(lua_State *L) {
  return lua_touserdata(L, lua_upvalueindex(2));
}

static uint64_t key_of(const rule *which, uint32_t at) {
  return (uint64_t)at * which->rules + which->number;
}

/* Near places get near buckets, which keeps them in the cache. The count of buckets is odd. */
static uint32_t *bucket_of(const reading *r, uint64_t key) {
  return (uint32_t *)r->buckets.items + (uint32_t)key % (uint32_t)r->buckets.count;
}

static const result *find(const reading *r, uint64_t key) {
  const result *results = r->results.items;
  if (r->results.count == 0) return NULL;
  for (uint32_t i = *bucket_of(r, key); i > 0; i = results[i - 1].next) {
    if (results[i - 1].key == key) return &results[i - 1];
  }
  return NULL;
}

static void enter(const reading *r, uint32_t index) {
  result *entry = (result *)r->results.items + index;
  uint32_t *bucket = bucket_of(r, entry->key);
  entry->next = *bucket;
  *bucket = index + 1;
}

static void rehash(const reading *r) {
  memset(r->buckets.items, 0, r->buckets.count * sizeof(uint32_t));
  for (uint32_t i = 0; i < r->results.count; i++) enter(r, i);
}

static void add(lua_State *L, reading *r, result found) {
  if (r->results.count >= r->buckets.count) {
    size_t count = r->buckets.count ? 4 * r->buckets.count + 3 : FIRST_BUCKETS;
    reading_reserve(L, &r->buckets, count, sizeof(uint32_t));
    r->buckets.count = count;
    rehash(r);
  }
  reading_reserve(L, &r->results, r->results.count + 1, sizeof found);
  ((result *)r->results.items)[r->results.count] = found;
  enter(r, (uint32_t)r->results.count++);
}

/* A result comes after those that it depends on, so all before the first near the end are safe. How
 * far a rule read before it failed is not known, so it is tried again. */
void recall_forget_the_end(reading *r) {
  result *results = r->results.items;
  uint32_t farthest = 0;
  for (size_t i = 0; i < r->results.count; i++) {
    if (results[i].stop > farthest) farthest = results[i].stop;
  }
  size_t kept = 0;
  for (size_t i = 0; i < r->results.count && results[i].stop + LOOKAHEAD < farthest; i++) {
    if (results[i].node) results[kept++] = results[i];
  }
  r->results.count = kept;
  if (r->buckets.count > 0) rehash(r);
}

static int is_new(lua_State *L) {
  reading *r = reading_current(L);
  uint32_t at = reading_position(L, 2);
  bool is_known = at <= r->farthest && find(r, key_of(own_rule(L), at));
  if (at > r->farthest) r->farthest = at;
  lua_pushboolean(L, !is_known);
  return 1;
}

static int remember(lua_State *L) {
  reading *r = reading_current(L);
  uint32_t stop = reading_position(L, 2), from = reading_position(L, 3);
  const ast *node = lua_isnone(L, 4) ? chain_finish(L, r) : reading_check_node(L, 4);
  add(L, r, (result){.key = key_of(own_rule(L), from), .node = node, .stop = stop});
  lua_pushboolean(L, true);
  return 1;
}

static int forget(lua_State *L) {
  uint32_t at = reading_position(L, 2);
  add(L, reading_current(L), (result){.key = key_of(own_rule(L), at), .stop = at});
  lua_pushboolean(L, false);
  return 1;
}

static int recall(lua_State *L) {
  const rule *which = own_rule(L);
  const result *found =
      find(reading_current(L), key_of(which, reading_position(L, 2) - which->taken));
  if (!found || !found->node) return 0;
  lua_pushinteger(L, found->stop);
  return 1;
}

static int fetch(lua_State *L) {
  const result *found = find(reading_current(L), key_of(own_rule(L), reading_position(L, 1)));
  if (!found || !found->node) error_misuse(L, "the rule has not matched there");
  lua_pushlightuserdata(L, (void *)found->node);
  return 1;
}

static int new_rule(lua_State *L) {
  static const lua_CFunction functions[] = {is_new, remember, forget, recall, fetch};
  const int count = sizeof functions / sizeof *functions;
  rule made = {(uint32_t)luaL_checkinteger(L, 1), (uint32_t)luaL_checkinteger(L, 2),
               (uint32_t)luaL_checkinteger(L, 3)};
  *(rule *)lua_newuserdatauv(L, sizeof made, 0) = made;
  int shared = lua_gettop(L);
  for (int i = 0; i < count; i++) {
    lua_pushvalue(L, READING_UPVALUE);
    lua_pushvalue(L, shared);
    lua_pushcclosure(L, functions[i], 2);
  }
  return count;
}

const luaL_Reg recall_functions[] = {{"rule", new_rule}, {NULL, NULL}};
