#include "search/schedule/shop.h"

static bool serves_one_at_a_time(const lsdl_plan *plan, const lsdl_resource *r) {
  int64_t least = LSDL_MAX_VALUE;
  for (const lsdl_demand *d = plan->net.tasks + r->first; d < plan->net.tasks + r->first + r->count;
       d++) {
    if (d->use <= 0) continue;
    if (d->offset || least + d->use <= r->limit) return false;
    least = LSDL_MIN(least, d->use);
  }
  return true;
}

bool lsdl_is_shop(const lsdl_plan *plan) {
  for (int32_t i = 0; i < plan->layout.resources.count; i++)
    if (!serves_one_at_a_time(plan, &plan->layout.resources.at[i])) return false;
  return true;
}

static bool list_operations(lsdl_shop *shop) {
  for (int32_t i = 0; i < shop->machine_count; i++) shop->last[i] = -1;
  for (int32_t i = 0; i < shop->operation_count; i++) {
    const lsdl_demand *d = &shop->net->demands[i];
    if (shop->last[d->resource] == d->instant) return false;
    shop->last[d->resource] = d->instant;
    shop->operations[i] = (lsdl_operation){d->instant, d->resource, .size = d->size};
  }
  return true;
}

lsdl_status lsdl_shop_init(lsdl_shop *shop, lsdl_plan *plan) {
  const lsdl_network *net = &plan->net;
  lsdl_arena *memory = &plan->memory;
  *shop = (lsdl_shop){net, &plan->q->store->meter, .operation_count = net->first_demand[net->count],
                      .machine_count = plan->layout.resources.count};
  if (!lsdl_is_shop(plan)) return LSDL_FAILED;
  if (!LSDL_TAKE(memory, shop->operations, shop->operation_count) ||
      !LSDL_TAKE(memory, shop->latest, net->count) || !LSDL_TAKE(memory, shop->heads, net->count) ||
      !LSDL_TAKE(memory, shop->tails, net->count) || !LSDL_TAKE(memory, shop->keys, net->count) ||
      !LSDL_TAKE(memory, shop->waiting, net->count) ||
      !LSDL_TAKE(memory, shop->sorted, net->count + 1) ||
      !LSDL_TAKE(memory, shop->last, shop->machine_count))
    return LSDL_NO_MEMORY;
  return lsdl_verdict(list_operations(shop));
}

void lsdl_shop_arrange(lsdl_shop *shop, const int64_t *times) {
  const lsdl_network *net = shop->net;
  lsdl_moment *keys = shop->keys;
  for (int32_t i = 0; i < net->count; i++) {
    /* What takes no time goes before what starts with it. */
    bool lasts = lsdl_demand_count(net, i) && net->demands[net->first_demand[i]].size;
    keys[i] = (lsdl_moment){2 * (lsdl_wide)times[i] + lasts, i};
    LSDL_EACH_IN(arc, net, i) { keys[i].time = LSDL_MAX(keys[i].time, keys[arc->from].time); }
  }
  lsdl_sort_moments(keys, net->count);
  for (int32_t i = 0; i < shop->machine_count; i++) shop->last[i] = -1;
  for (const lsdl_moment *key = keys; key < keys + net->count; key++)
    for (int32_t k = net->first_demand[key->value]; k < net->first_demand[key->value + 1]; k++) {
      int32_t *last = &shop->last[shop->operations[k].machine];
      shop->operations[k].previous = *last, shop->operations[k].next = -1;
      if (*last >= 0) shop->operations[*last].next = k;
      *last = k;
    }
  shop->meter->work += lsdl_sorting_work(net->count);
  lsdl_shop_time(shop);
}

static bool sort_topologically(lsdl_shop *shop) {
  const lsdl_network *net = shop->net;
  const lsdl_operation *operations = shop->operations;
  int32_t *waiting = shop->waiting, *sorted = shop->sorted, count = 0;
  for (int32_t i = 0; i < net->count; i++) waiting[i] = net->first_in[i + 1] - net->first_in[i];
  for (int32_t k = 0; k < shop->operation_count; k++)
    waiting[operations[k].instant] += operations[k].previous >= 0;
  for (int32_t i = 0; i < net->count; i++) sorted[count] = i, count += !waiting[i];
  for (int32_t rank = 0; rank < count; rank++) {
    int32_t i = sorted[rank];
    LSDL_EACH_OUT(arc, net, i) { sorted[count] = arc->to, count += !--waiting[arc->to]; }
    for (int32_t k = net->first_demand[i]; k < net->first_demand[i + 1]; k++) {
      if (operations[k].next < 0) continue;
      int32_t next = sorted[count] = operations[operations[k].next].instant;
      count += !--waiting[next];
    }
  }
  return count == net->count;
}

bool lsdl_shop_time(lsdl_shop *shop) {
  shop->meter->work += 8 * lsdl_network_size(shop->net);
  if (!sort_topologically(shop)) return false;
  int64_t lateness = LSDL_INF;
  for (int32_t rank = 0; rank < shop->net->count; rank++) {
    int32_t i = shop->sorted[rank];
    shop->heads[i] = lsdl_head_without(shop, i, -1);
    lateness = LSDL_MAX(lateness, shop->heads[i] - shop->latest[i]);
  }
  for (int32_t rank = shop->net->count - 1; rank >= 0; rank--)
    shop->tails[shop->sorted[rank]] = lsdl_tail_without(shop, shop->sorted[rank], -1);
  shop->lateness = lateness;
  return true;
}

static void join(lsdl_operation *operations, int32_t first, int32_t second) {
  if (first >= 0) operations[first].next = second;
  if (second >= 0) operations[second].previous = first;
}

void lsdl_shop_move(lsdl_shop *shop, int32_t operation, int32_t previous, int32_t next) {
  lsdl_operation *operations = shop->operations;
  join(operations, operations[operation].previous, operations[operation].next);
  join(operations, previous, operation), join(operations, operation, next);
}
