:- module(lsdl_option_table,
          [ option/5                    % ?Option, ?Scope, ?Type, ?Default, ?Help
          ]).
:- set_module(base(system)).

/** <module> Every option, once

The parser reads this table, and `make options` writes it into docs/options.md and
the PlDoc comments of library(lsdl).
*/

%!  option(?Option:compound, ?Scope:atom, ?Type, ?Default, ?Help:string) is nondet.
%
%   Option has the name of its argument. Scope is `post`, `search` or `method` for one
%   that a thread has a default for, `call` for one that only a search takes, and `question`
%   for one of a question that takes many. A choice is encoded as its position, so the
%   alternatives stand in the order of the core's enumerations.

option(mode('+Mode'), post, choice([incremental, batch]), incremental,
       "`incremental` repairs after each post; `batch` does not.").
option(repair_limit('+Work'), post, automatic(auto, count), auto,
       "How long a post may repair, in units of about one move. With `auto`, all repairs together \c
        cost a constant times all posts. With `inf`, a post returns only with a solution or a proof.").
option(propagation('+Boolean'), post, boolean, true,
       "Whether constraints posted from now on narrow domains.").

option(time_limit('+Seconds'), search, seconds, inf,
       "Stop a search after this much wall time.").
option(max_iterations('+Count'), search, count, inf,
       "Stop a search after this much work. Unlike a time limit, it gives the same answer each time.").
option(memory_limit('+Bytes'), search, count, 17179869184,
       "The most memory that the store and its searches may hold, outside Prolog's stacks. What \c
        needs more raises `resource_error(memory)`, and the store stays usable.").
option(seed('+Integer'), search, seed, 0,
       "Restart the random numbers.").
option(threads('+Count'), search, automatic(auto, positive_count), 1,
       "The most threads that a search may use, or `auto` for one on each core. With more than one, \c
        which solution is found can differ between runs.").
option(progress('+When'), search, automatic(auto, boolean), auto,
       "Whether a search of over a second shows a live line: `true`, `false`, or `auto`, which is \c
        in the main thread at a terminal.").
option(verbose('+Boolean'), search, boolean, false,
       "Whether a search reports, through print_message/2, the model's size, the improvers that \c
        apply, and which method gave each better solution or bound.").
option(preset('+Preset'), search, choice([auto, genet, max, general, dynamic]), auto,
       "`auto`, or exactly one of the thesis's algorithms: `genet`, `max`, `general` or `dynamic`. \c
        Those have no complete search, so they may never end. `dynamic` keeps at most 2^21 violated \c
        tuples, in 96 MiB at the peak, and then forgets them all.").
option(lazy('+Boolean'), search, boolean, true,
       "Whether search prunes current values that have no support.").

option(objective('+Objective'), method, parameter([zero, violation, count]), preset,
       "`zero`; `violation`, the sum of violations; or `count`, the number of violated constraints.").
option(update('+Update'), method, parameter([many, one, synchronous]), preset,
       "Each iteration moves `many` variables in turn, the best `one`, or all at once \c
        (`synchronous`).").
option(start('+Start'), method, parameter([random, greedy]), preset,
       "A new variable's value is `random` or `greedy`.").
option(initial_multipliers('+First'), method, automatic(preset, multiplier), preset,
       "An integer from 1 to 1,000,000; or `violation`, for each constraint's first violation, at \c
        least 1.").
option(multiplier_update('+When'), method, parameter([stable, every]), preset,
       "When the assignment is `stable`, or in `every` iteration.").

option(status('-Status'), call, any, none,
       "`optimal` if it is proved that no solution is better; `satisfied` for any other solution; \c
        `unknown` if a limit came before one, and then nothing is bound.").
option(minimize('+Expression'), call, objective, none,
       "An objective. Objectives rank in their order, after the weight of unmet wishes. The search \c
        goes on until a proof, the target or a limit, and gives the best solution so far.").
option(maximize('+Expression'), call, objective, none,
       "Likewise.").
option(near('+Values'), call, objective, none,
       "An objective: the number of variables that differ from Values, where a variable means no \c
        preference. Values has the shape of the first argument.").
option(target('+Value'), call, integer, none,
       "Stop once the first objective is this good, and the penalty is proved least. Without an \c
        objective it is a target for the penalty.").
option(gap('+Fraction'), call, fraction, none,
       "Stop once the first objective and its bound differ by at most this fraction of the objective, \c
        and the penalty is proved least. Without an objective it is a gap for the penalty.").
option(bound('-Bound'), call, any, none,
       "No solution has a better first objective than this, unless its penalty is higher; without \c
        an objective, none has a lower penalty. It equals the cost if that is optimal, and is `inf` \c
        or `sup` if nothing is proved.").
option(penalty('-Weight'), call, any, none,
       "The total weight of the unmet wishes.").
option(unmet('-Wishes'), call, any, none,
       "Their lsdl_soft/2 goals.").
option(wishes('+Boolean'), call, boolean, true,
       "With `false`, ignore wishes, also in penalty/1 and unmet/1.").
option(branching('+Phases'), call, list, none,
       "Advice for the complete search: a list of pairs Options-Vars, with options of labeling/2, to \c
        be taken in turn. The search alternates that order with its own choices, so bad advice only \c
        costs time.").
option(on_solution(':Goal'), call, callable, none,
       "Call Goal once for each better solution, with the variables bound to it for the time of the \c
        call. Its failure is ignored, and an exception ends the search.").
option(on_bound(':Goal'), call, closure, none,
       "Call Goal with one more argument, a better bound, whenever the search has one. Its failure is \c
        ignored, and an exception ends the search.").
option(trace('-Samples'), call, any, none,
       "A few hundred terms sample(Seconds, Violations, Costs), for library(lsdl/plot). Costs is \c
        `[]` before the first solution; the penalty comes first if there are wishes.").
option(bound_trace('-Bounds'), call, any, none,
       "Pairs Seconds-Bound, at the times of those samples.").

option(undecided('-Domains'), question, any, none,
       "For lsdl_possible/3: the values that are neither known to be possible nor ruled out.").
option(within('+Allowance'), question, allowance, 0,
       "For lsdl_diverse/4: how much worse than the best a solution may be: an integer, \c
        `percent(Number)` or `inf`.").
option(count('+Count'), question, count, 10,
       "For lsdl_repairs/3: the most sets to give, or `inf`.").
option(repairs('-Sets'), question, any, none,
       "For lsdl_why/2 and lsdl_why_not/3: ways out of the conflict, as many as count/1 says.").
option(variable_names('-Names'), question, any, none,
       "For the same two: `Name=Term` for the toplevel's variables, as they are in the answer.").
