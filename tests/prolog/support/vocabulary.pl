:- module(test_vocabulary, [entry/3, reified_entry/3]).

/** <module> Every constraint, with a naive definition

One clause of constraint/2 puts a constraint through test_constraints.pl and test_sequences.pl.
The files in entries/ add more, as clauses of test_vocabulary:constraint/2.
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general), []).
:- use_module(meaning).

:- multifile constraint/2.

:- prolog_load_context(directory, Support),
   atom_concat(Support, '/entries/*.pl', Pattern),
   expand_file_name(Pattern, Files),
   load_files(Files, [if(not_loaded), imports([])]).

%!  entry(-Goal, -Definition, -Values) is multi.
%
%   Once the variables of Goal are integers, any at all, Definition succeeds just if Goal should.
%   Values are those worth trying for each variable. Goal is to be called in module lsdl.

entry(Goal, test_vocabulary:Definition, Values) :-
    valued(Written, Definition, Values),
    (   truth_variables(Written, [_|_], [])
    ->  Goal = test_vocabulary:on_truths(Written)
    ;   Goal = Written
    ).

% To post a connective on an integer other than 0 or 1 is an error. To bind one later just fails.
on_truths(Goal) :-
    catch(Goal, error(domain_error(clpfd_reifiable_expression, Culprit), _),
          ( must_be(integer, Culprit), fail )).

valued(Goal, Definition, Values) :-
    constraint(Goal, Given),
    (   Given = over(Values, Definition)
    ->  true
    ;   Definition = Given,
        term_variables(Goal, Vars),
        length(Vars, Count),
        usual_values(Count, Values)
    ).

%!  reified_entry(-Goal, -Definition, -Values) is multi.
%
%   Each reifiable entry with a variable for its truth value, and negated.

reified_entry(test_vocabulary:on_truths(Goal), test_vocabulary:Definition, Values) :-
    valued(Inner, Holds, Own),
    reifiable(Inner),
    truth_variables(Inner, Truths, []),
    union(Own, [0, 1], Values),
    (   Goal = (B #<==> Inner),
        Definition = ( subset(Truths, [0, 1]), ( Holds -> B =:= 1 ; B =:= 0 ) )
    ;   Goal = (#\ Inner),
        Definition = ( subset(Truths, [0, 1]), \+ Holds )
    ).

truth_variables(Term) -->
    (   { var(Term) }
    ->  [Term]
    ;   { Term =.. [Name|Operands], once(connective(Name, _)) }
    ->  foldl(truth_variables, Operands)
    ;   []
    ).

usual_values(Count, [-3, -1, 0, 1, 2, 4]) :- Count =< 2, !.
usual_values(3, [-2, 0, 1, 2]) :- !.
usual_values(_, [-1, 0, 1]).

%   constraint(-Goal, -Definition): write over(Values, Definition) for other values than the usual.

constraint(X in -1..2, between(-1, 2, X)).
constraint(X in inf.. -2 \/ 0 \/ 2..sup, \+ memberchk(X, [-1, 1])).
constraint([X, Y] ins 1..2 \/ -3, subset([X, Y], [-3, 1, 2])).
constraint(Goal, compares(Relation, Left, Right)) :-
    sides(Left, Right),
    relation(Relation, _),
    Goal =.. [Relation, Left, Right].
constraint(abs(X-Y) #> 70, over([-90, -1, 0, 69, 70, 71, 200], abs(X-Y) > 70)).
constraint(X + 100 #= Y, over([-100, -30, 0, 70, 100, 170], X + 100 =:= Y)).
constraint(sum([X, Y, 1], Relation, Z), compares(Relation, X+Y+1, Z)) :-
    relation(Relation, _).
constraint(sum([], #=, X), X =:= 0).
constraint(sum([A, B, C, D], #=, 1), A+B+C+D =:= 1).
constraint(scalar_product([2, -3, 0], [X, Y, Z], Relation, Z-1),
           compares(Relation, 2*X - 3*Y, Z-1)) :-
    relation(Relation, _).
constraint(all_different([X, Y]), X =\= Y).
constraint(all_different([X, 1, Y, Z]), is_set([X, 1, Y, Z])).
constraint(all_different([A, B, C, D]), over([0, 1, 2, 100], is_set([A, B, C, D]))).
constraint(tuples_in(Tuples, Rows), subset(Tuples, Rows)) :-
    member(Tuples-Rows,
           [ [[_]]-[[1], [-2], [1]],
             [[_, _]]-[],
             [[_, _]]-[[0, 0], [0, 1], [1, -2], [2, 2], [4, 0], [9, 9]],
             [[_, Y], [Y, _]]-[[0, 1], [1, 2], [2, 0], [2, 2]],
             [[_, 1, _]]-[[0, 1, 2], [0, 0, 0], [2, 1, 2], [-1, 1, 4]],
             [[_, _, _]]-[[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 2], [2, 2, -2], [-2, 2, 0]]
           ]).
constraint(lsdl_general:illegal([X, Y], [1, 0]), [X, Y] \== [1, 0]).
constraint(lsdl_general:illegal([X, 1, Y, Z], [0, 1, 2, 0]), [X, Y, Z] \== [0, 2, 0]).
constraint(lsdl_general:atmost(1, [X, Y, Z], [0, 2]), ( count([X, Y, Z], [0, 2], N), N =< 1 )).
constraint(lsdl_general:atleast(3, [X, 1, Y, Z], [1]), ( count([X, Y, Z], [1], N), N >= 2 )).
constraint(lsdl_general:among(N, [X, Y], [0, 1], [1, 2]), count([X, Y+1], [1, 2], N)).
constraint(lsdl_general:among([1, 1, 2], [X, Y, Z], [0, 0, 0], [0]),
           ( count([X, Y], [0], 1), count([Y, Z], [0], 1) )).

sides(_, 1).
sides(_, _).
sides(_ + 1, _).
sides(_ + _, 1).
sides(2*_, 3*_ - 1).
sides(X - _, -X).
sides(_ + _, _).
sides(2*_ - _*3, -(_ + 1)).
sides(_ + _, _ - _).
sides(abs(_), _).
sides(abs(_ - _), 2).
sides(abs(_ - _), _).
sides(abs(abs(X) - 2*_) + X, 2).
sides(_ * _, _).

compares(Relation, Left, Right) :-
    relation(Relation, Test),
    call(Test, Left, Right).

count(Expressions, Values, Count) :-
    aggregate_all(count, ( member(E, Expressions), Value is E, memberchk(Value, Values) ), Count).
