#include "schedule/disjunctions.h"

#include "constraints/all_distinct.h"
#include "constraints/binary.h"
#include "constraints/formula.h"
#include "constraints/linear.h"

enum { MAX_COMPARISON_NODES = 16 };

/* The sum of up to two variables and the lag is at most later, or at most 0 if that is missing. */
typedef struct {
  lsdl_var earlier[2], later;
  lsdl_wide lag;
} precedence;

/* A precedence that holds whenever a Boolean has some value. */
typedef struct {
  precedence then;
  bool known;
} consequence;

typedef struct {
  lsdl_quest *q;
  lsdl_layout *layout;
  lsdl_disjunctions *found;
  lsdl_arena memory;
  /* These two are made when first needed. */
  lsdl_tie *ties;
  consequence (*consequences)[2]; /* by variable and value */
} finder;

static bool add_variable(precedence *p, lsdl_var x, int32_t sign) {
  lsdl_var *place = sign < 0 ? &p->later : &p->earlier[p->earlier[0] != LSDL_NO_VAR];
  if (*place != LSDL_NO_VAR) return false;
  *place = x;
  return true;
}

/* Reads the comparison at a node, or its negation. */
static bool read_precedence(const lsdl_store *store, const lsdl_formula *f, int32_t root,
                            bool truth, precedence *p) {
  const lsdl_node *nodes = f->nodes + root;
  if (nodes->op < LSDL_LESS || nodes->op > LSDL_AT_LEAST || nodes->size > MAX_COMPARISON_NODES)
    return false;
  bool strict = nodes->op == LSDL_LESS || nodes->op == LSDL_GREATER;
  int32_t signs[MAX_COMPARISON_NODES] = {(nodes->op <= LSDL_AT_MOST) == truth ? 1 : -1};
  *p = (precedence){{LSDL_NO_VAR, LSDL_NO_VAR}, LSDL_NO_VAR, strict == truth};
  for (int32_t i = 0; i < nodes->size; i++) {
    if (nodes[i].op == LSDL_CONSTANT) {
      p->lag += (lsdl_wide)signs[i] * nodes[i].value;
    } else if (nodes[i].op == LSDL_VARIABLE) {
      lsdl_var x = f->base.scope[nodes[i].value];
      if (lsdl_is_fixed(lsdl_dom(store, x)))
        p->lag += (lsdl_wide)signs[i] * lsdl_dom(store, x)->min;
      else if (!add_variable(p, x, signs[i])) return false;
    } else {
      if (i && nodes[i].op != LSDL_ADD && nodes[i].op != LSDL_SUBTRACT) return false;
      signs[i + 1] = signs[i];
      signs[lsdl_last_operand(nodes, i)] = nodes[i].op == LSDL_ADD ? signs[i] : -signs[i];
    }
  }
  return p->earlier[0] != LSDL_NO_VAR || p->later != LSDL_NO_VAR;
}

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
static bool read_task(finder *self, const precedence *p, lsdl_var start, lsdl_task *task) {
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
static bool read_obstacle(finder *self, const precedence *after, const precedence *before,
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

static bool read_pair(finder *self, const precedence *a, const precedence *b,
                      lsdl_disjunction *pair) {
  if (a->later == LSDL_NO_VAR) return read_obstacle(self, b, a, pair);
  if (b->later == LSDL_NO_VAR) return read_obstacle(self, a, b, pair);
  return a->later != b->later && read_task(self, a, b->later, &pair->tasks[0]) &&
         read_task(self, b, a->later, &pair->tasks[1]);
}

/* Notes that one of two precedences holds. If source is not NULL, it says just that. */
static bool add_either(finder *self, const precedence *a, const precedence *b,
                       const lsdl_constraint *source) {
  lsdl_store *store = self->q->store;
  lsdl_disjunction pair;
  if (!self->ties && !make_ties(self)) return false;
  if (!read_pair(self, a, b, &pair)) return true;
  if (!lsdl_idset_reserve(&store->heap, &self->layout->covered, store->constraints.count))
    return false;
  if (source) lsdl_idset_add(&self->layout->covered, source->id);
  return LSDL_PUSH(&store->heap, *self->found, pair);
}

/* The Boolean at a node, as B, #\ B or B #= V, and the value that makes the node true. */
static lsdl_var read_literal(const lsdl_store *store, const lsdl_formula *f, int32_t root,
                             bool *value) {
  const lsdl_node *node = f->nodes + root;
  bool compared = node->op == LSDL_EQUAL && node->size == 3 && node[2].op == LSDL_CONSTANT &&
                  !(node[2].value & ~1);
  *value = compared ? node[2].value : node->op != LSDL_NOT;
  node += compared || node->op == LSDL_NOT;
  if (node->op != LSDL_VARIABLE) return LSDL_NO_VAR;
  const lsdl_domain *d = lsdl_dom(store, f->base.scope[node->value]);
  return d->min == 0 && d->max == 1 ? f->base.scope[node->value] : LSDL_NO_VAR;
}

/* Notes what follows from a Boolean that a connective joins to a comparison. */
static bool read_consequences(finder *self, const lsdl_formula *f, int32_t literal, int32_t other) {
  const lsdl_store *store = self->q->store;
  bool positive;
  lsdl_var x = read_literal(store, f, literal, &positive);
  for (int32_t row = 0; x != LSDL_NO_VAR && row < 4; row++) {
    bool given = row & 1, truth = row >> 1, value = given == positive;
    lsdl_wide holds_otherwise = 1;
    lsdl_apply(f->nodes->op, literal < other ? given : !truth, literal < other ? !truth : given,
               &holds_otherwise);
    precedence p;
    if (holds_otherwise || !read_precedence(store, f, other, truth, &p)) continue;
    if (!self->consequences && !LSDL_TAKE(&self->memory, self->consequences, store->domains.count))
      return false;
    const consequence *opposite = &self->consequences[x][!value];
    if (opposite->known && f->nodes->op != LSDL_EQUIVALENT &&
        !add_either(self, &p, &opposite->then, NULL))
      return false;
    self->consequences[x][value] = (consequence){p, true};
  }
  return true;
}

static bool read_formula(finder *self, const lsdl_formula *f) {
  lsdl_operator op = f->nodes->op;
  if (op < LSDL_OR) return true;
  int32_t last = lsdl_last_operand(f->nodes, 0);
  precedence a, b;
  if (op != LSDL_EQUIVALENT && read_precedence(self->q->store, f, 1, op != LSDL_IMPLIES, &a) &&
      read_precedence(self->q->store, f, last, op != LSDL_IMPLIED, &b))
    return add_either(self, &a, &b, op == LSDL_XOR ? NULL : &f->base);
  return read_consequences(self, f, 1, last) && read_consequences(self, f, last, 1);
}

/* Whether a constraint on two Booleans rules out that both are 0. */
static bool needs_either(lsdl_store *store, const lsdl_constraint *c) {
  static const int64_t neither[] = {0, 0};
  size_t mark = store->scratch.top;
  bool needed = c->kind->holds(c, neither, &store->scratch) == LSDL_FAILED;
  lsdl_arena_rewind(&store->scratch, mark);
  return needed;
}

static bool read_choice(finder *self, const lsdl_constraint *c) {
  if (c->arity != 2) return true;
  const consequence *a = &self->consequences[c->scope[0]][1];
  const consequence *b = &self->consequences[c->scope[1]][1];
  return !a->known || !b->known || !needs_either(self->q->store, c) ||
         add_either(self, &a->then, &b->then, NULL);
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

/* A distance between two variables counts only if both are starts for other reasons: otherwise
 * colours and frequencies would pass for times. */
static bool read_gaps(finder *self) {
  const lsdl_store *store = self->q->store;
  const lsdl_layout *layout = self->layout;
  bool *is_start;
  if (!LSDL_TAKE(&self->memory, is_start, store->domains.count)) return false;
  for (int32_t i = 0; i < layout->tasks.count; i++)
    if (layout->tasks.at[i].start.var != LSDL_NO_VAR)
      is_start[layout->tasks.at[i].start.var] = true;
  for (int32_t i = 0; i < 2 * self->found->count; i++) {
    lsdl_var x = self->found->at[i / 2].tasks[i % 2].start.var;
    if (x != LSDL_NO_VAR) is_start[x] = true;
  }
  LSDL_EACH_ID(id, &self->q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    int64_t low, high;
    if (c->kind->holds == lsdl_distinct_holds && !add_distinct(self, c, is_start)) return false;
    if (!lsdl_is_gap(c, &low, &high) || !is_start[c->scope[0]] || !is_start[c->scope[1]]) continue;
    precedence a = {{c->scope[0], LSDL_NO_VAR}, c->scope[1], 1 - low};
    precedence b = {{c->scope[1], LSDL_NO_VAR}, c->scope[0], 1 + high};
    if (!add_either(self, &a, &b, c)) return false;
  }
  return true;
}

static bool find(finder *self) {
  const lsdl_store *store = self->q->store;
  const lsdl_idset *constraints = &self->q->component->constraints;
  LSDL_EACH_ID(id, constraints) {
    const lsdl_formula *f = lsdl_as_formula(store->constraints.at[id]);
    if (f && f->base.standing <= LSDL_ENTAILED && !read_formula(self, f)) return false;
  }
  if (self->consequences) {
    LSDL_EACH_ID(id, constraints) {
      if (!read_choice(self, store->constraints.at[id])) return false;
    }
  }
  bool has_tasks = self->layout->tasks.count || self->found->count;
  return !has_tasks || self->layout->planes || read_gaps(self);
}

bool lsdl_find_disjunctions(lsdl_quest *q, lsdl_layout *layout, lsdl_disjunctions *found) {
  finder self = {q, layout, found, .memory.heap = &q->store->heap};
  bool done = find(&self);
  lsdl_arena_release(&self.memory);
  return done;
}
