/*  Count the ways to place N queens so that none attacks another.
*/

:- use_module(library(lsdl)).

answer(N, Count) :-
    length(Queens, N),
    Queens ins 1..N,
    apart(Queens),
    aggregate_all(count, labeling([ff], Queens), Count).

apart([]).
apart([Queen|Queens]) :-
    foldl(out_of_reach(Queen), Queens, 1, _),
    apart(Queens).

out_of_reach(A, B, Distance, Next) :-
    A #\= B,
    A #\= B + Distance,
    A #\= B - Distance,
    Next #= Distance + 1.
