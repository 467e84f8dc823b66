/* Terms for Lua. An integer of up to 64 bits and a boolean are plain values. Any other is a table
 * with its `class`, and:
 *
 *   an integer    `digits`                   a name       `name`
 *   an address    `address`                  a map        `number`, or each key and its value
 *   a term        `sorts`; and `node` if it is just that, or else any `place` and its fields
 *   a value of the built-in rules            `shown`, and its `sketch`: see observe.h
 *
 * `is_cut` says that fields are left out. Parts that are shared stay so. */
#ifndef BINDINGS_EXPORT_H
#define BINDINGS_EXPORT_H

#include "bridge.h"

typedef enum {
  EXPORT_WHOLE,
  EXPORT_TO_BUILD, /* without what is in maps and in the built-in rules' values */
  EXPORT_TO_SHOW,  /* without the fields of the classes that the callbacks list as `hidden` */
  EXPORT_START,    /* just the outer parts */
  EXPORT_TO_TRACE, /* the same, without what is in the maps that have numbers */
} export_extent;

/* From inside bridge_to_lua. Neither collects. */
void export_push(bridge *b, value v, export_extent extent);

/* Pushes a list of a reason and its causes, with `at`, `place` and the values that each shows. Of a
 * long chain it has only the two ends. */
void export_push_reasons(bridge *b, value reason);

/* The run's `write_term`, which calls write(term, limit) among the callbacks. */
char *export_write(run *r, value term, size_t limit);

#endif
