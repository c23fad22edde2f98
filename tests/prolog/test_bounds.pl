:- module(test_bounds, []).

/** <module> bound/1, gap/1, on_bound/1 and bound_trace/1
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).

knapsack(Seed, Count, Taken, Gain) :-
    set_random(seed(Seed)),
    length(Taken, Count),
    Taken ins 0..1,
    findall(Row, ( between(1, 6, _), randseq(Count, 1000, Row) ), [Gains|Rows]),
    Room is 200 * Count,
    maplist(fits(Taken, Room), Rows),
    scalar_product(Gains, Taken, #=, Gain).

fits(Taken, Room, Weights) :- scalar_product(Weights, Taken, #=<, Room).

note(Seen, Value) :-
    arg(1, Seen, Earlier),
    nb_setarg(1, Seen, [Value|Earlier]).

throw_below(Limit, Bound) :- ( Bound < Limit -> throw(bound(Bound)) ; true ).

setting(plain, _, []).
setting(hooked, [X|_], []) :- freeze(X, true).
setting(threads, _, [threads(2)]).
setting(thesis, _, [preset(max)]).

% However early the search is stopped, each bound is better than the last and holds.
bounds_hold(Seed, Setting, Iterations) :-
    knapsack(Seed, 16, Taken, Gain),
    lsdl_value(Gain-Taken, Best-_, [maximize(Gain), status(optimal)]),
    setting(Setting, Taken, Options),
    Seen = seen([]),
    lsdl_solve(Taken, [ maximize(Gain), max_iterations(Iterations), status(Status), bound(Bound),
                        on_bound(note(Seen)), bound_trace(Trace)
                      | Options
                      ]),
    Bound >= Best,
    ( Status == optimal -> Bound == Gain ; true ),
    Seen = seen([Bound|Earlier]),
    sort(0, @<, [Bound|Earlier], [Bound|Earlier]),
    pairs_keys_values(Trace, Times, Traced),
    msort(Times, Times),
    sort(0, @>=, Traced, Traced),
    last(Traced, Bound).

:- begin_tests(bounds).

test(hold, forall(( between(1, 4, Seed), member(Setting, [plain, hooked, threads, thesis]),
                    member(Iterations, [0, 10, 300, 3000])
                  ))) :-
    once(bounds_hold(Seed, Setting, Iterations)).
test(equal_an_optimum, [forall(member(Hook, [true, dif(X, Y)])), Low-High == 9-20]) :-
    [X, Y] ins 1..9, X + Y #= 9, Hook,
    lsdl_value(X, _, [minimize(X*Y + 1), bound(Low)]),
    lsdl_value(X, _, [maximize(X*Y), minimize(X), bound(High)]).
test(of_the_objective_after_wishes, [forall(member(Hook, [true, dif(X, 9)])), Bound == 5]) :-
    X in 0..9, Hook, lsdl_soft(X #> 4, 1),
    lsdl_solve([X], [minimize(X), bound(Bound)]).
test(of_the_penalty, Bound == 2) :-
    X in 0..9, lsdl_soft(X #> 4, 2), lsdl_soft(X #< 4, 3),
    lsdl_solve([X], [bound(Bound)]).
test(of_nothing, Bound-Trace == 0-[]) :-
    X in 0..9,
    lsdl_solve([X], [bound(Bound), gap(0.1), bound_trace(Trace)]).
test(of_a_constant, Bound == 7) :-
    X in 0..9,
    lsdl_solve([X], [maximize(7), bound(Bound)]).
test(none_is_known, Low-High == inf-sup) :-
    X #\= Y,
    lsdl_value(X, _, [minimize(X), target(0), bound(Low)]),
    lsdl_value(Y, _, [maximize(Y), target(0), bound(High)]).
test(without_a_solution, Status-Bound == unknown-3) :-
    length(Xs, 30), Xs ins 1..30, all_different(Xs), Xs = [X|_], sum(Xs, #=, 464),
    lsdl_solve(Xs, [minimize(X + 2), time_limit(0), status(Status), bound(Bound)]).
test(outlive_an_exception) :-
    knapsack(1, 100, Taken, Gain),
    fd_sup(Gain, Most),
    catch(lsdl_solve(Taken, [maximize(Gain), on_bound(throw_below(Most))]), bound(Bound), true),
    lsdl_solve(Taken, [maximize(Gain), max_iterations(100)]),
    Gain =< Bound, Bound < Most.
test(samples_keep_their_shape) :-
    knapsack(1, 10, Taken, Gain),
    lsdl_solve(Taken, [maximize(Gain), trace(Samples), bound_trace(_)]),
    forall(member(Sample, Samples), Sample = sample(_, _, _)).
test(progress_line, Text == "lsdl: 1.5 s, best 3 / 40, bound 2 / 55, 10 moves/s") :-
    message_to_string(lsdl(progress(log, 1.5, 0, [3, 40], [2, 55], 10.0)), Text).

:- end_tests(bounds).

:- begin_tests(gap).

test(ends_a_search, [forall(member(Threads, [1, 2])), Status == satisfied]) :-
    knapsack(1, 200, Taken, Gain),
    lsdl_solve(Taken, [maximize(Gain), gap(0.02), threads(Threads), status(Status), bound(Bound)]),
    Bound > Gain,
    Bound - Gain =< 0.02 * Gain.
test(with_hooks, Status == satisfied) :-
    knapsack(1, 60, Taken, Gain),
    Taken = [X|_], freeze(X, true),
    lsdl_solve(Taken, [maximize(Gain), gap(3), status(Status), bound(Bound)]),
    Bound - Gain =< 3 * Gain.
test(is_exact, [forall(member(Gap-Expected, [1r3-30, 0.34-30, 0.33-20, 0-20, inf-30])),
                true(Within == true)]) :-
    X in 20..30,
    lsdl_hint([X], [30]),
    ( Gap == inf -> Fraction is inf ; Fraction = Gap ),
    lsdl_solve([X], [minimize(X), gap(Fraction)]),
    ( ( Expected == 30 -> X == 30 ; X < 30 ) -> Within = true ; Within = false ).
test(waits_for_the_penalty, Penalty == 0) :-
    X in 20..30, lsdl_soft(X #= 27, 1),
    lsdl_solve([X], [minimize(X), gap(10), penalty(Penalty)]).
test(negative, error(domain_error(not_less_than_zero, -0.1), lsdl_option(gap(-0.1)))) :-
    lsdl_solve([], [gap(-0.1)]).
test(no_number, error(type_error(number, small))) :-
    lsdl_solve([], [gap(small)]).

:- end_tests(gap).
