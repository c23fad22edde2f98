:- module(example_carseq,
          [ read_carseq/2               % +File, -Problem
          ]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/4]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [member/2, sum_list/2]).
:- use_module(bad_input).
:- use_module(text).

/** <module> Car sequencing problems in the format of CSPLib problem 001

    CARS OPTIONS CLASSES
    P ...                    for each option: at most P cars may have it...
    Q ...                    ...among any Q in a row
    CLASS DEMAND FLAG ...    for each class; a flag is 1 if it has the option
*/

%!  read_carseq(+File:atom, -Problem:compound) is det.
%
%   Problem is cars(Count, Capacities, Classes). Capacities has a term
%   `P/Q` for each option. Classes has class(Class, Demand, Flags) in
%   the order of File, and the demands add up to Count.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_carseq(File, cars(Count, Capacities, Classes)) :-
    file_lines(File, starts_with_number, [Number-Line|Lines]),
    Header = File:Number,
    (   numbers(Line, positive_integer, [Count, Options, ClassCount])
    ->  true
    ;   unexpected_line(Header, "`CARS OPTIONS CLASSES`, three whole numbers \c
                                 above 0", Line)
    ),
    capacities(Lines, Header, Options, Capacities, Body),
    foldl(class(File, Options), Body, Classes, [], _),
    must_have_count(Header, classes, ClassCount, Classes),
    must_meet_demand(Header, Count, Classes).

numbers(Line, Type, Numbers) :-
    line_tokens(Line, Numbers),
    maplist(is_of_type(Type), Numbers).

capacities([First, Second|Body], File:_, Options, Capacities, Body) :-
    !,
    per_option(File, First, Options, "the most cars P in a block", Ps),
    per_option(File, Second, Options, "the block length Q", Qs),
    Second = Number-_,
    maplist(capacity(File:Number), Ps, Qs, Capacities).
capacities(_, Header, _, _, _) :-
    bad_input(Header, "two lines of capacities must follow; the file is cut \c
                       short", []).

per_option(File, Number-Line, Options, Meaning, Numbers) :-
    (   numbers(Line, nonneg, Numbers),
        length(Numbers, Options)
    ->  true
    ;   format(string(Expected), "~w for each of ~d options",
               [Meaning, Options]),
        unexpected_line(File:Number, Expected, Line)
    ).

%   P > Q would restrict nothing, and so hide that the lines are swapped.

capacity(Where, P, Q, P/Q) :-
    (   Q =:= 0
    ->  bad_input(Where, "a block length must be above 0", [])
    ;   P > Q
    ->  bad_input(Where, "a block of ~d cannot hold ~d cars; the line of block \c
                          lengths comes second", [Q, P])
    ;   true
    ).

class(File, Options, Number-Line, class(Class, Demand, Flags), Seen,
      [Class|Seen]) :-
    Where = File:Number,
    (   numbers(Line, nonneg, [Class, Demand|Flags]),
        length(Flags, Options)
    ->  maplist(must_be_within(Where, flag, 0, 1), Flags)
    ;   format(string(Expected), "`CLASS DEMAND` and a 0 or 1 for each of ~d \c
                                  options", [Options]),
        unexpected_line(Where, Expected, Line)
    ),
    (   memberchk(Class, Seen)
    ->  bad_input(Where, "class ~d is defined twice", [Class])
    ;   true
    ).

must_meet_demand(Header, Count, Classes) :-
    findall(Demand, member(class(_, Demand, _), Classes), Demands),
    sum_list(Demands, Total),
    (   Total =:= Count
    ->  true
    ;   bad_input(Header, "declares ~d cars but the demands add up to ~d",
                  [Count, Total])
    ).
