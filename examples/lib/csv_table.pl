:- module(example_csv_table,
          [ read_table/3,               % +File, +Columns, -Rows
            name_key/2,                 % +Name, -Key
            note_likely_slips/3,        % +File, +Noun, +Names
            names_a_column/2,           % +Columns, +Cell
            whole_number/4              % +Where, +Meaning, +Cell, -Number
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(bad_input).
:- use_module(csv_records).
:- use_module(csv_rows).

/** <module> The columns of a CSV file, found by their headings
*/

%!  read_table(+File:atom, +Columns:list(compound), -Rows:list(pair)) is det.
%
%   A column is required(Name, Headings) or optional(Name, Headings), with its
%   possible headings in lower case, the best first. Rows has a pair
%   `Where-Cells` for each row below the header, with a cell for each column;
%   that of an optional column may be `''`. A file without a header has the
%   columns in the order given. Titles, footnotes and totals get a note instead.
%
%   @error bad_input(Where, Cause) if a required column or cell is missing.

read_table(File, Columns, Rows) :-
    read_records(File, Records),
    (   header(Columns, Records, Above, Line-Header, Places, Below)
    ->  maplist(note_record(File, title), Above),
        forall(( nth1(Place, Header, Heading), Heading \== '', \+ memberchk(Place, Places) ),
               note(File:Line, "the column `~w` is not used", [Heading])),
        length(Header, Width),
        exclude(repeats(Header), Below, Others),
        data_records(File, Others, Body)
    ;   data_records(File, Records, Data),
        without_titles(File, Columns, Data, Body),
        length(Columns, Width),
        numlist(1, Width, Places)
    ),
    maplist(row(File, Columns, Width, Places), Body, Rows).

repeats(Header, _-Cells) :-
    maplist(same_but_for_case, Header, Cells).

same_but_for_case(A, B) :-
    downcase_atom(A, Lower),
    downcase_atom(B, Lower).

%   A title such as `Staff` is a heading too, but the header follows it.

header(Columns, Records, Above, Line-Header, Places, Below) :-
    between(0, 30, Titles),
    length(Above, Titles),
    append(Above, [Line-Header|Below], Records),
    places(Columns, Header, Places),
    \+ (   Header = [Title],
           between(1, 4, Distance),
           nth1(Distance, Below, _-Next),
           better_header(Columns, Title, Next)
       ),
    !.

places(Columns, Header, Places) :-
    maplist(heading_key, Header, Keys),
    maplist(place(Keys), Columns, Places),
    \+ ( nth1(Index, Columns, required(_, _)), nth1(Index, Places, 0) ).

better_header(Columns, Title, Cells) :-
    places(Columns, Cells, _),
    (   Cells = [Heading]
    ->  maplist(heading_key, [Title, Heading], [Worse, Better]),
        Better \== Worse,
        Columns = [Column|_],
        place([Worse, Better], Column, 2)
    ;   true
    ).

%   Place is 0 for a column that the file lacks.

place(Keys, Column, Place) :-
    arg(2, Column, Headings),
    (   member(Heading, Headings),
        ( Key = Heading ; atom_concat(Heading, s, Key) ),
        nth1(Found, Keys, Key)
    ->  Place = Found
    ;   Place = 0
    ).

heading_key(Heading, Key) :-
    split_string(Heading, "_-.:#*", "", Words),
    atomic_list_concat(Words, ' ', Spaced),
    name_key(Spaced, Key).

%!  names_a_column(+Columns:list(compound), +Cell:atom) is semidet.

names_a_column(Columns, Cell) :-
    heading_key(Cell, Key),
    member(Column, Columns),
    place([Key], Column, 1),
    !.

%   Without a header, only a line too short to be a row can be told for a title.

without_titles(File, Columns, Records, Body) :-
    maplist(arg(1), Columns, Names),
    atomic_list_concat(Names, ', ', Listed),
    (   Columns = [_, required(_, _)|_],
        append(Titles, Rest, Records),
        Rest = [_-[_, _|_]|_]
    ->  maplist(note_record(File, title), Titles),
        Body = Rest
    ;   Body = Records
    ),
    (   Body = [Line-Cells|_]
    ->  (   member(Cell, Cells),
            names_a_column(Columns, Cell)
        ->  atomic_list_concat(Cells, ', ', Found),
            bad_input(File:Line, "expected the headings `~w`, found `~w`", [Listed, Found])
        ;   note(File:Line, "found no header, so the rows start here, and the columns are `~w`",
                 [Listed])
        )
    ;   true
    ).

row(File, Columns, Width, Places, Line-Cells, (File:Line)-Row) :-
    length(Cells, Count),
    (   Count > Width
    ->  bad_input(File:Line, "found ~d cells in a table of ~d columns; give each column a \c
                              heading, and put quotes around a name that holds the separator",
                  [Count, Width])
    ;   maplist(cell(File:Line, Cells), Columns, Places, Row)
    ).

cell(Where, Cells, Column, Place, Cell) :-
    (   nth1(Place, Cells, Cell),
        Cell \== ''
    ->  true
    ;   Column = required(Name, _)
    ->  bad_input(Where, "the cell for `~w` is empty or missing", [Name])
    ;   Cell = ''
    ).

%!  name_key(+Name:atom, -Key:atom) is det.
%
%   Names that differ only in letter case, spacing or the way Unicode spells a
%   letter have the same Key.

name_key(Name, Key) :-
    folded(Name, Lower),
    split_string(Lower, " \t\n\u00A0", " \t\n\u00A0", Pieces),
    exclude(==(""), Pieces, Words),
    atomic_list_concat(Words, ' ', Key).

:- if(exists_source(library(unicode))).
:- autoload(library(unicode), [unicode_map/3]).

folded(Name, Folded) :-
    atom_codes(Name, Codes),
    max_member(Highest, Codes),
    Highest > 0x7F,
    !,
    unicode_map(Name, Folded, [compat, compose, casefold]).
:- endif.
folded(Name, Folded) :-
    downcase_atom(Name, Folded).

%!  note_likely_slips(+File:atom, +Noun:atom, +Names:list(atom)) is det.
%
%   Point out Names that differ only in punctuation. Noun is in the plural.

note_likely_slips(File, Noun, Names) :-
    findall(Key-Name,
            (   member(Name, Names),
                split_string(Name, " .,_-", "", Pieces),
                atomic_list_concat(Pieces, Bare),
                name_key(Bare, Key)
            ),
            Keyed),
    keysort(Keyed, Sorted),
    forall(nextto(Same-First, Same-Second, Sorted),
           note(File, "`~w` and `~w` are taken to be different ~w", [First, Second, Noun])).

%!  whole_number(+Where, +Meaning:text, +Cell:atom, -Number:nonneg) is det.
%
%   Cell is up to nine digits, which may be followed by `.0` or `,00`.

whole_number(Where, Meaning, Cell, Number) :-
    (   split_string(Cell, ".,", "", [Whole|Decimals]),
        memberchk(Decimals, [[], ["0"], ["00"]]),
        split_string(Whole, "", "0123456789", [""]),
        string_length(Whole, Length),
        between(1, 9, Length)
    ->  number_string(Number, Whole)
    ;   format(string(Expected), "a whole number for ~w", [Meaning]),
        unexpected_line(Where, Expected, Cell)
    ).
