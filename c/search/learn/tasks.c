#include "search/learn/tasks.h"

void *lsdl_new_resource(lsdl_learner *l, const lsdl_propagator_ops *ops, size_t size,
                        lsdl_literal condition, const lsdl_job_span *tasks, int32_t count,
                        int64_t limit) {
  lsdl_job_span *sides = lsdl_learner_take(l, &l->memory, 2 * (int64_t)count, sizeof *sides);
  lsdl_ranked_task *orders = lsdl_learner_take(l, &l->memory, 2 * (int64_t)count, sizeof *orders);
  lsdl_resource_propagator *self =
      sides && orders ? lsdl_new_propagator(l, ops, size, condition) : NULL;
  if (!self) return NULL;
  *self = (lsdl_resource_propagator){
      self->base, {sides, sides + count}, {orders, orders + count}, count, limit};
  for (int32_t i = 0; i < count; i++) {
    lsdl_job_span t = sides[i] = tasks[i];
    sides[count + i] =
        (lsdl_job_span){lsdl_opposite(t.end), t.duration, lsdl_opposite(t.start), t.use};
    orders[i].task = orders[count + i].task = i;
    lsdl_subscribe_bounds(l, &self->base, t.start), lsdl_subscribe(l, &self->base, t.use.view);
    if (t.end.view != t.start.view) lsdl_subscribe_bounds(l, &self->base, t.end);
  }
  return self;
}

void lsdl_sort_ranked(lsdl_learner *l, lsdl_ranked_task *order, int32_t count) {
  int64_t moves = count;
  for (int32_t i = 1; i < count; i++) {
    lsdl_ranked_task next = order[i];
    int32_t j = i;
    for (; j && order[j - 1].key > next.key; j--) order[j] = order[j - 1];
    order[j] = next, moves += i - j;
  }
  l->meter->work += 2 * moves;
}
