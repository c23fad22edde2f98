:- module(lsdl_digits,
          [ digit_forms/2,              % +Comparison, -Forms
            is_linear/1                 % +Comparison
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../constraints/domains').
:- use_module(ground).
:- use_module(wide, [is_storable/1]).

/** <module> Linear comparisons with large integers, in terms that the C core can hold

Large constants may cancel, or be a common factor. Otherwise, over small variables, the
coefficients are split into digits and added up column by column, with hidden carries.
A sum is a list of Var-Coefficient.
*/

%!  digit_forms(+Comparison:compound, -Forms:list) is semidet.

digit_forms(Comparison, Forms) :-
    Comparison =.. [Name, Left, Right],
    oriented(Name, Relation, Sign, Slack),
    linear(Left - Right, Sign, Slack, Constant, Terms, []),
    keysort(Terms, Sorted),
    group_pairs_by_key(Sorted, Groups),
    convlist(merged_term, Groups, Sum0),
    Sum0 \== [],
    foldl(common_factor, Sum0, Constant, Factor),
    maplist(digits(Factor), Sum0, Sum, _),
    Rest is Constant // Factor,
    (   pairs_values(Sum, Coefficients),
        maplist(is_storable, [Rest|Coefficients])
    ->  Forms = [Form],
        total(Sum, Rest, Total),
        Form =.. [Relation, Total, 0]
    ;   foldl(add_reach, Sum, 2, Reach),
        Width is 58 - msb(Reach),
        Width >= 16,
        foldl(longest, Sum, 0, Length),
        between(Width, 4096, Length),
        abs(Rest) =< Reach << Length,
        phrase(columns(Sum, Rest, Length, Width, Relation, 0), Forms)
    ).

%!  is_linear(+Comparison:compound) is semidet.

is_linear(Comparison) :-
    Comparison =.. [Name, Left, Right],
    oriented(Name, _, _, _),
    linear(Left - Right, 1, 0, _, _, []).

% Sign * (Left - Right) + Slack stands in Relation to 0.
oriented('#=',   '#=',   1,  0).
oriented('#\\=', '#\\=', 1,  0).
oriented('#=<',  '#=<',  1,  0).
oriented('#<',   '#=<',  1,  1).
oriented('#>=',  '#=<',  -1, 0).
oriented('#>',   '#=<',  -1, 1).

linear(Term, Factor, Constant0, Constant) -->
    (   { operand(Term, Var), var(Var) }
    ->  { Constant = Constant0 },
        [Var-Factor]
    ;   { Term = A + B }
    ->  linear(A, Factor, Constant0, Constant1),
        linear(B, Factor, Constant1, Constant)
    ;   { Term = A - B }
    ->  linear(A + -1*B, Factor, Constant0, Constant)
    ;   { Term = -A }
    ->  linear(-1*A, Factor, Constant0, Constant)
    ;   { Term = A * B, ( ground(A) -> Known-Other = A-B ; ground(B), Known-Other = B-A ) }
    ->  { ground_value(Known, Value), Product is Factor * Value },
        linear(Other, Product, Constant0, Constant)
    ;   { ground(Term), ground_value(Term, Value), Constant is Constant0 + Factor * Value }
    ).

merged_term(Var-Coefficients, Var-Coefficient) :-
    sum_list(Coefficients, Coefficient),
    Coefficient =\= 0.

common_factor(_-Coefficient, Factor0, Factor) :-
    Factor is gcd(Coefficient, Factor0).

add_reach(Var-_, Reach0, Reach) :-
    extent_of(Var, Min, Max, Size),
    integer(Size),
    Reach is Reach0 + max(-Min, Max).

longest(_-Coefficient, Length0, Length) :-
    Length is max(Length0, msb(abs(Coefficient)) + 1).

digits(Radix, Var-Coefficient, Var-High, Var-Low) :-
    divmod(Coefficient, Radix, High, Low).

total(Sum, Constant, Total) :-
    foldl(add_term, Sum, Constant, Total).

add_term(Var-Coefficient, Total, Coefficient*Var + Total).

% A column's carry is rounded up, so the whole is at most 0 just if the top column is. That one
% gets a full digit, as it decides most. Uneven says that some lower column leaves a remainder.
columns(Sum, Constant, Length, Width, Relation, Uneven) -->
    (   { Length =< Width }
    ->  { total(Sum, Constant, Total) },
        (   { Relation == '#\\=' }
        ->  ['#='(Top, Total), '#\\/'(Uneven, '#\\='(Top, 0))]
        ;   { Form =.. [Relation, Total, 0] },
            [Form]
        )
    ;   { Bits is min(Width, Length - Width),
          Radix is 1 << Bits,
          maplist(digits(Radix), Sum, Highs, Lows),
          divmod(Constant, Radix, Higher, Digit),
          total(Lows, Digit, Total),
          Shorter is Length - Bits
        },
        ['#='(Column, Total), '#='(Carry, -((-Column) div Radix))],
        (   { Relation == '#=' }
        ->  ['#='(Column, Radix*Carry)]
        ;   []
        ),
        columns([Carry-1|Highs], Higher, Shorter, Width, Relation,
                '#\\/'(Uneven, '#\\='(Column, Radix*Carry)))
    ).
