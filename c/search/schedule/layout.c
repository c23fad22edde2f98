#include "search/schedule/layout.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/scheduling/cumulative.h"
#include "constraints/scheduling/timeline.h"

static lsdl_operand operand_of(const lsdl_store *store, const lsdl_items *items, int32_t item,
                               int32_t field) {
  const lsdl_field *f = lsdl_field_of(items, item, field);
  if (f->position < 0) return (lsdl_operand){LSDL_NO_VAR, f->constant};
  lsdl_var x = items->base.scope[f->position];
  const lsdl_domain *d = lsdl_dom(store, x);
  return lsdl_is_fixed(d) ? (lsdl_operand){LSDL_NO_VAR, d->min} : (lsdl_operand){x, 0};
}

static bool is_exclusive(const lsdl_store *store, const lsdl_task *tasks, const lsdl_resource *r) {
  int64_t least = LSDL_MAX_VALUE, next = LSDL_MAX_VALUE;
  for (int32_t i = 0; i < r->count; i++) {
    int64_t use = lsdl_least(store, tasks[i].use);
    next = LSDL_MIN(next, LSDL_MAX(least, use)), least = LSDL_MIN(least, use);
  }
  return least + next > r->limit;
}

static bool cover(lsdl_store *store, lsdl_layout *layout, const lsdl_constraint *c) {
  if (!lsdl_idset_reserve(&store->heap, &layout->covered, store->constraints.count)) return false;
  lsdl_idset_add(&layout->covered, c->id);
  return true;
}

static bool add_resource(lsdl_store *store, lsdl_layout *layout, const lsdl_items *items,
                         lsdl_resource_kind kind, int64_t limit) {
  lsdl_resource r = {kind, layout->tasks.count, items->count, limit, false};
  for (int32_t side = 0; side < lsdl_axes(&r) * LSDL_FIELDS_PER_AXIS; side += LSDL_FIELDS_PER_AXIS)
    for (int32_t i = 0; i < items->count; i++) {
      lsdl_task task = {.start = operand_of(store, items, i, side + LSDL_START),
                        .size = operand_of(store, items, i, side + LSDL_SIZE),
                        .use = {LSDL_NO_VAR, 1}};
      if (kind == LSDL_POOL) task.use = operand_of(store, items, i, LSDL_USE);
      if (!LSDL_PUSH(&store->heap, layout->tasks, task)) return false;
    }
  if (kind == LSDL_POOL && is_exclusive(store, layout->tasks.at + r.first, &r))
    r.kind = LSDL_MACHINE;
  layout->planes += kind == LSDL_PLANE;
  return cover(store, layout, &items->base) && LSDL_PUSH(&store->heap, layout->resources, r);
}

/* Whether the rectangles lie in fixed rows of height 1 along an axis, and are never empty. */
static bool lies_in_rows(const lsdl_store *store, const lsdl_items *items, int32_t along) {
  int32_t across = LSDL_FIELDS_PER_AXIS - along;
  for (int32_t i = 0; i < items->count; i++)
    if (operand_of(store, items, i, across + LSDL_START).var != LSDL_NO_VAR ||
        !lsdl_same_operand(operand_of(store, items, i, across + LSDL_SIZE),
                           (lsdl_operand){LSDL_NO_VAR, 1}) ||
        lsdl_least(store, operand_of(store, items, i, along + LSDL_SIZE)) < 1)
      return false;
  return true;
}

/* Each row is a machine. */
static bool add_rows(lsdl_store *store, lsdl_layout *layout, const lsdl_items *items,
                     int32_t along) {
  lsdl_moment *rows;
  if (!LSDL_TAKE(&layout->memory, rows, items->count)) return false;
  for (int32_t i = 0; i < items->count; i++)
    rows[i] = (lsdl_moment){
        operand_of(store, items, i, LSDL_FIELDS_PER_AXIS - along + LSDL_START).value, i};
  lsdl_sort_moments(rows, items->count);
  for (int32_t rank = 0; rank < items->count; rank++) {
    int32_t i = (int32_t)rows[rank].value;
    lsdl_resource machine = {LSDL_MACHINE, layout->tasks.count, 0, 1, true};
    lsdl_task task = {.start = operand_of(store, items, i, along + LSDL_START),
                      .size = operand_of(store, items, i, along + LSDL_SIZE),
                      .use = {LSDL_NO_VAR, 1}};
    bool is_first = !rank || rows[rank].time != rows[rank - 1].time;
    if ((is_first && !LSDL_PUSH(&store->heap, layout->resources, machine)) ||
        !LSDL_PUSH(&store->heap, layout->tasks, task))
      return false;
    layout->resources.at[layout->resources.count - 1].count++;
  }
  return cover(store, layout, &items->base);
}

static bool read_resource(lsdl_store *store, lsdl_layout *layout, const lsdl_constraint *c) {
  if (c->standing > LSDL_ENTAILED) return true;
  const lsdl_items *machine = lsdl_as_serialized(c), *plane = lsdl_as_disjoint2(c);
  const lsdl_cumulative *pool = lsdl_as_cumulative(c);
  if (machine) return add_resource(store, layout, machine, LSDL_MACHINE, 1);
  for (int32_t along = 0; plane && along <= LSDL_FIELDS_PER_AXIS; along += LSDL_FIELDS_PER_AXIS)
    if (lies_in_rows(store, plane, along)) return add_rows(store, layout, plane, along);
  if (plane) return add_resource(store, layout, plane, LSDL_PLANE, 1);
  return !pool || add_resource(store, layout, &pool->tasks, LSDL_POOL, pool->limit);
}

static lsdl_status list_variables(lsdl_store *store, lsdl_layout *layout) {
  int32_t *slots; /* of each variable, from 1 */
  bool *is_mode;
  if (!LSDL_TAKE(&layout->memory, slots, store->domains.count) ||
      !LSDL_TAKE(&layout->memory, is_mode, store->domains.count))
    return LSDL_NO_MEMORY;
  LSDL_EACH(lsdl_task, t, layout->tasks) {
    if (lsdl_least(store, t->start) == LSDL_INF || lsdl_least(store, t->size) == LSDL_INF)
      return LSDL_FAILED;
    lsdl_var x = t->start.var, modes[] = {t->size.var, t->use.var};
    bool is_new = x == LSDL_NO_VAR || !slots[x];
    if (is_new && !LSDL_PUSH(&store->heap, layout->starts, t->start)) return LSDL_NO_MEMORY;
    t->slot = is_new ? layout->starts.count - 1 : slots[x] - 1;
    if (x != LSDL_NO_VAR) slots[x] = t->slot + 1;
    for (int32_t i = 0; i < LSDL_LENGTH(modes); i++) {
      if (modes[i] == LSDL_NO_VAR || is_mode[modes[i]]) continue;
      is_mode[modes[i]] = true;
      if (!LSDL_PUSH(&store->heap, layout->modes, modes[i])) return LSDL_NO_MEMORY;
    }
  }
  return LSDL_OK;
}

/* Tasks that each take one period, and mostly just have to differ, have no order worth keeping. */
static bool is_timetable(const lsdl_quest *q, const lsdl_layout *layout) {
  for (int32_t i = 0; i < layout->tasks.count; i++)
    if (lsdl_most(q->store, layout->tasks.at[i].size) > 1) return false;
  int32_t disequalities = 0;
  int64_t low, high;
  LSDL_EACH_ID(id, &q->component->constraints) {
    disequalities += lsdl_is_gap(q->store->constraints.at[id], &low, &high);
  }
  return disequalities > layout->tasks.count;
}

lsdl_status lsdl_read_layout(lsdl_quest *q, lsdl_layout *layout, lsdl_plane_policy policy) {
  lsdl_store *store = q->store;
  *layout = (lsdl_layout){.memory.heap = &store->heap, .policy = policy};
  LSDL_EACH_ID(id, &q->component->constraints) {
    if (!read_resource(store, layout, store->constraints.at[id])) return LSDL_NO_MEMORY;
  }
  if (layout->tasks.count && is_timetable(q, layout)) return LSDL_FAILED;
  if (!lsdl_spend(store, 10 * (int64_t)q->component->constraints.count) ||
      !lsdl_read_pairs(q, layout))
    return lsdl_outcome(store, false);
  return layout->resources.count ? list_variables(store, layout) : LSDL_FAILED;
}

void lsdl_layout_release(lsdl_store *store, lsdl_layout *layout) {
  LSDL_RELEASE(&store->heap, layout->tasks);
  LSDL_RELEASE(&store->heap, layout->resources);
  LSDL_RELEASE(&store->heap, layout->starts);
  LSDL_RELEASE(&store->heap, layout->modes);
  lsdl_idset_release(&store->heap, &layout->covered);
  lsdl_arena_release(&layout->memory);
}
