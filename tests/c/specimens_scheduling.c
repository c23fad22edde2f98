/* serialized/2, cumulative/2 and disjoint2/1. */
#include "specimen.h"

enum { MAX_ITEMS = 5, FIELDS = 4, START = 0, SIZE = 1, END = 2, USE = 3, Y = 2 };

/* The numbers are the count of items, a limit, and then a pair for each field of each item: the
 * position of its operand or else -1, and its constant. */
enum { COUNT, LIMIT, PAIRS };

static void add_field(instance *c, int32_t position, int64_t constant) {
  add_number(c, position), add_number(c, constant);
}

static const int64_t *pair_of(const instance *c, int32_t item, int32_t field) {
  return &c->numbers[PAIRS + 2 * (item * FIELDS + field)];
}

static lsdl_wide value_of(const instance *c, const int64_t *values, int32_t item, int32_t field) {
  const int64_t *pair = pair_of(c, item, field);
  return pair[0] < 0 ? pair[1] : values[pair[0]];
}

/* Often the distance between two likely values, so that items just fit or just do not. */
static int64_t draw_size(const instance *c, int64_t least) {
  if (one_in(2)) return draw(least, 3);
  int64_t a = nearby_value(c, draw_index(c->arity)), b = nearby_value(c, draw_index(c->arity));
  return LSDL_MAX(lsdl_clamp(lsdl_abs(a - b)), least);
}

static bool post_items(lsdl_store *store, const instance *c, const lsdl_operand *operands,
                       const char *name, const lsdl_operand *ends) {
  lsdl_operand room[FIELDS][MAX_ITEMS], limit = {LSDL_NO_VAR, c->numbers[LIMIT]};
  lsdl_operands lists[FIELDS + 1] = {[FIELDS] = {&limit, 1}};
  for (int32_t field = 0; field < FIELDS; field++) {
    lists[field] = (lsdl_operands){room[field], (int32_t)c->numbers[COUNT]};
    for (int32_t i = 0; i < c->numbers[COUNT]; i++) {
      const int64_t *pair = pair_of(c, i, field);
      if (pair[0] >= 0) room[field][i] = operands[pair[0]];
      else room[field][i] = ends && field == END ? ends[i] : (lsdl_operand){LSDL_NO_VAR, pair[1]};
    }
  }
  return post_named(store, name, lists);
}

static bool are_apart(const instance *c, const int64_t *values, int32_t i, int32_t j,
                      int32_t start) {
  lsdl_wide a = value_of(c, values, i, start), b = value_of(c, values, j, start);
  return a + value_of(c, values, i, start + 1) <= b || b + value_of(c, values, j, start + 1) <= a;
}

static bool starts_within(const instance *c, const int64_t *values, int32_t i, int32_t j,
                          int32_t start) {
  lsdl_wide a = value_of(c, values, i, start), b = value_of(c, values, j, start);
  return b <= a && a < b + value_of(c, values, j, start + 1);
}

static void draw_serialized(instance *c) {
  add_number(c, c->arity), add_number(c, 0);
  for (int32_t i = 0; i < c->arity; i++) {
    add_field(c, i, 0), add_field(c, -1, one_in(3) ? draw_size(c, 0) : draw(0, 2));
    add_field(c, -1, 0), add_field(c, -1, 0);
  }
}

static bool post_serialized(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_items(store, c, operands, "serialized", NULL);
}

static lsdl_status serialized_holds(const instance *c, const int64_t *values) {
  for (int32_t i = 0; i < c->numbers[COUNT]; i++)
    for (int32_t j = 0; j < i; j++)
      if (!are_apart(c, values, i, j, START)) return LSDL_FAILED;
  return LSDL_OK;
}

static void draw_fixed_tasks(instance *c) {
  int64_t unit = one_in(8) ? LSDL_MAX_VALUE / 4 : 1, limit = draw(1, 4);
  add_number(c, c->arity), add_number(c, unit * limit);
  for (int32_t i = 0; i < c->arity; i++) {
    add_field(c, i, 0), add_field(c, -1, draw_size(c, 1));
    add_field(c, -1, 0), add_field(c, -1, unit * draw(0, limit));
  }
}

/* The first task has operands for some of its other fields, and the second may share them. */
static void draw_flexible_tasks(instance *c) {
  add_number(c, 3), add_number(c, draw(0, 4));
  for (int32_t i = 0; i < 3; i++) {
    bool flexible = !i || one_in(4);
    add_field(c, i < 2 ? i : -1, nearby_value(c, i));
    add_field(c, flexible && !one_in(4) ? 2 : -1, draw(1, 3));
    add_field(c, !i && one_in(4) ? 4 : -1, 0);
    add_field(c, flexible && one_in(2) ? 3 : -1, draw(0, c->numbers[LIMIT]));
  }
}

/* An end that is no operand is an auxiliary variable. */
static bool post_cumulative(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand ends[MAX_ITEMS] = {0};
  for (int32_t i = 0; i < c->numbers[COUNT]; i++)
    if (pair_of(c, i, END)[0] < 0 && (ends[i].var = lsdl_new_variable(store, true)) == LSDL_NO_VAR)
      return false;
  return post_items(store, c, operands, "cumulative", ends);
}

static lsdl_status cumulative_holds(const instance *c, const int64_t *values) {
  bool holds = true;
  for (int32_t i = 0; i < c->numbers[COUNT]; i++) {
    lsdl_wide end = value_of(c, values, i, START) + value_of(c, values, i, SIZE), load = 0;
    for (int32_t j = 0; j < c->numbers[COUNT]; j++)
      if (starts_within(c, values, i, j, START)) load += value_of(c, values, j, USE);
    holds &= value_of(c, values, i, SIZE) > 0 && value_of(c, values, i, USE) >= 0 &&
             (pair_of(c, i, END)[0] < 0 || end == value_of(c, values, i, END)) &&
             load <= c->numbers[LIMIT];
  }
  return lsdl_verdict(holds);
}

static void draw_rectangles(instance *c) {
  add_number(c, draw(2, 4)), add_number(c, 0);
  bool degenerate = one_in(3);
  for (int32_t axis = 0, next = 0; axis < 2 * c->numbers[COUNT]; axis++) {
    add_field(c, one_in(4) ? -1 : next++ % c->arity, nearby_value(c, draw_index(c->arity)));
    add_field(c, one_in(5) ? draw_index(c->arity) : -1, draw_size(c, degenerate ? -1 : 1));
  }
}

static bool post_disjoint2(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_items(store, c, operands, "disjoint2", NULL);
}

static lsdl_status disjoint2_holds(const instance *c, const int64_t *values) {
  for (int32_t i = 0; i < c->numbers[COUNT]; i++)
    for (int32_t j = 0; j < c->numbers[COUNT]; j++)
      if (i != j && ((starts_within(c, values, i, j, START) && !are_apart(c, values, i, j, Y)) ||
                     (starts_within(c, values, i, j, Y) && !are_apart(c, values, i, j, START))))
        return LSDL_FAILED;
  return LSDL_OK;
}

const specimen scheduling_specimens[] = {
    {"serialized", 1, 5, draw_serialized, post_serialized, serialized_holds},
    {"cumulative", 1, 5, draw_fixed_tasks, post_cumulative, cumulative_holds},
    {"flexible_cumulative", 5, 5, draw_flexible_tasks, post_cumulative, cumulative_holds},
    {"disjoint2", 2, 5, draw_rectangles, post_disjoint2, disjoint2_holds},
    {0},
};
