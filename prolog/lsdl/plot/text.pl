:- module(lsdl_plot_text,
          [ label_text/2,               % +Label, -Text
            text_width/3,               % +Size, +Text, -Width
            widest/3,                   % +Size, +Texts, -Width
            text//5,                    % +Text, +Size, +X, +Y, +Attributes
            fitted_text//6              % +Text, +Size, +Room, +X, +Y, +Attributes
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).

/** <module> Labels: what they say, and the room they take

The viewer chooses the font, so widths are estimates, on the generous side for
Helvetica and its like. Sizes and widths are in pixels.
*/

%!  label_text(+Label, -Text:string) is det.
%
%   Text has no character that XML forbids.

label_text(Label, Text) :-
    must_be(ground, Label),
    format(codes(Raw), "~w", [Label]),
    maplist(visible, Raw, Codes),
    string_codes(Text, Codes).

visible(Code, Shown) :-
    (   between(0x20, 0x7E, Code)
    ->  Shown = Code
    ;   between(0'\t, 0'\r, Code)
    ->  Shown = 0'\s
    ;   ( Code < 0xA0 ; between(0xD800, 0xDFFF, Code) ; between(0xFFFE, 0xFFFF, Code) )
    ->  Shown = 0xFFFD
    ;   Shown = Code
    ).

%!  text_width(+Size:number, +Text:string, -Width:number) is det.

text_width(Size, Text, Width) :-
    string_codes(Text, Codes),
    foldl(add_width, Codes, 0, Ems),
    Width is Size * Ems.

add_width(Code, Ems0, Ems) :-
    once(code_width(Code, Width)),
    Ems is Ems0 + Width.

code_width(Code, 0.33) :- memberchk(Code, ` !'(),-./:;I[]fijlrt|`).
code_width(Code, 0.95) :- memberchk(Code, `%@MWmw`).
code_width(Code, 0.74) :- between(0'A, 0'Z, Code).
code_width(Code, 0.58) :- Code < 0x80.
code_width(Code, 0)    :- between(0x300, 0x36F, Code).      % combining accents
code_width(Code, 0.68) :- Code < 0x1100.
code_width(Code, 1.0)  :- Code < 0x1F000.                   % symbols and East Asian scripts
code_width(_,    1.3).

%!  widest(+Size:number, +Texts:list(string), -Width:number) is det.

widest(Size, Texts, Width) :-
    sort(Texts, Different),
    maplist(text_width(Size), Different, Widths),
    max_list([0|Widths], Width).

%!  text(+Text:string, +Size:number, +X, +Y, +Attributes:list)// is det.
%
%   Y is the middle of the line. Not every viewer knows dominant-baseline.

text(Text, Size, X, Y, Attributes) -->
    [ text([x=X, y=Y+0.35*Size, 'font-size'=Size|Attributes], [Text]) ].

%!  fitted_text(+Text:string, +Size:number, +Room, +X, +Y, +Attributes:list)// is det.
%
%   As text//5, but cut short if it is wider than Room.

fitted_text(Text, Size, Room, X, Y, Attributes) -->
    (   { text_width(Size, Text, Width),
          Width > Room + 0.01
        }
    ->  { string_codes(Text, Codes),
          Ems is Room / Size - 1,
          start_within(Codes, Ems, Start),
          format(string(Short), "~s\u2026", [Start]),
          phrase(text(Short, Size, X, Y, Attributes), Shown)
        },
        [ g([], [title([], [Text])|Shown]) ]
    ;   text(Text, Size, X, Y, Attributes)
    ).

start_within([Code|Codes], Ems, [Code|Start]) :-
    add_width(Code, 0, Width),
    Width =< Ems,
    !,
    Left is Ems - Width,
    start_within(Codes, Left, Start).
start_within(_, _, []).
