/*  A roster with early, late and night shifts, as a list of pairs Name-Goal.

    A person has a row of days, and a day is a list of three Booleans, one for each shift.
*/

:- use_module(library(lsdl)).

%   ward(People, Days, Cover, MostShifts, Leave): Cover has the people needed for each shift, and
%   Leave has leave(Person, FirstDay, LastDay).

ward_rules(ward(People, Days, Cover, Most, Leave), Rows, Rules) :-
    length(Rows, People),
    maplist(ward_row(Days), Rows),
    transpose(Rows, Columns),
    foldl(person_rules(Most), Rows, Personal, 1, _),
    foldl(cover_rule(Cover), Columns, Daily, 1, _),
    maplist(leave_rule(Rows), Leave, Granted),
    append([Granted, Daily|Personal], Rules).

ward_row(Days, Row) :-
    length(Row, Days),
    maplist(ward_day, Row).

ward_day(Shifts) :-
    Shifts = [_, _, _],
    Shifts ins 0..1,
    sum(Shifts, #=<, 1).

person_rules(Most, Row, [ contract(Person)-works_at_most(Most, Row),
                          rest(Person)-rests_after_nights(Row),
                          days_off(Person)-never_six_days(Row)
                        ],
             Person, Next) :-
    Next is Person + 1.

cover_rule(Cover, Column, cover(Day)-covered(Cover, Column), Day, Next) :-
    Next is Day + 1.

leave_rule(Rows, leave(Person, First, Last), leave(Person)-works_at_most(0, Away)) :-
    nth1(Person, Rows, Row),
    numlist(First, Last, Days),
    maplist(day_of(Row), Days, Away).

day_of(Row, Day, Shifts) :-
    nth1(Day, Row, Shifts).

works_at_most(Most, Days) :-
    append(Days, Shifts),
    sum(Shifts, #=<, Most).

rests_after_nights([_]).
rests_after_nights([[_, _, Night], [Early, Late, Next]|Days]) :-
    Night + Early + Late #=< 1,
    rests_after_nights([[Early, Late, Next]|Days]).

never_six_days(Row) :-
    length(Six, 6),
    (   append(Six, _, Row)
    ->  works_at_most(5, Six),
        Row = [_|Later],
        never_six_days(Later)
    ;   true
    ).

covered(Cover, Column) :-
    transpose(Column, Shifts),
    maplist(at_least, Cover, Shifts).

at_least(Needed, People) :-
    sum(People, #>=, Needed).
