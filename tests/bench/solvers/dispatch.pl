:- module(bench_dispatch,
          [ greedy_schedule/3           % +Project, -Starts, -Makespan
          ]).

/** <module> A schedule by a dispatching rule, which gives the peers a horizon and a first solution
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_values/2]).

%!  greedy_schedule(+Project:compound, -Starts:list(integer), -Makespan:integer) is det.
%
%   Project is as read_rcpsp/2 gives it, and numbers each job before its successors. Whenever a job
%   ends, those that can start do, the one with the longest chain of successors first.

greedy_schedule(project(Capacities, Jobs), Starts, Makespan) :-
    same_length(Jobs, Starts),
    foldl(task(Jobs), Jobs, Starts, Tasks, 1, _),
    reverse(Tasks, Backwards),
    foldl(add_tail, Backwards, [], Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, Waiting),
    dispatch(Waiting, 0, Capacities, [], Done),
    aggregate_all(max(End), member(ran(_, End, _), Done), Makespan).

task(Jobs, Job, Start, task(Number, Job, Predecessors, Start), Number, Next) :-
    findall(Other, ( nth1(Other, Jobs, job(_, _, After)), memberchk(Number, After) ), Predecessors),
    Next is Number + 1.

add_tail(Task, Later, [Tail-Task|Later]) :-
    Task = task(_, job(Duration, _, Successors), _, _),
    findall(Length, ( member(Number, Successors), memberchk(Length-task(Number, _, _, _), Later) ),
            Lengths),
    max_list([0|Lengths], Longest),
    Tail is Duration + Longest.

%   Started has ran(Number, End, Uses) for each job that has a start.

dispatch([], _, _, Started, Started) :-
    !.
dispatch(Waiting, Now, Capacities, Started, Done) :-
    (   select(task(Number, job(Duration, Uses, _), Predecessors, Now), Waiting, Others),
        forall(member(Other, Predecessors),
               ( memberchk(ran(Other, Ended, _), Started), Ended =< Now )),
        fits(Uses, Now, Capacities, Started)
    ->  End is Now + Duration,
        dispatch(Others, Now, Capacities, [ran(Number, End, Uses)|Started], Done)
    ;   aggregate_all(min(End), ( member(ran(_, End, _), Started), End > Now ), Next),
        dispatch(Waiting, Next, Capacities, Started, Done)
    ).

fits(Uses, Now, Capacities, Started) :-
    findall(Taken, ( member(ran(_, End, Taken), Started), End > Now ), Running),
    foldl(maplist(plus), Running, Uses, Loads),
    maplist(=<, Loads, Capacities).
