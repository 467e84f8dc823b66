#include "text.h"

#include <stdbool.h>
#include <stdint.h>

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATES = 0x400, REPLACEMENT = 0xFFFD };

static void add_character(luaL_Buffer *out, uint32_t code) {
  static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  luaL_addchar(out, (char)(leads[more] | (code >> (6 * more))));
  while (more-- > 0) luaL_addchar(out, (char)(0x80 | ((code >> (6 * more)) & 0x3F)));
}

static uint32_t unit_at(const uint8_t *bytes, bool is_big_endian) {
  return is_big_endian ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static bool is_surrogate(uint32_t unit, uint32_t first) {
  return unit >= first && unit < first + SURROGATES;
}

static int from_utf16(lua_State *L) {
  size_t length;
  const uint8_t *bytes = (const uint8_t *)luaL_checklstring(L, 1, &length);
  bool is_big_endian = lua_toboolean(L, 2);
  luaL_Buffer out;
  luaL_buffinit(L, &out);
  for (size_t at = 0; at + 2 <= length; at += 2) {
    uint32_t code = unit_at(bytes + at, is_big_endian);
    uint32_t next = at + 4 <= length ? unit_at(bytes + at + 2, is_big_endian) : 0;
    if (is_surrogate(code, HIGH_SURROGATE) && is_surrogate(next, LOW_SURROGATE)) {
      code = 0x10000 + (code - HIGH_SURROGATE) * SURROGATES + (next - LOW_SURROGATE);
      at += 2;
    }
    add_character(&out, code);
  }
  if (length % 2 == 1) add_character(&out, REPLACEMENT);
  luaL_pushresult(&out);
  return 1;
}

static int unify_line_ends(lua_State *L) {
  size_t length, kept = 0;
  const char *text = luaL_checklstring(L, 1, &length);
  luaL_Buffer buffer;
  char *out = luaL_buffinitsize(L, &buffer, length);
  for (size_t at = 0; at < length; at++) {
    if (text[at] != '\r') {
      out[kept++] = text[at];
    } else if (text[at + 1] != '\n') {
      out[kept++] = '\n';
    }
  }
  luaL_pushresultsize(&buffer, kept);
  return 1;
}

/* How many bytes the character takes. One that is not UTF-8 takes one. The text ends with a NUL. */
static size_t character_length(const uint8_t *bytes) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  size_t length = bytes[0] < 0xC0 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
  uint32_t code = bytes[0] & (0xFF >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return 1;
    code = code << 6 | (bytes[i] & 0x3F);
  }
  bool is_half = is_surrogate(code, HIGH_SURROGATE) || is_surrogate(code, LOW_SURROGATE);
  return code >= least[length] && code <= 0x10FFFF && !is_half ? length : 1;
}

static int locate(lua_State *L) {
  size_t length, line_start = 0;
  const uint8_t *text = (const uint8_t *)luaL_checklstring(L, 1, &length);
  lua_Integer position = luaL_checkinteger(L, 2), line = 1, column = 1;
  for (size_t at = 0; at < length && (lua_Integer)at + 1 < position;) {
    bool ends_line = text[at] == '\n';
    at += character_length(text + at);
    column++;
    if (ends_line) {
      line++;
      column = 1;
      line_start = at;
    }
  }
  lua_pushinteger(L, line);
  lua_pushinteger(L, column);
  lua_pushinteger(L, (lua_Integer)line_start + 1);
  return 3;
}

void text_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"from_utf16", from_utf16},
                                       {"unify_line_ends", unify_line_ends},
                                       {"locate", locate},
                                       {NULL, NULL}};
  luaL_newlib(L, functions);
  lua_setfield(L, -2, "text");
}
