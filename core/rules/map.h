/* Finite maps, such as σ, Γ and M. They never change: adding to one gives another, which shares all
 * but one path of a trie with it. ∅ is VALUE_EMPTY_ENV.
 *
 * A link stands for another map. It ties the knot of a map that holds itself, and carries the
 * number by which a derivation knows a map. */
#ifndef RULES_MAP_H
#define RULES_MAP_H

#include "rules/term.h"

static inline bool map_is(value v) {
  return v == VALUE_EMPTY_ENV || value_is(v, OBJECT_MAP);
}

/* What the map has for a key, or VALUE_NONE. It never collects. */
value map_get(machine *m, value map, value key);

/* map[key ↦ v], or without the key if `v` is VALUE_NONE. */
value map_put(machine *m, value map, value key, value v);

/* Pushes each key and then its value onto `kept`. It never collects. */
void map_keep_entries(machine *m, value map);

/* A new link to `map`, with the next number if a derivation is listening. */
value map_link(machine *m, value map);

/* The number of a link, or 0. */
uint64_t map_number(value map);

/* Makes a link stand for another map. Returns false if it is no link. */
bool map_relink(value link, value map);

#endif
