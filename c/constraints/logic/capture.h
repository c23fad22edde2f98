/* Posting a constraint without letting it take effect, so that it can be assumed or reified.
 *
 * A poster narrows domains as well as adding constraints. So it is given a stand-in for each of the
 * user's variables, and its constraints are held back. What it has done to a stand-in's domain is
 * then one more part of what it means. */
#ifndef LSDL_CAPTURE_H
#define LSDL_CAPTURE_H

#include "store/narrow.h"

typedef struct {
  lsdl_var original, stand_in;
} lsdl_understudy;

typedef struct {
  lsdl_store *store;
  int32_t height;
  lsdl_var first;     /* of the variables that were made since it began */
  lsdl_ids originals; /* of those, or LSDL_NO_VAR */
  lsdl_constraints constraints;
  LSDL_VECTOR(lsdl_understudy) narrowed; /* the stand-ins that remain in those constraints */
  bool impossible;
} lsdl_capture;

/* Posting comes between this and one of the last two functions, which is told how it went. */
void lsdl_begin_capture(lsdl_capture *capture, lsdl_store *store);

/* What a poster is to be given for x. LSDL_NO_VAR on a fault. */
lsdl_var lsdl_stand_in(lsdl_capture *capture, lsdl_var x);

/* Adds what was posted as dormant constraints. */
bool lsdl_assume_captured(lsdl_capture *capture, bool posted);

/* Makes truth, a variable that the post lacks, 1 if all that was posted holds and 0 if not. */
bool lsdl_reify_captured(lsdl_capture *capture, bool posted, lsdl_var truth);

#endif
