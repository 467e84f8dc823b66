#include "compiler/resolve.h"

typedef struct symbol {
  variable *innermost;
  variable *global; /* the Prog's function of this name */
} symbol;

/* A function that captures another's name, and so is open if that one is. */
typedef struct dependent {
  function *function;
  struct dependent *next;
} dependent;

typedef struct {
  run *run;
  table symbols;
  function *current, *last;
  function *opened; /* open functions whose dependents are still to be opened */
  size_t clock;
} resolver;

static void *keep(resolver *s, size_t size) {
  return memory_keep(&s->run->memory, size);
}

static symbol *symbol_for(resolver *s, const ast *named) {
  table_entry *e = table_entry_for(&s->run->memory, &s->symbols, named, named->hash, ast_same_name);
  if (!e->pointer) e->pointer = keep(s, sizeof(symbol));
  return e->pointer;
}

/* Brings into scope one variable for each of the named nodes. Of equal names the last wins. */
static variable *bind(resolver *s, const ast *const *named, size_t count) {
  variable *variables = keep(s, count * sizeof(variable));
  for (size_t i = 0; i < count; i++) {
    symbol *name = symbol_for(s, named[i]);
    variables[i] = (variable){.owner = s->current, .symbol = name, .shadowed = name->innermost};
    name->innermost = &variables[i];
  }
  return variables;
}

static void unbind(variable *variables, size_t count) {
  while (count--) variables[count].symbol->innermost = variables[count].shadowed;
}

static void mark_open(resolver *s, function *f) {
  if (f->open) return;
  f->open = true;
  f->next_opened = s->opened;
  s->opened = f;
}

static void capture(resolver *s, function *f, variable *v) {
  f->captures = memory_grow(&s->run->memory, f->captures, &f->capture_capacity,
                            f->capture_count + 1, sizeof(variable *));
  f->captures[f->capture_count++] = v;
  if (!v->function) {
    mark_open(s, f);
    return;
  }
  dependent *d = keep(s, sizeof *d);
  *d = (dependent){f, v->function->dependents};
  v->function->dependents = d;
}

/* Every function between a use and the variable's owner captures it. One that began before the
 * variable's last use has captured it already, and so have those around it. */
static variable *use(resolver *s, variable *v) {
  if (!v) return NULL;
  function *f = s->current;
  for (; f != v->owner && f->self != v && f->start > v->last_use; f = f->parent) capture(s, f, v);
  v->last_use = s->clock;
  return v;
}

static function *new_function(resolver *s, const ast *node) {
  function *f = keep(s, sizeof *f);
  f->node = node;
  f->parent = s->current;
  if (s->last) s->last->next = f;
  s->last = f;
  return f;
}

static term *resolve(resolver *s, const ast *node);

/* For a Fun or any of the Defs, whose kids are the body and then the parameters. */
static void resolve_function(resolver *s, function *f) {
  f->arity = f->node->count - 1;
  f->memo = f->node->kind == AST_MEMO_DEF && f->arity == 1 && s->run->options.memo;
  if (f->memo) mark_open(s, f);
  f->start = ++s->clock;
  s->current = f;
  f->parameters = bind(s, f->node->kid + 1, f->arity);
  f->body = resolve(s, f->node->kid[0]);
  unbind(f->parameters, f->arity);
  s->current = f->parent;
}

static void resolve_definitions(resolver *s, const ast *group, variable *names) {
  for (uint32_t i = 1; i < group->count; i++) {
    names[i - 1].function = new_function(s, group->kid[i]);
    names[i - 1].function->self = &names[i - 1];
  }
  for (uint32_t i = 1; i < group->count; i++) resolve_function(s, names[i - 1].function);
}

static void note_value(variable *v, const term *bound) {
  if (bound->node->kind == AST_FUN) v->function = bound->function;
}

static bool is_inlinable(const ast *call) {
  const ast *callee = call->kid[0];
  return callee->kind == AST_FUN && callee->count == call->count && !callee->kid[0]->returns;
}

static void resolve_inlined(resolver *s, term *t) {
  const ast *fun = t->node->kid[0];
  t->inlined = true;
  for (uint32_t i = 1; i < fun->count; i++) t->kid[i] = resolve(s, t->node->kid[i]);
  t->variable = bind(s, fun->kid + 1, fun->count - 1);
  for (uint32_t i = 1; i < fun->count; i++) note_value(&t->variable[i - 1], t->kid[i]);
  t->kid[0] = resolve(s, fun->kid[0]);
  unbind(t->variable, fun->count - 1);
}

static void resolve_kids(resolver *s, term *t) {
  for (uint32_t i = 0; i < t->node->count; i++) {
    const ast *kid = t->node->kid[i];
    t->kid[i] = resolve(s, kid->kind == AST_FIELD ? kid->kid[0] : kid);
  }
}

static term *resolve(resolver *s, const ast *node) {
  term *t = keep(s, sizeof(term) + node->count * sizeof(term *));
  t->node = node;
  switch (node->kind) {
  case AST_ID: t->variable = use(s, symbol_for(s, node)->innermost); break;
  case AST_MULTI: break;
  case AST_VAL:
  case AST_LET_IN:
    t->kid[0] = resolve(s, node->kid[0]);
    t->variable = bind(s, &t->node, 1);
    note_value(t->variable, t->kid[0]);
    t->kid[1] = resolve(s, node->kid[1]);
    unbind(t->variable, 1);
    break;
  case AST_UNPACK:
    t->kid[0] = resolve(s, node->kid[0]);
    t->variable = bind(s, node->kid + 2, node->count - 2);
    t->kid[1] = resolve(s, node->kid[1]);
    unbind(t->variable, node->count - 2);
    break;
  case AST_VCC:
    t->variable = bind(s, &t->node, 1);
    t->kid[0] = resolve(s, node->kid[0]);
    unbind(t->variable, 1);
    break;
  case AST_FUN:
    t->function = new_function(s, node);
    resolve_function(s, t->function);
    break;
  case AST_LET_FUN:
    t->variable = bind(s, node->kid + 1, node->count - 1);
    resolve_definitions(s, node, t->variable);
    t->kid[0] = resolve(s, node->kid[0]);
    unbind(t->variable, node->count - 1);
    break;
  case AST_FCALL:
    t->variable = symbol_for(s, node)->global;
    resolve_kids(s, t);
    break;
  case AST_APP:
  case AST_CALL: (is_inlinable(node) ? resolve_inlined : resolve_kids)(s, t); break;
  default: resolve_kids(s, t);
  }
  return t;
}

/* A Prog's functions have a name space of their own and see no variables, so none is open. */
static void resolve_globals(resolver *s, const ast *prog) {
  variable *names = keep(s, (prog->count - 1) * sizeof(variable));
  for (uint32_t i = 1; i < prog->count; i++) symbol_for(s, prog->kid[i])->global = &names[i - 1];
  resolve_definitions(s, prog, names);
}

static void open_dependents(resolver *s) {
  while (s->opened) {
    const function *f = s->opened;
    s->opened = f->next_opened;
    for (const dependent *d = f->dependents; d; d = d->next) mark_open(s, d->function);
  }
}

static void drop_constant_captures(function *f) {
  size_t kept = 0;
  for (size_t i = 0; i < f->capture_count; i++) {
    if (!resolve_is_constant(f->captures[i])) f->captures[kept++] = f->captures[i];
  }
  f->capture_count = kept;
}

function *resolve_program(run *r, const ast *root) {
  resolver s = {.run = r};
  function *main = s.current = new_function(&s, root);
  if (root->kind == AST_PROG) resolve_globals(&s, root);
  main->body = resolve(&s, root->kind == AST_PROG ? root->kid[0] : root);
  open_dependents(&s);
  for (function *f = main; f; f = f->next) drop_constant_captures(f);
  memory_free(&r->memory, s.symbols.entries);
  return main;
}
