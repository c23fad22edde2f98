:- module(test_shapes, []).

/** <module> Work and memory grow in proportion to a model's size
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module('../bench/support/examples').
:- use_module('../bench/support/measure').
:- use_module(support/growth).

shapes(Module) :-
    program_module('tests/bench/models/shapes.pl', lsdl, Module).

shape(Module, Name) :-
    shapes(Module),
    clause(Module:shape(Name, _), _).

costs(Goal, [Work, Bytes, Inferences]) :-
    statistics(inferences, Before),
    growth(work, growth(memory, Goal, Bytes), Work),
    statistics(inferences, After),
    Inferences is After - Before.

in_proportion(Small, Large) :-
    Large =< 12 * Small.

% Each post raises the least value of all the variables before it.
descent(Length, Top, Bottom) :-
    length(Vars, Length),
    Top #>= 0,
    foldl(step_down, Vars, Top, Bottom).

step_down(Var, Above, Var) :-
    Var #>= 0,
    Var #< Above.

:- begin_tests(shapes).

% Vectors double, so the sizes differ by a power of two.
test(eight_times_the_size, forall(shape(Module, Name))) :-
    isolated([], costs(Module:shape(Name, 800)), Small),
    isolated([], costs(Module:shape(Name, 6400)), Large),
    assertion(maplist(in_proportion, Small, Large)).

test(owed_bounds_are_paid_before_they_are_read, forall(member(Length, [255, 300, 1001]))) :-
    descent(Length, Top, Bottom),
    assertion(fd_inf(Top, Length)),
    assertion(( copy_term(Top, Copy), fd_inf(Copy, Length) )),
    \+ \+ ( descent(50, Bottom, _), Longer is Length + 50, fd_inf(Top, Longer) ),
    fd_inf(Top, Length).

test(debts_hide_no_failure) :-
    descent(1001, Top, Bottom),
    assertion(\+ Top #< 1001),
    assertion(\+ Top = 1000),
    assertion(\+ Top #< Bottom + 1001),
    assertion(\+ Top = Bottom),
    assertion(( Truth #<==> Top #> 1000, Truth == 1 )),
    Top #=< 1001,
    Bottom == 0.

test(a_constraint_beyond_a_debt_is_met, forall(member(Limit, [600, 990, 1000]))) :-
    Truth #<==> Top #> Limit,
    descent(1001, Top, _),
    findall(Truth, label([Truth]), Truths),
    assertion(\+ ( Truth = 0, lsdl_solve([Top]) )),
    last(Truths, 1).

test(a_long_chain_is_propagated_in_full) :-
    length(Vars, 1000),
    Vars ins 1..1000,
    assertion(\+ chain([1|Vars], #<)),
    assertion(\+ ( Vars = [First|_], append(Vars, [First], Ring), chain(Ring, #<) )),
    assertion(( chain(Vars, #=), sort(Vars, [_]) )),
    chain(Vars, #<),
    numlist(1, 1000, Expected),
    Vars == Expected.

:- end_tests(shapes).
