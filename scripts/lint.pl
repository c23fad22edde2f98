:- module(lint, []).

/** <module> Load Prolog files and run check/0 on them

    swipl scripts/lint.pl -- FILE...

Exits with 1 after any error or warning. Halting here keeps a script's main goal from running.
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(check), [check/0]).

:- initialization(lint, main).

:- multifile user:message_hook/3.

% check/0 reports its progress, which would bury its findings.
user:message_hook(_, informational, _).

% Not through library(main): once that is loaded, check/0 expects a main/1 beside every main/0.
lint :-
    current_prolog_flag(argv, Files),
    maplist(load, Files),
    % check/0 passes over plunit's modules unless they count as the user's.
    forall(module_property(Module, class(test)), set_module(Module:class(user))),
    check,
    (   statistics(errors, 0),
        statistics(warnings, 0)
    ->  halt(0)
    ;   Files = [First|_],
        format(user_error, "Lint failed: ~w~n", [First]),
        halt(1)
    ).

% A file that an earlier one has loaded or included may not make sense alone.
load(File) :-
    absolute_file_name(File, Path),
    (   (   source_file(Path)
        ;   source_file_property(_, includes(Path, _))
        )
    ->  true
    ;   % Each in a module of its own, so that programs can be checked together.
        current_prolog_flag(argv, [_, _|_])
    ->  load_files(Path:Path, [])
    ;   load_files(user:Path, [])
    ).
