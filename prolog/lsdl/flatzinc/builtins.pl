:- module(lsdl_flatzinc_builtins,
          [ truth/3,                    % +Call, -Types, -Truth
            builtin/3,                  % +Call, -Types, +Annotations
            post_true/1,                % +Truth
            post_equivalent/2,          % ?Boolean, +Truth
            post_implied/2,             % ?Boolean, +Truth
            must_be_as_long/1           % +Lists
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../../lsdl').

/** <module> FlatZinc's built-in constraints, in lsdl's vocabulary

The second argument of each clause lists the types of the call's arguments.
*/

%!  truth(+Call:compound, -Types:list, -Truth) is det.
%
%   Call holds if Truth does. So it can be reified, as NAME_reif and as NAME_imp.

truth(int_eq(X, Y),   [var_int, var_int],   X #= Y).
truth(int_ne(X, Y),   [var_int, var_int],   X #\= Y).
truth(int_le(X, Y),   [var_int, var_int],   X #=< Y).
truth(int_lt(X, Y),   [var_int, var_int],   X #< Y).
truth(int_ge(X, Y),   [var_int, var_int],   X #>= Y).
truth(int_gt(X, Y),   [var_int, var_int],   X #> Y).
truth(bool_eq(A, B),  [var_bool, var_bool], A #= B).
truth(bool_ne(A, B),  [var_bool, var_bool], A #\= B).
truth(bool_le(A, B),  [var_bool, var_bool], A #=< B).
truth(bool_lt(A, B),  [var_bool, var_bool], A #< B).
truth(bool_ge(A, B),  [var_bool, var_bool], A #>= B).
truth(bool_gt(A, B),  [var_bool, var_bool], A #> B).
truth(bool_xor(A, B), [var_bool, var_bool], A #\= B).
truth(bool_not(A, B), [var_bool, var_bool], A #\= B).
truth(bool_and(A, B), [var_bool, var_bool], Truth) :-
    conjunction([A, B], Truth).
truth(bool_or(A, B), [var_bool, var_bool], Truth) :-
    disjunction([A, B], [], Truth).
truth(array_bool_and(As), [array(var_bool)], Truth) :-
    conjunction(As, Truth).
truth(array_bool_or(As), [array(var_bool)], Truth) :-
    disjunction(As, [], Truth).
truth(array_bool_xor(As), [array(var_bool)], Truth) :-
    foldl(exclusive, As, 0, Truth).
truth(bool_clause(As, Bs), [array(var_bool), array(var_bool)], Truth) :-
    disjunction(As, Bs, Truth).
truth(set_in(X, set(Domain)), [var_int, set], X in Domain).
truth(int_lin_eq(Cs, Xs, K), [array(int), array(var_int), int], Sum #= K) :-
    linear(Cs, Xs, Sum).
truth(int_lin_ne(Cs, Xs, K), [array(int), array(var_int), int], Sum #\= K) :-
    linear(Cs, Xs, Sum).
truth(int_lin_le(Cs, Xs, K), [array(int), array(var_int), int], Sum #=< K) :-
    linear(Cs, Xs, Sum).
truth(bool_lin_eq(Cs, As, X), [array(int), array(var_bool), var_int], X #= Sum) :-
    linear(Cs, As, Sum).
truth(bool_lin_ne(Cs, As, X), [array(int), array(var_bool), var_int], Sum #\= X) :-
    linear(Cs, As, Sum).
truth(bool_lin_le(Cs, As, X), [array(int), array(var_bool), var_int], Sum #=< X) :-
    linear(Cs, As, Sum).
truth(int_plus(X, Y, Z),  [var_int, var_int, var_int], Z #= X + Y).
truth(int_times(X, Y, Z), [var_int, var_int, var_int], Z #= X * Y).
truth(int_div(X, Y, Z),   [var_int, var_int, var_int], Z #= X // Y).
truth(int_mod(X, Y, Z),   [var_int, var_int, var_int], Z #= X rem Y).
truth(int_min(X, Y, Z),   [var_int, var_int, var_int], Z #= min(X, Y)).
truth(int_max(X, Y, Z),   [var_int, var_int, var_int], Z #= max(X, Y)).
truth(int_abs(X, Y),      [var_int, var_int],          Y #= abs(X)).
truth(bool2int(A, X),     [var_bool, var_int],         X #= A).
truth(int_pow(X, Y, Z), [var_int, var_int, var_int], Truth) :-
    power(X, Y, Z, Truth).
truth(int_pow_fixed(X, Y, Z), [var_int, int, var_int], Truth) :-
    power(X, Y, Z, Truth).
truth(array_int_minimum(M, Xs), [var_int, array(var_int)], Truth) :-
    extremum(min, M, Xs, Truth).
truth(array_int_maximum(M, Xs), [var_int, array(var_int)], Truth) :-
    extremum(max, M, Xs, Truth).
truth(array_int_element(I, Ks, X),      [var_int, array(int), var_int],       element(I, Ks, X)).
truth(array_var_int_element(I, Xs, X),  [var_int, array(var_int), var_int],   element(I, Xs, X)).
truth(array_bool_element(I, Ks, A),     [var_int, array(bool), var_bool],     element(I, Ks, A)).
truth(array_var_bool_element(I, As, A), [var_int, array(var_bool), var_bool], element(I, As, A)).

%!  builtin(+Call:compound, -Types:list, +Annotations:list) is semidet.
%
%   Post a call that has no truth/3, or a better form when it is not reified. A variable that
%   the call defines stands alone on its side, which tells local search to compute it.

builtin(int_lin_eq(Cs, Xs, K), [array(int), array(var_int), int], Annotations) :-
    (   memberchk(defines_var(X), Annotations),
        var(X),
        isolated(Cs, Xs, X, K, Expression)
    ->  X #= Expression
    ;   linear(Cs, Xs, Sum),
        Sum #= K
    ).
builtin(bool_not(A, B), [var_bool, var_bool], Annotations) :-
    (   memberchk(defines_var(X), Annotations),
        X == A
    ->  A #= 1 - B
    ;   B #= 1 - A
    ).
builtin(bool_and(A, B, R), [var_bool, var_bool, var_bool], _) :-
    conjunction([A, B], Truth),
    post_equivalent(R, Truth).
builtin(bool_or(A, B, R), [var_bool, var_bool, var_bool], _) :-
    disjunction([A, B], [], Truth),
    post_equivalent(R, Truth).
builtin(bool_xor(A, B, R), [var_bool, var_bool, var_bool], _) :-
    post_equivalent(R, A #\= B).
builtin(array_bool_and(As, R), [array(var_bool), var_bool], _) :-
    conjunction(As, Truth),
    post_equivalent(R, Truth).
builtin(array_bool_or(As, R), [array(var_bool), var_bool], _) :-
    disjunction(As, [], Truth),
    post_equivalent(R, Truth).

%!  post_true(+Truth) is semidet.
%!  post_equivalent(?Boolean, +Truth) is semidet.
%!  post_implied(?Boolean, +Truth) is semidet.

post_true(Truth) :-
    (   compound(Truth)
    ->  call(Truth)
    ;   Truth = 1
    ).

post_equivalent(Boolean, Truth) :-
    (   Boolean == 1
    ->  post_true(Truth)
    ;   Boolean == 0
    ->  #\ Truth
    ;   integer(Truth)
    ->  Boolean = Truth
    ;   Boolean #<==> Truth
    ).

post_implied(Boolean, Truth) :-
    (   Boolean == 1
    ->  post_true(Truth)
    ;   Boolean == 0
    ->  true
    ;   Boolean #==> Truth
    ).

% Connectives leave out the operands that are already known.
conjunction(As, Truth) :-
    foldl(and, As, 1, Truth).

and(A, Others, Truth) :-
    (   ( A == 1 ; Others == 0 )
    ->  Truth = Others
    ;   ( A == 0 ; Others == 1 )
    ->  Truth = A
    ;   Truth = (Others #/\ A)
    ).

disjunction(As, Bs, Truth) :-
    foldl(or, As, 0, Positive),
    foldl(or_not, Bs, Positive, Truth).

or(A, Others, Truth) :-
    (   ( A == 0 ; Others == 1 )
    ->  Truth = Others
    ;   ( A == 1 ; Others == 0 )
    ->  Truth = A
    ;   Truth = (Others #\/ A)
    ).

or_not(B, Others, Truth) :-
    (   var(B)
    ->  or(#\ B, Others, Truth)
    ;   A is 1 - B,
        or(A, Others, Truth)
    ).

exclusive(A, Others, Truth) :-
    ( Others == 0 -> Truth = A ; Truth = (Others #\ A) ).

linear(Cs, Xs, Sum) :-
    (   add_terms(Cs, Xs, 0, Sum)
    ->  true
    ;   must_be_as_long([Cs, Xs])
    ).

add_terms([], [], Sum, Sum).
add_terms([C|Cs], [X|Xs], Sum0, Sum) :-
    add_term(C, X, Sum0, Sum1),
    add_terms(Cs, Xs, Sum1, Sum).

add_term(C, X, Others, Sum) :-
    (   Others == 0
    ->  ( C =:= 1 -> Sum = X ; C =:= -1 -> Sum = -X ; Sum = C*X )
    ;   C =:= 1
    ->  Sum = Others + X
    ;   C =:= -1
    ->  Sum = Others - X
    ;   Sum = Others + C*X
    ).

% The equation solved for X, if its coefficient is 1 or -1.
isolated(Cs, Xs, X, K, Expression) :-
    without(Cs, Xs, X, Own, OtherCs, OtherXs),
    abs(Own) =:= 1,
    Factor is -Own,
    maplist(times(Factor), OtherCs, Moved),
    add_terms(Moved, OtherXs, 0, Sum),
    Constant is K * Own,
    ( Constant =:= 0 -> Expression = Sum ; Expression = Sum + Constant ).

without([C|Cs], [Y|Ys], X, Own, OtherCs, OtherXs) :-
    (   Y == X
    ->  Own-OtherCs-OtherXs = C-Cs-Ys
    ;   OtherCs-OtherXs = [C|MoreCs]-[Y|MoreXs],
        without(Cs, Ys, X, Own, MoreCs, MoreXs)
    ).

times(Factor, C, Product) :-
    Product is Factor * C.

% With a negative exponent MiniZinc divides 1 by the power, and rounds to zero.
power(X, Y, Z, Truth) :-
    fd_inf(Y, Least),
    (   integer(Least),
        Least >= 0
    ->  Truth = (Z #= X^Y)
    ;   Truth = ((Y #>= 0 #\/ abs(X) #= 1) #/\ Z #= X^Y #\/ Y #< 0 #/\ abs(X) #> 1 #/\ Z #= 0)
    ).

extremum(Name, M, Xs, Truth) :-
    (   Xs = [First|Others]
    ->  foldl(apply_to(Name), Others, First, Expression),
        Truth = (M #= Expression)
    ;   Truth = 0
    ).

apply_to(Name, X, Others, Expression) :-
    Expression =.. [Name, Others, X].

%!  must_be_as_long(+Lists:list(list)) is det.

must_be_as_long([First|Others]) :-
    (   maplist(same_length(First), Others)
    ->  true
    ;   maplist(length, [First|Others], Lengths),
        domain_error(arrays_of_one_length, Lengths)
    ).
