:- module(test_pitfalls, []).

/** <module> Kinds of input for which library(clpfd) 9.0.4 is no oracle

It gives a wrong answer to these, or none in reasonable time. Those about cost are so large that a
method whose cost grows with their size would never end.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(support/enumerate).
:- use_module(support/meaning).

ends(Goal) :-
    call_with_time_limit(20, Goal).

tables(( tuples_in([[X, Y]], [[1, 5], [2, 6]]), tuples_in([[X, Y]], [[1, 6]]) ), [X, Y]).
tables(( tuples_in([[X, Y]], [[1, 6]]), tuples_in([[X, Y]], [[1, 5], [2, 6]]) ), [X, Y]).
tables(( tuples_in([[X, Y], [Y, X]], [[1, 2], [2, 3], [3, 1]]) ), [X, Y]).
tables(( tuples_in([[X, Y, Z]], [[1, 5, 0], [2, 6, 0]]), [X, Y] = [1, 6] ), [Z]).
tables(tuples_in([[X, X]], [[3, 4], [5, 3]]), [X]).
tables(( tuples_in([[X, Y]], [[3, 4], [5, 3], [4, 5]]), X = Y ), [X]).

cycle(( X #< Y, Y #< Z, Z #< X ), [X, Y, Z]).
cycle(( X #= Y + 1, Y #= Z + 1, Z #>= X ), [X, Y, Z]).
cycle(( X #< Y, Y #< Z, Z = X ), [X, Y, Z]).
cycle(( 2*X #< 2*Y, 3*Y #=< 3*X ), [X, Y]).
cycle(( X + Z #< Y, Y + Z #< X ), [X, Y, Z]).
cycle(( serialized([X, Y], [5, 5]), X #< Y, Y #< Z, Z #< X ), [X, Y, Z]).
cycle(( B #<==> X #< Y, Y #< X, B = 1 ), [X, Y]).
cycle(( X + 3 #=< Y #\/ Z #= 1, Y #< X, Z = 0 ), [X, Y, Z]).

wide(all_distinct([X, Y, 7]), [X, Y]).
wide(all_different([X, Y, 7]), [X, Y]).
wide(element(_, [X, Y, 7], Z), [X, Y, Z]).
wide(cumulative([task(S, 3600, _, 1, _), task(T, 1800, _, 1, _)], [limit(1)]), [S, T]).
wide(serialized([S, T], [10000000000, 20000000000]), [S, T]).
wide(abs(X - Y) #= 12345, [X, Y]).
wide(X mod 1000 #= 7 #\/ Y #= X // 3, [X, Y]).

crowd(13, 1..12).
crowd(200, 1..199).
crowd(31, 1..15 \/ 101..115).

:- begin_tests(pitfalls).

test(tables_without_a_solution, [forall(tables(Goal, Vars)), fail]) :-
    call(Goal),
    label(Vars).

test(no_solution_is_lost,
     forall(member(Size-Goal-Count,
                   [ 3-(X*Y // X #\= 1)-36,
                     3-(X*Y div X #\= 1)-36,
                     3-(X*Y mod X #= 0)-42,
                     60-(X*(X + 3) + 20 #= (X - Y)*(X - Y + 1))-12
                   ]))) :-
    Least is -Size,
    numlist(Least, Size, Values),
    findall([X, Y], ( assigned(Values, [X, Y]), holds(Goal) ), Expected),
    findall([X, Y], ( [X, Y] ins Least..Size, Goal, label([X, Y]) ), Expected),
    length(Expected, Count).

test(bounds_do_not_creep, [forall(cycle(Goal, Vars)), fail]) :-
    Vars ins 0..1000000000000000,
    ends(Goal).

test(width_costs_nothing, forall(wide(Goal, Vars))) :-
    Vars ins 1..1000000000000000,
    ends(( Goal, label(Vars) )),
    once(Goal).

test(too_few_values,
     [forall(( crowd(Count, Domain), member(Name, [all_different, all_distinct]) )), fail]) :-
    length(Vars, Count),
    Vars ins Domain,
    ends(( call(Name, Vars), label(Vars) )).

:- end_tests(pitfalls).
