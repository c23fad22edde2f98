/* Decides which variables are computed, and makes a junction of each constraint. */
#include "constraints/arithmetic/formula.h"
#include "search/improve/network.h"

#include <string.h>

enum { MAX_TABLE = 1 << 16, MAX_ENTRIES = 1 << 24 }; /* in one table, and in all */
enum { UNDECIDED = -3 };

typedef struct {
  lsdl_var var;
  lsdl_wire wire;
} loose_wire;

typedef struct {
  lsdl_network *n;
  const lsdl_quest *q;
  lsdl_arena memory;
  int32_t *missing; /* by constraint: inputs that are undecided */
  int32_t *levels;  /* by variable */
  lsdl_ids decided; /* variables, in that order */
  int32_t followed; /* of those */
  LSDL_VECTOR(loose_wire) wires;
  int32_t *shared; /* a hash table of junctions, plus 1, whose tables others may use */
  int32_t slots;
  int64_t entries;
} builder;

static bool is_open(const builder *b, lsdl_var x) { return b->n->definers[x] != LSDL_UNMOVED; }

static bool add_wire(builder *b, lsdl_var x, int64_t weight, bool gauged) {
  lsdl_wire wire = {weight, b->n->junctions.count - 1, gauged};
  return !is_open(b, x) || LSDL_PUSH(&b->n->store->heap, b->wires, (loose_wire){x, wire});
}

static lsdl_junction *add_junction(builder *b, const lsdl_constraint *c, int32_t level,
                                   lsdl_junction_form form) {
  lsdl_junction j = {.level = level, .output = LSDL_NO_VAR, .form = (uint8_t)form, .constraint = c};
  bool added = LSDL_PUSH(&b->n->store->heap, b->n->junctions, j);
  return added ? &b->n->junctions.at[b->n->junctions.count - 1] : NULL;
}

static void decide(builder *b, lsdl_var x, int32_t definer, int32_t level) {
  b->n->definers[x] = definer, b->levels[x] = level;
  b->decided.at[b->decided.count++] = x;
}

static void define(builder *b, lsdl_junction *j, lsdl_var x) {
  j->output = x;
  decide(b, x, (int32_t)(j - b->n->junctions.at), j->level + 1);
}

static bool awaits_definer(const builder *b, lsdl_var x) { return b->n->definers[x] == UNDECIDED; }

/* Whether no partial sum can leave the range of values. */
static bool stays_small(const builder *b, const lsdl_constraint *c, const lsdl_sum_view *e) {
  lsdl_wide reach = lsdl_abs(e->constant);
  for (int32_t i = 0; i < c->arity && lsdl_is_value(reach); i++) {
    const lsdl_domain *d = lsdl_dom(b->n->store, c->scope[i]);
    reach += lsdl_abs(e->coefficients[i]) * LSDL_MAX(lsdl_abs(d->min), lsdl_abs(d->max));
  }
  return lsdl_is_value(reach);
}

static bool add_sum(builder *b, const lsdl_constraint *c, int32_t level, const lsdl_sum_view *e) {
  int32_t output = c->output >= 0 && awaits_definer(b, c->scope[c->output]) ? c->output : -1;
  int64_t sign = output < 0 ? 1 : -e->coefficients[output];
  lsdl_junction *j = add_junction(b, c, level,
                                  output >= 0                       ? LSDL_TOTAL
                                  : e->relation == LSDL_SUM_UNEQUAL ? LSDL_NOT_AT
                                                                    : LSDL_WITHIN);
  if (!j) return false;
  j->equal = e->relation == LSDL_SUM_EQUAL, j->sum = sign * (int64_t)e->constant;
  for (int32_t i = 0; i < c->arity; i++) {
    if (i == output) continue;
    j->sum += sign * e->coefficients[i] * b->n->values[c->scope[i]];
    if (!add_wire(b, c->scope[i], sign * e->coefficients[i], false)) return false;
  }
  if (output >= 0) define(b, j, c->scope[output]);
  return true;
}

/* The number of tuples within the inputs' bounds; 0 if they are too many for a table. */
static int64_t count_tuples(const builder *b, const lsdl_constraint *c) {
  lsdl_wide count = c->arity <= LSDL_MAX_TABLE_ARITY && !c->kind->gauge->swappable;
  for (int32_t i = 0; i < c->arity && count <= MAX_TABLE; i++) {
    const lsdl_domain *d = lsdl_dom(b->n->store, c->scope[i]);
    if (!awaits_definer(b, c->scope[i])) count *= (lsdl_wide)d->max - d->min + 1;
  }
  return count <= MAX_TABLE ? (int64_t)count : 0;
}

/* An input's bounds; for the output, nothing. */
static lsdl_range layout_of(const builder *b, const lsdl_junction *j, int32_t position) {
  const lsdl_domain *d = lsdl_dom(b->n->store, j->constraint->scope[position]);
  return j->constraint->scope[position] == j->output ? (lsdl_range){1, 0}
                                                     : (lsdl_range){d->min, d->max};
}

static bool have_one_table(const builder *b, const lsdl_junction *j, const lsdl_junction *other) {
  const lsdl_node *own = lsdl_as_formula(j->constraint)->nodes;
  const lsdl_node *theirs = lsdl_as_formula(other->constraint)->nodes;
  if (own->size != theirs->size || memcmp(own, theirs, (size_t)own->size * sizeof *own) != 0)
    return false;
  for (int32_t i = 0; i < j->constraint->arity; i++) {
    lsdl_range left = layout_of(b, j, i), right = layout_of(b, other, i);
    if (left.low != right.low || left.high != right.high) return false;
  }
  return true;
}

/* A model tends to have one formula many times. NULL for another kind. */
static int32_t *find_shared(const builder *b, const lsdl_junction *j) {
  const lsdl_formula *formula = lsdl_as_formula(j->constraint);
  if (!formula) return NULL;
  uint64_t hash = 0;
  for (const lsdl_node *node = formula->nodes; node < formula->nodes + formula->nodes->size; node++)
    hash = lsdl_mix(hash + (uint64_t)node->value * 64 + node->op);
  for (int32_t i = 0; i < j->constraint->arity; i++)
    hash = lsdl_mix(hash + (uint64_t)layout_of(b, j, i).low) + (uint64_t)layout_of(b, j, i).high;
  int32_t slot = (int32_t)(lsdl_mix(hash) % (uint64_t)b->slots);
  while (b->shared[slot] && !have_one_table(b, j, &b->n->junctions.at[b->shared[slot] - 1]))
    slot = (slot + 1) % b->slots;
  return &b->shared[slot];
}

static bool add_table(builder *b, const lsdl_constraint *c, int32_t level, int64_t size,
                      lsdl_var output) {
  lsdl_network *n = b->n;
  lsdl_junction *j = add_junction(b, c, level, LSDL_LOOK_UP);
  if (!j) return false;
  int64_t stride = 1;
  for (int32_t i = 0; i < c->arity; i++) {
    lsdl_var x = c->scope[i];
    const lsdl_domain *d = lsdl_dom(n->store, x);
    if (awaits_definer(b, x) || b->levels[x] > level) continue;
    if (!add_wire(b, x, stride, false)) return false;
    j->sum += stride * (n->values[x] - d->min), stride *= d->max - d->min + 1;
  }
  if (output != LSDL_NO_VAR) define(b, j, output);
  int32_t *shared = find_shared(b, j);
  if (shared && *shared) return j->table = n->junctions.at[*shared - 1].table, true;
  if (shared) *shared = n->junctions.count;
  b->entries += size;
  return (j->table = lsdl_arena_alloc(&n->memory, (size_t)size + 1, sizeof *j->table));
}

static bool add_tables(builder *b, const lsdl_constraint *c, int32_t level, int64_t size) {
  int32_t before = b->n->junctions.count;
  for (int32_t i = 0; i < c->arity; i++)
    if (awaits_definer(b, c->scope[i]) && !add_table(b, c, level, size, c->scope[i])) return false;
  return b->n->junctions.count > before || add_table(b, c, level, size, LSDL_NO_VAR);
}

static bool add_gauge(builder *b, const lsdl_constraint *c, int32_t level) {
  lsdl_network *n = b->n;
  lsdl_gauge *g = lsdl_arena_alloc(&n->memory, 1, sizeof *g + (size_t)c->arity * sizeof(int64_t));
  lsdl_junction *j = g ? add_junction(b, c, level, LSDL_GAUGED) : NULL;
  if (!j) return false;
  *(j->gauge = g) = (lsdl_gauge){c, (int64_t *)(g + 1), .weight = 1};
  for (int32_t i = 0; i < c->arity; i++) {
    g->values[i] = n->values[c->scope[i]];
    if (!add_wire(b, c->scope[i], i, true)) return false;
    if (awaits_definer(b, c->scope[i])) define(b, j, c->scope[i]);
  }
  return !c->kind->gauge->open || c->kind->gauge->open(g, n->store->domains.at, &n->store->heap);
}

/* For a constraint whose inputs are decided. It computes all that is not. */
static bool add(builder *b, const lsdl_constraint *c) {
  int32_t level = 0;
  for (int32_t i = 0; i < c->arity; i++) level = LSDL_MAX(level, b->levels[c->scope[i]]);
  while (b->n->queues.count <= level)
    if (!LSDL_PUSH(&b->n->store->heap, b->n->queues, -1)) return false;
  lsdl_sum_view e;
  if (lsdl_view_sum(c, &e) && stays_small(b, c, &e)) return add_sum(b, c, level, &e);
  int64_t size = b->entries < MAX_ENTRIES ? count_tuples(b, c) : 0;
  return size ? add_tables(b, c, level, size) : add_gauge(b, c, level);
}

/* Adds the constraints whose last undecided input was x. */
static lsdl_status follow(builder *b, lsdl_var x) {
  LSDL_EACH_WATCHER(c, b->n->store, x) {
    if (c->standing != LSDL_ACTIVE || b->missing[c->id] <= 0) continue;
    if (!lsdl_computes(c, x) && !--b->missing[c->id] && !add(b, c)) return LSDL_NO_MEMORY;
    if (!lsdl_meter_spend(&b->n->store->meter, 150)) return LSDL_INTERRUPTED;
  }
  return LSDL_OK;
}

/* Marks the variables that some constraint can compute, and adds the constraints without inputs. */
static bool count_inputs(builder *b) {
  const lsdl_store *store = b->n->store;
  LSDL_EACH_ID(id, &b->q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    for (int32_t i = 0; c->standing == LSDL_ACTIVE && i < c->arity; i++) {
      if (!is_open(b, c->scope[i])) continue;
      if (!lsdl_can_compute(c, i)) b->missing[id]++;
      else if (b->n->definers[c->scope[i]] < 0) b->n->definers[c->scope[i]] = UNDECIDED;
    }
    if (c->standing == LSDL_ACTIVE && !b->missing[id] && !add(b, c)) return false;
  }
  return true;
}

static lsdl_status follow_decided(builder *b) {
  lsdl_status status = LSDL_OK;
  while (status == LSDL_OK && b->followed < b->decided.count)
    status = follow(b, b->decided.at[b->followed++]);
  return status;
}

static lsdl_status search_those(builder *b, int32_t mark) {
  lsdl_network *n = b->n;
  lsdl_status status = follow_decided(b);
  LSDL_EACH_ID(x, &b->q->component->variables) {
    if (status != LSDL_OK) break;
    if (n->definers[x] != mark) continue;
    decide(b, n->searched.at[n->searched.count++] = x, LSDL_SEARCHED, 0);
    status = follow_decided(b);
  }
  return status;
}

/* Variables that nothing can compute are searched. So is one of each cycle of definitions. */
static lsdl_status add_all(builder *b) {
  lsdl_status status = count_inputs(b) ? search_those(b, LSDL_SEARCHED) : LSDL_NO_MEMORY;
  return status == LSDL_OK ? search_those(b, UNDECIDED) : status;
}

static bool sort_wires(builder *b) {
  lsdl_network *n = b->n;
  if (!(n->wires = lsdl_arena_alloc(&n->memory, (size_t)b->wires.count, sizeof *n->wires)))
    return false;
  for (int32_t i = 0; i < b->wires.count; i++) n->first_wire[b->wires.at[i].var]++;
  for (lsdl_var x = 0; x < n->count; x++) n->first_wire[x + 1] += n->first_wire[x];
  for (int32_t i = b->wires.count - 1; i >= 0; i--)
    n->wires[--n->first_wire[b->wires.at[i].var]] = b->wires.at[i].wire;
  return true;
}

static bool allocate(builder *b) {
  lsdl_network *n = b->n;
  size_t count = (size_t)n->count;
  b->slots = 2 * b->q->component->constraints.count + 1;
  n->values = lsdl_arena_alloc(&n->memory, count, sizeof *n->values);
  n->definers = lsdl_arena_alloc(&n->memory, count, sizeof *n->definers);
  n->first_wire = lsdl_arena_alloc(&n->memory, count + 1, sizeof *n->first_wire);
  b->levels = lsdl_arena_alloc(&b->memory, count, sizeof *b->levels);
  b->missing = lsdl_arena_alloc(&b->memory, (size_t)n->store->constraints.count, sizeof(int32_t));
  b->shared = lsdl_arena_alloc(&b->memory, (size_t)b->slots, sizeof *b->shared);
  return n->values && n->definers && n->first_wire && b->levels && b->missing && b->shared &&
         LSDL_RESERVE(&n->store->heap, b->decided, b->q->component->variables.count) &&
         LSDL_RESERVE(&n->store->heap, n->searched, b->q->component->variables.count);
}

lsdl_status lsdl_network_build(lsdl_network *n, const lsdl_quest *q) {
  lsdl_store *store = q->store;
  *n =
      (lsdl_network){store, store->domains.count, .lowest = INT32_MAX, .memory.heap = &store->heap};
  builder b = {n, q, .memory.heap = &store->heap};
  lsdl_status status = allocate(&b) ? LSDL_OK : LSDL_NO_MEMORY;
  for (lsdl_var x = 0; status == LSDL_OK && x < n->count; x++) {
    bool open = lsdl_is_part(q->component, x) && !lsdl_is_fixed(lsdl_dom(store, x));
    n->values[x] = lsdl_best(q, x), n->definers[x] = open ? LSDL_SEARCHED : LSDL_UNMOVED;
  }
  if (status == LSDL_OK) status = add_all(&b);
  if (status == LSDL_OK && !sort_wires(&b)) status = LSDL_NO_MEMORY;
  LSDL_RELEASE(&store->heap, b.decided), LSDL_RELEASE(&store->heap, b.wires);
  lsdl_arena_release(&b.memory);
  return status;
}

void lsdl_network_release(lsdl_network *n) {
  lsdl_heap *heap = &n->store->heap;
  for (int32_t i = 0; i < n->junctions.count; i++)
    if (n->junctions.at[i].form == LSDL_GAUGED) lsdl_close_gauge(n->junctions.at[i].gauge, heap);
  LSDL_RELEASE(heap, n->junctions), LSDL_RELEASE(heap, n->searched);
  LSDL_RELEASE(heap, n->queues), LSDL_RELEASE(heap, n->journal);
  lsdl_arena_release(&n->memory);
}
