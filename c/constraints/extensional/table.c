/* tuples_in/2. Propagation is simple tabular reduction (Ullmann, 2007). */
#include "constraints/extensional/table.h"

#include "constraints/gauge.h"
#include "constraints/post.h"

/* The scope has no variable twice. */
typedef struct {
  lsdl_constraint base;
  const lsdl_relation *relation;
  int32_t live; /* the first so many of rows still fit the domains */
  int32_t rows[];
} table;

static const lsdl_relation *relation_of(const lsdl_constraint *c) {
  return ((const table *)c)->relation;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  return lsdl_verdict(lsdl_relation_has(relation_of(c), values));
}

const lsdl_relation *lsdl_table_relation(const lsdl_constraint *c) {
  return c->kind->holds == holds ? relation_of(c) : NULL;
}

enum { ABSENT, PRESENT, SUPPORTED };

/* Drops the rows that no longer fit, and marks the values of the others as supported. */
static int32_t sift_rows(table *self, uint8_t *const *marks) {
  int32_t live = self->live, arity = self->base.arity;
  for (int32_t i = live - 1; i >= 0; i--) {
    int32_t row = self->rows[i], j = 0;
    const int32_t *cells = lsdl_relation_row(self->relation, row);
    while (j < arity && marks[j][cells[j]] != ABSENT) j++;
    if (j < arity) self->rows[i] = self->rows[--live], self->rows[live] = row;
    else
      for (j = 0; j < arity; j++) marks[j][cells[j]] = SUPPORTED;
  }
  return live;
}

static bool is_within(const lsdl_domain *d, const lsdl_column *column) {
  return d->bits && d->min >= column->values[0] && d->max <= column->values[column->count - 1];
}

/* For two domains within a relation that has partners. */
static bool propagate_pair(lsdl_store *store, lsdl_constraint *c) {
  const lsdl_relation *r = relation_of(c);
  const lsdl_domain *x = lsdl_dom(store, c->scope[0]), *y = lsdl_dom(store, c->scope[1]);
  const uint64_t *partners = r->partners + (x->min - r->columns[0].values[0]);
  int64_t shift = y->min - r->columns[1].values[0];
  uint64_t kept = 0, with_some = 0, with_all = UINT64_MAX;
  for (uint64_t left = x->bits; left; left &= left - 1) {
    uint64_t found = partners[__builtin_ctzll(left)] >> shift & y->bits;
    kept |= found ? left & -left : 0, with_some |= found, with_all &= found ? found : UINT64_MAX;
    store->meter.work += 2;
  }
  return kept && (kept == x->bits || lsdl_keep_bits(store, c->scope[0], kept)) &&
         (with_some == y->bits || lsdl_keep_bits(store, c->scope[1], with_some)) &&
         (with_all != with_some || lsdl_entail(store, c));
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  table *self = (table *)c;
  const lsdl_column *columns = self->relation->columns;
  if (self->relation->partners && is_within(lsdl_dom(store, c->scope[0]), columns) &&
      is_within(lsdl_dom(store, c->scope[1]), columns + 1))
    return propagate_pair(store, c);
  uint8_t **marks = lsdl_scratch(store, c->arity, sizeof *marks);
  if (!marks) return false;
  int32_t most = 0;
  for (int32_t j = 0; j < c->arity; j++) {
    if (!(marks[j] = lsdl_scratch(store, columns[j].count, 1))) return false;
    const lsdl_domain *d = lsdl_dom(store, c->scope[j]);
    for (int32_t v = 0; v < columns[j].count; v++)
      marks[j][v] = lsdl_contains(d, columns[j].values[v]) ? PRESENT : ABSENT;
    most = LSDL_MAX(most, columns[j].count);
  }
  store->meter.work += (3 * (int64_t)self->live + 5 * (int64_t)most) * c->arity;
  int32_t live = sift_rows(self, marks);
  int64_t *values = lsdl_scratch(store, most, sizeof *values);
  if (!values || !lsdl_set_integer(store, &self->live, live)) return false;

  int64_t combinations = 1;
  for (int32_t j = 0; j < c->arity; j++) {
    int32_t count = 0;
    for (int32_t v = 0; v < columns[j].count; v++)
      if (marks[j][v] == SUPPORTED) values[count++] = columns[j].values[v];
    if (count != lsdl_domain_size(lsdl_dom(store, c->scope[j])) &&
        !lsdl_keep_values(store, c->scope[j], values, count))
      return false;
    if (combinations <= live) combinations *= count;
  }
  return combinations > live || lsdl_entail(store, c);
}

/* In general, the violation is the least number of columns in which a row differs. The state counts
 * the rows at each such distance, and then holds each row's distance. */

static void shift_rows(lsdl_gauge *g, int32_t position, int64_t value, int32_t step) {
  const lsdl_relation *r = relation_of(g->constraint);
  const lsdl_column *column = &r->columns[position];
  int32_t *rows_at = g->state, *distances = rows_at + r->arity + 1;
  int32_t v = lsdl_column_index(column, value);
  if (v < 0) return;
  for (int32_t i = column->starts[v]; i < column->starts[v + 1]; i++) {
    int32_t *distance = &distances[column->rows[i]];
    rows_at[*distance]--, rows_at[ *distance += step]++;
  }
}

static void find_nearest(lsdl_gauge *g) {
  const int32_t *rows_at = g->state;
  for (g->violation = 0; !rows_at[g->violation]; g->violation++) continue;
}

static bool open_general(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const lsdl_relation *r = relation_of(g->constraint);
  int32_t *rows_at = g->state =
      lsdl_alloc(heap, (size_t)r->arity + 1 + (size_t)r->count, sizeof *rows_at);
  if (!rows_at) return false;
  rows_at[r->arity] = r->count;
  for (int32_t row = 0; row < r->count; row++) rows_at[r->arity + 1 + row] = r->arity;
  for (int32_t j = 0; j < r->arity; j++) shift_rows(g, j, g->values[j], -1);
  find_nearest(g);
  return true;
}

static void change_general(lsdl_gauge *g, int32_t position, int64_t old) {
  shift_rows(g, position, old, 1);
  shift_rows(g, position, g->values[position], -1);
  find_nearest(g);
}

/* Values from rows that agree with another column. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const lsdl_relation *r = relation_of(g->constraint);
  for (int32_t i = 0; i < LSDL_MAX_SUGGESTIONS; i++) {
    int32_t j = (position + 1 + lsdl_random_index(random, r->arity - 1)) % r->arity;
    const lsdl_column *column = &r->columns[j];
    int32_t v = lsdl_column_index(column, g->values[j]);
    int32_t first = v < 0 ? 0 : column->starts[v], end = v < 0 ? r->count : column->starts[v + 1];
    int32_t row = column->rows[first + lsdl_random_index(random, end - first)];
    values[i] = lsdl_relation_value(r, row, position);
  }
  return LSDL_MAX_SUGGESTIONS;
}

/* With a key, the other columns are functions of it, and the violation is the number of columns
 * that differ from the key's row. A key that has no row is measured against the first. */

static const int64_t *row_of_key(const lsdl_gauge *g) { return *(const int64_t *const *)g->state; }

static void look_up_key(lsdl_gauge *g) {
  const lsdl_relation *r = relation_of(g->constraint);
  int32_t v = lsdl_column_index(&r->columns[r->key], g->values[r->key]), differing = 0;
  const int64_t *row = *(const int64_t **)g->state = r->by_key + (int64_t)LSDL_MAX(v, 0) * r->arity;
  for (int32_t j = 0; j < r->arity; j++) differing += row[j] != g->values[j];
  g->violation = differing;
}

static bool open_keyed(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  if (!(g->state = lsdl_alloc(heap, 1, sizeof(int64_t *)))) return false;
  look_up_key(g);
  return true;
}

static int64_t compute(const lsdl_gauge *g, int32_t position) { return row_of_key(g)[position]; }

static void change_keyed(lsdl_gauge *g, int32_t position, int64_t old) {
  if (position == relation_of(g->constraint)->key) look_up_key(g);
  else
    g->violation += (old == compute(g, position)) - (g->values[position] == compute(g, position));
}

static bool defines(const lsdl_constraint *c, int32_t position) {
  return position != relation_of(c)->key;
}

bool lsdl_post_table(lsdl_store *store, const lsdl_operand *tuple, const lsdl_relation *r) {
  static const lsdl_gauge_ops general = {
      .open = open_general, .change = change_general, .suggest = suggest};
  static const lsdl_gauge_ops keyed = {.open = open_keyed,
                                       .change = change_keyed,
                                       .suggest = suggest,
                                       .defines = defines,
                                       .compute = compute};
  static const lsdl_kind kinds[] = {
      {LSDL_ON_DOMAIN, LSDL_COSTLY, true, true, holds, propagate, .gauge = &general},
      {LSDL_ON_DOMAIN, LSDL_COSTLY, true, true, holds, propagate, .gauge = &keyed}};
  if (!r || !r->count) return false;
  if (r->arity < 2)
    return !r->arity ||
           lsdl_keep_values(store, tuple[0].var, r->columns[0].values, r->columns[0].count);
  size_t size = sizeof(table) + (size_t)r->count * sizeof(int32_t);
  table *self = lsdl_new_constraint(store, &kinds[r->key >= 0], size, r->arity);
  if (!self) return false;
  self->relation = r, self->live = r->count;
  for (int32_t i = 0; i < r->count; i++) self->rows[i] = i;
  for (int32_t j = 0; j < r->arity; j++) self->base.scope[j] = tuple[j].var;
  return lsdl_add_constraint(store, &self->base);
}

/* For each place of the tuple, the first place with the same variable; -1 for a constant.
 * Returns the number of distinct variables. */
static int32_t find_sources(const lsdl_operand *tuple, int32_t arity, int32_t *sources) {
  int32_t distinct = 0;
  for (int32_t j = 0; j < arity; j++) {
    int32_t first = 0;
    while (tuple[first].var != tuple[j].var) first++;
    sources[j] = tuple[j].var == LSDL_NO_VAR ? -1 : first;
    distinct += sources[j] == j;
  }
  return distinct;
}

/* Posts a tuple with constants or repeats on its distinct variables, with the rows that fit it. */
static bool post_projection(lsdl_store *store, lsdl_operand *tuple, const int32_t *sources,
                            const lsdl_relation *r) {
  int64_t *rows = lsdl_scratch(store, (int64_t)r->count * r->arity, sizeof *rows), *end = rows;
  if (!rows) return false;
  int32_t count = 0, distinct = 0;
  for (int32_t row = 0; row < r->count; row++) {
    bool fits = true;
    for (int32_t j = 0; fits && j < r->arity; j++)
      fits = lsdl_relation_value(r, row, j) ==
             (sources[j] < 0 ? tuple[j].value : lsdl_relation_value(r, row, sources[j]));
    for (int32_t j = 0; fits && j < r->arity; j++)
      if (sources[j] == j) *end++ = lsdl_relation_value(r, row, j);
    count += fits;
  }
  for (int32_t j = 0; j < r->arity; j++)
    if (sources[j] == j) tuple[distinct++] = tuple[j];
  return lsdl_spend(store, 10 * (int64_t)r->count) &&
         lsdl_post_table(store, tuple, lsdl_relation_new(store, rows, count, distinct));
}

bool lsdl_post_tables(lsdl_store *store, const lsdl_operands *lists) {
  int32_t arity = (int32_t)lists[0].at[0].value;
  int64_t *rows = lsdl_scratch(store, lists[2].count, sizeof *rows);
  int32_t *sources = lsdl_scratch(store, arity, sizeof *sources);
  if (!rows || !sources) return false;
  for (int32_t i = 0; i < lists[2].count; i++) rows[i] = lists[2].at[i].value;
  const lsdl_relation *r = lsdl_relation_new(store, rows, lists[2].count / arity, arity);
  if (!r) return false;
  size_t mark = store->scratch.top;
  for (int32_t i = 0; i < lists[1].count; i += arity) {
    lsdl_operand *tuple = lists[1].at + i;
    lsdl_resolve_operands(store, (lsdl_operands){tuple, arity});
    bool plain = find_sources(tuple, arity, sources) == arity;
    if (!(plain ? lsdl_post_table(store, tuple, r) : post_projection(store, tuple, sources, r)))
      return false;
    lsdl_arena_rewind(&store->scratch, mark);
  }
  return true;
}
