/*  The test runner and our own linters pass good input and reject each kind of fault.
*/

:- use_module(library(lists), [append/2]).
:- use_module(library(plunit)).
:- use_module('../prolog/support/checkout').
:- use_module('../prolog/support/subprocess').

%!  run_on(+Tool, +File, +Lines, -Status, -Output) is det.

run_on(Tool, File, Lines, Status, Output) :-
    run_on(Tool, File, Lines, [], Status, Output).

run_on(Tool, File, Lines, Variables, Status, Output) :-
    command(Tool, File, Program, Arguments),
    in_scratch_directory(Directory,
        ( write_file(Directory, File, Lines),
          run_program(Program, Arguments,
                      [cwd(Directory), environment(['LSDL_DATA'=absent|Variables])],
                      Status, Output)
        )).

command(runner, File, Swipl, ['-f', none, Script, File]) :-
    current_prolog_flag(executable, Swipl),
    checkout_path('tests/prolog/run.pl', Script).
command(lint, File, Swipl, ['-f', none, Script, --, File]) :-
    current_prolog_flag(executable, Swipl),
    checkout_path('scripts/lint.pl', Script).
command(layers, File, awk, ['-f', Script, File]) :-
    checkout_path('scripts/check-layers.awk', Script).

unit(Tests, Lines) :-
    append([[':- begin_tests(unit).'], Tests, [':- end_tests(unit).']], Lines).

% runner_case(?Tests, ?ExitCode, ?ClosingText)
runner_case(['test(a, forall(between(1, 2, X))) :- X > 0.'], 0, "2 passed, 0 failed, 0 skipped\n").
runner_case(['test(a, condition(fail)) :- true.'], 0,
            "is absent (set LSDL_DATA).\n0 passed, 0 failed, 1 skipped\n").
runner_case(['test(a) :- fail.', 'test(b) :- throw(b).'], 1, "0 passed, 2 failed, 0 skipped\n").
runner_case(['test(a) :- assertion(fail).'], 1, "0 passed, 1 failed, 0 skipped\n").
runner_case(['test(choice_point) :- true ; true.'], 1, "1 passed, 1 failed, 0 skipped\n").
runner_case(['test(a) :- var(Singleton).'], 1, "1 passed, 1 failed, 0 skipped\n").
runner_case(['test(a) :- true.', 'syntax error.'], 1, "1 passed, 1 failed, 0 skipped\n").
runner_case(['test(a) :- halt(0).'], 1, "0 passed, 1 failed, 0 skipped\n").
runner_case([], 1, "0 passed, 1 failed, 0 skipped\n").

% lint_case(?Lines, ?ExitCode)
lint_case([':- initialization(main, main).', 'main :- halt(3).'], 0).
lint_case(['a :- no_such_predicate.'], 1).
lint_case(['a(Singleton).'], 1).
lint_case(['a :- format("~w ~w", [one]).'], 1).
lint_case(['syntax error.'], 1).
lint_case(Lines, 1) :-
    unit(['test(a) :- no_such_predicate.'], Lines).

% layer_case(?File, ?Line, ?ExitCode)
layer_case('c/search/tree/a.c', '#include "store/store.h"', 0).
layer_case('c/swi/a.c', '#include <SWI-Prolog.h>', 0).
layer_case('c/store/a.h', '#include "search/tree/tree.h"', 1).
layer_case('c/store/a.c', '#include "../tree/tree.h"', 1).
layer_case('c/solve/a.c', '#include <SWI-Prolog.h>', 1).
layer_case('c/other/a.c', '#include <stdio.h>', 1).

:- begin_tests(checks).

test(runner, [forall(runner_case(Tests, Code, Closing)), Status == exit(Code)]) :-
    unit(Tests, Lines),
    run_on(runner, 'test_a.pl', Lines, Status, Output),
    assertion(string_concat(_, Closing, Output)).

test(runner_time_limit, Status == exit(1)) :-
    unit(['test(a) :- sleep(20).'], Lines),
    run_on(runner, 'test_a.pl', Lines, ['LSDL_TEST_TIME_LIMIT'='0.3'], Status, Output),
    assertion(sub_string(Output, _, _, _, "time_limit(0.3)")).

test(prolog_lint, [forall(lint_case(Lines, Code)), Status == exit(Code)]) :-
    run_on(lint, 'a.pl', Lines, Status, _).

test(layers, [forall(layer_case(File, Line, Code)), Status == exit(Code)]) :-
    run_on(layers, File, [Line], Status, _).

:- end_tests(checks).
