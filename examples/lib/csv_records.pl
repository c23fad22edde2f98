:- module(example_csv_records,
          [ read_records/2,             % +File, -Records
            write_records/2             % +Options, +Records
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option), [option/2]).
:- use_module(bad_input).
:- use_module(encodings).

:- set_prolog_flag(optimise, true).

/** <module> CSV to and from spreadsheets

library(csv) neither finds the separator nor counts lines, and it rejects a
space before a quote. A cell that a spreadsheet would run as a formula is
written with an apostrophe in front, which reading removes.
*/

%!  read_records(+File:atom, -Records:list(pair(integer, list(atom)))) is det.
%
%   Records has a pair `LineNumber-Cells` for each row that is not empty.
%   Cells are trimmed, and the last one is not empty.
%
%   @error bad_input(Where, Cause) if File is not CSV or has no such row.

read_records(File, Records) :-
    file_text(File, Text, Guessed),
    (   Guessed = [Line|_]
    ->  note(File:Line, "this is not Unicode, so it is read as Windows-1252; if names \c
                         come out wrong, save the file as UTF-8", [])
    ;   true
    ),
    split_string(Text, "", "\uFEFF\x1A\", [Bare]),
    string_codes(Bare, Codes),
    (   phrase(declared_separator(Separator), Codes, Body)
    ->  First = 2
    ;   likeliest_separator(Bare, Separator),
        First-Body = 1-Codes
    ),
    records(Body, File, Separator, First, Records),
    (   Records == []
    ->  bad_input(File, "the file is empty", [])
    ;   true
    ).

declared_separator(Separator) -->
    ( "\"" -> [] ; [] ),
    ( "sep=" ; "SEP=" ; "Sep=" ),
    [Separator],
    padding(Separator),
    line_end.

padding(Separator) --> [Code], { memberchk(Code, [Separator, 0'", 0'\s]) }, !, padding(Separator).
padding(_)         --> [].

line_end --> "\r\n", !.
line_end --> ( "\n" ; "\r" ), !.

%   The one found outside quotes on most of the first lines. Names often hold
%   commas, so a comma loses a tie.

likeliest_separator(Text, Separator) :-
    ( sub_string(Text, 0, 8000, _, Start) -> true ; Start = Text ),
    split_string(Start, "\"", "", Pieces),
    findall(Piece, ( nth0(Index, Pieces, Piece), Index mod 2 =:= 0 ), Unquoted),
    atomic_list_concat(Unquoted, x, Outside),
    split_string(Outside, "\r\n", " \t", Lines),
    findall(Count-Code,
            (   member(Char, [',', '|', ;, '\t']),
                char_code(Char, Code),
                aggregate_all(count, ( member(Line, Lines), once(sub_atom(Line, _, _, _, Char)) ),
                              Count)
            ),
            Counts),
    keysort(Counts, Sorted),
    last(Sorted, Most-Likeliest),
    ( Most > 0 -> Separator = Likeliest ; Separator = 0', ).

records([], _, _, _, []) :-
    !.
records(Codes, File, Separator, Line, Records) :-
    cells(File, Separator, Line, Next, Cells, Codes, Rest),
    (   Cells == []
    ->  Records = Later
    ;   Records = [Line-Cells|Later]
    ),
    records(Rest, File, Separator, Next, Later).

cells(File, Separator, Line0, Line, Cells) -->
    blanks(Separator),
    (   "\""
    ->  (   quoted(Codes, Line0, Line1),
            blanks(Separator),
            \+ plain(Separator, [_|_])
        ->  []
        ;   { bad_input(File:Line0, "a cell starts with a quote but does not end with one; \c
                                     write a quote inside quotes as \"\"", []) }
        )
    ;   plain(Separator, Codes),
        { Line1 = Line0 }
    ),
    (   [Separator]
    ->  cells(File, Separator, Line1, Line, Others)
    ;   ( line_end -> [] ; [] ),
        { Line is Line1 + 1, Others = [] }
    ),
    { cell(Codes, Cell),
      ( Cell == '', Others == [] -> Cells = [] ; Cells = [Cell|Others] )
    }.

blanks(Separator) -->
    [Code],
    { Code \== Separator, ( Code == 0'\s ; Code == 0'\t ; Code == 0xA0 ; Code == 0xFEFF ) },
    !,
    blanks(Separator).
blanks(_) -->
    [].

plain(Separator, Codes) -->
    (   [Code],
        { Code \== Separator, Code \== 0'\n, Code \== 0'\r }
    ->  { Codes = [Code|Rest] },
        plain(Separator, Rest)
    ;   { Codes = [] }
    ).

quoted([0'"|Codes], Line0, Line)  --> "\"\"", !, quoted(Codes, Line0, Line).
quoted([], Line, Line)            --> "\"", !.
quoted([0'\n|Codes], Line0, Line) --> line_end, !, { Next is Line0 + 1 }, quoted(Codes, Next, Line).
quoted([Code|Codes], Line0, Line) --> [Code], quoted(Codes, Line0, Line).

cell(Codes, Cell) :-
    split_string(Codes, "", " \t\n\u00A0\u200B\uFEFF", [Text]),
    (   string_concat("'", Formula, Text),
        formula(Formula)
    ->  atom_string(Cell, Formula)
    ;   atom_string(Cell, Text)
    ).

%   Apostrophes of its own count, or reading could not tell them from ours.

formula(Text) :-
    string_code(1, Text, First),
    (   First == 0''
    ->  sub_string(Text, 1, _, 0, Rest),
        formula(Rest)
    ;   memberchk(First, `=+-@`)
    ).

%!  write_records(+Options:list, +Records:list(list(atomic))) is det.
%
%   Write Records in UTF-8 to the file of output(File), or else to standard
%   output. A file that is not all ASCII gets the byte-order mark without
%   which Excel would misread it.

write_records(Options, Records) :-
    with_output_to(string(Text), maplist(write_record, Records)),
    (   option(output(File), Options)
    ->  string_codes(Text, Codes),
        ( max_list(Codes, Highest), Highest > 0x7F -> Mark = true ; Mark = false ),
        setup_call_cleanup(open(File, write, Out, [encoding(utf8), bom(Mark)]),
                           write(Out, Text),
                           close(Out))
    ;   set_stream(user_output, encoding(utf8)),
        write(user_output, Text)
    ).

write_record(Cells) :-
    maplist(written_cell, Cells, Texts),
    atomic_list_concat(Texts, ',', Line),
    writeln(Line).

written_cell(Number, Number) :-
    number(Number),
    !.
written_cell(Cell, Text) :-
    (   formula(Cell)
    ->  atom_concat('\'', Cell, Safe)
    ;   Safe = Cell
    ),
    (   split_string(Safe, ",;|\"\t\r\n", "", [_])
    ->  Text = Safe
    ;   split_string(Safe, "\"", "", Parts),
        atomic_list_concat(Parts, '""', Doubled),
        atomic_list_concat(['"', Doubled, '"'], Text)
    ).
