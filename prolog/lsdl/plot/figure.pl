:- module(lsdl_plot_figure,
          [ figure/3,                   % +Chart, +Options, -Svg
            must_be_setting/3           % +Types, +Domain, @Setting
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(colours).
:- use_module(svg).
:- use_module(text).

/** <module> What surrounds a chart: margins, titles and the legend */

margin(20).

%!  figure(+Chart:compound, +Options:list, -Svg:compound) is det.
%
%   Chart is chart(Width, Height, Elements, Legend), where Legend has pairs
%   Label-Colour.

figure(chart(ChartWidth, ChartHeight, Elements, Legend), Options, Svg) :-
    margin(Margin),
    findall(Heading, heading(Options, Heading), Headings),
    legend_keys(Legend, Keys),
    findall(Wanted,
            (   member(heading(Text, Size, _), Headings),
                text_width(Size, Text, Plain),
                Wanted is min(800, Plain * 1.08)        % bold type is wider
            ;   member(key(_, _, Wanted), Keys)
            ),
            Widths),
    max_list([ChartWidth|Widths], Inner),
    phrase(( headings(Headings, Inner, 0, Top),
             [ g([transform=['translate(', 0, Top, ')']], Elements) ],
             legend(Keys, Inner, Top+ChartHeight, Bottom)
           ), Body),
    Width is ceiling(Inner + 2*Margin),
    Height is ceiling(Bottom + 2*Margin),
    findall(title([], [Text]), ( option(title(Title), Options), label_text(Title, Text) ), Name),
    ink(text, Ink),
    append(Name,
           [ rect([width=Width, height=Height, fill=white]),
             g([transform=['translate(', Margin, Margin, ')']], Body)
           ], Children),
    Svg = svg([ xmlns='http://www.w3.org/2000/svg', width=Width, height=Height,
                viewBox=[0, 0, Width, Height], role=img, fill=Ink,
                'font-family'='Helvetica, Arial, Liberation Sans, sans-serif'
              ], Children).

heading(Options, heading(Text, 17, ['font-weight'=bold])) :-
    option(title(Label), Options),
    label_text(Label, Text).
heading(Options, heading(Text, 12, [fill=Faint])) :-
    option(subtitle(Label), Options),
    label_text(Label, Text),
    ink(faint, Faint).

headings([], _, Y, Top) -->
    { Y =:= 0 -> Top = 0 ; Top is Y + 8 }.
headings([heading(Text, Size, Style)|Headings], Width, Y, Top) -->
    fitted_text(Text, Size, Width/1.08, 0, Y+Size/2, Style),
    headings(Headings, Width, Y+Size+7, Top).

% More keys than this could not be told apart.
legend_keys(Legend, Keys) :-
    length(Shown, 40),
    (   append(Shown, [_, _|Hidden], Legend)
    ->  length([_, _|Hidden], Count),
        format(string(More), "and ~D more", [Count]),
        append(Shown, [More-none], Entries)
    ;   Entries = Legend
    ),
    maplist(legend_key, Entries, Keys).

legend_key(Label-Colour, key(Text, Colour, Width)) :-
    label_text(Label, Text),
    text_width(12, Text, TextWidth),
    Width is 19 + min(280, TextWidth).

legend([], _, Y, Y) -->
    !.
legend(Keys, Width, Y, Bottom) -->
    keys(Keys, Width, 0, Y+22, Bottom).

keys([], _, _, Y, Y+7) -->
    [].
keys([key(Text, Colour, KeyWidth)|Keys], Width, X0, Y0, Bottom) -->
    {   X0 + KeyWidth > Width
    ->  X = 0, Y is Y0 + 20
    ;   X is X0, Y = Y0
    },
    (   { colour_attributes(Colour, Paint) }
    ->  [ rect([x=X, y=Y-6.5, width=13, height=13, rx=2|Paint]) ]
    ;   []
    ),
    fitted_text(Text, 12, KeyWidth-19, X+19, Y, []),
    keys(Keys, Width, X+KeyWidth+16, Y, Bottom).

%!  must_be_setting(+Types:list(pair), +Domain:atom, @Setting) is det.
%
%   Setting is Name(Value), for a pair Name-Type of Types.

must_be_setting(Types, Domain, Setting) :-
    must_be(nonvar, Setting),
    (   compound(Setting),
        compound_name_arguments(Setting, Name, [Value]),
        memberchk(Name-Type, Types)
    ->  must_be(Type, Value)
    ;   domain_error(Domain, Setting)
    ).
