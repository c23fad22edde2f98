:- module(bench_conversation, []).

/** <module> Adding and withdrawing rules on a solved exam timetable, beside starting afresh
*/

:- use_module(library(lsdl)).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2, randseq/3]).
:- use_module('../../../examples/lib/enrolments', [school/2]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/examples').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

exams(500).
students(10_000).
session(session(12, 3, 1600)).
steps(60).

measure(Seeds) :-
    example_module(timetable, lsdl, Module),
    maplist(run(Module), Seeds, Runs),
    column_medians(Runs, [Afresh, Adding, Withdrawing, Exchanging]),
    exams(Exams),
    students(Students),
    session(session(Days, Slots, Seats)),
    format(string(Explanation),
           "The hard rules of `examples/timetable.pl` for ~d exams and ~D students, in ~d days of \c
            ~d slots with ~D seats. A step changes the rules with `lsdl_assume/2` or \c
            `lsdl_retract/1`, and gets the whole timetable with `lsdl_value/2`. An added rule is \c
            one that the current timetable breaks: an exam must leave its slot or take a given \c
            one, or two exams must part or change order. Median milliseconds of CPU time.",
           [Exams, Students, Days, Slots, Seats]),
    report_table("A conversation", Explanation,
                 ["Step", "Time", "Posting and solving afresh", "Ratio", "Under 10 ms",
                  "Ratio at least 50"]),
    report_step("Add a rule", Adding, Afresh),
    report_step("Withdraw a rule", Withdrawing, Afresh),
    report_step("Withdraw a rule and add its opposite", Exchanging, Afresh).

report_step(Label, Seconds, Afresh) :-
    Ratio is Afresh / Seconds,
    report_row([Label, "~2f"-[Seconds*1000], "~0f"-[Afresh*1000], "~0f"-[Ratio],
                target(Seconds < 0.01), target(Ratio >= 50)]).

run(Module, Seed, Times) :-
    isolated([seed(Seed)], converse(Module, Seed), Times).

converse(Module, Seed, [Afresh|Medians]) :-
    set_random(seed(Seed)),
    random_school(School),
    session(Session),
    cpu_seconds(( Module:timetable(School, Session, Times), lsdl_value(Times, Values) ), Afresh),
    garbage_collect,
    steps(Count),
    Half is Count // 2,
    foldl(phase(School, Times), [add-Count, withdraw-Half, exchange-Half], Medians,
          Values-[], Last-_),
    must_hold(Module:workable(School, Session, Last, _)).

%   A student takes four of the ten exams of a programme, and one more, mostly from nearby.

random_school(School) :-
    students(Count),
    findall(Student-Exam, ( between(1, Count, Student), random_exam(Exam) ), Enrolments),
    school(Enrolments, School).

random_exam(Exam) :-
    exams(Count),
    First is 10 * random(Count // 10),
    randseq(4, 10, Own),
    ( maybe(0.8) -> random_between(-30, 40, Other) ; Other is random(Count) ),
    member(Offset, [Other|Own]),
    Exam is (First + Offset - 1) mod Count.

%   A state is Values-Held: the timetable, and pairs Handle-Rule for the rules in force.

phase(School, Times, Kind-Count, Median, State0, State) :-
    length(Durations, Count),
    foldl(step(School, Times, Kind), Durations, State0, State),
    median(Durations, Median).

step(School, Times, Kind, Seconds, Values0-Held0, Values-Held) :-
    change(Kind, School, Times, Values0, Held0, Held, Change),
    cpu_seconds(( Change, lsdl_value(Times, Values) ), Seconds),
    must_hold(valid(School, Values)),
    must_hold(forall(member(_-Rule, Held), holds(Values, Rule))).

%   The example's own check goes student by student, which is too slow for every step.

valid(school(Exams, _, Links), Values) :-
    TimeOf =.. [times|Values],
    \+ ( member(link(A, B, _), Links), arg(A, TimeOf, Same), arg(B, TimeOf, Same) ),
    session(session(_, _, Seats)),
    pairs_keys_values(Pairs, Values, Exams),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Slots),
    forall(member(_-Seated, Slots),
           ( aggregate_all(sum(Sitters), member(exam(_, Sitters), Seated), Load), Load =< Seats )).

change(add, School, Times, Values, Held, [Handle-Rule|Held], lsdl_assume(Constraint, Handle)) :-
    broken_rule(School, Values, Held, Rule),
    constraint(Times, Rule, Constraint).
change(withdraw, _, _, _, Held0, Held, lsdl_retract(Handle)) :-
    random_member(Handle-_, Held0),
    selectchk(Handle-_, Held0, Held).
change(exchange, _, Times, _, Held0, [New-(\+ Rule)|Held],
       ( lsdl_retract(Old), lsdl_assume(Constraint, New) )) :-
    random_member(Old-Rule, Held0),
    selectchk(Old-_, Held0, Held),
    constraint(Times, \+ Rule, Constraint).

%   So that the rules and their opposites never contradict each other, no exam is in two of them,
%   and two that name the same slot are about exams that may share it.

broken_rule(school(_, _, Links), Values, Held, Rule) :-
    exams(Count),
    repeat,
    randseq(2, Count, [A, B]),
    nth1(B, Values, Time),
    random_member(Kind, [leave, take, part, order]),
    nth1(A, Values, Now),
    once(rule_of_kind(Kind, A-Now, B-Time, Values, Rule)),
    \+ holds(Values, Rule),
    \+ ( sub_term(exam(Exam), Rule), sub_term(exam(Exam), Held) ),
    \+ ( arg(2, Rule, Slot),
         member(_-Other, Held),
         Other =.. [_, exam(C), Slot],
         msort([A, C], [Low, High]),
         memberchk(link(Low, High, _), Links)
       ),
    !.

rule_of_kind(leave, A-Now, _, _, exam(A) #\= Now).
rule_of_kind(take, A-_, _-Time, _, exam(A) #= Time).
rule_of_kind(part, A-Now, _, Values, exam(A) #\= exam(B)) :-
    nth1(B, Values, Now),
    B =\= A.
rule_of_kind(order, A-_, B-_, _, exam(A) #< exam(B)).

constraint(Times, \+ Rule, Constraint) :-
    !,
    constraint(Times, Rule, Given),
    once(( opposite(Given, Constraint) ; opposite(Constraint, Given) )).
constraint(Times, Rule, Constraint) :-
    mapargs(operand(Times), Rule, Constraint).

opposite(X #= Y, X #\= Y).
opposite(X #< Y, X #>= Y).

operand(Times, Term, Operand) :-
    ( Term = exam(Exam) -> nth1(Exam, Times, Operand) ; Operand = Term ).

holds(Values, Rule) :-
    constraint(Values, Rule, Constraint),
    Constraint =.. [Relation, X, Y],
    memberchk(Relation-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>=)-(>=)]),
    call(Test, X, Y).
