/*  Count the rows that hold 1 to N twice each, with K places between the two Ks. A row and its
    mirror image count once.
*/

:- use_module(library(lsdl)).

answer(N, Count) :-
    Length #= 2*N,
    length(Row, Length),
    Row ins 1..N,
    numlist(1, N, Numbers),
    maplist(pair(Row), Numbers, Firsts, Seconds),
    append(Firsts, Seconds, Places),
    all_different(Places),
    Row = [Front|_],
    last(Row, Back),
    Front #< Back,
    aggregate_all(count, labeling([ff], Places), Count).

pair(Row, K, First, Second) :-
    Second #= First + K + 1,
    element(First, Row, K),
    element(Second, Row, K).
