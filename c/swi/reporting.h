/* Each function is false if Prolog raises an exception. */
#ifndef LSDL_REPORTING_H
#define LSDL_REPORTING_H

#include "swi/watching.h"

#include <SWI-Prolog.h>

/* For a search that is being watched, once its component is gathered. */
bool lsdl_start_reporting(lsdl_watch *watch, const lsdl_options *options);

/* What has happened since the last report, but for solutions. */
bool lsdl_report_news(lsdl_watch *watch);

/* The same, and then a solution for LSDL_OK, or a proof that there is none for LSDL_FAILED. */
bool lsdl_report_outcome(lsdl_watch *watch, lsdl_status status);

/* These are in watching.c. The first calls a predicate of lsdl/search/progress.pl, which may fail.
 */
bool lsdl_call_progress(const char *name, int arity, term_t arguments);
bool lsdl_put_costs(const lsdl_engine *engine, term_t list);
bool lsdl_put_bounds(lsdl_engine *engine, term_t list);

#endif
