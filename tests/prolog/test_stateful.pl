:- module(test_stateful, []).

/** <module> Random sequences of operations against brute force, and the faults that they have found

`make soak` plays many more. To replay one:
`swipl tests/soak/run.pl sequences --from=SEED --count=1`.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/referee).
:- use_module(support/settings).

:- begin_tests(stateful).

test(sequences, Faults == 0) :-
    play_seeds(1, 600, Faults).

test(a_wrong_definition_is_noticed, Fault == lost([[1]])) :-
    fault(script([0, 1, 2], [X], [post((X #\= 1)-true), enumerate([X], [])]), Fault).

test(labeling_minimises_without_propagation, Pairs == [2-1, 1-1, 2-2, 1-2]) :-
    with_options([propagation(false)],
                 findall(X-Y, ( [X, Y] ins 1..2, labeling([min(3*Y - X)], [X, Y]) ), Pairs)).

test(a_copy_is_optimised_without_wishes, Copy == [2, 1]) :-
    [X, Y] ins 1..2,
    copy_term([X, Y], Copy),
    Copy = [A, B],
    lsdl_solve(Copy, [maximize(A - B), wishes(false)]).

test(an_assumed_negation_leaves_the_truth_value_alone, Domains == [1..2, 3..4]) :-
    X in 1..2,
    Y in 3..4,
    lsdl_assume(#\ all_different([X, Y]), Handle),
    \+ lsdl_value(X, _),
    lsdl_retract(Handle),
    lsdl_value(X, _),
    maplist(fd_dom, [X, Y], Domains).

test(a_wish_with_its_own_variables_is_judged_rightly_at_a_limit) :-
    Wish = global_cardinality([X, Y], [0-1, 1-1], [cost(Cost, [[1, 2], [3, 5]])]),
    [X, Y] ins 0..1,
    Cost in 5..6,
    dif(X, Y),
    lsdl_soft(Wish, 1),
    forall(( between(1, 8, Limit), between(1, 5, Seed),
             lsdl_solve([X, Y, Cost], [max_iterations(Limit), seed(Seed), status(_), penalty(1)]),
             ground(Wish)
           ),
           \+ Wish).

test(an_assumption_may_post_nothing, Pairs == [a-(1 #= 1)]) :-
    lsdl_assume(1 #= 1, a),
    lsdl_assumptions(Pairs).

test(a_trial_move_after_lazy_pruning_is_taken_back, forall(between(1, 40, Seed))) :-
    with_options([propagation(false)],
                 (   [A, B] ins 1\/4\/5,
                     lsdl_solve([A, B], [ near([1, 4]), maximize(2 mod B rdiv (B mod 2)),
                                          preset(max), max_iterations(1), seed(Seed), status(_)
                                        ])
                 )),
    B \== 4.

test(labeling_ends_if_its_bound_overflows, Faults == 0) :-
    play_seeds(42237, 42237, Faults).

:- end_tests(stateful).
