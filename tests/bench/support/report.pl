:- module(bench_report,
          [ report_setting/2,           % +Title, +SeedCount
            report_table/3,             % +Title, +Explanation, +Columns
            report_row/1,               % +Cells
            report_skipped/3,           % +Cells, +Columns, +Reason
            report_totals/0
          ]).

/** <module> Benchmark results as Markdown

Rows are printed as they are measured, so that a long run shows its progress.
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists), [append/2, member/2, same_length/2]).
:- use_module(library(readutil), [read_file_to_string/3]).

:- dynamic verdict/1.

%!  report_setting(+Title:text, +SeedCount:integer) is det.
%
%   Print the title, with the hardware and software that the figures belong to.

report_setting(Title, SeedCount) :-
    processor(Processor),
    current_prolog_flag(cpu_count, Cores),
    current_prolog_flag(arch, Architecture),
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format("# ~w~n~n~w, ~d cores, ~w, SWI-Prolog ~d.~d.~d. One thread, seeds 1 to ~d.~n",
           [Title, Processor, Cores, Architecture, Major, Minor, Patch, SeedCount]).

processor(Name) :-
    exists_file('/proc/cpuinfo'),
    read_file_to_string('/proc/cpuinfo', Text, []),
    split_string(Text, "\n", "", Lines),
    member(Line, Lines),
    split_string(Line, ":", " \t", ["model name", Name]),
    !.
processor("Unknown processor").

%!  report_table(+Title:text, +Explanation:text, +Columns:list(text)) is det.
%
%   Start a section and its table.

report_table(Title, Explanation, Columns) :-
    format("~n## ~w~n~n~w~n~n", [Title, Explanation]),
    report_row(Columns),
    same_length(Columns, Rules),
    maplist(=(---), Rules),
    report_row(Rules).

%!  report_row(+Cells:list) is det.
%
%   Print a row. A cell is text, `Format-Arguments`, seconds(Float), or target(Comparison), which is
%   met if the arithmetic Comparison holds.

report_row(Cells) :-
    maplist(cell_text, Cells, Texts),
    atomic_list_concat(Texts, ' | ', Row),
    format("| ~w |~n", [Row]),
    flush_output.

cell_text(target(Comparison), Verdict) :-
    !,
    (   call(Comparison)
    ->  Verdict = met
    ;   Verdict = missed
    ),
    assertz(verdict(Verdict)).
cell_text(seconds(Seconds), Text) :-
    !,
    (   Seconds < inf
    ->  format(string(Text), "~3f", [Seconds])
    ;   Text = "gave up"
    ).
cell_text(Format-Arguments, Text) :-
    !,
    format(string(Text), Format, Arguments).
cell_text(Text, Text).

%!  report_skipped(+Cells:list, +Columns:list, +Reason:text) is det.
%
%   Print the row of a target that could not be measured, in a table with these Columns. Cells are
%   the first ones of the row.

report_skipped(Cells, Columns, Reason) :-
    same_length(Columns, Row),
    once(append([Cells, Blanks, ["skipped: ~w"-[Reason]]], Row)),
    maplist(=(''), Blanks),
    report_row(Row),
    assertz(verdict(skipped)).

%!  report_totals is det.

report_totals :-
    maplist(verdict_count, [met, missed, skipped], [Met, Missed, Skipped]),
    format("~nTargets: ~d met, ~d missed, ~d skipped.~n", [Met, Missed, Skipped]).

verdict_count(Verdict, Count) :-
    aggregate_all(count, verdict(Verdict), Count).
