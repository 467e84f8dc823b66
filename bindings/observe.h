/* Passes the rule machine's events to the run's `observer`, as
 *
 *   observer(kind, {id =, scope =, node =, place =, text =, name =, shown =, sketch, ...})
 *
 * `place` counts from 1. `shown` is the start of a concluded value as the language shows it. A
 * sketch is a value's outer structure: a string for a number or a constant, or one of
 *
 *   {kind = "closure", node =, scope =}     {kind = "address", address =}
 *   {kind = "continuation", judgement =}    {kind = "record", names = {...}, more =, ...}
 *   {kind = "tuple", more =, ...}           {kind = "list", more =, ...}
 *   {kind = "environment", scope =}         {kind = "expression", node =}
 *   {kind = "variant", name =, more =, ...}
 *
 * where `more` says that members are left out. From "prove" on, events have terms in place of
 * sketches (see export.h), and a `place` that counts from 0. The observer returns nothing to hear
 * on, or else the number of steps that the run may still take unreported. */
#ifndef BINDINGS_OBSERVE_H
#define BINDINGS_OBSERVE_H

#include "bridge.h"
#include "rules/rules.h"

bool observe_event(run *r, const rules_event *event);

/* From inside bridge_to_lua. */
void observe_push_sketch(bridge *b, value v);

#endif
