:- module(test_formulas,
          [ random_expression/3,        % +Depth, +Leaves, -Expression
            random_comparison/3,        % +Depth, +Leaves, -Comparison
            random_formula/3,           % +Depth, +Leaves, -Formula
            each_seed/2                 % +Count, :Goal
          ]).

/** <module> Random expressions and constraints, on leaves that are variables and integers
*/

:- use_module(library(apply)).
:- use_module(library(lsdl), [op(_, _, _)]).
:- use_module(library(random)).
:- use_module(meaning).

:- meta_predicate each_seed(+, 0).

%!  each_seed(+Count, :Goal) is det.
%
%   Raise an exception that names the seed, unless Goal succeeds under each of Count seeds. The
%   environment variable LSDL_TEST_SCALE multiplies Count.

each_seed(Count, Goal) :-
    (   getenv('LSDL_TEST_SCALE', Text)
    ->  atom_number(Text, Scale)
    ;   Scale = 1
    ),
    Last is Count * Scale,
    forall(between(1, Last, Seed),
           (   set_random(seed(Seed)),
               catch(( Goal -> true ; throw(failed) ), Error, throw(seed(Seed, Error)))
           )).

%!  random_expression(+Depth, +Leaves, -Expression) is det.

random_expression(Depth, Leaves, Expression) :-
    (   ( Depth =:= 0 ; maybe(1, 5) )
    ->  random_member(Expression, Leaves)
    ;   Below is Depth - 1,
        random_member(Operands-Expression,
                      [ [A, B]-(A + B), [A, B]-(A + B), [A, B]-(A - B), [A, B]-(A - B),
                        [A, B]-(A * B), [A, B]-(A * B), [A, B]-(A // B), [A, B]-(A div B),
                        [A, B]-(A mod B), [A, B]-(A rem B), [A, B]-(A rdiv B), [A, B]-min(A, B),
                        [A, B]-max(A, B), [A, B]-(A /\ B), [A, B]-(A \/ B), [A, B]-(A xor B),
                        [A]-abs(A), [A]-(-A), [A]-(\ A), [A]-(A ^ 2), [A]-(A ^ 3), [A]-msb(A),
                        [A]-lsb(A), [A]-popcount(A), [A, B]-(A ^ (B rem 4)),
                        [A, B]-(A << (B rem 4)), [A, B]-(A >> (B rem 4))
                      ]),
        maplist(random_expression(Below, Leaves), Operands)
    ).

%!  random_comparison(+Depth, +Leaves, -Comparison) is det.

random_comparison(Depth, Leaves, Comparison) :-
    findall(Name, relation(Name, _), Names),
    random_member(Relation, Names),
    Sides = [_, _],
    maplist(random_expression(Depth, Leaves), Sides),
    Comparison =.. [Relation|Sides].

%!  random_formula(+Depth, +Leaves, -Formula) is det.
%
%   Depth counts connectives.

random_formula(Depth, Leaves, Formula) :-
    (   ( Depth =:= 0 ; maybe(1, 4) )
    ->  random_between(1, 2, Nesting),
        random_comparison(Nesting, Leaves, Formula)
    ;   Below is Depth - 1,
        findall(Name-[_, _], connective(Name, _), Binary),
        random_member(Connective-Operands, [(#\)-[_]|Binary]),
        maplist(random_formula(Below, Leaves), Operands),
        Formula =.. [Connective|Operands]
    ).
