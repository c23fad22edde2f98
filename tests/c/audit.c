#include "audit.h"

#include "check.h"

enum { MAX_ARITY = 32 };

static bool holds_on(const lsdl_searcher *s, const lsdl_constraint *c, const int64_t *values) {
  lsdl_arena *scratch = &s->store->scratch;
  size_t mark = scratch->top;
  lsdl_status status = c->kind->holds(c, values, scratch);
  lsdl_arena_rewind(scratch, mark);
  CHECK(status != LSDL_NO_MEMORY);
  return status == LSDL_OK;
}

static void read_scope(const lsdl_searcher *s, const lsdl_constraint *c, int64_t *values) {
  CHECK(c->arity <= MAX_ARITY);
  for (int32_t i = 0; i < c->arity; i++) {
    CHECK(s->cells.at[c->scope[i]].placed);
    values[i] = s->values.at[c->scope[i]];
  }
}

/* An incompatible pair's multiplier, as one end records it. */
static int32_t multiplier(const lsdl_searcher *s, const lsdl_attachment *link, int32_t end,
                          const int32_t *slots) {
  const int32_t *gains = s->cells.at[link->ends[end]].layout->gains[slots[end]];
  if (link->form == LSDL_DIAGONAL) return s->base + (gains ? gains[link->arcs[end]] : 0);
  const int32_t *line = lsdl_lines(s, link, end)[slots[end]];
  return line ? line[slots[!end]] : s->base;
}

/* Adds what the link would cost with each value of x. */
static void add_link_costs(const lsdl_searcher *s, lsdl_var x, int32_t id, int32_t *costs) {
  const lsdl_attachment *link = &s->attachments.at[id];
  const lsdl_layout *layout = s->cells.at[x].layout;
  int32_t end = link->ends[1] == x, slots[2];
  int64_t pair[2];
  pair[!end] = s->values.at[link->ends[!end]];
  slots[!end] = lsdl_row(s, link->ends[!end])[LSDL_ROW_SLOT];
  for (slots[end] = 0; slots[end] < layout->slots; slots[end]++) {
    pair[end] = lsdl_slot_value(layout, slots[end]);
    if (holds_on(s, lsdl_constraint_at(s, id), pair)) continue;
    int32_t cost = multiplier(s, link, 0, slots);
    CHECK(cost == multiplier(s, link, 1, slots) && cost >= s->base && cost - s->base <= s->gained);
    costs[slots[end]] += cost;
  }
}

static void audit_arc(const lsdl_searcher *s, lsdl_var x, lsdl_form form, int32_t index, int32_t id,
                      int32_t row) {
  CHECK(id < s->attachments.count);
  const lsdl_attachment *link = &s->attachments.at[id];
  int32_t end = link->ends[1] == x;
  CHECK(link->form == form && link->ends[end] == x && link->arcs[end] == index);
  CHECK(row && row == s->cells.at[link->ends[!end]].row);
}

/* Returns the number of its arcs. */
static int32_t audit_row(const lsdl_searcher *s, lsdl_var x) {
  static int32_t costs[LSDL_MAX_ROW];
  const lsdl_layout *layout = s->cells.at[x].layout;
  const int32_t *row = lsdl_row(s, x);
  CHECK(row[LSDL_ROW_VAR] == x && row[LSDL_ROW_WIDTH] == LSDL_MAX(layout->slots, LSDL_LANES));
  CHECK(row[LSDL_ROW_SLOT] >= 0 && row[LSDL_ROW_SLOT] < layout->slots);
  CHECK(lsdl_slot_value(layout, row[LSDL_ROW_SLOT]) == s->values.at[x]);
  for (int32_t slot = 0; slot < layout->slots; slot++) costs[slot] = 0;
  int32_t ragged = 0;
  for (int32_t i = 0; i < layout->diagonals.count; i++) {
    lsdl_diagonal arc = layout->diagonals.at[i];
    audit_arc(s, x, LSDL_DIAGONAL, i, arc.constraint, arc.row);
    add_link_costs(s, x, arc.constraint, costs);
    ragged += arc.shift || s->costs.at[arc.row + LSDL_ROW_WIDTH] != row[LSDL_ROW_WIDTH];
  }
  CHECK(ragged == layout->ragged);
  for (int32_t i = 0; i < layout->matrices.count; i++) {
    lsdl_matrix arc = layout->matrices.at[i];
    audit_arc(s, x, LSDL_MATRIX, i, arc.constraint, arc.row);
    add_link_costs(s, x, arc.constraint, costs);
  }
  bool masked = !lsdl_idset_has(&s->store->changed_variables, x);
  int64_t live = 0;
  for (int32_t slot = 0; slot < row[LSDL_ROW_WIDTH]; slot++) {
    bool dead = row[slot] >= LSDL_DEAD;
    live += !dead;
    CHECK(slot < layout->slots ? (row[slot] & ~LSDL_DEAD) == costs[slot] : dead);
    CHECK(dead || !masked || lsdl_contains(lsdl_dom(s->store, x), lsdl_slot_value(layout, slot)));
  }
  CHECK(!masked || live == lsdl_domain_size(lsdl_dom(s->store, x)));
  return layout->diagonals.count + layout->matrices.count;
}

static int64_t fresh_violation(const lsdl_searcher *s, const lsdl_constraint *c, int64_t *values) {
  const lsdl_gauge_ops *ops = c->kind->gauge;
  lsdl_heap heap = {0};
  lsdl_gauge fresh = {.constraint = c, .values = values};
  CHECK(!ops->open || ops->open(&fresh, s->store->domains.at, &heap));
  int64_t violation = ops->measure ? ops->measure(&fresh) : fresh.violation;
  lsdl_close_gauge(&fresh, &heap);
  return violation;
}

static void audit_gauge(const lsdl_searcher *s, const lsdl_constraint *c, const lsdl_tracked *t,
                        int64_t *values) {
  int32_t outputs = 0;
  CHECK(t->gauge.constraint == c && !t->stale);
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_cell *cell = &s->cells.at[c->scope[i]];
    int32_t uses = 0;
    for (int32_t u = 0; u < cell->uses.count; u++)
      uses += cell->uses.at[u].tracked == t && cell->uses.at[u].position == i;
    CHECK(uses == 1 && t->gauge.values[i] == values[i]);
    if (cell->definer != t) continue;
    outputs++;
    CHECK(t->ops->defines ? t->ops->defines(c, i) : i == c->output);
    CHECK(s->store->changed_variables.count ||
          values[i] ==
              lsdl_domain_nearest(lsdl_dom(s->store, c->scope[i]), t->ops->compute(&t->gauge, i)));
  }
  CHECK(outputs == t->outputs);
  CHECK(t->gauge.violation == fresh_violation(s, c, values));
  CHECK(t->base > 0 && t->gain >= 0 && t->gauge.weight == (lsdl_cost)(t->base + t->gain));
  CHECK(t->cost == lsdl_cost_of(t) && !t->cost == !t->gauge.violation);
  CHECK(!s->method.tuned || !(t->gain || t->gauge.surcharge) ||
        lsdl_idset_has(&s->raised_gauges, c->id));
}

typedef struct {
  int32_t attached, lazy, violated, arcs, uses;
} census;

static void audit_constraint(const lsdl_searcher *s, const lsdl_constraint *c, census *count) {
  const lsdl_attachment *attachment = &s->attachments.at[c->id];
  bool news = lsdl_idset_has(&s->store->changed_constraints, c->id);
  CHECK(attachment->form == LSDL_GAUGE || !lsdl_idset_has(&s->raised_gauges, c->id));
  if (attachment->form == LSDL_DETACHED) {
    CHECK(attachment->violated_at == -1);
    CHECK(news || c->standing != LSDL_ACTIVE || lsdl_idset_has(&s->pending, c->id));
    return;
  }
  CHECK(!lsdl_idset_has(&s->pending, c->id) && (news || c->standing != LSDL_RETIRED));
  int64_t values[MAX_ARITY];
  read_scope(s, c, values);
  bool violated = !holds_on(s, c, values);
  CHECK(violated == (attachment->violated_at >= 0));
  CHECK(!violated || s->violated.at[attachment->violated_at] == c->id);
  count->attached++, count->lazy += attachment->lazy, count->violated += violated;
  if (attachment->form == LSDL_GAUGE) {
    audit_gauge(s, c, attachment->tracked, values);
    count->uses += c->arity;
    return;
  }
  count->arcs += 2;
  for (int32_t end = 0; end < 2; end++) {
    CHECK(attachment->ends[end] == c->scope[end]);
    CHECK(!violated || lsdl_idset_has(&s->suspects, c->scope[end]));
  }
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than there are variables */
static void audit_acyclic(const lsdl_searcher *s, lsdl_var x, int32_t depth) {
  const lsdl_tracked *t = s->cells.at[x].definer;
  CHECK(depth <= s->cells.count);
  for (int32_t i = 0; t && i < t->gauge.constraint->arity; i++) {
    const lsdl_constraint *c = t->gauge.constraint;
    if (t->ops->defines ? !t->ops->defines(c, i) : i != c->output)
      audit_acyclic(s, c->scope[i], depth + 1);
  }
}

void audit(const lsdl_searcher *s) {
  const lsdl_store *store = s->store;
  CHECK(!s->broken && !s->probing && !s->first_stale && !s->focus && !s->parked.count);
  CHECK(s->cells.count <= store->domains.count && s->attachments.count <= store->constraints.count);
  census count = {0};
  for (int32_t id = 0; id < store->constraints.count; id++) {
    if (id < s->attachments.count) audit_constraint(s, store->constraints.at[id], &count);
    else CHECK(lsdl_idset_has(&store->changed_constraints, id));
  }
  for (lsdl_var x = 0; x < s->cells.count; x++) {
    const lsdl_cell *cell = &s->cells.at[x];
    CHECK(!cell->row == !cell->layout);
    CHECK(!cell->placed || lsdl_idset_has(&store->changed_variables, x) ||
          lsdl_contains(lsdl_dom(store, x), s->values.at[x]));
    if (cell->row) count.arcs -= audit_row(s, x);
    count.uses -= cell->uses.count;
    audit_acyclic(s, x, 0);
  }
  CHECK(count.attached == s->attached && count.lazy == s->lazy_attached);
  CHECK(count.violated == s->violated.count && !count.arcs && !count.uses);
}

lsdl_cost lagrangian(const lsdl_searcher *s) {
  lsdl_cost total = 0;
  for (int32_t i = 0; i < s->violated.count; i++) {
    const lsdl_attachment *attachment = &s->attachments.at[s->violated.at[i]];
    if (attachment->form == LSDL_GAUGE) {
      total += lsdl_cost_of(attachment->tracked);
      continue;
    }
    int32_t slots[2];
    for (int32_t end = 0; end < 2; end++)
      slots[end] = lsdl_row(s, attachment->ends[end])[LSDL_ROW_SLOT];
    total += (lsdl_cost)multiplier(s, attachment, 0, slots);
  }
  return total;
}
