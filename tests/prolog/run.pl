/*  Runs plunit files and totals their results:

        swipl tests/prolog/run.pl [FILE...]

    The default is every test_*.pl beside this file. Each file gets its own process, so that a crash
    or an import in one cannot affect another. Any error or warning counts as a failure.
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(lists), [append/3, delete/3]).
:- use_module(library(process), [process_create/3, process_kill/2, process_wait/2]).
:- use_module(library(readutil), [read_file_to_terms/3]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(support/checkout).
:- use_module(support/data).

:- initialization(start, main).

start :-
    (   run
    ->  true
    ;   halt(1)
    ).

% swipl takes further .pl arguments out of argv and loads them after this file. So decline to load
% them, and read the original command line.
:- multifile user:prolog_load_file/2.

user:prolog_load_file(user:File, _) :-
    atom(File),
    arguments(Arguments),
    memberchk(File, Arguments).

arguments(Arguments) :-
    current_prolog_flag(associated_file, Script),
    current_prolog_flag(os_argv, Words),
    append(_, [Word|Rest], Words),
    same_file(Word, Script),
    !,
    delete(Rest, --, Arguments).

run :-
    arguments(Arguments),
    test_files(Arguments, Files),
    foldl(add_file, Files, counts(0, 0, 0), counts(Passed, Failed, Skipped)),
    explain_skips(Skipped),
    format("~d passed, ~d failed, ~d skipped~n", [Passed, Failed, Skipped]),
    Files \== [],
    Failed =:= 0.

test_files([], Files) :-
    !,
    checkout_path('tests/prolog', Directory),
    findall(File, directory_member(Directory, File, [matches('test_*.pl')]), Unsorted),
    sort(Unsorted, Files).
test_files(Files, Files).

add_file(File, counts(P0, F0, S0), counts(P, F, S)) :-
    setup_call_cleanup(
        tmp_file(counts, CountsFile),
        run_file(File, CountsFile, counts(Passed, Failed, Skipped)),
        (   exists_file(CountsFile)
        ->  delete_file(CountsFile)
        ;   true
        )),
    (   Failed > 0
    ->  format("FAILED: ~w~n", [File])
    ;   true
    ),
    P is P0+Passed,
    F is F0+Failed,
    S is S0+Skipped.

run_file(File, CountsFile, Counts) :-
    current_prolog_flag(executable, Swipl),
    checkout_path(prolog, Library),
    checkout_path('tests/prolog/support/run_file.pl', Script),
    atom_concat('library=', Library, SearchPath),
    flush_output,
    process_create(Swipl,
                   ['-f', none, '--no-packs', '-p', SearchPath, Script, --, File, CountsFile],
                   [stdin(null), process(Pid)]),
    wait(Pid, Status),
    (   Status == exit(0),
        exists_file(CountsFile)
    ->  read_file_to_terms(CountsFile, [Counts], [])
    ;   format("~nThe tests did not finish: ~w~n", [Status]),
        Counts = counts(0, 1, 0)
    ).

wait(Pid, Status) :-
    time_limit(Seconds),
    catch(call_with_time_limit(Seconds, process_wait(Pid, Status)),
          time_limit_exceeded,
          ( process_kill(Pid, kill),
            process_wait(Pid, _),
            Status = time_limit(Seconds)
          )).

time_limit(Seconds) :-
    (   getenv('LSDL_TEST_TIME_LIMIT', Text),
        atom_number(Text, Given)
    ->  Seconds = Given
    ;   Seconds = 600
    ).

explain_skips(Skipped) :-
    data_directory(Directory),
    (   Skipped > 0,
        \+ exists_directory(Directory)
    ->  format("Skipped the tests that need the public data: ~w is absent (set LSDL_DATA).~n",
               [Directory])
    ;   true
    ).
