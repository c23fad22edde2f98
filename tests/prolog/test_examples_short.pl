:- module(test_examples_short, []).

/** <module> The programs of examples/short/, each copied alone to another directory
*/

:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/checkout).
:- use_module(support/subprocess).

% prints(?Name, ?Texts): what any right answer has.
prints(alternatives, ["22 stars: [castle,harbour,market,cathedral]\n2"]).
prints(configurator, ["motor: [none,small]", "gears: [hub]\n",
                      "ruled out by [motors_need_discs,steel_takes_no_discs,motor-small]"]).
prints(conflict, ["[cover(wed),course(ann),dentist(bob)]", "Give up [dentist(bob)]",
                  "dentist: [["]).
prints(repair, ["At first: [1,2,3,4]", "With a long day: [1,", ",6]\n"]).
prints(replan, ["2 changes, which is optimal."]).
prints(schedule, ["Done after 17 days: optimal."]).
prints(what_if, ["21 chairs earn 665.", "earn 810.", "3 tables and 38 chairs earn 780."]).
prints(wishes, ["[1,2,3,4], with one unmet wish of weight 2", "2 people would move", "rise by 2."]).

example(Name, File) :-
    checkout_path('examples/short', Directory),
    directory_member(Directory, File, [extensions([pl])]),
    file_base_name(File, Base),
    file_name_extension(Name, _, Base).

:- begin_tests(examples_short).

test(it_runs, forall(example(Name, File))) :-
    prints(Name, Texts),
    file_base_name(File, Base),
    current_prolog_flag(executable, Swipl),
    checkout_path(prolog, Library),
    atom_concat('library=', Library, Path),
    in_scratch_directory(Directory,
                         (   copy_file(File, Directory),
                             must_run(Swipl, ['-f', none, '--no-packs', '-p', Path, Base],
                                      [cwd(Directory)], Output)
                         )),
    forall(member(Text, Texts), assertion(sub_string(Output, _, _, _, Text))),
    assertion(\+ sub_string(Output, _, _, _, "Warning")).

test(it_is_short, forall(example(_, File))) :-
    read_file_to_string(File, Text, []),
    split_string(Text, "\n", "", Lines),
    length(Lines, Count),
    Count =< 60.

:- end_tests(examples_short).
