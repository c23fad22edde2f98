/* A greedy start for large all_different constraints, after Sosic and Gu (1994): each variable in
 * turn draws unused values until one clashes with nothing. Variables that differ by constants, as
 * under D #= Q + I, move as one family. Bit sets stand in for the gauges, so that a draw is cheap.
 */
#include "constraints/arithmetic/binary.h"
#include "constraints/counting/tally.h"
#include "search/local/state.h"

enum {
  MIN_ARITY = 64,
  CLASHING_SHARE = 8, /* it takes one clash for so many variables to be worth a new start */
  MAX_GROUPS = 8,
  MAX_SPAN = 64, /* times the arity; among more values, clashes are rare anyway */
  MAX_FAMILY = 16,
  MAX_DRAWS = 128
};

/* The values that one constraint's variables have taken so far. */
typedef struct {
  const lsdl_constraint *constraint;
  int64_t lowest, span;
  uint64_t *taken;
  int32_t *spare; /* if values are scarce: all that are not taken, and some that are, less lowest */
  int32_t spare_count;
} group;

/* Its value is sign times that of its family's first member, plus offset. */
typedef struct {
  lsdl_var var;
  int32_t sign;
  lsdl_wide offset;
  uint32_t groups; /* a bit for each that it is in */
} member;

typedef struct {
  member members[MAX_FAMILY];
  int32_t count;
} family;

typedef struct {
  lsdl_searcher *s;
  group groups[MAX_GROUPS];
  int32_t count;
  lsdl_idset lifted; /* the variables whose values are not yet taken */
} board;

static bool is_taken(const group *g, lsdl_wide value) {
  lsdl_wide index = value - g->lowest;
  return index >= 0 && index < g->span && g->taken[index >> 6] & lsdl_bit((int32_t)(index & 63));
}

static void take(group *g, int64_t value) {
  lsdl_wide index = (lsdl_wide)value - g->lowest;
  if (index >= 0 && index < g->span) g->taken[index >> 6] |= lsdl_bit((int32_t)(index & 63));
}

/* One whose values lie too far apart gets a span of 0, and so takes nothing. */
static void open_group(lsdl_searcher *s, group *g) {
  const lsdl_constraint *c = g->constraint;
  int64_t lowest = LSDL_SUP, highest = LSDL_INF;
  for (int32_t i = 0; i < c->arity; i++) {
    lowest = LSDL_MIN(lowest, lsdl_dom(s->store, c->scope[i])->min);
    highest = LSDL_MAX(highest, lsdl_dom(s->store, c->scope[i])->max);
  }
  lsdl_charge(s, 10 * (int64_t)c->arity);
  lsdl_wide span = (lsdl_wide)highest - lowest + 1;
  if (span > MAX_SPAN * (lsdl_wide)c->arity ||
      !lsdl_got(s, (g->taken = lsdl_alloc(s->heap, (size_t)span / 64 + 1, sizeof *g->taken))))
    return;
  g->lowest = lowest, g->span = (int64_t)span;
  if (span <= c->arity + c->arity / 2 &&
      lsdl_got(s, (g->spare = lsdl_alloc(s->heap, (size_t)span, sizeof *g->spare))))
    for (; g->spare_count < span; g->spare_count++) g->spare[g->spare_count] = g->spare_count;
}

/* The constraint's bit. It joins the board if it is about as large as the first; else 0. */
static uint32_t group_bit(board *b, const lsdl_constraint *c) {
  for (int32_t i = 0; i < b->count; i++)
    if (b->groups[i].constraint == c) return UINT32_C(1) << i;
  int32_t arity = b->groups[0].constraint->arity;
  if (b->count == MAX_GROUPS || c->arity / 4 > arity || arity / 4 > c->arity ||
      b->s->attachments.at[c->id].form != LSDL_GAUGE)
    return 0;
  b->groups[b->count] = (group){.constraint = c};
  return UINT32_C(1) << b->count++;
}

/* Adds the variable that a shift ties to a member. False if the family is full. */
static bool join(family *f, member known, const lsdl_constraint *c, int32_t sign, int64_t offset) {
  bool first = c->scope[1] == known.var;
  lsdl_var other = c->scope[!first];
  for (int32_t i = 0; i < f->count; i++)
    if (f->members[i].var == other) return true;
  if (f->count == MAX_FAMILY) return false;
  lsdl_wide shifted = first ? sign * known.offset + offset : sign * (known.offset - offset);
  f->members[f->count++] = (member){other, sign * known.sign, shifted, 0};
  return true;
}

/* False if the family must keep its values. */
static bool gather_family(board *b, lsdl_var x, family *f) {
  lsdl_searcher *s = b->s;
  int32_t sign;
  int64_t offset;
  f->members[0] = (member){x, 1, 0, 0}, f->count = 1;
  for (member *m = f->members; m < f->members + f->count; m++) {
    const lsdl_cell *cell = &s->cells.at[m->var];
    const lsdl_domain *d = lsdl_dom(s->store, m->var);
    if (cell->hinted || lsdl_is_fixed(d) || !lsdl_is_finite(d) ||
        (cell->definer && !lsdl_is_shift(cell->definer->gauge.constraint, &sign, &offset)))
      return false;
    lsdl_charge(s, 20 + 5 * (int64_t)lsdl_watcher_count(s->store, m->var));
    LSDL_EACH_WATCHER(c, s->store, m->var) {
      if (c->kind->gauge == &lsdl_tally_gauge) m->groups |= group_bit(b, c);
      else if (s->attachments.at[c->id].form != LSDL_DETACHED && lsdl_is_shift(c, &sign, &offset) &&
               !join(f, *m, c, sign, offset))
        return false;
    }
  }
  return true;
}

static lsdl_wide value_of(const member *m, lsdl_wide first) { return m->sign * first + m->offset; }

/* INT32_MAX if a member would leave its domain. */
static int32_t count_clashes(const board *b, const family *f, lsdl_wide first) {
  int32_t clashes = 0;
  for (const member *m = f->members; m < f->members + f->count; m++) {
    lsdl_wide value = value_of(m, first);
    if (!lsdl_is_value(value) || !lsdl_contains(lsdl_dom(b->s->store, m->var), (int64_t)value))
      return INT32_MAX;
    for (uint32_t rest = m->groups; rest; rest &= rest - 1) {
      const group *g = &b->groups[__builtin_ctz(rest)];
      /* A permutation is worth keeping, as swaps can mend all else. */
      if (is_taken(g, value)) clashes += g->spare ? MAX_FAMILY * MAX_GROUPS : 1;
    }
  }
  return clashes;
}

/* A value for the first member: one that leaves a member with a spare value, or else any. */
static lsdl_wide draw(board *b, const family *f) {
  lsdl_searcher *s = b->s;
  for (const member *m = f->members; m < f->members + f->count; m++)
    for (uint32_t rest = m->groups; rest; rest &= rest - 1) {
      group *g = &b->groups[__builtin_ctz(rest)];
      while (g->spare_count && lsdl_domain_size(lsdl_dom(s->store, m->var)) >= g->span / 4) {
        int32_t *spare = &g->spare[lsdl_random_index(&s->random, g->spare_count)];
        if (!is_taken(g, g->lowest + *spare)) return m->sign * (g->lowest + *spare - m->offset);
        *spare = g->spare[--g->spare_count];
      }
    }
  return lsdl_domain_draw(lsdl_dom(s->store, f->members[0].var), &s->random);
}

static void lift(board *b, const family *f) {
  for (int32_t i = 0; i < f->count; i++) lsdl_idset_add(&b->lifted, f->members[i].var);
}

static void put_down(board *b, const family *f) {
  for (const member *m = f->members; m < f->members + f->count; m++) {
    lsdl_idset_remove(&b->lifted, m->var);
    for (uint32_t rest = m->groups; rest; rest &= rest - 1)
      take(&b->groups[__builtin_ctz(rest)], b->s->values.at[m->var]);
  }
}

static void keep_if_clear(board *b, const family *f) {
  if (!count_clashes(b, f, b->s->values.at[f->members[0].var])) put_down(b, f);
}

static void move_clear(board *b, const family *f) {
  lsdl_searcher *s = b->s;
  lsdl_wide best = s->values.at[f->members[0].var];
  int32_t fewest = count_clashes(b, f, best);
  for (int32_t draws = 0; fewest && draws < MAX_DRAWS; draws++) {
    lsdl_wide value = draw(b, f);
    int32_t clashes = count_clashes(b, f, value);
    if (clashes < fewest) best = value, fewest = clashes;
    lsdl_charge(s, 10 + 5 * (int64_t)f->count);
  }
  for (const member *m = f->members; fewest < INT32_MAX && m < f->members + f->count; m++)
    if (!s->cells.at[m->var].definer) lsdl_assign(s, m->var, (int64_t)value_of(m, best));
  put_down(b, f);
}

/* Visits the families of the first group's variables that are lifted, or of those that are not. */
static lsdl_status visit_families(board *b, bool lifted, void (*visit)(board *b, const family *f)) {
  const lsdl_constraint *c = b->groups[0].constraint;
  lsdl_status status = LSDL_OK;
  family f;
  for (int32_t i = 0; status == LSDL_OK && !b->s->broken && i < c->arity; i++) {
    if (lsdl_idset_has(&b->lifted, c->scope[i]) == lifted && gather_family(b, c->scope[i], &f))
      visit(b, &f);
    status = lsdl_meter_check(&b->s->store->meter, INT64_MAX);
  }
  return status;
}

/* The group's gauge is opened afresh afterwards, which costs less than following each move. */
static void take_over(board *b, group *g) {
  const lsdl_constraint *c = g->constraint;
  open_group(b->s, g);
  if (!g->span) return;
  for (int32_t i = 0; i < c->arity; i++)
    if (!lsdl_idset_has(&b->lifted, c->scope[i])) take(g, b->s->values.at[c->scope[i]]);
  lsdl_requeue(b->s, c->id);
}

static lsdl_status spread_out(lsdl_searcher *s, const lsdl_constraint *c) {
  board b = {s, {{.constraint = c}}, .count = 1};
  if (!lsdl_idset_grow(s->heap, &b.lifted, s->cells.count)) return LSDL_NO_MEMORY;
  lsdl_status status = visit_families(&b, false, lift);
  for (int32_t i = 0; status == LSDL_OK && i < b.count; i++) take_over(&b, &b.groups[i]);
  if (status == LSDL_OK) status = visit_families(&b, true, keep_if_clear);
  if (status == LSDL_OK) status = visit_families(&b, true, move_clear);
  for (int32_t i = 0; i < b.count; i++)
    lsdl_free(s->heap, b.groups[i].taken), lsdl_free(s->heap, b.groups[i].spare);
  lsdl_idset_release(s->heap, &b.lifted);
  status = lsdl_unless_broken(s, status);
  return status == LSDL_OK ? lsdl_searcher_sync(s) : status;
}

/* The first large constraint after this id with many clashes, or NULL. */
static const lsdl_constraint *next_crowded(const lsdl_searcher *s, int32_t after) {
  const lsdl_constraint *first = NULL;
  for (int32_t i = 0; i < s->violated.count; i++) {
    int32_t id = s->violated.at[i];
    if (id <= after || s->attachments.at[id].form != LSDL_GAUGE) continue;
    const lsdl_tracked *t = s->attachments.at[id].tracked;
    const lsdl_constraint *c = t->gauge.constraint;
    if (t->ops == &lsdl_tally_gauge && c->arity >= MIN_ARITY &&
        t->gauge.violation >= c->arity / CLASHING_SHARE && (!first || id < first->id) &&
        lsdl_idset_has(&s->focus->constraints, id))
      first = c;
  }
  lsdl_charge(s, 2 * (int64_t)s->violated.count);
  return first;
}

lsdl_status lsdl_spread(lsdl_searcher *s) {
  lsdl_status status = LSDL_OK;
  if (!s->method.tuned || s->method.start != LSDL_START_GREEDY) return status;
  for (const lsdl_constraint *c = NULL; status == LSDL_OK && (c = next_crowded(s, c ? c->id : -1));)
    status = spread_out(s, c);
  return status;
}
