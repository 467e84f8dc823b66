/* core.evaluate(model, tree, as_data, steps, memory, memo, rules, observer)
 *
 * Returns the value as text or as Lua data. A nil `steps` means no limit, `rules` selects the
 * rule machine, and an `observer` (see observe.h) implies it. A failure gives nil and a table:
 *
 *   kind, detail    as the core raised it
 *   found           the start of the value at fault
 *   fields          the fields of the record that lacked one
 *   node, name      the address of the node that failed, and the name that it holds
 *   from, to        the span to blame, if it is in the same text as the tree's root
 *   calls, more     the spans of the innermost pending calls, and whether there are others
 *   during, cause   for a Lua error: "primitive", "observer", "hook" or "result", and the error
 */
#ifndef BINDINGS_EVALUATE_H
#define BINDINGS_EVALUATE_H

#include <lauxlib.h>

int evaluate_tree(lua_State *L);

#endif
