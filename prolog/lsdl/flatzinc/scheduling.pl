:- module(lsdl_flatzinc_scheduling,
          [ post_cumulative/4,          % +Starts, +Durations, +Uses, ?Limit
            post_disjunctive/2,         % +Starts, +Durations
            post_strictly_disjunctive/2, % +Starts, +Durations
            post_diffn/5                % +Strictness, +Xs, +Ys, +Widths, +Heights
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../lsdl').

/** <module> MiniZinc's tasks and rectangles

They differ from lsdl's where a size may be 0, and in that a resource's limit may vary.
*/

%!  post_cumulative(+Starts:list, +Durations:list, +Uses:list, ?Limit:integer) is semidet.

post_cumulative([], [], [], _) :- !.
post_cumulative(Starts, Durations, Uses, Limit) :-
    append([[Limit], Durations, Uses], Sizes),
    maplist(at_least_0, Sizes),
    foldl(task, Starts, Durations, Uses, Tasks, []),
    (   Tasks == []
    ->  true
    ;   integer(Limit)
    ->  cumulative(Tasks, [limit(Limit)])
    ;   spare_task(Tasks, Limit, Most, Spare)
    ->  cumulative([Spare|Tasks], [limit(Most)])
    ;   maplist(fits_at_start(Tasks, Limit), Tasks)
    ).

at_least_0(X) :-
    ( at_least(0, X) -> true ; X #>= 0 ).

at_least(Bound, X) :-
    fd_inf(X, Least),
    integer(Least),
    Least >= Bound.

% lsdl's tasks last at least 1, so one that may be empty then uses nothing instead.
task(Start, Duration, Use) -->
    (   { Duration == 0 ; Use == 0 }
    ->  []
    ;   { at_least(1, Duration) }
    ->  [task(Start, Duration, _, Use, 0)]
    ;   { Length #= max(Duration, 1),
          Present #<==> Duration #> 0,
          Used #= Use * Present
        },
        [task(Start, Length, _, Used, 0)]
    ).

% It runs throughout, and takes what Limit leaves of its greatest value. Fails without bounds.
spare_task(Tasks, Limit, Most, task(First, Length, _, Spare, 0)) :-
    fd_sup(Limit, Most),
    integer(Most),
    maplist(window, Tasks, Earliest, Latest),
    min_list(Earliest, First),
    max_list(Latest, Last),
    Length is Last - First,
    Spare #= Most - Limit.

window(task(Start, Duration, _, _, _), Earliest, Latest) :-
    fd_inf(Start, Earliest),
    fd_sup(Start, LastStart),
    fd_sup(Duration, Longest),
    maplist(integer, [Earliest, LastStart, Longest]),
    Latest is LastStart + Longest.

fits_at_start(Tasks, Limit, task(Time, _, _, _, _)) :-
    maplist(use_at(Time), Tasks, Uses),
    sum(Uses, #=<, Limit).

use_at(Time, task(Start, Duration, _, Use, _), Used) :-
    Runs #<==> Start #=< Time #/\ Time #< Start + Duration,
    Used #= Use * Runs.

%!  post_disjunctive(+Starts:list, +Durations:list) is semidet.
%!  post_strictly_disjunctive(+Starts:list, +Durations:list) is semidet.
%
%   A task of duration 0 may lie inside another, unless strictly.

post_disjunctive(Starts, Durations) :-
    maplist(at_least_0, Durations),
    pairs_keys_values(All, Starts, Durations),
    exclude(is_empty, All, Tasks),
    pairs_keys_values(Tasks, Kept, Lengths),
    (   ground(Lengths)
    ->  serialized(Kept, Lengths)
    ;   maplist(one, Kept, Uses),
        post_cumulative(Kept, Lengths, Uses, 1)
    ).

is_empty(_-Duration) :-
    Duration == 0.

one(_, 1).

post_strictly_disjunctive(Starts, Durations) :-
    maplist(at_least_0, Durations),
    (   ground(Durations)
    ->  serialized(Starts, Durations)
    ;   pairs_keys_values(Tasks, Starts, Durations),
        partition(is_solid_task, Tasks, Solid, Thin),
        post_disjunctive(Starts, Durations),
        each_pair(Thin, Solid, tasks_apart)
    ).

is_solid_task(_-Duration) :-
    at_least(1, Duration).

tasks_apart(Start1-Duration1, Start2-Duration2) :-
    Start1 + Duration1 #=< Start2 #\/ Start2 + Duration2 #=< Start1.

% Calls Goal on each pair that has one of Thin.
:- meta_predicate each_pair(+, +, 2).

each_pair([], _, _).
each_pair([Item|Thin], Others, Goal) :-
    maplist(call(Goal, Item), Others),
    each_pair(Thin, [Item|Others], Goal).

%!  post_diffn(+Strictness:oneof([strict, nonstrict]), +Xs:list, +Ys:list, +Widths:list,
%!             +Heights:list) is semidet.
%
%   A rectangle with a side of 0 may lie inside another, unless `strict`.

post_diffn(Strictness, Xs, Ys, Widths, Heights) :-
    transpose([Xs, Widths, Ys, Heights], Rows),
    maplist(rectangle, Rows, Rectangles),
    partition(is_solid_rectangle, Rectangles, Solid, Thin),
    disjoint2(Solid),
    each_pair(Thin, Solid, rectangles_apart(Strictness)).

rectangle([X, Width, Y, Height], r(X, Width, Y, Height)).

is_solid_rectangle(r(_, Width, _, Height)) :-
    at_least(1, Width),
    at_least(1, Height).

rectangles_apart(Strictness, r(X1, W1, Y1, H1), r(X2, W2, Y2, H2)) :-
    Apart = (X1 + W1 #=< X2 #\/ X2 + W2 #=< X1 #\/ Y1 + H1 #=< Y2 #\/ Y2 + H2 #=< Y1),
    (   Strictness == strict
    ->  call(Apart)
    ;   Apart #\/ W1 #= 0 #\/ H1 #= 0 #\/ W2 #= 0 #\/ H2 #= 0
    ).
