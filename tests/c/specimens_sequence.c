/* The constraints on sequences. */
#include "specimen.h"

/* The numbers are a mask of sources, a mask of sinks, and then from, label and to for each arc.
 * State s is posted as s * STRIDE, so that sets of states span several words. */
enum { MAX_STATES = 5, STRIDE = 17, FIRST_ARC = 2 };

static void add_arc(instance *c, int64_t from, int64_t label, int64_t to) {
  add_number(c, from), add_number(c, label), add_number(c, to);
}

/* A few paths over likely values, which cross each other, and some stray arcs. */
static void draw_automaton(instance *c) {
  int64_t last = draw(0, MAX_STATES - 1);
  add_number(c, one_in(4) ? draw(0, 31) : 0), add_number(c, one_in(4) ? draw(0, 31) : 0);
  for (int64_t paths = draw(0, 5); paths > 0; paths--) {
    int64_t state = one_in(3) ? draw(0, last) : 0;
    c->numbers[0] |= 1 << state;
    for (int32_t i = 0; i < c->arity; i++) {
      add_arc(c, state, nearby_value(c, i), draw(0, last));
      state = c->numbers[c->number_count - 1];
    }
    c->numbers[1] |= 1 << state;
  }
  for (int64_t strays = draw(0, 4); strays > 0; strays--)
    add_arc(c, draw(0, last), nearby_value(c, draw_index(c->arity)), draw(0, last));
}

static lsdl_operands state_list(int64_t mask, lsdl_operand *room) {
  int32_t count = 0;
  for (int64_t state = 0; state < MAX_STATES; state++)
    if (mask >> state & 1) room[count++] = (lsdl_operand){LSDL_NO_VAR, state * STRIDE};
  return (lsdl_operands){room, count};
}

static bool post_automaton(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand room[MAX_NUMBERS], sources[MAX_STATES], sinks[MAX_STATES];
  number_list(c, room);
  for (int32_t i = FIRST_ARC; i < c->number_count; i += 3)
    room[i].value *= STRIDE, room[i + 2].value *= STRIDE;
  return post_named(store, "automaton",
                    (lsdl_operands[]){{operands, c->arity},
                                      state_list(c->numbers[0], sources),
                                      state_list(c->numbers[1], sinks),
                                      {room + FIRST_ARC, c->number_count - FIRST_ARC}});
}

static lsdl_status automaton_holds(const instance *c, const int64_t *values) {
  int64_t reached = c->numbers[0];
  for (int32_t i = 0; i < c->arity; i++) {
    int64_t next = 0;
    for (const int64_t *arc = c->numbers + FIRST_ARC; arc < c->numbers + c->number_count; arc += 3)
      if (reached >> arc[0] & 1 && arc[1] == values[i]) next |= 1 << arc[2];
    reached = next;
  }
  return lsdl_verdict(reached & c->numbers[1]);
}

/* The number says whether the order is strict. The lists are the halves of the operands. */
static void draw_lex(instance *c) {
  c->arity -= c->arity % 2;
  add_number(c, one_in(2));
}

static bool post_lex(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_operand room[MAX_NUMBERS];
  int32_t length = c->arity / 2;
  return post_named(
      store, "lex",
      (lsdl_operands[]){number_list(c, room), {operands, length}, {operands + length, length}});
}

static lsdl_status lex_holds(const instance *c, const int64_t *values) {
  bool ordered = !c->numbers[0];
  for (int32_t length = c->arity / 2, i = length - 1; i >= 0; i--)
    ordered = values[i] < values[length + i] || (values[i] == values[length + i] && ordered);
  return lsdl_verdict(ordered);
}

const specimen sequence_specimens[] = {
    {"automaton", 1, 5, draw_automaton, post_automaton, automaton_holds},
    {"lex", 2, 7, draw_lex, post_lex, lex_holds},
    {0},
};
