/* Finds the temperature at which a given share of the moves that cost something is accepted, from
 * what such moves have lately cost. So annealing needs no knowledge of the objective's scale. */
#ifndef LSDL_THERMOSTAT_H
#define LSDL_THERMOSTAT_H

#include "base/random.h"

enum { LSDL_RISE_CLASSES = 128 };

typedef struct {
  double counts[LSDL_RISE_CLASSES]; /* two classes for each power of 2 */
  double temperature;
} lsdl_thermostat;

/* Notes a positive rise in cost, and decides whether to accept it. */
bool lsdl_accepts(lsdl_thermostat *t, int64_t rise, lsdl_random *random);

/* Sets the temperature, and lets older rises count for less. */
void lsdl_set_share(lsdl_thermostat *t, double share);

#endif
