/*  N queens, with three all_different/1.
*/

:- use_module(library(lsdl)).

queens(N, Queens) :-
    length(Queens, N),
    Queens ins 1..N,
    diagonals(Queens, 1, Rising, Falling),
    maplist(all_different, [Queens, Rising, Falling]).

diagonals([], _, [], []).
diagonals([Q|Qs], I, [R|Rs], [F|Fs]) :-
    R #= Q + I,
    F #= Q - I,
    Next is I + 1,
    diagonals(Qs, Next, Rs, Fs).
