:- module(example_csv_rows,
          [ data_records/3,             % +File, +Records, -Data
            data_records/4,             % +File, +Known, +Records, -Data
            note_record/3               % +File, +Kind, +Record
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(asides).
:- use_module(bad_input).

/** <module> Tell the rows of a table from what is written around them

A name can be any text, so a footnote or a total may well have the shape of a row. No such record
is dropped or kept in silence: each gets a note that says which it was taken for.
*/

%!  data_records(+File:atom, +Records:list(pair), -Data:list(pair)) is det.
%!  data_records(+File:atom, +Known:list(pair), +Records:list(pair), -Data:list(pair)) is det.
%
%   Data is Records, which are `Line-Cells`, less fences, rules, footnotes, remarks and totals.
%   Known are other records of File, which are rows for certain.

data_records(File, Records, Data) :-
    data_records(File, [], Records, Data).

data_records(File, Known, Records, Data) :-
    maplist(suspicion, Records, Suspicions),
    foldl(add_plain, Suspicions, Records, Plain, Known),
    ( max_member(Last-_, Plain) -> true ; Last = 0 ),
    foldl(sift(File, table(Plain, Last)), Suspicions, Records, Data, []).

add_plain(Suspicion, Record) -->
    ( { Suspicion == none } -> [Record] ; [] ).

sift(_, _, none, Record) -->
    !,
    [Record].
sift(File, Table, Kind-Certainty, Record) -->
    (   { is_aside(Certainty, Table, Record) }
    ->  { note_record(File, Kind, Record) }
    ;   [Record],
        {   Table = table([], _)
        ->  true
        ;   record_text(Record, Line, Text),
            excerpt(Text, Excerpt),
            note(File:Line, "`~w` is read as a row; remove it if it is a ~w", [Excerpt, Kind])
        }
    ).

%!  note_record(+File:atom, +Kind:atom, +Record:pair) is det.
%
%   Say that Record is passed over as a Kind.

note_record(File, Kind, Record) :-
    record_text(Record, Line, Text),
    note_passed_over(File:Line, Kind, Text).

record_text(Line-Cells, Line, Text) :-
    exclude(==(''), Cells, Filled),
    atomic_list_concat(Filled, ', ', Text).

%   Suspicion is `none`, or Kind-Certainty for is_aside/3.

suspicion(_-Cells, Suspicion) :-
    exclude(==(''), Cells, [First|Others]),
    (   total(First, Others, sure)
    ->  Suspicion = total-sure
    ;   aside(First, Kind)
    ->  aside_certainty(Kind, First, Others, Certainty),
        Suspicion = Kind-Certainty
    ;   total(First, Others, Certainty)
    ->  Suspicion = total-Certainty
    ;   sentence([First|Others])
    ->  ( Others == [] -> Suspicion = remark-unless_all ; Suspicion = remark-unless_it_fits )
    ;   Others == [],
        unlike_a_name(First)
    ->  Suspicion = remark-unlikely
    ;   Suspicion = none
    ).

aside_certainty(Kind, First, Others, Certainty) :-
    (   memberchk(Kind, [fence, rule]),
        forall(member(Cell, Others), aside(Cell, rule))
    ->  Certainty = sure
    ;   Kind == footnote,
        member(Cell, Others),
        like_a_value(Cell)
    ->  Certainty = unlikely
    ;   Kind == footnote,
        starred_name(First)
    ->  Certainty = at_the_foot
    ;   Others == []
    ->  Certainty = unless_all
    ;   Certainty = unless_it_fits
    ).

%   Such as `4`, `Wed` or `Tue 2`, unlike the rest of a sentence that had a comma.

like_a_value(Cell) :-
    split_string(Cell, " ", "", [Word|Words]),
    string_code(1, Word, Initial),
    \+ code_type(Initial, lower),
    ( is_figure(Word) -> true ; maplist(is_figure, Words) ).

starred_name(Cell) :-
    split_string(Cell, "", "*", [Name]),
    string_code(1, Name, Initial),
    code_type(Initial, upper).

total(First, Others, Certainty) :-
    total_label(First, Label),
    !,
    (   \+ maplist(is_figure, Others)
    ->  Label == sure,
        Certainty = unless_it_fits
    ;   Label == sure
    ->  Certainty = sure
    ;   Others == [],
        \+ sub_atom(First, _, _, _, ' ')
    ->  Certainty = unlikely
    ;   sub_atom(First, _, 5, 0, End),
        downcase_atom(End, total)
    ->  Certainty = subtotal
    ;   Certainty = at_the_foot
    ).
total(_, Others, sure) :-
    append(_, [Cell, Figure|Figures], Others),
    maplist(is_figure, [Figure|Figures]),
    total_label(Cell, sure),
    !.

%   Words that end in one in lower case and a full stop, or in a colon.

sentence(Cells) :-
    last(Cells, End),
    sub_atom(End, _, 1, 0, Stop),
    (   Stop == (:)
    ->  Cells = [_]
    ;   memberchk(Stop, ['.', !]),
        atomic_list_concat(Cells, ' ', Text),
        split_string(Text, " ", "", [_, _, _|Words]),
        last(Words, Word),
        string_code(1, Word, Initial),
        code_type(Initial, lower)
    ).

unlike_a_name(Cell) :-
    (   split_string(Cell, " ", "", [_, _, _, _, _|_])
    ;   split_string(Cell, ":=()", "", [_, _|_]),
        \+ sub_atom(Cell, 0, _, _, =)
    ;   atom_codes(Cell, Codes),
        \+ ( member(Code, Codes), ( code_type(Code, alnum) ; Code > 0x7F ) )
    ),
    !.

%   If no record is plain, the marks are part of the names. `unlikely` is never an aside.

is_aside(sure, _, _).
is_aside(unless_all, table([_|_], _), _).
is_aside(unless_it_fits, table([Row|Rows], _), Record) :-
    \+ fits([Row|Rows], Record).
is_aside(at_the_foot, table([Row|Rows], Last), Line-Cells) :-
    Line > Last,
    \+ fits([Row|Rows], Line-Cells).
is_aside(subtotal, table(Plain, Last), Line-Cells) :-
    (   nth1(Place, Cells, Label),
        sub_atom(Label, 0, _, 6, Group),
        in_column(Plain, Place, Group)
    ->  true
    ;   is_aside(at_the_foot, table(Plain, Last), Line-Cells)
    ).

%   A cell of the record is also in a plain row, as the exam of a student is.

fits(Plain, _-Cells) :-
    nth1(Place, Cells, Cell),
    Cell \== '',
    in_column(Plain, Place, Cell),
    !.

in_column(Plain, Place, Cell) :-
    length(Start, Place),
    last(Start, Cell),
    append(Start, _, Cells),
    memberchk(_-Cells, Plain).
