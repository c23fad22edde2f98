:- module(lsdl_runs,
          [ at_most/2,                  % +Bound1, +Bound2
            is_run/1,                   % +Pair
            merged_runs/2,              % +Runs, -Merged
            gaps/2                      % +Merged, -Gaps
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Runs of consecutive integers

A run is Min-Max, where a bound is an integer, `inf` or `sup`. In a merged list
the runs ascend, and no two overlap or touch.
*/

%!  at_most(+Bound1, +Bound2) is semidet.

at_most(Bound1, Bound2) :-
    (   ( Bound1 == inf ; Bound2 == sup )
    ->  true
    ;   integer(Bound1),
        integer(Bound2),
        Bound1 =< Bound2
    ).

%!  is_run(+Pair:pair) is semidet.
%
%   Pair is two bounds with some integer between them.

is_run(Min-Max) :-
    once(( integer(Min) ; Min == inf )),
    once(( integer(Max) ; Max == sup )),
    at_most(Min, Max).

%!  merged_runs(+Runs:list(pair), -Merged:list(pair)) is det.

merged_runs(Runs, Merged) :-
    partition(starts_at_inf, Runs, Unbounded, Bounded0),
    keysort(Bounded0, Bounded),
    append(Unbounded, Bounded, Sorted),
    (   Sorted = [First|Others]
    ->  merge_from(Others, First, Merged)
    ;   Merged = []
    ).

starts_at_inf(inf-_).

merge_from([], Run, [Run]).
merge_from([Min-Max|Runs], Low-High, Merged) :-
    (   integer(High),
        integer(Min),
        Min > High + 1
    ->  Merged = [Low-High|More],
        merge_from(Runs, Min-Max, More)
    ;   at_most(Max, High)
    ->  merge_from(Runs, Low-High, Merged)
    ;   merge_from(Runs, Low-Max, Merged)
    ).

%!  gaps(+Merged:list(pair), -Gaps:list(pair)) is det.
%
%   Gaps has the integers that Merged lacks.

gaps(Merged, Gaps) :-
    gaps_from(Merged, inf, Gaps).

gaps_from([], From, [From-sup]).
gaps_from([Min-Max|Runs], From, Gaps) :-
    (   Min == inf
    ->  Gaps = More
    ;   To is Min - 1,
        Gaps = [From-To|More]
    ),
    (   Max == sup
    ->  More = []
    ;   Next is Max + 1,
        gaps_from(Runs, Next, More)
    ).
