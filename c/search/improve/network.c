#include "search/improve/network.h"

enum { UNKNOWN, NO_RESULT = 2, MAX_RESULT = 1 << 29 };

static void feed(lsdl_gauge *g, int32_t position, int64_t value) {
  const lsdl_gauge_ops *ops = g->constraint->kind->gauge;
  int64_t old = g->values[position];
  g->values[position] = value;
  if (!ops->measure && old != value) ops->change(g, position, old);
}

static int64_t violation_of(lsdl_gauge *g) {
  const lsdl_gauge_ops *ops = g->constraint->kind->gauge;
  return ops->measure ? g->violation = ops->measure(g) : g->violation;
}

static inline void note(lsdl_network *n, int32_t id, int64_t old) {
  if (!LSDL_PUSH(&n->store->heap, n->journal, (lsdl_change){id, old})) n->broken = true;
}

static inline void move(lsdl_network *n, lsdl_var x, int64_t value, bool wake) {
  int64_t step = value - n->values[x];
  const lsdl_wire *wire = n->wires + n->first_wire[x], *end = n->wires + n->first_wire[x + 1];
  n->values[x] = value, n->store->meter.work += 5 + (wake ? 8 : 2) * (end - wire);
  for (; wire < end; wire++) {
    lsdl_junction *j = &n->junctions.at[wire->junction];
    if (wire->gauged)
      feed(j->gauge, (int32_t)wire->weight, value), n->store->meter.work += 30 + j->gauge->effort;
    else j->sum += wire->weight * step;
    if (!wake || j->queued) continue;
    j->queued = true, j->next = n->queues.at[j->level];
    n->queues.at[j->level] = wire->junction;
    n->waiting++, n->lowest = LSDL_MIN(n->lowest, j->level);
  }
}

void lsdl_network_set(lsdl_network *n, lsdl_var x, int64_t value) {
  if (value == n->values[x]) return;
  note(n, x, n->values[x]);
  move(n, x, value, true);
}

/* A computed variable stays in its domain. False if that is the wrong value. */
static inline bool put(lsdl_network *n, lsdl_var x, int64_t value) {
  if (value == n->values[x]) return true;
  const lsdl_domain *d = lsdl_dom(n->store, x);
  bool fits = lsdl_contains(d, value);
  lsdl_network_set(n, x, fits ? value : lsdl_domain_nearest(d, value));
  return fits;
}

static bool is_output(const lsdl_network *n, const lsdl_constraint *c, int32_t position) {
  int32_t definer = n->definers[c->scope[position]];
  return definer >= 0 && n->junctions.at[definer].constraint == c;
}

bool lsdl_network_work_out(lsdl_network *n, const lsdl_junction *j, int64_t *result) {
  const lsdl_constraint *c = j->constraint;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  int64_t values[LSDL_MAX_TABLE_ARITY];
  for (int32_t i = 0; i < c->arity; i++) values[i] = n->values[c->scope[i]];
  lsdl_gauge g = {c, values, .weight = 1};
  bool opened = !ops->open || ops->open(&g, n->store->domains.at, &n->store->heap);
  *result = 0;
  for (int32_t i = 0; opened && i < c->arity; i++) {
    if (is_output(n, c, i)) feed(&g, i, ops->compute(&g, i));
    if (c->scope[i] == j->output) *result = values[i];
  }
  bool holds = opened && !violation_of(&g);
  n->broken |= !opened, n->store->meter.work += 300 + g.effort;
  lsdl_close_gauge(&g, &n->store->heap);
  if (opened && lsdl_abs(*result) < MAX_RESULT)
    j->table[j->sum] = holds ? 2 * (int32_t)*result + 1 : NO_RESULT;
  return holds;
}

static inline bool look_up(lsdl_network *n, const lsdl_junction *j) {
  int32_t entry = j->table[j->sum];
  int64_t result = (entry - 1) / 2;
  if (entry == NO_RESULT || (entry == UNKNOWN && !lsdl_network_work_out(n, j, &result)))
    return false;
  return j->output == LSDL_NO_VAR || put(n, j->output, result);
}

static bool consult_gauge(lsdl_network *n, const lsdl_junction *j) {
  const lsdl_constraint *c = j->constraint;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  if (j->output != LSDL_NO_VAR) {
    int32_t end = ops->defines ? c->arity : c->output + 1;
    for (int32_t i = LSDL_MAX(c->output, 0); i < end; i++)
      if (is_output(n, c, i)) put(n, c->scope[i], ops->compute(j->gauge, i));
  }
  n->store->meter.work += ops->measure ? 100 : 0;
  return !violation_of(j->gauge);
}

static inline bool evaluate(lsdl_network *n, const lsdl_junction *j) {
  if (j->form == LSDL_LOOK_UP) return look_up(n, j);
  if (j->form == LSDL_NOT_AT) return j->sum;
  if (j->form == LSDL_WITHIN) return j->equal ? !j->sum : j->sum <= 0;
  return j->form == LSDL_TOTAL ? put(n, j->output, j->sum) : consult_gauge(n, j);
}

static inline void flip(lsdl_network *n, lsdl_junction *j) {
  j->violated = !j->violated, n->violated += j->violated ? 1 : -1;
}

void lsdl_network_settle(lsdl_network *n) {
  for (int32_t level = n->lowest; n->waiting; level++) {
    for (int32_t id = n->queues.at[level]; id >= 0; n->waiting--) {
      lsdl_junction *j = &n->junctions.at[id];
      if (evaluate(n, j) == j->violated) flip(n, j), note(n, ~id, 0);
      j->queued = false, id = j->next;
    }
    n->queues.at[level] = -1, n->store->meter.work += 2;
  }
  n->lowest = INT32_MAX;
}

void lsdl_network_undo(lsdl_network *n, int32_t length) {
  while (n->journal.count > length) {
    lsdl_change change = n->journal.at[--n->journal.count];
    if (change.id >= 0) move(n, change.id, change.old, false);
    else flip(n, &n->junctions.at[~change.id]);
  }
}

void lsdl_network_load(lsdl_network *n, const int64_t *values) {
  for (int32_t i = 0; i < n->searched.count; i++)
    lsdl_network_set(n, n->searched.at[i], values[n->searched.at[i]]);
  lsdl_network_settle(n);
  n->journal.count = 0;
}
