/* Constraints on how often values occur, as sums and sets of the literals for those values. */
#include "constraints/counting/all_distinct.h"
#include "constraints/counting/among.h"
#include "constraints/counting/cardinality.h"
#include "constraints/graph/circuit.h"
#include "search/encode/encoder.h"
#include "search/learn/globals.h"

#include <stdlib.h>

enum {
  MAX_HALL_TASKS = 400, /* Hall intervals take quadratic time */
  FEW_VALUES = 64,
  VALUES_PER_VARIABLE = 8 /* with wider domains than these, bounds say enough */
};

static void share_out(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *x, int32_t count,
                      int64_t room) {
  lsdl_learner *l = e->l;
  lsdl_value_literal *pairs = lsdl_learner_scratch(l, room, sizeof *pairs);
  int64_t listed = 0, values = 0;
  for (int32_t i = 0; pairs && i < count; i++) {
    LSDL_EACH_VALUE(v, l, x[i]) {
      lsdl_literal p = lsdl_equals(l, x[i], v);
      if (lsdl_is_false(l, p)) continue;
      assert(listed < room);
      pairs[listed++] = (lsdl_value_literal){v, p};
    }
  }
  if (!pairs) return;
  qsort(pairs, (size_t)listed, sizeof *pairs, lsdl_compare_values);
  l->meter->work += 80 * listed;
  for (int64_t i = 0; i < listed; i++) values += !i || pairs[i].value != pairs[i - 1].value;
  if (values < count) return lsdl_add_fact(l, lsdl_not(condition));
  for (int64_t first = 0, end = 0; first < listed && l->fault == LSDL_OK; first = end) {
    int32_t start = e->clause.count, terms = e->terms.count;
    for (; end < listed && pairs[end].value == pairs[first].value; end++)
      lsdl_say(e, pairs[end].literal);
    if (lsdl_is_true(l, condition) && l->fault == LSDL_OK) {
      lsdl_add_at_most_one(l, e->clause.at + start, e->clause.count - start);
    } else {
      for (int64_t i = first; i < end; i++)
        lsdl_add_term(e, 1, lsdl_indicator(e, pairs[i].literal));
      lsdl_require_at_most(e, condition, terms, 1);
    }
    lsdl_end_clause(e, start, values == count ? condition : LSDL_FALSE);
  }
}

bool lsdl_share_out_values(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *x,
                           int32_t count) {
  lsdl_wide room = 0, cost = 0;
  for (int32_t i = 0; i < count; i++) {
    int64_t size = lsdl_size(e, x[i]);
    room += size, cost += lsdl_literals_cost(e, x[i], size) + size;
  }
  return lsdl_afford(e, cost) && (share_out(e, condition, x, count, (int64_t)room), true);
}

static bool is_small(const lsdl_learner *l, lsdl_integer x) {
  return lsdl_lowest(l, x) > -(INT64_C(1) << 60) && lsdl_highest(l, x) < INT64_C(1) << 60;
}

/* By value where that is affordable, and by Hall intervals. False if it is too large. */
static bool require_distinct(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *x,
                             int32_t count) {
  lsdl_learner *l = e->l;
  lsdl_wide room = 0;
  for (int32_t i = 0; i < count; i++) {
    if (!is_small(l, x[i])) return false;
    room += lsdl_size(e, x[i]);
  }
  bool narrow = room <= (lsdl_wide)count * LSDL_MAX(FEW_VALUES, VALUES_PER_VARIABLE * count);
  bool by_value =
      (narrow || count > MAX_HALL_TASKS) && lsdl_share_out_values(e, condition, x, count);
  if (count > MAX_HALL_TASKS || (by_value && count <= 3)) return by_value;
  lsdl_job_span *tasks = lsdl_learner_scratch(l, count, sizeof *tasks);
  for (int32_t i = 0; tasks && i < count; i++)
    tasks[i] =
        (lsdl_job_span){x[i], lsdl_constant(1), {x[i].offset + 1, x[i].view}, lsdl_constant(1)};
  if (tasks) lsdl_add_energy(l, condition, tasks, count, 1, !by_value);
  return true;
}

bool lsdl_encode_distinct(lsdl_encoder *e, lsdl_subject s) {
  return s.c->kind->holds == lsdl_distinct_holds &&
         require_distinct(e, s.condition, s.x, s.c->arity);
}

bool lsdl_encode_circuit(lsdl_encoder *e, lsdl_subject s) {
  int32_t count = s.c->arity;
  if (!lsdl_is_circuit(s.c) || !lsdl_afford(e, (lsdl_wide)count * count / 4)) return false;
  for (int32_t i = 0; i < count; i++)
    lsdl_require_within(e, s.condition, s.x[i], &(lsdl_interval){1, count}, 1);
  for (int32_t i = 0; i < count; i++)
    if (!lsdl_is_bounded(e->l, s.x[i])) return false;
  if (!lsdl_share_out_values(e, s.condition, s.x, count)) return false;
  lsdl_add_circuit(e->l, s.condition, s.x, count);
  return true;
}

/* The literal for x plus the offset being in the set. */
static lsdl_literal is_among(lsdl_encoder *e, const lsdl_among *among, lsdl_integer x,
                             int64_t offset) {
  int32_t start = e->clause.count;
  for (int32_t first = 0, last; first < among->set_size; first = last + 1) {
    for (last = first; last + 1 < among->set_size && among->set[last + 1] == among->set[last] + 1;)
      last++;
    lsdl_wide low = (lsdl_wide)among->set[first] - offset, high = low + last - first;
    if (last - first >= FEW_VALUES)
      lsdl_say(e, lsdl_both(e, lsdl_at_least(x, low), lsdl_at_most(x, high), NULL));
    for (; last - first < FEW_VALUES && low <= high; low++) lsdl_say(e, lsdl_equals(e->l, x, low));
  }
  return lsdl_any_of(e, start, NULL);
}

bool lsdl_encode_among(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_among *among = lsdl_as_among(s.c);
  if (!among) return false;
  lsdl_wide cost = 0;
  for (int32_t i = 0; i < among->terms; i++)
    cost += 2 + lsdl_literals_cost(e, s.x[i], LSDL_MIN(among->set_size, lsdl_size(e, s.x[i])));
  if (!lsdl_afford(e, cost)) return false;
  int32_t start = e->terms.count;
  for (int32_t i = 0; i < among->terms; i++)
    lsdl_add_term(e, 1, lsdl_indicator(e, is_among(e, among, s.x[i], among->offsets[i])));
  if (s.c->arity > among->terms) {
    lsdl_add_term(e, -1, s.x[among->terms]);
    return lsdl_require_equal(e, s.condition, start, -among->known), true;
  }
  int32_t end = e->terms.count;
  for (int32_t i = start; i < end; i++) lsdl_add_term(e, -1, e->terms.at[i].x);
  lsdl_require_at_most(e, s.condition, end, (lsdl_wide)among->known - among->low);
  lsdl_require_at_most(e, s.condition, start, (lsdl_wide)among->high - among->known);
  return true;
}

static lsdl_integer count_of(lsdl_subject s, const lsdl_quota *quota) {
  return quota->counter < 0 ? lsdl_constant(quota->count) : s.x[quota->counter];
}

bool lsdl_encode_cardinality(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_cardinality *self = lsdl_as_cardinality(s.c);
  if (!self) return false;
  lsdl_wide cost = 0, known = 0;
  for (int32_t i = 0; i < self->terms; i++) {
    int64_t size = LSDL_MIN(self->key_count, lsdl_size(e, s.x[i]));
    cost += lsdl_literals_cost(e, s.x[i], size) + size + self->key_count / 16;
  }
  if (!lsdl_afford(e, cost)) return false;
  for (int32_t i = 0; i < self->terms; i++)
    lsdl_require_among(e, s.condition, s.x[i], self->keys, self->key_count);
  int32_t start = e->terms.count;
  for (int32_t k = 0; k < self->key_count; k++) {
    for (int32_t i = 0; i < self->terms; i++)
      lsdl_add_term(e, 1, lsdl_indicator(e, lsdl_equals(e->l, s.x[i], self->keys[k])));
    lsdl_add_term(e, -1, count_of(s, &self->quotas[k]));
    lsdl_require_equal(e, s.condition, start, -self->quotas[k].known);
    known += self->quotas[k].known;
  }
  for (int32_t k = 0; k < self->key_count; k++) lsdl_add_term(e, 1, count_of(s, &self->quotas[k]));
  lsdl_require_equal(e, s.condition, start, known + self->terms);
  return true;
}
