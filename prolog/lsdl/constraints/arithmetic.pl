:- module(lsdl_arithmetic,
          [ post_comparison/1,          % +Goal
            post_equation/2,            % ?Left, ?Right
            sum_comparison/5,           % +Coefficients, +Vars, +Relation, ?Expression, -Comparison
            post_sum/3,                 % +Vars, +Relation, ?Expression
            post_scalar_product/5       % +Goal, +Coefficients, +Vars, +Relation, ?Expression
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(error)).
:- use_module('../kernel/core').
:- use_module(domains).
:- use_module('../kernel/ground').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

/** <module> Comparisons of integer expressions

Ground ones never reach the store.
*/

%!  post_comparison(+Goal:compound) is semidet.

post_comparison(Goal) :-
    term_variables(Goal, Vars),
    (   Vars == []
    ->  ground_truth(Goal)
    ;   post(Goal, Vars, Goal)
    ).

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
    ;   attvar(Var)
    ->  term_variables(Goal, Vars),
        post(Goal, Vars, Goal)
    ;   post_defining(Var, Goal, Goal)
    ).

%!  post_sum(+Vars:list, +Relation:atom, ?Expression) is semidet.

post_sum(Vars, Relation, Expression) :-
    must_be_summable(Vars, Relation),
    add_terms(Vars, 0, Sum),
    Comparison =.. [Relation, Sum, Expression],
    post_unless_ground(Vars, sum(Vars, Relation, Expression), Comparison).

add_terms([], Sum, Sum).
add_terms([Var|Vars], Sum0, Sum) :-
    add_terms(Vars, Var + Sum0, Sum).

%!  post_scalar_product(+Goal:callable, +Coefficients:list(integer), +Vars:list,
%!                      +Relation:atom, ?Expression) is semidet.
%
%   Fails if the lists differ in length.

post_scalar_product(Goal, Coefficients, Vars, Relation, Expression) :-
    (   integer_rows_([Coefficients])
    ->  true
    ;   must_be(list(integer), Coefficients)
    ),
    must_be_summable(Vars, Relation),
    sum_comparison(Coefficients, Vars, Relation, Expression, Comparison),
    post_unless_ground(Vars, Goal, Comparison).

must_be_summable(Vars, Relation) :-
    must_be_operands(Vars),
    (   atom(Relation),
        comparison(Relation, _)
    ->  true
    ;   must_be(ground, Relation),
        domain_error(scalar_product_relation, Relation)
    ).

post_unless_ground(Vars, Goal, Comparison) :-
    (   ground(Vars)
    ->  lsdl:Comparison
    ;   post(Goal, Comparison)
    ).

%!  sum_comparison(+Coefficients:list(integer), +Vars:list, +Relation:atom, ?Expression,
%!                 -Comparison:compound) is semidet.

sum_comparison(Coefficients, Vars, Relation, Expression, Comparison) :-
    add_products(Coefficients, Vars, 0, Sum),
    Comparison =.. [Relation, Sum, Expression].

add_products([], [], Sum, Sum).
add_products([Coefficient|Coefficients], [Var|Vars], Sum0, Sum) :-
    (   Coefficient == 1
    ->  add_products(Coefficients, Vars, Var + Sum0, Sum)
    ;   add_products(Coefficients, Vars, Coefficient*Var + Sum0, Sum)
    ).
