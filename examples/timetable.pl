/*  Timetable exams so that no student has two at once, no slot needs more
    seats than there are, and few students sit one exam straight after another.

        swipl examples/timetable.pl
        swipl examples/timetable.pl enrolments.csv --days=10 --slots=3 --seats=400
*/

:- use_module(lib/example).
:- use_module(lib/clash).
:- use_module(lib/csv_records).
:- use_module(lib/enrolments).
:- use_module(lib/samples).
:- use_module(lib/timetable_counting).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Timetable exams. Prints CSV with the day and slot of each."),
                   optional('FILE.csv', file, File,
                            "Columns `student` and `exam`; by default, a made-up school"),
                   option(days, between(1, 366), 'N', "Days of exams; the default is 5"),
                   option(slots, between(1, 24), 'N', "Slots in each day; the default is 3"),
                   option(seats, natural, 'N', "Seats in each slot; the default is no limit"),
                   option(output, file, 'FILE', "Write the CSV to this file"),
                   optimising,
                   picture("the timetable")
                 ], Options),
    session(File, Options, Session),
    within_limit(Options, read_enrolments(File, School)),
    plan(School, Session, Options, Times, BackToBack, Status),
    must_hold(workable(School, Session, Times, BackToBack)),
    sittings(School, Session, Times, Sittings),
    findall([Exam, Day, Slot, Sitters], member(sitting(Day, Slot, Exam, Sitters), Sittings), Rows),
    save_picture(Options, timetable_grid(Session, Sittings, BackToBack, Status)),
    write_records(Options, [[exam, day, slot, students]|Rows]),
    School = school(Exams, Students, _),
    maplist(length, [Exams, Students], [ExamCount, StudentCount]),
    solved(Status, "exams ~d, students ~d, back-to-back ~d", [ExamCount, StudentCount, BackToBack]).

session(File, Given, session(Days, Slots, Seats)) :-
    (   var(File)
    ->  sample_file('enrolments.csv', File),
        append(Given, [days(4), seats(30)], Options)
    ;   Options = Given
    ),
    option(days(Days), Options, 5),
    option(slots(Slots), Options, 3),
    option(seats(Seats), Options, inf).

plan(School, Session, Options, Times, BackToBack, Status) :-
    (   within_limit(Options, overfull(School, Session, Rules, Conclusion))
    ->  maplist(words(School, Session), Rules, Sentences),
        refuse(Sentences, Conclusion)
    ;   catch(optimise(( timetable(School, Session, Times), spread_out(School, Session, Times) ),
                       Times, [penalty(BackToBack)], Options, Status),
              impossible,
              explain(School, Session, Options))
    ).

explain(School, Session, Options) :-
    open_times(School, Session, Times),
    TimeOf =.. [times|Times],
    findall(Rule, rule(School, Session, Rule), Rules),
    refuse_by_search(post(School, Session, TimeOf), words(School, Session), [slots], Rules,
                     Options).


                 /*******************************
                 *           THE MODEL          *
                 *******************************/

%!  timetable(+School, +Session, -Times:list) is semidet.
%
%   Times has a variable for each exam. Session is session(Days, Slots, Seats).

timetable(School, Session, Times) :-
    open_times(School, Session, Times),
    TimeOf =.. [times|Times],
    findall(Rule, rule(School, Session, Rule), Rules),
    maplist(post(School, Session, TimeOf), Rules).

%   A time is left out after each day, so that two exams are back to back
%   just when their times differ by 1.

day_and_slot(session(_, Slots, _), Time, Day, Slot) :-
    Day is Time // (Slots + 1) + 1,
    Slot is Time mod (Slots + 1).

open_times(school(Exams, _, _), session(Days, Slots, _), Times) :-
    same_length(Exams, Times),
    findall(First..Last,
            (   between(1, Days, Day),
                Last is Day * (Slots + 1) - 1,
                First is Last - Slots + 1
            ),
            [Range|Ranges]),
    foldl(add_range, Ranges, Range, Domain),
    Times ins Domain.

add_range(Range, Domain, Domain \/ Range).

rule(_, session(_, _, Seats), seats) :-
    integer(Seats).
rule(school(_, _, Links), _, sits(Student, [A, B])) :-
    member(link(A, B, [Student|_]), Links).

post(school(Exams, _, _), session(_, _, Seats), TimeOf, seats) :-
    !,
    TimeOf =.. [_|Times],
    maplist(seated, Exams, Times, Tasks),
    cumulative(Tasks, [limit(Seats)]).
post(_, _, TimeOf, sits(_, [A, B])) :-
    arg(A, TimeOf, X),
    arg(B, TimeOf, Y),
    X #\= Y.

seated(exam(_, Sitters), Time, task(Time, 1, _, Sitters, _)).

%!  spread_out(+School, +Session, +Times:list) is det.
%
%   Two exams back to back cost 1 for each student who sits both.

spread_out(school(_, _, Links), _, Times) :-
    TimeOf =.. [times|Times],
    maplist(not_adjacent(TimeOf), Links).

not_adjacent(TimeOf, link(A, B, Students)) :-
    arg(A, TimeOf, X),
    arg(B, TimeOf, Y),
    length(Students, Weight),
    lsdl_soft(abs(X-Y) #\= 1, Weight).

%!  workable(+School, +Session, +Times:list, ?BackToBack:integer) is semidet.
%
%   The check, which uses no constraints and goes student by student.

workable(school(Exams, Students, _), Session, Times, BackToBack) :-
    Session = session(Days, Slots, Seats),
    same_length(Exams, Times),
    maplist(integer, Times),
    maplist(day_and_slot(Session), Times, ExamDays, ExamSlots),
    maplist(between(1, Days), ExamDays),
    maplist(between(1, Slots), ExamSlots),
    pairs_keys_values(Places, ExamDays, ExamSlots),
    PlaceOf =.. [places|Places],
    findall(Diary,
            (   member(_-Sat, Students),
                findall(Place, ( member(Exam, Sat), arg(Exam, PlaceOf, Place) ), Diary)
            ),
            Diaries),
    maplist(is_set, Diaries),
    append(Diaries, Taken),
    msort(Taken, Sorted),
    clumped(Sorted, Loads),
    forall(member(_-Load, Loads), Load =< Seats),
    aggregate_all(count,
                  (   member(Diary, Diaries),
                      member(Day-Slot, Diary),
                      Next is Slot + 1,
                      memberchk(Day-Next, Diary)
                  ),
                  BackToBack).


                 /*******************************
                 *            OUTPUT            *
                 *******************************/

words(_, session(Days, Slots, _), slots, "The exams have ~w of ~w (--days, --slots)"-[D, S]) :-
    counted(Days, day, D),
    counted(Slots, slot, S).
words(_, session(_, _, Seats), seats, "A slot has ~w (--seats)"-[Text]) :-
    counted(Seats, seat, Text).
words(school(Exams, _, _), _, size(Exam), "~w has ~w"-[Name, Text]) :-
    nth1(Exam, Exams, exam(Name, Sitters)),
    counted(Sitters, student, Text).
words(school(Exams, _, _), _, sits(Student, Sat), "~w sits ~w"-[Student, Text]) :-
    findall(Name, ( member(Exam, Sat), nth1(Exam, Exams, exam(Name, _)) ), Names),
    listed(Names, Text).

sittings(school(Exams, _, _), Session, Times, Sittings) :-
    maplist(sitting(Session), Exams, Times, Unsorted),
    msort(Unsorted, Sittings).

sitting(Session, exam(Name, Sitters), Time, sitting(Day, Slot, Name, Sitters)) :-
    day_and_slot(Session, Time, Day, Slot).

%   Days run across, as on a notice board.

timetable_grid(session(Days, Slots, Seats), Sittings, BackToBack, Status,
               grid(Rows, [ title("Exam timetable"), subtitle(Subtitle),
                            rows(SlotNames), columns(DayNames) ])) :-
    status_words(Status, Words),
    format(string(Subtitle), "Students in brackets. Back-to-back: ~D; ~w", [BackToBack, Words]),
    headings('Day', Days, DayNames),
    headings('Slot', Slots, SlotNames),
    findall(Row,
            (   between(1, Slots, Slot),
                findall(Cell,
                        ( between(1, Days, Day), slot_cell(Sittings, Seats, Day, Slot, Cell) ),
                        Row)
            ),
            Rows).

headings(Word, Count, Names) :-
    findall(Name, ( between(1, Count, N), format(string(Name), "~w ~d", [Word, N]) ), Names).

slot_cell(Sittings, Seats, Day, Slot, cell(Lines, Group)) :-
    aggregate_all(sum(Count), member(sitting(Day, Slot, _, Count), Sittings), Load),
    findall(group(Name), fullness(Load, Seats, Name), Group),
    findall(Line,
            (   member(sitting(Day, Slot, Exam, Sitters), Sittings),
                format(string(Line), "~w (~D)", [Exam, Sitters])
            ),
            Lines).

fullness(Load, Seats, Name) :-
    Load > 0,
    (   Seats == inf
    ->  Name = "Slot in use"
    ;   10 * Load > 9 * Seats
    ->  Name = "Over 90% of the seats taken"
    ;   Name = "Seats to spare"
    ).
