:- module(example_ward,
          [ read_ward/3,                % +Files, +Options, -Ward
            name_column/1,              % -Column
            place_of/3,                 % +Names, +Name, -Place
            must_be_among/5,            % +Where, +Noun, +Names, +Name, -Place
            without_repeats/2           % +Entries, -Values
          ]).
:- use_module(library(apply)).
:- use_module(library(dcg/basics), [digit//1, whites//0]).
:- use_module(library(lists)).
:- use_module(library(option), [option/3]).
:- use_module(bad_input).
:- use_module(calendar).
:- use_module(csv_table).

/** <module> A ward's staff, cover and days off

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

%!  name_column(-Column:compound) is det.

name_column(required(name, [ name, 'staff name', staff, 'staff member', person, employee,
                             'employee name', nurse, worker, 'staff id', id ])).

rows(File, Columns, Noun, Rows) :-
    read_table(File, Columns, Rows),
    (   Rows == []
    ->  bad_input(File, "there is no ~w below the header", [Noun])
    ;   true
    ).

%!  place_of(+Names:list(atom), +Name:atom, -Place:integer) is semidet.
%!  must_be_among(+Where, +Noun:text, +Names:list(atom), +Name:atom, -Place:integer) is det.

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

%!  without_repeats(+Entries:list(compound), -Values:list) is det.
%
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
