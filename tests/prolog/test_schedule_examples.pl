:- module(test_schedule_examples, []).

/** <module> The job-shop and project examples: their readers, checks and command lines
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(sgml), [load_xml/3]).
:- use_module('../../examples/lib/jobshop').
:- use_module('../../examples/lib/rcpsp').
:- use_module('../bench/support/examples').
:- use_module(support/checkout).
:- use_module(support/data).
:- use_module(support/subprocess).

sample(jobshop, "2 2\n0 3 1 2\n1 4 0 0\n", [[0-3, 1-2], [1-4, 0-0]]).
sample(rcpsp,
       "*****\njobs (incl. supersource/sink ):  3\n  - renewable :  2 R\n\c
        - nonrenewable : 0 N\n*****\nPRECEDENCE RELATIONS:\njobnr. #modes #successors\n\c
        1 1 2 2 3\n2 1 0\n3 1 0\n*****\nREQUESTS/DURATIONS:\njobnr. mode duration R 1 R 2\n\c
        -----\n1 1 0 0 0\n2 1 4 2 1\n3 1 5 3 0\n*****\nRESOURCEAVAILABILITIES:\nR 1 R 2\n4 1\n",
       project([4, 1], [job(0, [0, 0], [2, 3]), job(4, [2, 1], []), job(5, [3, 0], [])])).

reader(jobshop, read_jobshop).
reader(rcpsp, read_rcpsp).

edited(Format, Old, New, Text) :-
    sample(Format, Clean, _),
    atomic_list_concat(Parts, Old, Clean),
    assertion(Parts = [_, _|_]),
    atomic_list_concat(Parts, New, Text).

with_file(Text, Encoding, Directory, File, Goal) :-
    in_scratch_directory(Directory,
                         (   directory_file_path(Directory, 'problem.txt', File),
                             setup_call_cleanup(open(File, write, Out, [encoding(Encoding)]),
                                                write(Out, Text),
                                                close(Out)),
                             Goal
                         )).

reading(Format, Text, Encoding, Result) :-
    reader(Format, Reader),
    with_file(Text, Encoding, _, File,
              catch(call(Reader, File, Result),
                    error(bad_input(_, Cause), _),
                    Result = bad(Cause))).

malformed(jobshop, "2 2\n", "2\n", "JOBS MACHINES").
malformed(jobshop, "2 2\n", "3 2\n", "cut short").
malformed(jobshop, "1 4 0 0", "1 4 0", "2 pairs").
malformed(jobshop, "1 4 0 0", "2 4 0 0", "machine 2 is outside").
malformed(jobshop, "0 3", "0 -3", "none negative").
malformed(jobshop, "0 3", "0 3.5", "whole numbers").
malformed(jobshop, "0 3", "0 99999999999999999999", "duration").
malformed(rcpsp, "jobs (", "tasks (", "no line `jobs").
malformed(rcpsp, "):  3", "):  4", "cut short").
malformed(rcpsp, ": 0 N", ": 2 N", "only renewable").
malformed(rcpsp, "1 1 2 2 3", "1 1 2 2 9", "successor 9 is outside").
malformed(rcpsp, "1 1 2 2 3", "1 1 3 2 3", "declares 3 successors").
malformed(rcpsp, "\n2 1 0", "\n2 3 0", "one mode").
malformed(rcpsp, "2 1 4 2 1", "3 1 4 2 1", "expected job 2").
malformed(rcpsp, "2 1 4 2 1", "2 1 4 2", "each of 2 resources").
malformed(rcpsp, "RESOURCEAVAILABILITIES:", "", "no section").
malformed(rcpsp, "\n4 1\n", "\n4\n", "a capacity for each").

run(Example, Text, Flags, Status, Output, Picture) :-
    format(atom(Relative), "examples/~w.pl", [Example]),
    checkout_path(Relative, Script),
    current_prolog_flag(executable, Swipl),
    with_file(Text, utf8, Directory, File,
              (   run_program(Swipl, ['-f', none, '--no-packs', Script, File|Flags],
                              [cwd(Directory)], exit(Status), Output),
                  directory_file_path(Directory, 'chart.svg', Chart),
                  (   exists_file(Chart)
                  ->  load_xml(Chart, Picture, [])
                  ;   Picture = none
                  )
              )).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

in_example(Example, Goal) :-
    example_module(Example, lsdl, Module),
    call(Module:Goal).

optimum(Example, File, Status, Makespan) :-
    reader(Example, Reader),
    call(Reader, File, Problem),
    memberchk(Example-Model, [jobshop-job_shop, rcpsp-project_schedule]),
    Goal =.. [Model, Problem, Starts, Makespan],
    lsdl_batch(in_example(Example, Goal)),
    lsdl_solve(Starts, [minimize(Makespan), status(Status), max_iterations(2_000_000)]).

:- begin_tests(schedule_examples).

test(as_people_save_them, [forall(( sample(Format, _, Expected),
                                    member(Old/New/Encoding,
                                           [ "\n"/"\n"/utf8, "\n"/"\r\n"/utf16le, " "/"\t"/utf8,
                                             " "/";"/iso_latin_1, "\n"/"\n\n"/utf16be
                                           ])
                                  )),
                           Result == Expected]) :-
    edited(Format, Old, New, Text),
    reading(Format, Text, Encoding, Result).

test(a_title, [forall(sample(Format, Clean, Expected)), Result == Expected]) :-
    string_concat("instance caf\xE9\ 1\n", Clean, Text),
    reading(Format, Text, utf8, Result).

test(malformed, forall(malformed(Format, Old, New, Fragment))) :-
    edited(Format, Old, New, Text),
    reading(Format, Text, utf8, Result),
    Result = bad(Cause),
    says(Cause, Fragment).

test(job_shop_check, Accepted == [[0, 4, 0, 4]-6]) :-
    sample(jobshop, _, Jobs),
    findall(Starts-Makespan,
            (   member(Starts-Makespan, [ [0, 4, 0, 4]-6, [0, 4, 0, 4]-7, [0, 3, 0, 4]-5,
                                          [2, 4, 0, 5]-6, [-1, 4, 0, 4]-6, [3, 6, 0, 4]-8
                                        ]),
                in_example(jobshop, (timetable(Jobs, Starts, Runs), is_schedule(Runs, Makespan)))
            ),
            Accepted).

test(project_check, Accepted == [[0, 0, 4]-9]) :-
    sample(rcpsp, _, Project),
    findall(Starts-Makespan,
            (   member(Starts-Makespan, [ [0, 0, 4]-9, [0, 0, 4]-10, [0, 0, 3]-8, [1, 0, 4]-9,
                                          [-1, 0, 4]-9
                                        ]),
                in_example(rcpsp, is_schedule(Project, Starts, Makespan))
            ),
            Accepted).

test(run, forall(member(Example-Line-Makespan, [jobshop-"1 1 0 4\n"-6, rcpsp-"1 0 0\n"-9]))) :-
    sample(Example, Text, _),
    run(Example, Text, ['--seed', '3', '--svg', 'chart.svg'], 0, Output, Picture),
    memberchk(element(svg, _, _), Picture),
    says(Output, Line),
    format(string(Verdict), "makespan ~d; proved optimal", [Makespan]),
    says(Output, Verdict).

test(no_schedule, [forall(member(Old/New, ["\n4 1\n"/"\n2 1\n", "\n2 1 0\n"/"\n2 1 1 1\n"])),
                   Status == 3]) :-
    edited(rcpsp, Old, New, Text),
    run(rcpsp, Text, [], Status, _, _).

test(bad_file, [forall(reader(Example, _)), Status == 2]) :-
    run(Example, "1 2 3\n", [], Status, _, _).

test(own_data, [forall(member(Example-Name-Expected, [jobshop-'shop8x5.txt'-102,
                                                      rcpsp-'project14.sm'-26])),
                Status-Makespan == optimal-Expected]) :-
    atom_concat('examples/data/', Name, Relative),
    checkout_path(Relative, File),
    optimum(Example, File, Status, Makespan).

test(published_optima, [condition((data_file(jobshop, _), data_file(rcpsp, _))),
                        forall(member(Example/Name-Expected,
                                      [ jobshop/'ft06.txt'-55, jobshop/'la01.txt'-666,
                                        jobshop/'la16.txt'-945, rcpsp/'j305_1.sm'-53,
                                        rcpsp/'j3045_1.sm'-82, rcpsp/'j6021_1.sm'-103
                                      ])),
                        Status-Makespan == optimal-Expected]) :-
    directory_file_path(Example, Name, Relative),
    data_file(Relative, File),
    optimum(Example, File, Status, Makespan).

:- end_tests(schedule_examples).
