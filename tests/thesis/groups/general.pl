:- module(thesis_general, []).

/** <module> Section 7.4: LSDL(GENERAL) with among/4 and atmost/3
*/

:- use_module('../../bench/support/measure', [median/2]).
:- use_module('../support/trials').

:- public measure/1.

measure(Seeds) :-
    published_rows('7.2'-"general on queens as Boolean squares",
                   "Means. The thesis gives times only.",
                   ["Iterations", "Repairs", "Seconds", "Published seconds", "All solved"],
                   board_cells(Seeds)),
    published_rows('7.4'-"general on car sequencing",
                   "Ten problems to a row. A run must succeed within 1,000 repairs.",
                   ["Solved (%)", "Published", "Median repairs", "Published", "Reached"],
                   car_cells(Seeds)).

board_cells(Seeds, Family, [Published],
            [Iterations, Moves, seconds(Seconds), Published, target(length(Runs, Solved))]) :-
    trials(Family, [[preset(general), max_iterations(1_000_000)]], Seeds, [Runs]),
    mean_cell(iterations, Runs, Iterations),
    mean_cell(moves, Runs, Moves),
    mean(seconds, Runs, Seconds),
    having(satisfied, Runs, Solved).

car_cells(Seeds, utilisation(Percent), [PublishedRate, PublishedMoves],
          ["~0f"-[Rate], PublishedRate, Median, PublishedMoves, target(Rate >= PublishedRate)]) :-
    numlist(1, 10, Numbers),
    maplist(car_runs(Seeds, Percent), Numbers, RunLists),
    append(RunLists, Runs),
    findall(Moves, ( member(Run, Runs), _{status: satisfied, moves: Moves} :< Run ), Successes),
    maplist(length, [Successes, Runs], [Solved, Count]),
    Rate is 100 * Solved / Count,
    (   Successes == []
    ->  Median = none
    ;   median(Successes, Median)
    ).

car_runs(Seeds, Percent, Number, Runs) :-
    format(atom(Name), "~d-~|~`0t~d~2+", [Percent, Number]),
    trials(cars(Name), [[preset(general), max_moves(1000)]], Seeds, [Runs]).
