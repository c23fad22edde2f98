:- module(bench_check,
          [ answer_cost/3               % +Problem, +Values, -Cost
          ]).

/** <module> The judge of every solver's answers, which uses no constraints
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../support/examples').

%!  answer_cost(+Problem:compound, +Values:list, -Cost:integer) is semidet.
%
%   Values is a solution of Problem, and has this Cost: 0 if there is no objective.

answer_cost(Problem, Values, Cost) :-
    maplist(integer, Values),
    (   program_check(Problem, Values, Program, Check, Found)
    ->  with_mutex(bench_check, program_module(Program, lsdl, Module)),
        once(Module:Check)
    ;   once(cost(Problem, Values, Found))
    ),
    Cost = Found.

%   program_check(+Problem, +Values, -Program, -Check, -Cost), for programs with a check.

program_check(colouring(Graph, K), Vs, 'examples/colouring.pl', proper_colouring(Graph, K, Vs), 0).
program_check(frb(Problem), Vs, 'examples/frb.pl', nothing_forbidden(Problem, Vs), 0).
program_check(celar(Network), Vs, 'examples/celar.pl', interference_free(Network, Vs), 0).
program_check(carseq(Cars), Vs, 'examples/carseq.pl', within_capacity(Cars, Vs), 0).
program_check(wishes(Cars), Vs, 'examples/carseq.pl', violations(Cars, Vs, Count), Count).
program_check(queens(N), Vs, 'examples/queens.pl', peaceful(N, Vs), 0).
program_check(pairwise(N), Vs, 'examples/queens.pl', peaceful(N, Vs), 0).
program_check(magic(N), Vs, 'tests/bench/models/magic_square.pl', is_magic(N, Vs), 0).
program_check(jobshop(Jobs), Vs, 'examples/jobshop.pl',
              ( timetable(Jobs, Vs, Runs), is_schedule(Runs, End) ), End).
program_check(rcpsp(Project), Vs, 'examples/rcpsp.pl', is_schedule(Project, Vs, End), End).
program_check(tsp(Rows), Vs, 'examples/tsp.pl',
              ( same_length(Rows, Vs), round_trip(Rows, Vs, Length, _) ), Length).

cost(qwh(Givens), Cells, 0) :-
    maplist(same_length, Givens, Rows),
    append(Rows, Cells),
    maplist(maplist(keeps_given), Givens, Rows),
    forall(nth1(I, Rows, Row),
           (   maplist(nth1(I), Rows, Column),
               maplist(is_permutation, [Row, Column])
           )).
cost(assignment(Rows), Columns, Cost) :-
    is_permutation(Columns),
    maplist(nth1, Columns, Rows, Costs),
    sum_list(Costs, Cost).
cost(packing(Sizes, Capacity, Count), Bins, Used) :-
    pairs_keys_values(Items, Bins, Sizes),
    forall(member(Bin, Bins),
           (   between(1, Count, Bin),
               aggregate_all(sum(Size), member(Bin-Size, Items), Load),
               Load =< Capacity
           )),
    max_list(Bins, Used).
cost(flexible(Jobs, Setups, _), Values, Makespan) :-
    foldl(job_runs, Jobs, Nested, Values, []),
    append(Nested, Runs),
    msort(Runs, Sorted),
    forall(nextto(run(Machine, _, End, From), run(Machine, Start, _, To), Sorted),
           ( nth1(From, Setups, Row), nth1(To, Row, Setup), End + Setup =< Start )),
    aggregate_all(max(End), member(run(_, _, End, _), Runs), Makespan).
cost(routing(Distances, Demands, Capacity, Vehicles), Stops, Cost) :-
    same_length(Demands, Nexts),
    append(Nexts, Firsts, Stops),
    length(Firsts, Vehicles),
    exclude(==(0), Stops, Customers),
    is_permutation(Customers),
    maplist(route(Nexts), Firsts, Routes),
    append(Routes, Visited),
    same_length(Visited, Demands),
    forall(member(Route, Routes),
           (   aggregate_all(sum(D), ( member(Stop, Route), nth1(Stop, Demands, D) ), Load),
               Load =< Capacity
           )),
    aggregate_all(sum(Leg),
                  (   ( nth1(From, Nexts, To) ; member(To, Firsts), From = 0 ),
                      nth0(From, Distances, Row),
                      nth0(To, Row, Leg)
                  ),
                  Cost).

job_runs(Kind-Operations, Runs, Values0, Values) :-
    foldl(operation_run(Kind), Operations, Runs, 0-Values0, _-Values).

operation_run(Kind, Modes, run(Machine, Start, End, Kind), Ready-[Machine, Start|Values],
              End-Values) :-
    Start >= Ready,
    memberchk(Machine-Duration, Modes),
    End is Start + Duration.

route(Nexts, Stop, Route) :-
    (   Stop =:= 0
    ->  Route = []
    ;   nth1(Stop, Nexts, Next),
        Route = [Stop|Later],
        route(Nexts, Next, Later)
    ).

keeps_given(Given, Value) :-
    memberchk(Given, [0, Value]).

is_permutation(Values) :-
    length(Values, N),
    numlist(1, N, Sorted),
    msort(Values, Sorted).
