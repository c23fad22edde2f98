:- module(lsdl_order,
          [ post_order/3                % ?Order, ?Left, ?Right
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

/** <module> The link between zcompare/3's atom and the store

An open Order has the attribute orders(Pairs), and binding it compares each Left-Right.

In the other direction, the store keeps the sign of Left - Right in a variable whose
attribute sign(Order, Left, Right) binds Order. Nothing of the user's leads to that
variable, so it is never copied or printed.
*/

%!  post_order(?Order:atom, ?Left:integer, ?Right:integer) is semidet.

post_order(Order, Left, Right) :-
    (   nonvar(Order)
    ->  impose(Order, Left-Right)
    ;   Left == Right
    ->  impose(=, Left-Right),
        Order = (=)
    ;   remember([Left-Right], Order),
        watch_sign(Order, Left, Right)
    ).

impose(<, Left-Right) :- lsdl:'#<'(Left, Right).
impose(=, Left-Right) :- lsdl:'#='(Left, Right).
impose(>, Left-Right) :- lsdl:'#>'(Left, Right).

remember(Pairs, Order) :-
    (   get_attr(Order, lsdl_order, orders(Earlier))
    ->  append(Pairs, Earlier, All)
    ;   All = Pairs
    ),
    put_attr(Order, lsdl_order, orders(All)).

watch_sign(Order, Left, Right) :-
    state(State),
    term_variables(Left-Right, Vars),
    enrol([Sign|Vars], State),
    put_attr(Sign, lsdl_order, sign(Order, Left, Right)),
    nearest_value(Left, A),
    nearest_value(Right, B),
    sign_form(Sign, max(-1, min(1, A - B)), Form),
    post(zcompare(Order, Left, Right), Vars, Form).

% Order must be bound in the end, and constraints on a hidden variable always propagate.
sign_form(Sign, Expression, Form) :-
    (   current_default(propagation(true))
    ->  Form = '#='(Sign, Expression)
    ;   Form = ['#='(Hidden, Expression), '#='(Sign, Hidden)]
    ).

% With this in place of a larger integer, the sign is wrong only once both sides are known.
nearest_value(Operand, Nearest) :-
    (   integer(Operand)
    ->  Most is (1 << 62) - 1,
        Nearest is max(-Most, min(Most, Operand))
    ;   Nearest = Operand
    ).

attr_unify_hook(orders(Pairs), Order) :-
    (   var(Order)
    ->  remember(Pairs, Order)
    ;   maplist(impose(Order), Pairs)
    ).
attr_unify_hook(sign(Order, Left, Right), Sign) :-
    (   integer(Left),
        integer(Right)
    ->  compare(Found, Left, Right)
    ;   compare(Found, Sign, 0)
    ),
    Order = Found.

% The goal is printed with the posts on Left and Right.
attribute_goals(_) --> [].
