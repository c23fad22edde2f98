#include "search/tree/cover.h"

#include "base/sort.h"
#include "model/cliques.h"
#include "store/narrow.h"
#include "store/propagate.h"

enum { MAX_VALUES = 256, MAX_ENTRIES = 1 << 20 }; /* of a variable, and in all */

typedef struct {
  lsdl_cover *cover;
  int32_t *item_of; /* by variable, plus 1 */
  LSDL_VECTOR(int64_t) values;
  int64_t memberships, exact_memberships;
} builder;

static bool add_variable(builder *b, lsdl_var x) {
  lsdl_cover *cover = b->cover;
  lsdl_heap *heap = &cover->store->heap;
  int64_t values[MAX_VALUES];
  int32_t count = lsdl_domain_list(lsdl_dom(cover->store, x), values);
  if (!LSDL_PUSH(heap, cover->items, (lsdl_cover_item){cover->entries.count, count, count, true}))
    return false;
  b->item_of[x] = ++cover->variables;
  for (int32_t i = 0; i < count; i++)
    if (!LSDL_PUSH(heap, cover->entries, (lsdl_cover_entry){1, cover->options.count}) ||
        !LSDL_PUSH(heap, cover->options, (lsdl_cover_option){values[i], x, true}))
      return false;
  return true;
}

/* A variable's entries and options have the same indices. */
static lsdl_cover_item item_of(const builder *b, lsdl_var x) {
  return b->cover->items.at[b->item_of[x] - 1];
}

/* Counts each option of the members at the item of its value, and with place, enters it there. */
static void distribute(builder *b, const lsdl_var *members, int32_t count, bool place) {
  lsdl_cover *cover = b->cover;
  for (int32_t i = 0; i < count; i++) {
    lsdl_cover_item own = item_of(b, members[i]);
    for (int32_t option = own.first; option < own.first + own.count; option++) {
      lsdl_cover_item *item =
          cover->items.at + cover->items.count +
          lsdl_lower_bound(b->values.at, b->values.count, cover->options.at[option].value);
      if (place) cover->entries.at[item->first + item->live++] = (lsdl_cover_entry){1, option};
      else item->count++;
    }
  }
}

static lsdl_status add_clique(builder *b, const lsdl_var *members, int32_t count) {
  lsdl_cover *cover = b->cover;
  lsdl_heap *heap = &cover->store->heap;
  if (count < 2) return LSDL_OK;
  b->values.count = 0;
  for (int32_t i = 0; i < count; i++) {
    lsdl_cover_item own = item_of(b, members[i]);
    for (int32_t option = own.first; option < own.first + own.count; option++)
      if (!LSDL_PUSH(heap, b->values, cover->options.at[option].value)) return LSDL_NO_MEMORY;
  }
  int32_t entries = b->values.count;
  int32_t values = b->values.count = lsdl_sort_distinct(b->values.at, entries);
  if (!entries || values < count) return LSDL_OK;
  if (!LSDL_RESERVE(heap, cover->entries, cover->entries.count + entries) ||
      !LSDL_RESERVE(heap, cover->items, cover->items.count + values))
    return LSDL_NO_MEMORY;
  lsdl_cover_item *items = cover->items.at + cover->items.count;
  for (int32_t i = 0; i < values; i++) items[i] = (lsdl_cover_item){.exact = values == count};
  distribute(b, members, count, false);
  for (int32_t i = 0; i < values; i++)
    items[i].first = cover->entries.count, cover->entries.count += items[i].count;
  distribute(b, members, count, true);
  cover->items.count += values;
  b->memberships += count, b->exact_memberships += values == count ? count : 0;
  return lsdl_meter_spend(&cover->store->meter, 80 * (int64_t)entries) ? LSDL_OK : LSDL_INTERRUPTED;
}

static bool is_small(const lsdl_store *store, const lsdl_ids *members) {
  int64_t entries = 0;
  for (int32_t i = 0; i < members->count; i++) {
    int64_t size = lsdl_domain_size(lsdl_dom(store, members->at[i]));
    if (size > MAX_VALUES || (entries += size) > MAX_ENTRIES) return false;
  }
  return true;
}

static lsdl_status add_all(builder *b, const lsdl_cliques *cliques) {
  lsdl_store *store = b->cover->store;
  const lsdl_ids *members = &cliques->members;
  if (!members->count || !is_small(store, members)) return LSDL_OK;
  b->item_of = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof *b->item_of);
  if (!b->item_of) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < members->count; i++)
    if (!b->item_of[members->at[i]] && !add_variable(b, members->at[i])) return LSDL_NO_MEMORY;
  lsdl_status status = LSDL_OK;
  for (int32_t i = 0, first = 0; status == LSDL_OK && i < cliques->ends.count; i++) {
    status = add_clique(b, members->at + first, cliques->ends.at[i] - first);
    first = cliques->ends.at[i];
  }
  return status;
}

lsdl_status lsdl_cover_build(lsdl_cover *cover, lsdl_store *store,
                             const lsdl_component *component) {
  *cover = (lsdl_cover){.store = store};
  builder b = {.cover = cover};
  lsdl_cliques cliques;
  lsdl_status status = lsdl_find_cliques(store, component, &cliques);
  if (status == LSDL_OK) status = add_all(&b, &cliques);
  lsdl_release_cliques(store, &cliques);
  lsdl_free(&store->heap, b.item_of), LSDL_RELEASE(&store->heap, b.values);
  if (status != LSDL_OK || 2 * b.memberships < 3 * (int64_t)cover->variables ||
      2 * b.exact_memberships < cover->variables)
    lsdl_cover_release(cover);
  return status;
}

void lsdl_cover_release(lsdl_cover *cover) {
  lsdl_heap *heap = &cover->store->heap;
  LSDL_RELEASE(heap, cover->options), LSDL_RELEASE(heap, cover->entries);
  LSDL_RELEASE(heap, cover->items), cover->variables = 0;
}

/* Moves the live entries among the first so many to the front. */
static void sift(lsdl_cover *cover, lsdl_cover_item *item, int32_t count) {
  lsdl_cover_entry *entries = cover->entries.at + item->first;
  int32_t live = 0;
  for (int32_t i = 0; i < count; i++) {
    lsdl_cover_entry entry = entries[i];
    entries[i] = entries[live], entries[live] = entry;
    live += cover->options.at[entry.option].live;
  }
  item->live = live, cover->store->meter.work += 6 + 2 * (int64_t)count;
}

bool lsdl_cover_propagate(lsdl_cover *cover) {
  lsdl_store *store = cover->store;
  /* Only the first pass can meet options that backtracking has brought back. */
  for (bool first = true;; first = false) {
    LSDL_EACH(lsdl_cover_option, o, cover->options)
      if (first || o->live) o->live = lsdl_contains(lsdl_dom(store, o->var), o->value);
    if (!lsdl_spend(store, 4 * (int64_t)cover->options.count)) return false;
    bool taken = false;
    LSDL_EACH(lsdl_cover_item, item, cover->items) {
      sift(cover, item, first ? item->count : item->live);
      if (!item->exact || item->live > 1) continue;
      if (!item->live) return false;
      const lsdl_cover_option *last = &cover->options.at[cover->entries.at[item->first].option];
      const lsdl_domain *d = lsdl_dom(store, last->var);
      if (d->min == last->value && lsdl_is_fixed(d)) continue;
      if (!lsdl_fix(store, last->var, last->value) || !lsdl_propagate(store)) return false;
      taken = true;
    }
    if (!taken) return true;
  }
}
