:- module(bench_scale, []).

/** <module> Up to a million variables, and a million constraints
*/

:- use_module(library(lists), [append/3]).
:- use_module('../contest/cells').
:- use_module('../contest/options').
:- use_module('../contest/trials').
:- use_module('../support/report').

:- public measure/1.

default_limit(120).

%   row(?Family, ?Size, ?Goal). growth(Factor) compares the time with that of a tenth of the size.

row(queens, 100 000, seconds(3)).
row(queens, 1 000 000, growth(15)).
row(queens, 1 000 000, gigabytes(3)).
row(sparse, 100 000, none).
row(sparse, 1 000 000, growth(15)).
row(sparse, 1 000 000, gigabytes(3)).
row(pairwise, 1000, gigabytes(1)).

label(queens, "~D queens, `all_different/1`").
label(sparse, "Colouring, ~D edges").
label(pairwise, "~D queens, pairwise").

columns(["Problem", "Posting (s)", "In all (s)", "Peak (MB)", "Target", "Result"]).

measure(Seeds) :-
    findall(Trial, ( row(Family, Size, _), scale_trial(Family, Size, Trial) ), All),
    sort(All, Trials),
    run_trials(Trials, Seeds),
    columns(Columns),
    report_table("Scale",
                 "Medians of wall-clock time and of the peak memory of the whole process, with \c
                  default options. The graphs are random, with four edges a vertex and 5 colours.",
                 Columns),
    forall(row(Family, Size, Goal), report_size(Family, Size, Goal, Seeds)).

scale_trial(Family, Size, Trial) :-
    setting(shrink(Divisor)),
    Shrunk is max(10, Size // Divisor),
    Instance =.. [Family, Shrunk],
    default_limit(Limit),
    trial_rows([Instance], [lsdl], Limit, _, [Trial]).

report_size(Family, Size, Goal, Seeds) :-
    columns(Columns),
    scale_trial(Family, Size, Trial),
    Trial = trial(Instance, _, _, _),
    Instance =.. [_, Shrunk],
    label(Family, Label),
    (   trial_summary(Trial, Seeds, Summary)
    ->  seconds_text(Summary.posting, Posting),
        summary_cell(time_cell, Seeds, Trial, Time),
        megabytes_text(Summary.memory, Memory),
        Cells = [Label-[Shrunk], Posting, Time, Memory],
        (   Goal == none
        ->  append(Cells, ['', ''], Row),
            report_row(Row)
        ;   Shrunk < Size
        ->  report_skipped(Cells, Columns, "not the full size")
        ;   goal(Goal, Family-Size, Seeds, Summary, Words, Test)
        ->  append(Cells, [Words, target(( Summary.outcome == solved, Test ))], Row),
            report_row(Row)
        ;   report_skipped(Cells, Columns, "not measured")
        )
    ;   report_unmeasured([Label-[Shrunk]], Columns, Instance)
    ).

goal(seconds(Most), _, _, Summary, "under ~d s"-[Most], Time < Most) :-
    Time = Summary.time.
goal(gigabytes(Most), _, _, Summary, "at most ~d GB"-[Most], Bytes =< Most * 1e9) :-
    Bytes = Summary.memory,
    number(Bytes).
goal(growth(Most), Family-Size, Seeds, Summary,
     "~1f times a tenth's time; at most ~d"-[Ratio, Most], Ratio =< Most) :-
    Tenth is Size // 10,
    scale_trial(Family, Tenth, Trial),
    trial_summary(Trial, Seeds, Small),
    Ratio is Summary.time / Small.time.
