/* A language's inference rules as data: what lua/plkit/rules compiles rule text into.
 *
 * Each rule is a run of instructions over registers. It matches its conclusion against what the
 * judgement takes, proves its premises in order, and concludes. An instruction that does not hold
 * goes to `otherwise`, which is the next rule that could still apply. A rulebook never changes, so
 * any number of runs may share one. */
#ifndef RULES_RULEBOOK_H
#define RULES_RULEBOOK_H

#include <stdbool.h>
#include <stdint.h>

#include "ast/kinds.h"

/* Every value has a class. After these come a rulebook's own: one for each name space and each
 * constructor. X(class, name) */
#define RULEBOOK_CLASSES(X)                                                                        \
  X(INTEGER, "integer")                                                                            \
  X(BOOLEAN, "boolean")                                                                            \
  X(ADDRESS, "address")                                                                            \
  X(MAP, "map")                                                                                    \
  X(LIST, "list")       /* the items of a range */                                                 \
  X(LEAF, "leaf")       /* an integer, a boolean or a name, where it stands as a term */           \
  X(REASON, "reason")   /* why a judgement does not hold: see prove.h */                           \
  X(CLOSURE, "closure") /* this and the rest are values that the VM has too: see view.c */         \
  X(SUSPENSION, "suspension")                                                                      \
  X(LAZY, "lazy")                                                                                  \
  X(VARIANT, "variant")                                                                            \
  X(CONSTRUCTOR, "constructor")                                                                    \
  X(RECORD, "record")                                                                              \
  X(TUPLE, "tuple")                                                                                \
  X(CONS, "cons")                                                                                  \
  X(NIL, "nil")                                                                                    \
  X(UNIT, "unit")                                                                                  \
  X(CONTINUATION, "continuation") /* these three have no fields */                                 \
  X(NUMBERS, "numbers")                                                                            \
  X(OTHER, "other")

/* X(op, name). A and B are the first two operands, and T is the register `target`. */
#define RULEBOOK_OPS(X)                                                                            \
  X(CONSTANT, "constant") /* T = constant k */                                                     \
  X(MOVE, "move")         /* T = A */                                                              \
  X(BUILD, "build")       /* T = the term of class k, whose fields are the operands */             \
  X(MAKE, "make")         /* the same for a value that the VM has too, if there is such a one */   \
  X(COMPUTE, "compute")   /* T = primitive k of the operands, if that is defined */                \
  X(ITEM, "item") /* T = item B of the list A, counted from 1, and past C more if that is given */ \
  X(LENGTH, "length")     /* T = how many items the list A has */                                  \
  X(OPEN, "open")         /* A has class k; its fields go to T and the registers after it */       \
  X(SORT, "sort")         /* A is of sort k; T = A, out of any leaf */                             \
  X(IS, "is")             /* A equals constant k */                                                \
  X(SAME, "same")         /* A equals B */                                                         \
  X(PROVE, "prove")       /* judgement k holds of the operands; what it gives goes from T on */    \
  X(LAST, "last")         /* the same, and that is the conclusion: it takes no space */            \
  X(CONCLUDE, "conclude") /* the judgement gives the operands */                                   \
  X(THROW, "throw")     /* the same, where its outcome is the thrown A, which goes to a catcher */ \
  X(GIVE_UP, "give_up") /* no rule is left */                                                      \
  X(OFFER, "offer")     /* no rule in text is left, so the host's is tried */                      \
  X(FORGET, "forget")   /* a rule has caught the outcome that was to be passed on */               \
  X(NEXT, "next")       /* T = T + 1, unless that is more than A */                                \
  X(JUMP, "jump")       /* goes to `otherwise` */                                                  \
  X(TELL, "tell")       /* tells a derivation of a rule or a side condition, and its operands */   \
  X(SWITCH, "switch")   /* the same for a rule that takes over, at `otherwise` */

#define RULEBOOK_CLASS_ENUM(class, name) CLASS_##class,
#define RULEBOOK_OP_ENUM(op, name) DO_##op,
enum { RULEBOOK_CLASSES(RULEBOOK_CLASS_ENUM) CLASS_FIRST_OWN };
typedef enum { RULEBOOK_OPS(RULEBOOK_OP_ENUM) RULEBOOK_OP_COUNT } rulebook_op;
#undef RULEBOOK_CLASS_ENUM
#undef RULEBOOK_OP_ENUM

enum {
  RULEBOOK_FIRST = 3,       /* operands that an instruction holds itself */
  RULEBOOK_MAX_SORTS = 64,  /* so that a set of sorts is one word */
  RULEBOOK_MAX_FIELDS = 64, /* of a constructor, and of what a judgement takes or gives */
};

/* The registers that every rule starts with. */
enum {
  REGISTER_PROVED, /* the premises that earlier rules have proved, for later ones */
  REGISTER_REASON, /* why the rule that got furthest does not hold */
  REGISTER_INPUTS,
};

typedef struct {
  uint32_t count;
  const uint32_t *at;
} rulebook_numbers;

typedef struct rulebook_instruction {
  rulebook_op op;
  uint32_t target, k, otherwise;
  rulebook_numbers operands;

  /* For speed: see rulebook_link. */
  uint32_t first[RULEBOOK_FIRST];             /* operands, and 0 past the last */
  const struct rulebook_instruction *then[2]; /* the next one; without an observer, and with one */

  /* If it does not hold: how far its rule has got, or 0 if that does not count; the same where a
   * premise fails only as no rule fits; the registers that a message needs; and one with a cause.
   */
  uint32_t reach, faint_reach;
  rulebook_numbers shown;
  uint32_t cause;
  bool passes_on; /* is `shown` what the judgement gives, unless a later rule catches that? */
  bool defers;    /* is it a premise whose own failure is the one to tell? */

  /* If that is a failure that the VM has too: the values at fault, then the expression that gave
   * each; and either its kind, or the kind of the operator that refuses them. */
  rulebook_numbers culprits;
  uint32_t fault, operation;
  bool is_operator;

  /* For a premise. Those that are about the same things have one `key`, and in a range, the same
   * number in register `index`. */
  rulebook_numbers saved; /* the registers that are needed after it */
  uint32_t gives;         /* as its judgement does */
  uint32_t key, index;
  uint32_t rank; /* of its rule. Those of different rules may also turn out to be the same. */
  bool recalls, remembers;
  bool catches;    /* does a rule ask for an abrupt outcome of it? */
  uint32_t callee; /* the register of the closure whose body it is about, or 0 */

  bool is_free; /* does it take no step, as the VM takes none for it? */

  bool has_place; /* is what it builds an abrupt outcome, which knows where it comes from? */
} rulebook_instruction;

/* Fills in `first` and `then`. The last instruction must be one that does not go on. */
void rulebook_link(rulebook_instruction *code, uint32_t length);

typedef struct {
  uint32_t takes, gives;
  uint32_t subject;         /* the input that chooses the first rule to try, and has the place */
  rulebook_numbers entries; /* for each class of that input, where to start */
  bool is_silent;           /* do derivations hear nothing of it? */
} rulebook_judgement;

/* A term is of `sorts` if each of its fields is of one of the sorts that `fields` has for it. */
typedef struct {
  uint64_t sorts;
  const uint64_t *fields;
} rulebook_production;

/* In a term of `sorts`, the names in field `names` are in scope in the fields of the set `scope`.
 * If that field is a list of items with fields of their own, `column` is the one with the names. */
typedef struct {
  uint64_t sorts, scope;
  uint32_t names, column;
  bool is_pattern; /* are the names the leaves of terms, and not bare? */
} rulebook_binder;

#define RULEBOOK_NO_COLUMN UINT32_MAX

typedef struct {
  uint64_t sorts; /* that all its values are of */
  uint64_t uses;  /* the fields whose bare name refers to a binder, and is no label */
  uint32_t arity, production_count, binder_count;
  bool is_name;
  const rulebook_production *productions;
  const rulebook_binder *binders;
} rulebook_class;

typedef struct {
  uint32_t class_count, judgement_count, length, register_count, constant_count;
  const rulebook_class *classes;
  const rulebook_judgement *judgements;
  const rulebook_instruction *code;

  uint32_t kinds[AST_KIND_COUNT]; /* the class of each kind of node */

  bool inherits;   /* is judgement 0 the evaluation that the VM and the host's rules do too? */
  bool backtracks; /* may a rule be tried after a premise of that judgement has failed? */
  bool rewinds;    /* may a rule use a store that is not the latest? */
} rulebook;

/* What that evaluation takes, and what it gives. Anything else that is threaded comes last. */
enum { EVALUATION_ENV, EVALUATION_EXPRESSION, EVALUATION_STORE, EVALUATION_THREADS };
enum { EVALUATION_OUTCOME, EVALUATION_VALUE };

#endif
