#include "search/schedule/blocks.h"

enum { MAX_JUMP = 32, LEAST_TENURE = 3, TENURE_SPREAD = 7 };

/* An operation of a block, with its head and tail apart from this machine. */
typedef struct lsdl_member {
  int32_t operation;
  int64_t head, tail, size;
} member;

/* An operation jumps over its neighbours, up to and including another one. */
typedef struct {
  int32_t operation, over;
  bool forward;
} jump;

typedef struct {
  jump best, any;
  int64_t estimate, record;
  int32_t ties, count;
} choice;

bool lsdl_blocks_init(lsdl_blocks *b, lsdl_shop *shop, lsdl_random *random, lsdl_arena *memory) {
  *b = (lsdl_blocks){shop, random, .mask = 4095};
  return LSDL_TAKE(memory, b->barred_until, b->mask + 1) &&
         LSDL_TAKE(memory, b->block, shop->net->count);
}

static int64_t *bar(const lsdl_blocks *b, int32_t first, int32_t second) {
  return &b->barred_until[lsdl_mix((uint64_t)first << 32 | (uint64_t)second) & b->mask];
}

/* The longest path through the members from low to high, once the first has gone last or the last
 * first. */
static int64_t estimate(const lsdl_blocks *b, const member *low, const member *high, bool forward) {
  const lsdl_shop *shop = b->shop;
  const lsdl_operation *operations = shop->operations;
  int32_t before = operations[low->operation].previous, after = operations[high->operation].next;
  int64_t idle =
      before < 0 ? LSDL_INF : shop->heads[operations[before].instant] + operations[before].size;
  int64_t longest = LSDL_INF;
  for (const member *place = low; place <= high; place++) {
    const member *m = forward ? (place < high ? place + 1 : low) : (place > low ? place - 1 : high);
    int64_t head = LSDL_MAX(idle, m->head);
    longest = LSDL_MAX(longest, head + m->tail), idle = head + m->size;
  }
  return after < 0 ? longest : LSDL_MAX(longest, idle + shop->tails[operations[after].instant]);
}

/* Whether the heads or tails show that the jump closes no cycle. */
static bool is_safe(const lsdl_shop *shop, const member *low, const member *high, bool forward) {
  if (forward)
    return low->tail - low->size <= shop->tails[shop->operations[high->operation].instant];
  return high->head <= shop->heads[shop->operations[low->operation].instant] + low->size;
}

static bool is_barred(const lsdl_blocks *b, const member *low, const member *high, bool forward) {
  for (const member *m = low; m < high; m++)
    if (*(forward ? bar(b, m[1].operation, low->operation)
                  : bar(b, high->operation, m->operation)) > b->clock)
      return true;
  return false;
}

static void consider(lsdl_blocks *b, choice *c, const member *low, const member *high,
                     bool forward) {
  if (high - low > MAX_JUMP || (high - low > 1 && !is_safe(b->shop, low, high, forward))) return;
  b->shop->meter->work += 25 + 4 * (high - low);
  jump j = {(forward ? low : high)->operation, (forward ? high : low)->operation, forward};
  if (!lsdl_random_index(b->random, ++c->count)) c->any = j;
  int64_t value = estimate(b, low, high, forward);
  if (value > c->estimate || (value >= c->record && is_barred(b, low, high, forward))) return;
  if (value < c->estimate) c->estimate = value, c->ties = 0;
  if (!lsdl_random_index(b->random, ++c->ties)) c->best = j;
}

static void consider_block(lsdl_blocks *b, choice *c, member *first, member *last) {
  for (member *m = first; m <= last; m++) {
    const lsdl_operation *o = &b->shop->operations[m->operation];
    *m = (member){m->operation, lsdl_head_without(b->shop, o->instant, m->operation),
                  lsdl_tail_without(b->shop, o->instant, m->operation), o->size};
  }
  for (const member *m = first; m < last; m++) {
    consider(b, c, m, last, true);
    if (m + 1 < last) consider(b, c, m, last, false);
    if (m > first) consider(b, c, first, m, true);
    if (m > first + 1) consider(b, c, first, m, false);
  }
}

/* The path starts where an instant's release is critical. */
static int32_t critical_source(const lsdl_blocks *b) {
  const lsdl_shop *shop = b->shop;
  int32_t chosen = -1;
  for (int32_t i = 0, seen = 0; i < shop->net->count; i++)
    if (shop->net->instants[i].release + shop->tails[i] == shop->lateness &&
        !lsdl_random_index(b->random, ++seen))
      chosen = i;
  return chosen;
}

/* A random next instant on a critical path, or -1. Sets the operation that leads there, or -1. */
static int32_t critical_successor(const lsdl_blocks *b, int32_t i, int32_t *operation) {
  const lsdl_shop *shop = b->shop;
  int32_t chosen = -1, seen = 0;
  *operation = -1;
  LSDL_EACH_OUT(arc, shop->net, i) {
    if (shop->tails[arc->to] + arc->lag == shop->tails[i] && !lsdl_random_index(b->random, ++seen))
      chosen = arc->to;
  }
  for (int32_t k = shop->net->first_demand[i]; k < shop->net->first_demand[i + 1]; k++) {
    const lsdl_operation *o = &shop->operations[k];
    if (o->next < 0) continue;
    int32_t next = shop->operations[o->next].instant;
    if (shop->tails[next] + o->size == shop->tails[i] && !lsdl_random_index(b->random, ++seen))
      chosen = next, *operation = k;
  }
  return chosen;
}

static void consider_path(lsdl_blocks *b, choice *c) {
  int32_t length = 0, operation;
  for (int32_t i = critical_source(b); i >= 0;) {
    i = critical_successor(b, i, &operation);
    if (length && b->block[length - 1].operation != operation)
      consider_block(b, c, b->block, b->block + length - 1), length = 0;
    if (operation < 0) continue;
    if (!length) b->block[length++].operation = operation;
    b->block[length++].operation = b->shop->operations[operation].next;
  }
}

/* Bars the orders that the jump reverses, or else those that it would make. */
static void bar_jump(lsdl_blocks *b, jump j, bool reversed) {
  const lsdl_operation *operations = b->shop->operations;
  int64_t until = b->clock + LEAST_TENURE + lsdl_random_index(b->random, TENURE_SPREAD);
  for (int32_t other = j.operation; other != j.over;) {
    other = j.forward ? operations[other].next : operations[other].previous;
    *(j.forward == reversed ? bar(b, j.operation, other) : bar(b, other, j.operation)) = until;
  }
}

bool lsdl_blocks_move(lsdl_blocks *b, int64_t record) {
  choice c = {.estimate = LSDL_SUP, .record = record};
  consider_path(b, &c);
  if (!c.count) return false;
  jump j = c.ties ? c.best : c.any;
  lsdl_operation was = b->shop->operations[j.operation], over = b->shop->operations[j.over];
  b->clock++;
  bar_jump(b, j, true);
  lsdl_shop_move(b->shop, j.operation, j.forward ? j.over : over.previous,
                 j.forward ? over.next : j.over);
  if (lsdl_shop_time(b->shop)) return true;
  lsdl_shop_move(b->shop, j.operation, was.previous, was.next);
  bar_jump(b, j, false);
  return true;
}
