#include "rules/map.h"

/* The first slot says what the others are: keys and values in turn; a map for each value of the
 * next few bits of the keys' hashes; or, from MAP_LINK on, the map that it stands for. */
enum { MAP_ENTRIES, MAP_BRANCH, MAP_LINK };
enum { BITS = 3, BRANCHES = 1 << BITS, MOST_ENTRIES = 8, MOST_LEVELS = 10 };

static bool has_shape(value map, value shape) {
  return map != VALUE_EMPTY_ENV && value_slots(map)[0] == shape;
}

static bool is_link(value map) {
  return value_is(map, OBJECT_MAP) && value_slots(map)[0] >= MAP_LINK;
}

static value followed(value map) {
  return is_link(map) ? value_slots(map)[1] : map;
}

static uint32_t entry_count(value entries) {
  return entries == VALUE_EMPTY_ENV ? 0 : value_object(entries)->count / 2;
}

/* Names and addresses are numbered in order, which spreads them evenly. */
static uint64_t hash_of(const machine *m, value key) {
  if (value_is_small(key)) return (uint64_t)integer_untag(m->run->shift, key);
  if (term_is_name(m, key)) return value_index(term_fields(key)[NAME_SERIAL]);
  if (value_is(key, OBJECT_BOX)) return rules_address(key);
  return value_is(key, OBJECT_BIG) ? value_slots(key)[0] : term_class(key);
}

static uint32_t branch_of(uint64_t hash, size_t level) {
  return 1 + (uint32_t)(hash >> (level * BITS)) % BRANCHES;
}

/* The slot of a key among entries, or the one past the last. */
static uint32_t slot_of(machine *m, value entries, value key) {
  bool is_unique = !value_is_object(key) || term_is_name(m, key) || value_is(key, OBJECT_BOX);
  uint32_t slot = 1, end = 1 + 2 * entry_count(entries);
  for (; slot < end; slot += 2) {
    value other = value_slots(entries)[slot];
    if (other == key || (!is_unique && term_equal(m, other, key))) break;
  }
  return slot;
}

value map_get(machine *m, value map, value key) {
  map = followed(map);
  key = term_unwrapped(key);
  for (size_t level = 0; has_shape(map, MAP_BRANCH); level++) {
    map = value_slots(map)[branch_of(hash_of(m, key), level)];
  }
  uint32_t slot = slot_of(m, map, key);
  return slot < 2 * entry_count(map) ? value_slots(map)[slot + 1] : VALUE_NONE;
}

/* Makes a part of a trie from the roots on `kept` from `first` on, and pops them. */
static value from_kept(machine *m, value shape, size_t first) {
  heap *h = &m->run->heap;
  size_t count = h->kept_count - first;
  if (count == 0) return VALUE_EMPTY_ENV;
  object *made = heap_new(h, OBJECT_MAP, 1 + count);
  made->slot[0] = shape;
  value_copy(made->slot + 1, h->kept + first, count);
  h->kept_count = first;
  return value_of(made);
}

/* The same for entries, which become a branch if they are too many. */
static value from_entries(machine *m, size_t first, size_t level) {
  heap *h = &m->run->heap;
  size_t end = h->kept_count;
  if ((end - first) / 2 <= MOST_ENTRIES || level == MOST_LEVELS) {
    return from_kept(m, MAP_ENTRIES, first);
  }
  for (uint32_t branch = 1; branch <= BRANCHES; branch++) {
    size_t start = h->kept_count;
    for (size_t at = first; at < end; at += 2) {
      if (branch_of(hash_of(m, h->kept[at]), level) != branch) continue;
      heap_keep(h, h->kept[at]);
      heap_keep(h, h->kept[at + 1]);
    }
    heap_keep(h, from_kept(m, MAP_ENTRIES, start));
  }
  value made = from_kept(m, MAP_BRANCH, end);
  h->kept_count = first;
  return made;
}

value map_put(machine *m, value map, value key, value v) {
  heap *h = &m->run->heap;
  key = term_unwrapped(key);
  uint64_t hash = hash_of(m, key);
  size_t level = 0;
  for (map = followed(map); has_shape(map, MAP_BRANCH); level++) {
    heap_keep(h, map);
    map = value_slots(map)[branch_of(hash, level)];
  }

  uint32_t replaced = slot_of(m, map, key);
  size_t first = h->kept_count;
  if (v != VALUE_NONE) {
    heap_keep(h, key);
    heap_keep(h, v);
  }
  for (uint32_t slot = 1; slot < 2 * entry_count(map); slot += 2) {
    if (slot == replaced) continue;
    heap_keep(h, value_slots(map)[slot]);
    heap_keep(h, value_slots(map)[slot + 1]);
  }
  value made = from_entries(m, first, level);

  while (level-- > 0) {
    value below = made;
    value *copy = machine_new(m, OBJECT_MAP, 1 + BRANCHES, &below, &made);
    value_copy(copy, value_slots(h->kept[--h->kept_count]), 1 + BRANCHES);
    copy[branch_of(hash, level)] = below;
  }
  return made;
}

/* It recurses at most MOST_LEVELS deep. */
void map_keep_entries(machine *m, value map) {
  map = followed(map);
  if (map == VALUE_EMPTY_ENV) return;
  for (uint32_t slot = 1; slot < value_object(map)->count; slot++) {
    term_visit(m);
    if (has_shape(map, MAP_BRANCH)) {
      map_keep_entries(m, value_slots(map)[slot]);
    } else {
      heap_keep(&m->run->heap, value_slots(map)[slot]);
    }
  }
}

value map_link(machine *m, value map) {
  value made;
  map = followed(map);
  value *link = machine_new(m, OBJECT_MAP, 2, &map, &made);
  link[0] = MAP_LINK + (m->reporting ? ++m->maps : 0);
  link[1] = map;
  return made;
}

uint64_t map_number(value map) {
  return is_link(map) ? value_slots(map)[0] - MAP_LINK : 0;
}

bool map_relink(value link, value map) {
  if (!is_link(link) || !map_is(map)) return false;
  value_slots(link)[1] = followed(map);
  return true;
}
