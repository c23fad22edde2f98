:- module(bench_measure,
          [ isolated/3,                 % +Options, :Goal, -Result
            cpu_seconds/2,              % :Goal, -Seconds
            wall_seconds/2,             % :Goal, -Seconds
            median/2,                   % +Numbers, -Median
            geometric_mean/2,           % +Numbers, -Mean
            column_medians/2            % +Rows, -Medians
          ]).

/** <module> Timing runs that do not disturb each other
*/

:- use_module('../../../examples/lib/checkout').
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(library(lsdl), [lsdl_set_option/1, transpose/2]).
:- use_module(library(thread), [first_solution/3]).

:- meta_predicate
    isolated(+, 1, -),
    cpu_seconds(0, -),
    wall_seconds(0, -).

%!  isolated(+Options:list, :Goal, -Result) is det.
%
%   Run call(Goal, Result) in a new thread that has lsdl's Options set, and so inherits no store,
%   multipliers, options or statistics from an earlier run. Result must be ground.

isolated(Options, Goal, Result) :-
    garbage_collect_atoms,              % frees the stores of earlier threads
    (   first_solution(Found, [with_options(Options, Goal, Found)], [])
    ->  Result = Found
    ;   throw(format("A run with the options ~q failed", [Options]))
    ).

with_options(Options, Goal, Result) :-
    maplist(lsdl_set_option, Options),
    call(Goal, Result).

%!  cpu_seconds(:Goal, -Seconds:float) is semidet.
%!  wall_seconds(:Goal, -Seconds:float) is semidet.
%
%   Time the first solution of Goal. Ratios use the thread's CPU time, which a busy machine disturbs
%   less.

cpu_seconds(Goal, Seconds) :-
    elapsed(statistics(cputime), Goal, Seconds).

wall_seconds(Goal, Seconds) :-
    elapsed(get_time, Goal, Seconds).

:- meta_predicate elapsed(1, 0, -).

elapsed(Clock, Goal, Seconds) :-
    call(Clock, Start),
    once(Goal),
    call(Clock, End),
    Seconds is End - Start.

%!  median(+Numbers:list(number), -Median:number) is det.
%
%   Of two middle numbers, Median is the greater.

median(Numbers, Median) :-
    msort(Numbers, Sorted),
    length(Sorted, Count),
    Middle is Count // 2,
    nth0(Middle, Sorted, Median).

%!  geometric_mean(+Numbers:list(number), -Mean:float) is det.

geometric_mean(Numbers, Mean) :-
    aggregate_all(sum(log(Number)), member(Number, Numbers), Sum),
    length(Numbers, Count),
    Mean is exp(Sum / Count).

%!  column_medians(+Rows:list(list(number)), -Medians:list(number)) is det.

column_medians(Rows, Medians) :-
    transpose(Rows, Columns),
    maplist(median, Columns, Medians).
