#include "solve/crew.h"

#include "base/threads.h"
#include "solve/board.h"
#include "store/fork.h"

#include <string.h>

enum {
  SOLITARY_WORK = 1000000,    /* of the leader's for each helper, beside what its fork asks for */
  WORK_PER_FORK = 3,          /* the leader works so many times as long as it spends on forks */
  COPY_WORK_PER_SIZE = 200,   /* between two copies of another thread's solution */
  STALE_WORK = 30000000,      /* a turn that cannot take one on is ended after this much */
  UNWATCHED_WORK = 1000000000 /* a helper then waits for a leader that is busy in the host */
};

typedef struct crew crew;

struct lsdl_member {
  crew *crew;
  lsdl_engine *engine;
  int64_t *values; /* a helper's start; then other threads' solutions */
  int64_t next_copy;
  int64_t behind_since; /* the work when another's solution became better; 0 if none is */
};

typedef struct {
  lsdl_member member;
  lsdl_engine engine;
  lsdl_options options;
  pthread_t thread;
  int64_t reported_iterations;
  int64_t polls, polled_at; /* the leader's count, and the helper's work when that last changed */
} helper;

struct crew {
  /* The leader's own. */
  lsdl_member leader;
  lsdl_options options;
  int64_t until_iterations, next_hire;
  helper *helpers[LSDL_MAX_THREADS - 1];
  int32_t count;
  size_t lent; /* of its limit on memory */
  bool (*host_watch)(void *watcher);
  void *host_watcher;

  pthread_mutex_t lock; /* for all that follows */
  pthread_cond_t polled;
  int64_t polls, next_phase;
  bool dismissed;
  lsdl_status verdict; /* the first outcome of a helper's; LSDL_LIMIT until there is one */
  lsdl_counts counts;  /* of the helpers, as far as they are not yet the leader's */
  lsdl_board board;

  lsdl_pool pool; /* which has a lock of its own */
  lsdl_job job;
  lsdl_wide brief[];
};

static void lock(crew *c) { (void)pthread_mutex_lock(&c->lock); }
static void unlock(crew *c) { (void)pthread_mutex_unlock(&c->lock); }

static crew *led_by(const lsdl_engine *engine) {
  return engine->member && engine->member == &engine->member->crew->leader ? engine->member->crew
                                                                           : NULL;
}

/* NULL in a search for any solution, such as an optimisation's first. */
static lsdl_quest *optimisation_of(const lsdl_engine *engine) {
  return engine->quest && engine->quest->solved ? engine->quest : NULL;
}

/* Not the iterations, which are also the clock of a tabu search that may be under way. */
static void move_counts(lsdl_counts *to, lsdl_counts *from) {
  to->moves += from->moves, to->multiplier_updates += from->multiplier_updates;
  to->pruned += from->pruned, to->nodes += from->nodes;
  to->conflicts += from->conflicts, to->nogoods += from->nogoods;
  *from = (lsdl_counts){.iterations = from->iterations};
}

static void collect_counts(crew *c) {
  lsdl_engine *engine = c->leader.engine;
  move_counts(&engine->counts, &c->counts);
  engine->counts.iterations += c->counts.iterations, c->counts.iterations = 0;
}

/* Leaves a better solution of another's where the quest's next step finds it. */
static void trade_best(lsdl_member *member) {
  lsdl_quest *q = optimisation_of(member->engine);
  lsdl_meter *meter = &member->engine->store.meter;
  if (!q) return;
  if (!lsdl_board_trade_best(&member->crew->board, q)) {
    member->behind_since = 0;
    return;
  }
  int64_t pause = COPY_WORK_PER_SIZE * q->component->size;
  if (!member->behind_since) member->behind_since = meter->work;
  if (meter->work - member->behind_since > STALE_WORK + 2 * pause) meter->expired = true;
  if (q->news || meter->work < member->next_copy) return;
  lsdl_copy_values(member->values, member->crew->board.values, q->component);
  q->news = member->values, member->next_copy = meter->work + pause,
  member->behind_since = meter->work;
}

/* Only for the user to see: an improver does not expect its floor to rise under it. */
static void trade_live_floor(lsdl_member *member) {
  lsdl_engine *engine = member->engine;
  const lsdl_quest *q = engine->quest;
  if (!lsdl_has_live_floor(q)) return;
  lsdl_refresh_bounds(&engine->bounds, q);
  lsdl_board_trade_floor(&member->crew->board, q, q->rank, q->floor);
  for (int32_t rank = 0; rank < engine->bounds.count; rank++)
    lsdl_raise_bound(&engine->bounds, q, rank,
                     lsdl_board_trade_floor(&member->crew->board, q, rank, -LSDL_UNBOUNDED),
                     LSDL_ANOTHER_THREAD);
}

static bool poll_leader(void *watcher) {
  crew *c = watcher;
  lsdl_engine *engine = c->leader.engine;
  lock(c);
  c->polls++;
  (void)pthread_cond_broadcast(&c->polled);
  move_counts(&engine->counts, &c->counts);
  trade_best(&c->leader), trade_live_floor(&c->leader);
  if (c->verdict != LSDL_LIMIT ||
      engine->counts.iterations + c->counts.iterations >= c->until_iterations)
    engine->store.meter.expired = true;
  unlock(c);
  return !c->host_watch || c->host_watch(c->host_watcher);
}

static void report(helper *h) {
  crew *c = h->member.crew;
  move_counts(&c->counts, &h->engine.counts);
  c->counts.iterations += h->engine.counts.iterations - h->reported_iterations;
  h->reported_iterations = h->engine.counts.iterations;
}

static bool poll_helper(void *watcher) {
  helper *h = watcher;
  crew *c = h->member.crew;
  int64_t work = h->engine.store.meter.work;
  lock(c);
  report(h);
  trade_best(&h->member), trade_live_floor(&h->member);
  while (!c->dismissed && c->polls == h->polls && work - h->polled_at > UNWATCHED_WORK)
    (void)pthread_cond_wait(&c->polled, &c->lock);
  if (c->polls != h->polls) h->polls = c->polls, h->polled_at = work;
  bool needed = !c->dismissed;
  unlock(c);
  return needed;
}

static void release_helper(helper *h) {
  lsdl_free(&h->engine.store.heap, h->member.values);
  lsdl_engine_release(&h->engine);
  assert(!h->engine.store.heap.used);
}

static void *work(void *argument) {
  helper *h = argument;
  crew *c = h->member.crew;
  lsdl_engine *engine = &h->engine;
  lsdl_status status = c->job.run(engine, &h->options, h->member.values, c->brief);
  lock(c);
  report(h);
  if (c->verdict == LSDL_LIMIT && status != LSDL_INTERRUPTED && status != LSDL_NO_MEMORY) {
    c->verdict = status;
    if (status == LSDL_OK && !c->board.rank_count)
      lsdl_copy_values(c->board.values, lsdl_searcher_values(engine->searcher), &engine->component);
  }
  unlock(c);
  release_helper(h);
  return NULL;
}

/* What memory the leader has left is shared evenly with the helpers to come. */
static bool lend_memory(crew *c, lsdl_heap *heap) {
  lsdl_heap *own = &c->leader.engine->store.heap;
  if (!own->limit) return true;
  size_t left = own->limit - LSDL_MIN(own->used, own->limit);
  heap->limit = left / (size_t)(c->options.threads - c->count);
  own->limit -= heap->limit, c->lent += heap->limit;
  return heap->limit;
}

static lsdl_status equip(helper *h, crew *c) {
  lsdl_engine *leader = c->leader.engine, *engine = &h->engine;
  lsdl_store *store = &engine->store;
  h->member = (lsdl_member){.crew = c, .engine = engine}, h->options = c->options;
  h->options.threads = 1, h->options.time_limit = LSDL_NO_LIMIT;
  h->options.max_iterations = LSDL_MAX(c->until_iterations - leader->counts.iterations, 0);
  h->options.seed = (int64_t)(lsdl_searcher_dice(leader->searcher).state >> 2) + c->count;
  if (!lsdl_engine_init(engine, &h->options)) return LSDL_NO_MEMORY;
  store->heap.countdown = leader->store.heap.countdown;
  if (!lend_memory(c, &store->heap)) return LSDL_NO_MEMORY;
  lsdl_status status = lsdl_store_fork(store, &leader->store);
  if (status != LSDL_OK) return status;
  h->member.values = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof(int64_t));
  if (!h->member.values || !lsdl_component_fork(store, &engine->component, &leader->component))
    return LSDL_NO_MEMORY;
  const lsdl_quest *q = optimisation_of(leader);
  lsdl_copy_values(h->member.values, q ? q->best : lsdl_searcher_values(leader->searcher),
                   &engine->component);
  engine->prover.branching = leader->prover.branching;
  if (c->pool.ring)
    lsdl_join_exchange(&engine->exchange, &c->pool, &engine->prover, &engine->component);
  engine->member = &h->member, engine->role = c->count + 2;
  store->meter = (lsdl_meter){.watch = poll_helper, .watcher = h};
  store->meter.deadline = leader->store.meter.deadline;
  return LSDL_OK;
}

static lsdl_status hire_one(crew *c) {
  lsdl_heap *heap = &c->leader.engine->store.heap;
  helper *h = lsdl_alloc(heap, 1, sizeof *h);
  if (!h) return LSDL_NO_MEMORY;
  lsdl_status status = equip(h, c);
  if (status == LSDL_OK && lsdl_start_thread(&h->thread, work, h)) {
    c->helpers[c->count++] = h, c->leader.engine->role = 1;
    return LSDL_OK;
  }
  heap->limit += h->engine.store.heap.limit, c->lent -= h->engine.store.heap.limit;
  release_helper(h);
  lsdl_free(heap, h);
  return status == LSDL_OK ? LSDL_NO_MEMORY : status;
}

/* All that a search which ends before its first hire need not pay for. */
static bool prepare(crew *c) {
  lsdl_engine *engine = c->leader.engine;
  lsdl_store *store = &engine->store;
  if (c->options.threads == LSDL_AUTOMATIC) c->options.threads = lsdl_core_count();
  c->options.threads = LSDL_MIN(c->options.threads, LSDL_MAX_THREADS);
  if (c->options.threads == 1) return false;
  c->leader.values = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof(int64_t));
  const lsdl_quest *q = optimisation_of(engine);
  if (!c->leader.values || !lsdl_board_init(&c->board, store, q ? q->rank_count : 0)) return false;
  /* Threads can do without each other's nogoods. */
  if (lsdl_pool_init(&c->pool, &store->heap))
    lsdl_join_exchange(&engine->exchange, &c->pool, &engine->prover, &engine->component);
  store->meter.watch = poll_leader, store->meter.watcher = c;
  return true;
}

static int64_t work_per_hire(const lsdl_engine *engine) {
  return engine->hasty ? 0 : SOLITARY_WORK + WORK_PER_FORK * lsdl_fork_work(&engine->store);
}

lsdl_status lsdl_crew_hire(lsdl_engine *engine) {
  crew *c = led_by(engine);
  const lsdl_meter *meter = &engine->store.meter;
  lsdl_status status = LSDL_OK;
  for (int64_t now = meter->work; c && c->next_hire <= now && !meter->expired;) {
    status = c->count || prepare(c) ? hire_one(c) : LSDL_NO_MEMORY;
    bool more = status == LSDL_OK && c->count + 1 < c->options.threads;
    c->next_hire = more ? c->next_hire + work_per_hire(engine) : INT64_MAX;
  }
  return status == LSDL_INTERRUPTED ? status : LSDL_OK;
}

int64_t lsdl_crew_next_hire(const lsdl_engine *engine) {
  return led_by(engine) ? led_by(engine)->next_hire : INT64_MAX;
}

static bool init_lock(crew *c) {
  if (pthread_mutex_init(&c->lock, NULL)) return false;
  if (!pthread_cond_init(&c->polled, NULL)) return true;
  (void)pthread_mutex_destroy(&c->lock);
  return false;
}

void lsdl_crew_open(lsdl_engine *engine, const lsdl_options *options, int64_t until_iterations,
                    lsdl_job job) {
  if (options->threads == 1 || engine->member) return;
  lsdl_store *store = &engine->store;
  /* Not on the stack, since the host can end its thread in the middle of a poll. */
  crew *c = lsdl_alloc(&store->heap, 1, sizeof *c + job.brief_size);
  if (!c || !init_lock(c)) {
    lsdl_free(&store->heap, c);
    return;
  }
  if (job.brief) memcpy(c->brief, job.brief, job.brief_size);
  c->leader = (lsdl_member){.crew = c, .engine = engine}, engine->member = &c->leader;
  c->options = *options, c->job = job, c->verdict = LSDL_LIMIT;
  c->until_iterations = until_iterations, c->next_hire = store->meter.work + work_per_hire(engine);
  c->host_watch = store->meter.watch, c->host_watcher = store->meter.watcher;
}

static void dismiss(crew *c) {
  lsdl_engine *engine = c->leader.engine;
  lsdl_meter *meter = &engine->store.meter;
  lock(c);
  c->dismissed = true;
  (void)pthread_cond_broadcast(&c->polled);
  unlock(c);
  while (c->count) {
    (void)pthread_join(c->helpers[--c->count]->thread, NULL);
    lsdl_free(&engine->store.heap, c->helpers[c->count]);
  }
  collect_counts(c);
  engine->store.heap.limit += c->lent;
  meter->watch = c->host_watch, meter->watcher = c->host_watcher;
  lsdl_meter_revive(meter);
}

void lsdl_crew_close(lsdl_engine *engine) {
  crew *c = led_by(engine);
  if (!c) return;
  if (!c->dismissed) dismiss(c);
  if (engine->quest) engine->quest->news = NULL;
  (void)pthread_cond_destroy(&c->polled);
  (void)pthread_mutex_destroy(&c->lock);
  lsdl_leave_exchange(&engine->exchange), lsdl_pool_release(&c->pool, &engine->store.heap);
  lsdl_board_release(&c->board, &engine->store);
  lsdl_free(&engine->store.heap, c->leader.values);
  lsdl_free(&engine->store.heap, c);
  engine->member = NULL, engine->role = 0;
}

lsdl_status lsdl_crew_conclude(lsdl_engine *engine, lsdl_status status) {
  crew *c = led_by(engine);
  if (!c) return status;
  dismiss(c);
  if (status == LSDL_LIMIT) engine->methods.current = LSDL_ANOTHER_THREAD;
  if (status == LSDL_LIMIT && (status = c->verdict) == LSDL_OK)
    status = lsdl_searcher_load(engine->searcher, c->board.values);
  lsdl_crew_close(engine);
  return status;
}

lsdl_status lsdl_claim_phase(lsdl_engine *engine, int64_t phase) {
  if (!engine->member) return LSDL_OK;
  crew *c = engine->member->crew;
  lsdl_shut_exchange(&engine->exchange);
  lock(c);
  bool unclaimed = phase >= c->next_phase;
  if (unclaimed) c->next_phase = phase + 1;
  unlock(c);
  return unclaimed ? lsdl_crew_hire(engine) : LSDL_LIMIT;
}

lsdl_status lsdl_crew_confer(lsdl_engine *engine) {
  lsdl_member *member = engine->member;
  if (!member) return LSDL_OK;
  lsdl_meter_revive(&engine->store.meter);
  lsdl_status status = lsdl_crew_hire(engine);
  if (status != LSDL_OK || !engine->role) return status;
  crew *c = member->crew;
  lsdl_quest *q = engine->quest;
  lock(c);
  if (led_by(engine)) {
    collect_counts(c);
    if (c->verdict != LSDL_LIMIT) status = c->verdict;
    c->verdict = LSDL_LIMIT;
  }
  q->news = NULL, member->next_copy = member->behind_since = 0;
  trade_best(member);
  unlock(c);
  if (status == LSDL_OK && q->news) status = lsdl_adopt_news(q);
  /* At the root, a solution of one store is a solution of all. */
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

lsdl_wide lsdl_crew_trade_floor(lsdl_engine *engine, int32_t rank, lsdl_wide floor) {
  if (!engine->role) return floor;
  crew *c = engine->member->crew;
  lock(c);
  floor = lsdl_board_trade_floor(&c->board, engine->quest, rank, floor);
  unlock(c);
  return floor;
}
