:- module(example_search,
          [ solve/3,                    % :Model, +Vars, +Options
            solve/4,                    % :Model, +Vars, +Options, -Samples
            optimise/5,                 % :Model, +Vars, :SearchOptions, +Options, -Status
            set_strategy/1              % +Options
          ]).
:- use_module(checkout).
:- use_module(library(lists), [member/2]).
:- use_module(library(lsdl)).
:- use_module(library(option), [option/2, option/3]).
:- autoload(library(time), [call_with_time_limit/2]).

/** <module> Post a model and solve it as the command line asks
*/

:- meta_predicate
    solve(0, +, +),
    solve(0, +, +, -),
    optimise(0, +, :, +, -).

%!  solve(:Model, +Vars:list, +Options:list) is det.
%
%   Call Model, which posts the constraints, and bind Vars to a
%   solution. Options are those of set_strategy/1, and
%   time_limit(Seconds) for posting and search together.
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

%!  optimise(:Model, +Vars:list, :SearchOptions:list, +Options:list,
%!           -Status:oneof([optimal,satisfied])) is det.
%
%   As solve/3, with SearchOptions such as minimize(Expr) for lsdl_solve/2.
%   The time limit is 10 seconds by default. If it ends the search, Vars
%   get the best solution so far, and Status is `satisfied`.
%
%   @throws impossible if there is no solution.
%   @throws time_limit_exceeded if none was found in time.

optimise(Model, Vars, Module:SearchOptions, Options, Status) :-
    set_strategy(Options),
    option(time_limit(Seconds), Options, 10),
    get_time(Start),
    (   within_limit([time_limit(Seconds)], lsdl_batch(Model)),
        seconds_left(Start, Seconds, Left),
        @(lsdl_solve(Vars, [time_limit(Left), status(Found)|SearchOptions]), Module)
    ->  (   Found == unknown
        ->  throw(time_limit_exceeded)
        ;   Status = Found
        )
    ;   throw(impossible)
    ).

seconds_left(Start, Seconds, Left) :-
    (   Seconds < inf
    ->  get_time(Now),
        Left is max(0, Seconds - (Now - Start))
    ;   Left = inf
    ).

%   Posting searches too, so lsdl_solve/2's own limit would start late.

:- meta_predicate within_limit(+, 0).

within_limit(Options, Goal) :-
    (   option(time_limit(Seconds), Options),
        Seconds < inf
    ->  call_with_time_limit(Seconds, Goal)
    ;   call(Goal)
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
