/* The one abstract syntax tree that all languages share. Nodes are immutable, so trees may share
 * them. The host owns their memory: the core only reads nodes and fills in new ones. */
#ifndef AST_AST_H
#define AST_AST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* X(kind, name, signature). A signature has one letter for each argument of the constructor:
 *
 *   e  an expression     E  a list of expressions     F  a list of Field
 *   x  a name            X  a list of names           D  a list of Def or MemoDef
 *   n  an integer        N  a list of integers        G  a list of FDef
 *   p  a function of the host
 *
 * A kind has at most one list and one of x, n and p. */
#define AST_KINDS(X)                                                                               \
  X(NUM, "Num", "n")                                                                               \
  X(MULTI, "Multi", "N") /* several integers at once */                                            \
  X(ID, "Id", "x")                                                                                 \
  X(TRUE, "True", "")                                                                              \
  X(FALSE, "False", "")                                                                            \
  X(NIL, "Nil", "")                                                                                \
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
  X(AND, "And", "ee")                                                                              \
  X(OR, "Or", "ee")                                                                                \
  X(IF, "If", "eee")                                                                               \
  X(IF0, "If0", "eee")                                                                             \
  X(VAL, "Val", "xee")                                                                             \
  X(LET_IN, "LetIn", "xee")  /* Val, under its other usual name */                                 \
  X(UNPACK, "Unpack", "Xee") /* names the first members of a tuple */                              \
  X(FUN, "Fun", "Xe")                                                                              \
  X(APP, "App", "eE")        /* checks the callee before it evaluates the arguments */             \
  X(CALL, "Call", "eE")      /* checks the callee after */                                         \
  X(LET_FUN, "LetFun", "De") /* mutually recursive functions */                                    \
  X(FCALL, "FCall", "xE")    /* calls one of the Prog's functions */                               \
  X(NEW_BOX, "NewBox", "e")                                                                        \
  X(OPEN_BOX, "OpenBox", "e")                                                                      \
  X(SET_BOX, "SetBox", "ee")                                                                       \
  X(SEQN, "Seqn", "E")                                                                             \
  X(REC, "Rec", "F")                                                                               \
  X(GET, "Get", "ex")                                                                              \
  X(SET, "Set", "exe")                                                                             \
  X(TUPLE, "Tuple", "E")                                                                           \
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
  X(VCC, "Vcc", "xe") /* names the current continuation */                                         \
  X(RETURN, "Return", "e")                                                                         \
  X(THROW, "Throw", "e")                                                                           \
  X(TRY, "Try", "ee")                                                                              \
  X(PRIM, "Prim", "pE") /* applies a function of the host */                                       \
  /* The kinds from here on are not expressions. */                                                \
  X(PROG, "Prog", "Ge")                                                                            \
  X(FDEF, "FDef", "xXe")                                                                           \
  X(DEF, "Def", "xXe")                                                                             \
  X(MEMO_DEF, "MemoDef", "xXe")                                                                    \
  X(FIELD, "Field", "xe")

#define AST_ENUM(kind, name, signature) AST_##kind,
typedef enum { AST_KINDS(AST_ENUM) } ast_kind;
#undef AST_ENUM

enum {
  AST_KIND_COUNT = AST_FIELD + 1,
  AST_MAX_DEPTH = 10000,
  AST_MAX_SIZE = 1 << 26, /* a shared node counts once for each use */
  AST_BITS_HUGE = 65,
};

/* A range of bytes in a source text. `origin` tells texts apart, and is 0 if there is none. */
typedef struct {
  uint32_t origin, from, to;
} ast_span;

/* `kid` holds the signature's e's in order, then the list's items. Names in a list are Id nodes
 * and integers in a list are Num nodes. The node's own text follows the last kid. */
typedef struct ast {
  uint8_t kind;
  uint8_t bits;   /* the width of the widest literal below, at most AST_BITS_HUGE */
  bool returns;   /* is there a Return below that belongs to the enclosing function? */
  bool bare;      /* was the list given as one item, without a list around it? */
  uint32_t depth; /* of expressions: a leaf has 1 */
  uint32_t size;
  uint32_t count;  /* of kids */
  uint32_t length; /* of the text: a name, or the digits of an integer wider than 64 bits */
  ast_span span;
  union {
    int64_t number;   /* for n */
    uint64_t hash;    /* for x */
    const void *host; /* for p */
  };
  const struct ast *kid[];
} ast;

const char *ast_name(ast_kind kind);
const char *ast_signature(ast_kind kind);

/* The number of kids that come before the list's items. */
uint32_t ast_fixed_count(ast_kind kind);

static inline bool ast_is_expression(const ast *node) {
  return node->kind < AST_PROG;
}

/* The text ends with a NUL. */
static inline const char *ast_text(const ast *node) {
  return (const char *)(node->kid + node->count);
}

/* Takes two nodes that have a name. It fits table_equality. */
static inline bool ast_same_name(const void *a, const void *b) {
  const ast *x = a, *y = b;
  if (x->hash != y->hash || x->length != y->length) return false;
  bool hash_is_proof = x->length <= sizeof x->hash && x->kind != AST_PRIM;
  return hash_is_proof || memcmp(ast_text(x), ast_text(y), x->length) == 0;
}

/* To make a node, give ast_init a block of ast_byte_size bytes, set the kids, set `number` or
 * `host` if the kind has one, and call ast_finish. Then check `depth` and `size`. */
size_t ast_byte_size(uint32_t count, size_t length);
ast *ast_init(void *block, ast_kind kind, uint32_t count, const char *text, size_t length);
void ast_finish(ast *node);

/* These two recurse, so call them through deep_call. */

/* Compares structure, whatever the spans. */
bool ast_equal(const ast *a, const ast *b);

/* Writes the constructors that would build the tree, without a NUL, and returns their length.
 * With `out` NULL it only counts. */
size_t ast_print(const ast *node, char *out);

#endif
