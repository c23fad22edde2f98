/*  The shortest time in which a crew of four finishes the first N tasks of a project.
*/

:- use_module(library(lsdl)).

answer(N, Makespan) :-
    length(Plan, N),
    plan(All),
    append(Plan, _, All),
    maplist(task, Plan, Tasks, Starts),
    Starts ins 0..30,
    maplist(after_its_predecessors(Tasks), Plan, Starts),
    cumulative(Tasks, [limit(4)]),
    foldl(later_end, Tasks, 0, End),
    Makespan #= End,
    once(labeling([ff, min(Makespan)], Starts)).

task(job(Name, Duration, Workers, _), task(Start, Duration, _, Workers, Name), Start).

after_its_predecessors(Tasks, job(_, _, _, Predecessors), Start) :-
    maplist(after(Tasks, Start), Predecessors).

after(Tasks, Start, Name) :-
    memberchk(task(_, _, End, _, Name), Tasks),
    Start #>= End.

later_end(task(_, _, End, _, _), Latest, max(Latest, End)).

%   job(Name, Duration, Workers, Predecessors)

plan([ job(survey, 2, 2, []),
       job(order, 3, 1, []),
       job(dig, 4, 3, [survey]),
       job(fence, 3, 2, [survey]),
       job(drains, 2, 2, [dig]),
       job(walls, 5, 3, [order, dig]),
       job(paths, 3, 1, [fence]),
       job(roof, 3, 2, [walls]),
       job(wiring, 2, 2, [walls])
     ]).
