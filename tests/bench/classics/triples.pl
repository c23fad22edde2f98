/*  Count the right triangles with whole sides of at most N.
*/

:- use_module(library(lsdl)).

answer(N, Count) :-
    [A, B, C] ins 1..N,
    A #< B,
    A*A + B*B #= C*C,
    aggregate_all(count, label([A, B, C]), Count).
