/*  The shortest time in which four machines finish the first N jobs.
*/

:- use_module(library(lsdl)).

answer(N, Makespan) :-
    length(Jobs, N),
    jobs(All),
    append(Jobs, _, All),
    Makespan in 0..100,
    maplist(job(Makespan), Jobs, Timed),
    append(Timed, Operations),
    keysort(Operations, Sorted),
    group_pairs_by_key(Sorted, Machines),
    maplist(machine, Machines, Starts),
    append(Starts, Vars),
    once(labeling([min, min(Makespan)], [Makespan|Vars])).

job(Makespan, Steps, Operations) :-
    foldl(operation, Steps, Operations, 0, End),
    End #=< Makespan.

operation(Machine-Duration, Machine-(Start-Duration), Ready, Start + Duration) :-
    Start #>= Ready.

machine(_-Operations, Starts) :-
    pairs_keys_values(Operations, Starts, Durations),
    serialized(Starts, Durations).

%   Machine-Duration

jobs([ [a-3, b-2, c-4, d-2],
       [b-4, a-3, d-3, c-1],
       [c-2, d-4, a-2, b-3],
       [a-2, c-3, b-4, d-3],
       [d-3, b-1, c-3, a-4]
     ]).
