:- module(thesis_genet, []).

/** <module> Section 6.4.2: iterations of LSDL(GENET) under both update rules
*/

:- use_module('../support/trials').

:- public measure/1.

measure(Seeds) :-
    Columns = ["Many", "Published", "Within 2x", "One", "Published", "Within 2x"],
    more_seeds(3, Seeds, More),
    published_rows('6.6'-"genet on queens", "Mean iterations of three times as many runs.",
                   Columns, cells(More)),
    published_rows('6.7'-"genet on graphs", "Mean iterations.", Columns, cells(Seeds)).

cells(Seeds, Family, Published, Cells) :-
    trials(Family, [[preset(genet)], [preset(genet), update(one)]], Seeds, RunLists),
    maplist(rule_cells, RunLists, Published, Parts),
    append(Parts, Cells).

rule_cells(Runs, Published,
           ["~1f"-[Mean], "~1f"-[Published], target(max(Mean/Published, Published/Mean) =< 2)]) :-
    mean(iterations, Runs, Mean).
