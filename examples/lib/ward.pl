:- module(example_ward,
          [ read_ward/3,                % +Files, +Options, -Ward
            read_previous/3             % +File, +Ward, -Rows
          ]).
:- use_module(library(apply)).
:- use_module(library(dcg/basics), [digit//1, whites//0]).
:- use_module(library(lists)).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs)).
:- use_module(bad_input).
:- use_module(calendar).
:- use_module(csv_records).
:- use_module(csv_table).

/** <module> A ward's staff, cover and days off, and its earlier roster

A Ward is ward(Staff, Shifts, Calendar, Cover, limits(Run, Rest)). People, shifts
and days are known by their places in lists, from 1, and shift 0 is a free day.

  - Staff has person(Name, WeeklyLimit, Shifts, DaysOff).
  - Shifts has the names of the shifts.
  - Cover has a list for each day of need(Shift, People, Hours). Hours is
    `Start-End` in minutes from that day's first midnight, or `unknown`.
  - Run is the most days in a row, and Rest the least hours between shifts.
*/

%!  read_ward(+Files:list(atom), +Options:list, -Ward:compound) is det.
%
%   Files are those of the staff, the cover and, perhaps, the days off. Options
%   are days(N), run(N), rest(Hours) and any number of absent('NAME:DAY').
%
%   @error bad_input(Where, Cause) if a file is malformed or contradicts another.

read_ward([StaffFile, CoverFile|OffFiles], Options,
          ward(Staff, Shifts, Calendar, Cover, limits(Run, Rest))) :-
    option(days(Count), Options, _),
    option(run(Run), Options, 5),
    option(rest(Rest), Options, 11),
    read_cover(CoverFile, Count, Shifts, Calendar, Cover),
    read_staff(StaffFile, Shifts, Staff),
    maplist(arg(1), Staff, Names),
    findall(Person-Day,
            (   (   member(File, OffFiles),
                    days_off(File, Names, Calendar, Person, Days)
                ;   member(absent(Text), Options),
                    absence(Text, Names, Calendar, Person, Days)
                ),
                member(Day, Days)
            ),
            Off),
    foldl(set_days_off(Off), Staff, 1, _).

set_days_off(Off, person(_, _, _, Days), Person, Next) :-
    findall(Day, member(Person-Day, Off), Found),
    sort(Found, Days),
    Next is Person + 1.

name_column(required(name, [ name, 'staff name', staff, 'staff member', person, employee,
                             'employee name', nurse, worker, 'staff id', id ])).

rows(File, Columns, Noun, Rows) :-
    read_table(File, Columns, Rows),
    (   Rows == []
    ->  bad_input(File, "there is no ~w below the header", [Noun])
    ;   true
    ).

place_of(Names, Name, Place) :-
    (   nth1(Place, Names, Name)
    ->  true
    ;   name_key(Name, Key),
        nth1(Place, Names, Other),
        name_key(Other, Key)
    ->  true
    ).

must_be_among(Where, Noun, Names, Name, Place) :-
    (   place_of(Names, Name, Place)
    ->  true
    ;   bad_input(Where, "`~w` is not one of the ~w", [Name, Noun])
    ).

%   Entries are entry(Where, Key, Name, Value). Rows that repeat count once.

without_repeats([], []).
without_repeats([entry(_, Key, Name, Value)|Entries], [Value|Values]) :-
    partition(has_key(Key), Entries, Repeats, Others),
    forall(( member(entry(Where, _, _, Other), Repeats), Other \== Value ),
           bad_input(Where, "`~w` is listed twice, and the rows differ", [Name])),
    without_repeats(Others, Values).

has_key(Key, entry(_, Key, _, _)).

first_spellings(Names, Different) :-
    foldl(add_new_name, Names, [], Reversed),
    reverse(Reversed, Different).

add_new_name(Name, Known, Names) :-
    ( place_of(Known, Name, _) -> Names = Known ; Names = [Name|Known] ).


                 /*******************************
                 *             COVER            *
                 *******************************/

read_cover(File, Count, Shifts, Calendar, Cover) :-
    rows(File,
         [ required(day, [date, day, weekday]),
           required(shift, [shift, 'shift name', duty]),
           required(needed, [needed, need, 'staff needed', required, 'staff required', cover, staff,
                             people, count, number, demand]),
           optional(start, [start, 'start time', from, begin]),
           optional(end, [end, 'end time', to, until, finish])
         ], cover, Rows),
    findall(Where-Label, member(Where-[Label|_], Rows), Mentions),
    calendar(Mentions, Count, Calendar),
    findall(Shift, member(_-[_, Shift|_], Rows), Column),
    first_spellings(Column, Shifts),
    note_likely_slips(File, shifts, Shifts),
    maplist(need(Shifts), Rows, Needs),
    findall(entry(Where, Day-Shift, Name, Day-need(Shift, People, Hours)),
            (   member(need(Where, Label, Name, Shift, People, Given), Needs),
                usual_hours(Needs, Shift, Given, Hours),
                same_cover(Calendar, Label, Day)
            ),
            Entries),
    without_repeats(Entries, Pairs),
    msort(Pairs, Sorted),
    day_names(Calendar, Names),
    findall(DayNeeds,
            (   nth1(Day, Names, _),
                findall(Need, ( member(Day-Need, Sorted), \+ arg(2, Need, 0) ), DayNeeds)
            ),
            Cover).

need(Shifts, Where-[Label, ShiftName, Needed, From, To],
     need(Where, Label, Name, Shift, People, Hours)) :-
    place_of(Shifts, ShiftName, Shift),
    atomic_list_concat([Label, ShiftName], ' ', Name),
    whole_number(Where, "the staff needed", Needed, People),
    (   From-To == ''-''
    ->  Hours = unknown
    ;   maplist(minutes(Where), [From, To], [Start, Clock]),
        ( Clock > Start -> End = Clock ; End is Clock + 1440 ),
        Hours = Start-End
    ).

usual_hours(Needs, Shift, Given, Hours) :-
    (   Given == unknown,
        memberchk(need(_, _, _, Shift, _, Start-End), Needs)
    ->  Hours = Start-End
    ;   Hours = Given
    ).

minutes(Where, Cell, Minutes) :-
    downcase_atom(Cell, Lower),
    atom_codes(Lower, Codes),
    (   phrase(clock(Minutes), Codes)
    ->  true
    ;   unexpected_line(Where, "a start and an end like `07:30` or `7:30 PM`", Cell)
    ).

clock(Minutes) -->
    ( two_digits(Hour) ; digit(Code), { Hour is Code - 0'0 } ),
    ( ( ":" ; "." ; [] ), two_digits(Minute), ( ":00" ; [] ) ; { Minute = 0 } ),
    whites,
    (   ( "am", { Offset = 0 } ; "pm", { Offset = 12 } ),
        { between(1, 12, Hour), Hours is Hour mod 12 + Offset }
    ;   { Hours = Hour }
    ),
    { Minute < 60, Minutes is 60 * Hours + Minute, Minutes =< 1440 }.

two_digits(Number) -->
    digit(Tens),
    digit(Units),
    { number_codes(Number, [Tens, Units]) }.


                 /*******************************
                 *      STAFF AND DAYS OFF      *
                 *******************************/

read_staff(File, Shifts, Staff) :-
    name_column(NameColumn),
    rows(File,
         [ NameColumn,
           optional('max shifts', [ 'max shifts', 'max shifts per week', 'shifts per week',
                                    'max per week', maxshifts, max, maximum, 'max days', limit ]),
           optional('can work', ['can work', 'allowed shifts', works, only, shift])
         ], staff, Rows),
    maplist(staff_entry(Shifts), Rows, Entries),
    without_repeats(Entries, Terms),
    findall(Name, member(_-[Name|_], Rows), Column),
    first_spellings(Column, Names),
    maplist(person, Names, Terms, Staff).

person(Name, Limit-Allowed, person(Name, Limit, Allowed, _)).

staff_entry(Shifts, Where-[Name, Most, Listed], entry(Where, Key, Name, Limit-Allowed)) :-
    name_key(Name, Key),
    ( Most == '' -> Limit = 5 ; whole_number(Where, "the most shifts in a week", Most, Limit) ),
    must_be_within(Where, 'the weekly limit', 0, 7, Limit),
    (   place_of(Shifts, Listed, Shift)
    ->  Allowed = [Shift]
    ;   place_of(['', any, all], Listed, _)
    ->  findall(Shift, nth1(Shift, Shifts, _), Allowed)
    ;   findall(Shift, listed_shift(Where, Shifts, Listed, Shift), Found),
        sort(Found, Allowed)
    ).

listed_shift(Where, Shifts, Listed, Shift) :-
    pieces(Listed, ",;/|", Piece),
    (   place_of(Shifts, Piece, Shift)
    ->  true
    ;   pieces(Piece, " ", Word),
        must_be_among(Where, "shifts of the cover", Shifts, Word, Shift)
    ).

pieces(Text, Separators, Piece) :-
    split_string(Text, Separators, " ", Strings),
    member(String, Strings),
    String \== "",
    atom_string(Piece, String).

days_off(File, Names, Calendar, Person, Days) :-
    name_column(NameColumn),
    read_table(File,
               [ NameColumn,
                 required(day, [date, day, 'day off', 'days off', off, from, 'first day', start]),
                 optional(until, [until, to, 'last day', end])
               ], Rows),
    member(Where-[Name, From, Until], Rows),
    must_be_among(Where, staff, Names, Name, Person),
    ( Until == '' -> Last = From ; Last = Until ),
    day_range(Calendar, Where, From, Last, Days).

absence(Text, Names, Calendar, Person, Days) :-
    atomic_list_concat(Parts, :, Text),
    (   append([First|Others], [When], Parts),
        atomic_list_concat(Ends, '..', When),
        ( Ends = [From, Until] ; Ends = [From], Until = From )
    ->  atomic_list_concat([First|Others], :, Name)
    ;   unexpected_line(command_line, "--absent=NAME:DAY or --absent=NAME:DAY..DAY", Text)
    ),
    must_be_among(command_line, staff, Names, Name, Person),
    day_range(Calendar, command_line, From, Until, Days),
    (   Days == []
    ->  bad_input(command_line, "`~w` is outside the days of the roster", [When])
    ;   true
    ).


                 /*******************************
                 *      THE EARLIER ROSTER      *
                 *******************************/

%!  read_previous(+File:atom, +Ward, -Rows:list(list)) is det.
%
%   File is a roster as roster.pl writes it. Rows has a list for each person,
%   with the shift of each day, or a variable where File does not say.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_previous(File, ward(Staff, Shifts, Calendar, _, _), Rows) :-
    read_records(File, Records),
    previous_header(File, Calendar, Records, Line-Header, NamePlace, Body),
    findall(Place-Label, day_heading(File:Line, Calendar, Header, NamePlace, Place, Label), Pairs),
    pairs_keys_values(Pairs, Places, Labels),
    day_columns(File:Line, Calendar, Labels, Columns),
    maplist(arg(1), Staff, Names),
    convlist(previous_entry(File, Names, Shifts, Header, [NamePlace|Places]), Body, Entries),
    without_repeats(Entries, Worked),
    (   Worked == []
    ->  bad_input(File, "none of the staff is in this roster", [])
    ;   findall(Row, previous_row(File, Names, Worked, Columns, Row), Rows)
    ).

previous_header(File, Calendar, Records, Line-Header, NamePlace, Body) :-
    name_column(Column),
    (   member(Unheaded, [false, true]),
        append(_, [Line-Header|Body], Records),
        nth1(NamePlace, Header, Heading),
        ( names_a_column([Column], Heading) ; Unheaded-NamePlace == true-1 ),
        nth1(Place, Header, Label),
        Place =\= NamePlace,
        day_position(Calendar, Label, _)
    ->  true
    ;   day_names(Calendar, [First|_]),
        bad_input(File, "expected a header with `name` and then days written like `~w`", [First])
    ).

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
