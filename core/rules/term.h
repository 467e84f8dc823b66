/* Terms: what rules in text match and build. An integer, a boolean, an address and a map are terms
 * as they are. Any other has a class, fields, and the set of all the sorts that allow it.
 *
 * The program's own terms are fixed objects, and each is just what its `origin` node says. A term
 * that substitution has changed keeps its origin only as its place. */
#ifndef RULES_TERM_H
#define RULES_TERM_H

#include "rules/machine.h"
#include "run/integer.h"

enum { TERM_CLASS, TERM_SORTS, TERM_ORIGIN, TERM_FIELDS };

/* Each name is one fixed term for the whole run. */
enum { NAME_SERIAL, NAME_NODE, NAME_VARIANTS, NAME_SIZE };

static inline bool term_is(value v, uint32_t class) {
  return value_is(v, OBJECT_TERM) && value_slots(v)[TERM_CLASS] == class;
}

static inline value *term_fields(value term) {
  return value_slots(term) + TERM_FIELDS;
}

static inline uint32_t term_count(value term) {
  return value_object(term)->count - TERM_FIELDS;
}

/* NULL if it has none. */
static inline const ast *term_origin(value v) {
  return value_is(v, OBJECT_TERM) ? value_pointer(value_slots(v)[TERM_ORIGIN]) : NULL;
}

/* Is it a part of the program, unchanged? */
static inline bool term_is_written(value v) {
  return term_origin(v) && (value_object(v)->flags & OBJECT_FIXED);
}

static inline value term_unwrapped(value v) {
  return term_is(v, CLASS_LEAF) ? term_fields(v)[0] : v;
}

uint32_t term_class_slowly(value v);

/* A leaf has the class of what is in it. */
static inline uint32_t term_class(value v) {
  v = term_unwrapped(v);
  if (value_is_small(v)) return CLASS_INTEGER;
  return value_is(v, OBJECT_TERM) ? (uint32_t)value_slots(v)[TERM_CLASS] : term_class_slowly(v);
}

/* A list is of the sorts that allow all its items. */
static inline uint64_t term_sorts(const machine *m, value v) {
  if (value_is(v, OBJECT_TERM)) return value_slots(v)[TERM_SORTS];
  return m->book->classes[term_class(v)].sorts;
}

static inline bool term_is_name(const machine *m, value v) {
  return value_is(v, OBJECT_TERM) && m->book->classes[value_slots(v)[TERM_CLASS]].is_name;
}

static inline bool term_is_use(const machine *m, value term, uint32_t field) {
  return field < RULEBOOK_MAX_FIELDS &&
         m->book->classes[value_slots(term)[TERM_CLASS]].uses >> field & 1;
}

/* An Id node with the name's text, which is in no tree. */
static inline const ast *term_name_node(value name) {
  return value_pointer(term_fields(name)[NAME_NODE]);
}

/* Walking over terms takes a step for each so many, so that steps bound its time. */
static inline void term_visit(machine *m) {
  enum { VISITS_PER_STEP = 64 };
  if (++m->visits % VISITS_PER_STEP == 0) run_step(m->run);
}

/* To make a term, take a blank one, which may collect; set its fields; and finish it. */
value term_blank(machine *m, uint32_t class, size_t count, bool fixed);
value term_finish(const machine *m, value blank);

/* Makes a term of the `count` topmost roots on the heap's `kept` stack, and pops them. */
value term_from_kept(machine *m, uint32_t class, size_t count, bool fixed);

/* `v` in a leaf, if it is a name. */
value term_wrapped(machine *m, value v);

/* Neither collects. A variant of a name is one that the run has not had yet. */
value term_name(machine *m, uint32_t class, const char *text, size_t length);
value term_name_variant(machine *m, value name);

/* Pushes onto `kept` the names that a binder of this term binds. It never collects. */
void term_keep_bound(machine *m, value term, const rulebook_binder *binder);

/* program.c: the term of a node, which is the same each time; and an integer that never moves. */
value term_of_node(machine *m, const ast *node);
value term_fixed_integer(machine *m, value n);

/* equal.c: whether two terms differ at most in their bound names. It never collects. */
bool term_equal_slowly(machine *m, value a, value b);

static inline bool term_equal(machine *m, value a, value b) {
  return a == b || ((value_is_object(a) || value_is_object(b)) && term_equal_slowly(m, a, b));
}

/* substitute.c: puts the terms of a map in place of its names, wherever those are free. */
value term_substitute(machine *m, value term, value map);

#endif
