:- module(lsdl_plot_axis,
          [ linear_axis/5,              % +Low, +High, +Finest, +Steps, -Axis
            log_axis/3,                 % +Low, +High, -Axis
            axis_share/3,               % +Axis, +Value, -Share
            axis_ticks/2,               % +Axis, -Ticks
            horizontal_axis//5,         % +Axis, +Left, +Width, +Top, +Bottom
            horizontal_labels//5,       % +Axis, +Name, +Left, +Width, +Bottom
            number_text/2,              % +Number, -Text
            must_be_finite/1            % @Number
          ]).
:- set_module(base(system)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(colours).
:- use_module(svg).
:- use_module(text).

/** <module> Axes with round numbers

Linear axes compute with rationals, since floats cannot tell large costs apart.
*/

%!  linear_axis(+Low:number, +High:number, +Finest:rational, +Steps:integer, -Axis) is det.
%
%   Axis covers Low..High in about Steps round steps, none below Finest.

linear_axis(Low0, High0, Finest, Steps, linear(First, Last, Step)) :-
    Low is rationalize(Low0),
    High is rationalize(High0),
    Least is max(Finest, (High - Low) rdiv Steps),
    once(( between(0, inf, Power),
           member(Digit, [1, 2, 5]),
           Step is Finest * Digit * 10^Power,
           Step >= Least
         )),
    First is floor(Low rdiv Step),
    Last is max(First + 1, ceiling(High rdiv Step)).

%!  log_axis(+Low:number, +High:number, -Axis) is det.
%
%   Axis runs from the power of ten below Low, which is positive, to High.

log_axis(Low, High, log(First, Last)) :-
    First is floor(log10(Low)),
    Last is max(First + 1, log10(High)).

%!  axis_share(+Axis, +Value:number, -Share:float) is det.
%
%   Share is 0 at the start of Axis and 1 at its end.

axis_share(linear(First, Last, Step), Value, Share) :-
    Share is float((rationalize(Value) rdiv Step - First) rdiv (Last - First)).
axis_share(log(First, Last), Value, Share) :-
    Share is (log10(max(Value, 10.0**First)) - First) / (Last - First).

%!  axis_ticks(+Axis, -Ticks:list(pair(float, string))) is det.

axis_ticks(Axis, Ticks) :-
    findall(Share-Text,
            (   tick(Axis, Value),
                axis_share(Axis, Value, Share),
                number_text(Value, Text)
            ),
            Ticks).

tick(linear(First, Last, Step), Value) :-
    between(First, Last, Count),
    Value is Count * Step.
tick(log(First, Last), Value) :-
    Top is floor(Last),
    between(First, Top, Power),
    Value is 10^max(0, Power) rdiv 10^max(0, -Power).

%!  number_text(+Number:number, -Text:string) is det.

number_text(Number, Text) :-
    Exact is rationalize(Number),
    once(( between(0, 9, Decimals),
           Scaled is Exact * 10^Decimals,
           ( integer(Scaled) ; Decimals =:= 9 )
         )),
    (   Decimals =:= 0
    ->  format(string(Text), "~D", [Exact])
    ;   format(string(Text), "~*f", [Decimals, Exact])
    ).

%!  horizontal_axis(+Axis, +Left, +Width, +Top, +Bottom)// is det.
%
%   The base line, and an upright rule at each tick.

horizontal_axis(Axis, Left, Width, Top, Bottom) -->
    { axis_ticks(Axis, Ticks),
      findall(['M', Left+Share*Width, Top, 'V', Bottom+4], member(Share-_, Ticks), Rules),
      ink(rule, Rule),
      ink(axis, Base)
    },
    [ path([d=Rules, stroke=Rule]),
      path([d=['M', Left, Bottom, h, Width], stroke=Base])
    ].

%!  horizontal_labels(+Axis, +Name:string, +Left, +Width, +Bottom)// is det.
%
%   The numbers and the name of Axis, in the 44 pixels below Bottom. Numbers too
%   long to stand side by side are thinned out.

horizontal_labels(Axis, Name, Left, Width, Bottom) -->
    { axis_ticks(Axis, Ticks),
      findall(Text, member(_-Text, Ticks), Texts),
      widest(11, Texts, Widest),
      length(Ticks, Count),
      Every is ceiling((Widest + 10) * (Count - 1) / Width),
      ink(faint, Faint),
      Style = ['text-anchor'=middle, fill=Faint]
    },
    for_each(( nth0(Index, Ticks, Share-Text), Index mod Every =:= 0 ),
             text(Text, 11, Left+Share*Width, Bottom+14, Style)),
    fitted_text(Name, 12, Width, Left+Width/2, Bottom+35, Style).

%!  must_be_finite(@Number) is det.

must_be_finite(Number) :-
    must_be(number, Number),
    (   float(Number),
        float_class(Number, Class),
        memberchk(Class, [nan, infinite])
    ->  domain_error(finite_number, Number)
    ;   true
    ).
