:- module(bench_threads, []).

/** <module> Two threads beside one, on the instances that take over a second
*/

:- use_module(library(apply), [convlist/3, include/3, maplist/3]).
:- use_module(library(lists), [list_to_set/2, member/2]).
:- use_module('../contest/catalogue').
:- use_module('../contest/cells').
:- use_module('../contest/options').
:- use_module('../contest/trials').
:- use_module('../support/measure', [geometric_mean/2]).
:- use_module('../support/report').

:- public measure/1.

default_limit(30).

measure(Seeds) :-
    default_limit(Default),
    time_limit(Default, Limit),
    findall(trial(Instance, lsdl, 1, Limit),
            (   member(Use, [compared, within(_), hard]),
                chosen_instance(Use, Instance)
            ),
            All),
    list_to_set(All, Singles),
    run_trials(Singles, Seeds),
    include(slow(Seeds), Singles, Slow),
    maplist(with_two_threads, Slow, Doubles),
    run_trials(Doubles, Seeds),
    format(string(Explanation),
           "Of the instances of `peers` and larger generated ones like `frb` and `qwh`, those \c
            that take one thread over a second. Median wall-clock seconds for posting and search; \c
            a time-out counts as its limit of ~w s.", [Limit]),
    Columns = ["Instance", "`threads(1)`", "`threads(2)`", "Ratio", "Mean at least 1.5"],
    report_table("Two threads", Explanation, Columns),
    convlist(report_speedup(Seeds), Slow, Ratios),
    (   Ratios == []
    ->  report_skipped(["Geometric mean"], Columns, "no such instance was run")
    ;   geometric_mean(Ratios, Mean),
        report_row(["Geometric mean", '', '', "~2f"-[Mean], target(Mean >= 1.5)])
    ).

slow(Seeds, Trial) :-
    trial_summary(Trial, Seeds, Summary),
    Summary.time > 1.

with_two_threads(trial(Instance, Solver, 1, Limit), trial(Instance, Solver, 2, Limit)).

report_speedup(Seeds, Single, Ratio) :-
    with_two_threads(Single, Double),
    trial_summary(Single, Seeds, One),
    trial_summary(Double, Seeds, Two),
    Ratio is One.time / Two.time,
    Single = trial(Instance, _, _, _),
    instance_name(Instance, Name),
    maplist(summary_cell(time_cell, Seeds), [Single, Double], [OneCell, TwoCell]),
    report_row([Name, OneCell, TwoCell, "~2f"-[Ratio], '']).
