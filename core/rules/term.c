#include "rules/term.h"

#include <stdio.h>

#include "run/data.h"

uint32_t term_class_slowly(value v) {
  if (value_is_bool(v)) return CLASS_BOOLEAN;
  if (v == VALUE_EMPTY_ENV) return CLASS_MAP;
  if (v == VALUE_NIL) return CLASS_NIL;
  if (v == VALUE_UNIT) return CLASS_UNIT;
  if (!value_is_object(v)) return CLASS_OTHER;
  switch (value_object(v)->type) {
  case OBJECT_BIG: return CLASS_INTEGER;
  case OBJECT_MULTI: return CLASS_NUMBERS;
  case OBJECT_BOX: return CLASS_ADDRESS;
  case OBJECT_MAP:
  case OBJECT_BINDING:
  case OBJECT_STORE: return CLASS_MAP;
  case OBJECT_CLOSURE:
    if (!value_is_suspension(v)) return CLASS_CLOSURE;
    return rules_closure_node(v)->kind == AST_LAZY_DEF ? CLASS_LAZY : CLASS_SUSPENSION;
  case OBJECT_CONTINUATION: return CLASS_CONTINUATION;
  case OBJECT_CONSTRUCTOR: return CLASS_CONSTRUCTOR;
  case OBJECT_VARIANT: return data_variant_of(value_object(v))->named ? CLASS_VARIANT : CLASS_OTHER;
  case OBJECT_RECORD: return CLASS_RECORD;
  case OBJECT_TUPLE: return CLASS_TUPLE;
  case OBJECT_CONS: return CLASS_CONS;
  default: return CLASS_OTHER;
  }
}

value term_blank(machine *m, uint32_t class, size_t count, bool fixed) {
  heap *h = &m->run->heap;
  object *o = fixed ? heap_new_fixed(h, OBJECT_TERM, TERM_FIELDS + count)
                    : heap_new(h, OBJECT_TERM, TERM_FIELDS + count);
  o->slot[TERM_CLASS] = class;
  o->slot[TERM_SORTS] = o->slot[TERM_ORIGIN] = 0;
  return value_of(o);
}

static bool allows(const machine *m, const rulebook_production *production, value term) {
  for (uint32_t i = 0; i < term_count(term); i++) {
    uint64_t wanted = production->fields[i];
    if (wanted != UINT64_MAX && !(term_sorts(m, term_fields(term)[i]) & wanted)) return false;
  }
  return true;
}

value term_finish(const machine *m, value blank) {
  const rulebook_class *class = &m->book->classes[value_slots(blank)[TERM_CLASS]];
  uint64_t sorts = class->sorts;
  if (term_is(blank, CLASS_LIST) || term_is(blank, CLASS_LEAF)) {
    sorts = UINT64_MAX;
    for (uint32_t i = 0; i < term_count(blank); i++) sorts &= term_sorts(m, term_fields(blank)[i]);
  } else if (term_count(blank) == class->arity) {
    for (uint32_t i = 0; i < class->production_count; i++) {
      if (allows(m, &class->productions[i], blank)) sorts |= class->productions[i].sorts;
    }
  }
  value_slots(blank)[TERM_SORTS] = sorts;
  return blank;
}

value term_from_kept(machine *m, uint32_t class, size_t count, bool fixed) {
  heap *h = &m->run->heap;
  run_charge(m->run, count);
  value term = term_blank(m, class, count, fixed);
  h->kept_count -= count;
  if (count) value_copy(term_fields(term), h->kept + h->kept_count, count);
  return term_finish(m, term);
}

value term_wrapped(machine *m, value v) {
  if (!term_is_name(m, v)) return v;
  value leaf = term_blank(m, CLASS_LEAF, 1, false);
  term_fields(leaf)[0] = v; /* a name never moves */
  return term_finish(m, leaf);
}

/* Names. The table's entry for a text has its names of all classes, in a chain. */

typedef struct spelling {
  value name;
  const struct spelling *other;
} spelling;

static table_entry *entry_for(machine *m, const char *text, size_t length) {
  memory *gate = &m->run->memory;
  ast *probe =
      ast_init(memory_resize(gate, NULL, ast_byte_size(0, length)), AST_ID, 0, text, length);
  table_entry *entry = table_entry_for(gate, &m->names, probe, probe->hash, ast_same_name);
  if (entry->key != probe) memory_free(gate, probe);
  return entry;
}

static value name_in(machine *m, table_entry *entry, uint32_t class) {
  for (const spelling *s = entry->pointer; s; s = s->other) {
    if (term_is(s->name, class)) return s->name;
  }
  value name = term_blank(m, class, NAME_SIZE, true);
  value_slots(name)[TERM_SORTS] = m->book->classes[class].sorts;
  term_fields(name)[NAME_SERIAL] = value_of_index(m->name_count++);
  term_fields(name)[NAME_NODE] = value_of(entry->key);
  term_fields(name)[NAME_VARIANTS] = value_of_index(0);
  spelling *added = memory_keep(&m->run->memory, sizeof *added);
  *added = (spelling){name, entry->pointer};
  entry->pointer = added;
  return name;
}

value term_name(machine *m, uint32_t class, const char *text, size_t length) {
  return name_in(m, entry_for(m, text, length), class);
}

value term_name_variant(machine *m, value name) {
  enum { STEM = 40, DIGITS = 24 };
  const ast *node = term_name_node(name);
  size_t stem = node->length < STEM ? node->length : STEM;
  while (stem > 1 && ast_text(node)[stem - 1] >= '0' && ast_text(node)[stem - 1] <= '9') stem--;
  /* Names with one stem count their variants together. */
  value *count = &term_fields(term_name(m, term_class(name), ast_text(node), stem))[NAME_VARIANTS];
  for (;;) {
    char text[STEM + DIGITS];
    *count = value_of_index(value_index(*count) + 1);
    int length =
        snprintf(text, sizeof text, "%.*s%zu", (int)stem, ast_text(node), value_index(*count));
    table_entry *entry = entry_for(m, text, (size_t)length);
    if (!entry->pointer) return name_in(m, entry, term_class(name));
  }
}

/* A binder's field is a name, a list, or a pattern, in which all the leaves count. The part of
 * `kept` past the names found so far is the work list. */
void term_keep_bound(machine *m, value term, const rulebook_binder *binder) {
  heap *h = &m->run->heap;
  if (!(term_sorts(m, term) & binder->sorts)) return;
  size_t found = h->kept_count;
  value field = term_fields(term)[binder->names];
  bool is_list = term_is(field, CLASS_LIST);
  for (uint32_t i = 0; i < (is_list ? term_count(field) : 1); i++) {
    value item = is_list ? term_fields(field)[i] : field;
    bool has_column =
        value_is(item, OBJECT_TERM) && !term_is_name(m, item) && binder->column < term_count(item);
    heap_keep(h, has_column ? term_fields(item)[binder->column] : item);
  }
  for (size_t at = found; at < h->kept_count; at++) {
    value part = term_unwrapped(h->kept[at]);
    term_visit(m);
    if (term_is_name(m, part)) {
      h->kept[found++] = part;
    } else if (value_is(part, OBJECT_TERM)) {
      for (uint32_t i = 0; i < term_count(part); i++) {
        if (!term_is_name(m, term_fields(part)[i])) heap_keep(h, term_fields(part)[i]);
      }
    }
  }
  h->kept_count = found;
}
