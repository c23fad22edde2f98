:- module(test_predicates, []).

/** <module> lsdl_constraint/1. support/entries/predicates.pl puts it through the common checks.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/settings).

coprime(X, Y) :- gcd(X, Y) =:= 1.

counted(Goal) :-
    flag(calls, N, N + 1),
    call(Goal).

counted_coprime(X, Y) :- counted(coprime(X, Y)).

wanted(X) :- nb_getval(wanted, N), X =:= N.

calls(Goal, Calls) :-
    flag(calls, _, 0),
    call(Goal),
    flag(calls, Calls, Calls).

% An arbitrary relation.
lucky(Seed, Percent, Values) :-
    term_hash(Seed-Values, Hash),
    Hash mod 100 < Percent.

random_rule(Vars, lucky(Seed, Percent, Scope)) :-
    random_between(1, 3, Arity),
    length(Scope, Arity),
    maplist(some(Vars), Scope),
    random_between(1, 2, Seed),
    random_member(Percent, [50, 90]).

some(Vars, Var) :- random_member(Var, Vars).

% Before its domains a rule is called on demand, and after them it is a table.
agrees_with_brute_force(Seed) :-
    set_random(seed(Seed)),
    length(Vars, 4),
    length(Rules, 6),
    maplist(random_rule(Vars), Rules),
    Rules = [A, B, C, D, E, F],
    findall(Cost-Vars,
            (   maplist(between(0, 3), Vars), A, B, ( C -> D ; true ), E,
                ( F -> Cost = 0 ; Cost = 5 )
            ),
            Expected),
    random_permutation([ Vars ins 0..3, lsdl_constraint(A), lsdl_constraint(B),
                         lsdl_constraint(C) #==> lsdl_constraint(D),
                         lsdl_assume(lsdl_constraint(E), _), lsdl_soft(lsdl_constraint(F), 5)
                       ],
                       Posts),
    findall(Vars, ( maplist(call, Posts), labeling([order(strict)], Vars) ), Found),
    findall(Vars, member(_-Vars, Expected), Found),
    (   maplist(call, Posts),
        lsdl_solve(Vars, [penalty(Penalty)])
    ->  memberchk(Penalty-Vars, Expected),
        \+ ( member(Less-_, Expected), Less < Penalty )
    ;   Expected == []
    ).

pairwise(_, []) :- !.
pairwise(Relation, [X|Ys]) :-
    maplist(related(Relation, X), Ys),
    pairwise(Relation, Ys).

related(Relation, X, Y) :- lsdl_constraint(call(Relation, X, Y)).

fragile(X, Y) :-
    (   nb_current(broken, true)
    ->  throw(broken)
    ;   (X + Y) mod 97 =:= 0
    ).

search(Vars, lsdl_solve(Vars)).
search(Vars, lsdl_solve(Vars, [threads(2)])).
search(Vars, lsdl_solve(Vars, [preset(genet)])).
search([X, Y], lsdl_solve([X, Y], [minimize(X + Y)])).
search(Vars, label(Vars)).
search([X, Y], labeling([max(X)], [X, Y])).

is_square(X) :- Y in 0..X, Y*Y #= X, label([Y]).

:- begin_tests(predicates).

test(random_models, forall(member(Options, [[], [propagation(false)], [threads(2)]]))) :-
    with_options(Options, forall(between(1, 100, Seed), agrees_with_brute_force(Seed))).

test(prunes, Domains == [1\/5\/7, 6..7]) :-
    X in 1..7,
    lsdl_constraint(coprime(X, 6)),
    Y in 1..7,
    lsdl_constraint(Y > 5),
    maplist(fd_dom, [X, Y], Domains).

test(prunes_once_domains_are_small, Domain == 1\/5\/7) :-
    lsdl_constraint(coprime(X, Y)),
    X in 1..10,
    Y = 6,
    fd_dom(X, Domain).

test(a_table_is_shared, Calls == 400) :-
    length(Vars, 8),
    Vars ins 1..20,
    calls(( pairwise(counted_coprime, Vars), lsdl_solve(Vars) ), Calls).

test(a_search_tabulates_what_was_unbounded, Calls == 2500) :-
    with_options([mode(batch)], ( lsdl_constraint(counted_coprime(X, Y)), [X, Y] ins 2..51 )),
    calls(lsdl_value([X, Y], _), Calls).

test(answers_are_remembered, Again == 0) :-
    [X, Y] ins 1..1000000,
    lsdl_constraint(counted(coprime(X, Y))),
    calls(\+ \+ X-Y = 1234-4321, First),
    First > 0,
    calls(X-Y = 1234-4321, Again).

test(backtracking_forgets, Found == [1, 2]) :-
    findall(X, ( member(N, [1, 2]), nb_setval(wanted, N), X in 0..3, lsdl_constraint(wanted(X)) ),
            Found).

test(search_sees_into_it, forall(member(Threads, [1, 2]))) :-
    length(Vars, 25),
    Vars ins 2..100000,
    pairwise(coprime, Vars),
    lsdl_solve(Vars, [max_iterations(1000000), threads(Threads)]),
    pairwise(coprime, Vars).

test(optimises, X-Y-Status == 299-298-optimal) :-
    [X, Y] ins 1..299,
    X #>= Y,
    lsdl_constraint(coprime(X, Y)),
    lsdl_solve([X, Y], [maximize(X + Y), status(Status)]).

test(is_blamed, Blamed == [X in 1..9, X #> 6, lsdl_assume(lsdl_constraint(Goal), divisor)]) :-
    X in 1..9,
    lsdl_constraint(coprime(X, 5)),
    X #> 6,
    Goal = test_predicates:(30 mod X =:= 0),
    lsdl_assume(lsdl_constraint(Goal), divisor),
    lsdl_why(Blamed).

test(an_error_beyond_a_domain_shows_that_it_is_needed, Core == Goals) :-
    X in -9..9,
    Goals = [X #\= 0, lsdl_constraint(1 // X > 1)],
    lsdl_explain(Goals, Core).

test(an_exception_leaves_the_store_usable,
     forall(( member(Size, [120, 150, 5000]), search([X, Y], Search) ))) :-
    nb_setval(broken, false),
    lsdl_constraint(fragile(X, Y)),
    [X, Y] ins 1..Size,
    catch(( nb_setval(broken, true), forall(( Search ; label([X, Y]) ), true) ), Ball, true),
    Ball == broken,
    nb_setval(broken, false),
    once(Search),
    fragile(X, Y).

test(an_exception_at_the_post, Ball-Domain == oops-(1..5)) :-
    X in 1..5,
    catch(lsdl_constraint(( X < 4 ; throw(oops) )), Ball, true),
    fd_dom(X, Domain).

test(values_that_were_gone_are_not_asked_about, forall(member(Size, [9, 100, 100000]))) :-
    Low is -Size,
    [X, Y, Z] ins Low..Size,
    lsdl_hint([X, Y], [0, 0]),
    X #\= Z,
    Y #\= 0,
    lsdl_constraint(X mod Y =:= 7),
    lsdl_solve([X, Y]),
    X mod Y =:= 7.

test(domains_may_follow, Found == [3, 6]) :-
    lsdl_constraint(6 mod X =:= 0),
    X in 3..9,
    findall(X, indomain(X), Found).

test(the_goal_may_use_constraints, Domain == 4\/9\/16) :-
    X in 2..20,
    lsdl_constraint(is_square(X)),
    fd_dom(X, Domain).

test(a_slow_goal_keeps_to_a_limit, Status == unknown) :-
    [X, Y] ins 1..100000,
    with_options([mode(batch)], lsdl_constraint(( sleep(0.001), X + Y < 0 ))),
    call_with_time_limit(20, lsdl_solve([X, Y], [time_limit(0.05), status(Status)])).

test(large_integers) :-
    lsdl_constraint(coprime(X, Y)),
    X is 10^30,
    \+ Y = 2,
    Y = 3.

test(errors,
     forall(member(Goal-Formal, [ _-instantiation_error, 3-type_error(callable, 3),
                                  (_:true)-instantiation_error,
                                  absent(X)-existence_error(procedure, _)
                                ]))) :-
    X in 1..2,
    forall(member(Post, [lsdl_constraint(Goal), _ #<==> lsdl_constraint(Goal)]),
           catch(( Post, fail ), error(Formal, _), true)).

:- end_tests(predicates).
