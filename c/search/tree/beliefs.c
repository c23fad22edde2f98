#include "search/tree/beliefs.h"

enum { PASSES = 2 };

#define DOUBT 1e-3    /* no item is ever sure of an option */
#define EXTREME 1e4   /* bounds a rivalry, and its inverse */
#define MAX_ODDS 1e60 /* likewise */
#define NOISE 0.05    /* makes restarts differ */

lsdl_status lsdl_beliefs_init(lsdl_beliefs *b, lsdl_store *store, const lsdl_component *component,
                              lsdl_random random) {
  *b = (lsdl_beliefs){.random = random};
  lsdl_status status = lsdl_cover_build(&b->cover, store, component);
  if (status != LSDL_OK || !b->cover.items.count) return status;
  b->odds = lsdl_alloc(&store->heap, (size_t)b->cover.options.count, sizeof *b->odds);
  return b->odds ? LSDL_OK : LSDL_NO_MEMORY;
}

void lsdl_beliefs_release(lsdl_beliefs *b) {
  if (!b->cover.store) return;
  lsdl_free(&b->cover.store->heap, b->odds);
  lsdl_cover_release(&b->cover);
}

bool lsdl_beliefs_can_descend(const lsdl_beliefs *b, int64_t work) {
  return b->odds && work >= 3 * (int64_t)b->cover.variables * b->cover.entries.count;
}

void lsdl_beliefs_forget(lsdl_beliefs *b) {
  for (int32_t i = 0; i < b->cover.entries.count; i++) b->cover.entries.at[i].rivalry = 1;
  for (int32_t i = 0; i < b->cover.options.count; i++) b->odds[i] = 1;
  b->cover.store->meter.work += b->cover.entries.count;
}

static double within(double n, double most) {
  return n > most ? most : n < 1 / most ? 1 / most : n;
}

/* An option's odds are the inverse of the product of its rivalries. So this is its weight in the
 * eyes of its other items. */
static double weight_of(const lsdl_beliefs *b, const lsdl_cover_entry *entry) {
  return b->odds[entry->option] * entry->rivalry;
}

static double total_weight(const lsdl_beliefs *b, const lsdl_cover_item *item) {
  const lsdl_cover_entry *entries = b->cover.entries.at + item->first;
  double total = !item->exact;
  for (int32_t i = 0; i < item->live; i++) total += weight_of(b, entries + i);
  return total;
}

static void revise(lsdl_beliefs *b, const lsdl_cover_item *item) {
  lsdl_cover_entry *entries = b->cover.entries.at + item->first;
  double total = total_weight(b, item) * (1 + DOUBT);
  for (int32_t i = 0; i < item->live; i++) {
    double weight = weight_of(b, entries + i);
    entries[i].rivalry = within(total - weight, EXTREME);
    b->odds[entries[i].option] = within(weight / entries[i].rivalry, MAX_ODDS);
  }
  b->cover.store->meter.work += 15 + 5 * (int64_t)item->live;
}

bool lsdl_beliefs_choose(lsdl_beliefs *b, lsdl_branch *branch) {
  const lsdl_cover *cover = &b->cover;
  const lsdl_cover_item *items = cover->items.at;
  for (int32_t pass = 0; pass < PASSES; pass++)
    for (int32_t i = 0; i < cover->items.count; i++)
      if (items[i].live > items[i].exact) revise(b, items + i);
  double best = -1;
  for (const lsdl_cover_item *item = items; item < items + cover->variables; item++) {
    if (item->live < 2) continue;
    const lsdl_cover_entry *entries = cover->entries.at + item->first;
    double scale = (1 + NOISE / 1024 * lsdl_random_index(&b->random, 1024)) / total_weight(b, item);
    for (int32_t i = 0; i < item->live; i++) {
      if (weight_of(b, entries + i) * scale <= best) continue;
      const lsdl_cover_option *option = &cover->options.at[entries[i].option];
      best = weight_of(b, entries + i) * scale;
      *branch = (lsdl_branch){option->var, {option->value, option->value}};
    }
    cover->store->meter.work += 15 + 3 * (int64_t)item->live;
  }
  return best >= 0;
}
