/*  Put items into as few of Count bins as possible, in three spellings.
*/

:- use_module(library(lsdl)).
:- use_module(library(lsdl/globals)).

bin_packing(Spelling, Sizes, Capacity, Count, Bins, Used) :-
    same_length(Sizes, Bins),
    Bins ins 1..Count,
    numlist(1, Count, Ids),
    fit(Spelling, Sizes, Capacity, Ids, Bins),
    maximum(Used, Bins).

fit(globals, Sizes, Capacity, Ids, Bins) :-
    maplist(item, Bins, Sizes, Items),
    maplist(bin(Capacity), Ids, Loads),
    bin_packing(Items, Loads).
fit(booleans, Sizes, Capacity, Ids, Bins) :-
    maplist(within_capacity(Sizes, Capacity, Bins), Ids).
fit(cumulative, Sizes, Capacity, _, Bins) :-
    maplist(task, Bins, Sizes, Tasks),
    cumulative(Tasks, [limit(Capacity)]).

item(Bin, Size, item(Bin, Size)).

bin(Capacity, Id, bin(Id, Load)) :-
    Load in 0..Capacity.

within_capacity(Sizes, Capacity, Bins, Id) :-
    maplist(is_in(Id), Bins, Truths),
    scalar_product(Sizes, Truths, #=<, Capacity).

is_in(Id, Bin, Truth) :-
    Truth #<==> Bin #= Id.

task(Bin, Size, task(Bin, 1, _, Size, item)).
