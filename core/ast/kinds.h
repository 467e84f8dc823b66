/* The one description of each node kind. Constructors, printing, scopes and the names of rules
 * all follow from it. Switches over kinds have no default, so the compiler names each place that
 * has to say what a new kind means. */
#ifndef AST_KINDS_H
#define AST_KINDS_H

#include <stdbool.h>

typedef struct {
  const char *name; /* of its constructor, and of its rule */

  /* One letter for each argument of the constructor. There is at most one list, and at most one
   * of x, n and p.
   *
   *   e  an expression     E  a list of expressions     F  a list of Field
   *   x  a name            X  a list of names           D  a list of definitions
   *   n  an integer        N  a list of integers        G  a list of FDef
   *   p  a function of the host                         C  a list of Case */
  const char *signature;

  /* The argument, from 1, whose names are in scope in the last argument. Definitions that are
   * bound so also see one another. */
  unsigned binds;

  bool function;        /* does its last argument run only when it is called? */
  unsigned least;       /* items in its list */
  const char *distinct; /* what the names in its list are called, if they must all differ */
} ast_description;

/* Each row is X(kind, name, signature, any other fields of the description). */
/* clang-format off */

/* Expressions that evaluate all their operands, and then only compute: see run/operator.h. */
#define AST_OPERATORS(X)                                                                           \
  X(ADD, "Add", "ee")                                                                              \
  X(SUB, "Sub", "ee")                                                                              \
  X(MUL, "Mul", "ee")                                                                              \
  X(DIV, "Div", "ee") /* truncates toward zero */                                                  \
  X(MOD, "Mod", "ee") /* takes the dividend's sign */                                              \
  X(NEG, "Neg", "e")                                                                               \
  X(MIN, "Min", "eee")                                                                             \
  X(MAX, "Max", "eee")                                                                             \
  X(EQ, "Eq", "ee")                                                                                \
  X(NE, "Ne", "ee")                                                                                \
  X(LT, "Lt", "ee")                                                                                \
  X(LE, "Le", "ee")                                                                                \
  X(GT, "Gt", "ee")                                                                                \
  X(GE, "Ge", "ee")                                                                                \
  X(NOT, "Not", "e")                                                                               \
  X(TUPLE, "Tuple", "E", .least = 2)                                                               \
  X(PROJ, "Proj", "en") /* counts from 1 */                                                        \
  X(CONS, "Cons", "ee")                                                                            \
  X(HEAD, "Head", "e")                                                                             \
  X(TAIL, "Tail", "e")                                                                             \
  X(IS_EMPTY, "IsEmpty", "e")                                                                      \
  X(NON_EMPTY, "NonEmpty", "e")                                                                    \
  X(IS_INT, "IsInt", "e")                                                                          \
  X(IS_BOOLEAN, "IsBoolean", "e")                                                                  \
  X(IS_TUPLE, "IsTuple", "e")                                                                      \
  X(IS_LIST, "IsList", "e")                                                                        \
  X(IS_FUNCTION, "IsFunction", "e")                                                                \
  X(PRIM, "Prim", "pE") /* applies a function of the host */

/* All other expressions. */
#define AST_SPECIALS(X)                                                                            \
  X(NUM, "Num", "n")                                                                               \
  X(MULTI, "Multi", "N") /* several integers at once */                                            \
  X(ID, "Id", "x")                                                                                 \
  X(TRUE, "True", "")                                                                              \
  X(FALSE, "False", "")                                                                            \
  X(NIL, "Nil", "")                                                                                \
  X(UNIT, "Unit", "")                                                                              \
  X(AND, "And", "ee")                                                                              \
  X(OR, "Or", "ee")                                                                                \
  X(IF, "If", "eee")                                                                               \
  X(IF0, "If0", "eee")                                                                             \
  X(VAL, "Val", "xee", .binds = 1)                                                                 \
  X(LET_IN, "LetIn", "xee", .binds = 1) /* Val, under its other usual name */                      \
  X(VAR, "Var", "xee", .binds = 1)      /* Val again, for a variable that is meant to change */    \
  X(ASSIGN, "Assign", "xe")             /* gives the new value */                                  \
  X(UPDATE, "Update", "xe")             /* the same, but gives unit */                             \
  X(UNPACK, "Unpack", "Xee", .binds = 1, .least = 1, .distinct = "names")                          \
  X(FUN, "Fun", "Xe", .binds = 1, .function = true, .distinct = "parameters")                      \
  X(APP, "App", "eE")   /* checks the callee before it evaluates the arguments */                  \
  X(CALL, "Call", "eE") /* checks the callee after */                                              \
  X(LET_FUN, "LetFun", "De", .binds = 1, .distinct = "functions")                                  \
  X(FCALL, "FCall", "xE") /* calls one of the Prog's functions */                                  \
  X(DELAY, "Delay", "e", .function = true) /* a suspension: a function of no parameters */         \
  X(FORCE, "Force", "e") /* calls suspensions until it has another value */                        \
  X(MATCH, "Match", "eC")                                                                          \
  X(NEW_BOX, "NewBox", "e")                                                                        \
  X(OPEN_BOX, "OpenBox", "e")                                                                      \
  X(SET_BOX, "SetBox", "ee")                                                                       \
  X(SEQN, "Seqn", "E", .least = 1)                                                                 \
  X(REC, "Rec", "F", .distinct = "fields")                                                         \
  X(GET, "Get", "ex")                                                                              \
  X(SET, "Set", "exe")                                                                             \
  X(VCC, "Vcc", "xe", .binds = 1) /* names the current continuation */                             \
  X(RETURN, "Return", "e")                                                                         \
  X(THROW, "Throw", "e")                                                                           \
  X(TRY, "Try", "ee")

/* Parts of programs that are not expressions. */
#define AST_PARTS(X)                                                                               \
  X(PROG, "Prog", "Ge") /* its functions have a name space of their own */                         \
  X(FDEF, "FDef", "xXe", .binds = 2, .function = true)                                             \
  X(DEF, "Def", "xXe", .binds = 2, .function = true, .distinct = "parameters")                     \
  X(MEMO_DEF, "MemoDef", "xXe", .binds = 2, .function = true, .distinct = "parameters")            \
  X(LAZY_DEF, "LazyDef", "xe", .function = true) /* a variable that runs at its first use */       \
  X(CONSTRUCTOR, "Constructor", "xX") /* makes variants with as many fields as it has names */     \
  X(CONSTANT, "Constant", "x")        /* a variant without fields */                               \
  X(ARM, "Case", "xXe", .binds = 2)                                                                \
  X(FIELD, "Field", "xe")

/* A language's own forms as they were written. The kids are the form's holes, the text is its
 * name, and the host holds its description. These have no constructors. */
#define AST_WRITTEN(X)                                                                             \
  X(SUGAR, "Sugar", "")   /* before the holes comes one more kid: what the form means */           \
  X(RULED, "Ruled", "")   /* an expression whose rule is the host's */                             \
  X(SYNTAX, "Syntax", "") /* a tree of another sort, such as a type or a pattern */                \
  X(LIST, "List", "")     /* a hole with any number of items */                                    \
  X(ATOM, "Atom", "")     /* a name, a string, or any other datum of the host */

/* clang-format on */

#define AST_KINDS(X)                                                                               \
  AST_OPERATORS(X)                                                                                 \
  AST_SPECIALS(X)                                                                                  \
  AST_PARTS(X)                                                                                     \
  AST_WRITTEN(X)

/* AST_OPERATORS(AST_CASE) gives the case labels of a whole group. */
#define AST_CASE(kind, ...) case AST_##kind:

#define AST_ENUM(kind, ...) AST_##kind,
typedef enum __attribute__((packed)) { AST_KINDS(AST_ENUM) } ast_kind;
#undef AST_ENUM

enum { AST_KIND_COUNT = AST_ATOM + 1 };
enum { AST_FIRST_SPECIAL = AST_NUM, AST_FIRST_PART = AST_PROG, AST_FIRST_WRITTEN = AST_SUGAR };

const ast_description *ast_describe(ast_kind kind);

#endif
