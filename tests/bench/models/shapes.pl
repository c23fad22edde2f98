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

shape(machines_first, Size) :-
    resources_then_jobs(one_at_a_time, Size).
shape(resources_first, Size) :-
    resources_then_jobs(two_at_a_time, Size).
shape(strips_first, Size) :-
    resources_then_jobs(in_a_strip, Size).

:- meta_predicate resources_then_jobs(1, +).

resources_then_jobs(Share, Size) :-
    Count is Size // 5,
    Horizon is 10 * Size,
    length(Machines, 5),
    maplist(variables(Count, 0..Horizon), Machines),
    maplist(Share, Machines),
    transpose(Machines, Jobs),
    maplist(in_order, Jobs).

one_at_a_time(Starts) :-
    same_length(Starts, Durations),
    maplist(=(7), Durations),
    serialized(Starts, Durations).

two_at_a_time(Starts) :-
    maplist(task, Starts, Tasks),
    cumulative(Tasks, [limit(2)]).

task(Start, task(Start, 7, _, 1, _)).

in_a_strip(Starts) :-
    maplist(rectangle, Starts, Rectangles),
    disjoint2(Rectangles).

rectangle(X, rectangle(X, 7, Y, 1)) :-
    Y in 0..2.

in_order([First|Starts]) :-
    foldl(follows, Starts, First, _).

follows(Start, Previous, Start) :-
    Previous + 7 #=< Start.

shape(recursive_length, Size) :-
    length(List, Size),
    list_length(List, Length),
    Length == Size.
shape(recursive_sum, Size) :-
    variables(Size, 1..9, Vars),
    list_sum(Vars, Sum),
    fd_inf(Sum, Size).
shape(backward_chain, Size) :-
    variables(Size, 0..sup, [Last|Vars]),
    foldl(precedes, Vars, Last, _).
shape(long_chain, Size) :-
    Most is 2 * Size,
    variables(Size, 1..Most, [First|Vars]),
    chain([First|Vars], #<),
    fd_sup(First, Highest),
    Highest =:= Size + 1.
shape(copy_a_chain, Size) :-
    Most is 2 * Size,
    variables(Size, 1..Most, Vars),
    chain(Vars, #<),
    copy_term(Vars, [Copy|_]),
    Copy #> 1.

list_length([], 0).
list_length([_|Rest], Length) :-
    Length #> 0,
    Length #= Shorter + 1,
    list_length(Rest, Shorter).

list_sum([], 0).
list_sum([Var|Vars], Sum) :-
    Sum #= Var + Rest,
    Rest #>= 0,
    list_sum(Vars, Rest).

precedes(Var, Next, Var) :-
    Var #< Next.

shape(hints_alike, Size) :-
    variables(Size, 0..sup, Starts),
    hint_zero(Starts),
    one_at_a_time(Starts),
    lsdl_solve(Starts).
shape(later_hints_alike, Size) :-
    variables(Size, 0..sup, Starts),
    one_at_a_time(Starts),
    hint_zero(Starts),
    lsdl_solve(Starts).

hint_zero(Vars) :-
    same_length(Vars, Zeros),
    maplist(=(0), Zeros),
    lsdl_hint(Vars, Zeros).
