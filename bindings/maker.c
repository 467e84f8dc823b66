#include "maker.h"

#include "node.h"

const ast *maker_test(const maker *m, int index) {
  if (m->takes_light && lua_islightuserdata(m->L, index)) return lua_touserdata(m->L, index);
  return node_test(m->L, index);
}

ast *maker_push_blank(const maker *m, ast_kind kind, uint32_t count, const char *text,
                      size_t length) {
  ast *node;
  if (m->arena) {
    node = arena_new_node(m->L, m->arena, kind, count, text, length);
    lua_pushlightuserdata(m->L, node);
  } else {
    node = node_push_blank(m->L, kind, count, text, length);
  }
  node->span = m->span;
  return node;
}

void maker_set_kid(const maker *m, int index, uint32_t place, const ast *kid) {
  ast *node = lua_touserdata(m->L, index);
  node->kid[place] = kid;
  if (!m->arena) {
    node_anchor(m->L, index, place);
  } else if (lua_islightuserdata(m->L, -1)) {
    lua_pop(m->L, 1);
  } else {
    arena_keep_node(m->L, m->arena, kid);
  }
}

void maker_set_datum(const maker *m, int index) {
  ast *node = lua_touserdata(m->L, index);
  if (m->arena) {
    arena_set_datum(m->L, m->arena, node);
  } else {
    node_anchor(m->L, index, node->count);
  }
}

void maker_complete(const maker *m, ast *node) {
  if (m->arena) {
    node_finish(m->L, node);
  } else {
    node_complete(m->L);
  }
}
