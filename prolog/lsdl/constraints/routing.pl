:- module(lsdl_routing, []).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(domains).
:- use_module(parts).

:- multifile lsdl_decomposition:parts//2.

/** <module> The parts of constraints on permutations and tours */

lsdl_decomposition:parts(assignment(Xs, Ys), _) -->
    { must_be_operands(Xs),
      must_be_as_long(Xs, Ys),
      must_be_operands(Ys),
      places(Xs, Places)
    },
    foldl(points_back(Ys), Xs, Places),
    foldl(has_item(Xs), Ys, Places),
    [implied(all_different(Xs)), implied(all_different(Ys))].
lsdl_decomposition:parts(subcircuit(Successors), Use) -->
    { must_be_operands(Successors) },
    ( { Successors == [] } -> [] ; subcircuit(Use, Successors) ).
lsdl_decomposition:parts(routes(Firsts, Nexts), Use) -->
    routes(Use, Firsts, Nexts, []).
lsdl_decomposition:parts(routes(Firsts, Nexts, Options), Use) -->
    routes(Use, Firsts, Nexts, Options).

points_back(Ys, X, Place) -->
    [required(element([X], Ys, [Place]))].

% This is a circuit with a siding for each node, and one more. The sidings are passed in order, each
% with a detour to its node if that is left out. The last leads to the tour's entry, and the arc
% that would return to the entry goes to the first siding instead.
subcircuit(Use, Given) -->
    { length(Given, Count),
      places(Given, Nodes),
      First is Count + 1
    },
    foldl(confined(Use, 1-Count), Given, Successors),
    foldl(left_out, Successors, Nodes, Outs),
    entry(Nodes, Outs, First, Entry),
    foldl(way_in(Entry, First), Nodes, WaysIn),
    foldl(rerouted(WaysIn, First), Successors, Nodes, Arcs),
    foldl(siding(First), Outs, Nodes, Sidings),
    { append([Arcs, Sidings, [Entry]], All) },
    [required(circuit(All)), required(all_different(Successors))],
    ( { Use == enforced } -> numbered(Successors, Outs, Entry) ; [] ).

% Nodes are numbered along the tour, so that once it closes, the others are known to be left out.
% The entry comes last, and those left out have 0.
numbered(Successors, Outs, Entry) -->
    { length(Successors, Count),
      places(Successors, Nodes),
      same_length(Successors, Numbers),
      append(Numbers, [0], Lengths),
      sum_of(Outs, Absent)
    },
    [implied(in(Numbers, [0, Count]))],
    looked_up(Lengths, Entry, Length),
    [implied(Length #= Count - Absent)],
    equalities(Nodes, Entry, Entries),
    foldl(next_number, Numbers, Outs, Entries, Nexts),
    foldl(has_item(Numbers), Successors, Nexts).

next_number(Number, Out, IsEntry, Next) -->
    named((1 - Out) * ((1 - IsEntry) * Number + 1), Next).

has_item(List, Index, Item) -->
    [implied(element([Index], List, [Item]))].

left_out(Successor, Node, Out) -->
    equalities([Node], Successor, [Out]).

% A node that is surely on the tour, or else the first that is. If none is, the first siding.
entry(Nodes, Outs, First, Entry) -->
    (   { nth1(Sure, Outs, Out), Out == 0 }
    ->  { Entry = Sure }
    ;   { maplist(unless_out(First), Nodes, Outs, Candidates) },
        extremum(min, Candidates, Entry)
    ).

unless_out(Otherwise, Node, Out, Node + Gap*Out) :-
    Gap is Otherwise - Node.

way_in(Entry, First, Node, Way) -->
    (   { integer(Entry) }
    ->  { Entry =:= Node -> Way = First ; Way = Node }
    ;   truth(Entry #= Node, Truth),
        either(Truth, Node, First, Way)
    ).

rerouted(WaysIn, First, Successor, Node, Arc) -->
    { NextSiding is First + Node,
      nth1(Node, WaysIn, _, Others),
      nth1(Node, Targets, NextSiding, Others)
    },
    looked_up(Targets, Successor, Arc).

siding(First, Out, Node, Arc) -->
    { NextSiding is First + Node },
    either(Out, NextSiding, Node, Arc).

either(Truth, IfFalse, IfTrue, Value) -->
    [defined(tables([2], [Truth, Value], [0, IfFalse, 1, IfTrue]))].

looked_up(List, Index, Item) -->
    [defined(element([Index], List, [Item]))].

% Nodes are the customers, and then a copy of the depot for each vehicle.
routes(Use, Firsts, Nexts, Options) -->
    { must_be_operands(Firsts),
      must_be_operands(Nexts),
      must_be_options(routes_option, route_option(Firsts, Nexts), Options)
    },
    (   { Firsts == [] }
    ->  { Nexts == [] },
        foldl(no_route, Options)
    ;   tour(Use, Firsts, Nexts, Tour),
        foldl(along(Tour), Options)
    ).

route_option(_, Nexts, cost(Cost, Matrix)) :-
    must_be_operand(Cost),
    must_be_distances(integer, Nexts, Matrix).
route_option(Firsts, Nexts, load(Demands, Capacity)) :-
    must_be_as_long(Nexts, Demands),
    must_be_operands(Demands),
    capacities(Firsts, Capacity, _).
route_option(_, Nexts, time(Opens, Times, Closes, Matrix)) :-
    must_be_as_long(Nexts, Times),
    must_be_operands([Opens, Closes|Times]),
    must_be_distances(nonneg, Nexts, Matrix).

must_be_distances(Type, Nexts, Matrix) :-
    length([depot|Nexts], Size),
    must_be_matrix(Type, Size, Matrix).

capacities(Vehicles, Given, Capacities) :-
    (   ( var(Given) ; integer(Given) )
    ->  repeated(Vehicles, Given, Capacities)
    ;   must_be_as_long(Vehicles, Given),
        must_be_operands(Given),
        Capacities = Given
    ).

no_route(Option) -->
    ( { Option = cost(Cost, _) } -> [required(Cost #= 0)] ; [] ).

% A tour is tour(Onward, Outward, Jumps): the nodes that follow customers and copies of the depot.
%
% If enforced, the routes are joined into one circuit, in any order. Jumps is `none`.
% If reified, all routes end at the first copy, which leads to itself. Jumps then has the nodes
% that are 1, 2, 4, ... steps ahead of each.
tour(enforced, Firsts, Nexts, tour(Onward, Outward, none)) -->
    { places(Nexts, Customers),
      repeated(Firsts, 0, Depots),
      append(Customers, Depots, Stops),
      maplist(same_length, [Nexts, Firsts], [Onward, Outward]),
      append(Onward, Outward, Successors),
      append(Nexts, Firsts, Given)
    },
    [required(circuit(Successors))],
    foldl(stop(Stops), Successors, Given).
tour(reified, Firsts, Nexts, tour(Onward, Outward, Jumps)) -->
    { places(Nexts, Customers),
      length(Nexts, Count),
      length(Firsts, Vehicles),
      Depot is Count + 1,
      repeated(Nexts, 1, Once),
      append(Nexts, Firsts, Given)
    },
    [required(cardinality(Given, [0|Customers], [Vehicles|Once], [1]))],
    foldl(node_of(Count, [Depot|Customers]), Nexts, Onward),
    foldl(node_of(Count, [Depot|Customers]), Firsts, Outward),
    { append(Onward, [Depot], Steps) },
    doubled(1, Count, Steps, Jumps, Ends),
    among_values([Depot], Ends).

stop(Stops, Successor, Next) -->
    [required(element([Successor], Stops, [Next]))].

node_of(Count, Nodes, Next, Node) -->
    confined(reified, 0-Count, Next, Stop),
    named(Stop + 1, Index),
    looked_up(Nodes, Index, Node).

doubled(Reach, Count, Jump, Jumps, Last) -->
    (   { Reach >= Count }
    ->  { Jumps-Last = []-Jump }
    ;   foldl(looked_up(Jump), Jump, Longer),
        { Jumps = [Jump|More],
          Twice is 2*Reach
        },
        doubled(Twice, Count, Longer, More, Last)
    ).

along(Tour, cost(Cost, Matrix)) -->
    legs(Tour, Matrix, Legs),
    { sum_of(Legs, Sum) },
    [required(Cost #= Sum)].
along(Tour, time(Opens, Times, Closes, Matrix)) -->
    legs(Tour, Matrix, Legs),
    { by_node(Tour, [Opens|Times], Departures),
      by_node(Tour, [Closes|Times], Arrivals),
      successors(Tour, Successors)
    },
    foldl(in_time(Arrivals), Successors, Departures, Legs),
    foldl(between_times(Opens, Closes), Times).
along(Tour, load(Demands, Capacity)) -->
    { Tour = tour(_, Outward, Jumps),
      capacities(Outward, Capacity, Capacities)
    },
    foldl(at_least(0), Demands),
    (   { Jumps == none }
    ->  room_left(Tour, Demands, Capacities)
    ;   { append(Demands, [0], Own) },
        loads_ahead(Jumps, Own, Loads),
        foldl(carries(Loads), Outward, Capacities)
    ),
    { maplist(sum_of, [Demands, Capacities], [Needed, Offered]) },
    [implied(Needed #=< Offered)].

successors(tour(Onward, Outward, _), Successors) :-
    append(Onward, Outward, Successors).

by_node(tour(_, Outward, _), [AtDepot|AtCustomers], Items) :-
    repeated(Outward, AtDepot, AtDepots),
    append(AtCustomers, AtDepots, Items).

% Legs has the entry of Matrix for the arc that leaves each node.
legs(Tour, Matrix, Legs) -->
    { maplist(by_node(Tour), Matrix, Wide),
      by_node(Tour, Wide, Rows),
      successors(Tour, Successors)
    },
    foldl(looked_up, Rows, Successors, Legs).

in_time(Arrivals, Successor, Departure, Leg) -->
    looked_up(Arrivals, Successor, Arrival),
    [required(Arrival #>= Departure + Leg)].

between_times(Opens, Closes, Time) -->
    [implied(Time #>= Opens), implied(Time #=< Closes)].

% A customer's room is at most what is left in the vehicle on arrival.
room_left(Tour, Demands, Capacities) -->
    { successors(Tour, Successors),
      same_length(Demands, AtCustomers),
      by_node(Tour, [0|AtCustomers], Rooms),
      maplist(less, AtCustomers, Demands, Left),
      append(Left, Capacities, Leaving)
    },
    extremum(max, Capacities, Largest),
    foldl(room(Largest), AtCustomers),
    foldl(hands_on(Rooms), Successors, Leaving).

less(X, Y, X - Y).

room(Largest, Room) -->
    [required(Room #>= 0), required(Room #=< Largest)].

hands_on(Rooms, Successor, Leaving) -->
    looked_up(Rooms, Successor, Room),
    [required(Room #=< Leaving)].

loads_ahead([], Loads, Loads) --> [].
loads_ahead([Jump|Jumps], Loads0, Loads) -->
    foldl(twice_as_far(Loads0), Jump, Loads0, Loads1),
    loads_ahead(Jumps, Loads1, Loads).

twice_as_far(Loads, Node, Near, Load) -->
    looked_up(Loads, Node, Far),
    named(Near + Far, Load).

carries(Loads, First, Capacity) -->
    looked_up(Loads, First, Load),
    [required(Load #=< Capacity)].
