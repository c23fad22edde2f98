/* The violation of cumulative/2 is the area of the load above the limit, plus the distance of each
 * end from where it should be. Each slot of time has a multiplier, and the ends share one. A slot
 * is a fraction of a typical duration, and the slots repeat, so their number does not depend on the
 * horizon. */
#include "constraints/scheduling/cumulative.h"

#include <string.h>

enum {
  SLOTS_PER_DURATION = 2, /* or up to twice as many */
  SLOTS_PER_TASK = 4,     /* likewise */
  MAX_SCANNED = 256       /* steps, in search of room for a task */
};

typedef struct {
  lsdl_wide area;
  int32_t gain;
} slot;

typedef struct {
  lsdl_wide violation;
  slot ends;          /* its area is their total distance */
  lsdl_profile load;  /* has a step only where some task starts or ends */
  int32_t slot_bits;  /* a slot is 2 to this power long */
  int32_t slot_count; /* a power of 2 */
  slot slots[];
} ledger;

typedef struct {
  int64_t fields[LSDL_TASK_FIELDS];
} task;

static const lsdl_items *tasks_of(const lsdl_gauge *g) { return (const lsdl_items *)g->constraint; }

static int64_t limit_of(const lsdl_gauge *g) {
  return ((const lsdl_cumulative *)g->constraint)->limit;
}

static task task_at(const lsdl_gauge *g, int32_t index) {
  task t;
  for (int32_t field = 0; field < LSDL_TASK_FIELDS; field++)
    t.fields[field] = lsdl_field_value(tasks_of(g), g->values, index, field);
  return t;
}

static int64_t end_of(const task *t) { return t->fields[LSDL_START] + t->fields[LSDL_SIZE]; }

static bool is_idle(const task *t) { return t->fields[LSDL_SIZE] <= 0 || t->fields[LSDL_USE] <= 0; }

static lsdl_wide end_error(const lsdl_gauge *g, int32_t index, const task *t) {
  return lsdl_has_end(tasks_of(g), index) ? lsdl_abs((lsdl_wide)end_of(t) - t->fields[LSDL_END])
                                          : 0;
}

/* Clamped, so that an area fits. */
static int64_t excess(const lsdl_gauge *g, lsdl_wide load) {
  return load > limit_of(g) ? lsdl_clamp(load - limit_of(g)) : 0;
}

static lsdl_cost surcharge_of(const lsdl_gauge *g, const slot *s) {
  return s->gain ? (lsdl_cost)s->gain * lsdl_grade(g, lsdl_clamp(s->area)) : 0;
}

static void add_area(lsdl_gauge *g, slot *s, lsdl_wide area) {
  g->surcharge -= surcharge_of(g, s);
  s->area += area;
  g->surcharge += surcharge_of(g, s);
}

/* Books a change of the excess during a step, which is not the last. */
static void add_excess(lsdl_gauge *g, const lsdl_moment *step, int64_t change) {
  ledger *l = g->state;
  lsdl_wide from = step->time, to = step[1].time, width = (lsdl_wide)1 << l->slot_bits;
  l->violation += (to - from) * change;
  if (to - from >= width * l->slot_count) {
    lsdl_wide share = ((to - from) >> l->slot_bits) / l->slot_count * width;
    for (int32_t i = 0; i < l->slot_count; i++) add_area(g, &l->slots[i], share * change);
    from += share * l->slot_count;
  }
  for (lsdl_wide next; from < to; from = next) {
    next = LSDL_MIN(to, (from | (width - 1)) + 1);
    add_area(g, &l->slots[(from >> l->slot_bits) & (l->slot_count - 1)], (next - from) * change);
  }
}

static void add_end_error(lsdl_gauge *g, lsdl_wide error) {
  ledger *l = g->state;
  l->violation += error;
  add_area(g, &l->ends, error);
}

/* Makes a step begin at this time, and returns its index. */
static int32_t split(lsdl_profile *load, int64_t time) {
  int32_t index = lsdl_step_at(load, time);
  lsdl_moment *step = &load->steps[index];
  if (step->time == time) return index;
  memmove(step + 1, step, (size_t)(load->count++ - index) * sizeof *step);
  step[1].time = time;
  return index + 1;
}

static void drop_if_level(lsdl_profile *load, int32_t index) {
  lsdl_moment *step = &load->steps[index];
  if (step->value == step[-1].value)
    memmove(step, step + 1, (size_t)(--load->count - index) * sizeof *step);
}

/* Puts a task on the books for the sign 1, and takes it off for -1. */
static void book(lsdl_gauge *g, int32_t index, const task *t, int64_t sign) {
  ledger *l = g->state;
  add_end_error(g, sign * end_error(g, index, t));
  if (is_idle(t)) return;
  int32_t first = split(&l->load, t->fields[LSDL_START]), end = split(&l->load, end_of(t));
  for (lsdl_moment *step = l->load.steps + first; step < l->load.steps + end; step++) {
    int64_t before = excess(g, step->value);
    step->value += (lsdl_wide)sign * t->fields[LSDL_USE];
    int64_t change = excess(g, step->value) - before;
    if (change) add_excess(g, step, change);
  }
  drop_if_level(&l->load, end), drop_if_level(&l->load, first);
}

/* The mean of a field, with each variable at its lower bound. */
static int64_t typical(const lsdl_items *tasks, const lsdl_domain *domains, int32_t field) {
  lsdl_wide sum = 0;
  for (int32_t i = 0; i < tasks->count; i++) {
    const lsdl_field *f = lsdl_field_of(tasks, i, field);
    sum += f->position < 0 ? f->constant : domains[tasks->base.scope[f->position]].min;
  }
  return lsdl_clamp(sum / LSDL_MAX(tasks->count, 1));
}

static int32_t floor_log(int64_t n) { return n > 0 ? lsdl_bit_length((uint64_t)n) - 1 : 0; }

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  const lsdl_items *tasks = tasks_of(g);
  size_t slots = (size_t)2 << floor_log(SLOTS_PER_TASK * (int64_t)tasks->count);
  size_t bytes = slots * sizeof(slot) + lsdl_profile_room(tasks->count) * sizeof(lsdl_moment);
  ledger *l = g->state = slots <= INT32_MAX ? lsdl_alloc(heap, 1, sizeof *l + bytes) : NULL;
  if (!l) return false;
  l->slot_count = (int32_t)slots, g->effort = 200 + 2 * (int64_t)tasks->count;
  l->slot_bits = floor_log(typical(tasks, domains, LSDL_SIZE) / SLOTS_PER_DURATION);
  /* One task too many for one unit of time then weighs about as much as a precedence missed by 1.
   */
  g->scale = floor_log(typical(tasks, domains, LSDL_USE));
  l->load = lsdl_load_of(tasks, g->values, (lsdl_moment *)(l->slots + slots));
  for (const lsdl_moment *step = l->load.steps; step < l->load.steps + l->load.count; step++)
    if (excess(g, step->value)) add_excess(g, step, excess(g, step->value));
  for (int32_t i = 0; i < tasks->count; i++) {
    task t = task_at(g, i);
    add_end_error(g, end_error(g, i, &t));
  }
  g->violation = lsdl_clamp(l->violation);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  lsdl_place place = tasks_of(g)->places[position];
  task now = task_at(g, place.item), before = now;
  before.fields[place.field] = old;
  book(g, place.item, &before, -1), book(g, place.item, &now, 1);
  g->violation = lsdl_clamp(((const ledger *)g->state)->violation);
}

static void set_gain(lsdl_gauge *g, slot *s, int32_t gain) {
  g->surcharge -= surcharge_of(g, s);
  s->gain = gain;
  g->surcharge += surcharge_of(g, s);
}

static void raise_overloaded(lsdl_gauge *g, int32_t step) {
  ledger *l = g->state;
  for (slot *s = l->slots; s < l->slots + l->slot_count; s++)
    if (s->area) set_gain(g, s, lsdl_raised(s->gain, step));
  if (l->ends.area) set_gain(g, &l->ends, lsdl_raised(l->ends.gain, step));
}

static void decay(lsdl_gauge *g, int32_t thirds) {
  ledger *l = g->state;
  for (slot *s = l->slots; s < l->slots + l->slot_count; s++)
    set_gain(g, s, lsdl_decayed(s->gain, thirds));
  set_gain(g, &l->ends, lsdl_decayed(l->ends.gain, thirds));
}

static int64_t peak_excess(const lsdl_gauge *g, const task *t) {
  const ledger *l = g->state;
  return is_idle(t) ? 0 : excess(g, lsdl_peak_load(&l->load, t->fields[LSDL_START], end_of(t)));
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  const lsdl_items *tasks = tasks_of(g);
  int32_t count = 0;
  for (int32_t i = 0; i < tasks->count; i++) {
    task t = task_at(g, i);
    if (!peak_excess(g, &t) && !end_error(g, i, &t)) continue;
    for (int32_t field = 0; field < LSDL_TASK_FIELDS; field++)
      if (lsdl_field_of(tasks, i, field)->position >= 0)
        positions[count++] = lsdl_field_of(tasks, i, field)->position;
  }
  return count;
}

/* Whether the others leave too little for the task at some time in a step, not the last. */
static bool is_full(const lsdl_gauge *g, const lsdl_moment *step, const task *t) {
  bool counted = t->fields[LSDL_START] <= step->time && step[1].time <= end_of(t);
  return excess(g, step->value + (counted ? 0 : t->fields[LSDL_USE]));
}

/* The nearest start in a direction, 1 or -1, from which the task has room. */
static lsdl_wide start_with_room(const lsdl_gauge *g, const task *t, int32_t direction) {
  const lsdl_profile *load = &((const ledger *)g->state)->load;
  lsdl_wide start = t->fields[LSDL_START], duration = t->fields[LSDL_SIZE];
  int32_t index = lsdl_step_at(load, direction > 0 ? start : start + duration - 1);
  for (int32_t scanned = 0; scanned < MAX_SCANNED && index > 0 && index + 1 < load->count;
       scanned++, index += direction) {
    const lsdl_moment *step = &load->steps[index];
    if (step->time >= start + duration || step[1].time <= start) break;
    if (is_full(g, step, t)) start = direction > 0 ? step[1].time : step->time - duration;
  }
  return start;
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const lsdl_profile *load = &((const ledger *)g->state)->load;
  lsdl_place place = tasks_of(g)->places[position];
  task t = task_at(g, place.item);
  if (is_idle(&t)) return 0;
  lsdl_wide start = t.fields[LSDL_START], duration = t.fields[LSDL_SIZE];
  if (place.field == LSDL_START) {
    lsdl_wide breakpoint = load->steps[1 + lsdl_random_index(random, load->count - 1)].time;
    values[0] = lsdl_clamp(start_with_room(g, &t, 1));
    values[1] = lsdl_clamp(start_with_room(g, &t, -1));
    values[2] = lsdl_clamp(breakpoint), values[3] = lsdl_clamp(breakpoint - duration);
    return 4;
  }
  if (place.field == LSDL_USE) {
    values[0] = t.fields[LSDL_USE] - peak_excess(g, &t);
    return 1;
  }
  const lsdl_moment *step = &load->steps[lsdl_step_at(load, start)];
  while (step->time < start + duration && !excess(g, step->value) &&
         step + 1 < load->steps + load->count)
    step++;
  lsdl_wide end = LSDL_MIN(LSDL_MAX(step->time, start + 1), start + duration);
  values[0] = lsdl_clamp(place.field == LSDL_END ? end : end - start);
  return 1;
}

const lsdl_gauge_ops lsdl_cumulative_gauge = {.open = open,
                                              .change = change,
                                              .raise = raise_overloaded,
                                              .decay = decay,
                                              .blame = blame,
                                              .suggest = suggest};
