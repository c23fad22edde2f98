:- module(thesis_continuous, []).

/** <module> Chapter 5: the continuous method on queens
*/

:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../../examples/thesis/integrator').
:- use_module('../../../examples/thesis/network').
:- use_module('../../../examples/thesis/problem').
:- use_module('../../bench/support/report').
:- use_module('../support/trials').

:- public measure/1.

measure(Seeds) :-
    Columns = ["Equations", "Published", "Solved", "Steps", "Seconds", "Published seconds",
               "Same equations"],
    (   has_sundials
    ->  more_seeds(0.5, Seeds, Fewer),
        published_rows('5.1'-"the continuous method",
                       "Means of half as many runs. A run stops after 50,000 steps.",
                       Columns, cells(Fewer))
    ;   report_table("Table 5.1: the continuous method", "Needs SUNDIALS.", ["Problem"|Columns]),
        report_skipped([queens], ["Problem"|Columns], "SUNDIALS is not installed")
    ).

cells(Seeds, queens(N), [Published, PublishedSeconds],
      [ Equations, Published, "~d of ~d"-[Solved, Count], "~0f"-[Steps], seconds(Seconds),
        PublishedSeconds, target(Equations =:= Published)
      ]) :-
    queens_problem(N, Problem),
    problem_network(Problem, Network),
    maplist(run(Network, Equations), Seeds, Runs),
    having(satisfied, Runs, Solved),
    length(Runs, Count),
    mean(steps, Runs, Steps),
    mean(seconds, Runs, Seconds).

run(Network, Equations, Seed, run{status: Status, steps: Steps, seconds: Seconds}) :-
    integrate(Network, [seed(Seed), steps(50_000)], run(End, Equations, Steps, Seconds)),
    (   End = on(Labels)
    ->  must_hold(labels_solution(Network, Labels, _)),
        Status = satisfied
    ;   Status = unknown
    ).
