:- module(bench_growth, []).

/** <module> How time and memory grow with a model's size
*/

:- use_module(library(apply)).
:- use_module(library(lsdl), [lsdl_statistics/2]).
:- use_module(library(time)).
:- use_module('../support/examples').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

sizes(2000, 20000).
clpfd_seconds(5).

measure(Seeds) :-
    sizes(Small, Large),
    clpfd_seconds(Limit),
    format(string(Explanation),
           "Medians of CPU time and of the C store's memory at size ~D, and their factors from \c
            there to size ~D. clpfd runs once, at the smaller size, for at most ~d s.",
           [Small, Large, Limit]),
    report_table("Growth", Explanation,
                 ["Shape", "Time (ms)", "Factor", "Memory (KB)", "Factor", "Both at most 15",
                  "clpfd (ms)"]),
    program_module('tests/bench/models/shapes.pl', lsdl, Module),
    forall(clause(Module:shape(Name, _), _), report_shape(Module, Name, Seeds)).

report_shape(Module, Name, Seeds) :-
    maplist(run(Module, Name), Seeds, Runs),
    column_medians(Runs, [Time, Bytes, LargeTime, LargeBytes]),
    TimeFactor is LargeTime / Time,
    MemoryFactor is LargeBytes / Bytes,
    with_clpfd(Name, Peer),
    report_row(["`~w`"-[Name], "~1f"-[Time*1000], "~1f"-[TimeFactor], "~0f"-[Bytes/1024],
                "~1f"-[MemoryFactor], target(max(TimeFactor, MemoryFactor) =< 15), Peer]).

run(Module, Name, Seed, [Time, Bytes, LargeTime, LargeBytes]) :-
    sizes(Small, Large),
    isolated([seed(Seed)], costs(Module:shape(Name, Small)), Time-Bytes),
    isolated([seed(Seed)], costs(Module:shape(Name, Large)), LargeTime-LargeBytes).

costs(Goal, Seconds-Bytes) :-
    cpu_seconds(Goal, Seconds),
    lsdl_statistics(memory, Bytes).

with_clpfd(Name, Cell) :-
    sizes(Size, _),
    clpfd_seconds(Limit),
    program_module('tests/bench/models/shapes.pl', clpfd, Module),
    catch(( call_with_time_limit(Limit, cpu_seconds(Module:shape(Name, Size), Seconds)),
            Cell = "~1f"-[Seconds*1000]
          ),
          Error,
          ( excuse(Error, Cell) -> true ; throw(Error) )).

excuse(time_limit_exceeded, "gave up").
excuse(error(existence_error(procedure, _), _), "no such goal").
excuse(error(resource_error(_), _), "gave up").
