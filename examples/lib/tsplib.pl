:- module(example_tsplib,
          [ read_tsplib/2,              % +File, -Distances
            read_cities/3               % +File, -Measure, -Cities
          ]).
:- use_module(library(apply), [exclude/3, foldl/6, maplist/2, maplist/3]).
:- use_module(library(dcg/basics), [digits//1, integer//1]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(bad_input).
:- use_module(distances).
:- use_module(text).

:- set_prolog_flag(optimise, true).

/** <module> Travelling salesman problems in the format of TSPLIB

    TYPE: TSP                  or ATSP
    DIMENSION: CITIES
    EDGE_WEIGHT_TYPE: EUC_2D   or another type of distances.pl
    NODE_COORD_SECTION
    CITY X Y                   for each city, from 1; some types have a Z

With the type EXPLICIT, an EDGE_WEIGHT_FORMAT says which part of the matrix
the EDGE_WEIGHT_SECTION lists.
*/

%!  read_tsplib(+File:atom, -Distances:list(list(integer))) is det.
%
%   Distances has a row for each city, with the distance from there to
%   each city. The diagonal is 0.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_tsplib(File, Distances) :-
    read_cities(File, Measure, Cities),
    distance_table(Measure, Cities, Distances).

%!  read_cities(+File:atom, -Measure, -Cities:list) is det.
%
%   Measure and Cities are as in distances.pl, and Cities are in the order of
%   their numbers. No distance is computed.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_cities(File, Measure, Cities) :-
    file_lines(File, Lines),
    entries(Lines, File, [], Entries),
    must_be_a_tour_problem(File, Entries),
    entry(File, Entries, dimension, Where, Words),
    (   Words = [Word],
        decimal(Word, Count),
        integer(Count),
        Count > 0
    ->  true
    ;   bad_input(Where, "DIMENSION must be a whole number above 0", [])
    ),
    findall(Known, dimensions(Known, _), Types),
    choice(File, Entries, edge_weight_type, [explicit|Types], Type),
    cities(Type, File, Entries, Where, Count, Measure, Cities).

must_be_a_tour_problem(File, Entries) :-
    (   memberchk(entry(type, _, _), Entries)
    ->  choice(File, Entries, type, [tsp, atsp], _)
    ;   true
    ),
    forall(( member(entry(Key, Where, _), Entries),
             is_section(Key),
             \+ memberchk(Key, [node_coord_section, edge_weight_section,
                                display_data_section])
           ),
           (   upcase_atom(Key, Name),
               bad_input(Where, "~w is not supported", [Name])
           )).


                 /*******************************
                 *      KEYWORDS AND SECTIONS   *
                 *******************************/

%   An entry is entry(Key, Where, Value). The value of a section is its
%   lines, as Number-Line; that of any other keyword is its words.

entries([], _, Entries, Entries).
entries([Number-Line|Lines], File, Seen, Entries) :-
    Where = File:Number,
    string_lower(Line, Lower),
    words(Lower, ":=", Words),
    (   Words = [First|Others]
    ->  atom_string(Key, First)
    ;   unexpected_line(Where, "a keyword", Line)
    ),
    (   Key == eof
    ->  must_be_the_end(Lines, File),
        Entries = Seen
    ;   is_section(Key)
    ->  section(Lines, Body, Rest),
        (   Others == []
        ->  add(entry(Key, Where, Body), Seen, More)
        ;   unexpected_line(Where, "the name of a section on its own", Line)
        ),
        entries(Rest, File, More, Entries)
    ;   memberchk(Key, [type, dimension, edge_weight_type, edge_weight_format])
    ->  add(entry(Key, Where, Others), Seen, More),
        entries(Lines, File, More, Entries)
    ;   Seen \== [],
        decimal(First, _)
    ->  unexpected_line(Where, "a keyword such as NODE_COORD_SECTION", Line)
    ;   entries(Lines, File, Seen, Entries)     % a name, a title or a comment
    ).

must_be_the_end([], _).
must_be_the_end([Number-Line|_], File) :-
    unexpected_line(File:Number, "nothing after EOF", Line).

add(entry(Key, Where, Value), Seen, [entry(Key, Where, Value)|Seen]) :-
    (   memberchk(entry(Key, _, _), Seen)
    ->  upcase_atom(Key, Name),
        bad_input(Where, "~w is given twice", [Name])
    ;   true
    ).

is_section(Key) :-
    sub_atom(Key, _, _, 0, '_section').

section([Number-Line|Lines], [Number-Line|Body], Rest) :-
    \+ starts_with_keyword(Line),
    !,
    section(Lines, Body, Rest).
section(Rest, [], Rest).

starts_with_keyword(Line) :-
    string_code(1, Line, Code),
    code_type(Code, csymf),
    string_lower(Line, Lower),
    words(Lower, ":=", [First|_]),
    (   memberchk(First, ["eof", "name", "type", "comment", "dimension"])
    ->  true
    ;   sub_string(First, _, _, _, "_")
    ).

entry(File, Entries, Key, Where, Value) :-
    (   memberchk(entry(Key, Where, Value), Entries)
    ->  true
    ;   upcase_atom(Key, Name),
        bad_input(File, "~w is missing; a TSPLIB file is expected", [Name])
    ).

choice(File, Entries, Key, Choices, Choice) :-
    entry(File, Entries, Key, Where, Words),
    (   Words = [Word|_],
        atom_string(Choice, Word),
        memberchk(Choice, Choices)
    ->  true
    ;   atomic_list_concat(Choices, ', ', List),
        atomic_list_concat(Words, ' ', Found),
        maplist(string_upper, [Key, List, Found], [Name, Names, Shown]),
        format(string(Expected), "one of ~w as the ~w", [Names, Name]),
        unexpected_line(Where, Expected, Shown)
    ).

words(Line, MoreSeparators, Words) :-
    split_string(Line, "#%", "", [Content|_]),
    string_concat(" \t\f\v,;|\"\xA0\", MoreSeparators, Separators),
    split_string(Content, Separators, "", Parts),
    exclude(==(""), Parts, Words).

line_numbers(Line, Numbers) :-
    words(Line, "", Words),
    maplist(decimal, Words, Numbers).

%   Not number_string/2, which would take 0x1F, 1r3 and 1.0Inf too.

decimal(Word, Number) :-
    split_string(Word, "", "0123456789", [""]),
    !,
    number_string(Number, Word).
decimal(Word, Number) :-
    string_codes(Word, Codes),
    phrase(decimal(Number), Codes),
    !.

decimal(Number) -->
    sign(Sign), digits(Whole), fraction(Fraction), exponent(Exponent),
    { append([Whole, Fraction], [Digit|Digits]),
      number_codes(Mantissa, [Digit|Digits]),
      length(Fraction, Places),
      abs(Exponent) =< 300,
      Shift is Exponent - Places,
      Number is Sign * Mantissa * 10^max(Shift, 0) rdiv 10^max(-Shift, 0)
    }.

sign(-1) --> "-", !.
sign(1)  --> ( "+" -> [] ; [] ).

fraction(Digits) --> ( "." -> digits(Digits) ; { Digits = [] } ).

exponent(Exponent) --> ( ( "e" ; "E" ) -> integer(Exponent) ; { Exponent = 0 } ).


                 /*******************************
                 *            CITIES            *
                 *******************************/

cities(explicit, File, Entries, Header, Count, listed(Layout, Count, Table), Cities) :-
    !,
    findall(Format, layout(Format, _), Formats),
    choice(File, Entries, edge_weight_format, Formats, Format),
    once(layout(Format, Layout)),
    entry(File, Entries, edge_weight_section, _, Lines),
    maplist(weights(File), Lines, Rows),
    append(Rows, Weights),
    weight_count(Layout, Count, Expected),
    must_have_count(Header, distances, Expected, Weights),
    Table =.. [weights|Weights],
    findall(city(City, 0, 0, 0), between(1, Count, City), Cities).
cities(Type, File, Entries, Header, Count, Type, Cities) :-
    entry(File, Entries, node_coord_section, _, Lines),
    maplist(city(File, Type, Count), Lines, Listed),
    must_have_count(Header, cities, Count, Listed),
    keysort(Listed, Sorted),
    pairs_keys(Sorted, Numbers),
    pairs_values(Sorted, Places),
    foldl(must_be_new, Numbers, Places, Cities, 0, _).

city(File, Type, Count, Number-Line, City-((File:Number)-city(City, X, Y, Z))) :-
    dimensions(Type, Dimensions),
    (   line_numbers(Line, [City|Written]),
        integer(City),
        in_space(Dimensions, Written, [A, B, C]),
        max(abs(A), max(abs(B), abs(C))) < 10^15
    ->  must_be_within(File:Number, city, 1, Count, City),
        maplist(coordinate(Type), [A, B, C], [X, Y, Z])
    ;   ( Dimensions =:= 2 -> Form = "CITY X Y" ; Form = "CITY X Y Z" ),
        format(string(Expected), "`~w`, with a point for decimals and coordinates below 1e15",
               [Form]),
        unexpected_line(File:Number, Expected, Line)
    ).

in_space(2, [X, Y], [X, Y, 0]).
in_space(3, [X, Y, Z], [X, Y, Z]).

must_be_new(City, Where-Point, Point, Previous, City) :-
    (   City =:= Previous
    ->  bad_input(Where, "city ~d is defined twice", [City])
    ;   true
    ).

weights(File, Number-Line, Weights) :-
    (   line_numbers(Line, Weights),
        maplist(integer, Weights)
    ->  true
    ;   unexpected_line(File:Number, "distances that are whole numbers", Line)
    ).

%   A triangle is read by rows; its argument is 1 if it has the diagonal.

layout(full_matrix,    full).
layout(upper_row,      upper(0)).
layout(lower_row,      lower(0)).
layout(upper_diag_row, upper(1)).
layout(lower_diag_row, lower(1)).
layout(upper_col,      lower(0)).
layout(lower_col,      upper(0)).
layout(upper_diag_col, lower(1)).
layout(lower_diag_col, upper(1)).

weight_count(full, Count, Weights) :-
    !,
    Weights is Count * Count.
weight_count(Triangle, Count, Weights) :-
    arg(1, Triangle, Diagonal),
    Weights is Count * (Count - 1) // 2 + Diagonal * Count.
