:- module(test_copies, []).

/** <module> Control, unification, copies and residual goals
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/enumerate).
:- use_module(support/models).
:- use_module(support/reference).

copy(copy_term, Term, Copy) :- copy_term(Term, Copy).
copy(duplicate_term, Term, Copy) :- duplicate_term(Term, Copy).
copy(findall, Term, Copy) :- findall(Term, true, [Copy]).
copy(bagof, Term, Copy) :- bagof(Term, true, [Copy]).
copy(aggregate_all, Term, Copy) :- aggregate_all(bag(Term), true, [Copy]).
copy(throw, Term, Copy) :- catch(throw(ball(Term)), ball(Copy), true).
copy(global, Term, Copy) :- nb_setval(test_copy, Term), nb_getval(test_copy, Copy).
copy(record, Term, Copy) :- recorda(test_copy, Term, Key), instance(Key, Copy), erase(Key).

copier(How) :-
    clause(copy(How, _, _), _).

ordered(X, Y) :-
    [X, Y] ins 1..4,
    X #< Y.

% The first touch of a copy of ordered(X, Y).
touch(X, _, fd_sup(X, 3)).
touch(X, Y, ( X = 3, Y == 4 )).
touch(X, _, \+ X = 4).
touch(X, Y, \+ X = Y).
touch(X, Y, \+ X-Y = 3-2).
touch(X, Y, X-Y = 2-3).
touch(X, Y, ( X #> 2, Y == 4 )).
touch(X, Y, ( Z in 3..9, Z = X, Y == 4 )).
touch(X, Y, ( lsdl_solve([X, Y]), X < Y )).
touch(X, Y, ( lsdl_value(X-Y, A-B), A < B )).
touch(X, Y, ( lsdl_hint([X, Y], [1, 4]), lsdl_value(X-Y, 1-4) )).
touch(X, _, fd_degree(X, 1)).
touch(X, Y, ( copy_term(X-Y, A-B), A = 3, B == 4, var(Y) )).

residual(X, X in 1..3 \/ 7, [X in 1..3 \/ 7]).
residual(X, X #> 3, [X in 4..sup]).
residual(X, X #\= 3, [X in inf..2 \/ 4..sup]).
residual(X-Y, X #= 2*Y + 1, [X #= 2*Y + 1]).
residual(X-Y, ( [X, Y] ins 1..4, X #< Y ), [X in 1..3, Y in 2..4, X #< Y]).
residual(X-Y, ( X in 1..2, Y in 3..4, X #< Y ), [X in 1..2, Y in 3..4]).
residual(X-Y, ( [X, Y] ins 1..9, abs(X-Y) #\= 2 ), [X in 1..9, Y in 1..9, abs(X-Y) #\= 2]).
residual(X-Y-Z, all_different([X, Y, Z]), [all_different([X, Y, Z])]).
residual(X-Y, sum([X, Y], #<, 3), [sum([X, Y], #<, 3)]).
residual(X-Y, ( X #\= Y, Z #\= Y, X = Z ), [X #\= Y]).

unqualified(lsdl:Goal, Goal).

:- begin_tests(copies).

test(control_as_in_clpfd, forall(member(Goal,
        [ ( X in 1..9, ( X #> 5, fail ; X #< 8 ) ),
          ( X in 1..9, once(( X #> 5 ; X #< 3 )) ),
          ( X in 1..9, \+ \+ X #> 5 ),
          ( X in 1..9, \+ X #> 9 ),
          ( X in 1..9, ( X #> 9 -> true ; X #< 3 ) ),
          ( X in 1..9, catch(( X #> 5, throw(out) ), out, X #< 3) ),
          ( X in 1..9, forall(between(1, 9, N), X #= N) ),
          ( X in 1..9, findall(X, between(0, 3, X), _) ),
          ( X in 1..9, setup_call_cleanup(X #> 1, X #> 2, \+ X = 1) ),
          ( X in 1..9, sig_atomic(\+ \+ X #> 5) ),
          ( X in 1..9, \+ \+ ( X #> 5, garbage_collect ), garbage_collect ),
          ( X in 1..9, X \= 0, \+ X \= 1 ),
          ( X in 1..9, Y in 5..20, Z in 0..6, [X, Y] = [Y, Z] ),
          ( X #< Y, Y #< Z, [X, Z] = [1, 3] ),
          ( X in 1..9, Y #= X + 1, unify_with_occurs_check(X, 3) )
        ]))) :-
    same_as_clpfd(Goal).

test(a_copy_keeps_its_constraints, forall(copier(How))) :-
    forall(touch(X, Y, Touch),
           (   ordered(A, B),
               copy(How, A-B, X-Y),
               call(Touch),
               maplist(fd_dom, [A, B], [1..3, 2..4])
           )).

test(a_copy_outlives_its_store) :-
    forall(touch(X, Y, Touch),
           (   findall(A-B, ordered(A, B), [X-Y]),
               queens(4, _),
               call(Touch)
           )).

test(a_copy_ignores_its_original, [forall(copier(How)), Domain == 1..3]) :-
    ordered(X, Y),
    copy(How, X, Copy),
    Y = 2,
    fd_dom(Copy, Domain).

test(a_copy_brings_its_hidden_neighbours, [forall(copier(How)), fail]) :-
    lsdl_batch(pigeons(5, [Pigeon|_])),
    copy(How, Pigeon, Copy),
    lsdl_solve([Copy]).

test(a_copy_unifies_with_its_original, Pairs == [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4]]) :-
    ordered(X, Y),
    copy_term(X-Y, X-Y),
    findall([X, Y], assigned([1, 2, 3, 4], [X, Y]), Pairs).

test(copy_term_nat_drops_constraints, Copy == 0) :-
    ordered(X, _),
    copy_term_nat(X, Copy),
    Copy = 0.

test(a_large_constraint_survives_aliasing) :-
    length(Vars, 100),
    Vars = [X, Y|_],
    Vars ins 1..100,
    \+ ( all_different(Vars), X = Y, lsdl_solve(Vars, [max_iterations(100000)]) ),
    sum(Vars, #=, 103),
    X = Y,
    X #> 1,
    lsdl_solve(Vars),
    X == 2.

test(residual_goals_are_as_posted, forall(residual(Term, Goal, Expected))) :-
    copy_term(Term-Goal, Posted-Post),
    call(Post),
    copy_term(Posted, Term, Qualified),
    maplist(unqualified, Qualified, Goals),
    agree(residual_goals, Goals, Expected).

test(residual_goals_can_be_asked_twice, Again =@= First) :-
    queens(5, Rows),
    copy_term(Rows, _, First),
    copy_term(Rows, _, Again).

test(residual_goals_of_an_untouched_copy, Y == 4) :-
    findall(A-B, ordered(A, B), [Copy]),
    copy_term(Copy, X-Y, Goals),
    maplist(call, Goals),
    X = 3.

test(residual_goals_survive_printing) :-
    queens(6, Rows),
    copy_term(Rows, Copy, Goals),
    with_output_to(string(Text), write_term(Copy-Goals, [quoted(true), module(test_copies)])),
    term_string(Read-Again, Text, [module(test_copies)]),
    maplist(call, Again),
    lsdl_solve(Read),
    safe_queens(Read).

:- end_tests(copies).
