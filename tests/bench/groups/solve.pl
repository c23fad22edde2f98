:- module(bench_solve, []).

/** <module> Public instances, solved with default options
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lsdl)).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

columns(["Instance", "Solved", "Posting (s)", "Search (s)", "Total (s)", "Slowest (s)",
         "Total under 2 s"]).

time_limit(10).

measure(Seeds) :-
    columns(Columns),
    time_limit(Limit),
    format(string(Explanation),
           "Default options; wall-clock medians. Posting includes its repairs, but not reading \c
            the file. A run gives up after ~w s.", [Limit]),
    report_table("Solving public instances", Explanation, Columns),
    forall(instance(Label, Instance), measure_instance(Label, Instance, Seeds)).

measure_instance(Label, Instance, Seeds) :-
    instance_problem(Instance, Problem),
    !,
    maplist(run(Problem), Seeds, Runs),
    column_medians(Runs, [Posting, Search, Total]),
    maplist(last, Runs, Totals),
    max_member(Slowest, Totals),
    aggregate_all(count, (member(Time, Totals), Time < inf), Solved),
    length(Seeds, Count),
    report_row([Label, "~d of ~d"-[Solved, Count], seconds(Posting), seconds(Search),
                seconds(Total), seconds(Slowest), target(Total < 2)]).
measure_instance(Label, _, _) :-
    columns(Columns),
    absent_data(Reason),
    report_skipped([Label], Columns, Reason).

run(Problem, Seed, Times) :-
    time_limit(Limit),
    catch(isolated([seed(Seed)], post_and_solve(Problem, Limit), Times),
          time_limit_exceeded,
          ( Never is inf, Times = [Never, Never, Never] )).

post_and_solve(problem(Model, Check), Limit, [Posting, Search, Total]) :-
    call_with_time_limit(Limit,
                         (   wall_seconds(call(Model, Vars), Posting),
                             wall_seconds(lsdl_solve(Vars), Search)
                         )),
    must_hold(call(Check, Vars)),
    Total is Posting + Search.
