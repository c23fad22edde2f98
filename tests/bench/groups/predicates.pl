:- module(bench_predicates, []).

/** <module> A colouring written with lsdl_constraint/1, beside the same with #\=/2
*/

:- use_module(library(lsdl)).
:- use_module('../../../examples/lib/dimacs').
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

columns(["Instance", "`#\\=` (ms)", "Predicate (ms)", "Ratio", "At most 2", "Domains last (ms)"]).

graph("DSJC125.5, 17 colours", colouring('DSJC125.5', 17)).
graph("DSJC250.5, 30 colours", colouring('DSJC250.5', 30)).
graph("le450_15c, 15 colours", colouring(le450_15c, 15)).

measure(Seeds) :-
    columns(Columns),
    report_table("Predicates as constraints",
                 "Medians of the CPU time of `lsdl_solve/1`, after posting in batch. Where the \c
                  domains come after the predicates, the search must first post those again.",
                 Columns),
    forall(graph(Label, Instance), measure_graph(Label, Instance, Seeds)).

measure_graph(Label, Instance, Seeds) :-
    (   instance_file(Instance, File)
    ->  read_dimacs(File, Graph),
        arg(2, Instance, Count),
        maplist(run_ways(Graph, Count), Seeds, Runs),
        column_medians(Runs, [Plain, Tabulated, Late]),
        Ratio is Tabulated / Plain,
        report_row([Label, "~1f"-[Plain*1000], "~1f"-[Tabulated*1000], "~2f"-[Ratio],
                    target(Ratio =< 2), "~1f"-[Late*1000]])
    ;   columns(Columns),
        absent_data(Reason),
        report_skipped([Label], Columns, Reason)
    ).

run_ways(Graph, Count, Seed, Times) :-
    maplist(run(Graph, Count, Seed), [plain, tabulated, late], Times).

run(Graph, Count, Seed, Way, Seconds) :-
    isolated([seed(Seed), mode(batch)], search_time(Way, Graph, Count), Seconds).

search_time(Way, graph(Vertices, Edges), Count, Seconds) :-
    length(Colours, Vertices),
    ColourOf =.. [colours|Colours],
    ( Way == late -> true ; Colours ins 1..Count ),
    maplist(post_edge(Way, ColourOf), Edges),
    Colours ins 1..Count,
    cpu_seconds(lsdl_solve(Colours), Seconds),
    must_hold(maplist(post_edge(plain, ColourOf), Edges)).

post_edge(Way, ColourOf, U-W) :-
    arg(U, ColourOf, A),
    arg(W, ColourOf, B),
    ( Way == plain -> A #\= B ; lsdl_constraint(differ(A, B)) ).

differ(A, B) :- A =\= B.
