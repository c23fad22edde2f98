:- module(lsdl_flatzinc_minizinc,
          [ with_flat_model/3,          % +Inputs, -File, :Goal
            register_solver/1           % -File
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- autoload(library(filesex)).
:- autoload(library(process)).
:- autoload(library(readutil)).
:- use_module('../../lsdl').

:- meta_predicate with_flat_model(+, -, 0).

/** <module> Dealings with the program minizinc */

solver_file(Name, Path) :-
    module_property(lsdl_flatzinc_minizinc, file(Source)),
    file_directory_name(Source, Here),
    atomic_list_concat([Here, minizinc, Name], /, Path).

%!  with_flat_model(+Inputs, -File:atom, :Goal) is semidet.
%
%   Call Goal once, while File holds the FlatZinc for Inputs.

with_flat_model(Inputs, File, Goal) :-
    must_be(ground, Inputs),
    ( is_list(Inputs) -> List = Inputs ; List = [Inputs] ),
    partition(is_assignment, List, Assignments, Names),
    maplist(readable_file, Names, Files),
    tmp_file(lsdl, Directory),
    directory_file_path(Directory, 'model.fzn', File),
    setup_call_cleanup(make_directory(Directory),
                       ( data_files(Assignments, Directory, Data),
                         append(Files, Data, All),
                         flatten_model(Inputs, All, File),
                         once(Goal)
                       ),
                       delete_directory_and_contents(Directory)).

is_assignment(_=_).

% An absolute name cannot be taken for a flag.
readable_file(Name, File) :-
    absolute_file_name(Name, File, [access(read)]).

data_files([], _, []) :- !.
data_files(Assignments, Directory, [File]) :-
    directory_file_path(Directory, 'data.dzn', File),
    setup_call_cleanup(open(File, write, Out),
                       maplist(write_assignment(Out), Assignments),
                       close(Out)).

write_assignment(Out, Name=Value) :-
    must_be(atom, Name),
    (   atom_codes(Name, [First|Codes]),
        code_type(First, csymf),
        forall(member(Code, Codes), code_type(Code, csym))
    ->  true
    ;   domain_error(minizinc_identifier, Name)
    ),
    (   is_list(Value)
    ->  dimensions(Value, Lengths),
        length(Lengths, Count),
        format(Out, "~w = array~dd(", [Name, Count]),
        forall(member(Length, Lengths), format(Out, "1..~d, ", [Length])),
        flatten(Value, Items),
        maplist(literal, Items, Literals),
        format(Out, "~w);~n", [Literals])
    ;   literal(Value, Literal),
        format(Out, "~w = ~w;~n", [Name, Literal])
    ).

dimensions(Value, Lengths) :-
    (   is_list(Value)
    ->  length(Value, Length),
        maplist(dimensions, Value, Inner),
        (   maplist(=(Others), Inner)
        ->  ( Inner == [] -> Lengths = [Length] ; Lengths = [Length|Others] )
        ;   domain_error(rectangular_array, Value)
        )
    ;   Lengths = []
    ).

literal(Value, Literal) :-
    (   ( integer(Value) ; Value == true ; Value == false )
    ->  Literal = Value
    ;   Value = Low..High,
        integer(Low),
        integer(High)
    ->  format(atom(Literal), "~d..~d", [Low, High])
    ;   type_error(minizinc_value, Value)
    ).

% Without an output item, MiniZinc keeps every variable that is not defined by an expression.
flatten_model(Inputs, Files, Flat) :-
    (   absolute_file_name(path(minizinc), Program, [access(execute), file_errors(fail)])
    ->  true
    ;   existence_error(program, minizinc)
    ),
    solver_file('lsdl.msc', Solver),
    Arguments = [ '--solver', Solver, '--compile', '--output-mode', dzn, '--no-output-ozn',
                  '--fzn', Flat
                | Files
                ],
    run(Program, Arguments, Status, Complaints),
    (   Status == exit(0)
    ->  true
    ;   throw(error(domain_error(minizinc_model, Inputs), lsdl_minizinc(Complaints)))
    ).

% An interrupt ends the program too.
run(Program, Arguments, Status, Complaints) :-
    setup_call_catcher_cleanup(
        process_create(Program, Arguments,
                       [stdin(null), stdout(null), stderr(pipe(Errors)), process(Pid)]),
        ( read_string(Errors, _, Complaints), process_wait(Pid, Status) ),
        Catcher,
        (   close(Errors),
            ( Catcher == exit -> true ; process_kill(Pid, kill), process_wait(Pid, _) )
        )).

%!  register_solver(-File:atom) is det.
%
%   File, where MiniZinc looks for a user's solvers, becomes a copy of lsdl.msc with absolute
%   paths. It runs the solver through a script that names this SWI-Prolog.

register_solver(File) :-
    expand_file_name('~/.minizinc/solvers', [Directory]),
    make_directory_path(Directory),
    maplist(directory_file_path(Directory), ['lsdl.msc', 'fzn-lsdl'], [File, Launcher]),
    maplist(solver_file, ['lsdl.msc', 'fzn-lsdl', mznlib], [Original, Script, Library]),
    current_prolog_flag(executable, Prolog),
    maplist(shell_word, [Prolog, Script], Words),
    write_text(Launcher, "#!/bin/sh~nSWIPL=~w exec sh ~w \"$@\"~n", Words),
    chmod(Launcher, +x),
    read_file_to_string(Original, Text, []),
    atomic_list_concat([Before, After], ': "mznlib"', Text),
    json_string(Library, Path),
    write_text(File, "~w: ~w~w", [Before, Path, After]).

write_text(File, Format, Arguments) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       format(Out, Format, Arguments),
                       close(Out)).

shell_word(Text, Word) :-
    replaced('\'', '\'\\\'\'', Text, Escaped),
    format(atom(Word), "'~w'", [Escaped]).

json_string(Text, String) :-
    foldl(replaced, [\, '"'], [\\, '\\"'], Text, Escaped),
    format(atom(String), "\"~w\"", [Escaped]).

replaced(Old, New, Text0, Text) :-
    atomic_list_concat(Parts, Old, Text0),
    atomic_list_concat(Parts, New, Text).
