/* Passes the rule machine's events to a Lua function, as
 *
 *   observer(kind, id, scope, node, sketch, text)
 *
 * `node` is an address (see core.address), `text` is the start of the value as it shows, and
 * `sketch` is its outer structure: a string for a number or a constant, or one of
 *
 *   {kind = "closure", node =, scope =}     {kind = "address", address =}
 *   {kind = "continuation", judgement =}    {kind = "record", names = {...}, more =, ...}
 *   {kind = "tuple", more =, ...}           {kind = "list", more =, ...}
 *
 * where `more` says that members are left out. The observer returns nothing to hear on, or else
 * the number of steps that the run may still take unreported. */
#ifndef BINDINGS_OBSERVE_H
#define BINDINGS_OBSERVE_H

#include "bridge.h"
#include "rules/rules.h"

bool observe_event(run *r, const rules_event *event);

#endif
