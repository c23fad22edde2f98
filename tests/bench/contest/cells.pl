:- module(bench_cells,
          [ summary_cell/4,             % :Describe, +Seeds, +Trial, -Cell
            time_cell/3,                % +Seeds, +Summary, -Cell
            cost_cell/3,                % +Seeds, +Summary, -Cell
            seconds_text/2,             % +Seconds, -Text
            megabytes_text/2,           % +Bytes, -Text
            report_unmeasured/3,        % +Cells, +Columns, +Instance
            report_solvers/1,           % +Solvers
            report_resources/4          % +Title, +Solvers, +Rows, +Seeds
          ]).

/** <module> How the tables show the summaries of trials
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../solvers/solvers').
:- use_module('../support/instances', [absent_data/1]).
:- use_module('../support/report').
:- use_module(catalogue).
:- use_module(options).
:- use_module(problems).
:- use_module(trials).

:- meta_predicate summary_cell(3, +, +, -).

%!  summary_cell(:Describe, +Seeds:list, +Trial, -Cell:text) is det.
%
%   Cell is what call(Describe, Seeds, Summary, Cell) gives. Trial may be `none`, for an empty cell.

summary_cell(Describe, Seeds, Trial, Cell) :-
    (   Trial == none
    ->  Cell = ''
    ;   trial_summary(Trial, Seeds, Summary)
    ->  (   Summary.outcome == failed
        ->  Cell = failed
        ;   call(Describe, Seeds, Summary, Cell)
        )
    ;   Cell = skipped
    ).

%!  time_cell(+Seeds:list, +Summary:dict, -Cell:string) is det.
%!  cost_cell(+Seeds:list, +Summary:dict, -Cell:string) is det.
%
%   Unless every seed gave an answer, Cell ends with the answers and the runs, as in `(2/3)`.

time_cell(Seeds, Summary, Cell) :-
    (   Summary.outcome == unknown
    ->  format(string(Text), "over ~w", [Summary.time])
    ;   seconds_text(Summary.time, Text)
    ),
    with_runs(Seeds, Summary, Text, Cell).

cost_cell(Seeds, Summary, Cell) :-
    seconds_text(Summary.time, Time),
    (   Summary.outcome == unknown
    ->  Text = "none"
    ;   Summary.outcome == optimal
    ->  format(string(Text), "~d, proved at ~w", [Summary.cost, Time])
    ;   format(string(Text), "~d at ~w", [Summary.cost, Time])
    ),
    with_runs(Seeds, Summary, Text, Cell).

with_runs(Seeds, Summary, Text, Cell) :-
    (   length(Seeds, Summary.answered)
    ->  Cell = Text
    ;   format(string(Cell), "~w (~d/~d)", [Text, Summary.answered, Summary.runs])
    ).

%!  seconds_text(+Seconds, -Text:string) is det.
%!  megabytes_text(+Bytes, -Text:string) is det.
%
%   What is `unknown` shows as a question mark.

seconds_text(unknown, "?") :-
    !.
seconds_text(Seconds, Text) :-
    once(( member(Least-Digits, [1-2, 0.01-3, 0.001-4, 0-5]), Seconds >= Least )),
    format(string(Text), "~*f", [Digits, Seconds]).

megabytes_text(unknown, "?") :-
    !.
megabytes_text(Bytes, Text) :-
    format(string(Text), "~0f", [Bytes / 1e6]).

%!  report_unmeasured(+Cells:list, +Columns:list, +Instance:compound) is det.
%
%   As report_skipped/3, for a row whose Instance has no result under lsdl.

report_unmeasured(Cells, Columns, Instance) :-
    (   has_data(Instance)
    ->  Reason = "not run"
    ;   absent_data(Reason)
    ),
    report_skipped(Cells, Columns, Reason).

%!  report_solvers(+Solvers:list) is det.
%
%   Print a paragraph on the versions of Solvers, and on those that are absent.

report_solvers(Solvers) :-
    findall(Note, ( member(Solver, Solvers), solver_note(Solver, Note) ), Notes),
    (   Notes == []
    ->  true
    ;   atomic_list_concat(Notes, ' ', Text),
        format("~n~w~n", [Text])
    ).

solver_note(Solver, Note) :-
    solver_name(Solver, Name),
    chosen(solvers, Name),
    solver_title(Solver, Title),
    solver_state(Solver, State),
    (   State = absent(Reason)
    ->  format(string(Note), "~w is skipped: ~w.", [Title, Reason])
    ;   State = version(Version),
        Version \== '',
        format(string(Note), "~w is version ~w.", [Title, Version])
    ).

%!  report_resources(+Title:text, +Solvers:list, +Rows:list(pair), +Seeds:list) is det.
%
%   Print the posting times and peak memory. A row is `Instance-Trials`, with one for each solver.

report_resources(Title, Solvers, Rows, Seeds) :-
    maplist(solver_title, Solvers, Titles),
    report_table(Title,
                 "Medians of the seconds spent on posting, and of the peak megabytes of the whole \c
                  process. A question mark means that the run was stopped before it told.",
                 ["Instance"|Titles]),
    forall(member(Instance-Trials, Rows),
           (   instance_name(Instance, Name),
               maplist(summary_cell(resources_cell, Seeds), Trials, Cells),
               report_row([Name|Cells])
           )).

resources_cell(_, Summary, Cell) :-
    seconds_text(Summary.posting, Posting),
    megabytes_text(Summary.memory, Memory),
    format(string(Cell), "~w s, ~w MB", [Posting, Memory]).
