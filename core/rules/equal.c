/* Equality of terms, up to the names that they bind. Terms may be as deep as memory allows, and
 * cyclic through their maps, so this works from a list and does not recurse. */
#include "rules/map.h"

/* Two bound names that stand for each other. A scope is the index of its innermost pairing, plus 1,
 * or 0. */
typedef struct {
  value a, b;
  size_t outer;
} pairing;

/* Two terms that must be equal. Names in leaves are looked up in `scope`, and bare ones, which are
 * labels unless they are being bound or used, in `binding`. */
typedef struct {
  value a, b;
  size_t scope, binding;
} duty;

typedef struct {
  machine *machine;
  duty *duties;
  pairing *pairings;
  size_t duty_count, duty_capacity, pairing_count, pairing_capacity;
  size_t compared;
  table assumed; /* for each object, the latest one that it was compared with */
} comparison;

/* Small comparisons are spared the table. Keys of maps are compared by a call of their own. */
enum { FEW_COMPARISONS = 32, DEEPEST_KEYS = 32 };

static void add(comparison *c, duty d) {
  if (d.a == d.b && d.scope == 0 && d.binding == 0) return;
  c->duties = memory_grow(&c->machine->run->memory, c->duties, &c->duty_capacity, c->duty_count + 1,
                          sizeof d);
  c->duties[c->duty_count++] = d;
}

static bool same_name(const comparison *c, value a, value b, size_t scope) {
  for (; scope; scope = c->pairings[scope - 1].outer) {
    const pairing *p = &c->pairings[scope - 1];
    if (p->a == a || p->b == b) return p->a == a && p->b == b;
    term_visit(c->machine);
  }
  return a == b;
}

/* Adds to `*scope` what a binder binds in both terms. Returns false if the numbers differ. */
static bool pair_up(comparison *c, duty d, const rulebook_binder *binder, size_t *scope) {
  heap *h = &c->machine->run->heap;
  size_t first = h->kept_count;
  term_keep_bound(c->machine, d.a, binder);
  size_t count = h->kept_count - first;
  term_keep_bound(c->machine, d.b, binder);
  bool fits = h->kept_count == first + 2 * count;
  h->kept_count = first;
  for (size_t i = first; fits && i < first + count; i++) {
    c->pairings = memory_grow(h->memory, c->pairings, &c->pairing_capacity, c->pairing_count + 1,
                              sizeof(pairing));
    c->pairings[c->pairing_count++] = (pairing){h->kept[i], h->kept[i + count], *scope};
    *scope = c->pairing_count;
  }
  return fits;
}

static bool add_fields(comparison *c, duty d) {
  const rulebook_class *class = &c->machine->book->classes[term_class(d.a)];
  if (term_count(d.a) != term_count(d.b)) return false;
  for (uint32_t i = 0; i < term_count(d.a); i++) {
    duty field = {term_fields(d.a)[i], term_fields(d.b)[i], d.scope, d.binding};
    if (term_is_use(c->machine, d.a, i)) field.binding = d.scope;
    for (uint32_t k = 0; k < class->binder_count; k++) {
      const rulebook_binder *binder = &class->binders[k];
      bool binds = binder->names == i, is_pattern = binds && binder->is_pattern;
      if ((is_pattern || binder->scope >> i & 1) && !pair_up(c, d, binder, &field.scope))
        return false;
      if (binds && !is_pattern && !pair_up(c, d, binder, &field.binding)) return false;
    }
    /* Below a list's items, bare names are labels again. */
    bool is_inside = term_is(d.a, CLASS_LIST) || term_is_name(c->machine, field.a);
    if (!is_inside && field.binding == d.binding) field.binding = 0;
    add(c, field);
  }
  return true;
}

static bool add_entries(comparison *c, value a, value b) {
  heap *h = &c->machine->run->heap;
  size_t first = h->kept_count;
  map_keep_entries(c->machine, b);
  size_t count = h->kept_count - first;
  h->kept_count = first;
  map_keep_entries(c->machine, a);
  bool fits = h->kept_count == first + count;
  for (size_t at = first; fits && at < first + count; at += 2) {
    value other = map_get(c->machine, b, h->kept[at]);
    fits = other != VALUE_NONE;
    if (fits) add(c, (duty){.a = h->kept[at + 1], .b = other});
  }
  h->kept_count = first;
  return fits;
}

/* A pair that has been met before is being compared already. That ends cycles, and keeps terms that
 * share their parts from taking exponential time. */
static bool is_assumed(comparison *c, duty d) {
  if (d.scope || d.binding || ++c->compared <= FEW_COMPARISONS) return false;
  const void *a = value_object(d.a);
  uint64_t hash = d.a / sizeof(value) + d.b * UINT64_C(0x9E3779B97F4A7C15);
  table_entry *entry = table_entry_for(&c->machine->run->memory, &c->assumed, a, hash, NULL);
  bool is_known = entry->pointer == value_object(d.b);
  entry->pointer = value_object(d.b);
  return is_known;
}

/* Of the values that only built-in rules make, data is compared by its parts, and the rest is equal
 * only to itself. */
static bool add_members(comparison *c, const object *a, const object *b) {
  if (a->count != b->count) return false;
  if (a->type == OBJECT_TEXT) return memcmp(a->slot, b->slot, a->count * sizeof(value)) == 0;
  bool is_plain = a->type == OBJECT_TUPLE || a->type == OBJECT_CONS;
  bool has_head = a->type == OBJECT_MULTI || a->type == OBJECT_RECORD || a->type == OBJECT_VARIANT;
  if (!is_plain && !(has_head && a->slot[0] == b->slot[0])) return a == b;
  for (uint32_t i = is_plain ? 0 : 1; i < a->count; i++) {
    add(c, (duty){.a = a->slot[i], .b = b->slot[i]});
  }
  return true;
}

static bool add_cells(void *context, value a, value b) {
  if (a == VALUE_NONE || b == VALUE_NONE) return a == b;
  add(context, (duty){.a = a, .b = b});
  return true;
}

static bool discharge(comparison *c, duty d) {
  machine *m = c->machine;
  size_t names = term_is(d.a, CLASS_LEAF) || term_is(d.b, CLASS_LEAF) ? d.scope : d.binding;
  d.a = term_unwrapped(d.a);
  d.b = term_unwrapped(d.b);
  if (term_is_name(m, d.a)) return same_name(c, d.a, d.b, names);
  if (integer_is(d.a) && integer_is(d.b)) return integer_compare(m->run, d.a, d.b) == 0;
  if (map_is(d.a) && map_is(d.b)) {
    return d.a == d.b || is_assumed(c, (duty){.a = d.a, .b = d.b}) || add_entries(c, d.a, d.b);
  }
  if (!value_is_object(d.a) || !value_is(d.b, value_object(d.a)->type)) return d.a == d.b;
  if (is_assumed(c, d)) return true;
  if (value_is(d.a, OBJECT_STORE))
    return machine_compare_stores(m, (value[]){d.a, d.b}, add_cells, c);
  if (!value_is(d.a, OBJECT_TERM)) return add_members(c, value_object(d.a), value_object(d.b));
  return term_class(d.a) == term_class(d.b) && add_fields(c, d);
}

bool term_equal_slowly(machine *m, value a, value b) {
  if (++m->comparisons > DEEPEST_KEYS) {
    failure_raise(&m->run->failure, FAILURE_STACK_OVERFLOW, "maps are nested too deeply in keys");
  }
  comparison c = {.machine = m};
  bool equal = discharge(&c, (duty){.a = a, .b = b});
  while (equal && c.duty_count) {
    term_visit(m);
    equal = discharge(&c, c.duties[--c.duty_count]);
  }
  memory_free(&m->run->memory, c.duties);
  memory_free(&m->run->memory, c.pairings);
  memory_free(&m->run->memory, c.assumed.entries);
  m->comparisons--;
  return equal;
}
