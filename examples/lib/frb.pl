:- module(example_frb,
          [ read_frb/3                  % +File, -Problem, +Options
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(dcg/basics), [remainder//1, string//1]).
:- use_module(library(lists), [append/3]).
:- use_module(library(option), [option/2]).
:- use_module(bad_input).
:- use_module(text).

/** <module> Binary constraint problems in Model RB's format

Each line forbids pairs of values to two variables:

    X Y: (A B) (A B) ...

There is no header. A file named `frbN-D-I.csp` has the variables 0 to
N-1, each with the values 0 to D-1.
*/

%!  read_frb(+File:atom, -Problem:compound, +Options:list) is det.
%
%   Problem is problem(N, D, Constraints). Each constraint is
%   forbidden(X, Y, Pairs), where Pairs is an ordered set of lists
%   `[A, B]`. The options variables(N) and values(D) take precedence
%   over the name of File.
%
%   @error bad_input(Where, Cause) if File is malformed, or if neither
%   its name nor Options give N and D.

read_frb(File, problem(N, D, Constraints), Options) :-
    file_lines(File, holds_data, Lines),
    size(File, Options, variables(N)),
    size(File, Options, values(D)),
    LastVariable is N - 1,
    LastValue is D - 1,
    maplist(constraint(File, LastVariable, LastValue), Lines, Constraints).

%   No count would show that a mistyped first line had been taken for a title.

holds_data(Line) :-
    (   starts_with_number(Line)
    ->  true
    ;   line_tokens(Line, Tokens),
        append(_, ['(', A, B|_], Tokens),
        maplist(integer, [A, B])
    ->  true
    ).

%   The contents cannot settle a size: a value that no line forbids
%   would be lost, and with it perhaps the only solution.

size(_, Options, Size) :-
    option(Size, Options),
    !.
size(File, _, Size) :-
    file_base_name(File, Name),
    downcase_atom(Name, Lower),
    atom_codes(Lower, Codes),
    phrase(sizes_in_name(Sizes), Codes),
    !,
    memberchk(Size, Sizes).
size(File, _, _) :-
    bad_input(File, "the name does not give the numbers of variables and \c
                     values as frbN-D-1.csp does; give them with \c
                     --variables=N --values=D", []).

sizes_in_name([variables(N), values(D)]) -->
    string(_), "frb", natural(N), ( "-" | "_" ), natural(D), remainder(_).

constraint(File, LastVariable, LastValue, Number-Line, forbidden(X, Y, Pairs)) :-
    Where = File:Number,
    line_tokens(Line, Tokens),
    (   Tokens = [X, Y, :, Open|Rest],
        integer(X), integer(Y)
    ->  must_be_within(Where, variable, 0, LastVariable, X),
        must_be_within(Where, variable, 0, LastVariable, Y),
        (   X =:= Y
        ->  bad_input(Where, "the constraint joins variable ~d to itself", [X])
        ;   true
        ),
        pairs([Open|Rest], 1, Where, LastValue, Listed),
        sort(Listed, Pairs)
    ;   unexpected_line(Where, "`X Y: (A B) (A B) ...` in whole numbers", Line)
    ).

pairs([], _, _, _, []).
pairs([Token|Tokens], Index, Where, LastValue, [[A, B]|Pairs]) :-
    (   Token == '(',
        Tokens = [A, B, ')'|Rest],
        integer(A), integer(B)
    ->  must_be_within(Where, value, 0, LastValue, A),
        must_be_within(Where, value, 0, LastValue, B),
        Next is Index + 1,
        pairs(Rest, Next, Where, LastValue, Pairs)
    ;   Token == '(',
        \+ memberchk(')', Tokens)
    ->  bad_input(Where, "pair ~d has no closing bracket; the line is cut short",
                  [Index])
    ;   bad_input(Where, "pair ~d is not `(A B)` with two whole numbers", [Index])
    ).
