:- module(test_examples_planning, []).

/** <module> The timetable and the roster: their CSV, their answers, and their refusals
*/

:- use_module(library(plunit)).
:- use_module('../../examples/lib/csv_records').
:- use_module('../../examples/lib/enrolments').
:- use_module('../../examples/lib/previous_roster').
:- use_module('../../examples/lib/roster_counting').
:- use_module('../../examples/lib/timetable_counting').
:- use_module('../../examples/lib/ward').
:- use_module('../bench/support/examples').
:- use_module(support/checkout).
:- use_module(support/subprocess).

:- meta_predicate with_files(+, -, 0), quietly(0).

%   Files are Text, or Encoding-Text.

with_files(Files, Paths, Goal) :-
    in_scratch_directory(Directory, ( foldl(save(Directory), Files, Paths, 1, _), Goal )).

save(Directory, File, Path, Number, Next) :-
    ( File = Encoding-Text -> true ; Encoding-Text = utf8-File ),
    format(atom(Path), "~w/~d.csv", [Directory, Number]),
    setup_call_cleanup(open(Path, write, Out, [encoding(Encoding), bom(false)]),
                       write(Out, Text), close(Out)),
    Next is Number + 1.

%   Readers put their notes on standard error.

quietly(Goal) :-
    stream_property(Error, alias(user_error)),
    setup_call_cleanup(( open_null_stream(Null), set_stream(Null, alias(user_error)) ),
                       once(Goal),
                       ( set_stream(Error, alias(user_error)), close(Null) )).

run(Example, Arguments, Status, Lines) :-
    format(atom(Relative), "examples/~w.pl", [Example]),
    checkout_path(Relative, Script),
    current_prolog_flag(executable, Swipl),
    run_program(Swipl, ['-f', none, '--no-packs', Script|Arguments], [], exit(Status), Output),
    split_string(Output, "\n", "\n", Lines).

complaint(Goal, Cause) :-
    catch(( call(Goal), Cause = "" ), error(bad_input(_, Cause), _), true).

says(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

ward(Files, Options, Ward) :-
    with_files(Files, Paths, quietly(read_ward(Paths, Options, Ward))).

:- begin_tests(planning_csv).

saved("student,exam\n\"Doe, J\",Fran\u00E7ais\n\"Doe, J\",Art\nB,Art\n").
saved("\uFEFFStudent;Exam\r\nDoe, J;Fran\u00E7ais\r\nDoe, J;Art\r\nB;Art").
saved(iso_latin_1-"student\texam\rDoe, J\tFran\u00E7ais\rDoe, J\tArt\rB\tArt\r").
saved(utf16le-"\uFEFFEXAM\tSTUDENT\r\nFran\u00E7ais\tDoe, J\r\nArt\tDoe, J\r\nArt\tB\r\n").
saved(utf16be-"Doe, J|Fran\u00E7ais\nDoe, J|Art\nB|Art\n").
saved("sep=;\nDoe, J;Fran\u00E7ais\nDoe, J;Art\nB;Art\n").
saved("Summer exams,,\n,,\nRoom,Exam Code,Student_ID\n1,Fran\u00E7ais,\"Doe, J\"\n\n\c
       2,Art,\"Doe, J\"\n2,Art,B\n,,\n").
saved("Summer exams\n \"Doe, J\" , Fran\u00E7ais \n\"doe,  j\",Art\nB,ART\nB,Art,,\n").

test(all_read_alike, [ forall(saved(File)),
                       School == school([exam('Art', 2), exam('Fran\u00E7ais', 1)],
                                        ['B'-[1], 'Doe, J'-[1, 2]], [link(1, 2, ['Doe, J'])])
                     ]) :-
    with_files([File], [Path], quietly(read_enrolments(Path, School))).

test(windows_letters, Records == [1-['\u0160\u2019', a]]) :-
    with_files([octet-"\x8A\\x92\,a"], [Path], quietly(read_records(Path, Records))).

test(line_numbers, Records == [1-['a\n"b"', '5" c'], 4-['', d]]) :-
    with_files(["\"a\r\n\"\"b\"\"\",5\" c\r\n\r\n,d"], [Path], read_records(Path, Records)).

malformed("", "empty").
malformed("student,exam\n", "no student and exam").
malformed("student,exam\nA\n", "`exam` is empty").
malformed("student,exam\nDoe, J,Art\n", "found 3 cells").
malformed("student,exam\n\"A,Art\n", "quote").
malformed("student,room\nA,1\n", "expected the headings `student, exam`").

test(malformed, [forall(malformed(File, Part)), true(says(Cause, Part))]) :-
    with_files([File], [Path], complaint(quietly(read_enrolments(Path, _)), Cause)).

test(names_stay_text_and_come_back, Back == Names) :-
    Names = ['=1+1', '+x', '-x', '@x', '\'=y', '\'t', 'a,"b"', 'c;d', 'e\nf', '<b>', '\u65E5'],
    with_files([""], [Path],
               (   write_records([output(Path)], [Names]),
                   read_file_to_string(Path, Text, [encoding(utf8)]),
                   read_records(Path, [_-Back])
               )),
    assertion(says(Text, "'=1+1,'+x,'-x,'@x,''=y,'t,\"a,\"\"b\"\"\",\"c;d\"")).

%   calendar(Cover, Options, DaysOff, Names, Off)

calendar("Wed,d,1\nmonday,d,1", [], "A,Saturday,Sun",
         [monday, 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'], [6, 7]).
calendar("Mon,d,1", [days(8)], "A,Mon\nA,Wed 1",
         ['Mon 1', 'Tue 1', 'Wed 1', 'Thu 1', 'Fri 1', 'Sat 1', 'Sun 1', 'Mon 2'], [1, 3, 8]).
calendar("2032-03-01,d,1\n2032/2/28,d,1", [], "A,2032-01-01,2032-02-28\nA,Mon\nA,2033-01-01",
         ['2032-02-28', '2032-02-29', '2032-03-01'], [1, 3]).
calendar("01/02/2030,d,1\n03/02/2030,d,1\n02/02/2030,d,1", [], "A,15/03/2030\nA,3.2.30",
         ['2030-02-01', '2030-02-02', '2030-02-03'], [3]).
calendar("1/31/30,d,1\n2/2/30,d,1", [], "A,2/1/2030\nA,2030-02-02",
         ['2030-01-31', '2030-02-01', '2030-02-02'], [2, 3]).
calendar("11,d,1\n9,d,1", [absent('a:10..11')], "A,1", ['9', '10', '11'], [2, 3]).
calendar("Eve,d,1\nFeast,d,1", [], "A,feast", ['Eve', 'Feast'], [2]).

test(days, [forall(calendar(Cover, Options, DaysOff, Names, Off)), Found == Names-Off]) :-
    ward(["name\nA", Cover, DaysOff], Options, Ward),
    Ward = ward([person(_, _, _, Days)], _, calendar(_, _, _, Labels), _, _),
    Found = Labels-Days.

test(hours, Cover == [[need(1, 1, 1290-1860)], [need(1, 2, 1290-1860), need(2, 1, 0-750)]]) :-
    ward(["A", "1,n,1,9:30 PM,07:00:00\n2,N,2\n2,m,1,12am,12.30"], [], ward(_, _, _, Cover, _)).

contradictory(["A,5\na,4", "Mon,d,1"], "listed twice").
contradictory(["A,20", "Mon,d,1"], "range 0 to 7").
contradictory(["A,5,night", "Mon,d,1"], "`night` is not one of the shifts").
contradictory(["A", "Mon,d,1\nTeu,d,1"], "a weekday like `Mon`, found `Teu`").
contradictory(["A", "Mon,d,1\nMon,d,2"], "listed twice").
contradictory(["A", "Mon,d,1.5"], "whole number").
contradictory(["A", "Mon,d,1,7:00,25:00"], "found `25:00`").
contradictory(["A", "Mon,d,1", "B,Mon"], "`B` is not one of the staff").
contradictory(["A", "01/03/2032,d,1"], "cannot tell the day from the month").
contradictory(["A", "30/02/2032,d,1"], "a date like `2030-01-31`, found `30/02/2032`").
contradictory(["A", "2032-03-01,d,1", "A,01/03/2032"], "written like `2032-03-01`").
contradictory(["A", "1,d,1\n3,d,1", "A,3,2"], "`2` comes before `3`").

test(contradictory, [forall(contradictory(Files, Part)), true(says(Cause, Part))]) :-
    complaint(ward(Files, [], _), Cause).

previous("name,2032-03-01,2032-03-02\nB,,d\nA,d\n", [[1, 0], [0, 1]]).
previous("Week 9\n2032-03-02;Name;Total\noff;a;0\nD;B;1\nd;Gone;1\n", [[_, 0], [_, 1]]).
previous(",2032-02-23,2032-02-24\nA,d,-\n", [[1, 0], [_, _]]).

test(previous, [forall(previous(File, Expected)), Rows =@= Expected]) :-
    ward(["A\nB", "2032-03-01,d,1\n2032-03-02,d,1"], [], Ward),
    with_files([File], [Path], quietly(read_previous(Path, Ward, Rows))).

:- end_tests(planning_csv).

:- begin_tests(planning_against_brute_force).

random_school(School, session(Days, Slots, Seats)) :-
    findall(Student-Exam, ( between(1, 5, Student), between(1, 2, _), Exam is random(4) ), Pairs),
    school(Pairs, School),
    random_member(Days-Slots, [1-2, 1-3, 2-2, 3-1]),
    random_member(Seats, [3, 4, 5, inf]).

%   Outcome is impossible, or the least cost.

least(Costs, Outcome) :-
    ( min_list(Costs, Least) -> Outcome = Least ; Outcome = impossible ).

test(timetable, [forall(between(1, 40, Seed)), Found == Expected]) :-
    set_random(seed(Seed)),
    random_school(School, Session),
    School = school(Exams, _, _),
    same_length(Exams, Times),
    example_module(timetable, lsdl, Module),
    findall(Cost, ( maplist(between(1, 5), Times), Module:workable(School, Session, Times, Cost) ),
            Costs),
    least(Costs, Expected),
    catch(Module:plan(School, Session, [], _, Found, optimal), impossible(_), Found = impossible).

random_ward(ward(Staff, [a, b], calendar(number, 1, 3, ['1', '2', '3']), Cover, limits(Run, 11))) :-
    findall(person(Name, Limit, Allowed, Off),
            (   member(Name, [p, q, r]),
                random_between(2, 3, Limit),
                random_member(Allowed, [[1, 2], [1, 2], [1], [2]]),
                random_member(Off, [[], [], [1], [2], [3]])
            ),
            Staff),
    Early = need(1, 1, 420-900),
    Late = need(2, 1, 840-1320),
    findall(Needs, ( between(1, 3, _), random_member(Needs, [[Early], [Late], [Early, Late]]) ),
            Cover),
    random_between(1, 3, Run).

any_roster(Module, Ward, Rows) :-
    Ward = ward(_, _, _, Cover, _),
    maplist(any_column, Cover, Columns),
    Module:transpose(Columns, Rows),
    Module:workable(Ward, Rows).

any_column(Needs, Column) :-
    findall(Shift, member(need(Shift, _, _), Needs), Shifts),
    append(Shifts, [0, 0], [A, B, C|_]),
    setof(Order, permutation([A, B, C], Order), Orders),
    member(Column, Orders).

test(roster, [forall(between(1, 60, Seed)), Found == Expected]) :-
    set_random(seed(Seed)),
    random_ward(Ward),
    findall(Row, ( between(1, 3, _), findall(S, ( between(1, 3, _), S is random(3) ), Row) ),
            Before),
    example_module(roster, lsdl, Module),
    findall(Count,
            (   any_roster(Module, Ward, Rows),
                aggregate_all(count, Module:change(Before, Rows, _), Count)
            ),
            Counts),
    least(Counts, Expected),
    unavoidable_changes(Ward, Before, Bound),
    assertion(forall(member(Count, Counts), Bound =< Count)),
    catch(( Module:replan(Ward, Before, [], New, Changes, optimal),
            Module:workable(Ward, New),
            length(Changes, Found)
          ),
          impossible(_),
          Found = impossible).

test(wrong_rosters_fail_the_check, Passed == [[[1, 2, 0], [2, 0, 1]]]) :-
    Both = [need(1, 1, 420-900), need(2, 1, 840-1320)],
    Both = [Early, Late],
    Ward = ward([person(p, 2, [1, 2], []), person(q, 3, [1, 2], [])], _, _, [Both, [Late], [Early]],
                limits(1, 11)),
    example_module(roster, lsdl, Module),
    Rosters = [[[1, 2, 0], [2, 0, 1]], [[1, 0, 0], [2, 2, 1]], [[1, 2, 0], [2, 0, 0]],
               [[1, 2, 1], [2, 0, 0]], [[1, 2, 0], [2, 0, _]]],
    assertion(\+ ( member(Rows, Rosters), Module:workable(Ward, Rows) )),
    Ward =.. [ward, Staff, _, _, Cover, _],
    include(Module:workable(ward(Staff, _, _, Cover, limits(3, 11))), Rosters, Passed).

test(clique_without_a_common_student, Count == 31) :-
    findall(A/B-Exam, ( between(1, 31, B), between(1, B, A), member(Exam, [A, B]) ), Triples),
    findall(Student-Exam, ( member(A/B-Exam, Triples), Student is 100*A + B ), Pairs),
    school(Pairs, School),
    overfull(School, session(10, 3, inf), _, _-[Count|_]).

test(too_few_to_rest, Numbers == ['31 shifts', 30, 30]) :-
    findall(person(Name, 5, [1, 2], []), between(1, 30, Name), Staff),
    Cover = [[need(2, 16, 840-1320)], [need(1, 15, 420-900)]],
    understaffed(ward(Staff, [early, late], _, Cover, limits(5, 11)), _, _-Numbers).

:- end_tests(planning_against_brute_force).

:- begin_tests(planning_programs).

test(an_input_is_not_overwritten, [forall(member(Option, ['--output', '--svg'])), Kept == Text]) :-
    Text = "student,exam\nA,Art\n",
    with_files([Text], [File],
               (   run(timetable, [File, Option, File], 2, [Line|_]),
                   read_file_to_string(File, Kept, [])
               )),
    says(Line, "also an input").

test(timetable_sample, Last == "Solved and checked: exams 13, students 40, back-to-back 0; \c
                                proved optimal.") :-
    run(timetable, [], 0, ["exam,day,slot,students"|Lines]),
    assertion(length(Lines, 14)),
    last(Lines, Last).

test(no_back_to_back_is_possible,
     Last == "Solved and checked: exams 1, students 1, back-to-back 0; proved optimal.") :-
    with_files(["student,exam\nA,Art\n"], [Path], run(timetable, [Path], 0, Lines)),
    last(Lines, Last).

test(odd_cycle, Lines == [ "Impossible: these rules clash.",
                           "  - The exams have 1 day of 2 slots (--days, --slots).",
                           "  - 1 sits a and b.", "  - 5 sits a and e.", "  - 2 sits b and c.",
                           "  - 3 sits c and d.", "  - 4 sits d and e.",
                           "Without any one of them, the others listed can be met."
                         ]) :-
    with_files(["student,exam\n1,a\n1,b\n2,b\n2,c\n3,c\n3,d\n4,d\n4,e\n5,e\n5,a\n6,a\n6,f\n"],
               [Path],
               run(timetable, [Path, '--days=1', '--slots=2'], 3, Lines)).

test(too_few_staff, Lines == [ "Impossible: these rules clash.", "  - Mon needs 2 on day.",
                               "  - B is off on Mon.", "  - C can work only night.",
                               "That is 2 shifts to cover, of which the 3 staff can work at most 1."
                             ]) :-
    with_files(["name,can work\nA\nB\nC,night", "day,shift,needed\nMon,day,2\nTue,night,1"], Paths,
               run(roster, ['--absent=B:Mon'|Paths], 3, Lines)).

test(replan_from_own_output,
     Lines == [ "name,1,2", "'=1+1,,d", "<b>,d,", "Changed: =1+1 on 1, from d to off.",
                "Changed: <b> on 1, from off to d.",
                "Solved and checked: staff 2, days 2, changes 2; proved optimal."
              ]) :-
    with_files(["name\n=1+1\n<b>", "day,shift,needed\n1,d,1\n2,d,1", "", ""],
               [Staff, Cover, Week, Svg],
               (   run(roster, [Staff, Cover, '--absent=<b>:1..2', '--output', Week], 0, _),
                   run(roster, [Staff, Cover, '--absent==1+1:1', '--previous', Week, '--svg', Svg],
                       0, Lines),
                   load_xml(Svg, Picture, [max_errors(0)])
               )),
    assertion(sub_term(element(text, _, ['<b>']), Picture)).

test(roster_sample,
     Last == "Solved and checked: staff 9, days 7, shifts each 2 to 4; proved optimal.") :-
    run(roster, [], 0, Lines),
    last(Lines, Last).

:- end_tests(planning_programs).
