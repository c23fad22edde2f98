:- module(lsdl_plot_colours,
          [ ink/2,                      % ?Role, ?Colour
            nth_colour/2,               % +Number, -Colour
            group_colours/3,            % +Groups, -ColourOf, -Legend
            colour_attributes/2         % +Colour, -Attributes
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).

/** <module> The colours of pictures

A group's colour is colour(Light, Dark): black text is legible on the first, and
the second serves for outlines and curves.
*/

%!  ink(?Role:atom, ?Colour:atom) is nondet.

ink(text,  '#1f2933').
ink(faint, '#5f6b7a').
ink(axis,  '#9aa5b1').
ink(rule,  '#dfe3e8').
ink(band,  '#f5f7fa').
ink(mark,  '#c81e1e').

%!  nth_colour(+Number:positive_integer, -Colour:compound) is det.
%
%   After the chosen hues come steps of the golden angle, in three shades.

nth_colour(Number, colour(Light, Dark)) :-
    (   nth1(Number, [210-80, 35-76, 140-78, 275-84, 355-84, 180-72, 58-72, 320-76, 90-66, 235-74],
             Hue-Lightness)
    ->  true
    ;   Hue is (Number * 137) mod 360,
        Lightness is 66 + 11 * (Number mod 3)
    ),
    hsl(Hue, 0.7, Lightness / 100, Light),
    hsl(Hue, 0.65, 0.38, Dark).

hsl(Hue, Saturation, Lightness, Colour) :-
    findall(Byte,
            (   member(Offset, [0, 240, 120]),
                Sector is ((Offset + Hue) mod 360) / 30,
                Swing is Saturation * min(Lightness, 1 - Lightness),
                Byte is round(255 * (Lightness - Swing * max(-1, min(1, min(Sector-3, 9-Sector)))))
            ),
            [Red, Green, Blue]),
    Value is Red << 16 + Green << 8 + Blue,
    format(atom(Colour), "#~|~`0t~16r~6+", [Value]).

%!  group_colours(+Groups:list, -ColourOf:assoc, -Legend:list(pair)) is det.
%
%   Give a colour to each different element of Groups, in order. Legend has the
%   pairs Group-Colour.

group_colours(Groups, ColourOf, Legend) :-
    list_to_set(Groups, Different),
    foldl(coloured, Different, Legend, 1, _),
    list_to_assoc(Legend, ColourOf).

coloured(Group, Group-Colour, Number, Next) :-
    nth_colour(Number, Colour),
    Next is Number + 1.

%!  colour_attributes(+Colour, -Attributes:list) is det.
%
%   The attributes of a shape in a group's colour, or of the outline `mark`.

colour_attributes(colour(Light, Dark), [fill=Light, stroke=Dark, 'stroke-width'=0.6]).
colour_attributes(mark, [fill=none, stroke=Colour, 'stroke-width'=2.4]) :-
    ink(mark, Colour).
