:- module(lsdl_arithmetic,
          [ post_comparison/1,          % +Goal
            post_equation/2,            % ?Left, ?Right
            post_scalar_product/5       % +Goal, +Coefficients, +Vars, +Relation, ?Expression
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(domains).
:- use_module(state).
:- use_module(store).

/** <module> Comparisons of integer expressions

Ground expressions are evaluated here, with integers of any size. The C core
reads all others.
*/

%!  post_comparison(+Goal:compound) is semidet.

post_comparison(Goal) :-
    term_variables(Goal, Vars),
    (   Vars == []
    ->  Goal =.. [Relation, Left, Right],
        ground_value(Left, A),
        ground_value(Right, B),
        holds(Relation, A, B)
    ;   post(Goal, Vars, Goal)
    ).

holds('#=', A, B) :- A =:= B.
holds('#\\=', A, B) :- A =\= B.
holds('#<', A, B) :- A < B.
holds('#=<', A, B) :- A =< B.
holds('#>', A, B) :- A > B.
holds('#>=', A, B) :- A >= B.

%!  post_equation(?Left, ?Right) is semidet.

post_equation(Left, Right) :-
    (   var(Left)
    ->  equate(Left, Right, '#='(Left, Right))
    ;   var(Right)
    ->  equate(Right, Left, '#='(Left, Right))
    ;   post_comparison('#='(Left, Right))
    ).

equate(Var, Expression, Goal) :-
    (   ground(Expression)
    ->  ground_value(Expression, Value),
        Var = Value
    ;   var(Expression)
    ->  Var = Expression,
        state(State),
        enrol([Var], State)
    ;   post(Goal)
    ).

ground_value(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   acyclic_term(Expression)
    ->  value(Expression, Value)
    ;   domain_error(acyclic_term, Expression)
    ).

value(N, Value), integer(N) => Value = N.
value(#(N), Value) => must_be(integer, N), Value = N.
value(?(N), Value) => must_be(integer, N), Value = N.
value(X + Y, Value) => value(X, A), value(Y, B), Value is A + B.
value(X - Y, Value) => value(X, A), value(Y, B), Value is A - B.
value(X * Y, Value) => value(X, A), value(Y, B), Value is A * B.
value(-X, Value) => value(X, A), Value is -A.
value(abs(X), Value) => value(X, A), Value is abs(A).
value(Other, _) => domain_error(clpfd_expression, Other).

%!  post_scalar_product(+Goal:callable, +Coefficients:list(integer), +Vars:list,
%!                      +Relation:atom, ?Expression) is semidet.
%
%   Fails if the lists differ in length.

post_scalar_product(Goal, Coefficients, Vars, Relation, Expression) :-
    must_be(list(integer), Coefficients),
    must_be_operands(Vars),
    must_be(ground, Relation),
    (   memberchk(Relation, ['#=', '#\\=', '#<', '#=<', '#>', '#>='])
    ->  true
    ;   domain_error(scalar_product_relation, Relation)
    ),
    foldl(add_product, Coefficients, Vars, 0, Sum),
    Comparison =.. [Relation, Sum, Expression],
    (   ground(Vars)
    ->  lsdl:Comparison
    ;   post(Goal, Comparison)
    ).

add_product(Coefficient, Var, Sum, Coefficient*Var + Sum).
