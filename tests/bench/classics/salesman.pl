/*  The length of the shortest closed tour of the first N towns, along a grid of streets.
*/

:- use_module(library(lsdl)).

answer(N, Length) :-
    length(Towns, N),
    towns(All),
    append(Towns, _, All),
    maplist(leg(Towns), Towns, Successors, Legs),
    circuit(Successors),
    sum(Legs, #=, Length),
    once(labeling([ff, min(Length)], Successors)).

leg(Towns, X1-Y1, Successor, Leg) :-
    findall([Index, Distance],
            (   nth1(Index, Towns, X2-Y2),
                Distance is abs(X1-X2) + abs(Y1-Y2)
            ),
            Table),
    tuples_in([[Successor, Leg]], Table).

towns([12-40, 55-8, 31-27, 70-52, 5-11, 48-63, 83-19, 26-71]).
