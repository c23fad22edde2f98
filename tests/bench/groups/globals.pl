:- module(bench_globals, []).

/** <module> library(lsdl/globals) beside lsdl's other spellings and CP-SAT
*/

:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/2, member/2, min_list/2]).
:- use_module('../contest/catalogue').
:- use_module('../contest/cells').
:- use_module('../contest/options').
:- use_module('../contest/trials').
:- use_module('../solvers/solvers').
:- use_module('../support/report').

:- public measure/1.

%   family(?Name, ?Title, ?OtherSpellings)

family(packing, "Bin packing: bins used", [booleans, cumulative]).
family(flexible, "Flexible job shops with set-up times: makespan", [pairs]).
family(routing, "Vehicle routing: distance", [loads, booleans]).

measure(Seeds) :-
    forall(( family(Family, Title, Spellings), chosen(families, Family) ),
           measure_family(Family, Title, Spellings, Seeds)),
    report_solvers([cpsat]).

measure_family(Family, Title, Spellings, Seeds) :-
    findall(Instance, ( chosen_instance(spelt, Instance), instance_family(Instance, Family) ),
            Instances),
    findall(lsdl(Spelling), member(Spelling, Spellings), Others),
    append([[lsdl(globals)], Others, [cpsat]], Solvers),
    trial_rows(Instances, Solvers, 10, Rows, Trials),
    run_trials(Trials, Seeds),
    time_limit(10, Limit),
    format(string(Explanation),
           "The cost that the median run had after ~w s, posting included, and the second at \c
            which it found that. The target is that `globals` costs no more than any other \c
            column that was run. The instances are generated.", [Limit]),
    maplist(solver_title, Solvers, Titles),
    append([["Instance"], Titles, ["Result"]], Columns),
    report_table(Title, Explanation, Columns),
    forall(member(Row, Rows), report_instance(Columns, Seeds, Row)).

report_instance(Columns, Seeds, Instance-Trials) :-
    instance_name(Instance, Name),
    maplist(summary_cell(cost_cell, Seeds), Trials, Cells),
    Trials = [Own|Others],
    (   cost(Seeds, Own, Cost),
        convlist(cost(Seeds), Others, Costs),
        min_list(Costs, Least)
    ->  append([[Name], Cells, [target(( Cost < inf, Cost =< Least ))]], Row),
        report_row(Row)
    ;   report_unmeasured([Name|Cells], Columns, Instance)
    ).

cost(Seeds, Trial, Cost) :-
    trial_summary(Trial, Seeds, Summary),
    get_dict(cost, Summary, Cost).
