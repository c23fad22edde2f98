:- module(bench_moves, []).

/** <module> The speed of the move loop, beside that of a specialised colouring program
*/

:- use_module(library(lsdl)).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/report').
:- use_module('../support/yardstick').

:- public measure/1.

columns(["Instance", "lsdl", "Yardstick", "Ratio", "Ratio at least 0.8"]).

seconds_per_run(2).

graph("DSJC125.5, 17 colours", colouring('DSJC125.5', 17)).
graph("DSJC250.5, 29 colours", colouring('DSJC250.5', 29)).
graph("le450_15c, 15 colours", colouring(le450_15c, 15)).

measure(Seeds) :-
    columns(Columns),
    seconds_per_run(Seconds),
    format(string(Explanation),
           "Millions of moves per second of search under `max`. For both programs, all moves \c
            divided by all search time, over one run of at most ~w s for each seed.", [Seconds]),
    build_yardstick(Yardstick),
    report_table("Moves per second", Explanation, Columns),
    forall(graph(Label, Graph), measure_graph(Label, Graph, Yardstick, Seeds)).

measure_graph(Label, Graph, Yardstick, Seeds) :-
    columns(Columns),
    (   instance_problem(Graph, Problem)
    ->  lsdl_rate(Problem, Seeds, Rate),
        compare_rate(Yardstick, Label, Graph, Seeds, Rate)
    ;   absent_data(Reason),
        report_skipped([Label], Columns, Reason)
    ).

compare_rate(absent(Reason), Label, _, _, Rate) :-
    columns(Columns),
    report_skipped([Label, "~2f"-[Rate/1e6]], Columns, Reason).
compare_rate(program(Program), Label, Graph, Seeds, Rate) :-
    Graph = colouring(_, Colours),
    instance_file(Graph, File),
    length(Seeds, Runs),
    seconds_per_run(Seconds),
    yardstick_rate(Program, File, Colours, max, runs(Runs, Seconds), Reference),
    Ratio is Rate / Reference,
    report_row([Label, "~2f"-[Rate/1e6], "~2f"-[Reference/1e6], "~2f"-[Ratio],
                target(Ratio >= 0.8)]).

lsdl_rate(Problem, Seeds, Rate) :-
    maplist(run(Problem), Seeds, Runs),
    pairs_keys_values(Runs, Moves, Times),
    maplist(sum_list, [Moves, Times], [AllMoves, AllTime]),
    Rate is AllMoves / AllTime.

run(Problem, Seed, Work) :-
    isolated([seed(Seed), preset(max), mode(batch)], search_work(Problem), Work).

search_work(problem(Model, Check), Moves-Time) :-
    call(Model, Vars),
    seconds_per_run(Seconds),
    work_so_far(Moves0, Time0),
    lsdl_solve(Vars, [time_limit(Seconds), status(Status)]),
    work_so_far(Moves1, Time1),
    (   Status == unknown
    ->  true
    ;   must_hold(call(Check, Vars))
    ),
    Moves is Moves1 - Moves0,
    Time is Time1 - Time0.

work_so_far(Moves, Time) :-
    lsdl_statistics(moves, Moves),
    lsdl_statistics(search_time, Time).
