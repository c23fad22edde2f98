/* all_distinct/1, element/3, global_cardinality/2,3 and circuit/1. */
#include "specimen.h"

static int32_t occurrences(const int64_t *values, int32_t count, int64_t value) {
  int32_t found = 0;
  for (int32_t i = 0; i < count; i++) found += values[i] == value;
  return found;
}

static bool post_all_distinct(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_named(store, "all_distinct", &(lsdl_operands){operands, c->arity});
}

static lsdl_status all_distinct_holds(const instance *c, const int64_t *values) {
  for (int32_t i = 0; i < c->arity; i++)
    if (occurrences(values, c->arity, values[i]) > 1) return LSDL_FAILED;
  return LSDL_OK;
}

/* The operands are the index and the value. The items are the other operands, then the numbers. */
static void draw_items(instance *c) {
  int64_t count = c->arity > 2 ? draw(0, 2) : one_in(4) ? draw(60, 100) : draw(0, 9);
  while (count--) add_number(c, nearby_value(c, 1));
}

static bool post_element(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand items[MAX_OPERANDS + MAX_NUMBERS];
  int32_t count = c->arity - 2;
  for (int32_t i = 0; i < count; i++) items[i] = operands[2 + i];
  count += number_list(c, items + count).count;
  return post_named(store, "element",
                    (lsdl_operands[]){{operands, 1}, {items, count}, {operands + 1, 1}});
}

static lsdl_status element_holds(const instance *c, const int64_t *values) {
  int64_t index = values[0], listed = c->arity - 2;
  if (index < 1 || index > listed + c->number_count) return LSDL_FAILED;
  return lsdl_verdict(values[1] ==
                      (index <= listed ? values[index + 1] : c->numbers[index - listed - 1]));
}

/* The first operands are the terms. After this header, the numbers give each key and its count: an
 * integer, or if negative, the complement of an operand's position. */
enum { TERMS, MATCHING, HEADER };

/* The keys and the integer counts come from one likely tuple, so that there often is a solution. */
static void draw_keys(instance *c, int32_t terms) {
  int64_t tuple[MAX_OPERANDS + 2];
  int32_t drawn = terms + draw_index(3), counter = terms;
  add_number(c, terms), add_number(c, !one_in(3));
  for (int32_t i = 0; i < drawn; i++) tuple[i] = likely_value(c, i % c->arity);
  for (int64_t last = LSDL_INF;;) {
    int64_t key = LSDL_SUP;
    for (int32_t i = 0; i < drawn; i++)
      if (tuple[i] > last && tuple[i] < key) key = tuple[i];
    if (key == LSDL_SUP) return;
    add_number(c, last = key);
    if (counter < c->arity && !one_in(4)) add_number(c, ~counter++);
    else if (one_in(10)) add_number(c, one_in(2) ? ~draw_index(c->arity) : draw(0, 2));
    else add_number(c, occurrences(tuple, terms, key));
  }
}

static void draw_cardinality(instance *c) { draw_keys(c, c->arity); }

static void draw_counted_cardinality(instance *c) { draw_keys(c, draw_index(c->arity)); }

static bool post_cardinality(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand numbers[MAX_NUMBERS], keys[MAX_NUMBERS], counts[MAX_NUMBERS];
  int32_t count = 0;
  number_list(c, numbers);
  for (int32_t i = HEADER; i < c->number_count; i += 2, count++) {
    keys[count] = numbers[i];
    counts[count] = c->numbers[i + 1] < 0 ? operands[~c->numbers[i + 1]] : numbers[i + 1];
  }
  lsdl_operands terms = {operands, (int32_t)c->numbers[TERMS]};
  return post_named(
      store, "cardinality",
      (lsdl_operands[]){terms, {keys, count}, {counts, count}, {numbers + MATCHING, 1}});
}

static lsdl_status cardinality_holds(const instance *c, const int64_t *values) {
  int32_t terms = (int32_t)c->numbers[TERMS], total = 0;
  for (int32_t i = HEADER; i < c->number_count; i += 2) {
    int64_t count = c->numbers[i + 1] < 0 ? values[~c->numbers[i + 1]] : c->numbers[i + 1];
    if (occurrences(values, terms, c->numbers[i]) != count) return LSDL_FAILED;
    total += (int32_t)count;
  }
  return lsdl_verdict(total == terms);
}

static bool post_circuit(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_named(store, "circuit", &(lsdl_operands){operands, c->arity});
}

static lsdl_status circuit_holds(const instance *c, const int64_t *values) {
  int64_t visited[MAX_OPERANDS], node = 1;
  for (int32_t i = 0; i < c->arity; i++) {
    visited[i] = node = values[node - 1];
    if (node < 1 || node > c->arity) return LSDL_FAILED;
  }
  return node == 1 ? all_distinct_holds(c, visited) : LSDL_FAILED;
}

const specimen assignment_specimens[] = {
    {"all_distinct", 1, 6, NULL, post_all_distinct, all_distinct_holds},
    {"element", 2, 2, draw_items, post_element, element_holds},
    {"variable_element", 3, 5, draw_items, post_element, element_holds},
    {"cardinality", 1, 5, draw_cardinality, post_cardinality, cardinality_holds},
    {"counted_cardinality", 1, 5, draw_counted_cardinality, post_cardinality, cardinality_holds},
    {"circuit", 1, 4, NULL, post_circuit, circuit_holds},
    {0},
};
