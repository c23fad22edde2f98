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

/* The second operand is the truth value. */
static bool post_reified_in(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand room[MAX_NUMBERS];
  return post_named(store, "reified_in",
                    (lsdl_operands[]){{operands + 1, 1}, {operands, 1}, number_list(c, room)});
}

static lsdl_status reified_in_holds(const instance *c, const int64_t *values) {
  return lsdl_verdict(values[1] == (in_holds(c, values) == LSDL_OK));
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

static void draw_illegal(instance *c) {
  for (int32_t i = 0; i < c->arity; i++) add_number(c, nearby_value(c, i));
}

static bool post_illegal(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand room[MAX_NUMBERS];
  return post_named(store, "illegal",
                    (lsdl_operands[]){{operands, c->arity}, number_list(c, room)});
}

static lsdl_status illegal_holds(const instance *c, const int64_t *values) {
  return lsdl_verdict(!has_row(c, values, c->arity));
}

/* The numbers are the count's two bounds, an offset for each operand, and then
 * the set. */
static void draw_among(instance *c) {
  int64_t low = draw(-1, c->arity);
  add_number(c, low), add_number(c, low + draw(one_in(8) ? -1 : 0, 2));
  for (int32_t i = 0; i < c->arity; i++) add_number(c, one_in(3) ? draw(-2, 2) : 0);
  for (int32_t i = draw_index(5); i > 0; i--) add_number(c, nearby_value(c, draw_index(c->arity)));
}

static bool post_count(lsdl_store *store, const instance *c, lsdl_operands terms,
                       const lsdl_operand *counter) {
  lsdl_operand room[MAX_NUMBERS];
  lsdl_operands numbers = number_list(c, room);
  if (counter) room[0] = room[1] = *counter;
  lsdl_operands set = {room + 2 + c->arity, numbers.count - 2 - c->arity};
  return post_named(store, "among",
                    (lsdl_operands[]){{room, 2}, terms, {room + 2, terms.count}, set});
}

static int64_t count_members(const instance *c, const int64_t *values, int32_t terms) {
  int64_t count = 0;
  for (int32_t i = 0; i < terms; i++) {
    bool member = false;
    for (int32_t j = 2 + c->arity; j < c->number_count; j++)
      member |= values[i] + c->numbers[2 + i] == c->numbers[j];
    count += member;
  }
  return count;
}

static bool post_among(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_count(store, c, (lsdl_operands){operands, c->arity}, NULL);
}

static lsdl_status among_holds(const instance *c, const int64_t *values) {
  int64_t count = count_members(c, values, c->arity);
  return lsdl_verdict(c->numbers[0] <= count && count <= c->numbers[1]);
}

/* The last operand counts the others. */
static bool post_counted_among(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  return post_count(store, c, (lsdl_operands){operands, c->arity - 1}, operands + c->arity - 1);
}

static lsdl_status counted_among_holds(const instance *c, const int64_t *values) {
  return lsdl_verdict(count_members(c, values, c->arity - 1) == values[c->arity - 1]);
}

const specimen global_specimens[] = {
    {"in", 1, 1, draw_in, post_in, in_holds},
    {"reified_in", 2, 2, draw_in, post_reified_in, reified_in_holds},
    {"all_different", 1, 5, NULL, post_all_different, all_different_holds},
    {"table", 1, 4, draw_table, post_table, table_holds},
    {"keyed_table", 2, 4, draw_keyed_table, post_table, table_holds},
    {"shared_table", 4, 4, draw_table, post_shared_table, shared_table_holds},
    {"illegal", 1, 4, draw_illegal, post_illegal, illegal_holds},
    {"among", 1, 5, draw_among, post_among, among_holds},
    {"counted_among", 1, 5, draw_among, post_counted_among, counted_among_holds},
    {0},
};
