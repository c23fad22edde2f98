/* The constraints that are posted by name. */
#include "specimen.h"

static void draw_in(instance *c) {
  for (int64_t count = draw(1, 3); count > 0; count--) {
    int64_t a = nearby_value(c, 0), b = one_in(2) ? a : nearby_value(c, 0);
    add_number(c, one_in(5) ? LSDL_INF : LSDL_MIN(a, b));
    add_number(c, one_in(5) ? LSDL_SUP : b);
  }
}

static bool post_in(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand room[MAX_NUMBERS];
  return post_named(store, "in", (lsdl_operands[]){{operands, 1}, number_list(c, room)});
}

static lsdl_status in_holds(const instance *c, const int64_t *values) {
  for (int32_t i = 0; i < c->number_count; i += 2)
    if (c->numbers[i] <= values[0] && values[0] <= c->numbers[i + 1]) return LSDL_OK;
  return LSDL_FAILED;
}

static bool post_all_different(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_named(store, "all_different", &(lsdl_operands){operands, c->arity});
}

static lsdl_status all_different_holds(const instance *c, const int64_t *values) {
  for (int32_t i = 0; i < c->arity; i++)
    for (int32_t j = 0; j < i; j++)
      if (values[i] == values[j]) return LSDL_FAILED;
  return LSDL_OK;
}

/* The numbers are the rows, end to end. */
static void draw_table(instance *c) {
  for (int64_t rows = draw(0, LSDL_MIN(7 * c->arity, MAX_NUMBERS / c->arity)); rows > 0; rows--)
    for (int32_t j = 0; j < c->arity; j++) add_number(c, nearby_value(c, j));
}

/* One column determines the others. */
static void draw_keyed_table(instance *c) {
  int32_t key = draw_index(c->arity);
  for (int32_t row = 0; row < c->probes[key].count; row++) {
    if (one_in(6)) continue;
    for (int32_t j = 0; j < c->arity; j++)
      add_number(c, j == key ? c->probes[key].at[row] : nearby_value(c, j));
  }
}

static bool post_rows(lsdl_store *store, const instance *c, lsdl_operand *operands, int32_t width) {
  lsdl_operand arity = {LSDL_NO_VAR, width}, room[MAX_NUMBERS];
  return post_named(store, "tables",
                    (lsdl_operands[]){{&arity, 1}, {operands, c->arity}, number_list(c, room)});
}

static bool has_row(const instance *c, const int64_t *tuple, int32_t width) {
  for (int32_t start = 0; start < c->number_count; start += width) {
    int32_t j = 0;
    while (j < width && c->numbers[start + j] == tuple[j]) j++;
    if (j == width) return true;
  }
  return false;
}

static bool post_table(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_rows(store, c, operands, c->arity);
}

static lsdl_status table_holds(const instance *c, const int64_t *values) {
  return lsdl_verdict(has_row(c, values, c->arity));
}

/* Two pairs share the rows. */
static bool post_shared_table(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_rows(store, c, operands, 2);
}

static lsdl_status shared_table_holds(const instance *c, const int64_t *values) {
  return lsdl_verdict(has_row(c, values, 2) && has_row(c, values + 2, 2));
}

const specimen global_specimens[] = {
    {"in", 1, 1, draw_in, post_in, in_holds},
    {"all_different", 1, 5, NULL, post_all_different, all_different_holds},
    {"table", 1, 4, draw_table, post_table, table_holds},
    {"keyed_table", 2, 4, draw_keyed_table, post_table, table_holds},
    {"shared_table", 4, 4, draw_table, post_shared_table, shared_table_holds},
    {0},
};
