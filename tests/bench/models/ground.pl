/*  The sum of the first N squares, with plain arithmetic and with constraints.
*/

:- use_module(library(lsdl)).

plain_sum(N, Sum0, Sum) :-
    (   N > 0
    ->  Sum1 is Sum0 + N*N,
        M is N - 1,
        plain_sum(M, Sum1, Sum)
    ;   Sum = Sum0
    ).

constrained_sum(N, Sum0, Sum) :-
    (   N #> 0
    ->  Sum1 #= Sum0 + N*N,
        M #= N - 1,
        constrained_sum(M, Sum1, Sum)
    ;   Sum = Sum0
    ).
