:- module(thesis_contest,
          [ contest_columns/3,          % +Baseline, +Challenger, -Columns
            contest_cells/5,            % +Variants, +Seeds, +Family, +Seconds, -Cells
            time_ratio/2                % +RunLists, -Ratio
          ]).

/** <module> Two variants that the thesis compares by time alone

Times on its machines say nothing about ours, but their ratio does.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(trials).

%!  contest_columns(+Baseline:text, +Challenger:text, -Columns:list) is det.

contest_columns(Baseline, Challenger,
                [ "Iterations, ~w"-[Baseline], "Iterations, ~w"-[Challenger],
                  "Fewer", "Time, ~w/~w"-[Challenger, Baseline], "Published", "Faster"
                ]).

%!  contest_cells(+Variants:list(list), +Seeds:list(integer), +Family:compound,
%!                +Seconds:list(evaluable), -Cells:list) is semidet.
%
%   Variants and their published Seconds are the baseline's and then the challenger's. The
%   challenger has to win only where it did so in the thesis.

contest_cells(Variants, Seeds, Family, [Old, New],
              ["~1f"-[Before], "~1f"-[After], Fewer, "~2f"-[Ratio], "~2f"-[New / Old], Faster]) :-
    trials(Family, Variants, Seeds, RunLists),
    maplist(mean(iterations), RunLists, [Before, After]),
    time_ratio(RunLists, Ratio),
    (   New < Old
    ->  Fewer = target(After < Before), Faster = target(Ratio < 1)
    ;   Fewer = "not claimed", Faster = Fewer
    ).

%!  time_ratio(+RunLists:list(list(dict)), -Ratio:float) is det.
%
%   The mean time of the second list of runs, over that of the first.

time_ratio(RunLists, Ratio) :-
    maplist(mean(seconds), RunLists, [Baseline, Challenger]),
    Ratio is Challenger / Baseline.
