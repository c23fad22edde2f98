/*  Put PerDay different people on duty each day, and none on more than Most days.
*/

:- use_module(library(lsdl)).

roster(Form, rules(Days, PerDay, People, Most), Duties) :-
    teams(Days, PerDay, Duties, Teams),
    Duties ins 1..People,
    maplist(all_different, Teams),
    numlist(1, People, Staff),
    workloads(Form, Duties, Staff, Loads),
    Loads ins 0..Most.

teams(Days, PerDay, Duties, Teams) :-
    length(Teams, Days),
    length(Team, PerDay),
    maplist(same_length(Team), Teams),
    append(Teams, Duties).

workloads(cardinality, Duties, Staff, Loads) :-
    pairs_keys_values(Counts, Staff, Loads),
    global_cardinality(Duties, Counts).
workloads(reified, Duties, Staff, Loads) :-
    maplist(workload(Duties), Staff, Loads).

workload(Duties, Person, Load) :-
    maplist(falls_to(Person), Duties, Flags),
    sum(Flags, #=, Load).

falls_to(Person, Duty, Flag) :-
    Flag #<==> Duty #= Person.

%   The check, which uses no constraints.

is_fair(rules(Days, PerDay, People, Most), Duties) :-
    maplist(is_of_type(between(1, People)), Duties),
    teams(Days, PerDay, Duties, Teams),
    maplist(is_set, Teams),
    msort(Duties, Sorted),
    clumped(Sorted, Loads),
    forall(member(_-Load, Loads), Load =< Most).
