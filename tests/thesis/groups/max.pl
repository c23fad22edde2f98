:- module(thesis_max, []).

/** <module> Section 6.4.3: LSDL(MAX) against LSDL(GENET)
*/

:- use_module('../support/contest').
:- use_module('../support/trials').

:- public measure/1.

measure(Seeds) :-
    Variants = [[preset(genet)], [preset(max)]],
    contest_columns(genet, max, Columns),
    more_seeds(3, Seeds, More),
    published_rows('6.15'-"max on queens", "Means of three times as many runs.", Columns,
                   contest_cells(Variants, More)),
    published_rows('6.16'-"max on graphs", "Means.", Columns, contest_cells(Variants, Seeds)),
    published_rows('6.17'-"max on tight random problems", "Means.", Columns,
                   contest_cells(Variants, Seeds)),
    published_rows('6.18'-"iterations on tight random problems", "Means of the same runs.",
                   ["genet", "Published", "max", "Published"],
                   iteration_cells(Variants, Seeds)).

iteration_cells(Variants, Seeds, Family, [PublishedGenet, PublishedMax],
                ["~1f"-[Genet], PublishedGenet, "~1f"-[Max], PublishedMax]) :-
    trials(Family, Variants, Seeds, RunLists),
    maplist(mean(iterations), RunLists, [Genet, Max]).
