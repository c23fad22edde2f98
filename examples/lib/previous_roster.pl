:- module(example_previous_roster,
          [ read_previous/3             % +File, +Ward, -Rows
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(bad_input).
:- use_module(calendar).
:- use_module(csv_records).
:- use_module(csv_rows).
:- use_module(csv_table).
:- use_module(ward).

/** <module> The earlier roster of a ward, as `--previous` names it
*/

%!  read_previous(+File:atom, +Ward, -Rows:list(list)) is det.
%
%   File is a roster as roster.pl writes it. Rows has a list for each person,
%   with the shift of each day, or a variable where File does not say.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_previous(File, ward(Staff, Shifts, Calendar, _, _), Rows) :-
    read_records(File, Records),
    maplist(arg(1), Staff, Names),
    previous_header(File, Names, Calendar, Records, Line-Header, NamePlace, Below),
    findall(Place-Label, day_heading(File:Line, Calendar, Header, NamePlace, Place, Label), Pairs),
    pairs_keys_values(Pairs, Places, Labels),
    day_columns(File:Line, Calendar, Labels, Columns),
    partition(of_the_staff(Names, NamePlace), Below, Known, Others),
    data_records(File, Known, Others, Strangers),
    append(Known, Strangers, Body),
    convlist(previous_entry(File, Names, Shifts, Header, [NamePlace|Places]), Body, Entries),
    without_repeats(Entries, Worked),
    (   Worked == []
    ->  bad_input(File, "none of the staff is in this roster", [])
    ;   findall(Row, previous_row(File, Names, Worked, Columns, Row), Rows)
    ).

of_the_staff(Names, NamePlace, _-Cells) :-
    nth1(NamePlace, Cells, Name),
    place_of(Names, Name, _).

previous_header(File, Names, Calendar, Records, Line-Header, NamePlace, Body) :-
    name_column(Column),
    (   member(Unheaded, [false, true]),
        append(Above, [Line-Header|Body], Records),
        (   Unheaded == false
        ->  nth1(NamePlace, Header, Heading),
            names_a_column([Column], Heading)
        ;   NamePlace = 1,
            Header = [Heading|_],
            \+ place_of(Names, Heading, _),
            \+ other_table(Above, _)
        ),
        nth1(Place, Header, Label),
        Place =\= NamePlace,
        day_position(Calendar, Label, _)
    ->  maplist(note_record(File, title), Above)
    ;   no_roster(File, Calendar, Records)
    ).

%   Records have a header of the staff, the cover or the days off. A number below it, such as a
%   weekly limit, would pass for a day.

other_table(Records, Line-Cells) :-
    name_column(Column),
    member(Line-Cells, Records),
    Cells = [_, _|_],
    member(Cell, Cells),
    names_a_column([Column, required(day, [day, date])], Cell),
    !.

no_roster(File, Calendar, Records) :-
    (   other_table(Records, Line-Cells)
    ->  true
    ;   Records = [Line-Cells|_]
    ),
    atomic_list_concat(Cells, ', ', Found),
    day_names(Calendar, [First|_]),
    format(string(Expected), "an earlier roster for --previous, as --output writes it, with the \c
                              headings `name` and then days like `~w`", [First]),
    unexpected_line(File:Line, Expected, Found).

day_heading(Where, Calendar, Header, NamePlace, Place, Label) :-
    nth1(Place, Header, Label),
    Place =\= NamePlace,
    (   day_position(Calendar, Label, _)
    ->  true
    ;   Label \== '',
        note(Where, "the column `~w` is not a day, and is not used", [Label]),
        fail
    ).

%   Columns has, for each day, the place of its label or 0. The days of another
%   week are moved by whole weeks.

day_columns(Where, Calendar, Labels, Columns) :-
    findall(Position-Column,
            ( nth1(Column, Labels, Label), day_position(Calendar, Label, Position) ),
            Places),
    day_names(Calendar, Names),
    (   member(Inside-_, Places),
        length(Names, Count),
        between(1, Count, Inside)
    ->  Offset = 0
    ;   min_member(Earliest-_, Places),
        Offset is (Earliest - 1) div 7 * 7,
        note(Where, "these days are of another week, and are matched by weekday", [])
    ),
    findall(Column,
            (   nth1(Day, Names, _),
                Position is Day + Offset,
                findall(Found, member(Position-Found, Places), Matches),
                day_column(Where, Labels, Matches, Column)
            ),
            Columns).

day_column(_, _, [], 0).
day_column(_, _, [Column], Column).
day_column(Where, Labels, [_, Column|_], _) :-
    nth1(Column, Labels, Label),
    bad_input(Where, "`~w` has two columns", [Label]).

previous_entry(File, Names, Shifts, Header, Places, Line-Cells,
               entry(Where, Person, Name, Person-Worked)) :-
    Where = File:Line,
    same_length(Header, Padded),
    (   append(Cells, Blanks, Padded)
    ->  maplist(=(''), Blanks)
    ;   bad_input(Where, "the row has more cells than the header", [])
    ),
    maplist(column_cell(Padded), Places, [Name|Days]),
    (   place_of(Names, Name, Person)
    ->  maplist(worked(Where, Shifts), Days, Worked)
    ;   note(Where, "`~w` is not one of the staff, so others take these shifts", [Name]),
        fail
    ).

worked(Where, Shifts, Cell, Shift) :-
    (   \+ place_of(Shifts, Cell, _),
        place_of(['', off, -], Cell, _)
    ->  Shift = 0
    ;   must_be_among(Where, "shifts of the cover", Shifts, Cell, Shift)
    ).

previous_row(File, Names, Worked, Columns, Row) :-
    nth1(Person, Names, Name),
    (   memberchk(Person-Cells, Worked)
    ->  maplist(column_cell(Cells), Columns, Row)
    ;   note(File, "`~w` is not in this roster, and may be given any shifts", [Name]),
        same_length(Columns, Row)
    ).

column_cell(Cells, Column, Cell) :-
    ignore(nth1(Column, Cells, Cell)).
