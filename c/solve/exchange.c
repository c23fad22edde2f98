#include "solve/exchange.h"

#include "search/learn/clauses.h"

enum { MAX_EXAMINED_LENGTH = 2 * LSDL_MAX_SHARED_LENGTH }; /* with the premises that will go */

bool lsdl_pool_init(lsdl_pool *pool, lsdl_heap *heap) {
  *pool = (lsdl_pool){.ring = lsdl_alloc(heap, LSDL_POOL_SIZE, sizeof *pool->ring)};
  if (pool->ring && pthread_mutex_init(&pool->lock, NULL))
    lsdl_free(heap, pool->ring), pool->ring = NULL;
  return pool->ring;
}

void lsdl_pool_release(lsdl_pool *pool, lsdl_heap *heap) {
  if (pool->ring) (void)pthread_mutex_destroy(&pool->lock);
  lsdl_free(heap, pool->ring), pool->ring = NULL;
}

void lsdl_join_exchange(lsdl_exchange *e, lsdl_pool *pool, lsdl_prover *prover,
                        const lsdl_component *component) {
  *e = (lsdl_exchange){pool, prover, component, .height = -1};
}

void lsdl_leave_exchange(lsdl_exchange *e) {
  if (!e->pool) return;
  lsdl_learner *l = &e->prover->learner;
  l->publish = NULL, l->receive = NULL, e->pool = NULL;
  LSDL_RELEASE(&e->prover->store->heap, e->meanings);
}

void lsdl_open_exchange(lsdl_exchange *e, const lsdl_var *bounded, int32_t count) {
  if (!e->pool) return;
  e->height = count < LSDL_MAX_SHARED_LENGTH ? lsdl_checkpoint(e->prover->store) : -1;
  e->bounded = bounded, e->bounded_count = count;
}

/* A value table is in terms of the learner's variable, not of an integer on it. */
static int64_t outer_value(lsdl_integer x, int64_t own) {
  return x.offset + (x.view & 1 ? -own : own);
}

static void note_values(lsdl_exchange *e, lsdl_var var, lsdl_integer x) {
  const lsdl_value_table *table = e->prover->learner.variables[x.view / 2].values;
  if (!table) return;
  LSDL_EACH(const lsdl_value_literal, v, table->literals) {
    lsdl_meaning *meaning = &e->meanings.at[v->literal.view / 2];
    if (meaning->kind == LSDL_OWN)
      *meaning = (lsdl_meaning){LSDL_STORE_VALUE, var, outer_value(x, v->value), v->literal};
  }
}

static bool find_meanings(lsdl_exchange *e) {
  lsdl_prover *p = e->prover;
  if (!LSDL_RESERVE(&p->store->heap, e->meanings, p->learner.count)) return false;
  while (e->meanings.count < p->learner.count)
    e->meanings.at[e->meanings.count++] = (lsdl_meaning){.kind = LSDL_OWN};
  LSDL_EACH(const lsdl_literal, premise, p->granted) {
    e->meanings.at[premise->view / 2] = (lsdl_meaning){LSDL_GRANTED, .literal = *premise};
  }
  e->meanings.at[p->encoder.context.view / 2] =
      (lsdl_meaning){LSDL_GRANTED, .literal = p->encoder.context};
  LSDL_EACH_ID(x, &e->component->variables) {
    lsdl_integer integer = lsdl_integer_of(p, x);
    if (e->meanings.at[integer.view / 2].kind == LSDL_STORE_VARIABLE) continue;
    e->meanings.at[integer.view / 2] = (lsdl_meaning){LSDL_STORE_VARIABLE, .var = x};
    note_values(e, x, integer);
  }
  p->store->meter.work += 5 * (int64_t)p->learner.count;
  return true;
}

static bool is_impossible(const lsdl_store *store, lsdl_claim claim) {
  const lsdl_domain *d = lsdl_dom(store, claim.var);
  return claim.kind == LSDL_IS_AT_LEAST  ? d->max < claim.value
         : claim.kind == LSDL_IS_AT_MOST ? d->min > claim.value
                                         : false;
}

/* Adds the literal to the clause, unless the store makes it false. False if it cannot be said. */
static bool add_claim(lsdl_exchange *e, lsdl_shared_clause *clause, lsdl_literal p) {
  if (p.view / 2 >= e->meanings.count) return false;
  const lsdl_meaning *meaning = &e->meanings.at[p.view / 2];
  bool negated = lsdl_same_literal(lsdl_not(p), meaning->literal);
  lsdl_claim claim = {meaning->value, meaning->var, negated ? LSDL_IS_UNEQUAL : LSDL_IS_EQUAL};
  switch (meaning->kind) {
  case LSDL_OWN: return false;
  case LSDL_GRANTED: return negated;
  case LSDL_STORE_VALUE:
    if (!negated && !lsdl_same_literal(p, meaning->literal)) return false;
    break;
  case LSDL_STORE_VARIABLE: {
    lsdl_integer x = lsdl_integer_of(e->prover, claim.var);
    lsdl_wide value = (lsdl_wide)x.offset + (p.view == x.view ? p.bound : -p.bound);
    if (!lsdl_is_value(value)) return false;
    claim.value = (int64_t)value;
    claim.kind = p.view == x.view ? LSDL_IS_AT_LEAST : LSDL_IS_AT_MOST;
    break;
  }
  }
  if (is_impossible(e->prover->store, claim)) return true;
  if (clause->count == LSDL_MAX_SHARED_LENGTH) return false;
  clause->claims[clause->count++] = claim;
  return true;
}

static void publish(void *exchange, const lsdl_literal *literals, int32_t count) {
  lsdl_exchange *e = exchange;
  lsdl_pool *pool = e->pool;
  if (count > MAX_EXAMINED_LENGTH || e->height < 0 || e->prover->learner.overflowed ||
      (!e->meanings.count && !find_meanings(e)))
    return;
  lsdl_shared_clause clause = e->proviso;
  for (int32_t i = 0; i < count; i++)
    if (!add_claim(e, &clause, literals[i])) return;
  (void)pthread_mutex_lock(&pool->lock);
  pool->ring[pool->written++ % LSDL_POOL_SIZE] = clause;
  (void)pthread_mutex_unlock(&pool->lock);
}

/* Unlike lsdl_equals, it makes no variable, which a search under way would not expect. */
static bool find_equality(const lsdl_learner *l, lsdl_integer x, int64_t value, lsdl_literal *p) {
  const lsdl_value_table *table = l->variables[x.view / 2].values;
  for (int32_t low = 0, high = table ? table->literals.count : 0; low < high;) {
    int32_t middle = low + (high - low) / 2;
    int64_t found = outer_value(x, table->literals.at[middle].value);
    if (found == value) return *p = table->literals.at[middle].literal, true;
    if ((found < value) != (x.view & 1)) low = middle + 1;
    else high = middle;
  }
  return false;
}

/* It follows from the learner's facts only together with its premises, hence the context. */
static void adopt(lsdl_exchange *e, const lsdl_shared_clause *clause) {
  lsdl_learner *l = &e->prover->learner;
  lsdl_literal literals[2 * LSDL_MAX_SHARED_LENGTH + 1] = {lsdl_not(e->prover->encoder.context)}, p;
  int32_t count = 1;
  for (const lsdl_claim *c = clause->claims; c < clause->claims + clause->count; c++) {
    lsdl_integer x = lsdl_integer_of(e->prover, c->var);
    if (c->kind == LSDL_IS_AT_LEAST) literals[count++] = lsdl_at_least(x, c->value);
    else if (c->kind == LSDL_IS_AT_MOST) literals[count++] = lsdl_at_most(x, c->value);
    else if (find_equality(l, x, c->value, &p))
      literals[count++] = c->kind == LSDL_IS_EQUAL ? p : lsdl_not(p);
    else if (c->kind == LSDL_IS_EQUAL) return;
    else
      literals[count++] = lsdl_at_most(x, c->value - 1),
      literals[count++] = lsdl_at_least(x, c->value + 1);
  }
  lsdl_add_nogood(l, literals, count, LSDL_MAX(clause->count, 1));
  e->received++;
}

static void receive(void *exchange) {
  lsdl_exchange *e = exchange;
  lsdl_pool *pool = e->pool;
  (void)pthread_mutex_lock(&pool->lock);
  for (e->read = LSDL_MAX(e->read, pool->written - LSDL_POOL_SIZE); e->read < pool->written;) {
    const lsdl_shared_clause *clause = &pool->ring[e->read++ % LSDL_POOL_SIZE];
    if (clause->author != e) adopt(e, clause);
  }
  (void)pthread_mutex_unlock(&pool->lock);
}

void lsdl_connect_learner(lsdl_exchange *e) {
  if (!e->pool) return;
  const lsdl_store *store = e->prover->store;
  lsdl_learner *l = &e->prover->learner;
  /* A proof that rests on the range of integers must be seen to, and a shared nogood would hide it.
   */
  bool exact = !e->prover->capped;
  l->listener = e, l->receive = exact ? receive : NULL;
  l->publish = exact && store->trail.count == e->height ? publish : NULL;
  e->meanings.count = 0, e->proviso = (lsdl_shared_clause){.author = e};
  for (int32_t i = 0; l->publish && i < e->bounded_count; i++) {
    int64_t most = lsdl_dom(store, e->bounded[i])->max;
    if (most >= LSDL_MAX_VALUE || !lsdl_is_part(e->component, e->bounded[i])) continue;
    e->proviso.claims[e->proviso.count++] = (lsdl_claim){most + 1, e->bounded[i], LSDL_IS_AT_LEAST};
  }
}
