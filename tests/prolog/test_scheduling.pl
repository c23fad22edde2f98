:- module(test_scheduling, []).

/** <module> serialized/2, cumulative/1,2 and disjoint2/1: errors, strength and size

test_constraints.pl checks their meaning on a few variables.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/entries/scheduling).
:- use_module(support/reference).
:- use_module(support/settings).

as_clpfd(serialized(a, b)).
as_clpfd(serialized(a, [1, 2])).
as_clpfd(serialized([_], _)).
as_clpfd(serialized([_, _], [1])).
as_clpfd(serialized([_, _], [1, _])).
as_clpfd(serialized([_, _], [1, a])).
as_clpfd(serialized([_], [-1])).
as_clpfd(serialized([], [])).
as_clpfd(serialized(_, [1, 2])).
as_clpfd(cumulative(Tasks)) :-
    member(Tasks, [_, a, [], [_], [a], [task(0, 1, _, 1)]]).
as_clpfd(cumulative([Task])) :-
    member(Task, [ task(a, 1, _, 1, _), task(0, 1+1, _, 1, _), task(0, 1, a, 1, _),
                   task(0, 1, _, a, _), task(0, 0, _, 1, _), task(0, 1, 2, 1, _),
                   task(0, 1, _, -1, _), task(0, 1, _, 2, _), task(0, 2, _, _, f(_))
                 ]).
as_clpfd(cumulative([], [limit(-1)])).
as_clpfd(cumulative([task(0, 1, _, 0, _)], Options)) :-
    member(Options, [ _, a, [], [_], [a], [limit(_)], [limit(a)], [limit(-1)], [limit = 2],
                      [limit(1), limit(2)]
                    ]).
as_clpfd(disjoint2(Rectangles)) :-
    member(Rectangles, [_, a, [], [_], [a, b]]).
as_clpfd(disjoint2([Rectangle, r(1, 1, 1, 1)])) :-
    member(Rectangle, [r(a, 1, 1, 1), r(1, 1, 1, 1+1), r(1, 1, 1), r(2, 1, 1, 1, x)]).

%   prunes(?Goal, ?Var, ?Domain): Goal leaves Var with Domain.

prunes(( X in 2..9, Y in 3..4, serialized([X, Y], [3, 3]) ), X, 6..9).
prunes(( [A, B] ins 0..10, X in 8..30, serialized([A, B, X], [5, 5, 3]) ), X, 10..30).
prunes(( [A, B] ins 2..7, X in 0..30, serialized([A, B, X], [4, 4, 4]) ), X, 10..30).
prunes(( [A, B] ins 23..28, X in 0..30, serialized([A, B, X], [4, 4, 4]) ), X, 0..20).
prunes(( [A, B] ins 0..5, X in 0..7, serialized([A, B, X], [4, 4, 1]) ), X, 0..4).
prunes(( X #>= 0, serialized([X, 1], [2, 3]) ), X, 4..sup).
prunes(( X in 0..9, cumulative([task(0, 4, _, 2, _), task(X, 3, _, 2, _)], [limit(4)]) ), X, 0..9).
prunes(( X in 0..9, cumulative([task(1, 3, _, 3, _), task(X, 3, _, 2, _)], [limit(4)]) ), X, 4..9).
prunes(cumulative([task(0, X, _, 1, _), task(4, 2, _, 1, _)]), X, 1..4).
prunes(cumulative([task(0, 3, _, X, _), task(2, 2, _, 3, _)], [limit(5)]), X, 0..2).
prunes(( X in 0..9, cumulative([task(X, _, 10, 1, _), task(4, 2, _, 1, _)]) ), X, 6..9).
prunes(( X in 0..9, disjoint2([r(X, 2, 0, 2), r(4, 2, 1, 2)]) ), X, 0..2 \/ 6..9).
prunes(( X in 0..9, disjoint2([r(0, X, 0, 2), r(4, 2, 1, 2)]) ), X, 0..4).

overloaded(serialized(Starts, Ones), Starts, 0..29) :-
    length(Starts, 31),
    maplist(paired(1), Starts, Ones).
overloaded(cumulative(Tasks, [limit(3)]), Starts, 0..18) :-
    length(Starts, 31),
    maplist(task(2, 1), Starts, Tasks).
overloaded(disjoint2(Squares), Corners, 0..8) :-
    length(Squares, 26),
    maplist(square(2), Squares),
    term_variables(Squares, Corners).

paired(Value, _, Value).

task(Duration, Use, Start, task(Start, Duration, _, Use, id)).

square(Side, r(_, Side, _, Side)).

%   drawn(+Kind, +Count, +Seed, -Goal, -Domains): Domains has `Var in Low..High` for each variable.

drawn(Kind, Count, Seed, Goal, Domains) :-
    set_random(seed(Seed)),
    length(Items, Count),
    phrase(goal_on(Kind, Items, Goal), Domains).

goal_on(serialized, Starts, serialized(Starts, Durations)) -->
    { same_length(Starts, Durations),
      maplist(random_between(0, 3), Durations)
    },
    foldl(ranging(0, 9, 5), Starts).
goal_on(cumulative, Tasks, cumulative(Tasks, [limit(4)])) -->
    foldl(drawn_task, Tasks).
goal_on(disjoint2, Rectangles, disjoint2(Rectangles)) -->
    foldl(drawn_rectangle, Rectangles).

drawn_task(task(Start, Duration, End, Use, id)) -->
    ranging(0, 4, 4, Start),
    seldom_ranging(1, 3, Duration),
    seldom_ranging(0, 3, Use),
    { random_between(6, 14, Deadline) },
    [End in 0..Deadline].

drawn_rectangle(r(X, Width, Y, Height)) -->
    foldl(ranging(0, 3, 2), [X, Y]),
    foldl(seldom_ranging(0, 3), [Width, Height]).

ranging(Least, Most, Slack, Var) -->
    { random_between(Least, Most, Low),
      High is Low + random(Slack + 1)
    },
    [Var in Low..High].

seldom_ranging(Least, Most, Var) -->
    { maybe(0.2) -> Slack = 2 ; Slack = 0 },
    ranging(Least, Most, Slack, Var).

domains_under(Module, Goal, Domains, Left) :-
    term_variables(Domains, Vars),
    findall(Sets,
            (   maplist(call_in(Module), Domains),
                call_in(Module, Goal),
                maplist(Module:fd_set, Vars, Sets)
            ),
            Left).

call_in(Module, Goal) :-
    call(Module:Goal).

% An end follows from its task, so it needs no enumerating.
by_definition(Goal, Domains) :-
    (   Goal = cumulative(Tasks, _)
    ->  true
    ;   Tasks = []
    ),
    maplist(any_value(Tasks), Domains),
    schedule_holds(Goal).

any_value(Tasks, Var in Low..High) :-
    (   member(task(Start, Duration, End, _, _), Tasks),
        End == Var
    ->  Var is Start + Duration
    ;   true
    ),
    between(Low, High, Var).

%   roomy(+Unit, -Goal, -Vars, -Domain): a hundred items, with half as much room again as they need.

roomy(Unit, serialized(Starts, Durations), Starts, 0..High) :-
    findall(Duration, ( between(1, 100, N), Duration is Unit*(1 + N mod 5) ), Durations),
    same_length(Durations, Starts),
    High is 450*Unit.
roomy(Unit, cumulative(Tasks, [limit(6)]), Starts, 0..High) :-
    findall(task(_, Duration, _, Use, N),
            ( between(1, 100, N), Duration is Unit*(1 + N mod 5), Use is 1 + N mod 3 ),
            Tasks),
    maplist(arg(1), Tasks, Starts),
    High is 150*Unit.
roomy(Unit, disjoint2(Squares), Corners, 0..High) :-
    findall(Side, ( between(1, 100, N), Side is Unit*(1 + N mod 3) ), Sides),
    maplist(square, Sides, Squares),
    term_variables(Squares, Corners),
    High is 26*Unit.

% Fisher and Thompson's 6 by 6 job shop, as Machine-Duration.
ft06([ [2-1, 0-3, 1-6, 3-7, 5-3, 4-6], [1-8, 2-5, 4-10, 5-10, 0-10, 3-4],
       [2-5, 3-4, 5-8, 0-9, 1-1, 4-7], [1-5, 0-5, 2-5, 3-3, 4-8, 5-9],
       [2-9, 1-3, 4-5, 5-4, 0-3, 3-1], [1-3, 3-3, 5-9, 0-10, 4-4, 2-1]
     ]).

job_shop(Jobs, Makespan, Starts) :-
    foldl(job(Makespan), Jobs, Operations, []),
    maplist(arg(2), Operations, Starts),
    [Makespan|Starts] ins 0..200,
    numlist(0, 5, Machines),
    maplist(machine(Operations), Machines).

job(Makespan, Steps, Operations, Rest) :-
    foldl(step, Steps, Own, 0, End),
    End #=< Makespan,
    append(Own, Rest, Operations).

step(Machine-Duration, on(Machine, Start, Duration), Ready, Start + Duration) :-
    Start #>= Ready.

machine(Operations, Machine) :-
    include(is_on(Machine), Operations, Own),
    maplist(arg(2), Own, Starts),
    maplist(arg(3), Own, Durations),
    serialized(Starts, Durations).

is_on(Machine, on(Machine, _, _)).

kind(serialized, 5).
kind(cumulative, 4).
kind(disjoint2, 3).

:- begin_tests(scheduling).

test(as_clpfd, forall(as_clpfd(Goal))) :-
    same_as_clpfd(Goal).

test(a_start_must_be_an_operand, error(type_error(integer, a))) :-
    serialized([a, _], [1, 1]).

test(tasks_that_use_nothing_fit_a_limit_of_0, End == 1) :-
    cumulative([task(0, 1, End, 0, _)], [limit(0)]).

test(an_identifier_stays_free, Id-Copy == name-other) :-
    cumulative([task(Start, 1, _, 1, Id), task(0, 1, _, 1, _)]),
    copy_term(Start-Id, 1-Copy),
    Id-Copy = name-other.

test(an_end_does_not_wrap, error(representation_error(max_integer))) :-
    Start is (1 << 62) - 1,
    cumulative([task(Start, 2, _, 1, _)]).

test(prunes, [forall(prunes(Goal, Var, Expected)), true(Domain == Expected)]) :-
    with_options([lazy(false)], ( Goal, fd_dom(Var, Domain) )).

test(overload_fails_without_search, [forall(overloaded(Goal, Vars, Domain)), fail]) :-
    with_options([mode(batch)], ( Vars ins Domain, Goal )).

test(at_least_as_strong_as_clpfd, forall(( kind(Kind, _), between(1, 60, Seed) ))) :-
    drawn(Kind, 3, Seed, Goal, Domains),
    domains_under(clpfd, Goal, Domains, Theirs),
    with_options([mode(batch)], domains_under(lsdl, Goal, Domains, Ours)),
    (   Ours = [Narrower]
    ->  Theirs = [Wider],
        maplist(fdset_subset, Narrower, Wider)
    ;   true
    ).

test(labeling_finds_every_solution,
     [forall(( kind(Kind, Count), between(1, 25, Seed) )), true(Found == Expected)]) :-
    drawn(Kind, Count, Seed, Goal, Domains),
    term_variables(Domains, Vars),
    findall(Vars, by_definition(Goal, Domains), Expected),
    findall(Vars, ( maplist(call, Domains), Goal, label(Vars) ), Unsorted),
    msort(Unsorted, Found).

test(search_suits_any_horizon,
     forall(( member(Unit, [1, 1000000000000]), roomy(Unit, Goal, Vars, Domain) ))) :-
    with_options([mode(batch)], ( Vars ins Domain, Goal )),
    lsdl_solve(Vars, [max_iterations(20000)]),
    schedule_holds(Goal).

test(job_shop_optimum, Makespan == 55) :-
    ft06(Jobs),
    job_shop(Jobs, Makespan, Starts),
    once(labeling([ff, min(Makespan)], [Makespan|Starts])).

:- end_tests(scheduling).
