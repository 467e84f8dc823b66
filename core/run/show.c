#include "run/show.h"

#include <stdio.h>
#include <string.h>

#include "run/number.h"
#include "run/record.h"

/* A compound value that is partly written. A whole list is one of these. */
typedef struct {
  object *object;
  value rest;   /* of a list */
  size_t done;  /* members so far */
  size_t start; /* the length of the text when it began */
} open_value;

/* One walk either counts or writes. It keeps its own stack, as values may be a million deep. */
typedef struct {
  run *run;
  const show_style *style;
  bool counting, abridging;
  table lengths; /* while counting: of the objects met more than once */
  show_text text;
  size_t capacity, limit;
  open_value *stack;
  size_t depth, stack_capacity;
} walk;

/* Finding even the first digits of a longer integer would take too long for a quotation. */
enum { MAX_QUOTED_DIGITS = 10000 };

static char *reserve(walk *w, size_t more) {
  size_t needed = w->text.length + more;
  if (needed > w->capacity) {
    w->text.bytes = memory_grow(&w->run->memory, w->text.bytes, &w->capacity, needed, 1);
  }
  return w->text.bytes + w->text.length;
}

static void put(walk *w, const char *text) {
  size_t length = strlen(text);
  if (!w->counting && length) memcpy(reserve(w, length), text, length);
  w->text.length += length;
}

static void put_part(walk *w, size_t part) {
  put(w, w->style->part[part]);
}

static void put_integer(walk *w, value v) {
  size_t digits = integer_digit_count(w->run, v);
  if (w->abridging && digits > MAX_QUOTED_DIGITS) {
    char summary[64];
    (void)snprintf(summary, sizeof summary, "<about %zu digits>", digits);
    put(w, summary);
    return;
  }
  run_tick(w->run, digits);
  w->text.length += w->counting ? digits : integer_write(w->run, v, reserve(w, digits + 2));
}

static size_t opener(const object *o) {
  switch (o->type) {
  case OBJECT_MULTI: return SHOW_MULTI_OPEN;
  case OBJECT_TUPLE: return SHOW_TUPLE_OPEN;
  case OBJECT_CONS: return SHOW_CONS_OPEN;
  default: return SHOW_RECORD_OPEN;
  }
}

/* Counting remembers an object's length from its second visit on. A value shared 2^60 ways is
 * then counted at once, and one without sharing needs no table. */
static size_t *known_length(walk *w, const object *o) {
  if (!w->counting || !(o->flags & OBJECT_SEEN)) return NULL;
  return &table_entry_for(&w->run->memory, &w->lengths, o, value_of(o), NULL)->count;
}

static void open_compound(walk *w, object *o) {
  const size_t *known = known_length(w, o);
  if (known && *known) {
    w->text.length += *known;
    return;
  }
  w->stack =
      memory_grow(&w->run->memory, w->stack, &w->stack_capacity, w->depth + 1, sizeof(open_value));
  w->stack[w->depth++] = (open_value){o, value_of(o), 0, w->text.length};
  o->flags |= OBJECT_SHOWING;
  put_part(w, opener(o));
}

static void close_compound(walk *w, size_t closers) {
  const open_value *top = &w->stack[--w->depth];
  for (size_t i = 0; i < closers; i++) put_part(w, opener(top->object) + 2);
  size_t *known = known_length(w, top->object);
  if (known) *known = w->text.length - top->start;
  top->object->flags = (top->object->flags & ~OBJECT_SHOWING) | OBJECT_SEEN;
}

/* The one word that stands for the value, or SHOW_PART_COUNT if it has members to show. */
static show_part word_for(const walk *w, value v) {
  if (v == VALUE_NIL) return SHOW_EMPTY_LIST;
  if (value_is_bool(v)) return v == VALUE_TRUE ? SHOW_TRUE : SHOW_FALSE;
  const object *o = value_object(v);
  if (o->type == OBJECT_BOX) return SHOW_BOX;
  if (o->type == OBJECT_CLOSURE) return SHOW_CLOSURE;
  if (o->type == OBJECT_CONTINUATION) return SHOW_CONTINUATION;
  if (o->type != OBJECT_RECORD) return SHOW_PART_COUNT;
  if (*w->style->part[SHOW_RECORD]) return SHOW_RECORD;
  return o->flags & OBJECT_SHOWING ? SHOW_CYCLE : SHOW_PART_COUNT;
}

static void put_value(walk *w, value v) {
  if (integer_is(v)) {
    if (w->style->multi) put_part(w, SHOW_MULTI_OPEN);
    put_integer(w, v);
    if (w->style->multi) put_part(w, SHOW_MULTI_CLOSE);
    return;
  }
  show_part word = word_for(w, v);
  if (word == SHOW_PART_COUNT) {
    open_compound(w, value_object(v));
  } else {
    put_part(w, word);
  }
}

static void continue_list(walk *w, open_value *list) {
  if (list->done) put_part(w, SHOW_CONS_BETWEEN);
  if (list->rest == VALUE_NIL) {
    put_part(w, SHOW_EMPTY_LIST);
    close_compound(w, list->done);
    return;
  }
  const object *cell = value_object(list->rest);
  if (list->done++) put_part(w, SHOW_CONS_OPEN);
  list->rest = cell->slot[1];
  put_value(w, cell->slot[0]);
}

static void continue_compound(walk *w, open_value *top) {
  const object *o = top->object;
  if (top->done == o->count - (o->type != OBJECT_TUPLE)) {
    close_compound(w, 1);
    return;
  }
  size_t i = top->done++;
  if (i) put_part(w, opener(o) + 1);
  if (o->type == OBJECT_MULTI) {
    put_integer(w, o->slot[i + 1]);
  } else if (o->type == OBJECT_TUPLE) {
    put_value(w, o->slot[i]);
  } else {
    const record_field *field = &record_shape_of(o)->field[i];
    put(w, ast_text(field->name));
    put_part(w, SHOW_RECORD_ASSIGN);
    put_value(w, record_read(o, field->slot));
  }
}

/* Stops as soon as the text is longer than the limit. */
static void perform(walk *w, value v) {
  put_value(w, v);
  while (w->depth && w->text.length <= w->limit) {
    open_value *top = &w->stack[w->depth - 1];
    (top->object->type == OBJECT_CONS ? continue_list : continue_compound)(w, top);
    run_tick(w->run, 1);
  }
  while (w->depth) w->stack[--w->depth].object->flags &= ~OBJECT_SHOWING;
  memory_free(&w->run->memory, w->stack);
  memory_free(&w->run->memory, w->lengths.entries);
}

show_text show_value(run *r, const show_style *style, value v) {
  walk writer = {.run = r, .style = style, .limit = SIZE_MAX};
  if (value_is_object(v)) {
    r->heap.held[0] = v;
    heap_make_room(&r->heap, r->memory.budget / 2);
    v = r->heap.held[0];

    walk counter = {.run = r, .style = style, .counting = true};
    counter.limit = memory_room(&r->memory) / 2;
    perform(&counter, v);
    if (counter.text.length > counter.limit) memory_exhausted(&r->memory);
    reserve(&writer, counter.text.length + 2);
    writer.limit = counter.limit; /* the count of a cyclic value can be too low */
  }
  perform(&writer, v);
  if (writer.text.length > writer.limit) memory_exhausted(&r->memory);
  return writer.text;
}

show_text show_start(run *r, const show_style *style, value v, size_t limit) {
  walk w = {.run = r, .style = style, .abridging = true, .limit = limit};
  perform(&w, v);
  if (w.text.length > limit) {
    w.text.length = limit;
    while (w.text.length && (w.text.bytes[w.text.length] & 0xC0) == 0x80) w.text.length--;
    put(&w, "…");
  }
  return w.text;
}
