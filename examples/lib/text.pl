:- module(example_text,
          [ file_lines/2,               % +File, -Lines
            file_lines/3,               % +File, :Starts, -Lines
            starts_with_number/1,       % +Line
            line_tokens/2,              % +Line, -Tokens
            natural//1                  % -Number
          ]).
:- use_module(library(dcg/basics), [digits//1]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(asides).
:- use_module(bad_input).
:- use_module(encodings).

:- set_prolog_flag(optimise, true).

/** <module> Text files as people save them

The one place that knows about line ends, separators and titles.
Readers see numbered lines, and tokens.
*/

:- meta_predicate file_lines(+, 1, -).

%!  file_lines(+File:atom, -Lines:list(pair(integer, string))) is det.
%
%   Lines holds a `Number-Line` pair for each line of File, without the
%   separators at its ends. Empty lines and comments, which start with
%   `#` or `%`, are left out. So are the fences, rules, footnotes and totals
%   at its end. File may be a pipe.
%
%   @error bad_input(Where, Cause) if File cannot be read, is not text
%   or has no such line.

file_lines(File, Lines) :-
    file_text(File, Text, _),
    text_lines(Text, All),
    numbered_content(All, 1, Numbered),
    reverse(Numbered, Backwards),
    without_foot(Backwards, File, Above),
    reverse(Above, Content),
    (   Content == []
    ->  bad_input(File, "the file is empty, or has only comments", [])
    ;   Lines = Content
    ).

without_foot([Number-Line|Lines], File, Above) :-
    (   aside(Line, Kind)
    ;   total_label(Line, _),
        \+ starts_with_number(Line),
        Kind = total
    ),
    !,
    without_foot(Lines, File, Above),
    pass_over(File, Kind, Number-Line).
without_foot(Lines, _, Lines).

%   Rules are part of some formats.

pass_over(File, Kind, Number-Line) :-
    ( Kind == rule -> true ; note_passed_over(File:Number, Kind, Line) ).

%!  file_lines(+File:atom, :Starts, -Lines:list(pair(integer, string))) is det.
%
%   As file_lines/2, from the first line for which call(Starts, Line) holds,
%   if there is one. The lines above it are a title.

file_lines(File, Starts, Lines) :-
    file_lines(File, All),
    (   append(Title, [Number-Line|Below], All),
        call(Starts, Line)
    ->  forall(member(Above-Text, Title),
               (   ( aside(Text, Kind) -> true ; Kind = title ),
                   pass_over(File, Kind, Above-Text)
               )),
        Lines = [Number-Line|Below]
    ;   Lines = All
    ).

%!  starts_with_number(+Line:string) is semidet.

starts_with_number(Line) :-
    line_tokens(Line, [First|_]),
    integer(First).


                 /*******************************
                 *             LINES            *
                 *******************************/

%   Besides white space: what spreadsheets put between and around cells,
%   Ctrl-Z, the no-break space and the byte-order mark.

separators(" \t\f\v,;|\"\x1A\\xA0\\xFEFF\").

text_lines(Text, Lines) :-
    separators(Separators),
    split_string(Text, "\n", Separators, Pieces),
    (   sub_string(Text, _, _, _, "\r")
    ->  split_at_returns(Pieces, Separators, Lines)
    ;   Lines = Pieces
    ).

split_at_returns([], _, []).
split_at_returns([Piece|Pieces], Separators, Lines) :-
    split_string(Piece, "\r", Separators, [First|Others]),
    lines_of_piece(Others, First, Pieces, Lines, Rest),
    split_at_returns(Pieces, Separators, Rest).

%   The CR of a CR LF ends no line of its own.

lines_of_piece([], Line, _, [Line|Rest], Rest).
lines_of_piece([Next|Others], Line, Pieces, [Line|Lines], Rest) :-
    (   Next == "", Others == [], Pieces \== []
    ->  Lines = Rest
    ;   lines_of_piece(Others, Next, Pieces, Lines, Rest)
    ).

numbered_content([], _, []).
numbered_content([Line|Lines], Number, Content) :-
    (   string_code(1, Line, First),
        \+ comment_sign(First)
    ->  Content = [Number-Line|Rest]
    ;   Content = Rest
    ),
    Next is Number + 1,
    numbered_content(Lines, Next, Rest).

comment_sign(0'#).
comment_sign(0'%).


                 /*******************************
                 *            TOKENS            *
                 *******************************/

%!  natural(-Number:nonneg)// is nondet.
%
%   Up to nine digits.

natural(Number) -->
    digits([First|Others]),
    { length(Others, Length), Length < 9, number_codes(Number, [First|Others]) }.

%!  line_tokens(+Line:string, -Tokens:list) is det.
%
%   Tokens is Line up to a comment: decimal integers, words as
%   lower-case atoms, the atoms `( ) : < = > -`, and other(Code) for any
%   other character. No other syntax makes a number: `1.5`, `0x1F` and
%   `2-9` are three tokens or more.

line_tokens(Line, Tokens) :-
    string_codes(Line, Codes),
    tokens(Codes, Found),
    Tokens = Found.

tokens([], []).
tokens([Code|Codes], Tokens) :-
    (   Code >= 0'0, Code =< 0'9
    ->  Digit is Code - 0'0,
        number_token(Codes, 1, Digit, Tokens)
    ;   Code == 0'\s
    ->  tokens(Codes, Tokens)
    ;   class(Code, Class)
    ->  token(Class, Code, Codes, Tokens)
    ;   Tokens = [other(Code)|Rest],
        tokens(Codes, Rest)
    ).

token(separator, _, Codes, Tokens) :-
    tokens(Codes, Tokens).
token(comment, _, _, []).
token(letter, First, Codes, [Word|Tokens]) :-
    letters(Codes, Letters, Rest),
    atom_codes(AnyCase, [First|Letters]),
    downcase_atom(AnyCase, Word),
    tokens(Rest, Tokens).
token(punctuation(Atom), _, Codes, Tokens) :-
    (   Atom == (-),
        Codes = [Next|_],
        between(0'0, 0'9, Next)
    ->  number_token(Codes, -1, 0, Tokens)
    ;   Tokens = [Atom|Rest],
        tokens(Codes, Rest)
    ).

number_token([], Sign, Size, [Number]) :-
    Number is Sign * Size.
number_token([Code|Codes], Sign, Size0, Tokens) :-
    (   Code >= 0'0, Code =< 0'9
    ->  Size is Size0 * 10 + Code - 0'0,
        number_token(Codes, Sign, Size, Tokens)
    ;   Number is Sign * Size0,
        (   Code == 0'-
        ->  Tokens = [Number, -|Rest],
            tokens(Codes, Rest)
        ;   Tokens = [Number|Rest],
            tokens([Code|Codes], Rest)
        )
    ).

letters([Code|Codes], [Code|Letters], Rest) :-
    class(Code, letter),
    !,
    letters(Codes, Letters, Rest).
letters(Rest, [], Rest).

%   class(?Code, ?Class) is a table of facts, made as the file loads.

classify(Code, separator) :-
    separators(Separators),
    string_codes(Separators, Codes),
    member(Code, Codes).
classify(Code, comment) :-
    comment_sign(Code).
classify(Code, letter) :-
    (   between(0'a, 0'z, Code)
    ;   between(0'A, 0'Z, Code)
    ).
classify(Code, punctuation(Atom)) :-
    member(Atom, ['(', ')', :, <, =, >, -]),
    char_code(Atom, Code).

term_expansion(class_table, Facts) :-
    findall(class(Code, Class), classify(Code, Class), Facts).

class_table.
