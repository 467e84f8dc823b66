#include "compiler/resolve.h"

#include "run/integer.h"

typedef struct symbol {
  variable *innermost;
  variable *global; /* the Prog's function of this name */
} symbol;

/* A function that captures another's name, and so is open if that one is. */
typedef struct dependent {
  function *function;
  struct dependent *next;
} dependent;

/* A use of a variable inside another function than its owner. */
typedef struct {
  function *user;
  variable *variable;
  size_t clock;
} far_use;

typedef struct {
  run *run;
  table symbols;
  far_use *uses;
  size_t use_count, use_capacity;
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

/* Brings into scope one variable for each name that a term binds. Of equal names the last wins. */
static variable *bind(resolver *s, const term *t) {
  variable *variables = keep(s, t->name_count * sizeof(variable));
  for (size_t i = 0; i < t->name_count; i++) {
    symbol *name = symbol_for(s, ast_meaning(t->names[i]));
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
  if (v->fixed) return;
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
static void capture_for(resolver *s, const far_use *use) {
  variable *v = use->variable;
  function *f = use->user;
  for (; f != v->owner && f->self != v && f->start > v->last_use; f = f->parent) capture(s, f, v);
  v->last_use = use->clock;
}

/* What a use captures depends on whether the variable is ever assigned, so that has to wait. */
static variable *use(resolver *s, const ast *named) {
  variable *v = symbol_for(s, named)->innermost;
  if (!v || v->owner == s->current) return v;
  s->uses =
      memory_grow(&s->run->memory, s->uses, &s->use_capacity, s->use_count + 1, sizeof(far_use));
  s->uses[s->use_count++] = (far_use){s->current, v, s->clock};
  return v;
}

/* Nothing is sure about a variable that is assigned. A lazy one has a slot for its value anyway. */
static variable *assign(variable *v) {
  if (!v || v->lazy) return v;
  if (v->function) v->function->self = NULL;
  v->function = NULL;
  v->fixed = NULL;
  v->boxed = true;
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

static void resolve(resolver *s, term *t);

static void resolve_function(resolver *s, function *f, const term *t) {
  f->arity = t->name_count;
  f->memo = f->node->kind == AST_MEMO_DEF && f->arity == 1 && s->run->options.memo;
  if (f->memo || f->lazy) mark_open(s, f);
  f->start = ++s->clock;
  s->current = f;
  f->parameters = bind(s, t);
  f->body = t->kid[0];
  resolve(s, f->body);
  unbind(f->parameters, f->arity);
  s->current = f->parent;
}

static void declare(resolver *s, term *definition, variable *name) {
  if (definition->shape != TERM_FUNCTION) {
    name->fixed = definition->node;
    return;
  }
  function *f = definition->function = new_function(s, definition->node);
  f->self = name;
  f->lazy = f->node->kind == AST_LAZY_DEF;
  if (f->lazy) {
    name->lazy = f;
  } else {
    name->function = f;
  }
}

/* For a LetFun or a Prog, whose kids are the body and then the definitions. */
static void resolve_definitions(resolver *s, const term *group, variable *names) {
  for (uint32_t i = 1; i < group->count; i++) declare(s, group->kid[i], &names[i - 1]);
  for (uint32_t i = 1; i < group->count; i++) {
    const term *definition = group->kid[i];
    if (definition->shape == TERM_FUNCTION) resolve_function(s, definition->function, definition);
  }
}

/* Notes what a let's variables are sure to hold. */
static void learn_values(const resolver *s, const term *let) {
  for (uint32_t i = 1; i < let->count; i++) {
    const term *given = let->kid[i];
    variable *v = &let->variable[i - 1];
    if (given->shape == TERM_FUNCTION) v->function = given->function;
    if (integer_is_small_literal(s->run, given->node)) v->fixed = given->node;
  }
}

/* Every term that binds names, other than a function, whatever its kind. */
static void resolve_binder(resolver *s, term *t) {
  if (t->shape != TERM_GROUP) {
    for (uint32_t i = 0; i < t->count; i++) {
      if (i != t->scope) resolve(s, t->kid[i]);
    }
  }
  t->variable = bind(s, t);
  if (t->shape == TERM_GROUP) resolve_definitions(s, t, t->variable);
  if (t->shape == TERM_LET) learn_values(s, t);
  resolve(s, t->kid[t->scope]);
  unbind(t->variable, t->name_count);
}

static void resolve(resolver *s, term *t) {
  switch (t->shape) {
  case TERM_PLAIN:
    if (t->node->kind == AST_ID) t->variable = use(s, t->node);
    if (t->node->kind == AST_ASSIGN || t->node->kind == AST_UPDATE) {
      t->variable = assign(use(s, t->node));
    }
    if (t->node->kind == AST_FCALL) t->variable = symbol_for(s, t->node)->global;
    for (uint32_t i = 0; i < t->count; i++) resolve(s, t->kid[i]);
    break;
  case TERM_FUNCTION:
    t->function = new_function(s, t->node);
    resolve_function(s, t->function, t);
    break;
  case TERM_BINDER:
  case TERM_GROUP:
  case TERM_LET: resolve_binder(s, t); break;
  }
}

/* A Prog's functions have a name space of their own and see no variables, so none is open. */
static void resolve_globals(resolver *s, const term *prog) {
  variable *names = keep(s, (prog->count - 1) * sizeof(variable));
  for (uint32_t i = 1; i < prog->count; i++) {
    symbol_for(s, prog->kid[i]->node)->global = &names[i - 1];
  }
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

function *resolve_program(run *r, term *root) {
  resolver s = {.run = r};
  function *main = s.current = new_function(&s, root->node);
  bool prog = root->node->kind == AST_PROG;
  if (prog) resolve_globals(&s, root);
  main->body = prog ? root->kid[0] : root;
  resolve(&s, main->body);
  for (size_t i = 0; i < s.use_count; i++) capture_for(&s, &s.uses[i]);
  open_dependents(&s);
  for (function *f = main; f; f = f->next) drop_constant_captures(f);
  memory_free(&r->memory, s.uses);
  memory_free(&r->memory, s.symbols.entries);
  return main;
}
