/*  A flexible job shop with set-up times, in two spellings. A job is Kind-Operations, and an
    operation is its list of Machine-Duration. No task in between shortens a set-up.
*/

:- use_module(library(lsdl)).
:- use_module(library(lsdl/globals)).

flexible_shop(Spelling, Jobs, Setups, Horizon, Vars, Makespan) :-
    maplist(job(Horizon), Jobs, Nested, Ends),
    append(Nested, Pairs),
    pairs_keys_values(Pairs, Kinds, Tasks),
    share_machines(Spelling, Tasks, Kinds, Setups),
    maximum(Makespan, Ends),
    foldl(decisions, Tasks, Vars, []).

job(Horizon, Kind-Operations, Pairs, End) :-
    foldl(operation(Horizon, Kind), Operations, Pairs, 0, End).

operation(Horizon, Kind, Modes, Kind-task(Start, _, End, _, Modes), Ready, End) :-
    [Start, End] ins 0..Horizon,
    Start #>= Ready.

decisions(task(Start, _, _, Machine, _), [Machine, Start|Vars], Vars).

share_machines(globals, Tasks, Kinds, Setups) :-
    flexible_tasks(Tasks, [setups(Kinds, Setups)]).
share_machines(pairs, Tasks, Kinds, Setups) :-
    maplist(in_some_mode, Tasks),
    pairs_keys_values(Pairs, Kinds, Tasks),
    all_apart(Pairs, Setups).

in_some_mode(task(Start, Duration, End, Machine, Modes)) :-
    findall([M, D], member(M-D, Modes), Rows),
    tuples_in([[Machine, Duration]], Rows),
    End #= Start + Duration.

all_apart([], _).
all_apart([Task|Tasks], Setups) :-
    maplist(apart(Setups, Task), Tasks),
    all_apart(Tasks, Setups).

apart(Setups, Kind1-task(S1, _, E1, M1, Modes1), Kind2-task(S2, _, E2, M2, Modes2)) :-
    (   member(Shared-_, Modes1),
        memberchk(Shared-_, Modes2)
    ->  setup(Setups, Kind1, Kind2, Onward),
        setup(Setups, Kind2, Kind1, Back),
        M1 #= M2 #==> E1 + Onward #=< S2 #\/ E2 + Back #=< S1
    ;   true
    ).

setup(Setups, From, To, Time) :-
    nth1(From, Setups, Row),
    nth1(To, Row, Time).
