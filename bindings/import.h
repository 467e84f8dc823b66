/* Terms from Lua. A run with a rulebook has a table of callbacks, in its index as INDEX_RULES:
 *
 *   constants         a recipe that leaves each of the rulebook's constants in turn
 *   layout(node)      for a form that rules are about: its class, and for each field its hole from
 *                     0, its class, and 1 if it is single or else 0; see rules_layout. Without this
 *                     function, rules are about no form
 *   node(term)        the node for a term that a rule has built: see export.h
 *   call(k, term...)  a recipe for the result of the language's own function k, or nothing
 *
 * A recipe is a list of values, each of four items: one of these, and a node or false.
 *
 *   "integer", n or digits, _     "boolean", b, _       "name", text, class     "index", i, _
 *   "empty", _, _                 "unit", _, _          "none", _, _
 *   "leaf", text, class           a name that stands as a term
 *   "node", _, _                  the node's term
 */
#ifndef BINDINGS_IMPORT_H
#define BINDINGS_IMPORT_H

#include "bridge.h"

/* Sets the four functions that a run with a rulebook needs of its host. */
void import_serve(rules_options *options);

#endif
