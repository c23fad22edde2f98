/*  The greatest value among the first N items, within half their weight.
*/

:- use_module(library(lsdl)).

answer(N, Value) :-
    length(Items, N),
    items(All),
    append(Items, _, All),
    pairs_keys_values(Items, Weights, Values),
    sum_list(Weights, Total),
    Capacity #= Total // 2,
    length(Taken, N),
    Taken ins 0..1,
    scalar_product(Weights, Taken, #=<, Capacity),
    scalar_product(Values, Taken, #=, Value),
    once(labeling([max(Value), down], Taken)).

%   Weight-Value

items([ 41-57, 27-44, 53-66, 18-21, 35-49, 62-71, 24-38, 47-52, 13-25, 58-80, 31-33, 44-61, 22-29,
        39-58
      ]).
