:- module(thesis_lazy, []).

/** <module> Section 6.5.3: lazy arc consistency
*/

:- use_module('../../../examples/lib/checkout').
:- use_module(library(lsdl), [transpose/2]).
:- use_module('../../bench/support/report').
:- use_module('../support/contest').
:- use_module('../support/published').
:- use_module('../support/trials').

:- public measure/1.

%   experiment(?Kind, ?Problems, ?GenetTable, ?MaxTable)

experiment(permutations,   "permutations",              '6.21', '6.22').
experiment(chains,         "chains",                    '6.23', '6.24').
experiment(planted(every), "arc-inconsistent problems", '6.25', '6.26').
experiment(insoluble,      "insoluble problems",        '6.27', '6.28').

variants(Preset, [[preset(Preset), lazy(false)], [preset(Preset), lazy(true)]]).

measure(Seeds) :-
    report_table("Tables 6.19 and 6.20: the cost of lazy arc consistency on queens",
                 "Totals over 10 to 120 queens, as one size takes too little time to compare.",
                 ["Preset", "Pruned", "Time, lazy/plain", "Published", "Under 1.10"]),
    overhead(genet, '6.19', Seeds),
    overhead(max, '6.20', Seeds),
    forall(( experiment(Kind, Problems, Genet, Max),
             member(Preset-Table, [genet-Genet, max-Max])
           ),
           compare_with(Table, Kind, Problems, Preset, Seeds)),
    other_reading(Seeds).

overhead(Preset, Table, Seeds) :-
    variants(Preset, Variants),
    findall(Pair, ( published(Table, Family, _), trials(Family, Variants, Seeds, Pair) ), Pairs),
    transpose(Pairs, BySize),
    maplist(append, BySize, [Plain, Lazy]),
    mean_cell(pruned, Lazy, Pruned),
    time_ratio([Plain, Lazy], Ratio),
    aggregate_all(sum(Old) / sum(New), published(Table, _, [Old, New]), Before / After),
    report_row([Preset, Pruned, "~2f"-[Ratio], "~2f"-[After / Before], target(Ratio < 1.1)]).

compare_with(Table, Kind, Problems, Preset, Seeds) :-
    format(string(Title), "lazy ~w on ~w", [Preset, Problems]),
    layout(Kind, Share, Columns),
    more_seeds(Share, Seeds, Used),
    length(Used, Count),
    format(string(Explanation), "Means of ~d runs.", [Count]),
    variants(Preset, Variants),
    published_rows(Table-Title, Explanation, Columns, cells(Kind, Variants, Used)).

%   layout(?Kind, ?ShareOfSeeds, ?Columns): the dense problems take long to post.

layout(permutations, 1, ["Pruned", "Published", "Iterations, plain", "Iterations, lazy"]).
layout(chains, 1, ["Pruned", "Published"|Columns]) :-
    contest_columns(plain, lazy, Columns).
layout(planted(_), 0.5,
       ["Pruned", "Published", "Iterations, plain", "Published", "Iterations, lazy", "Published",
        "Time, lazy/plain", "Fewer iterations"]).
layout(insoluble, 0.2, ["Pruned", "Published", "Iterations", "Published", "All fail, in 8 to 12"]).

cells(permutations, Variants, Seeds, Family, [_, _, Published], [Pruned, Published|Iterations]) :-
    trials(Family, Variants, Seeds, [Plain, Lazy]),
    mean_cell(pruned, Lazy, Pruned),
    maplist(mean_cell(iterations), [Plain, Lazy], Iterations).
cells(chains, Variants, Seeds, Family, [Old, New, Published], [Pruned, Published|Cells]) :-
    trials(Family, Variants, Seeds, [_, Lazy]),
    mean_cell(pruned, Lazy, Pruned),
    contest_cells(Variants, Seeds, Family, [Old, New], Cells).
cells(planted(Reading), Variants, Seeds, Family, [Old, New, Published],
      [ Pruned, Published, "~1f"-[Before], Old, "~1f"-[After], New, "~2f"-[Ratio],
        target(After < Before)
      ]) :-
    arg(1, Family, Reading),
    trials(Family, Variants, Seeds, [Plain, Lazy]),
    mean_cell(pruned, Lazy, Pruned),
    maplist(mean(iterations), [Plain, Lazy], [Before, After]),
    time_ratio([Plain, Lazy], Ratio).
cells(insoluble, [_, Variant], Seeds, Family, [PublishedIterations, Published],
      [ Pruned, Published, "~1f"-[Iterations], PublishedIterations,
        target(( length(Runs, Failed), abs(Iterations - 10) =< 2 ))
      ]) :-
    trials(Family, [Variant], Seeds, [Runs]),
    mean_cell(pruned, Runs, Pruned),
    mean(iterations, Runs, Iterations),
    having(failed, Runs, Failed).

other_reading(Seeds) :-
    layout(planted(_), Share, Columns),
    more_seeds(Share, Seeds, Used),
    report_table("Tables 6.25 and 6.26: the other reading of the generator",
                 "The first problem, with new pairs only in constraints that forbade the solution.",
                 ["Preset"|Columns]),
    forall(member(Preset-Table, [genet-'6.25', max-'6.26']),
           (   once(published(Table, Family, Figures)),
               variants(Preset, Variants),
               cells(planted(offending), Variants, Used, Family, Figures, Cells),
               report_row([Preset|Cells])
           )).
