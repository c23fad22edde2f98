:- module(bench_optimise, []).

/** <module> The best answer within a time limit, beside clpfd, Gecode and CP-SAT
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../contest/catalogue').
:- use_module('../contest/cells').
:- use_module('../contest/options').
:- use_module('../contest/problems').
:- use_module('../contest/trials').
:- use_module('../solvers/solvers').
:- use_module('../support/report').

:- public measure/1.

solvers([lsdl, clpfd, gecode, cpsat]).
default_limit(10).

measure(Seeds) :-
    findall(Instance, chosen_instance(optimised(_), Instance), Instances),
    solvers(Solvers),
    default_limit(Default),
    trial_rows(Instances, Solvers, Default, Rows, Trials),
    run_trials(Trials, Seeds),
    time_limit(Default, Limit),
    setting(threads(Threads)),
    format(string(Explanation),
           "The cost that the median run had after ~w s, posting included, and the second at \c
            which it found that. Threads for each run: ~d. Every solver stops at the best known \c
            cost, unless a proof is asked for. `(1/1)` means one answer in one run: a search that \c
            ignores its seed is not repeated after it has used up its limit, and `--peer-seeds` \c
            leaves out seeds. The cost of `wishes` is the number of overfull windows of cars.",
           [Limit, Threads]),
    maplist(solver_title, Solvers, Titles),
    append([["Instance", "Best known"], Titles, ["Cheaper than lsdl", "Target", "Result"]],
           Columns),
    report_table("Optimising", Explanation, Columns),
    forall(member(Row, Rows), report_instance(Columns, Seeds, Row)),
    report_solvers(Solvers),
    report_resources("Posting and memory, optimising", Solvers, Rows, Seeds).

report_instance(Columns, Seeds, Instance-Trials) :-
    instance_name(Instance, Name),
    least_cost(Instance, Best),
    maplist(summary_cell(cost_cell, Seeds), Trials, Cells),
    Trials = [Lsdl|Peers],
    (   trial_summary(Lsdl, Seeds, Summary)
    ->  findall(Title, cheaper_peer(Seeds, Peers, Summary.cost, Title), Cheaper),
        atomic_list_concat(Cheaper, ', ', Losses),
        once(chosen_instance(optimised(Goal), Instance)),
        goal(Goal, Best, Summary.outcome, Summary.cost, Words, Test),
        append([Name, Best|Cells], [Losses, Words, target(Test)], Row),
        report_row(Row)
    ;   report_unmeasured([Name, Best|Cells], Columns, Instance)
    ).

cheaper_peer(Seeds, Trials, Cost, Title) :-
    member(Trial, Trials),
    trial_summary(Trial, Seeds, Summary),
    Summary.cost < Cost,
    Trial = trial(_, Solver, _, _),
    solver_title(Solver, Title).

%   goal(+Goal, +Best, +Outcome, +Cost, -Words, -Test)

goal(proof, _, Outcome, _, "a proof", Outcome == optimal).
goal(optimum, Best, _, Cost, "the optimum", Cost =< Best).
goal(plus(N), Best, _, Cost, "within ~d"-[N], Cost =< Best + N).
goal(percent(P), Best, _, Cost, "within ~d%"-[P], Cost =< Best * (100 + P) // 100).
