:- module(thesis_dynamic, []).

/** <module> Section 7.5.3: D-LSDL(GENERAL) against LSDL(GENERAL)

Its tables repeat Tables 7.1 and 7.3.
*/

:- use_module('../support/contest').
:- use_module('../support/trials').

:- public measure/1.

measure(Seeds) :-
    Variants = [ [preset(general), max_iterations(1_000_000)],
                 [preset(dynamic), max_iterations(1_000_000)]
               ],
    contest_columns(general, dynamic, Columns),
    published_rows('7.6'-"dynamic on queens", "Means.", Columns, contest_cells(Variants, Seeds)),
    published_rows('7.7'-"dynamic on graphs",
                   "Means. A run gives up after a million iterations. To be better is to solve \c
                    more, or as many in fewer iterations.",
                   ["Solved, general", "Published", "Solved, dynamic", "Published",
                    "Iterations, general", "Iterations, dynamic", "Time, dynamic/general",
                    "Published", "Better"],
                   graph_cells(Variants, Seeds)).

graph_cells(Variants, Seeds, Family, [Old, OldSolved, New, NewSolved],
            [ "~d/~d"-[General, Count], "~d/10"-[OldSolved],
              "~d/~d"-[Dynamic, Count], "~d/10"-[NewSolved],
              "~1f"-[Before], "~1f"-[After], "~2f"-[Ratio], Published,
              target(( Dynamic > General ; Dynamic =:= General, After < Before ))
            ]) :-
    trials(Family, Variants, Seeds, RunLists),
    length(Seeds, Count),
    maplist(having(satisfied), RunLists, [General, Dynamic]),
    maplist(mean(iterations), RunLists, [Before, After]),
    time_ratio(RunLists, Ratio),
    (   Old == none
    ->  Published = none
    ;   Published = "~2f"-[New / Old]
    ).
