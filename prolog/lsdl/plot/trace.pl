:- module(lsdl_plot_trace,
          [ trace_chart/3               % +Samples, +Options, -Chart
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(axis).
:- use_module(colours).
:- use_module(svg).
:- use_module(text).

/** <module> A search over time: one panel for the violations and one for each cost */

panel_size(640, 140).
panel_pitch(182).

%!  trace_chart(+Samples:list, +Options:list, -Chart:compound) is det.

trace_chart(Samples0, Options, chart(Width, Height, Elements, [])) :-
    must_be(list, Samples0),
    maplist(must_be_sample, Samples0),
    sort(1, @=<, Samples0, Samples),
    option(bounds(Bounds), Options, []),
    maplist(must_be_bound, Bounds),
    findall(Panel, panel(Samples, Options, Panel), Panels),
    option(time_scale(Scale), Options, auto),
    time_axis(Scale, Samples, Panels, Time, TimeName),
    findall(Text,
            (   member(panel(_, _, _, _, Axis), Panels),
                axis_ticks(Axis, Ticks),
                member(_-Text, Ticks)
            ),
            Texts),
    widest(11, Texts, Widest),
    Left is Widest + 8,
    panel_size(PanelWidth, PanelHeight),
    panel_pitch(Pitch),
    length(Panels, Count),
    Bottom is (Count - 1) * Pitch + 26 + PanelHeight,
    Time = time(_, TimeAxis),
    phrase(( for_each(nth0(Index, Panels, Panel), draw_panel(Panel, Time, Left, Index*Pitch+26)),
             horizontal_labels(TimeAxis, TimeName, Left, PanelWidth, Bottom)
           ), Elements),
    Width is Left + PanelWidth + 12,
    Height is Bottom + 44.

must_be_sample(Sample) :-
    must_be(nonvar, Sample),
    (   Sample = sample(Seconds, Violations, Costs)
    ->  must_be(list, Costs),
        maplist(must_be_finite, [Seconds, Violations|Costs]),
        must_be_time(Seconds)
    ;   type_error(sample, Sample)
    ).

must_be_bound(Seconds-Bound) :-
    maplist(must_be_finite, [Seconds, Bound]),
    must_be_time(Seconds).

must_be_time(Seconds) :-
    ( Seconds >= 0 -> true ; domain_error(not_less_than_zero, Seconds) ).

% A panel is panel(Name, Colour, Points, Bounds, Axis), and a point or a bound is Seconds-Value.
panel(Samples, _, panel("Violations", Colour, Points, [], Axis)) :-
    findall(Seconds-Violations, member(sample(Seconds, Violations, _), Samples), Points),
    pairs_values(Points, Values),
    value_axis([0|Values], Axis),
    nth_colour(5, Colour).
panel(Samples, Options, panel(Name, Colour, Points, Bounds, Axis)) :-
    findall(Length, ( member(sample(_, _, Costs), Samples), length(Costs, Length) ), Lengths),
    max_list([0|Lengths], Count),
    between(1, Count, Rank),
    findall(Seconds-Cost, ( member(sample(Seconds, _, Costs), Samples), nth1(Rank, Costs, Cost) ),
            Points),
    pairs_values(Points, Costs),
    bounds(Rank, Options, Points, Bounds),
    pairs_values(Bounds, Proved),
    append(Costs, Proved, Values),
    value_axis(Values, Axis),
    (   option(objectives(Labels), Options),
        nth1(Rank, Labels, Label)
    ->  label_text(Label, Name)
    ;   Count =:= 1
    ->  Name = "Cost"
    ;   format(string(Name), "Objective ~d", [Rank])
    ),
    nth_colour(Rank, Colour).

% Those up to the last sample. An early bound may be so weak that it would flatten the costs, so
% none is shown that is over twice as far from the last cost as the last bound and first cost are.
bounds(Rank, Options, Points, Bounds) :-
    (   option(bounded(Bounded), Options, 1),
        Bounded =:= Rank,
        option(bounds(Given), Options),
        Points = [_-First|_],
        last(Points, End-Cost),
        findall(Seconds-Bound, ( member(Seconds-Bound, Given), Seconds =< End ), Timely),
        sort(1, @=<, Timely, Sorted),
        last(Sorted, _-Last)
    ->  Reach is 2 * max(abs(First - Cost), abs(Last - Cost)),
        findall(Seconds-Bound, ( member(Seconds-Bound, Sorted), abs(Bound - Cost) =< Reach ),
                Bounds)
    ;   Bounds = []
    ).

value_axis(Values, Axis) :-
    min_list(Values, Low),
    max_list(Values, High),
    linear_axis(Low, High, 1, 4, Axis).

% Time is time(Factor, Axis), where Factor turns seconds into the unit of Axis.
time_axis(Scale, Samples, Panels, time(Factor, Axis), Name) :-
    findall(Seconds, ( member(sample(Seconds, _, _), Samples), Seconds > 0 ), Times),
    max_list([0|Times], End),
    (   Times = [First|_],
        ( Scale == log ; Scale == auto, early_progress(Panels, End) )
    ->  Factor = 1,
        Low is max(First, End / 1.0e6),
        log_axis(Low, End, Axis),
        Name = "Seconds, on a logarithmic scale"
    ;   (   End < 1
        ->  Factor = 1000, Name = "Milliseconds"
        ;   Factor = 1, Name = "Seconds"
        ),
        High is End * Factor,
        Finest is 1 rdiv 1000,
        linear_axis(0, High, Finest, 10, Axis)
    ).

early_progress(Panels, End) :-
    member(panel(_, _, [_-First|Points], _, _), Panels),
    last(Points, _-Last),
    member(Seconds-Value, Points),
    Seconds < End / 50,
    5 * abs(Value - Last) < abs(First - Last).

draw_panel(panel(Name, Colour, Points, Bounds, Axis), Time, Left, Top) -->
    { panel_size(Width, Height),
      Bottom is Top + Height,
      Time = time(_, TimeAxis),
      axis_ticks(Axis, Ticks),
      ink(rule, Rule),
      ink(faint, Faint),
      maplist(place(Time, Axis, Left, Bottom), Points, Places),
      maplist(place(Time, Axis, Left, Bottom), Bounds, BoundPlaces),
      Colour = colour(_, Dark)
    },
    for_each(member(Share-Text, Ticks),
             (   [ path([d=['M', Left, Bottom-Share*Height, h, Width], stroke=Rule]) ],
                 text(Text, 11, Left-8, Bottom-Share*Height, ['text-anchor'=end, fill=Faint])
             )),
    horizontal_axis(TimeAxis, Left, Width, Top, Bottom),
    fitted_text(Name, 13, Width-280, Left, Top-14, ['font-weight'=bold, fill=Dark]),
    { ending(Points, Bounds, Ending) },
    fitted_text(Ending, 12, 240, Left+Width, Top-14, ['text-anchor'=end, fill=Faint]),
    curve(Places, Colour, Bottom),
    dashed(BoundPlaces, Dark).

place(time(Factor, TimeAxis), Axis, Left, Bottom, Seconds-Value, X-Y) :-
    panel_size(Width, Height),
    Time is Seconds * Factor,
    axis_share(TimeAxis, Time, Across),
    axis_share(Axis, Value, Up),
    X is Left + Across * Width,
    Y is Bottom - Up * Height.

ending(Points, Bounds, Text) :-
    (   last(Points, _-Value)
    ->  number_text(Value, Number),
        (   last(Bounds, _-Bound)
        ->  number_text(Bound, Proved),
            format(string(Text), "ends at ~w, bound ~w (dashed)", [Number, Proved])
        ;   string_concat("ends at ", Number, Text)
        )
    ;   Text = "no samples"
    ).

dashed([], _) -->
    [].
dashed([X0-Y0|Places], Ink) -->
    { findall(['H', X, 'V', Y], member(X-Y, Places), Steps),
      last([X0-Y0|Places], LastX-LastY)
    },
    [ path([ d=['M', X0, Y0, Steps], fill=none, stroke=Ink, 'stroke-width'=1.4,
             'stroke-dasharray'='5 4'
           ]),
      circle([cx=LastX, cy=LastY, r=2.5, fill=none, stroke=Ink])
    ].

% A value holds until the next sample, so the curve has steps.
curve([], _, _) -->
    [].
curve([X0-Y0|Places], colour(Light, Dark), Bottom) -->
    { findall(['H', X, 'V', Y], member(X-Y, Places), Steps),
      last([X0-Y0|Places], LastX-LastY)
    },
    [ path([d=['M', X0, Bottom, 'V', Y0, Steps, 'V', Bottom], fill=Light, opacity=0.35]),
      path([ d=['M', X0, Y0, Steps], fill=none, stroke=Dark, 'stroke-width'=1.8,
             'stroke-linejoin'=round
           ]),
      circle([cx=LastX, cy=LastY, r=3.5, fill=Dark])
    ].
