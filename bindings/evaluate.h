/* core.evaluate(model, tree, as_data, steps, memory, memo, callbacks)
 *
 * Returns the value as text or as Lua data. A nil `steps` means no limit. With `callbacks.rules`
 * (see import.h) it runs on the rule machine, and otherwise on the VM. There `callbacks` may also
 * hold the `judge` that rules in Lua get, and an `observer` (see observe.h).
 *
 * A failure gives nil and a table:
 *
 *   kind, detail    as the core raised it; core.failures describes each kind
 *   by_system       whether it was the system that refused memory
 *   found           the start of the value at fault
 *   fields          the fields of the record that lacked one
 *   node, name      the address of the node that failed, and the name at fault
 *   from, to        the span to blame, if it is in the same text as the tree's root
 *   calls, more     the spans of the innermost pending calls, and whether there are others
 *   during, cause   for a Lua error: which of BRIDGE_PURPOSES raised it, and the error
 *   thread, form    for one in a rule: its coroutine as the error left it, and its form
 */
#ifndef BINDINGS_EVALUATE_H
#define BINDINGS_EVALUATE_H

#include <lauxlib.h>

/* Adds `evaluate`, `needs` and `failures` to the module on top of the stack. */
void evaluate_open(lua_State *L);

#endif
