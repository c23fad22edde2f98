:- module(example_bad_input,
          [ bad_input/3,                % +Where, +Format, +Arguments
            note/3,                     % +Where, +Format, +Arguments
            excerpt/2,                  % +Line, -Short
            printable_text/2,           % +Text, -Printable
            unexpected_line/3,          % +Where, +Expected, +Line
            must_be_within/5,           % +Where, +Noun, +Low, +High, +Value
            must_have_count/4           % +Where, +Noun, +Declared, +Items
          ]).
:- use_module(library(apply), [maplist/3]).

/** <module> Say what is wrong with the input, and where

These predicates raise error(bad_input(Where, Cause), _). Where is
`File:LineNumber`, `File` or `command_line`, and Cause is a string.
*/

%!  bad_input(+Where, +Format:text, +Arguments:list)
%
%   Raise the error whose cause is Format, as for format/2.

bad_input(Where, Format, Arguments) :-
    input_error(Where, Format, Arguments, Error),
    throw(Error).

input_error(Where, Format, Arguments, error(bad_input(Where, Cause), _)) :-
    format(string(Text), Format, Arguments),
    printable_text(Text, Cause).

%!  note(+Where, +Format:text, +Arguments:list) is det.
%
%   Tell the user of a guess that a reader has made, and go on.

note(Where, Format, Arguments) :-
    input_error(Where, Format, Arguments, Error),
    message_to_string(Error, Text),
    format(user_error, "Note: ~w.~n", [Text]).

%!  unexpected_line(+Where, +Expected:text, +Line:string)
%
%   Raise the error that Line is not what Expected describes.

unexpected_line(Where, Expected, Line) :-
    excerpt(Line, Excerpt),
    bad_input(Where, "expected ~w, found `~w`", [Expected, Excerpt]).

%!  excerpt(+Line:text, -Short:text) is det.

excerpt(Line, Short) :-
    (   sub_string(Line, 0, 60, More, Start),
        More > 0
    ->  string_concat(Start, "...", Short)
    ;   Short = Line
    ).

%!  printable_text(+Text:text, -Printable:string) is det.
%
%   Control characters in a message could garble the terminal.

printable_text(Text, Printable) :-
    string_codes(Text, Raw),
    maplist(printable, Raw, Codes),
    string_codes(Printable, Codes).

printable(Code, Shown) :-
    (   (   Code == 0'\t
        ;   between(0x20, 0x7E, Code)
        ;   between(0xA0, 0xD7FF, Code)
        ;   between(0xF900, 0xFEFE, Code)
        ;   between(0xFF00, 0xFFFD, Code)
        ;   between(0x10000, 0x10FFFF, Code)
        )
    ->  Shown = Code
    ;   Shown = 0'?
    ).

%!  must_be_within(+Where, +Noun:atom, +Low:integer, +High:integer,
%!                 +Value:integer) is det.
%
%   Raise an error unless Value, which is a Noun, lies in Low..High.

must_be_within(Where, Noun, Low, High, Value) :-
    (   between(Low, High, Value)
    ->  true
    ;   bad_input(Where, "~w ~d is outside the range ~d to ~d",
                  [Noun, Value, Low, High])
    ).

%!  must_have_count(+Where, +Noun:atom, +Declared:integer,
%!                  +Items:list) is det.
%
%   Raise an error unless there are as many Items as the line at Where
%   declares. Noun is their name in the plural.

must_have_count(Where, Noun, Declared, Items) :-
    length(Items, Found),
    (   Found =:= Declared
    ->  true
    ;   Found < Declared
    ->  bad_input(Where, "declares ~d ~w but has only ~d; the file is cut \c
                          short, or the count is wrong", [Declared, Noun, Found])
    ;   bad_input(Where, "declares ~d ~w but has ~d; correct the count",
                  [Declared, Noun, Found])
    ).

:- multifile prolog:error_message//1.

prolog:error_message(bad_input(Where, Cause)) -->
    place(Where),
    [ '~w'-[Cause] ].

place(command_line) --> !.
place(File:Line)    --> !, [ '~w:~d: '-[File, Line] ].
place(File)         --> [ '~w: '-[File] ].
