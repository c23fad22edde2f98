/*  Measures the speed targets and prints Markdown:

        swipl tests/bench/run.pl [--seeds=N] [GROUP...]

    A group is a file in groups/. Its module defines measure(+Seeds), which prints its tables with
    support/report.pl.
*/

:- use_module('../../examples/lib/checkout').
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(main)).
:- use_module(support/report).

:- initialization(main, main).

:- dynamic group/2.                     % Name, Module

load_group(File) :-
    use_module(File, []),
    module_property(Module, file(File)),
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    assertz(group(Name, Module)).

:- absolute_file_name(groups, Directory, [file_type(directory)]),
   findall(File, directory_member(Directory, File, [extensions([pl])]), Files),
   sort(Files, Sorted),
   maplist(load_group, Sorted).

opt_type(seeds, seeds, natural).

opt_meta(seeds, 'N').

opt_help(seeds, "Use the seeds 1 to N; the default is 5").
opt_help(help(usage), " [options] [GROUP...]").
opt_help(help(footer), [nl, 'Groups, all by default: ~w'-[Names]]) :-
    group_names(Names).

group_names(Text) :-
    findall(Name, group(Name, _), Names),
    atomic_list_concat(Names, ', ', Text).

main(Argv) :-
    argv_options(Argv, Names, Options),
    selected_groups(Names, Modules),
    option(seeds(Count), Options, 5),
    numlist(1, Count, Seeds),
    report_setting(Count),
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
        format(user_error, "There is no benchmark group `~w`. Choose from: ~w~n", [Name, Known]),
        halt(2)
    ).
