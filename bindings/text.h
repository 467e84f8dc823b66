/* The passes over a whole source that would take Lua seconds on a large one.
 *
 *   core.text.from_utf16(bytes, is_big_endian)   the same text in UTF-8; a lone surrogate stays one
 *   core.text.unify_line_ends(text)              with "\n" for each "\r\n" and "\r"
 *   core.text.locate(text, at)                   the line and the column of a byte position, and
 * the position of the line's first byte
 */
#ifndef BINDINGS_TEXT_H
#define BINDINGS_TEXT_H

#include <lauxlib.h>

/* Adds `text` to the module on top of the stack. */
void text_open(lua_State *L);

#endif
