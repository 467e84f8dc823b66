/* The terms of a program's nodes. A tree may be deeper than the C stack, so this works from a list
 * of tasks, and leaves each result on the heap's `kept` stack. */
#include "rules/term.h"

typedef struct {
  const ast *node; /* to take as a field; or else the origin of what is built, or NULL */
  uint32_t class;  /* of a bare field, or CLASS_OTHER for a term; or else of what is built */
  uint32_t count;  /* of the fields of what is built */
  enum { TASK_TAKE, TASK_NAME, TASK_BUILD } what;
} task;

typedef struct {
  machine *machine;
  task *tasks;
  size_t count, capacity;
} importer;

/* Tasks are done last first. */
static void add(importer *im, task t) {
  im->tasks =
      memory_grow(&im->machine->run->memory, im->tasks, &im->capacity, im->count + 1, sizeof t);
  im->tasks[im->count++] = t;
}

static table_entry *entry_for(machine *m, const ast *node) {
  return table_entry_for(&m->run->memory, &m->terms, node, value_of(node), NULL);
}

value term_fixed_integer(machine *m, value n) {
  if (value_is_small(n)) return n;
  const object *big = value_object(n);
  object *copy = heap_new_fixed(&m->run->heap, OBJECT_BIG, big->count);
  copy->flags |= big->flags & OBJECT_NEGATIVE;
  value_copy(copy->slot, big->slot, big->count);
  return value_of(copy);
}

/* Its name, its number or its truth. */
static value datum_of(machine *m, const ast *node, uint32_t class) {
  if (node->kind == AST_TRUE || node->kind == AST_FALSE)
    return value_of_bool(node->kind == AST_TRUE);
  if (node->kind == AST_NUM) return term_fixed_integer(m, integer_from_literal(m->run, node));
  const char *text = ast_text(node);
  size_t sign = *text == '-';
  bool has_digits = node->length > sign && sign + strspn(text + sign, "0123456789") == node->length;
  if (class == CLASS_INTEGER && node->kind == AST_PROJ) {
    return term_fixed_integer(m, integer_from_int64(m->run, node->number));
  }
  if (class == CLASS_INTEGER && has_digits) {
    return term_fixed_integer(m, integer_from_digits(m->run, text, node->length));
  }
  return term_name(m, m->book->classes[class].is_name ? class : CLASS_FIRST_OWN, text,
                   node->length);
}

static void add_list(importer *im, const ast *node, uint32_t first, uint32_t class) {
  add(im, (task){NULL, CLASS_LIST, node->count - first, TASK_BUILD});
  for (uint32_t i = node->count; i > first; i--) add(im, (task){node->kid[i - 1], .class = class});
}

/* The fields of a constructor's node are its arguments. */
static void add_arguments(importer *im, const ast *node) {
  const char *signature = ast_describe(node->kind)->signature;
  uint32_t fixed = ast_fixed_count(node->kind), kid = fixed;
  for (size_t at = strlen(signature); at-- > 0;) {
    switch (signature[at]) {
    case 'e': add(im, (task){node->kid[--kid], .class = CLASS_OTHER}); break;
    case 'x': add(im, (task){node, CLASS_FIRST_OWN, .what = TASK_NAME}); break;
    case 'n': add(im, (task){node, CLASS_INTEGER, .what = TASK_NAME}); break;
    case 'p': add(im, (task){node, CLASS_OTHER, 0, TASK_BUILD}); break;
    case 'X': add_list(im, node, fixed, CLASS_FIRST_OWN); break;
    case 'N': add_list(im, node, fixed, CLASS_INTEGER); break;
    default: add_list(im, node, fixed, CLASS_OTHER);
    }
  }
}

static void add_holes(importer *im, const ast *node, const rules_layout *layout) {
  for (uint32_t i = layout->count; i-- > 0;) {
    const rules_field *field = &layout->field[i];
    if (field->is_single) add(im, (task){NULL, CLASS_LIST, 1, TASK_BUILD});
    add(im, (task){node->kid[ast_first_hole(node) + field->hole], .class = field->class});
  }
}

static bool is_leaf(const ast *node) {
  ast_kind kind = node->kind;
  return kind == AST_NUM || kind == AST_ID || kind == AST_TRUE || kind == AST_FALSE;
}

/* Sugar is the term of what it means, unless rules are about its form. */
static void add_term(importer *im, const ast *written) {
  machine *m = im->machine;
  const ast *node = written;
  const rules_layout *layout = NULL;
  while ((int)node->kind >= AST_FIRST_WRITTEN) {
    layout = m->options.layout_of(m, node);
    if (layout || !ast_expands(node) || node->hides) break;
    node = node->kid[0];
  }
  uint32_t class = layout ? layout->class : m->book->kinds[node->kind];
  if (is_leaf(node)) {
    add(im, (task){written, CLASS_LEAF, 1, TASK_BUILD});
    add(im, (task){node, CLASS_FIRST_OWN, .what = TASK_NAME});
  } else if (layout) {
    add(im, (task){written, class, layout->count, TASK_BUILD});
    add_holes(im, node, layout);
  } else {
    add(im, (task){written, class, m->book->classes[class].arity, TASK_BUILD});
    if (m->book->classes[class].arity) add_arguments(im, node);
  }
}

static void take(importer *im, task t) {
  machine *m = im->machine;
  const ast *meaning = ast_meaning(t.node);
  if (meaning->kind == AST_SUGAR) meaning = meaning->kid[0]; /* sugar for a datum of the host */
  if (t.node->kind == AST_LIST) {
    add_list(im, t.node, 0, t.class);
  } else if (meaning->kind == AST_ATOM || (t.class != CLASS_OTHER && is_leaf(meaning))) {
    heap_keep(&m->run->heap, datum_of(m, meaning, t.class));
  } else if (entry_for(m, t.node)->pointer) {
    heap_keep(&m->run->heap, value_of(entry_for(m, t.node)->pointer));
  } else {
    add_term(im, t.node);
  }
}

static void build(machine *m, task t) {
  heap *h = &m->run->heap;
  value term = term_blank(m, t.class, t.count, true);
  h->kept_count -= t.count;
  if (t.count) value_copy(term_fields(term), h->kept + h->kept_count, t.count);
  value_slots(term)[TERM_ORIGIN] = value_of(t.node);
  if (t.node && t.class != CLASS_OTHER) entry_for(m, t.node)->pointer = value_object(term);
  heap_keep(h, term_finish(m, term));
}

value term_of_node(machine *m, const ast *node) {
  const void *known = entry_for(m, node)->pointer;
  if (known) return value_of(known);
  importer im = {.machine = m};
  add_term(&im, node);
  while (im.count) {
    task t = im.tasks[--im.count];
    if (t.what == TASK_TAKE) take(&im, t);
    if (t.what == TASK_NAME) heap_keep(&m->run->heap, datum_of(m, t.node, t.class));
    if (t.what == TASK_BUILD) build(m, t);
    run_tick(m->run, 1);
  }
  memory_free(&m->run->memory, im.tasks);
  return m->run->heap.kept[--m->run->heap.kept_count];
}
