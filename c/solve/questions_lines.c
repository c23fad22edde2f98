/* Whole stretches of solutions at once, so that a wide domain need not be gone through.
 *
 * A sum that holds at both ends of a line holds between them. One that only compares moments holds
 * for as long as no moment passes another. Any other holds on a stretch if its propagator finds it
 * entailed in the box around it; or else it is evaluated at each point.
 */
#include "constraints/arithmetic/linear.h"
#include "constraints/counting/all_distinct.h"
#include "constraints/scheduling/cumulative.h"
#include "solve/questions.h"

enum { LEAST_BOX = 16, MAX_POINTS = 1 << 16 };

typedef struct {
  lsdl_store *store;
  const int64_t *origin;
  int64_t *strides;        /* by variable */
  lsdl_constraints others; /* those on a moving variable that are no sums */
} line;

static lsdl_wide coordinate(const line *ln, lsdl_var x, lsdl_wide step) {
  const lsdl_domain *d = lsdl_dom(ln->store, x);
  if (lsdl_is_fixed(d)) return d->min;
  if (step == LSDL_UNBOUNDED && ln->strides[x]) return ln->strides[x] > 0 ? step : -step;
  return ln->origin[x] + step * ln->strides[x];
}

static lsdl_wide steps_within_run(const lsdl_domain *d, int64_t value, int64_t stride) {
  LSDL_EACH_RUN(run, d) {
    if (value > run.high) continue;
    lsdl_wide end = lsdl_widen(stride > 0 ? run.high : run.low);
    return lsdl_abs(end) == LSDL_UNBOUNDED ? LSDL_UNBOUNDED : (end - value) / stride;
  }
  return 0;
}

static lsdl_wide steps_within_sum(const line *ln, const lsdl_constraint *c,
                                  const lsdl_sum_view *sum) {
  lsdl_wide total = sum->constant, slope = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    total += sum->coefficients[i] * coordinate(ln, c->scope[i], 0);
    slope += (lsdl_wide)sum->coefficients[i] * ln->strides[c->scope[i]];
  }
  if (!slope) return LSDL_UNBOUNDED;
  if (sum->relation == LSDL_SUM_EQUAL) return 0;
  lsdl_wide root = LSDL_MIN(-total / slope, LSDL_UNBOUNDED - 1);
  if (sum->relation == LSDL_SUM_AT_MOST) return slope < 0 ? LSDL_UNBOUNDED : root;
  return total % slope || root <= 0 ? LSDL_UNBOUNDED : root - 1;
}

static lsdl_status holds_in_box(const line *ln, lsdl_constraint *c, lsdl_wide from, lsdl_wide to) {
  lsdl_store *store = ln->store;
  size_t mark = store->scratch.top;
  int32_t root = lsdl_checkpoint(store);
  bool holds = store->isolated = true;
  for (int32_t i = 0; holds && i < c->arity; i++) {
    lsdl_wide a = coordinate(ln, c->scope[i], from), b = coordinate(ln, c->scope[i], to);
    holds = lsdl_set_bounds(store, c->scope[i], LSDL_MIN(a, b), LSDL_MAX(a, b));
  }
  int32_t boxed = lsdl_checkpoint(store);
  holds = holds && c->kind->propagate(store, c) && c->standing == LSDL_ENTAILED;
  for (int32_t i = boxed; holds && i < store->trail.count; i++)
    holds = store->trail.at[i].kind > LSDL_UNDO_HOLE;
  lsdl_backtrack(store, root), store->isolated = false;
  lsdl_arena_rewind(&store->scratch, mark);
  store->meter.work += 50 + 30 * (int64_t)c->arity;
  lsdl_status status = lsdl_outcome(store, holds);
  return status == LSDL_OVERFLOW ? LSDL_FAILED : status;
}

static lsdl_status holds_at(const line *ln, const lsdl_constraint *c, lsdl_wide step) {
  lsdl_store *store = ln->store;
  size_t mark = store->scratch.top;
  int64_t *tuple = lsdl_scratch(store, c->arity, sizeof *tuple);
  for (int32_t i = 0; tuple && i < c->arity; i++)
    tuple[i] = (int64_t)coordinate(ln, c->scope[i], step);
  lsdl_status status = tuple ? lsdl_try_tuple(store, c, tuple) : LSDL_NO_MEMORY;
  lsdl_arena_rewind(&store->scratch, mark);
  store->meter.work += 20 + 10 * (int64_t)c->arity, store->fault = LSDL_OK;
  return status == LSDL_OVERFLOW ? LSDL_FAILED : status;
}

typedef struct {
  lsdl_wide time, slope;
} moment;

static moment moment_of(const line *ln, const lsdl_constraint *c, lsdl_field f, lsdl_wide step) {
  if (f.position < 0) return (moment){f.constant, 0};
  return (moment){coordinate(ln, c->scope[f.position], step), ln->strides[c->scope[f.position]]};
}

/* Lists one for each position or field. None if the constraint rests on more than order. */
static int32_t list_moments(const line *ln, const lsdl_constraint *c, const lsdl_items *items,
                            lsdl_wide step, moment *all) {
  int32_t count = 0;
  for (int32_t i = 0; !items && i < c->arity; i++)
    all[count++] = moment_of(ln, c, (lsdl_field){.position = i}, step);
  for (int32_t i = 0; items && i < items->count; i++) {
    for (int32_t field = 0; field < items->width; field++) {
      moment m = moment_of(ln, c, *lsdl_field_of(items, i, field), step);
      if (field == LSDL_USE && lsdl_as_cumulative(c)) {
        if (m.slope) return 0;
        continue;
      }
      if (field % LSDL_FIELDS_PER_AXIS == LSDL_SIZE)
        m.time += all[count - 1].time, m.slope += all[count - 1].slope;
      all[count++] = m;
    }
  }
  return count;
}

static bool keeps_order(const line *ln, const lsdl_constraint *c, lsdl_wide from, lsdl_wide to) {
  const lsdl_items *items = lsdl_as_cumulative(c)   ? &lsdl_as_cumulative(c)->tasks
                            : lsdl_as_serialized(c) ? lsdl_as_serialized(c)
                                                    : lsdl_as_disjoint2(c);
  if (!items && c->kind->holds != lsdl_distinct_holds) return false;
  lsdl_store *store = ln->store;
  size_t room = items ? (size_t)items->count * (size_t)items->width : (size_t)c->arity;
  moment *all = lsdl_alloc(&store->heap, room + 1, sizeof *all);
  int32_t count = all ? list_moments(ln, c, items, from, all) : 0;
  bool kept = count;
  for (const moment *a = all; kept && a < all + count; a++) {
    for (const moment *b = all; kept && a->slope && b < all + count; b++) {
      lsdl_wide gap = b->time - a->time, closing = a->slope - b->slope;
      if (!closing || (gap && (gap < 0) != (closing < 0))) continue;
      kept = to != LSDL_UNBOUNDED && gap && (lsdl_abs(gap) - 1) / lsdl_abs(closing) >= to - from;
    }
    store->meter.work += a->slope ? 5 * (int64_t)count : 10;
  }
  lsdl_free(&store->heap, all);
  return kept;
}

/* A single step is a point, and more are a stretch. */
static lsdl_status all_hold(const line *ln, lsdl_wide from, lsdl_wide to) {
  LSDL_EACH(lsdl_constraint *const, c, ln->others) {
    lsdl_status status = from == to || keeps_order(ln, *c, from, to)
                             ? holds_at(ln, *c, from)
                             : holds_in_box(ln, *c, from, to);
    if (status != LSDL_OK) return status;
  }
  return LSDL_OK;
}

/* Goes as far as most by boxes that grow and shrink, and by points where no box holds. */
static lsdl_status gallop(const line *ln, lsdl_wide most, lsdl_wide *steps) {
  lsdl_wide length = most;
  for (int32_t points = 0; *steps < most && points < MAX_POINTS;) {
    lsdl_status status = lsdl_meter_check(&ln->store->meter, INT64_MAX);
    if (status != LSDL_OK) return status == LSDL_LIMIT ? LSDL_OK : status;
    if ((length = LSDL_MIN(length, most - *steps)) >= LEAST_BOX) {
      if ((status = all_hold(ln, *steps + 1, *steps + length)) == LSDL_OK) *steps += length;
      else if (status != LSDL_FAILED) return status;
      length = status == LSDL_OK ? 2 * length : length / 4;
      continue;
    }
    for (int32_t i = 0; i < LEAST_BOX && *steps < most; i++, points++, ++*steps)
      if ((status = all_hold(ln, *steps + 1, *steps + 1)) != LSDL_OK)
        return status == LSDL_FAILED ? LSDL_OK : status;
    length = LEAST_BOX;
  }
  return LSDL_OK;
}

/* Lowers *most to what domains and sums allow, and lists the other constraints. */
static bool read_line(line *ln, const lsdl_stride *strides, int32_t count, lsdl_wide *most) {
  lsdl_store *store = ln->store;
  for (const lsdl_stride *s = strides; *most && s < strides + count; s++) {
    *most = LSDL_MIN(*most, steps_within_run(lsdl_dom(store, s->x), ln->origin[s->x], s->stride));
    LSDL_EACH_WATCHER(c, store, s->x) {
      lsdl_sum_view sum;
      int32_t first = 0;
      while (!ln->strides[c->scope[first]]) first++;
      store->meter.work += 10 + 3 * (int64_t)first;
      if (c->standing != LSDL_ACTIVE || c->scope[first] != s->x) continue;
      if (lsdl_view_sum(c, &sum)) *most = LSDL_MIN(*most, steps_within_sum(ln, c, &sum));
      else if (!LSDL_PUSH(&store->heap, ln->others, c)) return false;
    }
  }
  return true;
}

/* The plain evaluator has the last word on the far end, or on the last point that it can read. */
static lsdl_status check_end(lsdl_inquiry *in, const lsdl_stride *strides, int32_t count,
                             lsdl_wide steps) {
  for (const lsdl_stride *s = strides; s < strides + count; s++)
    in->values[s->x] = (int64_t)(in->values[s->x] + steps * s->stride);
  lsdl_status status = lsdl_component_check(&in->engine->store, &in->engine->component, in->values);
  for (const lsdl_stride *s = strides; s < strides + count; s++)
    in->values[s->x] = (int64_t)(in->values[s->x] - steps * s->stride);
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

lsdl_status lsdl_follow_line(lsdl_inquiry *in, const lsdl_stride *strides, int32_t count,
                             lsdl_wide *steps) {
  enum { SAFE_BITS = 40 }; /* an endless line is followed this far, where products still fit */
  lsdl_store *store = &in->engine->store;
  line ln = {store, in->values, .strides = in->strides};
  lsdl_wide most = LSDL_UNBOUNDED, readable = LSDL_UNBOUNDED;
  for (const lsdl_stride *s = strides; s < strides + count; s++) {
    int64_t end = s->stride > 0 ? LSDL_MAX_VALUE : -LSDL_MAX_VALUE;
    ln.strides[s->x] = s->stride;
    readable = LSDL_MIN(readable, ((lsdl_wide)end - in->values[s->x]) / s->stride);
  }
  lsdl_status status = read_line(&ln, strides, count, &most) ? LSDL_FAILED : LSDL_NO_MEMORY;
  *steps = 0;
  if (most > readable) readable = LSDL_MIN(readable, INT64_C(1) << SAFE_BITS);
  if (status == LSDL_FAILED && most == LSDL_UNBOUNDED && readable &&
      (status = all_hold(&ln, 1, most)) == LSDL_OK)
    *steps = most;
  if (status == LSDL_FAILED) status = gallop(&ln, LSDL_MIN(most, readable), steps);
  if (status == LSDL_OK && *steps)
    status = check_end(in, strides, count, LSDL_MIN(*steps, readable));
  if (status == LSDL_OVERFLOW) status = LSDL_OK, *steps = 0;
  for (const lsdl_stride *s = strides; s < strides + count; s++) ln.strides[s->x] = 0;
  LSDL_RELEASE(&store->heap, ln.others);
  return status;
}
