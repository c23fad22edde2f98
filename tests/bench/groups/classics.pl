:- module(bench_classics, []).

/** <module> Classic small programs, under lsdl and under clpfd
*/

:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/classics').
:- use_module('../support/examples').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

measure(Seeds) :-
    report_table("Classic programs",
                 "The same text under both libraries, which must give the known answer. Medians \c
                  of CPU time for posting and search, each run after a warm-up at the smallest \c
                  size.",
                 ["Program", "Kind", "Size", "clpfd (ms)", "lsdl (ms)", "clpfd / lsdl"]),
    findall(Ratio-Name, ( classic(Name, Kind), compare_on(Name, Kind, Seeds, Ratio) ), Ratios),
    summarise(Ratios),
    measure_ground(Seeds).

compare_on(Name, Kind, Seeds, Ratio) :-
    maplist(run_both(Name), Seeds, Runs),
    column_medians(Runs, [Clpfd, Lsdl]),
    Ratio is Clpfd / Lsdl,
    once(classic_case(Name, timed, Size, _)),
    report_row([Name, Kind, "~w"-[Size], "~1f"-[Clpfd*1000], "~2f"-[Lsdl*1000], "~1f"-[Ratio]]).

%   The libraries take turns, so that a slow spell of the machine falls on both.

run_both(Name, Seed, Times) :-
    maplist(run(Name, Seed), [clpfd, lsdl], Times).

run(Name, Seed, Library, Seconds) :-
    classic_module(Name, Library, Module),
    isolated([seed(Seed)], warm_time(Name, Module), Seconds).

warm_time(Name, Module, Seconds) :-
    \+ \+ checked_time(Name, smallest, Module, _),
    checked_time(Name, timed, Module, Seconds).

checked_time(Name, Scale, Module, Seconds) :-
    once(classic_case(Name, Scale, Size, Known)),
    cpu_seconds(Module:answer(Size, Answer), Seconds),
    must_hold(Answer == Known).

summarise(Ratios) :-
    pairs_keys(Ratios, Numbers),
    geometric_mean(Numbers, Mean),
    length(Ratios, Count),
    min_member(Worst-Name, Ratios),
    report_table("Classic programs in all", "How many times as fast as clpfd lsdl is.",
                 ["Measure", "clpfd / lsdl", "Target", "Result"]),
    report_row(["Geometric mean of ~d"-[Count], "~1f"-[Mean], "at least 10", target(Mean >= 10)]),
    report_row(["Worst (~w)"-[Name], "~1f"-[Worst], "at least 1", target(Worst >= 1)]).

rounds(500_000).

measure_ground(Seeds) :-
    rounds(Rounds),
    format(string(Explanation),
           "A compiled loop of ~D rounds, each with two equations and a comparison on integers. \c
            Medians of CPU time.", [Rounds]),
    report_table("Ground arithmetic", Explanation,
                 ["`is/2` (ms)", "lsdl's `#=` (ms)", "clpfd's `#=` (ms)", "lsdl / `is/2`", "Target",
                  "Result"]),
    maplist(run_loops, Seeds, Runs),
    column_medians(Runs, [Plain, Lsdl, Clpfd]),
    Ratio is Lsdl / Plain,
    report_row(["~1f"-[Plain*1000], "~1f"-[Lsdl*1000], "~1f"-[Clpfd*1000], "~2f"-[Ratio],
                "at most 1.5", target(Ratio =< 1.5)]).

run_loops(_Seed, Times) :-
    maplist(run_loop, [lsdl:plain_sum, lsdl:constrained_sum, clpfd:constrained_sum], Times).

run_loop(Library:Loop, Seconds) :-
    program_module('tests/bench/models/ground.pl', Library, Module),
    rounds(Rounds),
    cpu_seconds(call(Module:Loop, Rounds, 0, Sum), Seconds),
    must_hold(Sum =:= Rounds * (Rounds+1) * (2*Rounds+1) // 6).
