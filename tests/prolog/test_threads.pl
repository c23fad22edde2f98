:- module(test_threads, []).

/** <module> Searches on several threads, on problems that last long enough to start them
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/models).
:- use_module(support/settings).

draws(Count, Low, High, Numbers) :-
    length(Numbers, Count),
    maplist(random_between(Low, High), Numbers).

% knapsack(+Seed, -Taken, -Profit, -Most): profits that follow the weights make the proof slow.
knapsack(Seed, Taken, Profit, Most) :-
    set_random(seed(Seed)),
    draws(13, 20, 60, Weights),
    maplist(plus(10), Weights, Profits),
    same_length(Taken, Weights),
    Taken ins 0..1,
    scalar_product(Weights, Taken, #=<, 300),
    scalar_product(Profits, Taken, #=, Profit),
    foldl(extend_packings, Weights, Profits, [0-0], Packings),
    aggregate_all(max(P), member(_-P, Packings), Most).

extend_packings(Weight, Profit, Packings0, Packings) :-
    findall(W-P, ( member(W0-P0, Packings0), W is W0 + Weight, W =< 300, P is P0 + Profit ), New),
    append(Packings0, New, All),
    sort(All, Packings).

ruler(Count, Marks, Length) :-
    length(Marks, Count),
    Marks = [0|_],
    Marks ins 0..100,
    chain(Marks, #<),
    last(Marks, Length),
    distances(Marks, Distances),
    all_different(Distances).

distances([], []).
distances([Mark|Marks], Distances) :-
    foldl(distance(Mark), Marks, Distances, Rest),
    distances(Marks, Rest).

distance(From, To, [Distance|Rest], Rest) :-
    Distance #= To - From.

% tour(+Seed, -Successors, -Length, -Least)
tour(Seed, Successors, Length, Least) :-
    set_random(seed(Seed)),
    length(Rows, 7),
    maplist(draws(7, 1, 99), Rows),
    same_length(Successors, Rows),
    circuit(Successors),
    maplist(element, Successors, Rows, Steps),
    sum(Steps, #=, Length),
    aggregate_all(min(L), ( permutation([2,3,4,5,6,7], Path), path_length(Path, 1, Rows, L) ),
                  Least).

path_length(Path, From, Rows, Length) :-
    nth1(From, Rows, Row),
    (   Path = [To|Rest]
    ->  path_length(Rest, To, Rows, Later)
    ;   To = 1, Later = 0
    ),
    nth1(To, Row, Step),
    Length is Step + Later.

% Round a ring of 30, so that only one tour has no step longer than 1.
step_length(From, To, Step) :-
    findall(Length, ( between(1, 30, Node), Length is (Node - From) mod 30 ), Lengths),
    element(To, Lengths, Step).

pairs_of(Vars, Pairs) :-
    findall(I-J, ( nth1(I, Vars, _), nth1(J, Vars, _), I < J ), Pairs).

wish_apart(Vars, I-J) :-
    nth1(I, Vars, X),
    nth1(J, Vars, Y),
    lsdl_soft(X #\= Y, 1).

note_length(Lengths, Length) :-
    thread_self(Thread),
    arg(1, Lengths, Earlier),
    nb_setarg(1, Lengths, [Thread-Length|Earlier]).

spent(Key, Goal, Amount) :-
    lsdl_statistics(Key, Before),
    call(Goal),
    lsdl_statistics(Key, After),
    Amount is After - Before.

:- begin_tests(threaded_search).

test(a_solution_is_found, forall(member(Threads, [2, 3, auto, 1000000]))) :-
    lsdl_batch(( ruler(8, Marks, Length), Length #=< 39 )),
    lsdl_value(Marks, Values, [threads(Threads)]),
    ruler(8, Values, Found),
    Found =< 39.

test(no_solution_is_proved, fail) :-
    pigeons(6, Pigeons),
    lsdl_solve(Pigeons, [threads(2)]).

test(a_preset_is_run_with_several_seeds, forall(preset(Preset))) :-
    lsdl_batch(queens(60, Rows)),
    lsdl_solve(Rows, [preset(Preset), threads(2)]),
    safe_queens(Rows).

test(assumptions_hold_in_every_thread, Length-Status == 27-optimal) :-
    ruler(7, Marks, Length),
    lsdl_assume(Length #> 26, _),
    lsdl_assume(Length #> 40, Handle),
    lsdl_retract(Handle),
    lsdl_solve(Marks, [minimize(Length), threads(2), status(Status)]).

test(a_knapsack_is_optimal, [forall(between(1, 4, Seed)), Profit-Status == Most-optimal]) :-
    knapsack(Seed, Taken, Profit, Most),
    lsdl_solve(Taken, [maximize(Profit), threads(3), status(Status)]).

test(a_tour_is_optimal, [forall(between(1, 4, Seed)), Length-Status == Least-optimal]) :-
    tour(Seed, Successors, Length, Least),
    lsdl_solve(Successors, [minimize(Length), threads(2), status(Status)]).

% Seven in three groups: at best 3, 2 and 2, with 3 + 1 + 1 pairs together.
test(the_fewest_wishes_are_unmet, Penalty-Status == 5-optimal) :-
    length(Vars, 7),
    Vars ins 1..3,
    pairs_of(Vars, Pairs),
    maplist(wish_apart(Vars), Pairs),
    lsdl_solve(Vars, [threads(2), penalty(Penalty), status(Status)]).

test(better_solutions_reach_the_caller_in_order) :-
    ruler(7, Marks, Length),
    Lengths = lengths([]),
    lsdl_solve(Marks, [minimize(Length), threads(3), on_solution(note_length(Lengths, Length)),
                       trace(Samples)]),
    thread_self(Me),
    Lengths = lengths(Calls),
    Calls = [Me-25|_],
    forall(member(Thread-_, Calls), Thread == Me),
    sort(2, @<, Calls, Calls),
    last(Samples, sample(_, 0, [25])).

test(a_target_stops_all, Status == satisfied) :-
    ruler(11, Marks, Length),
    lsdl_solve(Marks, [minimize(Length), target(95), threads(2), status(Status)]),
    Length =< 95.

% Both are too hard for the order that they are given.
test(labeling_finds_a_first_solution) :-
    queens(60, Rows),
    with_options([threads(2)], label(Rows)),
    safe_queens(Rows).

test(labeling_minimises, Length == 30) :-
    length(Successors, 30),
    circuit(Successors),
    numlist(1, 30, Nodes),
    maplist(step_length, Nodes, Successors, Steps),
    sum(Steps, #=, Length),
    with_options([threads(2)], labeling([min(Length), down], Successors)).

test(a_time_limit_stops_all, error(resource_error(time_limit))) :-
    pigeons(20, Pigeons),
    lsdl_solve(Pigeons, [threads(3), time_limit(0.05)]).

test(iterations_are_counted_over_all_threads) :-
    pigeons(20, Pigeons),
    spent(iterations,
          catch(lsdl_solve(Pigeons, [threads(2), max_iterations(50000)]),
                error(resource_error(max_iterations), _), true),
          Iterations),
    between(50000, 100000, Iterations).

test(an_interrupt_leaves_a_usable_store, forall(member(Aim, [[], [minimize(Length)]]))) :-
    ruler(13, Marks, Length),
    pigeons(20, Pigeons),
    ( Aim == [] -> Vars = Pigeons ; Vars = Marks ),
    catch(( call_with_time_limit(0.05, lsdl_solve(Vars, [threads(3)|Aim])), fail ),
          time_limit_exceeded, true),
    queens(8, Rows),
    lsdl_solve(Rows, [threads(3)]),
    safe_queens(Rows).

test(an_exception_in_on_solution_stops_all, throws(enough)) :-
    ruler(9, Marks, Length),
    lsdl_solve(Marks, [minimize(Length), threads(2),
                       on_solution(( Length > 46 -> true ; throw(enough) ))]).

:- end_tests(threaded_search).
