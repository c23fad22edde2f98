/*  Every series of length N whose element I, from 0, says how often I occurs in it.
*/

:- use_module(library(lsdl)).

answer(N, AllSeries) :-
    findall(Series, magic_series(N, Series), AllSeries).

magic_series(N, Series) :-
    length(Series, N),
    Last #= N - 1,
    numlist(0, Last, Values),
    pairs_keys_values(Counts, Values, Series),
    global_cardinality(Series, Counts),
    scalar_product(Values, Series, #=, N),
    labeling([ff], Series).
