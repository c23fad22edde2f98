/*  Serve customers with vehicles of one capacity over the least distance, in three spellings.
    Stops has the stop after each customer, and then the first of each vehicle; the depot is 0.
*/

:- use_module(library(lsdl)).
:- use_module(library(lsdl/globals)).

vehicle_routing(globals, Distances, Demands, Capacity, Vehicles, Stops, Cost) :-
    !,
    same_length(Demands, Nexts),
    length(Firsts, Vehicles),
    routes(Firsts, Nexts, [load(Demands, Capacity), cost(Cost, Distances)]),
    append(Nexts, Firsts, Stops).
% One circuit through the customers and a copy of the depot for each vehicle.
vehicle_routing(Spelling, Distances, Demands, Capacity, Vehicles, Stops, Cost) :-
    maplist(by_node(Vehicles), Distances, Wide),
    by_node(Vehicles, Wide, Rows),
    same_length(Rows, Successors),
    circuit(Successors),
    maplist(element, Successors, Rows, Legs),
    sum(Legs, #=, Cost),
    within_capacity(Spelling, Demands, Capacity, Vehicles, Successors),
    length(Demands, Count),
    numlist(0, Count, Numbers),
    by_node(Vehicles, Numbers, Names),
    maplist(at(Names), Successors, Stops).

by_node(Vehicles, [AtDepot|AtCustomers], Items) :-
    findall(AtDepot, between(1, Vehicles, _), AtDepots),
    append(AtCustomers, AtDepots, Items).

at(List, Index, Item) :-
    element(Index, List, Item).

within_capacity(loads, Demands, Capacity, _, Successors) :-
    same_length(Successors, Loads),
    Loads ins 0..Capacity,
    maplist(at(Loads), Successors, Onward),
    carried(Demands, Loads, Onward).
within_capacity(booleans, Demands, Capacity, Vehicles, Successors) :-
    same_length(Demands, Served),
    Served ins 1..Vehicles,
    numlist(1, Vehicles, Ids),
    append(Served, Ids, Leaving),
    findall(Id, ( between(2, Vehicles, Id) ; Id = 1 ), Later),
    append(Served, Later, Arriving),
    maplist(at(Arriving), Successors, Leaving),
    maplist(fits(Demands, Capacity, Served), Ids).

carried([], _, Onward) :-
    Onward ins 0..0.
carried([Demand|Demands], [Load|Loads], [Next|Onward]) :-
    Next #>= Load + Demand,
    carried(Demands, Loads, Onward).

fits(Demands, Capacity, Served, Id) :-
    maplist(is_served_by(Id), Served, Truths),
    scalar_product(Demands, Truths, #=<, Capacity).

is_served_by(Id, Vehicle, Truth) :-
    Truth #<==> Vehicle #= Id.
