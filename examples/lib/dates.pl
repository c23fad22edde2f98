:- module(example_dates,
          [ looks_like_a_date/1,        % +Label
            date_order/2,               % +Mentions, -Order
            date_ordinal/3,             % +Order, +Label, -Ordinal
            iso_date/2                  % +Ordinal, -Label
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(bad_input).
:- use_module(text, [natural//1]).

/** <module> Dates as spreadsheets write them

An Order is `day/month/year`, `month/day/year` or `year/month/day`. A date that
starts with a year of four digits is read under all of them. Ordinals count
days from 1970-01-05, a Monday.
*/

%!  looks_like_a_date(+Label:atom) is semidet.

looks_like_a_date(Label) :-
    fields(Label, _).

%!  date_order(+Mentions:list(pair), -Order:compound) is det.
%
%   Mentions has pairs `Where-Label`. Order makes dates of most of them, and then puts those
%   closest together.
%
%   @error bad_input(Where, Cause) if two orders fit equally well.

date_order(Mentions, Order) :-
    (   member(Where-Label, Mentions),
        fields(Label, [First, _, _]),
        First < 1000
    ->  pairs_values(Mentions, Labels),
        maplist(misfit(Labels), [day/month/year, month/day/year], Rated),
        keysort(Rated, [Least-Order, Other-_]),
        (   Least == Other,
            date_ordinal(Order, Label, _)
        ->  bad_input(Where, "cannot tell the day from the month in `~w`; write dates like \c
                              `2030-01-31`", [Label])
        ;   note(Where, "dates like `~w` are read as ~w", [Label, Order])
        )
    ;   Order = year/month/day
    ).

misfit(Labels, Order, misfit(Unread, Span)-Order) :-
    convlist(date_ordinal(Order), Labels, Ordinals),
    maplist(length, [Labels, Ordinals], [All, Read]),
    Unread is All - Read,
    (   min_list(Ordinals, First),
        max_list(Ordinals, Last)
    ->  Span is Last - First
    ;   Span = 0
    ).

%!  date_ordinal(+Order:compound, +Label:atom, -Ordinal:integer) is semidet.

date_ordinal(Order, Label, Ordinal) :-
    fields(Label, Fields),
    once(arranged(Order, Fields, Written, Month, Day)),
    ( Written < 100 -> Year is 2000 + Written ; Year = Written ),
    between(1000, 9999, Year),
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp),
    stamp_date_time(Stamp, date(Year, Month, Day, _, _, _, _, _, _), 0),
    Ordinal is round(Stamp / 86400) - 4.

arranged(_, [Year, Month, Day], Year, Month, Day) :- Year >= 1000.
arranged(day/month/year, [Day, Month, Year], Year, Month, Day).
arranged(month/day/year, [Month, Day, Year], Year, Month, Day).

fields(Label, Fields) :-
    atom_codes(Label, Codes),
    once(phrase(fields(Fields), Codes)).

fields([First, Second, Third]) -->
    natural(First), [Sign], natural(Second), [Sign], natural(Third),
    { memberchk(Sign, `-/.`) },
    ( [] ; ( " " ; "T" ), ( "00:00" ; "0:00" ), ( [] ; ":00" ) ).

%!  iso_date(+Ordinal:integer, -Label:atom) is det.

iso_date(Ordinal, Label) :-
    Stamp is (Ordinal + 4) * 86400,
    stamp_date_time(Stamp, Date, 0),
    format_time(atom(Label), '%F', Date).
