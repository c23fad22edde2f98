/*  Count the ways to put 1 to N into three boxes so that no box holds X, Y and X+Y.
*/

:- use_module(library(lsdl)).

answer(N, Count) :-
    length(Boxes, N),
    Boxes ins 1..3,
    findall(X-Y, ( between(1, N, X), between(X, N, Y), X + Y =< N ), Pairs),
    maplist(sum_elsewhere(Boxes), Pairs),
    aggregate_all(count, label(Boxes), Count).

sum_elsewhere(Boxes, X-Y) :-
    Z #= X + Y,
    nth1(X, Boxes, A),
    nth1(Y, Boxes, B),
    nth1(Z, Boxes, C),
    A #= B #==> A #\= C.
