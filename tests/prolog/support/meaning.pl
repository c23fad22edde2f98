:- module(test_meaning,
          [ holds/1,                    % +Goal
            reifiable/1,                % @Goal
            value/2,                    % +Expression, -Value
            relation/2,                 % ?Relation, ?Test
            connective/2                % ?Connective, -Table
          ]).

/** <module> What ground comparisons and connectives mean, without library(lsdl)'s help
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl), [op(_, _, _)]).

%!  relation(?Relation, ?Test) is nondet.

relation(#=, =:=).
relation(#\=, =\=).
relation(#<, <).
relation(#=<, =<).
relation(#>, >).
relation(#>=, >=).

%!  connective(?Connective, -Table) is nondet.
%
%   Table has the operands that make a binary Connective true.

connective(#/\, [1-1]).
connective(#\/, [0-1, 1-0, 1-1]).
connective(#\, [0-1, 1-0]).
connective(#==>, [0-0, 0-1, 1-1]).
connective(#<==, [0-0, 1-0, 1-1]).
connective(#<==>, [0-0, 1-1]).

%!  reifiable(@Goal) is semidet.

reifiable(Goal) :-
    functor(Goal, Name, Arity),
    (   memberchk(Name/Arity, [(in)/2, (in_set)/2, tuples_in/2, (#\)/1])
    ->  true
    ;   once(( relation(Name, _) ; connective(Name, _) ))
    ).

%!  holds(+Goal) is semidet.
%
%   Fails also if an operand of a connective is an integer other than 0 or 1.

holds(Goal) :-
    truth(Goal, 1).

truth(N, Truth), integer(N) => between(0, 1, N), Truth = N.
truth(#\ A, Truth) => truth(A, Opposite), Truth is 1 - Opposite.
truth(N in Domain, Truth) => truth_of(inside(Domain, N), Truth).
truth(tuples_in(Tuples, Rows), Truth) => truth_of(subset(Tuples, Rows), Truth).
truth(Goal, Truth) =>
    Goal =.. [Name, Left, Right],
    (   connective(Name, Table)
    ->  truth(Left, A),
        truth(Right, B),
        truth_of(memberchk(A-B, Table), Truth)
    ;   relation(Name, Test),
        truth_of(compares(Test, Left, Right), Truth)
    ).

truth_of(Goal, Truth) :-
    (   call(Goal)
    ->  Truth = 1
    ;   Truth = 0
    ).

compares(Test, Left, Right) :-
    value(Left, A),
    value(Right, B),
    call(Test, A, B).

inside(A \/ B, N) => ( inside(A, N) ; inside(B, N) ).
inside(Low..High, N) => ( Low == inf ; Low =< N ), ( High == sup ; N =< High ).
inside(Only, N) => N =:= Only.

%!  value(+Expression, -Value) is semidet.
%
%   Fails unless is/2 gives an integer for every part of Expression.

value(N, Value), integer(N) => Value = N.
value(A + B, Value) => value(A, X), value(B, Y), Value is X + Y.
value(A * B, Value) => value(A, X), value(B, Y), Value is X * Y.
value(Expression, Value) =>
    Expression =.. [Name|Operands],
    maplist(value, Operands, Values),
    Application =.. [Name|Values],
    \+ undefined(Application),
    Value is Application,
    integer(Value).

undefined(_ // 0).
undefined(_ div 0).
undefined(_ mod 0).
undefined(_ rem 0).
undefined(_ rdiv 0).
undefined(A ^ B) :- B < 0, abs(A) =\= 1.
undefined(msb(A)) :- A < 1.
undefined(lsb(A)) :- A < 1.
undefined(popcount(A)) :- A < 0.
