/* A disjunctive graph: a network, with an order of the operations on each machine. */
#ifndef LSDL_SHOP_H
#define LSDL_SHOP_H

#include "search/schedule/plan.h"

/* One for each of the network's demands, at the same index. */
typedef struct {
  int32_t instant, machine;
  int32_t previous, next; /* or -1 */
  int64_t size;
} lsdl_operation;

typedef struct {
  const lsdl_network *net;
  lsdl_meter *meter;
  lsdl_operation *operations;
  int32_t operation_count, machine_count;
  int64_t *latest; /* the caller's, by instant */

  /* A head is an instant's earliest time. Its tail is the most by which that makes anything late,
   * less the head; so the two add up to the lateness on a critical path. */
  int64_t *heads, *tails;
  int64_t lateness;

  int32_t *waiting, *sorted, *last;
  lsdl_moment *keys;
} lsdl_shop;

/* Whether each resource serves one task at a time, from the task's instant on. */
bool lsdl_is_shop(const lsdl_plan *plan);

/* LSDL_FAILED if the plan is no shop. */
lsdl_status lsdl_shop_init(lsdl_shop *shop, lsdl_plan *plan);

/* Orders each machine by these times, as far as the arcs allow, and times the result. */
void lsdl_shop_arrange(lsdl_shop *shop, const int64_t *times);

/* Computes the heads, the tails and the lateness. False, changing none, if there is a cycle. */
bool lsdl_shop_time(lsdl_shop *shop);

/* Takes an operation from its place and puts it between two others, of which one may be -1. */
void lsdl_shop_move(lsdl_shop *shop, int32_t operation, int32_t previous, int32_t next);

/* An instant's head and tail without the neighbours of one of its operations, which may be -1. */
static inline int64_t lsdl_head_without(const lsdl_shop *shop, int32_t i, int32_t operation) {
  const lsdl_network *net = shop->net;
  int64_t head = net->instants[i].release;
  LSDL_EACH_IN(arc, net, i) { head = LSDL_MAX(head, shop->heads[arc->from] + arc->lag); }
  for (int32_t k = net->first_demand[i]; k < net->first_demand[i + 1]; k++) {
    if (k == operation || shop->operations[k].previous < 0) continue;
    const lsdl_operation *before = &shop->operations[shop->operations[k].previous];
    head = LSDL_MAX(head, shop->heads[before->instant] + before->size);
  }
  return head;
}

static inline int64_t lsdl_tail_without(const lsdl_shop *shop, int32_t i, int32_t operation) {
  const lsdl_network *net = shop->net;
  int64_t tail = -shop->latest[i];
  LSDL_EACH_OUT(arc, net, i) { tail = LSDL_MAX(tail, shop->tails[arc->to] + arc->lag); }
  for (int32_t k = net->first_demand[i]; k < net->first_demand[i + 1]; k++) {
    const lsdl_operation *own = &shop->operations[k];
    if (k != operation && own->next >= 0)
      tail = LSDL_MAX(tail, shop->tails[shop->operations[own->next].instant] + own->size);
  }
  return tail;
}

#endif
