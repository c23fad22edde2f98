#include "store/store.h"

#include "store/propagate.h"

#include <string.h>

void lsdl_store_init(lsdl_store *store) {
  *store = (lsdl_store){.stamp = 1, .eager = true};
  store->memory.heap = store->scratch.heap = &store->heap;
}

void lsdl_store_release(lsdl_store *store) {
  lsdl_backtrack(store, 0);
  LSDL_RELEASE(&store->heap, store->domains);
  LSDL_RELEASE(&store->heap, store->variables);
  LSDL_RELEASE(&store->heap, store->constraints);
  LSDL_RELEASE(&store->heap, store->restless);
  LSDL_RELEASE(&store->heap, store->owed);
  LSDL_RELEASE(&store->heap, store->trail);
  lsdl_idset_release(&store->heap, &store->changed_variables);
  lsdl_idset_release(&store->heap, &store->changed_constraints);
  LSDL_RELEASE(&store->heap, store->checked_values);
  lsdl_idset_release(&store->heap, &store->checked);
  lsdl_idset_release(&store->heap, &store->retired);
  lsdl_idset_release(&store->heap, &store->dormant);
  lsdl_idset_release(&store->heap, &store->wishes);
  lsdl_arena_release(&store->memory);
  lsdl_arena_release(&store->scratch);
}

void lsdl_store_trim(lsdl_store *store) {
  lsdl_heap *heap = &store->heap;
  LSDL_TRIM(heap, store->domains), LSDL_TRIM(heap, store->variables);
  LSDL_TRIM(heap, store->constraints), LSDL_TRIM(heap, store->trail);
  lsdl_arena_release(&store->scratch);
}

static lsdl_watchers *watch_list(lsdl_store *store, const lsdl_constraint *c, int32_t position) {
  return &store->variables.at[c->scope[position]].watchers[c->kind->wake];
}

static bool watch(lsdl_heap *heap, lsdl_watchers *list, lsdl_constraint *c) {
  if (list->capacity) return LSDL_PUSH(heap, *list, c);
  if (list->count) {
    lsdl_constraint **at = lsdl_grow(heap, NULL, &list->capacity, 2, sizeof(lsdl_constraint *));
    if (!at) return false;
    at[0] = list->only, at[1] = c, list->at = at;
  } else {
    list->only = c;
  }
  list->count++;
  return true;
}

static void unwatch(lsdl_store *store, const lsdl_constraint *c, int32_t positions) {
  for (int32_t i = 0; i < positions; i++) watch_list(store, c, i)->count--;
}

static void drop_constraint(lsdl_store *store) {
  const lsdl_constraint *c = store->constraints.at[store->constraints.count - 1];
  if (store->observer.self) store->observer.drop_constraint(store->observer.self, c);
  unwatch(store, c, c->arity);
  lsdl_idset_remove(&store->changed_constraints, c->id);
  if (lsdl_idset_word(&store->checked, c->id >> 6)) lsdl_idset_remove(&store->checked, c->id);
  store->constraints.count--, store->occurrences -= c->arity;
}

static void drop_variable(lsdl_store *store) {
  lsdl_var x = store->domains.count - 1;
  if (store->observer.self) store->observer.drop_variable(store->observer.self, x);
  for (int32_t event = 0; event < LSDL_EVENTS; event++) {
    const lsdl_watchers *list = &store->variables.at[x].watchers[event];
    if (list->capacity) lsdl_free(&store->heap, list->at);
  }
  lsdl_free(&store->heap, store->domains.at[x].holes.at);
  lsdl_idset_remove(&store->changed_variables, x);
  store->domains.count = store->variables.count = x, store->clipped &= x > 0;
}

void lsdl_undo_narrowing(lsdl_domain *d, const lsdl_undo *undo) {
  if (undo->kind == LSDL_UNDO_HOLE) {
    size_t later = (size_t)--d->holes.count - undo->old;
    memmove(d->holes.at + undo->old, d->holes.at + undo->old + 1, later * sizeof *d->holes.at);
    return;
  }
  d->min = undo->min, d->max = undo->max;
  if (undo->kind == LSDL_UNDO_MASK) d->bits = undo->old;
  else d->bits = 0, d->missing = (int64_t)undo->old;
}

static lsdl_idset *set_of(lsdl_store *store, lsdl_standing standing) {
  if (standing == LSDL_RETIRED) return &store->retired;
  return standing == LSDL_DORMANT ? &store->dormant : &store->wishes;
}

static void note_standing(lsdl_store *store, lsdl_constraint *c, lsdl_standing standing) {
  if (c->standing >= LSDL_RETIRED) lsdl_idset_remove(set_of(store, c->standing), c->id);
  if (standing >= LSDL_RETIRED) lsdl_idset_add(set_of(store, standing), c->id);
  c->standing = (uint8_t)standing;
  if (!store->isolated) lsdl_idset_add(&store->changed_constraints, c->id);
}

void lsdl_backtrack(lsdl_store *store, int32_t height) {
  lsdl_clear_queue(store);
  lsdl_unwind(store, height);
}

void lsdl_unwind(lsdl_store *store, int32_t height) {
  store->stamp++, store->low_water = LSDL_MIN(store->low_water, height);
  if (height < store->awakened_at) store->awakened_at = 0;
  while (store->trail.count > height) {
    const lsdl_undo *undo = &store->trail.at[--store->trail.count];
    switch (undo->kind) {
    case LSDL_UNDO_MASK:
    case LSDL_UNDO_BOUNDS:
    case LSDL_UNDO_HOLE:
      lsdl_undo_narrowing(&store->domains.at[undo->id], undo);
      if (!store->isolated) lsdl_idset_add(&store->changed_variables, undo->id);
      break;
    case LSDL_UNDO_INTEGER: *undo->integer = undo->id; break;
    case LSDL_UNDO_STANDING:
      note_standing(store, store->constraints.at[undo->id], (lsdl_standing)undo->old);
      break;
    case LSDL_UNDO_VARIABLE: drop_variable(store); break;
    case LSDL_UNDO_CONSTRAINT: drop_constraint(store); break;
    case LSDL_UNDO_MEMORY: lsdl_arena_rewind(&store->memory, undo->old); break;
    case LSDL_UNDO_CLEANUP: undo->cleanup->run(undo->cleanup->self); break;
    case LSDL_UNDO_NOTE: {
      lsdl_constraint *c = store->constraints.at[undo->id];
      c->kind->restore(c, (int32_t)undo->old, undo->min, undo->max);
    }
    }
  }
}

bool lsdl_set_integer(lsdl_store *store, int32_t *integer, int32_t value) {
  if (*integer == value) return true;
  if (!lsdl_trail(store, (lsdl_undo){LSDL_UNDO_INTEGER, *integer, .integer = integer}))
    return false;
  *integer = value;
  return true;
}

static void *take(lsdl_store *store, lsdl_arena *arena, int64_t count, size_t size) {
  void *block = lsdl_arena_alloc(arena, (size_t)count, size);
  if (!block) lsdl_fault(store, LSDL_NO_MEMORY);
  return block;
}

void *lsdl_keep(lsdl_store *store, int64_t count, size_t size) {
  if (!lsdl_trail(store, (lsdl_undo){LSDL_UNDO_MEMORY, .old = store->memory.top})) return NULL;
  return take(store, &store->memory, count, size);
}

void *lsdl_scratch(lsdl_store *store, int64_t count, size_t size) {
  return take(store, &store->scratch, count, size);
}

lsdl_var lsdl_new_variable(lsdl_store *store, bool auxiliary) {
  lsdl_var x = store->domains.count;
  if (!LSDL_MAKE_ROOM(&store->heap, store->domains) ||
      !LSDL_MAKE_ROOM(&store->heap, store->variables) ||
      !lsdl_idset_reserve(&store->heap, &store->changed_variables, x + 1) ||
      !lsdl_trail(store, (lsdl_undo){LSDL_UNDO_VARIABLE, .id = x})) {
    lsdl_fault(store, LSDL_NO_MEMORY);
    return LSDL_NO_VAR;
  }
  store->domains.at[store->domains.count++] =
      (lsdl_domain){.min = LSDL_INF, .max = LSDL_SUP, .saved_at = store->stamp};
  store->variables.at[store->variables.count++] = (lsdl_variable){.auxiliary = auxiliary};
  return x;
}

int32_t lsdl_watcher_count(const lsdl_store *store, lsdl_var x) {
  int32_t count = 0;
  for (int32_t event = 0; event < LSDL_EVENTS; event++)
    count += store->variables.at[x].watchers[event].count;
  return count;
}

int32_t lsdl_degree(const lsdl_store *store, lsdl_var x) {
  int32_t degree = 0;
  LSDL_EACH_WATCHER(c, store, x) { degree += lsdl_is_live(c); }
  return degree;
}

lsdl_var lsdl_draw_neighbour(const lsdl_store *store, lsdl_var x, lsdl_random *random) {
  const lsdl_constraint *chosen = NULL;
  int32_t count = lsdl_watcher_count(store, x);
  for (int32_t draws = 0; count && draws < 2; draws++) {
    const lsdl_watchers *list = store->variables.at[x].watchers;
    int32_t index = lsdl_random_index(random, count);
    for (; index >= list->count; list++) index -= list->count;
    const lsdl_constraint *drawn = lsdl_watchers_in(list)[index];
    if (!chosen || drawn->arity < chosen->arity) chosen = drawn;
  }
  return chosen ? chosen->scope[lsdl_random_index(random, chosen->arity)] : x;
}

void lsdl_begin_post(lsdl_store *store, bool eager) {
  store->origin = store->constraints.count, store->eager = eager;
}

void *lsdl_new_constraint(lsdl_store *store, const lsdl_kind *kind, size_t size, int32_t arity) {
  lsdl_constraint *c = lsdl_keep(store, 1, size + (size_t)arity * sizeof(lsdl_var));
  if (!c) return NULL;
  *c = (lsdl_constraint){.kind = kind, .arity = arity, .output = -1, .eager = store->eager};
  c->scope = (lsdl_var *)((char *)c + size);
  return c;
}

bool lsdl_add_constraint(lsdl_store *store, lsdl_constraint *c) {
  if (store->diverted)
    return LSDL_PUSH(&store->heap, *store->diverted, c) || lsdl_fault(store, LSDL_NO_MEMORY);
  c->id = store->constraints.count, c->origin = store->origin;
  /* Only propagation can fix an auxiliary variable, and so have its constraints checked. */
  for (int32_t i = 0; !c->eager && i < c->arity; i++)
    c->eager =
        store->variables.at[c->scope[i]].auxiliary && !lsdl_is_fixed(lsdl_dom(store, c->scope[i]));
  int32_t watched = 0;
  while (watched < c->arity && watch(&store->heap, watch_list(store, c, watched), c)) watched++;
  if (watched < c->arity || !LSDL_MAKE_ROOM(&store->heap, store->constraints) ||
      !lsdl_idset_reserve(&store->heap, &store->changed_constraints, c->id + 1) ||
      !lsdl_trail(store, (lsdl_undo){.kind = LSDL_UNDO_CONSTRAINT})) {
    unwatch(store, c, watched);
    return lsdl_fault(store, LSDL_NO_MEMORY);
  }
  store->constraints.at[store->constraints.count++] = c, store->occurrences += c->arity;
  lsdl_idset_add(&store->changed_constraints, c->id);
  lsdl_schedule(store, c);
  return lsdl_spend(store, 50 + 20 * (int64_t)c->arity);
}

bool lsdl_set_standing(lsdl_store *store, lsdl_constraint *c, lsdl_standing standing) {
  if (standing >= LSDL_RETIRED &&
      !lsdl_idset_reserve(&store->heap, set_of(store, standing), c->id + 1))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  if (!lsdl_trail(store, (lsdl_undo){LSDL_UNDO_STANDING, c->id, .old = c->standing})) return false;
  note_standing(store, c, standing);
  return true;
}
