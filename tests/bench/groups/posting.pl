:- module(bench_posting, []).

/** <module> What it costs to keep a solution while a model is posted
*/

:- use_module(library(lsdl)).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/examples').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

queens(120).

%   way(?Name, ?Library, ?Options)

way(every_post, lsdl,  [repair_limit(inf)]).
way(batch,      lsdl,  [mode(batch)]).
way(default,    lsdl,  []).
way(clpfd,      clpfd, []).

measure(Seeds) :-
    maplist(run_ways([every_post, batch, default, clpfd]), Seeds, Runs),
    column_medians(Runs, [EveryPost, Batch, Default, Clpfd]),
    queens(N),
    format(string(Explanation),
           "The pairwise ~d-queens model, ~D constraints. Medians of CPU time, each run after a \c
            warm-up.", [N, N*(N-1)]),
    report_table("Posting", Explanation,
                 ["A", "Time (ms)", "B", "Time (ms)", "A / B", "Target", "Result"]),
    report_ratio("Posting with `repair_limit(inf)`"-EveryPost,
                 "Posting in batch, then solving"-Batch, 1.5),
    report_ratio("Posting with default options"-Default, "Posting with clpfd"-Clpfd, 0.5).

report_ratio(A-TimeA, B-TimeB, Most) :-
    Ratio is TimeA / TimeB,
    report_row([A, "~1f"-[TimeA*1000], B, "~1f"-[TimeB*1000], "~2f"-[Ratio],
                "at most ~w"-[Most], target(Ratio =< Most)]).

%   The ways take turns, so that a slow spell of the machine falls on all of them.

run_ways(Ways, Seed, Times) :-
    maplist(run(Seed), Ways, Times).

run(Seed, Way, Seconds) :-
    way(Way, Library, Options),
    example_module(queens, Library, Module),
    isolated([seed(Seed)|Options], warm_time(Way, Module), Seconds).

%   The warm-up grows the stacks and builds clause indexes. Backtracking discards its variables.

warm_time(Way, Module, Seconds) :-
    queens(N),
    \+ \+ timed_part(Way, Module, N, _),
    cpu_seconds(timed_part(Way, Module, N, Queens), Seconds),
    check_result(Way, Module, N, Queens).

timed_part(Way, Module, N, Queens) :-
    Module:queens(N, Queens),
    (   Way == batch
    ->  lsdl_solve(Queens)
    ;   true
    ).

check_result(every_post, Module, N, Queens) :-
    must_hold(lsdl_status(satisfied)),
    lsdl_solve(Queens),
    must_hold(Module:peaceful(N, Queens)).
check_result(batch, Module, N, Queens) :-
    must_hold(Module:peaceful(N, Queens)).
check_result(default, _, _, _).
check_result(clpfd, _, _, _).
