:- module(lsdl_plot,
          [ lsdl_plot_trace/2,          % +Target, +Samples
            lsdl_plot_trace/3,          % +Target, +Samples, +Options
            lsdl_plot_grid/2,           % +Target, +Rows
            lsdl_plot_grid/3,           % +Target, +Rows, +Options
            lsdl_plot_gantt/2,          % +Target, +Tasks
            lsdl_plot_gantt/3           % +Target, +Tasks, +Options
          ]).
:- set_module(base(system)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(plot/figure).
:- use_module(plot/gantt).
:- use_module(plot/grid).
:- use_module(plot/svg).
:- use_module(plot/trace).

/** <module> Pictures of searches and solutions, in SVG

    ?- lsdl_plot_grid('square.svg', [[2,7,6], [9,5,1], [4,3,8]], [title("Magic")]).

A Target is a file name, an output stream, or stream(Alias). The picture is
complete before the target is touched, so an error in the arguments leaves a
file as it was. The output is ASCII, whatever the labels hold.

A _label_ is an atom, a string or a number; any other ground term is shown as
write/1 prints it. A label is always text, never markup. One that is too long
for its place is cut short, and a browser shows all of it under the pointer.

Every picture takes the options title(Label) and subtitle(Label). An unknown
option raises domain_error(lsdl_plot_option, Option).
*/

%!  lsdl_plot_trace(+Target, +Samples:list(compound)) is det.
%!  lsdl_plot_trace(+Target, +Samples:list(compound), +Options:list) is det.
%
%   Draw a search's violations, and the best cost of each objective, over time.
%   Samples are the terms sample(Seconds, Violations, Costs) that the option
%   trace(Samples) of lsdl_solve/2 gives.
%
%     - objectives(+Labels)
%       The names of the costs, in order; with wishes, the first is their penalty.
%     - bounds(+Pairs)
%       What the option bound_trace(Pairs) gives, to be drawn as a dashed line beside its cost.
%     - bounded(+Place)
%       Which cost that is, from 1 (the default); 2 for an objective after wishes.
%     - time_scale(+Scale)
%       `linear`, `log`, or `auto` (the default), which is `log` if most of the
%       progress came in the first fiftieth of the time.

lsdl_plot_trace(Target, Samples) :-
    lsdl_plot_trace(Target, Samples, []).

lsdl_plot_trace(Target, Samples, Options) :-
    plot(Target, trace_chart(Samples), Options,
         [ objectives-list(ground), bounds-list(pair), bounded-positive_integer,
           time_scale-oneof([auto, linear, log])
         ]).

%!  lsdl_plot_grid(+Target, +Rows:list(list)) is det.
%!  lsdl_plot_grid(+Target, +Rows:list(list), +Options:list) is det.
%
%   Draw a timetable, a roster or a board. Rows are lists of cells; short ones
%   end in empty cells. A cell is a label, a list of labels with one for each
%   line, `''` if it is empty, or cell(Content, Properties) with any of:
%
%     - group(+Label)
%       The cells of a group share a colour and an entry in the legend.
%     - marked(+Boolean)
%       Outline the cell.
%     - tip(+Label)
%       What a browser shows under the pointer.
%
%   If no cell has a group or several lines, and at most 12 labels differ, equal
%   labels share a colour. Options:
%
%     - rows(+Headings), columns(+Headings)
%       A label, or a list of lines, for each row or column.
%     - groups(+Labels)
%       Groups that come first in the legend, and so keep their colours from
%       one picture to the next.
%     - mark_label(+Label)
%       What the outline means, for the legend.
%     - checkered(+Boolean)
%       Shade the squares like a chessboard.

lsdl_plot_grid(Target, Rows) :-
    lsdl_plot_grid(Target, Rows, []).

lsdl_plot_grid(Target, Rows, Options) :-
    plot(Target, grid_chart(Rows), Options,
         [ rows-list(ground), columns-list(ground), groups-list(ground), mark_label-ground,
           checkered-boolean
         ]).

%!  lsdl_plot_gantt(+Target, +Tasks:list(compound)) is det.
%!  lsdl_plot_gantt(+Target, +Tasks:list(compound), +Options:list) is det.
%
%   Draw a bar for each task(Row, Start, End, Label) or task(Row, Start, End,
%   Label, Group). Start and End are numbers, and the others labels. The tasks of
%   a group share a colour and an entry in the legend. Tasks of one row that
%   overlap lie side by side, and a task that takes no time is a diamond.
%
%     - rows(+Labels), groups(+Labels)
%       Those that come first. The others follow in the order of Tasks.
%     - x_label(+Label)
%       The name of the axis; `Time` by default.

lsdl_plot_gantt(Target, Tasks) :-
    lsdl_plot_gantt(Target, Tasks, []).

lsdl_plot_gantt(Target, Tasks, Options) :-
    plot(Target, gantt_chart(Tasks), Options,
         [rows-list(ground), groups-list(ground), x_label-ground]).

:- meta_predicate plot(+, 2, +, +).

plot(Target, Draw, Options, Types) :-
    must_be(list, Options),
    forall(member(Option, Options),
           must_be_setting([title-ground, subtitle-ground|Types], lsdl_plot_option, Option)),
    call(Draw, Options, Chart),
    figure(Chart, Options, Svg),
    save_svg(Target, Svg).
