:- module(test_run_file, []).

/** <module> The process that run.pl starts for each test file

    swipl run_file.pl -- TEST_FILE COUNTS_FILE

Runs TEST_FILE, then writes counts(Passed, Failed, Skipped) to COUNTS_FILE. plunit does not count a
test whose condition fails, so the counts are put together from its messages.
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(main), [main/0]).
:- use_module(library(plunit)).

:- initialization(main, main).

:- dynamic
    begun/2,                            % Unit, Line: once for each case of a forall test
    summary/2.                          % Passed, Failed

:- multifile user:message_hook/3.

user:message_hook(plunit(Event), _, _) :-
    note(Event),
    fail.

note(begin(Unit:_, _:Line, _)) :-
    assertz(begun(Unit, Line)).
note(Summary) :-
    is_dict(Summary, plunit),
    get_dict(passed, Summary, Passed),
    get_dict(failed, Summary, Failed),
    asserta(summary(Passed, Failed)).

main([TestFile, CountsFile]) :-
    % A script runs silently, which would hide plunit's progress.
    set_prolog_flag(verbose, normal),
    load_files(user:TestFile, []),
    (   current_test(_, _, _, _, _)
    ->  true
    ;   print_message(error, format("~w holds no tests", [TestFile]))
    ),
    (   run_tests
    ->  Verdict = passed
    ;   Verdict = failed
    ),
    counts(Verdict, Counts),
    setup_call_cleanup(open(CountsFile, write, Out), format(Out, "~q.~n", [Counts]), close(Out)),
    halt(0).

counts(Verdict, counts(Passed, Failed, Skipped)) :-
    once(summary(Passed, FailedTests)),
    (   Verdict == passed,
        statistics(errors, 0),
        statistics(warnings, 0)
    ->  Failed = FailedTests
    ;   Failed is max(1, FailedTests)
    ),
    aggregate_all(count, begun(_, _), Begun),
    aggregate_all(count, ( current_test(Unit, _, Line, _, _), \+ begun(Unit, Line) ), NotBegun),
    Skipped is Begun - Passed - FailedTests + NotBegun.
