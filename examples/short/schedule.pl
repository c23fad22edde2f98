/*  The shortest schedule that can be found in a time limit, and whether it is proved best.

        swipl -p library=prolog examples/short/schedule.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

% job(Name, Days, Workers, Earlier)
job(dig,    3, 2, []).
job(walls,  5, 3, [dig]).
job(drains, 2, 2, [dig]).
job(roof,   4, 2, [walls]).
job(wiring, 3, 1, [walls]).
job(garden, 4, 2, [drains]).
job(paint,  2, 3, [roof, wiring]).

main :-
    findall(task(_, Days, _, Workers, Name), job(Name, Days, Workers, _), Tasks),
    Finish in 0..100,
    maplist(in_order(Tasks, Finish), Tasks),
    cumulative(Tasks, [limit(4)]),
    lsdl_value(Tasks-Finish, Plan-Last, [minimize(Finish), time_limit(10), status(Status)]),
    forall(member(task(Start, _, End, _, Name), Plan),
           format("~w~t~8|days ~d to ~d~n", [Name, Start, End])),
    format("Done after ~d days: ~w.~n", [Last, Status]).

in_order(Tasks, Finish, task(Start, _, End, _, Name)) :-
    Start in 0..100,
    End #=< Finish,
    job(Name, _, _, Earlier),
    maplist(ends_by(Tasks, Start), Earlier).

ends_by(Tasks, Time, Name) :-
    memberchk(task(_, _, End, _, Name), Tasks),
    End #=< Time.
