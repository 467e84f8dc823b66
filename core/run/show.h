/* Values as text. The language supplies every word and bracket. */
#ifndef RUN_SHOW_H
#define RUN_SHOW_H

#include "run/run.h"

/* X(part, key). */
#define SHOW_PARTS(X)                                                                              \
  X(MULTI_OPEN, "multi_open")                                                                      \
  X(MULTI_BETWEEN, "multi_between")                                                                \
  X(MULTI_CLOSE, "multi_close")                                                                    \
  X(TUPLE_OPEN, "tuple_open")                                                                      \
  X(TUPLE_BETWEEN, "tuple_between")                                                                \
  X(TUPLE_CLOSE, "tuple_close")                                                                    \
  X(CONS_OPEN, "cons_open")                                                                        \
  X(CONS_BETWEEN, "cons_between")                                                                  \
  X(CONS_CLOSE, "cons_close")                                                                      \
  X(RECORD_OPEN, "record_open")                                                                    \
  X(RECORD_BETWEEN, "record_between")                                                              \
  X(RECORD_CLOSE, "record_close")                                                                  \
  X(RECORD_ASSIGN, "record_assign")                                                                \
  X(RECORD, "record") /* unless it is empty, this stands for every record */                       \
  X(CYCLE, "cycle")   /* a record inside itself */                                                 \
  X(EMPTY_LIST, "empty_list")                                                                      \
  X(QUOTE, "quote") /* on both sides of a string */                                                \
  X(TRUE, "yes")                                                                                   \
  X(FALSE, "no")                                                                                   \
  X(UNIT, "unit")                                                                                  \
  X(SUSPENSION, "suspension")                                                                      \
  X(BOX, "box")                                                                                    \
  X(CLOSURE, "closure")                                                                            \
  X(CONTINUATION, "continuation")

#define SHOW_ENUM(part, key) SHOW_##part,
typedef enum { SHOW_PARTS(SHOW_ENUM) SHOW_PART_COUNT } show_part;
#undef SHOW_ENUM

enum { SHOW_MAX_PART = 64 };

typedef struct {
  char part[SHOW_PART_COUNT][SHOW_MAX_PART];
  bool multi; /* does an integer show as a multi-integer of one? */
  bool sorts_fields;
} show_style;

/* `bytes` comes from the run's gate. */
typedef struct {
  char *bytes;
  size_t length;
} show_text;

/* The one word that stands for a value other than an integer, or NULL if it shows its contents. */
const char *show_word(const show_style *style, value v);

/* The whole value. Its length is counted first, and if the budget cannot hold the text and the
 * host's copy of it, this raises a memory limit having written nothing. It may collect. */
show_text show_value(run *r, const show_style *style, value v);

/* The first `limit` bytes or so, then an ellipsis if there is more. It never collects. */
show_text show_start(run *r, const show_style *style, value v, size_t limit);

#endif
