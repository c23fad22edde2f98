/*  The numbers of N digits that are the sum of the Nth powers of their digits.
*/

:- use_module(library(lsdl)).

answer(N, Numbers) :-
    findall(Number, armstrong(N, Number), Numbers).

armstrong(N, Number) :-
    Number #>= 10^(N-1),
    Number #< 10^N,
    numlist(1, N, Places),
    maplist(digit_power(N, Number), Places, Powers),
    sum(Powers, #=, Number),
    labeling([bisect], [Number]).

digit_power(N, Number, Place, Power) :-
    Digit #= Number // 10^(Place-1) mod 10,
    Power #= Digit^N.
