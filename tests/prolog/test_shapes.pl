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

:- begin_tests(shapes).

% Vectors double, so the sizes differ by a power of two.
test(eight_times_the_size, forall(shape(Module, Name))) :-
    isolated([], costs(Module:shape(Name, 800)), Small),
    isolated([], costs(Module:shape(Name, 6400)), Large),
    assertion(maplist(in_proportion, Small, Large)).

:- end_tests(shapes).
