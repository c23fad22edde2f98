:- module(test_entries_general, []).

/** <module> Entries for library(lsdl/general): its edge cases, and each variant of among/4
*/

:- use_module(library(apply), [include/3, maplist/2]).

:- multifile test_vocabulary:constraint/2.

test_vocabulary:constraint(lsdl_general:Goal, test_entries_general:Definition) :-
    general(Goal, Definition).

general(illegal([X], [1]), X =\= 1).
general(illegal([X, 2], [1, 1]), integer(X)).
general(illegal([X, Y, X], [0, 1, 0]), X-Y \== 0-1).
general(atmost(0, [X, Y], [1, 1, 4]), counts([[X, Y]-0-0], [1, 4])).
general(atmost(2, [X, 0, Y, X], [0, 2]), counts([[X, Y, X]-0-1], [0, 2])).
general(atleast(1, [X, Y], [-1, 2]), counts([[X, Y]-1-2], [-1, 2])).
general(atleast(1, [_], []), fail).
general(among(1, [X, Y, Z], [1, 0, -1], [1]), counts([[X+1, Y, Z-1]-1-1], [1])).
general(among(N, [N, X], [0, 0], [1, 2]), counts([[N, X]-N-N], [1, 2])).
general(among([1, 2], [X, Y, Z], [0, 1, 2], [0, 2]), counts([[X, Y+1, Z+2]-1-2], [0, 2])).
general(among([1, 2, 3], [A, B, C, D], [0, 1, 0, -1], [0]),
        counts([[A, B+1, C]-1-2, [B+1, C, D-1]-1-2], [0])).
general(among([0, 1, 2, 2, 3], [A, B, C, D], [0, 0, 1, 0], [1]),
        counts([[A, B]-0-1, [B, C+1]-0-1, [C+1, D]-0-1, [A, B, C+1, D]-2-3], [1])).
general(among([0, 1, 2, 1, 1, 1], [A, B, C, D], [0, 0, 0, 1], [1]),
        counts([[A, B]-0-1, [A, B, C]-1-2, [A, B, C, D+1]-2-3], [1])).
general(among([1, 1, 1, 0, 1, 2], [X, Y, Z], [0, 0, 0], [0, 2]),
        counts([[X]-1-1, [X, Y, Z]-1-2], [0, 2])).

% In each Terms-Low-High, from Low to High of Terms are among Values.
counts(Spans, Values) :-
    maplist(count_within(Values), Spans).

count_within(Values, Terms-Low-High) :-
    include(is_among(Values), Terms, Members),
    length(Members, Count),
    Low =< Count,
    Count =< High.

is_among(Values, Term) :-
    Value is Term,
    memberchk(Value, Values).
