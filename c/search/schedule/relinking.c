/* For machines and a makespan or deadlines: a population of schedules, each the result of a tabu
 * search from half way between two others. When it stops changing, a larger one takes its place. */
#include "search/schedule/blocks.h"
#include "search/schedule/improvers.h"

#include <string.h>

enum {
  FIRST_POPULATION = 6,
  MAX_POPULATION = 30,
  FIRST_PATIENCE = 1500, /* moves without a new record that end a tabu search */
  MAX_PATIENCE = 100000,
  FRUITLESS_PER_MEMBER = 3
};

typedef struct {
  lsdl_shop shop;
  lsdl_blocks blocks;
  int64_t *members; /* their times, one after the other */
  int32_t count, population, fruitless;
  int64_t *record_times, record; /* of the current tabu search */
  int64_t patience, moves_left;
  int64_t improved; /* the quest's count when the deadlines were set */
  bool offer_due, took_best;
} search;

static bool suits(const lsdl_layout *layout) { return !layout->planes; }

static lsdl_status prepare(lsdl_plan *plan) {
  search *self;
  if (plan->q->objective != LSDL_NO_VAR && lsdl_goal_instant(plan) < 0) return LSDL_FAILED;
  if (!LSDL_TAKE(&plan->memory, self, 1)) return LSDL_NO_MEMORY;
  plan->state = self;
  lsdl_status status = lsdl_shop_init(&self->shop, plan);
  if (status != LSDL_OK) return status;
  if (!lsdl_blocks_init(&self->blocks, &self->shop, &plan->q->random, &plan->memory) ||
      !LSDL_TAKE(&plan->memory, self->members, (int64_t)MAX_POPULATION * plan->net.count) ||
      !LSDL_TAKE(&plan->memory, self->record_times, plan->net.count))
    return LSDL_NO_MEMORY;
  self->population = FIRST_POPULATION, self->patience = FIRST_PATIENCE, self->improved = -1;
  return LSDL_OK;
}

static int64_t *member_at(const search *self, int32_t i) {
  return self->members + (int64_t)i * self->shop.net->count;
}

static void copy_times(const search *self, int64_t *to, const int64_t *from) {
  memcpy(to, from, (size_t)self->shop.net->count * sizeof *to);
}

static int64_t lateness_of(const search *self, const int64_t *times) {
  int64_t lateness = LSDL_INF;
  for (int32_t i = 0; i < self->shop.net->count; i++)
    lateness = LSDL_MAX(lateness, times[i] - self->shop.latest[i]);
  return lateness;
}

/* How many neighbours on machines in the shop these times put the other way round. */
static int32_t disagreement(const lsdl_shop *shop, const int64_t *times) {
  int32_t count = 0;
  for (const lsdl_operation *o = shop->operations; o < shop->operations + shop->operation_count;
       o++)
    count += o->next >= 0 && times[o->instant] > times[shop->operations[o->next].instant];
  return count;
}

/* A newcomer competes with a member that is much like it, or else with the worst. */
static void admit_record(search *self) {
  lsdl_shop_arrange(&self->shop, self->record_times);
  int32_t worst = 0, nearest = -1, least = 2 + self->shop.operation_count / 40;
  for (int32_t i = 0; i < self->count; i++) {
    int32_t distance = disagreement(&self->shop, member_at(self, i));
    if (distance < least) least = distance, nearest = i;
    if (lateness_of(self, member_at(self, i)) > lateness_of(self, member_at(self, worst)))
      worst = i;
  }
  int64_t *rival = member_at(self, nearest < 0 ? worst : nearest);
  self->fruitless++;
  if (self->count < self->population) rival = member_at(self, self->count++), self->fruitless = 0;
  else if (self->record < lateness_of(self, rival)) self->fruitless = 0;
  else if (self->record > lateness_of(self, rival)) return;
  copy_times(self, rival, self->record_times);
}

/* Each task waits a while at random after its predecessors. */
static void draw_times(lsdl_plan *plan, int64_t *times) {
  const lsdl_network *net = &plan->net;
  for (int32_t i = 0; i < net->count; i++) {
    times[i] = net->instants[i].release;
    LSDL_EACH_IN(arc, net, i) { times[i] = LSDL_MAX(times[i], times[arc->from] + arc->lag); }
    if (lsdl_demand_count(net, i) && net->instants[i].var != LSDL_NO_VAR)
      times[i] +=
          lsdl_random_below(&plan->q->random, 3 * net->demands[net->first_demand[i]].size + 1);
  }
}

static void blend_members(lsdl_plan *plan, const search *self, int64_t *times) {
  lsdl_random *random = &plan->q->random;
  int32_t first = lsdl_random_index(random, self->count);
  int32_t second = (first + 1 + lsdl_random_index(random, self->count - 1)) % self->count;
  const int64_t *a = member_at(self, first), *b = member_at(self, second);
  for (int32_t i = 0; i < plan->net.count; i++)
    times[i] = a[i] + (int64_t)((lsdl_wide)(b[i] - a[i]) * (4 + lsdl_random_index(random, 9)) / 16);
}

static void note_record(search *self) {
  copy_times(self, self->record_times, self->shop.heads);
  self->record = self->shop.lateness, self->moves_left = self->patience;
  self->offer_due = self->record <= 0;
}

static void begin_search(lsdl_plan *plan, search *self) {
  if (self->fruitless > FRUITLESS_PER_MEMBER * self->population) {
    self->count = self->fruitless = 0;
    self->population = LSDL_MIN(2 * self->population, MAX_POPULATION);
    self->patience = LSDL_MIN(2 * self->patience, MAX_PATIENCE);
  }
  if (plan->q->solved && !self->took_best)
    lsdl_best_times(plan, self->record_times), self->took_best = true;
  else if (self->count < self->population) draw_times(plan, self->record_times);
  else blend_members(plan, self, self->record_times);
  lsdl_shop_arrange(&self->shop, self->record_times);
  note_record(self);
}

static void follow_best(lsdl_plan *plan, search *self) {
  self->improved = plan->q->improved;
  lsdl_plan_deadlines(plan, self->shop.latest);
  if (!self->moves_left) return;
  lsdl_shop_time(&self->shop);
  self->record = lateness_of(self, self->record_times);
  self->offer_due &= self->record <= 0;
}

static lsdl_status advance(lsdl_plan *plan) {
  enum { OFFER_DELAY = 20 }; /* moves; a record that is broken sooner is not worth its proposal */
  search *self = plan->state;
  if (self->improved != plan->q->improved) follow_best(plan, self);
  if (!self->moves_left) begin_search(plan, self);
  bool moved = lsdl_blocks_move(&self->blocks, self->record);
  self->moves_left = moved ? self->moves_left - 1 : 0;
  if (self->shop.lateness < self->record) note_record(self);
  if (!self->moves_left) admit_record(self);
  if (!self->offer_due || (plan->q->solved && self->moves_left > self->patience - OFFER_DELAY))
    return LSDL_OK;
  self->offer_due = false;
  return lsdl_plan_offer(plan, self->record_times);
}

static lsdl_status open(lsdl_quest *q, void **self) {
  static const lsdl_heuristic heuristic = {suits, prepare, advance, LSDL_IGNORE_PAIRS};
  return lsdl_plan_open(q, self, &heuristic);
}

const lsdl_improver lsdl_block_relinking = {open, lsdl_plan_run, lsdl_plan_close,
                                            "block moves on machines"};
