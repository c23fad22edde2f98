:- module(bench_yardstick,
          [ build_yardstick/1,          % -Result
            build_seeded_yardstick/1,   % -Result
            seeded_yardstick/1,         % -Program
            yardstick_rate/6            % +Program, +File, +Colours, +Mode, +Budget, -Rate
          ]).

/** <module> The specialised colouring program that lsdl's general engine is compared with

Its source is not part of the pack: it is yardstick/colour.c, beside the public data.
*/

:- use_module(library(filesex), [make_directory_path/1]).
:- use_module(library(lists), [append/3]).
:- use_module('../../prolog/support/checkout').
:- use_module('../../prolog/support/data').
:- use_module('../../prolog/support/subprocess').

%!  build_yardstick(-Result:compound) is det.
%
%   Compile it into build/. Result is program(File) or absent(Reason).

build_yardstick(Result) :-
    checkout_path('build/yardstick', Program),
    compile_yardstick(Source, [Source], Program, Result).

%!  build_seeded_yardstick(-Result:compound) is det.
%!  seeded_yardstick(-Program:atom) is det.
%
%   The same for the Program that makes one run with a given seed, and prints its colouring.

build_seeded_yardstick(Result) :-
    seeded_yardstick(Program),
    checkout_path('tests/bench/solvers/yardstick.c.in', Main),
    compile_yardstick(Source, ['-Dmain=yardstick_main', '-include', Source, '-x', c, Main], Program,
                      Result).

seeded_yardstick(Program) :-
    checkout_path('build/seeded-yardstick', Program).

compile_yardstick(Source, Inputs, Program, Result) :-
    (   data_file('../yardstick/colour.c', Source)
    ->  file_directory_name(Program, Directory),
        make_directory_path(Directory),
        (   must_run(cc, ['-O3', '-march=native', '-o', Program|Inputs], [], _)
        ->  Result = program(Program)
        ;   Result = absent("the yardstick did not compile")
        )
    ;   Result = absent("no yardstick/colour.c beside the data folder")
    ).

%!  yardstick_rate(+Program:atom, +File:atom, +Colours:integer, +Mode:atom, +Budget:compound,
%!                 -Rate:number) is semidet.
%
%   Rate is the moves per second of Program. Budget is runs(Count, SecondsEach).

yardstick_rate(Program, File, Colours, Mode, runs(Count, Seconds), Rate) :-
    must_run(Program, [File, Colours, Mode, Count, Seconds], [], Output),
    split_string(Output, " =", "\n", Words),
    once(append(_, ["moves_per_second", Text|_], Words)),
    number_string(Rate, Text).
