#include "run/show.h"

#include <stdio.h>
#include <string.h>

#include "run/data.h"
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
  if (needed > w->capacity || !w->text.bytes) {
    w->text.bytes = memory_grow(&w->run->memory, w->text.bytes, &w->capacity, needed, 1);
  }
  return w->text.bytes + w->text.length;
}

static void put_bytes(walk *w, const char *bytes, size_t length) {
  if (!w->counting && length) memcpy(reserve(w, length), bytes, length);
  w->text.length += length;
}

static void put(walk *w, const char *text) {
  put_bytes(w, text, strlen(text));
}

static void put_part(walk *w, show_part part) {
  put(w, w->style->part[part]);
}

/* Between quotes, a string is escaped so that its end is plain. */
static void put_string(walk *w, value v) {
  const char *quote = w->style->part[SHOW_QUOTE], *bytes = data_text(v);
  put(w, quote);
  for (size_t i = 0; i < data_text_length(v) && w->text.length <= w->limit; i++) {
    char c = bytes[i];
    if (*quote && (c == '\n' || c == '\t')) {
      put(w, c == '\n' ? "\\n" : "\\t");
      continue;
    }
    if (*quote && (c == '\\' || (c == *quote && !quote[1]))) put(w, "\\");
    put_bytes(w, &c, 1);
  }
  put(w, quote);
  run_tick(w->run, data_text_length(v));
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

typedef struct {
  show_part open, between, close;
} punctuation;

static punctuation punctuation_of(const object *o) {
  switch (o->type) {
  case OBJECT_MULTI: return (punctuation){SHOW_MULTI_OPEN, SHOW_MULTI_BETWEEN, SHOW_MULTI_CLOSE};
  case OBJECT_CONS: return (punctuation){SHOW_CONS_OPEN, SHOW_CONS_BETWEEN, SHOW_CONS_CLOSE};
  case OBJECT_RECORD:
    return (punctuation){SHOW_RECORD_OPEN, SHOW_RECORD_BETWEEN, SHOW_RECORD_CLOSE};
  default: return (punctuation){SHOW_TUPLE_OPEN, SHOW_TUPLE_BETWEEN, SHOW_TUPLE_CLOSE};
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
  if (o->type == OBJECT_VARIANT) put(w, data_variant_of(o)->name);
  put_part(w, punctuation_of(o).open);
}

static void close_compound(walk *w, size_t closers) {
  const open_value *top = &w->stack[--w->depth];
  for (size_t i = 0; i < closers; i++) put_part(w, punctuation_of(top->object).close);
  size_t *known = known_length(w, top->object);
  if (known) *known = w->text.length - top->start;
  top->object->flags = (top->object->flags & ~OBJECT_SHOWING) | OBJECT_SEEN;
}

const char *show_word(const show_style *style, value v) {
  if (v == VALUE_NIL) return style->part[SHOW_EMPTY_LIST];
  if (value_is_bool(v)) return style->part[v == VALUE_TRUE ? SHOW_TRUE : SHOW_FALSE];
  if (v == VALUE_UNIT) return style->part[SHOW_UNIT];
  if (v == VALUE_EMPTY_ENV) return "<environment>";
  if (v == VALUE_NONE) return "nothing";
  const object *o = value_object(v);
  switch (o->type) {
  case OBJECT_STORE: return "<store>";
  case OBJECT_BOX: return style->part[SHOW_BOX];
  case OBJECT_CLOSURE: return style->part[value_is_suspension(v) ? SHOW_SUSPENSION : SHOW_CLOSURE];
  case OBJECT_CONTINUATION: return style->part[SHOW_CONTINUATION];
  case OBJECT_CONSTRUCTOR: return data_variant_of(o)->constructor_word;
  case OBJECT_VARIANT: {
    const data_variant *variant = data_variant_of(o);
    return v == variant->constant ? variant->name : variant->word;
  }
  case OBJECT_BINDING: return "<environment>";
  case OBJECT_CODE: return "<expression>";
  case OBJECT_RECORD:
    if (*style->part[SHOW_RECORD]) return style->part[SHOW_RECORD];
    return o->flags & OBJECT_SHOWING ? style->part[SHOW_CYCLE] : NULL;
  default: return NULL;
  }
}

static void put_value(walk *w, value v) {
  if (w->run->options.has_only_terms || value_is_term(v)) {
    char *text = w->run->options.write_term(w->run, v, w->limit);
    put(w, text);
    memory_free(&w->run->memory, text);
    return;
  }
  if (integer_is(v)) {
    if (w->style->multi) put_part(w, SHOW_MULTI_OPEN);
    put_integer(w, v);
    if (w->style->multi) put_part(w, SHOW_MULTI_CLOSE);
    return;
  }
  if (value_is(v, OBJECT_TEXT)) {
    put_string(w, v);
    return;
  }
  const char *word = show_word(w->style, v);
  if (word) {
    put(w, word);
  } else {
    open_compound(w, value_object(v));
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
  size_t first = o->type == OBJECT_TUPLE ? 0 : 1;
  if (first + top->done == o->count) {
    close_compound(w, 1);
    return;
  }
  size_t i = top->done++;
  if (i) put_part(w, punctuation_of(o).between);
  if (o->type == OBJECT_MULTI) {
    put_integer(w, o->slot[first + i]);
  } else if (o->type != OBJECT_RECORD) {
    put_value(w, o->slot[first + i]);
  } else {
    record_field field = record_field_at(record_shape_of(o), (uint32_t)i, w->style->sorts_fields);
    put(w, ast_text(field.name));
    put_part(w, SHOW_RECORD_ASSIGN);
    put_value(w, record_read(o, field.slot));
  }
}

/* Stops as soon as the text is longer than the limit. */
static void perform(walk *w, value v) {
  put_value(w, v);
  while (w->depth && w->text.length <= w->limit) {
    open_value *top = &w->stack[w->depth - 1];
    if (top->object->type == OBJECT_CONS) {
      continue_list(w, top);
    } else {
      continue_compound(w, top);
    }
    run_tick(w->run, 1);
  }
  while (w->depth) w->stack[--w->depth].object->flags &= ~OBJECT_SHOWING;
  memory_free(&w->run->memory, w->stack);
  memory_free(&w->run->memory, w->lengths.entries);
}

show_text show_value(run *r, const show_style *style, value v) {
  walk writer = {.run = r, .style = style, .limit = SIZE_MAX};
  if (r->options.has_only_terms) writer.limit = memory_room(&r->memory) / 2;
  if (value_is_object(v) && !r->options.has_only_terms) {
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
