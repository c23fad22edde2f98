/*  The length of the shortest ruler with N marks whose distances all differ.
*/

:- use_module(library(lsdl)).

answer(N, Length) :-
    length(Marks, N),
    Limit #= N*N,
    Marks ins 0..Limit,
    Marks = [0|_],
    chain(Marks, #<),
    distances(Marks, Distances),
    all_different(Distances),
    Distances = [FirstGap|_],
    last(Distances, LastGap),
    FirstGap #< LastGap,
    last(Marks, Length),
    once(labeling([min(Length)], Marks)).

distances([], []).
distances([Mark|Marks], Distances) :-
    maplist(distance(Mark), Marks, Own),
    distances(Marks, Others),
    append(Own, Others, Distances).

distance(From, To, Distance) :-
    Distance #= To - From.
