/* Large-neighbourhood search by the store's tree search, whose steps are cheap where domains are
 * small. All but a few decisions keep their best values. */
#include "search/improve/improvers.h"
#include "search/improve/picking.h"

enum {
  WAYS = 2 * LSDL_PICKINGS, /* each picking, with and without all terms of the objective free */
  SEARCH_WORK = 100000,
  SEARCH_WORK_PER_SIZE = 150
};

typedef struct {
  lsdl_picker picker;
  lsdl_idset terms;
  int32_t sizes[WAYS];
  int32_t ways;
} neighbourhoods;

static bool fix_others(lsdl_quest *q, const neighbourhoods *self, bool terms_too) {
  LSDL_EACH(const lsdl_var, x, self->picker.decisions) {
    if (lsdl_idset_has(&self->picker.free, *x) || (!terms_too && lsdl_idset_has(&self->terms, *x)))
      continue;
    if (!lsdl_fix(q->store, *x, q->best[*x])) return false;
  }
  return lsdl_spend(q->store, 20 * (int64_t)self->picker.decisions.count);
}

static lsdl_status search_one(lsdl_quest *q, neighbourhoods *self) {
  lsdl_store *store = q->store;
  int32_t way = lsdl_random_index(&q->random, self->ways), *size = &self->sizes[way];
  lsdl_pick(q, &self->picker, (lsdl_picking)(way % LSDL_PICKINGS), *size);
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_outcome(store, fix_others(q, self, way < LSDL_PICKINGS));
  /* Half the time an equally good solution will do, which moves the search along a plateau. */
  q->roaming = lsdl_random_index(&q->random, 2);
  if (status == LSDL_OK)
    status = lsdl_complete(q, lsdl_best_cost(q) - !q->roaming,
                           SEARCH_WORK + SEARCH_WORK_PER_SIZE * q->component->size);
  q->roaming = false;
  store->meter.work += 5 * (int64_t)(store->trail.count - root);
  lsdl_backtrack(store, root);
  *size = lsdl_adapted_size(&self->picker, *size, status == LSDL_FAILED);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

static lsdl_status run(lsdl_quest *q, void *self, int64_t until) {
  lsdl_status status;
  while ((status = lsdl_quest_step(q, 100, until)) == LSDL_OK)
    if ((status = search_one(q, self)) != LSDL_OK) break;
  return status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  lsdl_heap *heap = &q->store->heap;
  neighbourhoods *self = *state = lsdl_alloc(heap, 1, sizeof *self);
  if (!self || !lsdl_picker_init(&self->picker, q, false) ||
      !lsdl_idset_reserve(heap, &self->terms, q->store->domains.count))
    return LSDL_NO_MEMORY;
  int32_t deciding = 0, count = self->picker.decisions.count;
  LSDL_EACH(const lsdl_term, t, q->sum.terms) {
    lsdl_idset_add(&self->terms, t->var);
    deciding += lsdl_idset_has(&self->picker.deciding, t->var);
  }
  self->ways = deciding && deciding < count ? WAYS : LSDL_PICKINGS;
  for (int32_t way = 0; way < WAYS; way++) self->sizes[way] = LSDL_FIRST_NEIGHBOURHOOD;
  return lsdl_verdict(count > LSDL_FIRST_NEIGHBOURHOOD);
}

static void close(lsdl_quest *q, void *state) {
  neighbourhoods *self = state;
  lsdl_picker_release(&self->picker, &q->store->heap);
  lsdl_idset_release(&q->store->heap, &self->terms);
  lsdl_free(&q->store->heap, self);
}

const lsdl_improver lsdl_neighbourhoods = {open, run, close, "neighbourhoods in the store"};
