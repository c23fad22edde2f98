#include "search/schedule/climb.h"

#include <string.h>

enum { FIRST_MEMORY = 4, MAX_MEMORY = 2048, PATIENCE = 20 };

bool lsdl_climb_init(lsdl_climb *c, int32_t count, lsdl_arena *memory) {
  *c = (lsdl_climb){.count = count};
  return LSDL_TAKE(memory, c->order, count) && LSDL_TAKE(memory, c->trial, count) &&
         LSDL_TAKE(memory, c->history, MAX_MEMORY);
}

bool lsdl_climb_is_stuck(const lsdl_climb *c) {
  return !c->climbs || c->idle > PATIENCE * ((int64_t)c->memory + c->count);
}

void lsdl_climb_begin(lsdl_climb *c) {
  c->memory = c->memory && c->memory < MAX_MEMORY ? 2 * c->memory : FIRST_MEMORY;
  c->climbs = c->climbs % (INT32_MAX - 1) + 1;
  lsdl_climb_forget(c);
}

void lsdl_climb_forget(lsdl_climb *c) { c->clock = c->idle = 0; }

bool lsdl_climb_judge(lsdl_climb *c, lsdl_score score) {
  if (lsdl_climb_is_fresh(c)) {
    c->score = c->record = score;
    for (int32_t i = 0; i < c->memory; i++) c->history[i] = score;
  }
  lsdl_score *late = &c->history[c->clock++ % c->memory];
  bool accepted = !lsdl_is_better(c->score, score) || !lsdl_is_better(*late, score);
  c->idle++;
  if (lsdl_is_better(score, c->record)) c->record = score, c->idle = 0;
  if (accepted) c->score = score;
  if (lsdl_is_better(c->score, *late)) *late = c->score;
  memcpy(accepted ? c->order : c->trial, accepted ? c->trial : c->order,
         (size_t)c->count * sizeof *c->order);
  return accepted;
}
