:- module(example_search,
          [ solve/3,                    % :Model, +Vars, +Options
            solve/4,                    % :Model, +Vars, +Options, -Samples
            optimise/5,                 % :Model, +Vars, :SearchOptions, +Options, -Status
            set_strategy/1              % +Options
          ]).
:- use_module(checkout).
:- use_module(library(lists), [member/2]).
:- use_module(library(lsdl)).
:- use_module(library(option), [option/2]).
:- use_module(time_limit).

/** <module> Post a model and solve it as the command line asks
*/

:- meta_predicate
    solve(0, +, +),
    solve(0, +, +, -),
    optimise(0, +, :, +, -).

%!  solve(:Model, +Vars:list, +Options:list) is det.
%
%   Call Model, which posts the constraints, and bind Vars to a
%   solution. Options are those of set_strategy/1 and within_limit/2.
%
%   @throws impossible if there is no solution.
%   @throws time_limit_exceeded

solve(Model, Vars, Options) :-
    must_solve((Model, lsdl_solve(Vars)), Options).

%!  solve(:Model, +Vars:list, +Options:list, -Samples:list) is det.
%
%   As solve/3. If Options asks for a picture, Samples is the trace of the
%   search. Posts then make no repairs, which the trace would not show.

solve(Model, Vars, Options, Samples) :-
    (   option(svg(_), Options)
    ->  must_solve((lsdl_batch(Model), lsdl_solve(Vars, [trace(Samples)])), Options)
    ;   solve(Model, Vars, Options),
        Samples = []
    ).

:- meta_predicate must_solve(0, +).

must_solve(Goal, Options) :-
    set_strategy(Options),
    (   within_limit(Options, Goal)
    ->  true
    ;   throw(impossible)               % lsdl fails only with a proof
    ).

%!  optimise(:Model, +Vars:list, :SearchOptions:list, +Options:list, -Status) is det.
%
%   As solve/3, with SearchOptions such as minimize(Expr) for lsdl_solve/2.
%   If the time limit ends the search, Vars get the best solution so far,
%   and Status is at_least(Bound), or `satisfied` if there is no bound.
%   Otherwise it is `optimal`.
%
%   @throws impossible if there is no solution.
%   @throws time_limit_exceeded if none was found in time.

optimise(Model, Vars, Module:SearchOptions, Options, Status) :-
    set_strategy(Options),
    (   within_limit(Options, lsdl_batch(Model)),
        seconds_left(Options, Left),
        @(lsdl_solve(Vars, [time_limit(Left), status(Found), bound(Bound)|SearchOptions]),
          Module)
    ->  (   Found == unknown
        ->  throw(time_limit_exceeded)
        ;   least_penalty(SearchOptions)
        ->  Status = optimal
        ;   Found == satisfied,
            integer(Bound)
        ->  Status = at_least(Bound)
        ;   Status = Found
        )
    ;   throw(impossible)
    ).

%   A model that happens to have no wish is only `satisfied` for lsdl_solve/2.

least_penalty(SearchOptions) :-
    memberchk(penalty(0), SearchOptions),
    \+ ( member(Objective, [minimize(_), maximize(_), near(_)]),
         memberchk(Objective, SearchOptions)
       ).

%!  set_strategy(+Options:list) is det.
%
%   Make seed(N) and preset(P) of Options this thread's defaults. Call
%   it before posting, so that they govern the repairs too.

set_strategy(Options) :-
    forall(( member(Option, [seed(_), preset(_)]),
             option(Option, Options)
           ),
           lsdl_set_option(Option)).
