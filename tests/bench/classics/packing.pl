/*  Do the squares of sides 1 to N fit into a rectangle?
*/

:- use_module(library(lsdl)).

answer(squares(N, Width, Height), Verdict) :-
    (   packing(N, Width, Height, Squares)
    ->  (   append(_, [A|Others], Squares), member(B, Others), overlap(A, B)
        ->  Verdict = overlap
        ;   Verdict = fit
        )
    ;   Verdict = no_room
    ).

packing(N, Width, Height, Squares) :-
    numlist(1, N, Ascending),
    reverse(Ascending, Sides),
    maplist(square(Width, Height), Sides, Squares, Corners),
    disjoint2(Squares),
    append(Corners, Coordinates),
    label(Coordinates).

square(Width, Height, Side, square(X, Side, Y, Side), [X, Y]) :-
    [X, Y] ins 0..sup,
    X + Side #=< Width,
    Y + Side #=< Height.

overlap(square(X1, S1, Y1, _), square(X2, S2, Y2, _)) :-
    max(X1, X2) < min(X1+S1, X2+S2),
    max(Y1, Y2) < min(Y1+S1, Y2+S2).
