/* The prover's facts: which height of the store each variable and constraint is taken from. */
#ifndef LSDL_LAYERS_H
#define LSDL_LAYERS_H

#include "search/encode/prover.h"

/* More posts than this above the base are worth a new learner. */
enum { LSDL_MAX_LATE_CONSTRAINTS = 256 };

/* The layer for a new learner, or for what is above the top one. */
lsdl_layer lsdl_next_layer(const lsdl_prover *p);

/* Encodes what is new in the component. Stops with LSDL_LIMIT at the deadline. */
lsdl_status lsdl_encode_layers(lsdl_prover *p, const lsdl_component *component);

#endif
