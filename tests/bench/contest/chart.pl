:- module(bench_chart,
          [ draw_chart/4                % +File, +Solvers, +Limit, +Rows
          ]).

/** <module> A dot plot of times, with a row for each instance and a logarithmic axis
*/

:- use_module(library(lists), [member/2, min_list/2, nth0/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(sgml_write), [xml_write/3]).

width(860).
axis(230, 720).                         % time-outs stand to the right of it
top(92).
row_height(18).

%   Shapes differ as well as colours, for print and for the colour-blind.

style(0, '#d55e00', "m-5.5,0a5.5,5.5 0 1 0 11,0a5.5,5.5 0 1 0 -11,0z").
style(1, '#666666', "m-4,-4h8v8h-8z").
style(2, '#009e73', "m0,-5l5,9h-10z").
style(3, '#0072b2', "m0,-5.5l5,5.5l-5,5.5l-5,-5.5z").
style(4, '#cc79a7', "m0,5l5,-9h-10z").

%!  draw_chart(+File:atom, +Solvers:list(text), +Limit:number, +Rows:list(pair)) is det.
%
%   Write SVG. A row is `Family-row(Name, Marks)`, and Marks has seconds(Time), `timed_out` or
%   `none` for each of at most five Solvers.

draw_chart(File, Solvers, Limit, Rows) :-
    findall(Time, ( member(_-row(_, Marks), Rows), member(seconds(Time), Marks) ), Times),
    Tenth is Limit / 10,
    min_list([Tenth|Times], Least),
    Scale = scale(Low, Limit),
    Low is floor(log10(Least)),
    length(Rows, Count),
    row_top(Count, Bottom),
    Height is Bottom + 50,
    width(Width),
    findall(Element,
            (   Element = element(rect, [width=Width, height=Height, fill=white], [])
            ;   heading(Solvers, Element)
            ;   family_band(Rows, Element)
            ;   axis_part(Scale, Bottom, Element)
            ;   row_part(Scale, Rows, Element)
            ),
            Elements),
    format(atom(Box), "0 0 ~d ~d", [Width, Height]),
    Attributes = [ xmlns='http://www.w3.org/2000/svg', width=Width, height=Height, viewBox=Box,
                   'font-family'='sans-serif', 'font-size'=12
                 ],
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       xml_write(Out, element(svg, Attributes, Elements), []),
                       close(Out)).

heading(_, Element) :-
    text(16, 30, ['font-size'=17, 'font-weight'=bold], "Time to a solution", Element).
heading(Solvers, Element) :-
    nth0(Index, Solvers, Solver),
    X is 22 + 100*Index,
    (   marker(Index, filled, X, 58, Element)
    ;   Left is X + 12,
        text(Left, 62, [], Solver, Element)
    ).

family_band(Rows, Element) :-
    group_pairs_by_key(Rows, Groups),
    nth0(Index, Groups, Family-Members),
    once(nth0(First, Rows, Family-_)),
    row_top(First, Y),
    (   Index mod 2 =:= 0,
        length(Members, Count),
        row_height(Each),
        Height is Count * Each,
        width(Width),
        Element = element(rect, [y=Y, width=Width, height=Height, fill='#f2f2f2'], [])
    ;   Baseline is Y + 13,
        text(16, Baseline, ['font-weight'=bold], Family, Element)
    ).

axis_part(Scale, Bottom, Element) :-
    Scale = scale(Low, Limit),
    High is floor(log10(Limit)),
    between(Low, High, Power),
    Seconds is 10.0 ** Power,
    time_x(Scale, Seconds, X),
    top(Top),
    (   Element = element(line, [x1=X, x2=X, y1=Top, y2=Bottom, stroke='#cccccc'], [])
    ;   Digits is max(0, -Power),
        format(string(Label), "~*f", [Digits, Seconds]),
        member(Y0, [Top - 6, Bottom + 16]),
        Y is Y0,
        text(X, Y, ['text-anchor'=middle], Label, Element)
    ).
axis_part(scale(_, Limit), Bottom, Element) :-
    timed_out_x(2, X),
    top(Top),
    format(string(Label), "over ~w s", [Limit]),
    member(Y0, [Top - 6, Bottom + 16]),
    Y is Y0,
    text(X, Y, ['text-anchor'=middle], Label, Element).
axis_part(_, Bottom, Element) :-
    axis(Left, Right),
    X is (Left + Right) // 2,
    Y is Bottom + 38,
    text(X, Y, ['text-anchor'=middle], "Median seconds for posting and search; left is faster",
         Element).

%   The first solver is drawn last, so that nothing hides it.

row_part(Scale, Rows, Element) :-
    nth0(Place, Rows, _-row(Name, Marks)),
    row_top(Place, Top),
    Y is Top + 9,
    (   axis(Left, _),
        X is Left - 14,
        Baseline is Y + 4,
        text(X, Baseline, ['text-anchor'=end], Name, Element)
    ;   member(Index, [4, 3, 2, 1, 0]),
        nth0(Index, Marks, Mark),
        mark_place(Mark, Index, Scale, Fill, X),
        marker(Index, Fill, X, Y, Element)
    ).

mark_place(seconds(Time), _, Scale, filled, X) :-
    time_x(Scale, Time, X).
mark_place(timed_out, Index, _, hollow, X) :-
    timed_out_x(Index, X).

row_top(Place, Y) :-
    top(Top),
    row_height(Height),
    Y is Top + Place*Height.

time_x(scale(Low, Limit), Seconds, X) :-
    axis(Left, Right),
    X is round(Left + (Right - Left) * (log10(Seconds) - Low) / (log10(Limit) - Low)).

timed_out_x(Index, X) :-
    axis(_, Right),
    X is Right + 40 + 18*Index.

marker(Index, Style, X, Y, element(path, [d=Path, fill=Fill, stroke=Colour], [])) :-
    style(Index, Colour, Shape),
    format(atom(Path), "M~d,~d~w", [X, Y, Shape]),
    memberchk(Style-Fill, [filled-Colour, hollow-none]).

text(X, Y, Attributes, Text, element(text, [x=X, y=Y|Attributes], [Atom])) :-
    atom_string(Atom, Text).
