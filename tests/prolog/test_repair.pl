:- module(test_repair, []).

/** <module> The tentative assignment: repair, batches, hints, conflicts and lazy arc consistency
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/enumerate).
:- use_module(support/growth).
:- use_module(support/models).
:- use_module(support/settings).

% Two variables with the same tentative value.
twins(X, Y) :-
    [X, Y] ins 1..9,
    lsdl_hint([X, Y], [5, 5]).

% With X = Y = 5 in 1..9, Goal is violated, and X = 5 has no support in it.
unsupported(X, Y, X #> Y + 4).
unsupported(X, Y, X + Y #> 14).
unsupported(X, Y, X #= 2*Y).
unsupported(X, Y, abs(X - Y) #> 4).
unsupported(X, Y, tuples_in([[X, Y]], [[1, 5], [2, 6], [3, 6]])).
unsupported(X, Y, sum([X, Y, Z], #>, 23)) :- Z in 1..9.

post_unpropagated(Goal) :-
    with_options([propagation(false), mode(batch)], Goal).

:- begin_tests(repair).

test(an_empty_store_is_satisfied, Status-Goals == satisfied-[]) :-
    lsdl_status(Status),
    lsdl_conflicts(Goals).

test(a_post_repairs, [forall(preset(Preset)), Status == satisfied]) :-
    with_options([preset(Preset)], ( twins(X, Y), X #\= Y, lsdl_status(Status) )).

test(a_binding_repairs, Status == satisfied) :-
    twins(X, Y),
    Z in 1..9,
    X + Z #= Y + 3,
    X #\= Y,
    forall(between(1, 9, Value), ( X = Value, lsdl_status(satisfied) )),
    lsdl_status(Status).

test(aliasing_repairs, Status == satisfied) :-
    [X, Y, Z] ins 1..9,
    X #\= Y,
    Z #\= W,
    lsdl_hint([X, Y, Z, W], [1, 2, 2, 1]),
    X = Z,
    lsdl_status(Status).

test(repair_starts_from_the_old_solution) :-
    length(Vars, 50),
    Vars ins 1..100,
    pairwise_different(Vars),
    lsdl_value(Vars, [Old|Olds]),
    Vars = [Var|_],
    Var #\= Old,
    lsdl_value(Vars, [_|News]),
    News == Olds.

test(a_solved_store_needs_no_search, Moves == 0) :-
    queens(12, Rows),
    lsdl_value(Rows, Values),
    growth(moves, lsdl_solve(Rows), Moves),
    Rows == Values.

test(repair_can_be_deferred, forall(member(Option, [mode(batch), repair_limit(0)]))) :-
    twins(X, Y),
    with_options([Option], X #\= Y),
    lsdl_status(unknown),
    lsdl_solve([X, Y]),
    X =\= Y.

test(a_batch_repairs_at_its_end, Statuses == [unknown, unknown, satisfied]) :-
    twins(X, Y),
    lsdl_batch(( lsdl_batch(X #\= Y), lsdl_status(Nested), X #> 1, lsdl_status(Inside) )),
    lsdl_status(After),
    Statuses = [Nested, Inside, After].

test(a_batch_keeps_its_choices, Domains == [1..3, 1..5]) :-
    findall(Domain, ( lsdl_batch(( member(Max, [3, 5]), X in 1..Max )), fd_dom(X, Domain) ),
            Domains).

test(a_batch_ends_with_its_goal, [forall(member(Goal, [true, fail, throw(out)])),
                                  Status == satisfied]) :-
    ignore(catch(lsdl_batch(Goal), out, true)),
    twins(X, Y),
    X #\= Y,
    lsdl_status(Status).

test(unfinished_repair_resumes, Status == satisfied) :-
    twins(X, Y),
    with_options([repair_limit(0)], X #\= Y),
    _ in 1..2,
    lsdl_status(Status).

test(unlimited_repair_solves, forall(preset(Preset))) :-
    with_options([repair_limit(inf), preset(Preset)], ( queens(16, Rows), lsdl_status(satisfied) )),
    lsdl_value(Rows, Values, [max_iterations(0), preset(Preset)]),
    safe_queens(Values).

test(unlimited_repair_refutes, fail) :-
    with_options([repair_limit(inf)], pigeons(6, _)).

test(default_repair_is_linear_in_the_posts) :-
    pigeons(20, [Pigeon|_]),
    Posts = maplist(#\=(Pigeon)),
    length(Few, 500),
    length(Many, 2000),
    growth(iterations, call(Posts, Few), Some),
    growth(iterations, call(Posts, Many), More),
    More =< 8 * Some.

test(hints_are_the_tentative_values, Values == [7, 3, 2]) :-
    [X, Y] ins 1..9,
    X #\= Y,
    lsdl_hint([X, 3, Y], [7, 0, 2]),
    lsdl_value([X, 3, Y], Values).

test(a_hint_outside_the_domain_is_moved_in, Value == 9) :-
    X in 1..9,
    lsdl_hint([X], [100]),
    lsdl_value(X, Value).

test(a_hint_may_precede_the_constraints, Values == [7, 2]) :-
    lsdl_hint([X, Y], [7, 2]),
    [X, Y] ins 1..9,
    X #> Y,
    lsdl_value([X, Y], Values).

test(hints_keep_the_solutions, Hinted == Plain) :-
    queens(6, Rows),
    findall(Rows, assigned([1, 2, 3, 4, 5, 6], Rows), Plain),
    lsdl_hint(Rows, [1, 1, 1, 1, 1, 1]),
    findall(Rows, assigned([1, 2, 3, 4, 5, 6], Rows), Hinted).

test(conflicts_are_as_posted, Goals == [X #\= Y, all_different([X, Y, Z]), sum([X, Y], #<, Z)]) :-
    [X, Y, Z] ins 1..9,
    X #\= Y,
    Y #=< Z,
    all_different([X, Y, Z]),
    sum([X, Y], #<, Z),
    lsdl_hint([X, Y, Z], [3, 3, 4]),
    lsdl_conflicts(Goals).

test(status_and_conflicts_do_not_search, Moves == 0) :-
    pigeons(20, _),
    growth(iterations, ( lsdl_status(unknown), lsdl_conflicts([_|_]) ), Moves).

test(backtracking_removes_a_conflict, Status-Goals == satisfied-[]) :-
    twins(X, Y),
    \+ \+ post_unpropagated(X #\= Y),
    lsdl_status(Status),
    lsdl_conflicts(Goals).

:- end_tests(repair).

:- begin_tests(lazy).

test(an_unsupported_value_leaves_until_backtracking,
     forall(( preset(Preset), clause(unsupported(_, _, _), _, Clause) ))) :-
    clause(unsupported(X, Y, Goal), Body, Clause),
    call(Body),
    twins(X, Y),
    post_unpropagated(Goal),
    \+ \+ (   growth(pruned, lsdl_value(X-Y, _, [preset(Preset)]), Pruned),
              Pruned > 0,
              \+ in_domain(X, 5)
          ),
    fd_dom(X, 1..9).

test(repair_prunes_too, fail) :-
    twins(X, Y),
    with_options([propagation(false)], X #> Y + 4),
    in_domain(X, 5).

% Y = 5 is supported by X = 1, although X is 5 at the time.
test(a_supported_value_stays) :-
    twins(X, Y),
    post_unpropagated(tuples_in([[X, Y]], [[1, 5], [2, 6], [3, 6]])),
    lsdl_value(X-Y, _),
    in_domain(Y, 5).

% The value has support in one constraint, and lacks it in the other.
test(one_constraint_is_enough, fail) :-
    twins(X, Y),
    Z in 1..9,
    post_unpropagated(( X #\= Z, X #> Y + 4 )),
    lsdl_value(X-Y, _),
    in_domain(X, 5).

test(only_current_values_are_examined, Domain == 1..9) :-
    [X, Y] ins 1..9,
    lsdl_hint([X, Y], [9, 1]),
    post_unpropagated(X #> Y + 4),
    lsdl_value(X-Y, _),
    fd_dom(X, Domain).

test(it_can_be_turned_off, Domain == 1..9) :-
    twins(X, Y),
    post_unpropagated(X #> Y + 4),
    lsdl_value(X-Y, _, [lazy(false)]),
    fd_dom(X, Domain).

test(an_emptied_domain_fails, [forall(( member(Preset, [genet, max]), member(Max, [3, 9, 100]) )),
                               fail]) :-
    [X, Y, Z] ins 1..Max,
    post_unpropagated(( X #< Y, Y #< Z, Z #< X )),
    lsdl_solve([X, Y, Z], [preset(Preset), max_iterations(1000000)]).

test(an_emptied_domain_fails_a_post, fail) :-
    [X, Y] ins 1..5,
    with_options([propagation(false), preset(genet)], X #> Y + 5).

test(without_it_the_thesis_presets_prove_nothing, [forall(member(Preset, [genet, max])),
                                                   Status == unknown]) :-
    [X, Y] ins 1..5,
    post_unpropagated(X #> Y + 5),
    lsdl_solve([X, Y], [preset(Preset), lazy(false), max_iterations(1000), status(Status)]).

test(pruning_to_one_value_binds, X == 2) :-
    [X, Y] ins 1..2,
    lsdl_hint([X, Y], [1, 1]),
    with_options([propagation(false)], X #> Y).

:- end_tests(lazy).
