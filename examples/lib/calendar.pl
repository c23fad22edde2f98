:- module(example_calendar,
          [ calendar/3,                 % +Mentions, ?Count, -Calendar
            day_names/2,                % +Calendar, -Names
            day_position/3,             % +Calendar, +Label, -Position
            same_cover/3,               % +Calendar, +Label, -Day
            day_range/5                 % +Calendar, +Where, +From, +Until, -Days
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(bad_input).
:- use_module(csv_table).
:- use_module(dates).
:- use_module(text, [natural//1]).

/** <module> The days of a roster

A label is a weekday, a date (see dates.pl), a number, or any other text. The
days of a roster have the positions 1, 2, ...; a day before or after it has a
position beyond those.

A calendar is calendar(Kind, First, Period, Names). First is the ordinal of the
first day among its Kind, and the cover repeats after Period days.
*/

%!  calendar(+Mentions:list(pair), ?Count:integer, -Calendar:compound) is det.
%
%   Mentions has pairs `Where-Label` for the days that need cover. Calendar has
%   Count days, by default from the first of those to the last.
%
%   @error bad_input(Where, Cause) if the labels are of different kinds.

calendar(Mentions, Count, calendar(Kind, First, Period, Names)) :-
    pairs_values(Mentions, Labels),
    kind(Mentions, Kind),
    maplist(ordinal(Kind), Labels, Ordinals),
    extent(Kind, Ordinals, First, Span),
    (   Span > 366
    ->  last(Mentions, (File:_)-_),
        bad_input(File, "the days span more than a year", [])
    ;   true
    ),
    ( var(Count) -> Count = Span ; true ),
    ( Kind = date(_) -> Period is 7 * ceiling(Span / 7) ; Period = Span ),
    pairs_keys_values(Spellings, Ordinals, Labels),
    findall(Name,
            (   between(1, Count, Position),
                day_name(Kind, Spellings, First, Period, Count, Position, Name)
            ),
            Names).

kind(Mentions, Kind) :-
    (   member(_-Label, Mentions),
        (   looks_like_a_date(Label)
        ->  date_order(Mentions, DateOrder),
            Kind = date(DateOrder)
        ;   member(Kind, [weekday, number]),
            ordinal(Kind, Label, _)
        )
    ->  forall(( member(Where-Other, Mentions), \+ ordinal(Kind, Other, _) ),
               (   functor(Kind, Noun, _),
                   ( Other == Label -> Model = '2030-01-31' ; Model = Label ),
                   format(string(Expected), "a ~w like `~w`", [Noun, Model]),
                   unexpected_line(Where, Expected, Other)
               ))
    ;   findall(Key, ( member(_-Label, Mentions), name_key(Label, Key) ), Keys),
        list_to_set(Keys, Order),
        Kind = text(Order)
    ).

%   A week starts on Monday, unless Sunday is named first.

extent(weekday, [Leading|_], First, 7) :-
    !,
    ( Leading =:= 6 -> First = 6 ; First = 0 ).
extent(_, Ordinals, First, Span) :-
    min_list(Ordinals, First),
    max_list(Ordinals, Last),
    Span is Last - First + 1.

weekdays([monday, tuesday, wednesday, thursday, friday, saturday, sunday]).

ordinal(weekday, Label, Ordinal) :-
    name_key(Label, Key),
    split_string(Key, "", ".", [Start]),
    string_length(Start, Length),
    Length >= 3,
    weekdays(Weekdays),
    nth0(Ordinal, Weekdays, Weekday),
    sub_string(Weekday, 0, _, _, Start),
    !.
ordinal(date(Order), Label, Ordinal) :-
    date_ordinal(Order, Label, Ordinal).
ordinal(number, Label, Ordinal) :-
    atom_codes(Label, Codes),
    once(phrase(( natural(Ordinal), ( [] ; ".0" ) ), Codes)).
ordinal(text(Order), Label, Ordinal) :-
    name_key(Label, Key),
    once(nth0(Ordinal, Order, Key)).

day_name(number, _, First, _, _, Position, Name) :-
    !,
    Number is First + Position - 1,
    atom_number(Name, Number).
day_name(date(_), _, First, _, _, Position, Name) :-
    !,
    Ordinal is First + Position - 1,
    iso_date(Ordinal, Name).
day_name(_, Spellings, First, Period, Count, Position, Name) :-
    Ordinal is (First + Position - 1) mod Period,
    (   memberchk(Ordinal-Label, Spellings)
    ->  true
    ;   nth0(Ordinal, ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'], Label)
    ),
    (   Count > Period
    ->  Round is (Position - 1) // Period + 1,
        format(atom(Name), "~w ~d", [Label, Round])
    ;   Name = Label
    ).

%!  day_names(+Calendar, -Names:list(atom)) is det.

day_names(calendar(_, _, _, Names), Names).

%!  day_position(+Calendar, +Label:atom, -Position:integer) is nondet.
%
%   Label means the day at Position, which may lie outside the roster. A
%   weekday means every such day, and `Tue 2` the second of them.

day_position(Calendar, Label, Position) :-
    Calendar = calendar(Kind, First, Period, Names),
    length(Names, Count),
    (   memberchk(Kind, [date(_), number]),
        ordinal(Kind, Label, Ordinal)
    ->  Position is Ordinal - First + 1
    ;   recurring(Calendar, Label, Earliest, Step)
    ->  Rounds is Count // Step + 1,
        between(-1, Rounds, Round),
        Position is Earliest + Round * Step
    ;   ordinal(number, Label, Number)
    ->  Position = Number
    ;   sub_atom(Label, Before, 1, After, ' '),
        sub_atom(Label, _, After, 0, Last),
        ordinal(number, Last, Round),
        sub_atom(Label, 0, Before, _, Front),
        Kind \= date(_),
        recurring(Calendar, Front, Earliest, _)
    ->  Position is Earliest + (Round - 1) * Period
    ).

recurring(calendar(Kind, First, Period, _), Label, Earliest, Step) :-
    (   memberchk(Kind, [date(_), weekday])
    ->  ordinal(weekday, Label, Ordinal),
        Step = 7
    ;   Kind = text(_),
        ordinal(Kind, Label, Ordinal),
        Step = Period
    ),
    Earliest is (Ordinal - First) mod Step + 1.

%!  same_cover(+Calendar, +Label:atom, -Day:integer) is nondet.
%
%   The day at position Day has the cover given for Label.

same_cover(calendar(Kind, First, Period, Names), Label, Day) :-
    ordinal(Kind, Label, Ordinal),
    length(Names, Count),
    between(1, Count, Day),
    (First + Day - 1 - Ordinal) mod Period =:= 0.

%!  day_range(+Calendar, +Where, +From:atom, +Until:atom, -Days:list(integer)) is det.
%
%   Days are the roster's days from the label From to the label Until.
%
%   @error bad_input(Where, Cause) if a label is no day, or Until comes first.

day_range(Calendar, Where, From, Until, Days) :-
    maplist(positions(Calendar, Where), [From, Until], [Starts, Ends]),
    findall(Start-End, ( member(Start, Starts), once(( member(End, Ends), End >= Start )) ), Spans),
    (   Spans == []
    ->  bad_input(Where, "`~w` comes before `~w`", [Until, From])
    ;   day_names(Calendar, Names),
        findall(Day,
                (   nth1(Day, Names, _),
                    once(( member(Start-End, Spans), between(Start, End, Day) ))
                ),
                Days)
    ).

positions(Calendar, Where, Label, Positions) :-
    findall(Position, day_position(Calendar, Label, Position), Positions),
    (   Positions == []
    ->  day_names(Calendar, [First|_]),
        format(string(Expected), "a day of the cover, written like `~w`", [First]),
        unexpected_line(Where, Expected, Label)
    ;   true
    ).
