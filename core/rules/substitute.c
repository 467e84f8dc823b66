/* t[x ← v], which renames what t binds wherever that would capture a name of v. A name in a
 * leaf is a use, and a bare one only where its class says so. Terms may be as deep as memory
 * allows, so the work waits on the heap's `kept` stack, where it is also safe from the collector.
 */
#include "rules/map.h"

static value *root(machine *m, size_t index) {
  return &m->run->heap.kept[index];
}

/* Might a name be free in it? */
static bool is_open(const machine *m, value v) {
  return value_is(v, OBJECT_TERM) && !term_is_name(m, v) &&
         !(value_object(v)->flags & OBJECT_CLOSED);
}

static bool is_in_scope(const rulebook_binder *binder, uint32_t field) {
  return (binder->scope >> field & 1) || (binder->is_pattern && binder->names == field);
}

/* Takes the roots of a term and two maps. Each name that the term binds for one of its fields gets
 * in the first map what the second has for it, or else `otherwise`. */
static void enter_scope(machine *m, size_t term, uint32_t field, size_t map, size_t renamed,
                        value otherwise) {
  heap *h = &m->run->heap;
  const rulebook_class *class = &m->book->classes[value_slots(*root(m, term))[TERM_CLASS]];
  size_t first = h->kept_count;
  for (uint32_t k = 0; k < class->binder_count; k++) {
    if (is_in_scope(&class->binders[k], field))
      term_keep_bound(m, *root(m, term), &class->binders[k]);
  }
  while (h->kept_count > first) {
    value name = h->kept[--h->kept_count], given = map_get(m, *root(m, renamed), name);
    value changed = map_put(m, *root(m, map), name, given == VALUE_NONE ? otherwise : given);
    *root(m, map) = changed;
  }
}

/* Adds a name to the map in the root `found`, unless that in `bound` has it. Tells whether it did.
 */
static bool add_if_free(machine *m, value name, size_t bound, size_t found) {
  if (!term_is_name(m, name) || map_get(m, *root(m, bound), name) != VALUE_NONE) return false;
  value more = map_put(m, *root(m, found), name, VALUE_TRUE);
  *root(m, found) = more;
  return true;
}

/* Adds a term's free names to the map in a root. A term without any remembers that. */
static void add_free_names(machine *m, value term, size_t found) {
  heap *h = &m->run->heap;
  if (!is_open(m, term)) return;
  size_t whole = heap_keep(h, term), none = heap_keep(h, VALUE_EMPTY_ENV);
  size_t part = heap_keep(h, term), bound = heap_keep(h, VALUE_EMPTY_ENV);
  bool is_closed = true;
  for (;;) { /* above those, pairs of a part and the names that are bound around it wait */
    term_visit(m);
    if (add_if_free(m, term_unwrapped(*root(m, part)), bound, found)) is_closed = false;
    for (uint32_t i = 0; i < term_count(*root(m, part)); i++) {
      bool is_use = term_is_use(m, *root(m, part), i);
      if (is_use && add_if_free(m, term_fields(*root(m, part))[i], bound, found)) is_closed = false;
      if (!is_open(m, term_fields(*root(m, part))[i])) continue;
      heap_keep(h, term_fields(*root(m, part))[i]);
      enter_scope(m, part, i, heap_keep(h, *root(m, bound)), none, VALUE_TRUE);
    }
    if (h->kept_count == bound + 1) break;
    *root(m, bound) = h->kept[--h->kept_count];
    *root(m, part) = h->kept[--h->kept_count];
  }
  if (is_closed) value_object(*root(m, whole))->flags |= OBJECT_CLOSED;
  h->kept_count = whole;
}

/* The roots of a term that is being rebuilt. After them come those of its fields that are done. */
enum {
  JOB_OUTER,   /* where the job for the term around it starts */
  JOB_TERM,    /* as it was */
  JOB_MAP,     /* what goes in place of each name in a leaf */
  JOB_BINDING, /* the same for bare names, where the term around it binds or uses those */
  JOB_RENAMED, /* the new names of those that it binds itself */
  JOB_SIZE
};

/* Chooses new names for those that a job's term binds and that are in the map at `avoided`. */
static void rename_bound(machine *m, size_t job, size_t avoided) {
  heap *h = &m->run->heap;
  const rulebook_class *class =
      &m->book->classes[value_slots(*root(m, job + JOB_TERM))[TERM_CLASS]];
  if (*root(m, avoided) == VALUE_EMPTY_ENV) return;
  for (uint32_t k = 0; k < class->binder_count; k++) {
    term_keep_bound(m, *root(m, job + JOB_TERM), &class->binders[k]);
  }
  while (h->kept_count > job + JOB_SIZE) {
    value name = h->kept[--h->kept_count];
    bool is_replaced = map_get(m, *root(m, job + JOB_MAP), name) != VALUE_NONE;
    bool is_harmless = is_replaced && *root(m, avoided + 1) == name;
    if (is_harmless || map_get(m, *root(m, avoided), name) == VALUE_NONE) continue;
    value leaf = term_wrapped(m, term_name_variant(m, name));
    value renamed = map_put(m, *root(m, job + JOB_RENAMED), name, leaf);
    *root(m, job + JOB_RENAMED) = renamed;
  }
}

/* Starts the job for a job's next field. */
static size_t start_field(machine *m, size_t job, uint32_t field) {
  heap *h = &m->run->heap;
  value term = *root(m, job + JOB_TERM), kid = term_fields(term)[field];
  const rulebook_class *class = &m->book->classes[value_slots(term)[TERM_CLASS]];
  bool is_inside = term_is(term, CLASS_LIST) || term_is_name(m, kid);
  value binding = is_inside ? *root(m, job + JOB_BINDING) : VALUE_EMPTY_ENV;
  if (term_is_use(m, term, field)) binding = *root(m, job + JOB_MAP);
  for (uint32_t k = 0; k < class->binder_count; k++) {
    const rulebook_binder *binder = &class->binders[k];
    if (binder->names == field && !binder->is_pattern) binding = *root(m, job + JOB_RENAMED);
  }
  size_t inner = heap_keep(h, value_of_index(job));
  heap_keep(h, kid);
  heap_keep(h, *root(m, job + JOB_MAP));
  heap_keep(h, binding);
  heap_keep(h, VALUE_EMPTY_ENV);
  enter_scope(m, job + JOB_TERM, field, inner + JOB_MAP, job + JOB_RENAMED, VALUE_NONE);
  return inner;
}

/* What a job gives without a look at any fields, or VALUE_NONE. */
static value at_once(machine *m, size_t job) {
  value term = *root(m, job + JOB_TERM), map = *root(m, job + JOB_MAP);
  value binding = *root(m, job + JOB_BINDING);
  if (term_is(term, CLASS_LEAF) || term_is_name(m, term)) {
    value given = map_get(m, term_is_name(m, term) ? binding : map, term);
    if (given == VALUE_NONE) return term;
    if (!term_is_name(m, term)) return given;
    return term_is_name(m, term_unwrapped(given)) ? term_unwrapped(given) : term;
  }
  if (!value_is(term, OBJECT_TERM)) return term;
  bool stays = binding == VALUE_EMPTY_ENV && (map == VALUE_EMPTY_ENV || !is_open(m, term));
  return stays ? term : VALUE_NONE;
}

/* Builds the term of a job whose fields are done. One that has not changed is kept. */
static value rebuilt(machine *m, size_t job) {
  value old = *root(m, job + JOB_TERM);
  size_t count = term_count(old), size = count * sizeof(value);
  if (count == 0 || memcmp(term_fields(old), root(m, job + JOB_SIZE), size) == 0) return old;
  value origin = value_slots(old)[TERM_ORIGIN];
  value term = term_from_kept(m, (uint32_t)value_slots(old)[TERM_CLASS], count, false);
  value_slots(term)[TERM_ORIGIN] = origin;
  return term;
}

/* Pushes two roots: the free names of a map's terms, and its key if it has just one. */
static size_t keep_avoided(machine *m, size_t map) {
  heap *h = &m->run->heap;
  size_t avoided = heap_keep(h, VALUE_EMPTY_ENV), only = heap_keep(h, VALUE_NONE);
  map_keep_entries(m, *root(m, map));
  if (h->kept_count == only + 3) *root(m, only) = *root(m, only + 1);
  for (; h->kept_count > only + 1; h->kept_count -= 2) {
    add_free_names(m, h->kept[h->kept_count - 1], avoided);
  }
  return avoided;
}

value term_substitute(machine *m, value term, value map) {
  heap *h = &m->run->heap;
  size_t given = heap_keep(h, term), avoided = keep_avoided(m, heap_keep(h, map));
  size_t first = heap_keep(h, value_of_index(0)), job = first;
  heap_keep(h, *root(m, given));
  heap_keep(h, *root(m, given + 1));
  heap_keep(h, VALUE_EMPTY_ENV);
  heap_keep(h, VALUE_EMPTY_ENV);
  for (;;) {
    term_visit(m);
    uint32_t done = (uint32_t)(h->kept_count - job - JOB_SIZE);
    value result = done == 0 ? at_once(m, job) : VALUE_NONE;
    if (result == VALUE_NONE && done < term_count(*root(m, job + JOB_TERM))) {
      if (done == 0) rename_bound(m, job, avoided);
      job = start_field(m, job, done);
      continue;
    }
    if (result == VALUE_NONE) result = rebuilt(m, job);
    if (job == first) {
      h->kept_count = given;
      return result;
    }
    h->kept_count = job;
    job = value_index(*root(m, job + JOB_OUTER));
    heap_keep(h, result);
  }
}
