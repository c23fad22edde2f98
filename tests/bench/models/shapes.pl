/*  Models that grow with a size, in orders of posting and binding that invite quadratic work.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).

:- public shape/2.
:- discontiguous shape/2.

variables(Size, Domain, Vars) :-
    length(Vars, Size),
    Vars ins Domain.

shape(bind_a_sum, Size) :-
    variables(Size, 0..9, Vars),
    sum(Vars, #=, Total),
    maplist(=(3), Vars),
    Total =:= 3 * Size.
shape(bind_a_tight_sum, Size) :-
    variables(Size, 0..1, Vars),
    sum(Vars, #=<, 1),
    maplist(=(0), Vars).
shape(bind_an_unequal_sum, Size) :-
    variables(Size, 0..9, Vars),
    sum(Vars, #\=, 1),
    maplist(=(3), Vars).
shape(unify_a_sum, Size) :-
    variables(Size, 0..9, Vars),
    sum(Vars, #=, Total),
    variables(Size, 0..8, Narrower),
    maplist(=, Vars, Narrower),
    fd_sup(Total, Most),
    Most =:= 8 * Size.
shape(bind_a_count, Size) :-
    variables(Size, 0..9, Vars),
    maplist(is_three, Vars, Truths),
    sum(Truths, #=, Count),
    maplist(=(3), Vars),
    Count == Size.

is_three(Var, Truth) :-
    Truth #<==> Var #= 3.
