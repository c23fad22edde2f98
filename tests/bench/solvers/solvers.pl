:- module(bench_solvers,
          [ solver_name/2,              % +Solver, -Name
            solver_title/2,             % +Solver, -Title
            solver_state/2,             % +Solver, -State
            cpsat_python/1,             % -Python
            ignores_seed/2,             % +Solver, +Family
            prepare_solver/4,           % +Solver, +Problem, +Directory, -Prepared
            run_solver/4                % +Prepared, +Job, -Events, -Child
          ]).

/** <module> How each solver is found and started

A solver is `lsdl`, lsdl(Spelling), `clpfd`, `gecode`, `cpsat` or yardstick(Mode).
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../prolog/support/checkout').
:- use_module('../../prolog/support/subprocess').
:- use_module('../contest/options').
:- use_module('../support/yardstick').
:- use_module(events).
:- use_module(gecode).
:- use_module(peer_data).

:- dynamic known_state/2.               % Name, State

%!  solver_name(+Solver:callable, -Name:atom) is det.
%
%   Name is what the command line calls Solver.

solver_name(Solver, Name) :-
    functor(Solver, Name, _).

%!  solver_title(+Solver:callable, -Title:atom) is det.

solver_title(lsdl(Spelling), Title) :- !, format(atom(Title), "lsdl, `~w`", [Spelling]).
solver_title(gecode, 'Gecode') :- !.
solver_title(cpsat, 'CP-SAT') :- !.
solver_title(yardstick(tabu), 'TabuCol') :- !.
solver_title(yardstick(Mode), Mode) :- !.
solver_title(Solver, Solver).

%!  ignores_seed(+Solver:callable, +Family:atom) is semidet.

ignores_seed(clpfd, Family) :-
    Family \== magic.
ignores_seed(gecode, Family) :-
    gecode_ignores_seed(Family).

%!  solver_state(+Solver:callable, -State:compound) is det.
%
%   State is version(Text) or absent(Reason). The first call builds or installs Solver, in build/.

solver_state(Solver, State) :-
    solver_name(Solver, Name),
    (   known_state(Name, Known)
    ->  true
    ;   set_up(Name, Known),
        assertz(known_state(Name, Known))
    ),
    State = Known.

set_up(lsdl, version('')).
set_up(clpfd, version('')).
set_up(gecode, State) :-
    gecode_state(State).
set_up(cpsat, State) :-
    (   ( ortools_version(Version) ; install_ortools, ortools_version(Version) )
    ->  State = version(Version)
    ;   State = absent("could not install `ortools` with Python's venv and pip")
    ).
set_up(yardstick, State) :-
    build_seeded_yardstick(Result),
    (   Result = program(_)
    ->  State = version('')
    ;   State = Result
    ).

%!  cpsat_python(-Python:atom) is det.
%
%   It has ortools once solver_state/2 has given a version for `cpsat`.

cpsat_python(Python) :-
    build_path('venv/bin/python', Python).

ortools_version(Version) :-
    cpsat_python(Python),
    run_program(Python, ['-c', 'import ortools; print(ortools.__version__, end="")'], [], exit(0),
                Version).

install_ortools :-
    build_path(venv, Directory),
    format(user_error, "Installing ortools in ~w~n", [Directory]),
    cpsat_python(Python),
    forall(member(Program-Arguments, [ python3-['-m', venv, Directory],
                                       Python-['-m', pip, install, '--quiet', ortools]
                                     ]),
           must_run(Program, Arguments, [], _)).

%!  prepare_solver(+Solver:callable, +Problem:compound, +Directory:atom, -Prepared:compound) is det.
%
%   Write the files that all runs of Solver on Problem share.

prepare_solver(lsdl, Problem, Directory, Prepared) :-
    prolog_solver(lsdl, Problem, Directory, Prepared).
prepare_solver(lsdl(Spelling), Problem, Directory, Prepared) :-
    prolog_solver(lsdl, Spelling-Problem, Directory, Prepared).
prepare_solver(clpfd, Problem, Directory, Prepared) :-
    functor(Problem, Family, _),
    peer_data(Problem, Data),
    prolog_solver(clpfd, Family-Data, Directory, Prepared).
prepare_solver(gecode, Problem, Directory, gecode(Flattened)) :-
    json_file(Problem, Directory, Family, File),
    flatten_model(Family, File, Directory, Flattened).
prepare_solver(cpsat, Problem, Directory, command(Python, [Script, Family, File])) :-
    json_file(Problem, Directory, Family, File),
    cpsat_python(Python),
    checkout_path('tests/bench/solvers/cpsat.py', Script).
prepare_solver(yardstick(Mode), colouring(graph(Vertices, Edges), Colours), Directory,
               command(Program, [File, Colours, Mode])) :-
    length(Edges, Count),
    findall(Line,
            (   format(string(Line), "p edge ~d ~d", [Vertices, Count])
            ;   member(U-W, Edges),
                format(string(Line), "e ~d ~d", [U, W])
            ),
            Lines),
    write_file(Directory, 'graph.col', Lines),
    directory_file_path(Directory, 'graph.col', File),
    seeded_yardstick(Program).

prolog_solver(Library, Input, Directory, command(Swipl, Arguments)) :-
    Arguments = ['-f', none, '--no-packs', '--stack-limit=8g', Script, Library, File],
    current_prolog_flag(executable, Swipl),
    checkout_path('tests/bench/solvers/prolog.pl', Script),
    directory_file_path(Directory, 'problem.bin', File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), fast_write(Out, Input), close(Out)).

json_file(Problem, Directory, Family, File) :-
    functor(Problem, Family, _),
    directory_file_path(Directory, 'data.json', File),
    write_peer_data(Problem, File).

%!  run_solver(+Prepared:compound, +Job:dict, -Events:list, -Child:dict) is det.
%
%   Make one run. Job has a `seed`, `threads`, a `limit` in seconds and a `target` cost or `none`.
%   Events are those of events.pl, and Child is as for run_child/4.

run_solver(command(Program, Fixed), Job, Events, Child) :-
    append(Fixed, [Job.seed, Job.threads, Job.limit, Job.target], Arguments),
    reported_events(Program, Arguments, Job, Events, Child).
run_solver(gecode(Flattened), Job, Events, Child) :-
    run_gecode(Flattened, Job, Events, Child).
