#include "search/learn/values.h"

#include "search/learn/trail.h"

#include <string.h>

/* A table is in terms of the variable itself. */
static lsdl_wide own_value(lsdl_integer x, lsdl_wide value) {
  return x.view & 1 ? x.offset - value : value - x.offset;
}

static lsdl_integer variable_of(lsdl_integer x) { return (lsdl_integer){0, x.view & ~1}; }

static lsdl_value_table *table_for(lsdl_learner *l, lsdl_integer x) {
  lsdl_value_table **table = &l->variables[x.view / 2].values;
  if (!*table) *table = lsdl_learner_take(l, &l->memory, 1, sizeof **table);
  return *table;
}

/* The first hole that ends at the value or later. */
static int32_t hole_from(const lsdl_value_table *table, int64_t value) {
  int32_t low = 0, high = table->holes.count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (table->holes.at[middle].high < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

static int32_t literal_from(const lsdl_value_table *table, int64_t value) {
  int32_t low = 0, high = table->literals.count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (table->literals.at[middle].value < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

void lsdl_add_hole(lsdl_learner *l, lsdl_integer x, int64_t low, int64_t high) {
  low = LSDL_MAX(low, lsdl_lowest(l, x)), high = LSDL_MIN(high, lsdl_highest(l, x));
  if (low > high || lsdl_value_from(l, x, low) > high) return;
  bool inner = low > lsdl_lowest(l, x) && high < lsdl_highest(l, x);
  lsdl_add_implication(l, lsdl_at_least(x, low), lsdl_at_least(x, high + 1));
  lsdl_value_table *table = inner ? table_for(l, x) : NULL;
  if (!table || !(LSDL_MAKE_ROOM(l->heap, table->holes) || lsdl_out_of_memory(l))) return;
  int64_t a = (int64_t)own_value(x, low), b = (int64_t)own_value(x, high);
  lsdl_range hole = {LSDL_MIN(a, b), LSDL_MAX(a, b)}, *holes = table->holes.at;
  for (int32_t i = literal_from(table, hole.low);
       i < table->literals.count && table->literals.at[i].value <= hole.high; i++)
    lsdl_add_fact(l, lsdl_not(table->literals.at[i].literal));
  int32_t first = hole_from(table, hole.low - 1), end = first;
  for (; end < table->holes.count && holes[end].low <= hole.high + 1; end++)
    hole = (lsdl_range){LSDL_MIN(hole.low, holes[end].low), LSDL_MAX(hole.high, holes[end].high)};
  memmove(holes + first + 1, holes + end, (size_t)(table->holes.count - end) * sizeof hole);
  holes[first] = hole, table->holes.count += first + 1 - end;
}

int64_t lsdl_value_from(const lsdl_learner *l, lsdl_integer x, int64_t value) {
  const lsdl_value_table *table = l->variables[x.view / 2].values;
  value = LSDL_MAX(value, lsdl_lowest(l, x));
  if (!table || !table->holes.count || value > lsdl_highest(l, x)) return value;
  int64_t own = (int64_t)own_value(x, value);
  int32_t i = hole_from(table, own);
  if (i == table->holes.count || table->holes.at[i].low > own) return value;
  return value + 1 + (x.view & 1 ? own - table->holes.at[i].low : table->holes.at[i].high - own);
}

int64_t lsdl_count_values(lsdl_learner *l, lsdl_integer x, int64_t enough) {
  x = variable_of(x);
  const lsdl_value_table *table = l->variables[x.view / 2].values;
  int64_t low = lsdl_lowest(l, x), high = lsdl_highest(l, x);
  if (low == -LSDL_BEYOND || high == LSDL_BEYOND) return LSDL_SUP;
  int64_t count = high - low + 1, open = 0;
  if (!table) return count;
  for (int32_t i = hole_from(table, low); i < table->holes.count && table->holes.at[i].low < high;
       i++, l->meter->work += 2)
    count -= LSDL_MIN(table->holes.at[i].high, high) - LSDL_MAX(table->holes.at[i].low, low) + 1;
  for (int32_t i = literal_from(table, low);
       i < table->literals.count && table->literals.at[i].value <= high && open < enough;
       i++, l->meter->work += 2) {
    const lsdl_value_literal *v = &table->literals.at[i];
    if (!lsdl_is_false(l, v->literal)) open++;
    else count -= lsdl_value_from(l, x, v->value) == v->value;
  }
  return LSDL_MAX(count, LSDL_MAX(open, 1));
}

int32_t lsdl_value_literal_count(const lsdl_learner *l, lsdl_integer x) {
  const lsdl_value_table *table = l->variables[x.view / 2].values;
  return table ? table->literals.count : 0;
}

/* The literal for a value of the variable itself. A new one is *given, unless that is NULL. */
static lsdl_literal literal_for(lsdl_learner *l, lsdl_integer x, lsdl_wide wanted,
                                const lsdl_literal *given) {
  int64_t low = lsdl_lowest(l, x), high = lsdl_highest(l, x), value = lsdl_clamp(wanted);
  if (wanted != value && (wanted < 0 ? low : -high) == -LSDL_BEYOND) l->overflowed = true;
  if (wanted != value || value > high || lsdl_value_from(l, x, value) != value) return LSDL_FALSE;
  if (low == high) return LSDL_TRUE;
  lsdl_literal below = lsdl_at_most(x, -lsdl_value_from(l, lsdl_opposite(x), 1 - value));
  lsdl_literal above = lsdl_at_least(x, lsdl_value_from(l, x, value + 1));
  if (high == low + 1) return value == low ? lsdl_not(above) : lsdl_not(below);
  lsdl_value_table *table = table_for(l, x);
  if (!table) return LSDL_FALSE;
  int32_t place = literal_from(table, value);
  if (place < table->literals.count && table->literals.at[place].value == value)
    return table->literals.at[place].literal;
  lsdl_literal p = value == low ? lsdl_at_most(x, low) : lsdl_at_least(x, high);
  if (low < value && value < high) {
    p = given ? *given : lsdl_new_boolean(l);
    lsdl_add_implication(l, p, lsdl_at_least(x, value));
    lsdl_add_implication(l, p, lsdl_at_most(x, value));
    lsdl_add_clause(l, (lsdl_literal[]){below, above, p}, 3);
  }
  if (!LSDL_APPEND(l, table->literals, (lsdl_value_literal){0})) return p;
  lsdl_value_literal *at = table->literals.at + place;
  memmove(at + 1, at, (size_t)(table->literals.count - 1 - place) * sizeof *at);
  *at = (lsdl_value_literal){value, p};
  l->meter->work += (table->literals.count - place) / 2;
  return p;
}

lsdl_literal lsdl_equals(lsdl_learner *l, lsdl_integer x, lsdl_wide value) {
  l->meter->work += 20;
  return literal_for(l, variable_of(x), own_value(x, value), NULL);
}

static bool is_boolean(const lsdl_learner *l, lsdl_literal p) {
  return l->bounds[p.view] + 1 == -l->bounds[p.view ^ 1];
}

static bool is_top(const lsdl_learner *l, lsdl_literal p) {
  lsdl_integer x = {0, p.view};
  return lsdl_value_from(l, x, p.bound) == lsdl_highest(l, x);
}

lsdl_integer lsdl_indicator_of(lsdl_learner *l, lsdl_literal p, const lsdl_literal *given) {
  if (lsdl_is_true(l, p) || lsdl_is_false(l, p)) return lsdl_constant(lsdl_is_true(l, p));
  lsdl_literal named = p;
  if (!is_boolean(l, p)) {
    bool negated = !is_top(l, p);
    lsdl_literal top = negated ? lsdl_not(p) : p;
    lsdl_value_table *table = is_top(l, top) ? table_for(l, (lsdl_integer){0, p.view}) : NULL;
    lsdl_value_literal own = {0}, *known = table ? &table->tops[top.view & 1] : &own;
    if (!known->literal.view || known->value != -l->bounds[top.view ^ 1]) {
      named = given && is_boolean(l, *given) ? *given : lsdl_new_boolean(l);
      lsdl_add_implication(l, p, named), lsdl_add_implication(l, named, p);
      *known = (lsdl_value_literal){-l->bounds[top.view ^ 1], negated ? lsdl_not(named) : named};
    }
    named = negated ? lsdl_not(known->literal) : known->literal;
  }
  return (lsdl_integer){1 - named.bound, named.view};
}

void lsdl_equate_value(lsdl_learner *l, lsdl_integer x, int64_t value, lsdl_literal p) {
  lsdl_literal own = literal_for(l, variable_of(x), own_value(x, value), &p);
  lsdl_indicator_of(l, own, &p);
  lsdl_add_implication(l, p, own), lsdl_add_implication(l, own, p);
}
