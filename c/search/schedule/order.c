#include "search/schedule/order.h"

#include "constraints/arithmetic/linear.h"
#include "constraints/scheduling/timeline.h"

enum { MAX_RELATED = 200 }; /* rectangles; more are pinned, since relations grow as the square */

static void add_operand(lsdl_sum *sum, int64_t sign, lsdl_operand operand) {
  if (operand.var == LSDL_NO_VAR) sum->constant += (lsdl_wide)sign * operand.value;
  else sum->terms[sum->count++] = (lsdl_term){sign, operand.var};
}

bool lsdl_post_before(lsdl_store *store, const lsdl_task *a, const lsdl_task *b, bool truth) {
  lsdl_term terms[3];
  lsdl_sum sum = {terms, 0, !truth};
  int64_t sign = truth ? 1 : -1;
  add_operand(&sum, sign, a->start), add_operand(&sum, sign, a->size);
  add_operand(&sum, -sign, b->start);
  lsdl_begin_post(store, true);
  return lsdl_merge_terms(store, &sum) && lsdl_post_sum(store, sum, LSDL_SUM_AT_MOST, LSDL_NO_VAR);
}

bool lsdl_pin(lsdl_store *store, const lsdl_task *task, const lsdl_span *span, int64_t play) {
  return task->start.var == LSDL_NO_VAR ||
         lsdl_set_bounds(store, task->start.var, span->start, (lsdl_wide)span->start + play);
}

/* The tasks of one resource. */
typedef struct {
  lsdl_store *store;
  const lsdl_resource *resource;
  const lsdl_task *tasks;
  const lsdl_span *spans;
  lsdl_moment *by_start; /* those that are kept */
  int32_t count;
} chain;

static bool link(const chain *c, lsdl_wide a, lsdl_wide b) {
  const lsdl_task *first = &c->tasks[a], *second = &c->tasks[b];
  lsdl_wide end = (lsdl_wide)lsdl_most(c->store, first->start) + lsdl_most(c->store, first->size);
  return end <= lsdl_least(c->store, second->start) ||
         lsdl_post_before(c->store, first, second, true);
}

static bool chain_machine(const chain *c) {
  for (int32_t i = 1; i < c->count; i++)
    if (!link(c, c->by_start[i - 1].value, c->by_start[i].value)) return false;
  return true;
}

/* Each task takes over the units that have been idle longest, and follows those that had them. */
static bool chain_pool(const chain *c) {
  lsdl_moment *by_end = lsdl_scratch(c->store, c->count, sizeof *by_end);
  if (!by_end) return false;
  for (int32_t i = 0; i < c->count; i++) {
    const lsdl_span *span = &c->spans[c->by_start[i].value];
    by_end[i] = (lsdl_moment){span->start + span->size, c->by_start[i].value};
  }
  lsdl_sort_moments(by_end, c->count);
  int64_t idle = c->resource->limit;
  for (int32_t i = 0, giver = -1; i < c->count; i++) {
    lsdl_wide task = c->by_start[i].value;
    for (int64_t wanted = c->spans[task].use; wanted > 0;) {
      if (!idle && by_end[giver + 1].time > c->spans[task].start) break;
      if (!idle) idle = c->spans[by_end[++giver].value].use;
      if (giver >= 0 && !link(c, by_end[giver].value, task)) return false;
      int64_t taken = LSDL_MIN(wanted, idle);
      wanted -= taken, idle -= taken;
    }
  }
  return true;
}

static bool precedes(const chain *c, lsdl_wide a, lsdl_wide b) {
  return c->spans[a].start + c->spans[a].size <= c->spans[b].start;
}

static bool relate_rectangles(const chain *c, int32_t first_axis) {
  for (int32_t i = 0; i < c->count; i++)
    for (int32_t j = i + 1; j < c->count; j++)
      for (int32_t turn = 0; turn < 2; turn++) {
        int32_t side = (turn ^ first_axis) * c->resource->count;
        lsdl_wide a = c->by_start[i].value + side, b = c->by_start[j].value + side;
        if (!precedes(c, a, b) && !precedes(c, b, a)) continue;
        if (!(precedes(c, a, b) ? link(c, a, b) : link(c, b, a))) return false;
        break;
      }
  return true;
}

static bool pin_rectangles(const chain *c) {
  for (int32_t i = 0; i < 2 * c->count; i++) {
    int32_t task = (int32_t)c->by_start[i / 2].value + i % 2 * c->resource->count;
    if (!lsdl_pin(c->store, &c->tasks[task], &c->spans[task], 0)) return false;
  }
  return true;
}

static bool keep_resource(lsdl_quest *q, chain *c, const bool *loose) {
  const lsdl_resource *r = c->resource;
  if (!(c->by_start = lsdl_scratch(c->store, r->count, sizeof *c->by_start))) return false;
  for (int32_t i = 0; i < r->count; i++) {
    int32_t other = r->kind == LSDL_PLANE ? i + r->count : i;
    const lsdl_span *span = &c->spans[i];
    bool is_empty = span->size <= 0 || c->spans[other].size <= 0 || span->use <= 0;
    if ((loose && (loose[c->tasks[i].slot] || loose[c->tasks[other].slot])) ||
        (is_empty && r->kind != LSDL_MACHINE))
      continue;
    c->by_start[c->count++] = (lsdl_moment){2 * (lsdl_wide)span->start + !is_empty, i};
  }
  lsdl_sort_moments(c->by_start, c->count);
  if (!lsdl_spend(c->store, lsdl_sorting_work(c->count))) return false;
  if (r->kind != LSDL_PLANE) return r->kind == LSDL_MACHINE ? chain_machine(c) : chain_pool(c);
  return c->count > MAX_RELATED ? pin_rectangles(c)
                                : relate_rectangles(c, lsdl_random_index(&q->random, 2));
}

bool lsdl_keep_order(lsdl_quest *q, const lsdl_layout *layout, const lsdl_span *spans,
                     const bool *loose) {
  size_t mark = q->store->scratch.top;
  for (int32_t i = 0; i < layout->resources.count; i++) {
    const lsdl_resource *r = &layout->resources.at[i];
    chain c = {q->store, r, layout->tasks.at + r->first, .spans = spans + r->first};
    bool kept = keep_resource(q, &c, loose);
    lsdl_arena_rewind(&q->store->scratch, mark);
    if (!kept) return false;
  }
  return true;
}
