#include "search/local/separable.h"

#include "constraints/arithmetic/linear.h"
#include "constraints/gauge.h"

enum { MAX_EXACT = 1 << 22, MAX_SIZE = 1 << 20 };

typedef struct {
  lsdl_separable *m;
  lsdl_store *store;
  const int64_t *values;
  bool *absorbed; /* by constraint: a group or traits stand for it */
} builder;

static bool is_open(const builder *b, lsdl_var x) { return !lsdl_is_fixed(lsdl_dom(b->store, x)); }

static bool is_small(const lsdl_domain *d) { return d->min > -MAX_EXACT && d->max < MAX_EXACT; }

static float *new_slots(builder *b, int32_t site) {
  return lsdl_arena_alloc(&b->m->memory, (size_t)b->m->sites.at[site].width, sizeof(float));
}

static lsdl_status add_site(builder *b, lsdl_var x, lsdl_range span) {
  lsdl_separable *m = b->m;
  const lsdl_domain *d = lsdl_dom(b->store, x);
  if (!d->bits || !is_small(d) || (lsdl_wide)span.high - span.low >= LSDL_MAX_SLOTS)
    return LSDL_FAILED;
  int32_t width = (int32_t)((span.high - span.low) / LSDL_SLOT_BLOCK + 1) * LSDL_SLOT_BLOCK;
  lsdl_site site = {x, width, span.low, .allowed = d->bits << (d->min - span.low)};
  if (!LSDL_PUSH(&b->store->heap, m->sites, site)) return LSDL_NO_MEMORY;
  float *values = new_slots(b, m->sites.count - 1);
  if (!values) return LSDL_NO_MEMORY;
  for (int32_t slot = 0; slot < width; slot++) values[slot] = (float)(span.low + slot);
  m->traits[x] = (lsdl_trait){values, m->sites.count - 1};
  return LSDL_OK;
}

/* Makes a site of an open variable that has no trait. */
static lsdl_status ensure_trait(builder *b, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(b->store, x);
  return b->m->traits[x].values ? LSDL_OK : add_site(b, x, (lsdl_range){d->min, d->max});
}

/* The gauge must be closed either way. */
static bool open_gauge(builder *b, const lsdl_constraint *c, lsdl_gauge *g) {
  const lsdl_gauge_ops *ops = c->kind->gauge;
  *g = (lsdl_gauge){c, lsdl_arena_alloc(&b->m->memory, (size_t)c->arity, sizeof(int64_t)),
                    .weight = 1};
  if (!g->values) return false;
  for (int32_t i = 0; i < c->arity; i++)
    g->values[i] =
        is_open(b, c->scope[i]) ? b->values[c->scope[i]] : lsdl_dom(b->store, c->scope[i])->min;
  b->store->meter.work += 200 + 30 * (int64_t)c->arity;
  return !ops->open || ops->open(g, b->store->domains.at, &b->store->heap);
}

static void feed(lsdl_gauge *g, int32_t position, int64_t value) {
  const lsdl_gauge_ops *ops = g->constraint->kind->gauge;
  int64_t old = g->values[position];
  g->values[position] = value;
  if (!ops->measure && old != value) ops->change(g, position, old);
}

static bool is_violated(const lsdl_gauge *g) {
  const lsdl_gauge_ops *ops = g->constraint->kind->gauge;
  return ops->measure ? ops->measure(g) : g->violation;
}

static lsdl_status add_group(builder *b, const lsdl_gauge *g) {
  const lsdl_constraint *c = g->constraint;
  lsdl_separable *m = b->m;
  bool tight = false;
  int32_t size = c->kind->gauge->swappable(g, &tight), first = m->sites.count;
  lsdl_range span = {LSDL_SUP, LSDL_INF};
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(b->store, c->scope[i]);
    if (lsdl_is_fixed(d)) continue;
    tight &= i < size;
    span = (lsdl_range){LSDL_MIN(span.low, d->min), LSDL_MAX(span.high, d->max)};
  }
  if (!tight) return LSDL_FAILED;
  for (int32_t i = 0; i < size; i++) {
    if (!is_open(b, c->scope[i])) continue;
    lsdl_status status =
        m->traits[c->scope[i]].values ? LSDL_FAILED : add_site(b, c->scope[i], span);
    if (status != LSDL_OK) return status;
  }
  for (int32_t i = first; i < m->sites.count; i++)
    m->sites.at[i].group = first, m->sites.at[i].peers = m->sites.count - first;
  return is_violated(g) ? LSDL_LIMIT : LSDL_OK;
}

static bool is_output(const builder *b, const lsdl_constraint *c, int32_t position) {
  lsdl_var x = c->scope[position];
  return is_open(b, x) && !b->m->traits[x].values && lsdl_can_compute(c, position);
}

/* The searched variable that all of the constraint's inputs depend on, or LSDL_NO_VAR. */
static lsdl_var sole_source(const builder *b, const lsdl_constraint *c) {
  lsdl_var source = LSDL_NO_VAR;
  for (int32_t i = 0; i < c->arity; i++) {
    lsdl_var x = c->scope[i];
    if (!is_open(b, x) || is_output(b, c, i)) continue;
    if (b->m->traits[x].values) x = b->m->sites.at[b->m->traits[x].site].var;
    if (source != LSDL_NO_VAR && source != x) return LSDL_NO_VAR;
    source = x;
  }
  return source;
}

/* Fills in one slot of the outputs' traits. False if the constraint cannot hold there. */
static bool tabulate_slot(builder *b, lsdl_gauge *g, const bool *outputs, int32_t slot) {
  const lsdl_constraint *c = g->constraint;
  const lsdl_trait *traits = b->m->traits;
  for (int32_t i = 0; i < c->arity; i++)
    if (!outputs[i] && is_open(b, c->scope[i]))
      feed(g, i, (int64_t)traits[c->scope[i]].values[slot]);
  for (int32_t i = 0; i < c->arity; i++) {
    if (!outputs[i]) continue;
    int64_t value = c->kind->gauge->compute(g, i);
    if (!lsdl_contains(lsdl_dom(b->store, c->scope[i]), value)) return false;
    feed(g, i, value), traits[c->scope[i]].values[slot] = (float)value;
  }
  return !is_violated(g);
}

static lsdl_status tabulate(builder *b, lsdl_gauge *g, lsdl_var source) {
  const lsdl_constraint *c = g->constraint;
  lsdl_separable *m = b->m;
  lsdl_status status = ensure_trait(b, source);
  if (status != LSDL_OK) return status;
  int32_t index = m->traits[source].site;
  lsdl_site *site = &m->sites.at[index];
  bool *outputs = lsdl_arena_alloc(&m->memory, (size_t)c->arity, sizeof *outputs);
  if (!outputs) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < c->arity; i++) {
    if (!(outputs[i] = is_output(b, c, i))) continue;
    if (!is_small(lsdl_dom(b->store, c->scope[i]))) return LSDL_FAILED;
    m->traits[c->scope[i]] = (lsdl_trait){new_slots(b, index), index};
    if (!m->traits[c->scope[i]].values) return LSDL_NO_MEMORY;
  }
  for (int32_t slot = 0; slot < site->width; slot++)
    if (site->allowed & lsdl_bit(slot) && !tabulate_slot(b, g, outputs, slot))
      site->allowed &= ~lsdl_bit(slot);
  b->store->meter.work += (10 * (int64_t)c->arity + g->effort) * site->width;
  return site->allowed ? LSDL_OK : LSDL_LIMIT;
}

static lsdl_status absorb(builder *b, const lsdl_constraint *c, lsdl_var source) {
  lsdl_gauge g;
  lsdl_status status = !open_gauge(b, c, &g)   ? LSDL_NO_MEMORY
                       : source == LSDL_NO_VAR ? add_group(b, &g)
                                               : tabulate(b, &g, source);
  lsdl_close_gauge(&g, &b->store->heap);
  b->absorbed[c->id] = true;
  return status;
}

static lsdl_status absorb_group(builder *b, const lsdl_constraint *c) {
  return c->kind->gauge->swappable ? absorb(b, c, LSDL_NO_VAR) : LSDL_OK;
}

static lsdl_status absorb_unary(builder *b, const lsdl_constraint *c) {
  lsdl_var source = sole_source(b, c);
  if (source != LSDL_NO_VAR) return absorb(b, c, source);
  lsdl_sum_view view;
  return lsdl_verdict(lsdl_view_sum(c, &view) && view.relation != LSDL_SUM_UNEQUAL);
}

/* Until the terms are sorted, a site's first is its latest term plus 1. */
static bool add_term(builder *b, lsdl_trait trait, float coefficient) {
  lsdl_separable *m = b->m;
  lsdl_site *site = &m->sites.at[trait.site];
  bool again = site->first && m->terms.at[site->first - 1].sum == m->sums.count;
  if (!again) {
    lsdl_site_term term = {trait.values, .site = trait.site, .sum = m->sums.count};
    if (!LSDL_PUSH(&b->store->heap, m->terms, term)) return false;
    site->first = m->terms.count, site->count++;
  }
  lsdl_site_term *term = &m->terms.at[site->first - 1];
  if (again || coefficient != 1) {
    float *amounts = new_slots(b, trait.site);
    if (!amounts) return false;
    for (int32_t slot = 0; slot < site->width; slot++)
      amounts[slot] = coefficient * trait.values[slot] + (again ? term->amounts[slot] : 0);
    term->amounts = amounts;
  }
  term->least = MAX_EXACT, term->most = -MAX_EXACT;
  for (uint64_t slots = site->allowed; slots; slots &= slots - 1) {
    float amount = term->amounts[__builtin_ctzll(slots)];
    term->least = LSDL_MIN(term->least, amount), term->most = LSDL_MAX(term->most, amount);
  }
  b->store->meter.work += 20 + 2 * (int64_t)site->width;
  return true;
}

static float unit_of(const lsdl_site_term *terms, int32_t count) {
  float range = 0;
  for (int32_t i = 0; i < count; i++) range += terms[i].most - terms[i].least;
  return 1 / (float)(1 << lsdl_bit_length((uint64_t)(range / (float)LSDL_MAX(count, 1)) >> 1));
}

static lsdl_status add_sum(builder *b, const lsdl_constraint *c) {
  lsdl_separable *m = b->m;
  lsdl_sum_view view;
  if (!lsdl_view_sum(c, &view)) return LSDL_FAILED;
  lsdl_wide bound = -view.constant, reach = lsdl_abs(bound);
  int32_t first = m->terms.count;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(b->store, c->scope[i]);
    int64_t coefficient = view.coefficients[i];
    reach += lsdl_abs(coefficient) * LSDL_MAX(lsdl_abs(d->min), lsdl_abs(d->max));
    if (reach >= MAX_EXACT) return LSDL_FAILED;
    if (lsdl_is_fixed(d)) {
      bound -= (lsdl_wide)coefficient * d->min;
      continue;
    }
    lsdl_status status = ensure_trait(b, c->scope[i]);
    if (status != LSDL_OK) return status;
    if (!add_term(b, m->traits[c->scope[i]], (float)coefficient)) return LSDL_NO_MEMORY;
  }
  float high = (float)(int64_t)bound;
  int32_t count = m->terms.count - first;
  if (!count) return LSDL_LIMIT; /* propagation has yet to judge it */
  lsdl_bounded_sum sum = {view.relation == LSDL_SUM_EQUAL ? high : -MAX_EXACT, high,
                          unit_of(m->terms.at + first, count), first, count};
  return LSDL_PUSH(&b->store->heap, m->sums, sum) ? LSDL_OK : LSDL_NO_MEMORY;
}

static bool sort_terms(lsdl_separable *m) {
  m->terms_by_site = lsdl_arena_alloc(&m->memory, (size_t)m->terms.count, sizeof *m->terms.at);
  if (!m->terms_by_site) return false;
  for (int32_t i = 0, end = 0; i < m->sites.count; i++)
    m->sites.at[i].first = end += m->sites.at[i].count;
  for (int32_t i = 0; i < m->terms.count; i++)
    m->terms_by_site[--m->sites.at[m->terms.at[i].site].first] = m->terms.at[i];
  return true;
}

lsdl_status lsdl_separable_build(lsdl_separable *m, lsdl_store *store,
                                 const lsdl_component *component, const int64_t *values) {
  static lsdl_status (*const passes[])(builder *, const lsdl_constraint *) = {
      absorb_group, absorb_unary, add_sum};
  *m = (lsdl_separable){store, .memory.heap = &store->heap};
  if (component->size > MAX_SIZE) return LSDL_FAILED;
  builder b = {m, store, values,
               lsdl_arena_alloc(&m->memory, (size_t)store->constraints.count, sizeof(bool))};
  m->traits = lsdl_arena_alloc(&m->memory, (size_t)store->domains.count, sizeof *m->traits);
  if (!b.absorbed || !m->traits) return LSDL_NO_MEMORY;
  for (int32_t pass = 0; pass < LSDL_LENGTH(passes); pass++) {
    LSDL_EACH_ID(id, &component->constraints) {
      const lsdl_constraint *c = store->constraints.at[id];
      if (c->standing != LSDL_ACTIVE || b.absorbed[id]) continue;
      lsdl_status status = passes[pass](&b, c);
      if (status != LSDL_OK) return status;
      if (!lsdl_meter_spend(&store->meter, 10)) return LSDL_INTERRUPTED;
    }
  }
  return sort_terms(m) ? LSDL_OK : LSDL_NO_MEMORY;
}

void lsdl_separable_release(lsdl_separable *m) {
  lsdl_heap *heap = &m->store->heap;
  LSDL_RELEASE(heap, m->sites), LSDL_RELEASE(heap, m->sums), LSDL_RELEASE(heap, m->terms);
  lsdl_arena_release(&m->memory);
}
