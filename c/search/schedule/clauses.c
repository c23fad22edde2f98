#include "search/schedule/clauses.h"

#include "constraints/arithmetic/formula.h"
#include "constraints/arithmetic/linear.h"
#include "search/schedule/ties.h"

enum { MAX_COMPARISON_NODES = 16, MAX_VISITS = 32 };

/* What a Boolean means is read before its uses, in whatever order they were posted. */
typedef enum { DEFINITIONS, STATEMENTS, CHOICES } pass;

/* A node of a formula has this truth; or a sum holds, with this value at a position. */
typedef struct {
  const lsdl_constraint *source; /* NULL for no claim */
  int32_t place;
  bool truth;
} claim;

typedef struct {
  lsdl_store *store;
  lsdl_arena *memory;
  lsdl_clause_taker take;
  void *taker;
  claim (*consequences)[2]; /* by Boolean and value; made when first needed */
  lsdl_clause clause;
  int32_t visits; /* bounds the recursion, also where Booleans imply each other */
} reader;

static bool is_boolean(const lsdl_store *store, lsdl_var x) {
  return lsdl_dom(store, x)->min == 0 && lsdl_dom(store, x)->max == 1;
}

static bool add_term(const lsdl_store *store, lsdl_case *p, lsdl_var x, int64_t coefficient) {
  const lsdl_domain *d = lsdl_dom(store, x);
  if (lsdl_is_fixed(d)) return p->lag += (lsdl_wide)coefficient * d->min, true;
  lsdl_var *place = coefficient < 0 ? &p->later : &p->earlier[p->earlier[0] != LSDL_NO_VAR];
  if (lsdl_abs(coefficient) != 1 || *place != LSDL_NO_VAR) return false;
  *place = x;
  return true;
}

static lsdl_case constant_case(lsdl_wide lag) {
  return (lsdl_case){{LSDL_NO_VAR, LSDL_NO_VAR}, LSDL_NO_VAR, lag};
}

/* Adds the left side of a comparison less its right side, times a sign. */
static bool add_sides(const lsdl_store *store, const lsdl_formula *f, int32_t root, int32_t sign,
                      lsdl_case *p) {
  const lsdl_node *nodes = f->nodes + root;
  if (nodes->size > MAX_COMPARISON_NODES) return false;
  int32_t signs[MAX_COMPARISON_NODES] = {sign};
  for (int32_t i = 0; i < nodes->size; i++) {
    if (nodes[i].op == LSDL_CONSTANT) {
      p->lag += (lsdl_wide)signs[i] * nodes[i].value;
    } else if (nodes[i].op == LSDL_VARIABLE) {
      if (!add_term(store, p, f->base.scope[nodes[i].value], signs[i])) return false;
    } else {
      if (i && nodes[i].op != LSDL_ADD && nodes[i].op != LSDL_SUBTRACT) return false;
      signs[i + 1] = signs[i];
      signs[lsdl_last_operand(nodes, i)] = nodes[i].op == LSDL_ADD ? signs[i] : -signs[i];
    }
  }
  return true;
}

static bool is_constant(const lsdl_case *p) {
  return p->earlier[0] == LSDL_NO_VAR && p->later == LSDL_NO_VAR;
}

/* The functions that add to the clause are false if it is true anyway, or has another form. */

static bool add_case(lsdl_clause *clause, const lsdl_case *p) {
  if (is_constant(p)) return p->lag > 0;
  if (clause->count == LSDL_MAX_CASES) return false;
  clause->cases[clause->count++] = *p;
  return true;
}

static bool add_comparison(reader *self, const lsdl_formula *f, int32_t root, bool truth) {
  lsdl_operator op = f->nodes[root].op;
  lsdl_clause *clause = &self->clause;
  if (op >= LSDL_LESS) {
    lsdl_case p = constant_case((op == LSDL_LESS || op == LSDL_GREATER) == truth);
    return add_sides(self->store, f, root, (op <= LSDL_AT_MOST) == truth ? 1 : -1, &p) &&
           add_case(clause, &p);
  }
  lsdl_case p = constant_case(0);
  if ((op == LSDL_UNEQUAL) != truth || !add_sides(self->store, f, root, 1, &p)) return false;
  if (is_constant(&p)) return !p.lag;
  if (clause->has_unequal) return false;
  clause->unequal = p;
  return clause->has_unequal = true;
}

static bool add_sum(reader *self, const lsdl_linear *sum, int32_t position, bool value) {
  lsdl_case p = constant_case(sum->constant + (value ? sum->coefficients[position] : 0));
  for (int32_t i = 0; i < sum->base.arity; i++)
    if (i != position && !add_term(self->store, &p, sum->base.scope[i], sum->coefficients[i]))
      return false;
  return add_case(&self->clause, &p);
}

/* The Boolean at a node, as B, #\ B or B #= V, and the value that makes the node true. */
static lsdl_var read_literal(const lsdl_store *store, const lsdl_formula *f, int32_t root,
                             bool *value) {
  const lsdl_node *node = f->nodes + root;
  bool compared = node->op == LSDL_EQUAL && node->size == 3 && node[2].op == LSDL_CONSTANT &&
                  !(node[2].value & ~1);
  *value = compared ? node[2].value : node->op != LSDL_NOT;
  node += compared || node->op == LSDL_NOT;
  return node->op == LSDL_VARIABLE && is_boolean(store, f->base.scope[node->value])
             ? f->base.scope[node->value]
             : LSDL_NO_VAR;
}

static claim consequence(const reader *self, lsdl_var x, bool value) {
  return self->consequences ? self->consequences[x][value] : (claim){0};
}

/* Whether a node is a constant or a fixed variable, and if so its truth. */
static bool is_decided(const lsdl_store *store, const lsdl_formula *f, int32_t place, bool *truth) {
  const lsdl_node *node = f->nodes + place;
  if (node->op != LSDL_VARIABLE) return *truth = node->value != 0, node->op == LSDL_CONSTANT;
  const lsdl_domain *d = lsdl_dom(store, f->base.scope[node->value]);
  return *truth = d->min != 0, lsdl_is_fixed(d);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool add_claim(reader *self, claim c) {
  if (!c.source || ++self->visits > MAX_VISITS) return false;
  const lsdl_formula *f = lsdl_as_formula(c.source);
  if (!f) return add_sum(self, lsdl_as_linear(c.source), c.place, c.truth);
  bool value;
  lsdl_var x = read_literal(self->store, f, c.place, &value);
  if (x != LSDL_NO_VAR && consequence(self, x, value == c.truth).source) {
    self->clause.source = NULL;
    return add_claim(self, consequence(self, x, value == c.truth));
  }
  if (is_decided(self->store, f, c.place, &value)) return value != c.truth;
  lsdl_operator op = f->nodes[c.place].op;
  if (lsdl_is_comparison(op)) return add_comparison(self, f, c.place, c.truth);
  if (op == LSDL_NOT) return add_claim(self, (claim){c.source, c.place + 1, !c.truth});
  if (op == LSDL_EQUIVALENT)
    return is_decided(self->store, f, c.place + 1, &value) &&
           add_claim(self,
                     (claim){c.source, lsdl_last_operand(f->nodes, c.place), value == c.truth});
  if (!lsdl_is_connective(op) || (op == LSDL_AND) == c.truth) return false;
  if (op == LSDL_XOR) self->clause.source = NULL;
  return add_claim(self, (claim){c.source, c.place + 1, c.truth && op != LSDL_IMPLIES}) &&
         add_claim(self, (claim){c.source, lsdl_last_operand(f->nodes, c.place),
                                 c.truth && op != LSDL_IMPLIED});
}

/* Whether it makes a clause that one of some claims holds. */
static bool make_clause(reader *self, const claim *claims, int32_t count,
                        const lsdl_constraint *source) {
  self->clause = (lsdl_clause){.source = source}, self->visits = 0;
  for (int32_t i = 0; i < count; i++)
    if (!add_claim(self, claims[i])) return false;
  return self->clause.count >= 2;
}

/* Notes what one constraint makes follow from each value of a Boolean. With what an earlier one
 * makes follow from the other value, that is a clause. */
static bool note_consequences(reader *self, lsdl_var x, const claim follows[2]) {
  if (!self->consequences &&
      !LSDL_TAKE(self->memory, self->consequences, self->store->domains.count))
    return false;
  for (int32_t value = 0; value < 2; value++) {
    const claim either[] = {follows[value], self->consequences[x][!value]};
    if (make_clause(self, either, 2, NULL) && !self->take(self->taker, &self->clause)) return false;
  }
  for (int32_t value = 0; value < 2; value++)
    if (follows[value].source) self->consequences[x][value] = follows[value];
  return true;
}

/* For a connective that joins a Boolean to something that could be part of a clause. */
static bool read_switch(reader *self, const lsdl_formula *f, int32_t literal, int32_t other) {
  bool positive, ignored;
  lsdl_var x = read_literal(self->store, f, literal, &positive);
  if (x == LSDL_NO_VAR || read_literal(self->store, f, other, &ignored) != LSDL_NO_VAR) return true;
  claim follows[2] = {{0}};
  for (int32_t row = 0; row < 4; row++) {
    bool given = row & 1, truth = row >> 1;
    lsdl_wide holds_otherwise = 1;
    lsdl_apply(f->nodes->op, literal < other ? given : !truth, literal < other ? !truth : given,
               &holds_otherwise);
    claim then = {&f->base, other, truth};
    self->clause = (lsdl_clause){0}, self->visits = 0;
    if (!holds_otherwise && add_claim(self, then)) follows[given == positive] = then;
  }
  return !(follows[0].source || follows[1].source) || note_consequences(self, x, follows);
}

static bool read_formula(reader *self, const lsdl_formula *f) {
  if (make_clause(self, &(claim){&f->base, 0, true}, 1, &f->base))
    return self->take(self->taker, &self->clause);
  int32_t last = lsdl_last_operand(f->nodes, 0);
  return f->nodes->op < LSDL_OR || (read_switch(self, f, 1, last) && read_switch(self, f, last, 1));
}

/* A Boolean with a big coefficient turns a precedence on and off. */
static bool read_sum(reader *self, const lsdl_linear *sum) {
  if (sum->relation != LSDL_SUM_AT_MOST || sum->base.arity < 3 || sum->base.arity > 4) return true;
  for (int32_t i = 0; i < sum->base.arity; i++) {
    if (lsdl_abs(sum->coefficients[i]) < 2 || !is_boolean(self->store, sum->base.scope[i]))
      continue;
    bool tight = sum->coefficients[i] > 0;
    claim follows[2] = {{0}};
    follows[tight] = (claim){&sum->base, i, tight};
    return note_consequences(self, sum->base.scope[i], follows);
  }
  return true;
}

/* Whether a constraint on a few Booleans needs one of them to take a value that has a consequence,
 * and those make a clause. The preferred value is for Booleans with a consequence of each. */
static bool makes_choice(reader *self, const lsdl_constraint *c, bool preferred) {
  int64_t others[LSDL_MAX_CASES];
  claim claims[LSDL_MAX_CASES];
  if (c->arity > LSDL_MAX_CASES) return false;
  int32_t count = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(self->store, c->scope[i]);
    bool value = consequence(self, c->scope[i], preferred).source ? preferred : !preferred;
    others[i] = lsdl_is_fixed(d) ? d->min : !value;
    if (!lsdl_is_fixed(d)) claims[count++] = consequence(self, c->scope[i], value);
  }
  return make_clause(self, claims, count, NULL) &&
         lsdl_try_tuple(self->store, c, others) == LSDL_FAILED;
}

static bool read_constraint(reader *self, const lsdl_constraint *c, pass now) {
  if (c->standing > LSDL_ENTAILED) return true;
  if (now == CHOICES)
    return !(makes_choice(self, c, true) || makes_choice(self, c, false)) ||
           self->take(self->taker, &self->clause);
  const lsdl_formula *f = lsdl_as_formula(c);
  if ((f && f->nodes->op == LSDL_EQUIVALENT) != (now == DEFINITIONS)) return true;
  if (f) return !lsdl_is_connective(f->nodes->op) || read_formula(self, f);
  return !lsdl_as_linear(c) || read_sum(self, lsdl_as_linear(c));
}

bool lsdl_read_clauses(const lsdl_quest *q, lsdl_arena *memory, lsdl_clause_taker take,
                       void *taker) {
  reader self = {q->store, memory, take, .taker = taker};
  for (pass now = DEFINITIONS; now <= (self.consequences ? CHOICES : STATEMENTS); now++) {
    LSDL_EACH_ID(id, &q->component->constraints) {
      if (!read_constraint(&self, q->store->constraints.at[id], now)) return false;
    }
  }
  return lsdl_outcome(q->store, true) == LSDL_OK;
}
