:- module(test_flatzinc_solver, []).

/** <module> fzn-lsdl as MiniZinc and its users run it
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(support/checkout).
:- use_module(support/minizinc).
:- use_module(support/subprocess).

environment(environment(['SWIPL'=Prolog])) :-
    current_prolog_flag(executable, Prolog).

model(pair, ["var 1..2: x :: output_var; var bool: hidden; solve satisfy;"]).
model(descending,
      [ "var 1..9: x; var bool: b;",
        "array [1..2] of var int: a :: output_array([0..0, 1..2]) = [x, 4];",
        "array [1..1] of var bool: c :: output_array([1..1]) = [b];",
        "solve :: seq_search([int_search([x], input_order, indomain_max, complete),",
        "                     bool_search(c, input_order, indomain_max, complete)]) satisfy;"
      ]).
model(climb, [ "var 1..3: x :: output_var;",
               "solve :: int_search([x], input_order, indomain_min, complete) maximize x;"
             ]).
model(pigeons, [ "array [1..4] of var 1..3: a; constraint fzn_all_different_int(a);",
                 "solve satisfy;"
               ]).
model(far, ["var int: x :: output_var; constraint int_lt(4000000000000, x);",
            "constraint int_lt(x, 4000000000002); solve satisfy;"]).
model(float, ["", "var float: f; solve satisfy;"]).
% Only d = 0 is better than 1, and no search will settle whether that is possible.
model(cubes(Most),
      [ "array [1..3] of var 1..1000000: a; array [1..3] of var int: c;",
        "var 0..", Most, ": d :: output_var;",
        "constraint int_pow(a[1], 3, c[1]); constraint int_pow(a[2], 3, c[2]);",
        "constraint int_pow(a[3], 3, c[3]);",
        "constraint int_lin_eq([1, 1, -1, -1], [c[1], c[2], c[3], d], 0);",
        "solve :: int_search(a, input_order, indomain_min, complete) minimize d;"
      ]).

run(Name, Flags, Status, Lines) :-
    model(Name, Model),
    solver_file('fzn-lsdl', Solver),
    environment(Environment),
    in_scratch_directory(Directory,
        ( write_file(Directory, 'm.fzn', Model),
          run_program(sh, [Solver, 'm.fzn'|Flags], [cwd(Directory), Environment], Status, Output)
        )),
    lines(Output, Lines).

lines(Output, Lines) :-
    split_string(Output, "\n", "", Strings),
    convlist(line, Strings, Lines).

line(String, Line) :-
    String \== "",
    (   memberchk(String-Line, ["----------"-end, "=========="-complete])
    ->  true
    ;   atom_string(Line, String)
    ).

prints(pair, ['-a'], ['x = 1;', end, 'x = 2;', end, complete]).
prints(descending, [], ['a = array2d(0..0, 1..2, [9, 4]);', 'c = array1d(1..1, [true]);', end]).
prints(descending, ['-n', 2],
       [ 'a = array2d(0..0, 1..2, [9, 4]);', 'c = array1d(1..1, [true]);', end,
         'a = array2d(0..0, 1..2, [9, 4]);', 'c = array1d(1..1, [false]);', end
       ]).
prints(climb, [], ['x = 3;', end, complete]).
prints(climb, ['-f', '-p', 2, '-r', -7], ['x = 3;', end, complete]).
prints(pigeons, [], ['=====UNSATISFIABLE=====']).
prints(far, ['-a'], ['x = 4000000000001;', end, complete]).
prints(cubes(0), ['-t', 500], ['=====UNKNOWN=====']).

% Lines are what is printed after the Cue. With -v that is in the log, and otherwise in the output.
interrupted(Flag, Cue, Signal, Status, Lines) :-
    model(cubes(1), Model),
    solver_file('fzn-lsdl', Solver),
    environment(Environment),
    process_create(path(sh), [Solver, Flag, '-t', 3600000, -],
                   [ stdin(pipe(In)), stdout(pipe(Out)), stderr(pipe(Log)), process(Pid),
                     Environment
                   ]),
    forall(member(Line, Model), writeln(In, Line)),
    close(In),
    ( Flag == '-v' -> await(Log, Cue) ; await(Out, Cue) ),
    process_kill(Pid, Signal),
    set_stream(Out, timeout(60)),
    catch(read_string(Out, _, Output), Error, ( process_kill(Pid, kill), throw(Error) )),
    process_wait(Pid, Status),
    maplist(close, [Out, Log]),
    lines(Output, Lines).

await(Stream, Cue) :-
    read_line_to_string(Stream, Line),
    Line \== end_of_file,
    ( sub_string(Line, _, _, _, Cue) -> true ; await(Stream, Cue) ).

:- begin_tests(flatzinc_solver).

test(prints, [forall(prints(Name, Flags, Expected)), Status-Lines == exit(0)-Expected]) :-
    run(Name, Flags, Status, Lines).

test(statistics, Last == '%%%mzn-stat-end') :-
    run(climb, ['-s'], exit(0), Lines),
    memberchk('%%%mzn-stat: objective=3', Lines),
    memberchk('%%%mzn-stat: objectiveBound=3', Lines),
    last(Lines, Last).

test(verbose, Status == exit(0)) :-
    interrupted('-v', "best 1, by ", term, Status, _).

test(a_signal_leaves_the_best,
     [forall(member(Signal, [int, term])), Status-Lines == exit(0)-['d = 1;', end]]) :-
    interrupted('-v', "solution 1", Signal, Status, Lines).

test(a_solution_is_flushed_once, [forall(member(Flag, ['-a', '-i'])), Lines == [end]]) :-
    interrupted(Flag, "d = 1;", term, exit(0), Lines).

test(a_refused_model, Status-Lines == exit(1)-[Message]) :-
    Message = 'fzn-lsdl: m.fzn:2: lsdl does not support floats, and `f` is a float variable',
    run(float, [], Status, Lines).

test(a_bad_flag, Status-First == exit(2)-'fzn-lsdl: -t needs a whole number') :-
    run(pair, ['-t', soon], Status, [First|_]).

test(its_version_is_the_packs, true(sub_string(Text, _, _, _, Entry))) :-
    checkout_path('pack.pl', Pack),
    read_file_to_terms(Pack, Terms, []),
    memberchk(version(Version), Terms),
    format(string(Entry), "\"version\": \"~w\"", [Version]),
    solver_file('lsdl.msc', File),
    read_file_to_string(File, Text, []).

test(minizinc_finds_it,
     [condition(has_minizinc), Lines == ['{1,4}', end, '2..3', end, complete]]) :-
    current_prolog_flag(executable, Prolog),
    checkout_path(prolog, Library),
    atom_concat('library=', Library, Path),
    in_scratch_directory(Home,
        ( Options = [cwd(Home), environment(['HOME'=Home])],
          must_run(Prolog, ['-p', Path, '-g', 'use_module(library(lsdl/flatzinc))',
                            '-g', lsdl_register_minizinc, '-t', halt], Options, _),
          write_file(Home, 'm.mzn',
                     [ "var set of 1..4: s; constraint card(s) = 2 /\\ sum(i in s)(i) = 5;",
                       "solve :: bool_search([1 in s], input_order, indomain_max) satisfy;",
                       "output [show(s)];"
                     ]),
          must_run(minizinc, ['--solver', lsdl, '-a', 'm.mzn'], Options, Output)
        )),
    lines(Output, Lines).

:- end_tests(flatzinc_solver).
