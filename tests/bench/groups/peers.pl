:- module(bench_peers, []).

/** <module> Time to a solution, beside clpfd, Gecode, CP-SAT and the yardstick
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../contest/catalogue').
:- use_module('../contest/cells').
:- use_module('../contest/chart').
:- use_module('../contest/options').
:- use_module('../contest/trials').
:- use_module('../solvers/solvers').
:- use_module('../support/measure', [geometric_mean/2]).
:- use_module('../support/report').

:- public measure/1.

peers([clpfd, gecode, cpsat]).
default_limit(10).

%   The runs with longer limits come first, because their results serve the shorter limits too.

measure(Seeds) :-
    findall(Most-Trial, deadline_trial(Most, Trial), Deadlines),
    pairs_values(Deadlines, DeadlineTrials),
    run_trials(DeadlineTrials, Seeds),
    findall(Instance, chosen_instance(compared, Instance), Instances),
    peers(Peers),
    append([lsdl|Peers], [yardstick(tabu)], Solvers),
    default_limit(Limit),
    trial_rows(Instances, Solvers, Limit, Rows, Trials),
    run_trials(Trials, Seeds),
    report_times(Solvers, Rows, Seeds),
    report_families(Rows, Seeds),
    report_resources("Posting and memory, to a solution", Solvers, Rows, Seeds),
    report_deadlines(Deadlines, Seeds),
    measure_yardstick(Seeds),
    draw_times(Solvers, Rows, Seeds).

report_times(Solvers, Rows, Seeds) :-
    maplist(solver_title, Solvers, Titles),
    append(["Instance"|Titles], ["Best peer / lsdl"], Columns),
    default_limit(Default),
    time_limit(Default, Limit),
    setting(threads(Threads)),
    format(string(Explanation),
           "Median wall-clock seconds for posting and search, with a limit of ~w s. Threads for \c
            each run: ~d. The peers are clpfd, Gecode and CP-SAT. `(2/3)` means two answers in \c
            three runs: seeds are left out once half have timed out, after one time-out of a \c
            search that ignores its seed, or by `--peer-seeds`.", [Limit, Threads]),
    report_table("Time to a solution", Explanation, Columns),
    forall(member(Instance-Trials, Rows),
           (   instance_name(Instance, Name),
               maplist(summary_cell(time_cell, Seeds), Trials, Cells),
               ratio_cell(Seeds, Trials, Ratio),
               append([Name|Cells], [Ratio], Row),
               report_row(Row)
           )),
    report_solvers(Solvers).

ratio_cell(Seeds, Trials, Cell) :-
    (   duel(total_time, Seeds, Trials, Own, Best)
    ->  (   Best < Own
        ->  Cell = "**~2f, lost**"-[Best/Own]
        ;   Cell = "~1f"-[Best/Own]
        )
    ;   Cell = ''
    ).

%   duel(:Clock, +Seeds, +Trials, -Own, -Best): the times of lsdl and of the best peer.

:- meta_predicate duel(2, +, +, -, -), mean_ratio(2, +, +, -).

duel(Clock, Seeds, [Lsdl|Others], Own, Best) :-
    trial_summary(Lsdl, Seeds, Summary),
    call(Clock, Summary, Own),
    findall(Time, ( peer_summary(Seeds, Others, _, Other), call(Clock, Other, Time) ), Times),
    min_list(Times, Best).

mean_ratio(Clock, Seeds, Rows, Mean) :-
    findall(Ratio,
            (   member(_-Trials, Rows),
                duel(Clock, Seeds, Trials, Own, Best),
                Ratio is max(Best, 1e-6) / max(Own, 1e-6)
            ),
            Ratios),
    geometric_mean(Ratios, Mean).

peer_summary(Seeds, Trials, Peer, Summary) :-
    peers(Peers),
    member(Peer, Peers),
    Trial = trial(_, Peer, _, _),
    memberchk(Trial, Trials),
    trial_summary(Trial, Seeds, Summary),
    Summary.outcome \== failed.

total_time(Summary, Summary.time).

search_time(Summary, Seconds) :-
    once(( member(Key, [engine, search, time]),
           get_dict(Key, Summary, Seconds),
           number(Seconds)
         )).

family_columns(["Family", "Instances", "Best peer / lsdl", "Search alone", "Lost, at over 0.1 s",
                "At least 10", "None lost"]).

report_families(Rows, Seeds) :-
    family_columns(Columns),
    report_table("Against the best peer",
                 "The geometric mean of each family. The best peer is chosen for each instance, \c
                  and a time-out counts as its limit, for lsdl too. \"Search alone\" is the same \c
                  mean without posting, but with lsdl's repairs.", Columns),
    findall(Family, ( member(Instance-_, Rows), instance_family(Instance, Family) ), All),
    list_to_set(All, Families),
    forall(member(Family, Families),
           (   include(in_family(Family), Rows, Members),
               report_family(Family, Members, Seeds)
           )).

in_family(Family, Instance-_) :-
    instance_family(Instance, Family).

report_family(Family, Rows, Seeds) :-
    family_columns(Columns),
    findall(Name-Own-Best,
            (   member(Instance-Trials, Rows),
                duel(total_time, Seeds, Trials, Own, Best),
                instance_name(Instance, Name)
            ),
            Duels),
    (   Duels == []
    ->  report_skipped([Family], Columns, "no results to compare")
    ;   mean_ratio(total_time, Seeds, Rows, Mean),
        mean_ratio(search_time, Seeds, Rows, SearchMean),
        findall(Name, ( member(Name-Own-Best, Duels), Own > max(0.1, Best) ), Lost),
        atomic_list_concat(Lost, ', ', Losses),
        length(Duels, Count),
        Cells = [Family, Count, "~1f"-[Mean], "~1f"-[SearchMean], Losses],
        (   Family == qwh
        ->  append(Cells, ["no target", "no target"], Row),
            report_row(Row)
        ;   missing_peer(Seeds, Rows, Title)
        ->  format(string(Reason), "~w has no result on some", [Title]),
            report_skipped(Cells, Columns, Reason)
        ;   append(Cells, [target(Mean >= 10), target(Lost == [])], Row),
            report_row(Row)
        )
    ).

missing_peer(Seeds, Rows, Title) :-
    peers(Peers),
    member(Peer, Peers),
    member(_-Trials, Rows),
    \+ peer_summary(Seeds, Trials, Peer, _),
    solver_title(Peer, Title).

deadline_trial(Most, Trial) :-
    chosen_instance(within(Most), Instance),
    default_limit(Default),
    Limit is max(Most, Default),
    trial_rows([Instance], [lsdl], Limit, _, [Trial]).

report_deadlines([], _) :-
    !.
report_deadlines(Deadlines, Seeds) :-
    Columns = ["Instance", "Posting (s)", "In all (s)", "Target", "Result"],
    report_table("lsdl against the clock", "Medians of wall-clock time, with default options.",
                 Columns),
    forall(member(Most-Trial, Deadlines), report_deadline(Columns, Most, Trial, Seeds)).

report_deadline(Columns, Most, Trial, Seeds) :-
    Trial = trial(Instance, _, _, Limit),
    instance_name(Instance, Name),
    (   trial_summary(Trial, Seeds, Summary)
    ->  seconds_text(Summary.posting, Posting),
        summary_cell(time_cell, Seeds, Trial, Time),
        Cells = [Name, Posting, Time, "under ~w s"-[Most]],
        (   Summary.outcome == unknown,
            Limit < Most
        ->  report_skipped(Cells, Columns, "the limit is shorter")
        ;   append(Cells, [target(max(Summary.cost, Summary.time) < Most)], Row),
            report_row(Row)
        )
    ;   report_unmeasured([Name], Columns, Instance)
    ).

measure_yardstick(Seeds) :-
    Graph = colouring(_, _),
    findall(Graph, chosen_instance(_, Graph), All),
    list_to_set(All, Graphs),
    (   Graphs == []
    ->  true
    ;   measure_graphs(Graphs, Seeds)
    ).

measure_graphs(Graphs, Seeds) :-
    default_limit(Limit),
    trial_rows(Graphs, [lsdl, yardstick(tabu)], Limit, Pairs, First),
    run_trials(First, Seeds),
    maplist(with_other_modes(Seeds), Pairs, Rows),
    append(Rows, Trials),
    run_trials(Trials, Seeds),
    Columns = ["Instance", "lsdl", "TabuCol", "`genet`", "`max`", "`decay`", "lsdl / best",
               "At most 3"],
    report_table("Colouring beside the yardstick",
                 "Median seconds. lsdl has default options, and its time is that of search and of \c
                  the repairs while posting. The last three modes get only as long as TabuCol \c
                  took, rounded up to 0.1 s.", Columns),
    forall(member(Row, Rows), report_graph(Columns, Seeds, Row)).

with_other_modes(Seeds, Graph-[Lsdl, Tabu], [Lsdl, Tabu|Others]) :-
    Tabu = trial(_, _, _, Longest),
    (   trial_summary(Tabu, Seeds, Summary)
    ->  Limit is min(Longest, ceiling(10 * Summary.time) / 10)
    ;   Limit = Longest
    ),
    findall(trial(Graph, yardstick(Mode), 1, Limit), member(Mode, [genet, max, decay]), Others).

report_graph(Columns, Seeds, [Lsdl|Modes]) :-
    Lsdl = trial(Graph, _, _, _),
    instance_name(Graph, Name),
    summary_cell(engine_cell, Seeds, Lsdl, Own),
    maplist(summary_cell(time_cell, Seeds), Modes, Cells),
    findall(Time,
            (   member(Mode, Modes),
                trial_summary(Mode, Seeds, Result),
                Result.outcome == solved,
                Time = Result.time
            ),
            Times),
    (   trial_summary(Lsdl, Seeds, Summary)
    ->  (   min_list(Times, Best)
        ->  search_time(Summary, Search),
            Ratio is Search / Best,
            append([Name, Own|Cells],
                   ["~1f"-[Ratio], target(( Summary.outcome == solved, Ratio =< 3 ))], Row),
            report_row(Row)
        ;   report_skipped([Name, Own|Cells], Columns, "no mode has an answer")
        )
    ;   report_unmeasured([Name, Own|Cells], Columns, Graph)
    ).

engine_cell(Seeds, Summary, Cell) :-
    search_time(Summary, Seconds),
    time_cell(Seeds, Summary.put(time, Seconds), Cell).

draw_times(Solvers, Rows, Seeds) :-
    maplist(solver_title, Solvers, Titles),
    findall(Family-row(Name, Marks),
            (   member(Instance-Trials, Rows),
                instance_family(Instance, Family),
                instance_name(Instance, Name),
                maplist(mark(Seeds), Trials, Marks)
            ),
            Lines),
    default_limit(Default),
    time_limit(Default, Limit),
    setting(plot(File)),
    draw_chart(File, Titles, Limit, Lines),
    format(user_error, "% Drew ~w~n", [File]).

mark(Seeds, Trial, Mark) :-
    (   trial_summary(Trial, Seeds, Summary),
        Time = Summary.time,
        memberchk(Summary.outcome-Mark, [solved-seconds(Time), unknown-timed_out])
    ->  true
    ;   Mark = none
    ).
