/*  Timetable some exams, then change the rules three times. Each new rule
    breaks the timetable, and lsdl repairs it instead of starting again.

        swipl examples/demo.pl
*/

:- use_module(lib/example).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

days(['Monday', 'Tuesday', 'Wednesday', 'Thursday']).

%   The exams that one student takes need different days.

student([algebra, biology, chemistry]).
student([algebra, drama, english]).
student([biology, french, geography]).
student([chemistry, history, italian]).
student([drama, french, latin]).
student([english, history, music]).
student([geography, music, physics]).
student([italian, latin, physics]).

main(Argv) :-
    command_line(Argv, [about("Show a timetable being repaired as rules \c
                               are added.")], Options),
    set_strategy(Options),
    findall(differ(A, B), share_a_student(A, B), Rules),
    open_timetable(Open),
    maplist(post(Open), Rules),
    current_timetable(Open, Rules, Options, First),
    format("An exam timetable in which no student has two exams in a day:~n~n"),
    print_timetable(First),
    foldl(add_rule(Open, Options), [enrolment, absence, order],
          Rules-First, AllRules-Last),
    format("~nThe timetable now:~n~n"),
    print_timetable(Last),
    nl,
    maplist(length, [Last, AllRules], Sizes),
    solved("exams ~d, rules ~d", Sizes).

share_a_student(A, B) :-
    student(Exams),
    append(_, [A|Later], Exams),
    member(B, Later).

%   A timetable is a list of Exam-Day. The days of Open stay variables, so
%   that it can take more constraints.

open_timetable(Open) :-
    setof(Exam, Exams^(student(Exams), member(Exam, Exams)), All),
    pairs_keys_values(Open, All, Days),
    days(Names),
    length(Names, Count),
    Days ins 1..Count.

post(Open, differ(A, B)) :- day(Open, A, X), day(Open, B, Y), X #\= Y.
post(Open, before(A, B)) :- day(Open, A, X), day(Open, B, Y), X #< Y.
post(Open, not_on(A, Day)) :- day(Open, A, X), X #\= Day.

day(Timetable, Exam, Day) :-
    memberchk(Exam-Day, Timetable).

current_timetable(Open, Rules, Options, Timetable) :-
    within_limit(Options, lsdl_value(Open, Timetable)),
    must_hold(maplist(obeys(Timetable), Rules)).

%   The check, which uses no constraints.

obeys(Table, differ(A, B)) :- day(Table, A, X), day(Table, B, Y), X =\= Y.
obeys(Table, before(A, B)) :- day(Table, A, X), day(Table, B, Y), X < Y.
obeys(Table, not_on(A, Day)) :- day(Table, A, X), X =\= Day.

add_rule(Open, Options, Kind, Rules-Old, [Rule|Rules]-New) :-
    once(broken_rule(Kind, Old, Rule)),
    announce(Rule),
    post(Open, Rule),
    current_timetable(Open, [Rule|Rules], Options, New),
    print_moves(Old, New).

broken_rule(enrolment, Timetable, differ(A, B)) :-
    append(_, [A-Day|Later], Timetable),
    memberchk(B-Day, Later).
broken_rule(absence, Timetable, not_on(music, Day)) :-
    day(Timetable, music, Day).
broken_rule(order, Timetable, Rule) :-
    member(Rule, [before(latin, physics), before(physics, latin)]),
    \+ obeys(Timetable, Rule).


                 /*******************************
                 *            OUTPUT            *
                 *******************************/

announce(differ(A, B)) :-
    format("~nA new student takes ~w and ~w.~n", [A, B]),
    format("  Add     ~@ #\\= ~@~n", [variable(A), variable(B)]).
announce(not_on(A, Day)) :-
    day_name(Day, Name),
    format("~nThe ~w examiner is away on ~w.~n", [A, Name]),
    format("  Add     ~@ #\\= ~d~n", [variable(A), Day]).
announce(before(A, B)) :-
    format("~nThe ~w exam must come before ~w.~n", [A, B]),
    format("  Add     ~@ #< ~@~n", [variable(A), variable(B)]).

variable(Exam) :-
    atom_chars(Exam, [First|Others]),
    upcase_atom(First, Capital),
    format("~w~s", [Capital, Others]).

print_timetable(Timetable) :-
    days(Names),
    forall(nth1(Day, Names, Name),
           (   findall(Exam, member(Exam-Day, Timetable), Exams),
               atomic_list_concat(Exams, ', ', Listed),
               format("  ~d ~w~t~15|~w~n", [Day, Name, Listed])
           )).

print_moves(Old, New) :-
    subtract(Old, New, Moved),
    forall(member(Exam-From, Moved),
           (   day(New, Exam, To),
               day_name(From, Was),
               day_name(To, Is),
               format("  Moved   ~w from ~w to ~w~n", [Exam, Was, Is])
           )),
    intersection(Old, New, Kept),
    maplist(length, [Kept, Old], Counts),
    format("  Kept    ~d of ~d exams where they were~n", Counts).

day_name(Day, Name) :-
    days(Names),
    nth1(Day, Names, Name).
