:- module(test_tsp, []).

/** <module> The travelling salesman example and its reader
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(plunit)).
:- use_module(library(lsdl)).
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
             'XRAY1'-"1 0 0\n2 3 4\n3 1 1"-"XRAY1"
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
