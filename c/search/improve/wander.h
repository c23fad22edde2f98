/* What searches that walk among solutions share: sharing work among the kinds of move by what it
 * buys, and offering the best solution passed without a check at every step. */
#ifndef LSDL_WANDER_H
#define LSDL_WANDER_H

#include "search/improve/pairs.h"
#include "search/improve/walk.h"

typedef struct lsdl_wanderer lsdl_wanderer;

/* One more kind of move: a change that the rows of pairs let through. */
enum { LSDL_SCREENED = LSDL_WALK_MOVES, LSDL_MOVE_KINDS };

typedef struct {
  /* A variable at which a move is to start, or from whose sources; LSDL_NO_VAR for any. */
  lsdl_var (*start)(lsdl_wanderer *w);
  /* For a move that the network's journal has, and that adds rise to the objective, beyond what was
   * tolerated: negative if it is an improvement, 0 if it is to be kept all the same, and positive
   * if not. */
  int32_t (*judge)(lsdl_wanderer *w, int64_t rise);
  bool (*tolerates)(lsdl_wanderer *w, int64_t rise); /* a rise that is expected; may be NULL */
  void (*keep)(lsdl_wanderer *w);                    /* told of a move that is kept; may be NULL */
} lsdl_policy;

typedef struct {
  double spent;       /* work, divided by the preference */
  double preference;  /* at least 1 */
  double work, gains; /* lately */
} lsdl_move_record;

/* A policy's own structure starts with this one. */
struct lsdl_wanderer {
  lsdl_quest *quest;
  const lsdl_policy *policy;
  lsdl_network network;
  lsdl_walker walker;
  lsdl_pairs pairs;
  lsdl_move_record records[LSDL_MOVE_KINDS];
  int64_t cost, lowest;
  int64_t *kept; /* the best assignment that is not yet offered, if waiting */
  bool waiting;
  int32_t since_lowest; /* entries of passed that lead back to the lowest cost; -1 if it is kept */
  lsdl_change *passed;
  int64_t next_offer;
};

/* As an improver's open and close, for a structure of this size. */
lsdl_status lsdl_open_wanderer(lsdl_quest *q, void **state, size_t size, const lsdl_policy *policy);
void lsdl_close_wanderer(lsdl_quest *q, void *state);

/* Goes to the best solution. */
void lsdl_begin_wandering(lsdl_wanderer *w);

/* Tries a few moves of one kind. */
lsdl_status lsdl_wander(lsdl_wanderer *w);

/* Shares out the work anew. */
void lsdl_review_moves(lsdl_wanderer *w);

/* Offers what is waiting, and passes the status on. */
lsdl_status lsdl_end_wandering(lsdl_wanderer *w, lsdl_status status);

#endif
