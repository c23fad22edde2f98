:- module(test_tsp, []).

/** <module> The travelling salesman example and its reader
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(plunit)).
:- use_module(library(lsdl)).
:- use_module('../../examples/lib/large_tours').
:- use_module('../../examples/lib/tsplib').
:- use_module('../bench/support/examples').
:- use_module(support/checkout).
:- use_module(support/data).
:- use_module(support/subprocess).

with_file(Text, Encoding, File, Goal) :-
    in_scratch_directory(Directory,
                         (   directory_file_path(Directory, 'a.tsp', File),
                             setup_call_cleanup(open(File, write, Out, [encoding(Encoding)]),
                                                write(Out, Text), close(Out)),
                             Goal
                         )).

reading(Text, Encoding, Result) :-
    catch(with_file(Text, Encoding, File, read_tsplib(File, Result)),
          error(bad_input(_, Cause), _),
          Result = bad(Cause)).

points(Type, Lines, Text) :-
    format(string(Text), "NAME: a\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: ~w\n\c
                          NODE_COORD_SECTION\n~w\nEOF\n", [Type, Lines]).

listed(Format, Numbers, Text) :-
    format(string(Text), "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ~w\n\c
                          EDGE_WEIGHT_SECTION\n~w\nDISPLAY_DATA_SECTION\n1 0.5 0.5\n",
           [Format, Numbers]).

layout('FULL_MATRIX',    "99 12 13 14\n12 99 23 24 13 23\n99 34 14 24 34 99").
layout('UPPER_ROW',      "12 13 14 23 24 34").
layout('LOWER_ROW',      "12 13 23 14 24 34").
layout('UPPER_DIAG_ROW', "0 12 13 14 0 23 24 0 34 0").
layout('LOWER_DIAG_ROW', "0 12 0 13 23 0 14 24 34 0").
layout('UPPER_COL',      "12 13 23 14 24 34").
layout('LOWER_COL',      "12 13 14 23 24 34").
layout('UPPER_DIAG_COL', "0 12 0 13 23 0 14 24 34 0").
layout('LOWER_DIAG_COL', "0 12 13 14 0 23 24 0 34 0").

%   measure(?Type, ?Lines, ?Distances): from city 1 to 2, from 1 to 3, and from 2 to 3.

measure('EUC_2D',  "1 0 0\n2 3 4\n3 1 1",            [5, 1, 4]).
measure('EUC_2D',  "3 .1e1 1.\n1 -0.0 +0\n2 3.0 4E0", [5, 1, 4]).
measure('EUC_2D',  "1 0 0\n2 0 0\n3 2.5 0",          [0, 3, 3]).
measure('CEIL_2D', "1 0 0\n2 3 4\n3 1 1",            [5, 2, 4]).
measure('ATT',     "1 0 0\n2 30 10\n3 0 10",         [10, 4, 10]).
measure('MAN_2D',  "1 0 0\n2 3.3 -4.3\n3 1 1",       [8, 2, 8]).
measure('MAX_2D',  "1 0 0\n2 3.3 -4.5\n3 1 1",       [5, 1, 6]).
measure('EUC_3D',  "1 0 0 0\n2 2 3 6\n3 0 0 4",      [7, 4, 4]).
measure('MAN_3D',  "1 0 0 0\n2 2 3 6\n3 0 0 4",      [11, 4, 7]).
measure('MAX_3D',  "1 0 0 0\n2 2 3 6\n3 0 0 4",      [6, 4, 3]).
measure('XRAY1',   "1 1 0 0\n2 356 3 0\n3 1 0 23",   [500, 2300, 2300]).
measure('XRAY2',   "1 1 0 0\n2 356 3 0\n3 1 45 23",  [400, 3000, 2800]).
measure('GEO',     "1 0 0\n2 0 1.00\n3 0 -0.30",     [112, 56, 167]).

malformed(Text, Cause) :-
    member(Type-Lines-Cause,
           [ 'EUC_2D'-"1 0 0\n2 3 4"-"declares 3 cities but has only 2",
             'EUC_2D'-"1 0 0\n2 3 4\n2 1 1"-"city 2 is defined twice",
             'EUC_2D'-"0 0 0\n1 3 4\n2 1 1"-"city 0 is outside",
             'EUC_2D'-"1 0 0\n2 3,5 4\n3 1 1"-"a point for decimals",
             'EUC_2D'-"1 0 0\n2 0x1F 4\n3 1 1"-"0x1F",
             'EUC_2D'-"1 0 0\n2 1e200 4\n3 1 1"-"below 1e15",
             'EUC_2D'-"1 0 0\n2 3 4\n3 1 1\nDIMENSION: 3"-"DIMENSION is given twice",
             'EUC_2D'-"1 0 0\n2 3 4\n3 1 1\nFIXED_EDGES_SECTION\n1 2"-"not supported",
             'EUC_3D'-"1 0 0\n2 3 4\n3 1 1"-"`CITY X Y Z`",
             'MAN_2D'-"1 0 0 0\n2 3 4 0\n3 1 1 0"-"`CITY X Y`",
             'SPECIAL'-"1 0 0\n2 3 4\n3 1 1"-"SPECIAL"
           ]),
    points(Type, Lines, Text).
malformed(Text, Cause) :-
    member(Format-Numbers-Cause,
           [ 'UPPER_ROW'-"1 2 3 4 5"-"declares 6 distances but has only 5",
             'UPPER_ROW'-"1 2 3 4 5 6.5"-"whole numbers",
             'FUNCTION'-"1 2 3 4 5 6"-"FULL_MATRIX"
           ]),
    listed(Format, Numbers, Text).
malformed("TYPE: CVRP\nDIMENSION: 3\n", "CVRP").
malformed("TYPE: TSP\nDIMENSION: many\n", "DIMENSION must be").
malformed("p edge 2 1\ne 1 2\n", "DIMENSION is missing").

:- begin_tests(tsplib).

test(layouts, [ forall(layout(Format, Numbers)),
                true(Matrix == [[0, 12, 13, 14], [12, 0, 23, 24], [13, 23, 0, 34], [14, 24, 34, 0]])
              ]) :-
    listed(Format, Numbers, Text),
    reading(Text, utf8, Matrix).

test(measures, [ forall(measure(Type, Lines, [A, B, C])),
                 true(Matrix == [[0, A, B], [A, 0, C], [B, C, 0]])
               ]) :-
    points(Type, Lines, Text),
    reading(Text, utf8, Matrix).

test(as_people_save_it, [ forall(member(Encoding, [utf8, utf16le, iso_latin_1])),
                          true(Matrix == [[0, 7], [-2, 0]])
                        ]) :-
    reading("Caf\xE9\ round\r\ntype : atsp\r\n\r\nDimension;2\r\nedge_weight_type\texplicit\r\n\c
             edge_weight_format = full_matrix\r\nedge_weight_section:\r\n0,7\r\n-2;0",
            Encoding, Matrix).

test(malformed, forall(malformed(Text, Fragment))) :-
    reading(Text, utf8, bad(Cause)),
    once(sub_string(Cause, _, _, _, Fragment)).

:- end_tests(tsplib).

run(Arguments, Status, Output) :-
    checkout_path('examples/tsp.pl', Script),
    current_prolog_flag(executable, Swipl),
    run_program(Swipl, ['-f', none, '--no-packs', Script|Arguments], [], exit(Status), Output).

in_example(Goal) :-
    example_module(tsp, lsdl, Module),
    call(Module:Goal).

:- begin_tests(tsp).

test(sample) :-
    checkout_path('examples/data/cities30.tsp', File),
    run([File, '--time-limit=100'], 0, Output),
    split_string(Output, "\n", "\n", Lines),
    length(Lines, 31),
    last(Lines, "Solved and checked: cities 30, length 5390; proved optimal.").

test(bad_file) :-
    with_file("DIMENSION: 3\n", utf8, File, run([File], 2, Output)),
    once(sub_string(Output, _, _, _, "EDGE_WEIGHT_TYPE is missing")).

test(tiny, [ forall(member(Matrix-Least, [[[0]]-0, [[0, 2], [3, 0]]-5,
                                          [[0, 1, 9], [9, 0, 1], [1, 9, 0]]-3])),
             true(Length == Least)
           ]) :-
    in_example(tour(Matrix, Successors, Length)),
    lsdl_solve(Successors, [minimize(Length)]).

test(check, Accepted == [[2, 3, 4, 1]-4]) :-
    findall([1, 1, 1, 1], between(1, 4, _), Matrix),
    findall(Successors-Length,
            (   member(Successors-Length,
                       [[2, 3, 4, 1]-4, [2, 3, 4, 1]-3, [2, 1, 4, 3]-4, [2, 3, 4, 2]-4]),
                in_example(round_trip(Matrix, Successors, Length, _))
            ),
            Accepted).

test(published_optima, [ condition(data_file(tsp, _)),
                         forall(member(Name-Least, [burma14-3323, gr17-2085, berlin52-7542])),
                         true(Status-Length == optimal-Least)
                       ]) :-
    format(atom(Relative), "tsp/~w.tsp", [Name]),
    data_file(Relative, File),
    read_tsplib(File, Matrix),
    lsdl_batch(in_example(tour(Matrix, Successors, Length))),
    lsdl_solve(Successors, [minimize(Length), status(Status), max_iterations(1000000)]).

:- end_tests(tsp).

scattered(Count, Cities) :-
    findall(city(I, X, Y, Z),
            ( between(1, Count, I), X is I*7919 mod 10007, Y is I*I mod 9973, Z is I mod 97 ),
            Cities).

tour_length(Measure, Tour, Length) :-
    legs(Measure, Tour, Legs),
    sum_list(Legs, Length).

:- begin_tests(large_tours).

test(curve_visits_a_grid_by_single_steps, Steps == [1]) :-
    findall(city(I, X, Y, 0), ( between(0, 63, I), X is I // 8, Y is I mod 8 ), Cities),
    first_tour(man_2d, Cities, Tour),
    legs(man_2d, Tour, Legs),
    once(append(Open, [_], Legs)),
    sort(Open, Steps).

test(curve_loses_no_city, [ forall(( member(Type, [euc_2d, man_3d]), between(1, 20, Count) )),
                            Sorted == Cities
                          ]) :-
    scattered(Count, Cities),
    first_tour(Type, Cities, Tour),
    msort(Tour, Sorted).

test(no_time_leaves_the_first_tour, Status-Length == satisfied-Before) :-
    scattered(100, Cities),
    example_module(tsp, lsdl, Module),
    best_tour(Module:shortest, euc_2d, [time_limit(0)], Cities, Tour, Status, _),
    maplist(tour_length(euc_2d), [Cities, Tour], [Before, Length]).

measure_of(_, euc_2d).
measure_of(Count, listed(full, Count, Table)) :-
    Entries is Count * Count,
    findall(Distance, ( between(1, Entries, I), Distance is I*I mod 101 ), Distances),
    Table =.. [weights|Distances].

test(a_stretch_gets_its_shortest_path, [forall(measure_of(7, Measure)), Length == Least]) :-
    scattered(7, Stretch),
    once(append([First|Inner], [Last], Stretch)),
    aggregate_all(min(Any),
                  (   permutation(Inner, Order),
                      append([First|Order], [Last], Other),
                      tour_length(Measure, Other, Any)
                  ),
                  Least),
    example_module(tsp, lsdl, Module),
    example_large_tours:shorter(job(Module:shortest, Measure, [], 0), [], Stretch, Path),
    assertion(append([First|_], [Last], Path)),
    tour_length(Measure, Path, Length).

%   A table of these distances would not fit the stack.

test(thousands_of_cities, Count == 5001) :-
    scattered(5000, Cities),
    findall(Line, ( member(city(I, X, Y, _), Cities), format(string(Line), "~d ~d ~d", [I, X, Y]) ),
            Lines),
    Header = "DIMENSION: 5000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION",
    atomic_list_concat([Header|Lines], '\n', Text),
    with_file(Text, utf8, File, run([File, '--time-limit=4'], 0, Output)),
    assertion(sub_string(Output, _, _, _, "best found, not proved optimal")),
    split_string(Output, "\n", "\n", Printed),
    length(Printed, Count).

:- end_tests(large_tours).
