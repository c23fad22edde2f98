/* What all predicates that search have in common. */
#ifndef LSDL_SEARCHING_H
#define LSDL_SEARCHING_H

#include "swi/call.h"

typedef struct {
  lsdl_call *call;
  lsdl_options options;
  const lsdl_var *variables;
  int32_t count;
  bool hooked; /* Prolog would have to approve of a solution */
  term_t table, listener;
} lsdl_request;

/* Reads the variables and the settings, and gathers their component. */
lsdl_status lsdl_read_request(lsdl_call *call, term_t list, term_t settings, lsdl_request *r);

#endif
