:- module(lsdl_plot_gantt,
          [ gantt_chart/3               % +Tasks, +Options, -Chart
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(axis).
:- use_module(colours).
:- use_module(svg).
:- use_module(text).

/** <module> Gantt charts

A task becomes bar(Start, End, Text, Groups), where Groups is [] or [Group].
*/

%!  gantt_chart(+Tasks:list, +Options:list, -Chart:compound) is det.

gantt_chart(Tasks, Options, chart(Width, Height, Elements, Legend)) :-
    must_be(list, Tasks),
    maplist(row_bar, Tasks, Pairs),
    pairs_values(Pairs, Bars),
    option(groups(Leading), Options, []),
    findall(Group, ( member(Group, Leading) ; member(bar(_, _, _, [Group]), Bars) ), Groups),
    group_colours(Groups, ColourOf, Legend),
    rows(Pairs, Options, Rows),
    pairs_keys_values(Rows, Names, LanesByRow),
    append(LanesByRow, Lanes),
    time_axis(Bars, Axis),
    chart_size(Lanes, Span, LaneHeight),
    axis_ticks(Axis, Ticks),
    pairs_values(Ticks, Numbers),
    widest(11, Numbers, NumberWidth),
    widest(12, Names, NameWidth),
    Left is max(min(260, NameWidth) + 14, NumberWidth / 2),
    length(Lanes, LaneCount),
    Bottom is LaneCount * LaneHeight,
    Layout = layout(Axis, Left, Span, LaneHeight, ColourOf),
    foldl(place_row(LaneHeight), Rows, Placed, 0, _),
    option(x_label(Label), Options, 'Time'),
    label_text(Label, AxisName),
    phrase(( for_each(nth0(Index, Placed, Row), row_background(Layout, Index, Row)),
             horizontal_axis(Axis, Left, Span, 0, Bottom),
             horizontal_labels(Axis, AxisName, Left, Span, Bottom),
             for_each(( member(row(_, Top, RowLanes), Placed),
                        nth0(Lane, RowLanes, LaneBars),
                        member(Bar, LaneBars)
                      ),
                      bar(Layout, Top+Lane*LaneHeight, Bar))
           ), Elements),
    Width is Left + Span + NumberWidth / 2,
    Height is Bottom + 44.

row_bar(Task, Row-bar(Start, End, Text, Groups)) :-
    must_be(nonvar, Task),
    (   compound(Task),
        compound_name_arguments(Task, task, [Row, Start, End, Label|Groups]),
        ( Groups = [] ; Groups = [_] )
    ->  must_be(ground, Task),
        maplist(must_be_finite, [Start, End]),
        label_text(Label, Text),
        (   Start =< End
        ->  true
        ;   domain_error(task_that_ends_after_its_start, Task)
        )
    ;   type_error(task, Task)
    ).

% Rows has pairs Name-Lanes. A lane is a list of bars that do not overlap.
rows(Pairs, Options, Rows) :-
    option(rows(Leading), Options, []),
    pairs_keys(Pairs, Used),
    append(Leading, Used, All),
    list_to_set(All, Labels),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    list_to_assoc(Grouped, BarsOf),
    maplist(row(BarsOf), Labels, Rows).

row(BarsOf, Label, Name-Lanes) :-
    label_text(Label, Name),
    (   get_assoc(Label, BarsOf, Bars)
    ->  foldl(add_to_lane, Bars, [], Lanes)
    ;   Lanes = [[]]
    ).

% The latest bar of a lane comes first, so a diamond is drawn over the bar that follows it.
add_to_lane(Bar, Lanes0, Lanes) :-
    Bar = bar(Start, _, _, _),
    (   Lanes0 = [Lane|Others]
    ->  (   Lane = [bar(_, End, _, _)|_],
            End =< Start
        ->  Lanes = [[Bar|Lane]|Others]
        ;   Lanes = [Lane|Rest],
            add_to_lane(Bar, Others, Rest)
        )
    ;   Lanes = [[Bar]]
    ).

time_axis(Bars, Axis) :-
    findall(Time, ( member(bar(Start, End, _, _), Bars), member(Time, [Start, End]) ), Found),
    ( Found == [] -> Times = [0] ; Times = Found ),
    min_list(Times, Low),
    max_list(Times, High),
    (   maplist(integer, Times)
    ->  Finest = 1
    ;   Finest is 1 rdiv 10^9
    ),
    linear_axis(Low, High, Finest, 16, Axis).

chart_size(Lanes, Span, LaneHeight) :-
    maplist(length, Lanes, Lengths),
    max_list([0|Lengths], Fullest),
    Span is max(760, min(1600, 40 * Fullest)),
    length(Lanes, Count),
    LaneHeight is max(16, min(30, 900 // max(1, Count))).

place_row(LaneHeight, Name-Lanes, row(Name, Top, Lanes), Top, Bottom) :-
    length(Lanes, Count),
    Bottom is Top + Count * LaneHeight.

row_background(layout(_, Left, Span, LaneHeight, _), Index, row(Name, Top, Lanes)) -->
    { length(Lanes, Count),
      Height is Count * LaneHeight,
      ink(band, Band)
    },
    (   { Index mod 2 =:= 0 }
    ->  [ rect([x=0, y=Top, width=Left+Span, height=Height, fill=Band]) ]
    ;   []
    ),
    fitted_text(Name, 12, Left-14, Left-10, Top+Height/2, ['text-anchor'=end]).

bar(layout(Axis, Left, Span, LaneHeight, ColourOf), Top, bar(Start, End, Text, Groups)) -->
    { axis_share(Axis, Start, From),
      axis_share(Axis, End, To),
      X is Left + From * Span,
      Width is max(1, (To - From) * Span),
      Middle is Top + LaneHeight / 2,
      Height is LaneHeight * 0.78,
      (   Groups = [Group]
      ->  get_assoc(Group, ColourOf, Colour)
      ;   nth_colour(1, Colour)
      ),
      colour_attributes(Colour, Paint),
      maplist(number_text, [Start, End], [StartText, EndText]),
      format(string(Tip), "~s: ~s to ~s", [Text, StartText, EndText]),
      (   Start =:= End
      ->  Shapes = [path([d=['M', X, Middle-6, 'l 6 6 -6 6 -6 -6 z']|Paint])]
      ;   phrase(bar_label(Text, X, Width, Middle), Label),
          Shapes = [rect([x=X, y=Middle-Height/2, width=Width, height=Height, rx=2|Paint])|Label]
      )
    },
    [ g([], [title([], [Tip])|Shapes]) ].

% A stump of a letter or two would tell nothing.
bar_label(Text, X, Width, Middle) -->
    (   { member(Size, [11, 9]),
          text_width(Size, Text, Needed),
          Needed =< Width - 2
        }
    ->  text(Text, Size, X+Width/2, Middle, ['text-anchor'=middle])
    ;   { Width >= 44 }
    ->  fitted_text(Text, 11, Width-6, X+Width/2, Middle, ['text-anchor'=middle])
    ;   []
    ).
