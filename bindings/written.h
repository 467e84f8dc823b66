/* Nodes for a language's own forms, which keep their holes as they were written.
 *
 *   core.write(form, holes, origin, from, to [, meaning])
 *       With a meaning, which may be any Lua value, the node is sugar for it. Otherwise it is an
 *       expression if the form has an `eval` or `is_stated`, and a tree of the language's own sort
 * if not. core.written(node [, meant]) Its form, its holes and its meaning; nothing for a built-in
 * kind. With `meant`, the holes are as an action gets them. core.meant(hole, ...)  each as an
 * action gets it, with data in place of the sugar for them core.literal(num)      a hole that a
 * rule gets as a number, however long it is
 */
#ifndef BINDINGS_WRITTEN_H
#define BINDINGS_WRITTEN_H

#include "maker.h"

typedef enum {
  WRITTEN_AS_IS,    /* a hole that a form made is a node */
  WRITTEN_MEANT,    /* one that is sugar for a datum is that datum */
  WRITTEN_LITERALS, /* the same, and a literal is left as its Num node */
} written_view;

/* Replaces the kid of a form that is on top of the stack with the hole that it holds. */
void written_to_hole(lua_State *L, written_view view);

/* Pushes a List of the `count` holes from index `first` on. */
const ast *written_list(const maker *m, int first, int count);

/* What a form's nodes have in common. */
typedef struct {
  const char *name;
  size_t length;
  bool has_eval, has_rule;
} written_form;

/* It also pushes the string that `name` points into. */
written_form written_describe(lua_State *L, int form);

/* Pushes a node for the form at stack index `form`, whose `count` holes start at index `holes`.
 * `meaning` is the index of what it is sugar for, or 0. */
const ast *written_node(const maker *m, const written_form *about, int form, int holes, int count,
                        int meaning);

/* Adds those functions to the module on top of the stack. */
void written_open(lua_State *L);

#endif
