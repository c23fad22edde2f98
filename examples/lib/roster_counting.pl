:- module(example_roster_counting,
          [ understaffed/3,             % +Ward, -Rules, -Conclusion
            too_close/3,                % +Ward, ?Days, ?Shifts
            even_share/3,               % +Ward, -Share, -Capacities
            unavoidable_changes/3       % +Ward, +Before, -Count
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clash).

:- set_prolog_flag(optimise, true).

/** <module> How many shifts a ward's staff can work

A search would have to try every way to give 36 shifts to people who can work 35.
A set of days is an integer with bit D for day D, and so is a set of shifts.
*/

%!  understaffed(+Ward, -Rules:list, -Conclusion:pair) is semidet.
%
%   The Rules of roster.pl cannot all hold, since some shifts on some days need
%   more than the staff can work. Conclusion is a sentence that says so. Failure
%   proves nothing.

understaffed(Ward, Rules, Conclusion) :-
    once(( overworked(Ward, Rules, Demand, Supply) ; unrested(Ward, Rules, Demand, Supply) )),
    counted(Demand, shift, Text),
    Ward = ward(Staff, _, _, _, _),
    length(Staff, Count),
    Conclusion = "That is ~w to cover, of which the ~D staff can work at most ~D"-
                 [Text, Count, Supply].

overworked(Ward, Rules, Demand, Supply) :-
    Ward = ward(_, _, _, Cover, limits(Run, _)),
    findall(Shifts-Workers, ( shift_set(Ward, Shifts), workers(Ward, Shifts, Workers) ), Cases),
    day_set(Ward, Days),
    member(Shifts-Workers, Cases),
    demand(Cover, Days, Shifts, Demand),
    \+ can_supply(Workers, Run, Days, Demand),
    !,
    aggregate_all(sum(Most), ( member(Worker, Workers), capacity(Run, Days, Worker, Most) ),
                  Supply),
    findall(cover(Day, Needs),
            (   nth1(Day, Cover, All),
                getbit(Days, Day) =:= 1,
                include(need_among(Shifts), All, Needs),
                Needs \== []
            ),
            Rules, Limits),
    findall(Rule, limiting_rule(Ward, Days, Shifts, Rule), Limits).

%   The shifts of one day that end last and those of a later day that start first
%   need different people.

unrested(Ward, [cover(Day, Late), cover(Later, Early)|Limits], Demand, Supply) :-
    Ward = ward(Staff, _, _, Cover, _),
    too_close(Ward, Day-Later, [First, Second]),
    nth1(Day, Cover, Needs),
    nth1(Later, Cover, LaterNeeds),
    memberchk(need(First, _, _-End), Needs),
    memberchk(need(Second, _, Start-_), LaterNeeds),
    findall(Need, ( member(Need, Needs), Need = need(_, _, _-To), To >= End ), Late),
    findall(Need, ( member(Need, LaterNeeds), Need = need(_, _, From-_), From =< Start ), Early),
    aggregate_all(sum(People), ( member(List, [Late, Early]), member(need(_, People, _), List) ),
                  Demand),
    findall(Rule,
            (   nth1(Person, Staff, Details),
                held_back(Person, Details, [Day-Late, Later-Early], Rule)
            ),
            Limits),
    aggregate_all(count, member(rest(_), Limits), Supply),
    Demand > Supply.

held_back(Person, person(_, _, Allowed, Off), Duties, Rule) :-
    findall(Day,
            (   member(Day-Needs, Duties),
                once(( member(need(Shift, _, _), Needs), memberchk(Shift, Allowed) ))
            ),
            Days),
    (   subtract(Days, Off, [_|_])
    ->  Rule = rest(Person)
    ;   Days \== [],
        Rule = off(Person, Days)
    ;   Days \= [_, _],
        Rule = only(Person)
    ).

%!  too_close(+Ward, ?Days:pair(integer, integer), ?Shifts:list(integer)) is nondet.
%
%   There is too little rest between the two Shifts, if worked on the two Days.

too_close(ward(_, _, _, Cover, limits(_, Rest)), Day-Later, [First, Second]) :-
    Reach is 2 + Rest // 24,
    nth1(Day, Cover, Needs),
    between(1, Reach, Gap),
    Later is Day + Gap,
    nth1(Later, Cover, LaterNeeds),
    member(need(First, _, _-End), Needs),
    member(need(Second, _, Start-_), LaterNeeds),
    Gap * 1440 + Start - End < Rest * 60.

%   Small sets come first, as they make the shortest answers: days, parts of a
%   week, stretches too long for one run, and the first weeks together.

day_set(ward(_, _, _, Cover, limits(Run, _)), Days) :-
    length(Cover, Count),
    Every is 1 << (Count + 1) - 2,
    LastWeek is (Count - 1) // 7,
    findall(Size-Set,
            (   (   between(0, LastWeek, Week),
                    between(1, 127, Part),
                    Bits is Part << (7 * Week + 1)
                ;   Run < Count,
                    between(1, Count, First),
                    Bits is (1 << (Run + 1) - 1) << First
                ;   Bits = Every
                ),
                Set is Bits /\ Every,
                Size is popcount(Set)
            ),
            Sets),
    sort(Sets, Sorted),
    member(_-Days, Sorted).

%   Only what people may not work can make some shifts scarcer than all.

shift_set(ward(Staff, Names, _, _, _), Shifts) :-
    length(Names, Count),
    Every is 1 << (Count + 1) - 2,
    findall(Size-Set,
            (   (   Set = Every
                ;   member(person(_, _, Allowed, _), Staff),
                    member(person(_, _, Also, _), [person(_, _, [], _)|Staff]),
                    bit_set(Allowed, First),
                    bit_set(Also, Second),
                    Set is Every /\ \ (First \/ Second)
                ),
                Size is popcount(Set)
            ),
            Sets),
    sort(Sets, Sorted),
    member(_-Shifts, Sorted),
    Shifts =\= 0.

bit_set(Members, Set) :-
    foldl(add_bit, Members, 0, Set).

add_bit(Member, Set0, Set) :-
    Set is Set0 \/ 1 << Member.

need_among(Shifts, need(Shift, _, _)) :-
    getbit(Shifts, Shift) =:= 1.

demand(Cover, Days, Shifts, Demand) :-
    aggregate_all(sum(People),
                  (   nth1(Day, Cover, Needs),
                      getbit(Days, Day) =:= 1,
                      member(need(Shift, People, _), Needs),
                      getbit(Shifts, Shift) =:= 1
                  ),
                  Demand).

%   A worker is Limit-Free: the weekly limit, and the days on which the person
%   can take one of Shifts.

workers(ward(Staff, _, _, Cover, _), Shifts, Workers) :-
    maplist(worker(Cover, Shifts), Staff, Workers).

worker(Cover, Shifts, person(_, Limit, Allowed, Off), Limit-Free) :-
    findall(Day,
            (   nth1(Day, Cover, Needs),
                \+ memberchk(Day, Off),
                once(( member(Shift, Allowed),
                       getbit(Shifts, Shift) =:= 1,
                       memberchk(need(Shift, _, _), Needs)
                     ))
            ),
            Days),
    bit_set(Days, Free).

can_supply(_, _, _, Demand) :-
    Demand =< 0,
    !.
can_supply([Worker|Workers], Run, Days, Demand) :-
    capacity(Run, Days, Worker, Most),
    Left is Demand - Most,
    can_supply(Workers, Run, Days, Left).

capacity(Run, Days, Limit-Free, Most) :-
    Open is Days /\ Free,
    (   popcount(Open) =< min(Run, Limit)
    ->  Most is popcount(Open)
    ;   earliest_days(Open, Run, Limit, 0, Worked),
        Most is popcount(Worked)
    ).

%   Both limits are on stretches of days, so to work whenever they allow is to
%   work the most.

earliest_days(0, _, _, Worked, Worked) :-
    !.
earliest_days(Open, Run, Limit, Worked0, Worked) :-
    Day is lsb(Open),
    (   popcount(Worked0 >> ((Day - 1) // 7 * 7 + 1)) < Limit,
        popcount(Worked0 >> max(0, Day - Run)) < Run
    ->  Worked1 is Worked0 \/ 1 << Day
    ;   Worked1 = Worked0
    ),
    Later is Open /\ (Open - 1),
    earliest_days(Later, Run, Limit, Worked1, Worked).

%   Each person's rules are lifted one by one, and those are kept without which
%   the person could work more.

limiting_rule(ward(Staff, Names, _, Cover, limits(Run, _)), Days, Shifts, Rule) :-
    nth1(Person, Staff, Details),
    Details = person(_, _, _, Off),
    findall(off(Person, [Day]), ( member(Day, Off), getbit(Days, Day) =:= 1 ), Absences),
    append(Absences, [run(Person), weekly(Person), only(Person)], All),
    Case = case(Details, Names, Cover, Run, Days, Shifts),
    capacity_under(Case, All, Most),
    foldl(lift_if_idle(Case, Most), All, All, Kept),
    (   bagof(Day, member(off(Person, [Day]), Kept), Away),
        Rule = off(Person, Away)
    ;   member(Rule, Kept),
        Rule \= off(_, _)
    ).

lift_if_idle(Case, Most, Rule, Rules, Kept) :-
    selectchk(Rule, Rules, Others),
    ( capacity_under(Case, Others, Most) -> Kept = Others ; Kept = Rules ).

capacity_under(case(person(Name, Limit0, Allowed0, _), Names, Cover, Run0, Days, Shifts), Rules,
               Most) :-
    findall(Day, member(off(_, [Day]), Rules), Off),
    ( memberchk(weekly(_), Rules) -> Limit = Limit0 ; Limit = 7 ),
    ( memberchk(run(_), Rules) -> Run = Run0 ; length(Cover, Run) ),
    ( memberchk(only(_), Rules) -> Allowed = Allowed0 ; findall(S, nth1(S, Names, _), Allowed) ),
    worker(Cover, Shifts, person(Name, Limit, Allowed, Off), Worker),
    capacity(Run, Days, Worker, Most).

%!  even_share(+Ward, -Share:integer, -Capacities:list(integer)) is det.
%
%   Capacities has the most shifts that each person can work. Share is the
%   least number for which the cover is met if all work that many, or as many as
%   they can.

even_share(Ward, Share, Capacities) :-
    Ward = ward(_, Names, _, Cover, limits(Run, _)),
    length(Cover, DayCount),
    length(Names, ShiftCount),
    Days is 1 << (DayCount + 1) - 2,
    Shifts is 1 << (ShiftCount + 1) - 2,
    workers(Ward, Shifts, Workers),
    maplist(capacity(Run, Days), Workers, Capacities),
    demand(Cover, Days, Shifts, Demand),
    between(0, DayCount, Share),
    aggregate_all(sum(min(Share, Most)), member(Most, Capacities), Supply),
    ( Supply >= Demand ; Share =:= DayCount ),
    !.

%!  unavoidable_changes(+Ward, +Before:list(list), -Count:integer) is det.
%
%   Every roster differs from Before in Count cells or more: those that are no
%   longer allowed, and on each day the surplus of a shift or of free people.

unavoidable_changes(ward(Staff, _, _, Cover, _), Before, Count) :-
    aggregate_all(sum(Changes),
                  ( nth1(Day, Cover, Needs), day_changes(Staff, Before, Day, Needs, Changes) ),
                  Count).

day_changes(Staff, Before, Day, Needs, Changes) :-
    maplist(standing(Day), Staff, Before, Standings),
    aggregate_all(count, member(_-forbidden, Standings), Forbidden),
    aggregate_all(count, member(here-_, Standings), Here),
    aggregate_all(sum(People), member(need(_, People, _), Needs), Working),
    Free is Here - Working,
    findall(Shift, member(here-allowed(Shift), Standings), Shifts),
    msort(Shifts, Sorted),
    clumped(Sorted, Counts),
    aggregate_all(sum(max(0, Had - Wanted)),
                  (   member(Shift-Had, Counts),
                      once(( member(need(Shift, Wanted, _), [need(0, Free, _)|Needs])
                           ; Wanted = 0
                           ))
                  ),
                  Surplus),
    Changes is Forbidden + Surplus.

standing(Day, person(_, _, Allowed, Off), Row, Presence-Verdict) :-
    nth1(Day, Row, Shift),
    ( memberchk(Day, Off) -> Presence-Open = away-[] ; Presence-Open = here-Allowed ),
    (   var(Shift)
    ->  Verdict = unknown
    ;   memberchk(Shift, [0|Open])
    ->  Verdict = allowed(Shift)
    ;   Verdict = forbidden
    ).
