:- module(test_optimising, []).

/** <module> Objectives, wishes, near/1 and assumptions, as a user meets them
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/enumerate).
:- use_module(support/meaning).
:- use_module(support/models).

% Pigeons wish for holes of their own, with one too few: the best is soon found, and never proved.
crowded(Pigeons) :-
    length(Pigeons, 30),
    Pigeons ins 1..29,
    foldl(wish_apart, Pigeons, [], _).

wish_apart(Pigeon, Others, [Pigeon|Others]) :-
    maplist(wish_differ(Pigeon), Others).

wish_differ(X, Y) :- lsdl_soft(X #\= Y, 1).

far_apart(X, Y) :-
    Gap #= abs(X - Y),
    Gap #> 3.

random_comparison(Vars, Comparison) :-
    maplist(random_member_of(Vars), [X, Y, Z]),
    random_between(-2, 2, K),
    random_member(Relation, [#\=, #\=, #<, #>=, #=]),
    random_member(Left, [X, X + Z, abs(X - Z), X * Z]),
    Comparison =.. [Relation, Left, Y + K].

random_member_of(List, Member) :- random_member(Member, List).

random_wish(Vars, Wish-Weight) :-
    random_comparison(Vars, Wish),
    random_between(1, 5, Weight).

% The costs in rank order, for ground variables.
costs(Wishes, Vars, Old, Gain, [Penalty, Changes, Loss]) :-
    aggregate_all(sum(Weight), ( member(Wish-Weight, Wishes), \+ holds(Wish) ), Penalty),
    aggregate_all(count, ( nth1(I, Vars, New), \+ nth1(I, Old, New) ), Changes),
    Loss is -Gain.

wish(Wish-Weight) :- lsdl_soft(Wish, Weight).

agrees_with_brute_force(Seed) :-
    set_random(seed(Seed)),
    Vars = [A, B, C, _],
    length(Rules, 2),
    maplist(random_comparison(Vars), Rules),
    random_between(0, 6, Count),
    length(Wishes, Count),
    maplist(random_wish(Vars), Wishes),
    length(Old, 4),
    maplist(random_between(0, 4), Old),
    Gain = A * B - C,
    ( maybe(0.2) -> Hook = dif(A, B) ; Hook = true ),
    findall(Costs,
            ( assigned([0, 1, 2, 3], Vars), Hook, maplist(holds, Rules),
              costs(Wishes, Vars, Old, Gain, Costs)
            ),
            All),
    (   Vars ins 0..3, Hook, maplist(call, Rules), maplist(wish, Wishes),
        lsdl_solve(Vars, [near(Old), maximize(Gain), status(Status), penalty(Penalty), unmet(Unmet)])
    ->  Status == optimal,
        costs(Wishes, Vars, Old, Gain, Found),
        min_member(Found, All),
        Found = [Penalty|_],
        findall(lsdl_soft(Wish, Weight), ( member(Wish-Weight, Wishes), \+ holds(Wish) ), Unmet)
    ;   All == []
    ).

:- begin_tests(objectives).

test(brute_force, forall(between(1, 300, Seed))) :-
    agrees_with_brute_force(Seed).
test(ranks, [X, Y] == [9, 0]) :-
    [X, Y] ins 0..9, X + Y #= 9,
    lsdl_solve([X, Y], [minimize(X mod 3), maximize(X)]).
test(binds_the_objective, Most == 4) :-
    X in 4..9, Most #>= X,
    lsdl_solve([X], [minimize(Most)]).
test(wide_domains, X-Y == 500000000000-500000000000) :-
    [X, Y] ins 0..1000000000000, X + Y #=< 1000000000000,
    lsdl_solve([X, Y], [maximize(min(X, Y)), status(optimal)]).
test(bounds_do_not_outlive_the_search, Domains == [0..9, 0..9]) :-
    [X, Y] ins 0..9, X #\= Y,
    lsdl_value(X + Y, 1 + 0, [minimize(X + 2*Y)]),
    maplist(fd_dom, [X, Y], Domains).
test(no_solution, fail) :-
    pigeons(4, Pigeons),
    Pigeons = [First|_],
    lsdl_solve(Pigeons, [minimize(First)]).
test(no_solution_without_bounds, fail) :-
    X #< Y, Y #< X,
    lsdl_solve([X, Y], [minimize(X)]).
test(best_so_far, Status-Penalty == satisfied-1) :-
    crowded(Pigeons),
    lsdl_solve(Pigeons, [max_iterations(3000), status(Status), penalty(Penalty)]),
    ground(Pigeons).
test(best_so_far_without_status) :-
    crowded(Pigeons),
    lsdl_solve(Pigeons, [max_iterations(100)]),
    ground(Pigeons).
test(unknown_binds_nothing, Status == unknown) :-
    pigeons(20, Pigeons),
    Pigeons = [First|_],
    lsdl_solve(Pigeons, [minimize(First), max_iterations(50), status(Status)]),
    maplist(var, Pigeons).
test(proves_a_knapsack, Status == optimal) :-
    set_random(seed(1)),
    length(Taken, 100), Taken ins 0..1,
    findall(Numbers, ( between(1, 2, _), randseq(100, 1000, Numbers) ), [Weights, Values]),
    scalar_product(Weights, Taken, #=<, 12000),
    scalar_product(Values, Taken, #=, Value),
    lsdl_solve(Taken, [maximize(Value), max_iterations(200000), status(Status)]).
test(target, Status == satisfied) :-
    crowded(Pigeons),
    lsdl_solve(Pigeons, [target(2), status(Status), penalty(Penalty)]),
    Penalty =< 2.
test(target_when_maximising) :-
    queens(30, Rows),
    numlist(1, 30, Weights),
    scalar_product(Weights, Rows, #=, Sum),
    lsdl_solve(Rows, [maximize(Sum), target(7600)]),
    Sum >= 7600.
test(runs_repeat, First == Second) :-
    findall(Pigeons,
            ( between(1, 2, _), crowded(Pigeons), lsdl_solve(Pigeons, [max_iterations(500)]) ),
            [First, Second]).
test(on_solution_sees_each_better_one) :-
    [X, Y] ins 0..100, X + 2*Y #=< 70, Area #= X*Y,
    Seen = seen([]),
    lsdl_solve([X, Y], [maximize(Area), on_solution(note(Seen, X*Y))]),
    Seen = seen([Best|Earlier]),
    Best == 612,
    sort(0, @>, [Best|Earlier], [Best|Earlier]).
test(on_solution_may_use_the_library, Seen == seen([2])) :-
    X in 1..1000, Seen = seen([]),
    lsdl_hint([X], [1]),
    lsdl_solve([X], [minimize(X), on_solution(( Y #> X, lsdl_solve([Y], [minimize(Y)]),
                                                 note(Seen, Y) ))]).
test(on_solution_may_throw) :-
    crowded(Pigeons),
    catch(lsdl_solve(Pigeons, [on_solution(throw(enough))]), enough, true),
    maplist(var, Pigeons),
    lsdl_solve(Pigeons, [wishes(false)]).
test(trace_ends_at_the_best) :-
    [X, Y] ins 0..100, X + 2*Y #=< 70,
    lsdl_solve([X, Y], [maximize(X*Y), trace(Samples)]),
    last(Samples, sample(_, 0, [612])),
    msort(Samples, Samples).
test(unbounded, [ forall(member(Hook, [true, dif(X, 0)])),
                  throws(error(representation_error(max_integer), lsdl_unbounded(maximize(_))))
                ]) :-
    X #> Y, Y #> 0, Hook,
    lsdl_solve([X], [maximize(2*X - Y)]).
test(bad_options, [forall(bad_option(X, Option, Error)), throws(error(Error, _))]) :-
    X in 1..3,
    lsdl_solve([X], [Option]).

bad_option(_, minimize(foo), domain_error(clpfd_expression, foo)).
bad_option(X, maximize(X + 1.5), domain_error(clpfd_expression, 1.5)).
bad_option(_, minimize(_), instantiation_error).
bad_option(X, minimize(X * 10^20), representation_error(max_integer)).
bad_option(_, target(low), type_error(integer, low)).
bad_option(_, on_solution(7), type_error(callable, 7)).
bad_option(_, near([1, 2]), domain_error(list_of_length(1), [1, 2])).
bad_option(_, near([a]), type_error(integer, a)).
bad_option(_, wishes(maybe), type_error(_, maybe)).

note(Seen, Expression) :-
    Value is Expression,
    arg(1, Seen, Values),
    nb_setarg(1, Seen, [Value|Values]).

:- end_tests(objectives).

:- begin_tests(near).

test(takes_the_shape_of_the_term, Copy == plan([2, 3], 1)) :-
    [X, Y, Z] ins 1..3, all_different([X, Y, Z]),
    lsdl_value(plan([X, Y], Z), Copy, [near(plan([_, 3], 1))]).
test(proves_a_few_changes_among_many, Status-Changes == optimal-3) :-
    length(Vars, 300), Vars ins 1..3,
    Vars = [First|Rest],
    foldl([X, Y, X]>>(X #\= Y), Rest, First, _),
    findall(Value, ( between(1, 300, I), Value is 1 + I mod 2 ), Old),
    maplist(leave(Vars, Old), [10, 100, 200]),
    lsdl_solve(Vars, [near(Old), status(Status)]),
    aggregate_all(count, ( nth1(I, Vars, New), \+ nth1(I, Old, New) ), Changes).

leave(Vars, Old, Place) :-
    nth1(Place, Vars, Var),
    nth1(Place, Old, Value),
    Var #\= Value.

:- end_tests(near).

:- begin_tests(wishes).

test(rank_before_objectives, X == 7) :-
    X in 0..9, lsdl_soft(X #> 6, 1),
    lsdl_solve([X], [minimize(1000*X)]).
test(hard_constraints_hold, Penalty == 1000) :-
    X in 0..9, X #< 3, lsdl_soft(X #> 6, 1000),
    lsdl_solve([X], [penalty(Penalty)]),
    X < 3.
test(count_after_binding, Penalty == 5) :-
    X in 0..9, lsdl_soft(X #> 6, 2), X = 1, lsdl_soft(X #> 2, 3),
    lsdl_solve([X], [penalty(Penalty)]).
test(count_for_one_problem_only, Penalties == [2, 3]) :-
    [X, Y] ins 0..1, lsdl_soft(X #> 6, 2), lsdl_soft(Y #> 6, 3),
    maplist([Var, Penalty]>>lsdl_solve([Var], [penalty(Penalty)]), [X, Y], Penalties).
test(connect_variables, X == 9) :-
    [X, Y] ins 0..9, lsdl_soft(X #= Y, 1), lsdl_soft(Y #= 9, 1),
    lsdl_solve([X]).
test(survive_copying_and_unifying, Penalty == 1) :-
    [X, Y] ins 0..9, lsdl_soft(X #< Y, 1), lsdl_soft(all_different([X, 4]), 2),
    copy_term(X-Y, A-B),
    A = B,
    lsdl_solve([A], [penalty(Penalty)]).
test(go_on_backtracking, Penalty == 0) :-
    X in 0..9, \+ \+ lsdl_soft(X #> 10, 1),
    lsdl_solve([X], [penalty(Penalty)]).
test(own_predicates, [X, Y] == [0, 4]) :-
    [X, Y] ins 0..9, lsdl_soft(far_apart(X, Y), 1),
    lsdl_solve([X, Y], [minimize(X), minimize(Y), penalty(0)]).
test(own_predicates_count_rightly_at_a_limit, forall(between(0, 5, Limit))) :-
    [X, Y] ins 0..9, X #> Y + 4, lsdl_soft(far_apart(X, Y), 1),
    lsdl_solve([X, Y], [max_iterations(Limit), penalty(Penalty), status(Status)]),
    ( Status == unknown -> true ; Penalty == 0 ).
test(with_anonymous_outputs, [forall(anonymous([A, B], Wish)), true(Penalty-First == 5-[1, 2])]) :-
    [A, B] ins 1..2, lsdl_soft(Wish, 5),
    findall([A, B], once(label([A, B])), [First]),
    [A, B] = [1, 1],
    lsdl_solve([], [penalty(Penalty)]).
test(a_list_is_a_conjunction, X == 2) :-
    X in 0..9, lsdl_soft([X #> 1, X #< 3], 1), lsdl_solve([X]).
test(order_a_labeling, Solutions == [2, 1, 0, 3]) :-
    X in 0..3, lsdl_soft(X #= 2, 2), lsdl_soft(atleast(1, [X], [1, 2]), 1),
    findall(X, label([X]), Solutions).
test(leave_a_strict_order, Solutions == [0, 1, 2]) :-
    X in 0..2, lsdl_soft(X #= 2, 2),
    findall(X, indomain(X), Solutions).
test(do_not_repeat_a_partial_labeling, Solutions == [0, 1]) :-
    [X, Y] ins 0..1, lsdl_soft(X #= Y, 1),
    findall(X, label([X]), Solutions).
test(bad_input, [forall(bad_wish(X, Goal, Error)), throws(error(Error, _))]) :-
    X in 1..3,
    call(Goal).

anonymous([A, B], cumulative([task(A, 1, _, 1, _), task(B, 1, _, 1, _)])).
anonymous(Vars, global_cardinality(Vars, [1-1, 2-_])).

bad_wish(X, lsdl_soft(X > 1, 1), domain_error(lsdl_constraint, _ > 1)).
bad_wish(X, lsdl_soft(X \= 1, 1), domain_error(lsdl_constraint, _)).
bad_wish(X, lsdl_soft((X #> 1, \+ X #= 2), 1), domain_error(lsdl_constraint, _)).
bad_wish(X, lsdl_soft(X #> 1, 0), type_error(positive_integer, 0)).
bad_wish(X, lsdl_soft(X #> 1, 1.5), type_error(_, 1.5)).
bad_wish(X, lsdl_soft(X #> 1, _), instantiation_error).
bad_wish(X, lsdl_soft(X #> foo, 1), domain_error(clpfd_expression, foo)).
bad_wish(X, lsdl_soft(all_different([X, a]), 1), type_error(integer, a)).
bad_wish(X, lsdl_soft(member(X, [1, 2]), 1), domain_error(lsdl_constraint, _)).
bad_wish(X, lsdl_soft(dif(X, 1), 1), domain_error(lsdl_constraint, _)).
bad_wish(X, lsdl_soft(( X #> 1, Search ), 1), permission_error(search, lsdl_store, _)) :-
    member(Search, [lsdl_solve([X]), lsdl_value(X, _), label([X])]).
bad_wish(X, lsdl_soft(lsdl_soft(X #> 1, 1), 1), domain_error(lsdl_constraint, _)).
bad_wish(_, lsdl_soft("text", 1), type_error(callable, "text")).

test(a_unification_can_be_broken, X-Penalty == 2-1) :-
    X in 1..3, lsdl_soft(X = 3, 1), lsdl_soft(X #= 2, 2),
    lsdl_solve([X], [penalty(Penalty)]).
test(an_unconstrained_objective_is_named,
     throws(error(instantiation_error, lsdl_option(minimize(_))))) :-
    X in 1..3,
    lsdl_solve([X], [minimize(X + _)]).

:- end_tests(wishes).

:- begin_tests(assumptions).

test(bind_and_prune_nothing, Domains == [1..3, 1..3]) :-
    [X, Y] ins 1..3, X #\= Y, lsdl_assume(X #= 1, _), lsdl_assume(Y #< 3, _),
    lsdl_value(X-Y, 1-2),
    maplist(fd_dom, [X, Y], Domains).
test(leave_nothing_after_a_partial_labeling, Domain == 1..5) :-
    [X, Y] ins 1..5, lsdl_assume(X #< Y, Handle),
    once(labeling([down], [X])),
    X == 4,
    lsdl_retract(Handle),
    fd_dom(Y, Domain).
test(retract_in_any_order, forall(permutation([1, 2, 3], [First, Second, Last]))) :-
    X in 1..3,
    lsdl_assume(X #\= 1, 1), lsdl_assume(X #\= 2, 2), lsdl_assume(X #\= 3, 3),
    \+ lsdl_value(X, _),
    lsdl_retract(First),
    lsdl_value(X, First),
    lsdl_retract(Second),
    findall(X, label([X]), Left),
    subtract([1, 2, 3], [Last], Left).
test(backtracking_undoes_a_retraction, Values == [3]) :-
    X in 1..3, lsdl_assume(X #> 2, Handle), \+ \+ lsdl_retract(Handle),
    findall(X, label([X]), Values).
test(are_repaired, Status-Conflicts == satisfied-[]) :-
    [X, Y] ins 1..9, lsdl_hint([X, Y], [1, 1]), lsdl_assume(X + Y #= 17, _),
    lsdl_status(Status), lsdl_conflicts(Conflicts).
test(clash_without_failing_a_post, Conflicts == [lsdl_assume(X #> 5, rule)]) :-
    X in 1..3,
    setup_call_cleanup(lsdl_set_option(repair_limit(inf)), lsdl_assume(X #> 5, rule),
                       lsdl_set_option(repair_limit(auto))),
    lsdl_conflicts(Conflicts).
test(bind_objectives, X == 4) :-
    X in 1..9, lsdl_assume(X #> 3, _), lsdl_solve([X], [minimize(X)]).
test(bound_a_labeling, Values == [3, 2, 1]) :-
    lsdl_assume(X in 1..3, _), findall(X, labeling([max(X)], [X]), Values).
test(are_listed, Pairs == [b-(X #> 1), Handle-(X = 2)]) :-
    lsdl_assume(X #> 0, a), lsdl_assume(X #> 1, b), lsdl_assume(X = 2, Handle), lsdl_retract(a),
    lsdl_assumptions(Pairs).
test(may_hold_already, forall(member(Goal, [1 #< 2, X #= X, true, circuit([2, 1])]))) :-
    lsdl_assume(Goal, Handle), lsdl_solve([]), lsdl_retract(Handle).
test(retract_twice, throws(error(existence_error(lsdl_assumption, _), _))) :-
    lsdl_assume(_ #> 0, Handle), lsdl_retract(Handle), lsdl_retract(Handle).
test(stale_handle, throws(error(existence_error(lsdl_assumption, _), _))) :-
    findall(Handle, lsdl_assume(_ #> 0, Handle), [Stale]),
    lsdl_assume(_ #> 1, _),
    lsdl_retract(Stale).
test(unbound_handle, throws(error(instantiation_error, _))) :-
    lsdl_retract(_).

:- end_tests(assumptions).
