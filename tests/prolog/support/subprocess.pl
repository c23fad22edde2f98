:- module(test_subprocess,
          [ run_program/5,              % +Program, +Arguments, +Options, -Status, -Output
            must_run/4,                 % +Program, +Arguments, +Options, -Output
            in_scratch_directory/2,     % -Directory, :Goal
            write_file/3                % +Directory, +Relative, +Lines
          ]).

/** <module> Running other programs on scratch files
*/

:- use_module(library(filesex)).
:- use_module(library(lists), [member/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).

:- meta_predicate in_scratch_directory(-, 0).

%!  run_program(+Program, +Arguments, +Options, -Status, -Output) is det.
%
%   Run Program, found on PATH, with the Options of process_create/3. Output is a string of what it
%   wrote to both streams. The settings of a make that runs the tests do not reach it.

run_program(Program, Arguments, Options, Status, Output) :-
    Script = 'unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES; exec "$@" 2>&1',
    process_create(path(sh), ['-c', Script, sh, Program|Arguments],
                   [stdin(null), stdout(pipe(Out)), process(Pid)|Options]),
    call_cleanup(read_string(Out, _, Output0), close(Out)),
    process_wait(Pid, Status0),
    Status = Status0,
    Output = Output0.

%!  must_run(+Program, +Arguments, +Options, -Output) is semidet.
%
%   As run_program/5, but print Output as an error and fail unless Program succeeds.

must_run(Program, Arguments, Options, Output) :-
    run_program(Program, Arguments, Options, Status, Output),
    (   Status == exit(0)
    ->  true
    ;   print_message(error, format("~w ~q: ~w~n~s", [Program, Arguments, Status, Output])),
        fail
    ).

%!  in_scratch_directory(-Directory, :Goal) is semidet.
%
%   Run Goal once with a new Directory, which is then deleted.

in_scratch_directory(Directory, Goal) :-
    tmp_file(lsdl, Directory),
    setup_call_cleanup(make_directory(Directory),
                       once(Goal),
                       delete_directory_and_contents(Directory)).

%!  write_file(+Directory, +Relative, +Lines) is det.
%
%   Write Lines to the file Relative under Directory, making the directories on the way.

write_file(Directory, Relative, Lines) :-
    directory_file_path(Directory, Relative, File),
    file_directory_name(File, Parent),
    make_directory_path(Parent),
    setup_call_cleanup(open(File, write, Out),
                       forall(member(Line, Lines), format(Out, "~w~n", [Line])),
                       close(Out)).
