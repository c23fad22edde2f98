:- module(test_entries_assignment, []).

/** <module> Entries for all_distinct/1, element/3, global_cardinality/2,3 and circuit/1
*/

:- use_module(library(apply), [foldl/5, include/3, maplist/2]).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_keys/2]).

:- multifile test_vocabulary:constraint/2.

test_vocabulary:constraint(Goal, over(Values, test_entries_assignment:holds(Goal))) :-
    example(Goal, Values).

example(all_distinct([_, 1, _]), [0, 1, 2]).
example(all_distinct([_, _, 1, _]), [-70, 0, 1, 100]).
example(element(_, [4, -1, 4, 2], _), [-1, 0, 1, 2, 3, 4]).
example(element(_, [100, 1, -100], _), [-100, 1, 2, 3, 100]).
example(element(_, [_, 2, _], _), [1, 2, 3]).
example(global_cardinality([_, _, 3, _], [3-2, 0-1, 1-1]), [0, 1, 2, 3]).
example(global_cardinality([_, _], [1-_, 0-_]), [0, 1, 2]).
example(global_cardinality([_, _], [2-_, 0-1], [consistency(value)]), [0, 1, 2]).
example(global_cardinality([_, _], [2-1, 0-1], [cost(_, [[1, 0], [3, 1]])]), [0, 2, 3]).
example(circuit([_, _, _]), [0, 1, 2, 3]).
example(circuit([_, 4, _, _]), [1, 2, 3, 4]).

holds(all_distinct(Values)) :-
    is_set(Values).
holds(element(Index, Items, Value)) :-
    Index > 0,
    nth1(Index, Items, Value).
holds(global_cardinality(Values, Pairs)) :-
    pairs_keys(Pairs, Keys),
    subset(Values, Keys),
    maplist(occurs_in(Values), Pairs).
holds(global_cardinality(Values, Pairs, Options)) :-
    holds(global_cardinality(Values, Pairs)),
    forall(member(cost(Cost, Matrix), Options), foldl(add_cost(Pairs), Values, Matrix, 0, Cost)).
holds(circuit(Successors)) :-
    foldl(step(Successors), Successors, Visited, 1, 1),
    is_set(Visited).

occurs_in(Values, Key-Count) :-
    include(==(Key), Values, Found),
    length(Found, Length),
    Length =:= Count.

add_cost(Pairs, Value, Row, Cost0, Cost) :-
    nth1(Column, Pairs, Value-_),
    nth1(Column, Row, Entry),
    Cost is Cost0 + Entry.

step(Successors, _, Next, Node, Next) :-
    holds(element(Node, Successors, Next)).
