:- module(test_schedule_search, []).

/** <module> Optimising schedules and packings: spellings, side constraints, horizons and sizes

Searches are limited by iterations, which repeat on any machine.
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).

%   A shop is a list of jobs, each a list of Machine-Duration. Its tasks are Machine-t(S, D, E).

random_shop(Seed, JobCount, MachineCount, Longest, Jobs) :-
    set_random(seed(Seed)),
    numlist(1, MachineCount, Machines),
    findall(Job,
            (   between(1, JobCount, _),
                random_permutation(Machines, Route),
                findall(M-D, (member(M, Route), random_between(1, Longest, D)), Job)
            ),
            Jobs).

shop(Jobs, Scale, Spelling, Starts, Ends) :-
    maplist(job(Scale), Jobs, TasksByJob, Ends),
    append(TasksByJob, Tasks),
    pairs_values(Tasks, Spans),
    maplist(arg(1), Spans, Starts),
    by_machine(Tasks, Machines),
    maplist(machine(Spelling), Machines).

by_machine(Tasks, Machines) :-
    keysort(Tasks, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Machines).

job(Scale, Operations, Tasks, End) :-
    foldl(operation(Scale), Operations, Tasks, 0, End).

operation(Scale, Machine-Units, Machine-t(Start, Duration, End), Ready, End) :-
    Duration is Scale * Units,
    Start #>= Ready,
    End #= Start + Duration.

machine(serialized, Spans) :-
    maplist(arg(1), Spans, Starts),
    maplist(arg(2), Spans, Durations),
    serialized(Starts, Durations).
machine(cumulative, Spans) :-
    maplist(task(1), Spans, Tasks),
    cumulative(Tasks).
machine(rectangles, Spans) :-
    maplist(flat_rectangle, Spans, Rectangles),
    disjoint2(Rectangles).
machine(pairs(Form), Spans) :-
    each_pair(apart(Form), Spans).

task(Use, t(Start, Duration, End), task(Start, Duration, End, Use, _)).

flat_rectangle(t(Start, Duration, _), r(Start, Duration, 0, 1)).

each_pair(_, []).
each_pair(Goal, [First|Rest]) :-
    maplist(call(Goal, First), Rest),
    each_pair(Goal, Rest).

apart(sums, t(S1, D1, _), t(S2, D2, _)) :- S1 + D1 #=< S2 #\/ S2 + D2 #=< S1.
apart(ends, t(S1, _, E1), t(S2, _, E2)) :- E1 #=< S2 #\/ S1 #>= E2.
apart(implication, t(S1, _, E1), t(S2, _, E2)) :- S2 #< E1 #==> E2 #=< S1.
apart(switch, t(S1, _, E1), t(S2, _, E2)) :- B #==> E1 #=< S2, #\ B #==> E2 #=< S1.
apart(truths, t(S1, _, E1), t(S2, _, E2)) :- A #<==> E1 #=< S2, B #<==> E2 #=< S1, A + B #= 1.

spelling(Spelling) :- member(Spelling, [serialized, cumulative, rectangles]).
spelling(pairs(Form)) :- member(Form, [sums, ends, implication, switch, truths]).

objective(bounds, Ends, Cost) :- maplist(#>=(Cost), Ends).
objective(maximum, Ends, Cost) :- foldl(nested, Ends, 0, Latest), Cost #= Latest.
objective(fold, Ends, Cost) :- foldl(later, Ends, 0, Cost).
objective(total, Ends, Cost) :- sum(Ends, #=, Cost).
objective(deviation, Ends, Cost) :- foldl(deviation, Ends, 0, Sum), Cost #= Sum.

nested(End, Latest, max(Latest, End)).
later(End, Latest, Later) :- Later #= max(Latest, End).
deviation(End, Sum, Sum + abs(End - 7)).

least(Starts, Cost, Options, Status) :-
    (   lsdl_solve(Starts, [minimize(Cost), status(Found)|Options])
    ->  Status = Found
    ;   Status = impossible
    ).

%   Brute force, with no constraints.

side(none, _).
side(window, [_, S|_]) :- S in 2..3 \/ 6..9.
side(fixed, [_, _, 3|_]).
side(lag, [A, B|_]) :- B #=< A + 3.
side(offset, [A, _, B, _, C|_]) :- A #\= B + 2, B #\= C - 1.
side(distinct, Starts) :- all_different(Starts).
side(sum, [A, _, B, _, C|_]) :- A + B + C #= 9.
side(parity, [A, _, B|_]) :- (A + B) mod 2 #= 1.

side_holds(none, _).
side_holds(window, [_, S|_]) :- memberchk(S, [2, 3, 6, 7, 8, 9]).
side_holds(fixed, [_, _, 3|_]).
side_holds(lag, [A, B|_]) :- B =< A + 3.
side_holds(offset, [A, _, B, _, C|_]) :- A =\= B + 2, B =\= C - 1.
side_holds(distinct, Starts) :- is_set(Starts).
side_holds(sum, [A, _, B, _, C|_]) :- A + B + C =:= 9.
side_holds(parity, [A, _, B|_]) :- (A + B) mod 2 =:= 1.

cost(total, Ends, Cost) :- !, sum_list(Ends, Cost).
cost(deviation, Ends, Cost) :- !, aggregate_all(sum(abs(End - 7)), member(End, Ends), Cost).
cost(_, Ends, Cost) :- max_list(Ends, Cost).

ground_schedule(Jobs, Horizon, Starts, Ends) :-
    foldl(ground_job(Horizon), Jobs, Ends, [], Placed),
    findall(Start, member(_-Start-_, Placed), Reversed),
    reverse(Reversed, Starts).

ground_job(Horizon, Operations, End, Placed0, Placed) :-
    foldl(ground_operation(Horizon), Operations, 0-Placed0, End-Placed).

ground_operation(Horizon, Machine-Duration, Ready-Placed, End-[Machine-Start-End|Placed]) :-
    Latest is Horizon - Duration,
    between(Ready, Latest, Start),
    End is Start + Duration,
    \+ ( member(Machine-From-To, Placed), Start < To, From < End ).

ground_optimum(Schedules, Side, Objective, Optimum) :-
    (   aggregate_all(min(Cost),
                      (   member(Starts-Ends, Schedules),
                          side_holds(Side, Starts),
                          cost(Objective, Ends, Cost)
                      ),
                      Least)
    ->  Optimum = optimal(Least)
    ;   Optimum = impossible
    ).

found_optimum(Jobs, Horizon, Spelling, Side, Objective, Optimum) :-
    (   shop(Jobs, 1, Spelling, Starts, Ends),
        maplist(#>=(Horizon), Ends),
        side(Side, Starts),
        objective(Objective, Ends, Cost),
        least(Starts, Cost, [], Status),
        Status \== impossible
    ->  Optimum =.. [Status, Cost]
    ;   Optimum = impossible
    ).

%   Pieces that fill a rectangle.

pieces(1, Width, Height, [Width-Height]) :- !.
pieces(Count, Width, Height, Pieces) :-
    Half is Count // 2,
    Longer is max(Width, Height),
    Least is Longer // 3,
    Most is Longer - Least,
    random_between(Least, Most, Cut),
    Rest is Longer - Cut,
    (   Width >= Height
    ->  pieces(Half, Cut, Height, A), pieces(Half, Rest, Height, B)
    ;   pieces(Half, Width, Cut, A), pieces(Half, Width, Rest, B)
    ),
    append(A, B, Pieces).

packing(Sizes, Width, Height, Corners) :-
    maplist(rectangle(Width, Height), Sizes, Rectangles, Pairs),
    append(Pairs, Corners),
    disjoint2(Rectangles).

rectangle(Width, Height, W-H, r(X, W, Y, H), [X, Y]) :-
    [X, Y] ins 0..sup,
    X + W #=< Width,
    Y + H #=< Height.

span(Duration, t(Start, Duration, _)) :-
    Start in 0..sup.

:- begin_tests(schedule_search).

test(side_constraints_against_brute_force, forall(between(1, 6, Seed))) :-
    random_shop(Seed, 3, 2, 3, Jobs),
    findall(Starts-Ends, ground_schedule(Jobs, 10, Starts, Ends), Schedules),
    findall(Spelling, spelling(Spelling), Spellings),
    forall(( member(Side, [none, window, fixed, lag, offset, distinct, sum, parity]),
             member(Objective, [bounds, maximum, fold, total, deviation])
           ),
           (   random_member(Spelling, Spellings),
               ground_optimum(Schedules, Side, Objective, Expected),
               found_optimum(Jobs, 10, Spelling, Side, Objective, Found),
               assertion(Side/Objective/Spelling/Found == Side/Objective/Spelling/Expected)
           )).

test(any_spelling_and_scale_gives_one_proved_makespan, Distinct = [optimal-_]) :-
    random_shop(1, 6, 5, 30, Jobs),
    findall(Status-Units,
            (   spelling(Spelling),
                member(Objective-Scale, [bounds-1, maximum-1_000_000, fold-1_000_000_000_000]),
                lsdl_batch(( shop(Jobs, Scale, Spelling, Starts, Ends),
                             objective(Objective, Ends, Cost)
                           )),
                least(Starts, Cost, [max_iterations(200_000)], Status),
                Units is Cost rdiv Scale
            ),
            Results),
    assertion(length(Results, 24)),
    sort(Results, Distinct).

test(tight_deadlines_without_an_objective, Statuses == [satisfied, impossible]) :-
    random_shop(2, 8, 8, 99, Jobs),
    findall(Cost,
            (   lsdl_batch(shop(Jobs, 1000, serialized, Starts, Ends)),
                objective(bounds, Ends, Cost),
                least(Starts, Cost, [], optimal)
            ),
            [Optimum]),
    findall(Status,
            (   member(Margin, [0, 1]),
                Deadline is Optimum - Margin,
                (   lsdl_batch(( shop(Jobs, 1000, serialized, Starts, Ends),
                                 maplist(#>=(Deadline), Ends)
                               )),
                    lsdl_solve(Starts, [status(Status), max_iterations(2_000_000)])
                ->  true
                ;   Status = impossible
                )
            ),
            Statuses).

%   On one machine, the shortest task goes first.

test(total_completion_time, Cost == Expected) :-
    set_random(seed(3)),
    findall(Duration, (between(1, 25, _), random_between(1, 1_000_000, Duration)), Durations),
    msort(Durations, Ascending),
    scanl(plus, Ascending, 0, Completions),
    sum_list(Completions, Expected),
    maplist(span, Durations, Spans),
    lsdl_batch(machine(cumulative, Spans)),
    maplist(arg(3), Spans, Ends),
    objective(total, Ends, Cost),
    least(Ends, Cost, [target(Expected), max_iterations(500_000)], _).

test(pieces_fill_a_resource, [forall(between(1, 3, Seed)), Cost == 60]) :-
    set_random(seed(Seed)),
    pieces(16, 60, 40, Pieces),
    pairs_keys_values(Pieces, Durations, Uses),
    maplist(span, Durations, Spans),
    maplist(task, Uses, Spans, Tasks),
    lsdl_batch(cumulative(Tasks, [limit(40)])),
    maplist(arg(3), Spans, Ends),
    objective(maximum, Ends, Cost),
    least(Ends, Cost, [max_iterations(1_000_000)], optimal).

test(pieces_fill_a_strip, [forall(member(Open, [width, height])), Width-Height == 6000-4000]) :-
    set_random(seed(4)),
    pieces(16, 6000, 4000, Pieces),
    (   Open == width
    ->  Height = 4000, Cost = Width
    ;   Width = 6000, Cost = Height
    ),
    lsdl_batch(packing(Pieces, Width, Height, Corners)),
    least(Corners, Cost, [max_iterations(1_000_000)], optimal).

test(least_bounding_box, Area == 99) :-
    findall(Side-Side, between(1, 6, Side), Squares),
    packing(Squares, Width, Height, Corners),
    Area #= Width * Height,
    least(Corners, Area, [], optimal).

test(durations_and_uses_are_chosen_too, Cost == 15) :-
    length(Tasks, 5),
    maplist(elastic(Cost), Tasks),
    cumulative(Tasks, [limit(4)]),
    term_variables(Tasks, Vars),
    least(Vars, Cost, [target(15), max_iterations(1_000_000)], _).

elastic(Makespan, task(Start, Duration, End, Use, elastic)) :-
    Start in 0..100,
    Use in 2..4,
    Duration * Use #= 12,
    End #=< Makespan.

test(a_thousand_tasks, Cost == Busiest) :-
    random_shop(5, 200, 5, 99, Jobs),
    append(Jobs, Operations),
    by_machine(Operations, Machines),
    maplist(sum_list, Machines, Loads),
    max_list(Loads, Busiest),
    lsdl_batch(( shop(Jobs, 1, serialized, Starts, Ends),
                 objective(bounds, Ends, Cost)
               )),
    least(Starts, Cost, [max_iterations(200_000)], optimal).

:- end_tests(schedule_search).
