:- module(test_labeling, []).

/** <module> labeling/2: order, completeness, optima, hooks and interrupts
*/

:- use_module(library(apply)).
:- use_module(library(clpb), [sat/1]).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/enumerate).
:- use_module(support/formulas).
:- use_module(support/models).
:- use_module(support/reference).

options([Selection, Order, Split]) :-
    member(Selection, [leftmost, ff, ffc, min, max]),
    member(Order, [up, down]),
    member(Split, [step, enum, bisect]).

% Both libraries narrow these alike.
plain_model([X, Y, Z], (X in -3.. -1 \/ 2, Y in 0..2, Z in -2..0 \/ 4..5)).
plain_model([X, Y, Z], (X in 1..4, Y in 2..4, Z in 0..3, X #\= Y, Y #\= Z)).
plain_model([X, Y, Z], ([X, Y, Z] ins 1..4, X #< Z, Y #\= Z)).
plain_model([X, 7, Y, X], (X in -101 \/ -100 \/ 0 \/ 99, Y in -5.. -1)).

misuse(labeling(Options, [])) :-
    member(Options, [_, foo, [_], [ff|_], [foo], [ff, ff], [ff, ffc], [up, down], [step, enum],
                     [min(_, _)], [random_value(a)]]).
misuse(label(Vars)) :-
    member(Vars, [_, foo, [_], [a], [1|_], [1.0], [[1]], [1 + 1]]).
misuse((X #> 0, label([X]))).
misuse((X in 1..2, labeling([min(foo)], [X]))).
misuse((X in 1..2, labeling([min(_)], [X]))).
misuse(( [X, Y] ins 1..2, labeling([max(Y)], [X]) )).
misuse(indomain(_)).
misuse(indomain(a)).

%   trap(-Vars): the first value of the first variable has no solution, which shows only after 30
%   more choices. The solutions differ in the last three variables alone.

trap([Free|Vars]) :-
    length(Padding, 30),
    [Free|Padding] ins 0..1,
    maplist(excludes(Free), Padding),
    length(Last, 3),
    Last ins 1..3,
    pairwise_different(Last),
    maplist(#>=(2 + Free), Last),
    append(Padding, Last, Vars).

excludes(A, B) :- A + B #=< 1.

mirrored(Size, Row, Mirrored) :-
    Mirrored is Size + 1 - Row.

stopped(Goal) :-
    catch(( call_with_time_limit(0.05, Goal), fail ), time_limit_exceeded, true).

% Many small distinct values are easy to find, but the least maximum takes a pigeonhole proof.
hard_optimum(Vars, Cost) :-
    length(Vars, 25),
    Vars ins 1..40,
    pairwise_different(Vars),
    Cost in 1..40,
    maplist(#>=(Cost), Vars).

hook(true, _).
hook(dif(X, Y), [X, Y, _]).
hook(dif(X-Z, 0-0), [X, _, Z]).
hook(freeze(Z, Z mod 2 =:= 1), [_, _, Z]).
hook(freeze(X, Y #> X), [X, Y, _]).
hook(when(ground(X+Y+Z), X + Y + Z > 3), [X, Y, Z]).
hook(( B #<==> X #> 1, C #<==> Y #> 1, sat(B =\= C) ), [X, Y, _]).

% Gives each solution once, in the order of its costs.
ranks(Hook, Vars) :-
    Objectives = [_, _],
    maplist(random_objective(Vars), Objectives, Costs),
    Model = ( Vars ins 0..3, Hook ),
    findall(Vars, ( Model, assigned([0, 1, 2, 3], Vars) ), Expected),
    findall(Key-Vars, ( Model, labeling(Objectives, Vars), maplist(is, Key, Costs) ), Pairs),
    pairs_values(Pairs, Found),
    msort(Found, Expected),
    msort(Pairs, Pairs).

random_objective([X, Y, Z], Objective, Cost) :-
    random_member(Expression, [X, X + Y, X - 2*Z, X*Y - Z, abs(Y - Z), max(X, Z), (X + Y) mod 3, 4]),
    random_member(Objective-Cost, [min(Expression)-Expression, max(Expression)-(-Expression)]).

:- begin_tests(labeling).

test(order_of_clpfd, forall(options(Options))) :-
    forall(plain_model(Vars, Model),
           same_answers_as_clpfd(Vars, ( Model, labeling(Options, Vars) ))).

test(order_of_clpfd_among_ties, forall(member(Options, [[], [down], [enum], [bisect, down]]))) :-
    forall(( plain_model([X, Y, Z], Model),
             member(Objectives, [[min(X + Y)], [max(Z), min(Y)], [max(abs(X - Z))]])
           ),
           (   append(Objectives, Options, All),
               same_answers_as_clpfd([X, Y, Z], ( Model, labeling(All, [X, Y, Z]) ))
           )).

test(indomain_ascends, Found == [-2, 5, 6, 1000]) :-
    X in 1000 \/ 5..6 \/ -2,
    findall(X, indomain(X), Found).

test(errors_of_clpfd, forall(misuse(Goal))) :-
    same_as_clpfd(Goal).

test(random_orders_repeat) :-
    length(Vars, 3),
    Vars ins 1..4,
    findall(Found,
            (   member(Seed, [1, 1, 2]),
                findall(Vars, labeling([random_variable(Seed), random_value(Seed)], Vars), Found)
            ),
            [First, First, Other]),
    First \== Other,
    findall(Vars, label(Vars), All),
    maplist(msort, [First, Other], [All, All]).

test(small_programs_keep_their_order, Count == 92) :-
    queens(8, Rows),
    findall(Rows, label(Rows), Found),
    sort(Found, Found),
    length(Found, Count).

test(many_variables_keep_their_order, Sums == [0, 1, 1, 2]) :-
    length(Vars, 150),
    Vars ins 0..1,
    once(findnsols(4, Vars, label(Vars), Found)),
    sort(Found, Found),
    maplist(sum_list, Found, Sums).

test(copies_are_labeled, Found == [1, 2, 3]) :-
    X in 1..3,
    copy_term(X, Copy),
    findall(Copy, label([Copy]), Found).

test(local_search_finds_the_first) :-
    queens(50, Rows),
    once(findnsols(3, Rows, label(Rows), Found)),
    maplist(safe_queens, Found),
    sort(Found, [_, _, _]).

test(each_once_after_local_search, forall(member(Options, [[], [ff, bisect], [enum]]))) :-
    trap(Vars),
    once(append(_, [X, Y, _], Vars)),
    lsdl_statistics(moves, Before),
    findall(X-Y, labeling(Options, Vars), Found),
    lsdl_statistics(moves, After),
    After > Before,
    msort(Found, [1-2, 1-3, 2-1, 2-3, 3-1, 3-2]).

test(explicit_orders_are_kept, forall(member(Options, [[order(strict)], [leftmost], [up], [down]]))) :-
    queens(20, Rows),
    once(labeling(Options, Rows)),
    (   Options == [down]
    ->  maplist(mirrored(20), Rows, First)
    ;   First = Rows
    ),
    First == [1, 3, 5, 2, 4, 13, 15, 12, 18, 20, 17, 9, 16, 19, 8, 10, 7, 14, 6, 11].

test(hooks_reject_solutions, forall(hook(Hook, Vars))) :-
    Vars = [_, _, _],
    Vars ins 0..3,
    call(Hook),
    findall(Vars, assigned([0, 1, 2, 3], Vars), Expected),
    forall(options(Options),
           (   findall(Vars, labeling(Options, Vars), Found),
               msort(Found, Expected)
           )).

test(order_of_cost, forall(hook(Hook, Vars))) :-
    Vars = [_, _, _],
    each_seed(10, ranks(Hook, Vars)).

test(an_optimum_in_a_wide_domain, X-Y == 333333333-1) :-
    [X, Y] ins 1..1000000000,
    3*X + Y #=< 1000000000,
    once(labeling([max(X)], [X, Y])).

test(a_hook_rejects_a_long_run_of_costs, X == 500) :-
    X in 1..1000,
    freeze(X, X >= 500),
    once(labeling([min(X)], [X])).

test(interrupted_search, forall(member(Options, [[], [ff], [order(strict)]]))) :-
    pigeons(20, Pigeons),
    stopped(labeling(Options, Pigeons)),
    term_variables(Pigeons, Pigeons).

test(interrupted_proof_gives_no_optimum, forall(member(Sense, [min, max]))) :-
    hard_optimum(Vars, Cost),
    memberchk(Sense-Objective, [min-min(Cost), max-max(-Cost)]),
    stopped(labeling([Objective], [Cost|Vars])),
    lsdl_solve(Vars).

:- end_tests(labeling).
