/*  Measures the speed targets and prints Markdown:

        swipl tests/bench/run.pl [--seeds=N] [GROUP...]

    A group is a file in groups/. Its module defines measure(+Seeds), which prints its tables with
    support/report.pl.
*/

:- use_module('../../examples/lib/checkout').
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(main)).
:- use_module(support/groups).

:- initialization(main, main).

:- absolute_file_name(groups, Directory, [file_type(directory)]),
   findall(File, directory_member(Directory, File, [extensions([pl])]), Files),
   sort(Files, Sorted),
   maplist(load_group, Sorted).

main(Argv) :-
    run_groups("Benchmarks", 5, Argv).
