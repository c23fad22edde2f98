/*  Find the shortest round trip that visits each city once.

        swipl examples/tsp.pl examples/data/cities30.tsp
*/

:- use_module(lib/example).
:- use_module(lib/distances).
:- use_module(lib/large_tours).
:- use_module(lib/tsplib).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Find a shortest tour. Prints a line `CITY DISTANCE` \c
                          for each city in the order of the tour, with the \c
                          distance to the next."),
                   argument('FILE', file, File,
                            "A problem of type TSP or ATSP in TSPLIB's format"),
                   optimising,
                   picture("the tour's length during the search")
                 ], Options),
    within_limit(Options, ( read_cities(File, Measure, Cities),
                            first_tour(Measure, Cities, First) )),
    best_tour(shortest, Measure, Options, First, Tour, Status, Trace),
    partition(is_bound, Trace, Bounds, Samples),
    must_hold(msort(Tour, Cities)),
    print_tour(Measure, Tour, Length),
    length(Cities, Count),
    file_base_name(File, Name),
    status_words(Status, Words),
    format(string(Subtitle), "~d cities, length ~d, ~w", [Count, Length, Words]),
    save_picture(Options, trace(Samples, [ title(Name), subtitle(Subtitle),
                                           objectives(["Tour length"]), bounds(Bounds)
                                         ])),
    solved(Status, "cities ~d, length ~d", [Count, Length]).

is_bound(_-_).

shortest(Distances, Options, Places, Status, Trace) :-
    optimise(tour(Distances, Successors, Length), Successors,
             [minimize(Length), trace(Samples), bound_trace(Bounds)], Options, Status),
    append(Samples, Bounds, Trace),
    must_hold(round_trip(Distances, Successors, Length, Legs)),
    pairs_keys(Legs, Places).

print_tour(Measure, Tour, Length) :-
    once(append(Before, [city(1, X, Y, Z)|After], Tour)),
    append([city(1, X, Y, Z)|After], Before, FromFirst),
    legs(Measure, FromFirst, Legs),
    maplist(print_leg, FromFirst, Legs),
    sum_list(Legs, Length).

print_leg(city(Number, _, _, _), Distance) :-
    format("~d ~d~n", [Number, Distance]).

%!  tour(+Distances:list(list(integer)), -Successors:list, -Length) is semidet.
%
%   The model: Successors has a variable for each city. Its value is the
%   city that comes next, from 1.

tour(Distances, Successors, Length) :-
    same_length(Distances, Successors),
    circuit(Successors),
    maplist(element, Successors, Distances, Legs),
    sum(Legs, #=, Length).

%!  round_trip(+Distances:list(list(integer)), +Successors:list(integer),
%!             +Length:integer, -Legs:list(pair)) is semidet.
%
%   The check, which uses no constraints. Legs has City-Distance for
%   each step of the tour, from city 1.

round_trip(Distances, Successors, Length, Legs) :-
    same_length(Distances, Legs),
    foldl(leg(Distances, Successors), Legs, 1, 1),
    pairs_keys_values(Legs, Cities, Steps),
    is_set(Cities),
    sum_list(Steps, Length).

leg(Distances, Successors, City-Distance, City, Next) :-
    nth1(City, Successors, Next),
    nth1(City, Distances, Row),
    nth1(Next, Row, Distance).
