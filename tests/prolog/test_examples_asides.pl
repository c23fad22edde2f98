:- module(test_examples_asides, []).

/** <module> Titles, fences, footnotes, totals and loops in the examples' files, and rows like them
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(plunit)).
:- use_module('../../examples/lib/carseq').
:- use_module('../../examples/lib/celar').
:- use_module('../../examples/lib/dimacs').
:- use_module('../../examples/lib/enrolments').
:- use_module('../../examples/lib/frb').
:- use_module('../../examples/lib/jobshop').
:- use_module('../../examples/lib/previous_roster').
:- use_module('../../examples/lib/rcpsp').
:- use_module('../../examples/lib/tsplib').
:- use_module('../../examples/lib/ward').
:- use_module(support/checkout).
:- use_module(support/subprocess).

%   reading(+Format, +Parts, -Meaning, -Notes): Parts make up the file. Meaning may be bad(Cause).

reading(Format, Parts, Meaning, Notes) :-
    atomic_list_concat(Parts, Text),
    stream_property(Error, alias(user_error)),
    with_output_to(string(Notes),
                   setup_call_cleanup(( current_output(Out), set_stream(Out, alias(user_error)) ),
                                      in_scratch_directory(Folder,
                                                           read_in(Folder, Format, Text, Meaning)),
                                      set_stream(Error, alias(user_error)))).

read_in(Folder, Format, Text, Meaning) :-
    maplist(save(Folder),
            [ 'ctr.txt'-Text, 'var.txt'-"2\n0 0\n1 0", 'dom.txt'-"1\n0 2 10 20",
              staff-"name\nAnn\nBob", cover-"day,shift,needed\nMon,day,1\nTue,day,1"
            ],
            [File, _, _, Staff, Cover]),
    catch(meaning(Format, File, Staff, Cover, Found),
          error(bad_input(_, Cause), _),
          Found = bad(Cause)),
    Meaning = Found.

save(Folder, Name-Text, File) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

meaning(staff, File, _, Cover, Names) :-
    read_ward([File, Cover], [], ward(Staff, _, _, _, _)),
    maplist(arg(1), Staff, Names).
meaning(cover, File, Staff, _, Ward) :- read_ward([Staff, File], [], Ward).
meaning(days_off, File, Staff, Cover, Ward) :- read_ward([Staff, Cover, File], [], Ward).
meaning(previous, File, Staff, Cover, Rows) :-
    read_ward([Staff, Cover], [], Ward),
    read_previous(File, Ward, Rows).
meaning(enrolments, File, _, _, Exams) :- read_enrolments(File, school(Exams, _, _)).
meaning(frb, File, _, _, Problem) :- read_frb(File, Problem, [variables(6), values(4)]).
meaning(text(Reader), File, _, _, Problem) :- call(Reader, File, Problem).

says(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

csv(staff, "name\nAnn\nBob\n").
csv(staff, "name,max shifts\nAnn,4\nBob,5\n").
csv(cover, "day,shift,needed\nMon,day,1\n").
csv(days_off, "name,day\nAnn,Mon\n").
csv(previous, "name,Mon,Tue\nAnn,day,\nBob,,day\n").
csv(enrolments, "student,exam\nAnn,Art\n").
csv(enrolments, "exam,student\nArt,17\n").

clean(Format, Text) :-
    csv(Format, Text).
clean(text(read_celar), "1\n0 1 > 5\n").
clean(Format, Text) :-
    member(Format-Name, [ text(read_dimacs)-'petersen.col', text(read_carseq)-'cars12.txt',
                          text(read_jobshop)-'shop8x5.txt', text(read_rcpsp)-'project14.sm',
                          text(read_tsplib)-'cities30.tsp', frb-'frb6-4-1.csp' ]),
    atom_concat('examples/data/', Name, Relative),
    checkout_path(Relative, File),
    read_file_to_string(File, Text, []).

around("```csv\n", "```\n").
around("Spring term\n\n", Foot) :-
    member(Foot, [ "* part time", "*part time", "* part time, mornings only", "\u2020 agency",
                   "(1) see above", "Source: the office", "Generated on 3 May", "Page 1 of 1",
                   "(2 rows)", "Total", "TOTAL,150", "Grand total: 9", "Total staff,=SUM(B2:B3)",
                   "Sum,150", "**Total**,9", "-----\nTotal,9\n\n* part time" ]).

%   row(?Format, ?Text, ?Meaning)

row(staff, "name\nAnn\nSum\n", ['Ann', 'Sum']).
row(staff, "name,max\nSum,3\nAnn,4\n", ['Sum', 'Ann']).
row(staff, "name\n*Ann\nBob\n", ['*Ann', 'Bob']).
row(staff, "name\n**Ann**\nBob\n", ['**Ann**', 'Bob']).
row(staff, "name,max\nAnn,4\n*Bob,3\n", ['Ann', '*Bob']).
row(staff, "name,max\nAnn,4\n* Bob,3\n", ['Ann', '* Bob']).
row(staff, "name\n* Ann\n* Bob\n", ['* Ann', '* Bob']).
row(staff, "name\nAnn\nPage\nTotaro\nJo van der Berg Jr.\n#12\n",
    ['Ann', 'Page', 'Totaro', 'Jo van der Berg Jr.', '#12']).
row(staff, "name\nAnn\nNurse\n", ['Ann', 'Nurse']).
row(staff, "Staff\nName\nAnn\nNAME\nBob\n", ['Ann', 'Bob']).
row(staff, "name\nAnn\nAsk the ward sister for more.\n", ['Ann']).
row(staff, "| name | max |\n|:--|--:|\n| Ann | 4 |\n", ['Ann']).
row(enrolments, "student,exam\nAnn,Art\nTotal,Art\n* Bob,Art\nSum,Art\n", [exam('Art', 4)]).
row(enrolments, "student,exam\nAnn,101\nSum,101\n", [exam('101', 2)]).
row(enrolments, "exam,student\nArt,17\nTotal Quality,17\n",
    [exam('Art', 1), exam('Total Quality', 1)]).
row(enrolments, "exam,student\nArt,2\nArt Total,1\nLaw,1\nLaw Total,1\n",
    [exam('Art', 1), exam('Law', 1)]).
row(text(read_dimacs), Text, graph(2, [1-2])) :-
    member(Count, [1, 2, 3]),
    format(string(Text), "p edge 2 ~d\ne 1 1\ne 1 2\ne 1 1\n", [Count]).

%   noted(?Format, ?Text, ?Note)

noted(staff, "name\nAnn\n* part time\n", ":3: `* part time` is taken for a footnote").
noted(staff, "name\nAnn\n```\n", ":3: ````` is taken for a fence").
noted(staff, "Ann\nname\nBob\n", ":1: `Ann` is taken for a title").
noted(staff, "name\nAnn\nSum\n", ":3: `Sum` is read as a row").
noted(staff, "name\nAnn\nLeave: see the list\n", ":3: `Leave: see the list` is read as a row").
noted(cover, "day,shift,needed\nMon,day,1\nMon,Total,1\n", "`Mon, Total, 1` is taken for a total").
noted(enrolments, "student,exam\nAnn,Art\nTotal,150\n", ":3: `Total, 150` is taken for a total").
noted(text(read_dimacs), "p edge 1 1\ne 1 1\n", ":2: the loop that joins vertex 1").

:- begin_tests(example_asides).

test(keep_the_meaning,
     [forall(( clean(Format, Text), around(Head, Foot) )), Meaning =@= Expected]) :-
    reading(Format, [Text], Expected, Silence),
    assertion(Expected \= bad(_)),
    assertion(Silence == ""),
    reading(Format, [Head, Text, Foot], Meaning, Notes),
    assertion(says(Notes, "passed over")).

test(rows, [forall(row(Format, Text, Expected)), Meaning == Expected]) :-
    reading(Format, [Text], Meaning, _).

test(notes, [forall(noted(Format, Text, Note)), true(says(Notes, Note))]) :-
    reading(Format, [Text], _, Notes).

test(a_marked_day_off_is_not_dropped,
     [ forall(member(Row, ["**Bob**,Tue", "*Bob,Tue 1", "* Bob,2"])),
       true(says(Cause, "is not one of the staff"))
     ]) :-
    reading(days_off, ["name,day\nAnn,Mon\n", Row], bad(Cause), _).

test(a_mistyped_line_is_no_title, true(says(Cause, "found `O 1: (0 0)`"))) :-
    reading(frb, ["O 1: (0 0)\n1 2: (0 0)\n"], bad(Cause), _).

test(previous_is_another_file,
     [ forall(member(Text, [ "name\nAnn\n", "name,max shifts\nAnn,5\nBob,4\n", "Ann,5\nBob,4\n",
                             "name,day\nAnn,Mon\n", "day,shift,needed\nMon,day,1\n" ])),
       true(says(Cause, "expected an earlier roster for --previous"))
     ]) :-
    reading(previous, [Text], bad(Cause), _).

:- end_tests(example_asides).
