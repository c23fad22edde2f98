/* Equations such as Y = abs(X - 3), which map runs of values to runs. */
#include "constraints/arithmetic/formula.h"
#include "constraints/arithmetic/interval.h"

#include <stdlib.h>

enum { MAX_STEPS = 4 };

/* From v to sign * v + offset, or to abs(v) if the sign is 0. */
typedef struct {
  int32_t sign;
  lsdl_wide offset;
} step;

/* One side of the equation, with its outermost step first. */
typedef struct {
  step steps[MAX_STEPS];
  int32_t count;
  lsdl_var x;
} side;

typedef struct {
  lsdl_interval *at;
  int32_t count;
} runs;

static bool is_known(const lsdl_store *store, const lsdl_formula *self, int32_t i, int64_t *value) {
  const lsdl_node *node = self->nodes + i;
  if (node->op != LSDL_VARIABLE) return *value = node->value, node->op == LSDL_CONSTANT;
  const lsdl_domain *d = lsdl_dom(store, self->base.scope[node->value]);
  return *value = d->min, lsdl_is_fixed(d);
}

static bool read_side(const lsdl_store *store, const lsdl_formula *self, int32_t i, side *s) {
  for (s->count = 0; self->nodes[i].op != LSDL_VARIABLE; s->count++) {
    lsdl_operator op = self->nodes[i].op;
    bool unary = op == LSDL_ABS || op == LSDL_NEGATE;
    if (s->count == MAX_STEPS || (!unary && op != LSDL_ADD && op != LSDL_SUBTRACT)) return false;
    int32_t last = lsdl_last_operand(self->nodes, i), sign = op == LSDL_ADD ? 1 : -1;
    int64_t value;
    step *next = &s->steps[s->count];
    if (unary) *next = (step){op == LSDL_ABS ? 0 : -1, 0}, i++;
    else if (is_known(store, self, last, &value)) *next = (step){1, (lsdl_wide)sign * value}, i++;
    else if (is_known(store, self, i + 1, &value)) *next = (step){sign, value}, i = last;
    else return false;
  }
  s->x = self->base.scope[self->nodes[i].value];
  return true;
}

static void go_forward(runs r, step s) {
  for (lsdl_interval *run = r.at; run < r.at + r.count; run++)
    *run = s.sign ? lsdl_plus(s.sign > 0 ? *run : lsdl_negated(*run), lsdl_point(s.offset))
                  : lsdl_magnitude(*run);
}

static bool go_back(lsdl_store *store, runs *r, step s) {
  if (s.sign) return go_forward(*r, (step){s.sign, -s.sign * s.offset}), true;
  runs both = {lsdl_scratch(store, 2 * (int64_t)r->count + 1, sizeof *both.at), 0};
  if (!both.at) return false;
  for (int32_t i = 0; i < r->count; i++) {
    lsdl_interval run = lsdl_from(r->at[i], 0);
    if (lsdl_is_empty(run)) continue;
    both.at[both.count++] = run;
    both.at[both.count++] = lsdl_negated(run);
  }
  *r = both;
  return true;
}

static bool revise(lsdl_store *store, const side *from, const side *to) {
  runs r;
  if (!(r.at = lsdl_intervals_of(store, from->x, &r.count))) return false;
  for (int32_t i = from->count - 1; i >= 0; i--) go_forward(r, from->steps[i]);
  for (int32_t i = 0; i < to->count; i++)
    if (!go_back(store, &r, to->steps[i])) return false;
  qsort(r.at, (size_t)r.count, sizeof *r.at, lsdl_compare_intervals);
  store->meter.work += 60 * (int64_t)r.count;
  return lsdl_keep_intervals(store, to->x, r.at, r.count);
}

bool lsdl_mirror_domains(lsdl_store *store, const lsdl_formula *self) {
  side left, right;
  if (self->nodes->op != LSDL_EQUAL || !read_side(store, self, 1, &left) ||
      !read_side(store, self, lsdl_last_operand(self->nodes, 0), &right))
    return true;
  return revise(store, &left, &right) && revise(store, &right, &left);
}
