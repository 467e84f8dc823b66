/* The operations that rules in text compute with. Each is undefined on what it cannot take. */
#include "rules/map.h"
#include "rules/prove.h"
#include "run/number.h"

/* Numbers and booleans. */

static value arithmetic(machine *m, ast_kind op, const value *operands) {
  if (!number_is(operands[0]) || !number_is(operands[1]) ||
      ((op == AST_DIV || op == AST_MOD) && operands[1] == INTEGER_ZERO)) {
    return VALUE_NONE;
  }
  return number_apply(m->run, op, operands, 2);
}

static value add(machine *m, const value *operands) {
  int64_t sum;
  bool is_small = value_both_small(operands[0], operands[1]) &&
                  !__builtin_add_overflow((int64_t)operands[0], (int64_t)(operands[1] - 1), &sum);
  return is_small ? (value)sum : arithmetic(m, AST_ADD, operands);
}

static value subtract(machine *m, const value *operands) {
  int64_t difference;
  bool is_small =
      value_both_small(operands[0], operands[1]) &&
      !__builtin_sub_overflow((int64_t)operands[0], (int64_t)(operands[1] - 1), &difference);
  return is_small ? (value)difference : arithmetic(m, AST_SUB, operands);
}

static value multiply(machine *m, const value *operands) {
  int64_t product;
  bool is_small = value_both_small(operands[0], operands[1]) &&
                  !__builtin_mul_overflow(integer_untag(m->run->shift, operands[0]),
                                          (int64_t)(operands[1] - 1), &product);
  return is_small ? (value)product + 1 : arithmetic(m, AST_MUL, operands);
}

static value divide(machine *m, const value *operands) {
  return arithmetic(m, AST_DIV, operands);
}

static value remainder_of(machine *m, const value *operands) {
  return arithmetic(m, AST_MOD, operands);
}

static value less(machine *m, const value *operands) {
  if (!integer_is(operands[0]) || !integer_is(operands[1])) return VALUE_NONE;
  return value_of_bool(integer_compare(m->run, operands[0], operands[1]) < 0);
}

static value equal(machine *m, const value *operands) {
  return value_of_bool(term_equal(m, operands[0], operands[1]));
}

static value negation(machine *m, const value *operands) {
  (void)m;
  return value_of_bool(operands[0] == VALUE_FALSE);
}

/* Maps. */

static value lookup(machine *m, const value *operands) {
  return map_is(operands[0]) ? map_get(m, operands[0], operands[1]) : VALUE_NONE;
}

/* For a derivation, a new map gets a number, and is told as its change to the old one. */
static value change(machine *m, const value *operands, value v) {
  if (!map_is(operands[0])) return VALUE_NONE;
  value map = map_put(m, operands[0], operands[1], v);
  if (!m->reporting) return map;
  map = map_link(m, map);
  machine_report(m, (rules_event){RULES_MAP, map_number(map), .values = operands,
                                  .count = v == VALUE_NONE ? 2 : 3});
  return map;
}

static value extend(machine *m, const value *operands) {
  return change(m, operands, operands[2]);
}

static value without(machine *m, const value *operands) {
  return change(m, operands, VALUE_NONE);
}

/* What stands for a map in its own definition, until `tie` makes it that map. */
static value knot(machine *m, const value *operands) {
  (void)operands;
  return map_link(m, VALUE_EMPTY_ENV);
}

static value environment_knot(machine *m, const value *operands) {
  (void)operands;
  return machine_placeholder(m);
}

static value tie(machine *m, const value *operands) {
  if (map_relink(operands[0], operands[1])) {
    machine_report(
        m, (rules_event){RULES_MAP, map_number(operands[0]), .values = operands + 1, .count = 1});
    return operands[0];
  }
  return machine_tie(m, operands[0], operands[1]) ? operands[0] : VALUE_NONE;
}

static value fresh(machine *m, const value *operands) {
  (void)operands;
  return machine_new_address(m);
}

static value store(machine *m, const value *operands) {
  (void)operands;
  return m->store;
}

/* Names. */

static value wrap(machine *m, const value *operands) {
  return term_wrapped(m, operands[0]);
}

static value fresh_name(machine *m, const value *operands) {
  return term_is_name(m, operands[0]) ? term_name_variant(m, operands[0]) : VALUE_NONE;
}

static value substitute(machine *m, const value *operands) {
  return map_is(operands[1]) ? term_substitute(m, operands[0], operands[1]) : VALUE_NONE;
}

/* Lists. Their lengths and positions are indices, which no language's integers limit. */

static value minus(machine *m, const value *operands) {
  (void)m;
  size_t from = value_index(operands[0]), taken = value_index(operands[1]);
  return from >= taken ? value_of_index(from - taken) : VALUE_NONE;
}

/* The position that is as far from the end of so many as the second operand is from the start. */
static value mirror(machine *m, const value *operands) {
  (void)m;
  return value_of_index(value_index(operands[0]) + 1 - value_index(operands[1]));
}

/* A list grows as a chain of pairs, with the latest item outermost. */
static value push(machine *m, const value *operands) {
  value pair = term_blank(m, CLASS_LIST, 2, false);
  value_copy(term_fields(pair), operands, 2);
  return pair;
}

static value list(machine *m, const value *operands) {
  size_t count = 0;
  value chain = operands[0];
  for (; term_is(chain, CLASS_LIST) && term_count(chain) == 2; count++)
    chain = term_fields(chain)[0];
  run_charge(m->run, count);
  value made = term_blank(m, CLASS_LIST, count, false);
  for (chain = operands[0]; count > 0; chain = term_fields(chain)[0]) {
    term_fields(made)[--count] = term_fields(chain)[1];
  }
  return term_finish(m, made);
}

static value reversed_list(machine *m, const value *operands) {
  value made = list(m, operands), *items = term_fields(made);
  for (size_t i = 0, count = term_count(made); i < count / 2; i++) {
    value first = items[i];
    items[i] = items[count - 1 - i];
    items[count - 1 - i] = first;
  }
  return made;
}

static value to_index(machine *m, const value *operands) {
  int64_t n;
  bool fits = integer_is(operands[0]) && integer_to_int64(m->run, operands[0], &n) && n >= 0 &&
              n <= INT32_MAX;
  return fits ? value_of_index((size_t)n) : VALUE_NONE;
}

static value to_integer(machine *m, const value *operands) {
  return integer_from_int64(m->run, (int64_t)value_index(operands[0]));
}

/* The first operand says which of the host's functions gets the others. */
static value host(machine *m, const value *operands) {
  return m->options.call_host(m, operands, m->passed_count);
}

const prove_primitive prove_primitives[] = {{"add", add, 2},
                                            {"subtract", subtract, 2},
                                            {"multiply", multiply, 2},
                                            {"divide", divide, 2},
                                            {"remainder", remainder_of, 2},
                                            {"less", less, 2},
                                            {"equal", equal, 2},
                                            {"not", negation, 1},
                                            {"lookup", lookup, 2},
                                            {"extend", extend, 3},
                                            {"without", without, 2},
                                            {"knot", knot, 0},
                                            {"tie", tie, 2},
                                            {"fresh", fresh, 0},
                                            {"wrap", wrap, 1},
                                            {"substitute", substitute, 2},
                                            {"minus", minus, 2},
                                            {"push", push, 2},
                                            {"list", list, 1},
                                            {"reversed list", reversed_list, 1},
                                            {"mirror", mirror, 2},
                                            {"fresh name", fresh_name, 1},
                                            {"index", to_index, 1},
                                            {"integer", to_integer, 1},
                                            {"host", host, 1},
                                            {"environment_knot", environment_knot, 0},
                                            {"store", store, 0},
#define NATIVE_ROW(name, least) {#name, native_##name, least},
                                            PROVE_NATIVES(NATIVE_ROW)};

const uint32_t prove_primitive_count = sizeof prove_primitives / sizeof *prove_primitives;
