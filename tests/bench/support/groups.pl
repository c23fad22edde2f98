:- module(bench_groups,
          [ load_group/1,               % +File
            run_groups/3,               % +Title, +DefaultSeeds, +Argv
            given_option/1              % ?Option
          ]).

/** <module> The command line of a program that measures groups and prints a report

A module that the groups load may add options, with clauses of opt_type/3, opt_meta/2 and
opt_help/2.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, numlist/3]).
:- use_module(library(main), [argv_options/3]).
:- use_module(library(option), [option/3]).
:- use_module(report).

:- dynamic
    group/2,                            % Name, Module
    given_option/1.

%!  load_group(+File:atom) is det.
%
%   Add a group, named after File, whose module defines measure(+Seeds).

load_group(File) :-
    absolute_file_name(File, Path, [file_type(prolog), access(read)]),
    use_module(Path, []),
    once(module_property(Module, file(Path))),
    file_base_name(Path, Base),
    file_name_extension(Name, _, Base),
    assertz(group(Name, Module)).

:- public opt_type/3, opt_meta/2, opt_help/2.
:- multifile opt_type/3, opt_meta/2, opt_help/2.

opt_type(seeds, seeds, natural).

opt_meta(seeds, 'N').

opt_help(seeds, Help) :-
    b_getval(default_seeds, Count),
    format(string(Help), "Use the seeds 1 to N; the default is ~d", [Count]).
opt_help(help(usage), " [options] [GROUP...]").
opt_help(help(footer), [nl, 'Groups, all by default: ~w'-[Names]]) :-
    group_names(Names).

group_names(Text) :-
    findall(Name, group(Name, _), Names),
    atomic_list_concat(Names, ', ', Text).

%!  given_option(?Option:compound) is nondet.
%
%   Option is on the command line. The last one given comes first.

%!  run_groups(+Title:text, +DefaultSeeds:positive_integer, +Argv:list(atom)) is det.
%
%   Report on the groups that Argv names, or on all in the order of their loading.

run_groups(Title, DefaultSeeds, Argv) :-
    b_setval(default_seeds, DefaultSeeds),
    argv_options(Argv, Names, Options),
    selected_groups(Names, Modules),
    forall(member(Option, Options), asserta(given_option(Option))),
    option(seeds(Count), Options, DefaultSeeds),
    numlist(1, Count, Seeds),
    report_setting(Title, Count),
    forall(member(Module, Modules), Module:measure(Seeds)),
    report_totals.

selected_groups([], Modules) :-
    !,
    findall(Module, group(_, Module), Modules).
selected_groups(Names, Modules) :-
    maplist(named_group, Names, Modules).

named_group(Name, Module) :-
    (   group(Name, Module)
    ->  true
    ;   group_names(Known),
        format(user_error, "There is no group `~w`. Choose from: ~w~n", [Name, Known]),
        halt(2)
    ).
