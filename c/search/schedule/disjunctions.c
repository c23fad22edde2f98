#include "search/schedule/disjunctions.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/counting/all_distinct.h"
#include "search/schedule/clauses.h"

typedef struct {
  lsdl_quest *q;
  lsdl_layout *layout;
  lsdl_disjunctions *found;
  lsdl_separations separations;
  lsdl_arena memory;
  lsdl_tie *ties; /* made when first needed */
} finder;

static bool make_ties(finder *self) {
  const lsdl_store *store = self->q->store;
  if (!(self->ties = lsdl_new_ties(store, &self->memory))) return false;
  LSDL_EACH_ID(id, &self->q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    int32_t sign;
    int64_t offset;
    if (lsdl_is_shift(c, &sign, &offset) && sign > 0)
      lsdl_tie_up(self->ties, c->scope[0], c->scope[1], offset);
  }
  return true;
}

/* Whether the left side of a precedence is the end of a task with this start. */
static bool read_task(finder *self, const lsdl_case *p, lsdl_var start, lsdl_task *task) {
  lsdl_tie own = lsdl_tie_of(self->ties, start);
  for (int32_t i = 0; i < 2 && p->earlier[i] != LSDL_NO_VAR; i++) {
    lsdl_tie end = lsdl_tie_of(self->ties, p->earlier[i]);
    lsdl_wide rest = end.offset - own.offset + p->lag;
    lsdl_operand size = {p->earlier[!i], lsdl_clamp(rest)};
    if (end.var != own.var || rest != size.value || (size.var != LSDL_NO_VAR && rest)) continue;
    *task = (lsdl_task){.start = {start, 0}, .size = size, .use = {LSDL_NO_VAR, 1}};
    return lsdl_least(self->q->store, size) >= 0;
  }
  return false;
}

/* Whether they say that a task starts after one time or ends before another, as they do once the
 * other task is fixed. If one variable says both, its domain has the hole already. */
static bool read_obstacle(finder *self, const lsdl_case *after, const lsdl_case *before,
                          lsdl_disjunction *pair) {
  if (after->earlier[0] != LSDL_NO_VAR || before->later != LSDL_NO_VAR ||
      before->earlier[1] != LSDL_NO_VAR || before->earlier[0] == after->later)
    return false;
  lsdl_tie start = lsdl_tie_of(self->ties, after->later),
           end = lsdl_tie_of(self->ties, before->earlier[0]);
  lsdl_wide from = 1 + start.offset - end.offset - before->lag, size = after->lag - from;
  const lsdl_operand one = {LSDL_NO_VAR, 1};
  pair->tasks[0] = (lsdl_task){{after->later, 0}, one, .use = one};
  pair->tasks[1] =
      (lsdl_task){{LSDL_NO_VAR, lsdl_clamp(from)}, {LSDL_NO_VAR, lsdl_clamp(size)}, .use = one};
  return start.var == end.var && size > 0 && lsdl_is_value(from) && lsdl_is_value(size);
}

static bool read_pair(finder *self, const lsdl_case *a, const lsdl_case *b,
                      lsdl_disjunction *pair) {
  if (a->later == LSDL_NO_VAR) return read_obstacle(self, b, a, pair);
  if (b->later == LSDL_NO_VAR) return read_obstacle(self, a, b, pair);
  return a->later != b->later && read_task(self, a, b->later, &pair->tasks[0]) &&
         read_task(self, b, a->later, &pair->tasks[1]);
}

static bool has_starts(const lsdl_disjunction *pair) {
  return pair->tasks[0].start.var != LSDL_NO_VAR && pair->tasks[1].start.var != LSDL_NO_VAR;
}

/* Two rows or machines that differ are sides of size 1 that do not overlap. */
static bool read_rows(const lsdl_case *unequal, lsdl_disjunction *pair) {
  lsdl_var x = unequal->earlier[0], y = unequal->later;
  const lsdl_operand one = {LSDL_NO_VAR, 1};
  pair->tasks[0] = (lsdl_task){{x, lsdl_clamp(unequal->lag)}, one, .use = one};
  pair->tasks[1] = (lsdl_task){{y, lsdl_clamp(-unequal->lag)}, one, .use = one};
  return unequal->earlier[1] == LSDL_NO_VAR && lsdl_is_value(unequal->lag) &&
         (x == LSDL_NO_VAR || y == LSDL_NO_VAR || !unequal->lag);
}

static bool read_separation(finder *self, const lsdl_clause *clause, lsdl_separation *s) {
  const lsdl_case *cases = clause->cases;
  if (clause->has_unequal)
    return clause->count == 2 && read_pair(self, cases, cases + 1, &s->along) &&
           has_starts(&s->along) && read_rows(&clause->unequal, &s->across);
  for (int32_t i = 1; clause->count == 4 && i < 4; i++)
    if (read_pair(self, cases, cases + i, &s->along) && has_starts(&s->along) &&
        read_pair(self, cases + (i == 1 ? 2 : 1), cases + (i == 3 ? 2 : 3), &s->across))
      return has_starts(&s->across);
  return false;
}

static bool add_clause(void *taker, const lsdl_clause *clause) {
  finder *self = taker;
  lsdl_store *store = self->q->store;
  if ((!self->ties && !make_ties(self)) ||
      !lsdl_idset_reserve(&store->heap, &self->layout->covered, store->constraints.count))
    return false;
  lsdl_separation s = {.source = clause->source};
  if (clause->count > 2 || clause->has_unequal)
    return self->layout->policy == LSDL_IGNORE_PAIRS || !read_separation(self, clause, &s) ||
           LSDL_PUSH(&store->heap, self->separations, s);
  if (!read_pair(self, clause->cases, clause->cases + 1, &s.along)) return true;
  if (clause->source) lsdl_idset_add(&self->layout->covered, clause->source->id);
  return LSDL_PUSH(&store->heap, *self->found, s.along);
}

/* Starts that differ are tasks of size 1 on a machine. */
static bool add_distinct(finder *self, const lsdl_constraint *c, const bool *is_start) {
  lsdl_heap *heap = &self->q->store->heap;
  lsdl_layout *layout = self->layout;
  lsdl_resource machine = {LSDL_MACHINE, layout->tasks.count, c->arity, 1, false};
  int32_t starts = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    if (lsdl_dom(self->q->store, c->scope[i])->min == LSDL_INF) return true;
    starts += is_start[c->scope[i]];
  }
  if (2 * starts <= c->arity) return true;
  for (int32_t i = 0; i < c->arity; i++) {
    lsdl_task task = {{c->scope[i], 0}, {LSDL_NO_VAR, 1}, .use = {LSDL_NO_VAR, 1}};

    if (!LSDL_PUSH(heap, layout->tasks, task)) return false;
  }

  lsdl_idset_add(&layout->covered, c->id);
  return LSDL_PUSH(heap, layout->resources, machine);
}

static void mark_start(bool *is_start, const lsdl_task *task, int32_t *count) {
  lsdl_var x = task->start.var;
  if (x != LSDL_NO_VAR && !is_start[x]) is_start[x] = true, ++*count;
}

/* Returns how many there are. */
static int32_t mark_starts(const finder *self, bool *is_start) {
  int32_t count = 0;
  for (int32_t i = 0; i < self->layout->tasks.count; i++)
    mark_start(is_start, &self->layout->tasks.at[i], &count);
  for (int32_t i = 0; i < 2 * self->found->count; i++)
    mark_start(is_start, &self->found->at[i / 2].tasks[i % 2], &count);
  return count;
}

/* A distance between two variables counts only if both are starts for other reasons: otherwise
 * colours and frequencies would pass for times. */
static bool read_gaps(finder *self, const bool *is_start) {
  const lsdl_store *store = self->q->store;
  LSDL_EACH_ID(id, &self->q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    int64_t low, high;
    if (c->kind->holds == lsdl_distinct_holds && !add_distinct(self, c, is_start)) return false;
    if (!lsdl_is_gap(c, &low, &high) || !is_start[c->scope[0]] || !is_start[c->scope[1]]) continue;
    lsdl_clause either = {{{{c->scope[0], LSDL_NO_VAR}, c->scope[1], 1 - low},
                           {{c->scope[1], LSDL_NO_VAR}, c->scope[0], 1 + high}},
                          .count = 2,
                          .source = c};
    if (!add_clause(self, &either)) return false;
  }
  return true;
}

static bool find(finder *self) {
  lsdl_store *store = self->q->store;
  lsdl_layout *layout = self->layout;
  if (!lsdl_read_clauses(self->q, &self->memory, add_clause, self)) return false;
  if (layout->planes || !(layout->tasks.count || self->found->count || self->separations.count))
    return true;
  bool *is_start;
  if (!LSDL_TAKE(&self->memory, is_start, store->domains.count)) return false;
  int32_t starts = mark_starts(self, is_start);
  if (self->separations.count &&
      !lsdl_gather_plane(store, layout, &self->separations, starts, &self->memory))
    return false;
  return layout->planes || !starts || read_gaps(self, is_start);
}

bool lsdl_find_disjunctions(lsdl_quest *q, lsdl_layout *layout, lsdl_disjunctions *found) {
  finder self = {q, layout, found, .memory.heap = &q->store->heap};
  bool done = find(&self);
  LSDL_RELEASE(&q->store->heap, self.separations);
  lsdl_arena_release(&self.memory);
  return done;
}
