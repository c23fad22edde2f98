:- module(thesis_generators,
          [ random_problem/3,           % +Shape, +Seed, -Problem
            planted_problem/5,          % +Reading, +Shape, +Seed, -Problem, -Solution
            random_pattern/3,           % +N, +Seed, -Pattern
            permutation_pattern/2       % +Permutation, -Pattern
          ]).

/** <module> Seeded generators of the thesis's random problems

A Shape is shape(N, D, Density, Tightness): N variables have D values each, Density percent of the
pairs of variables have a constraint, and each constraint forbids Tightness percent of its pairs of
values. A Problem is problem(N, D, Constraints), as read_frb/3 gives it.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, nth0/3, numlist/3]).
:- use_module(library(ordsets), [ord_add_element/3, ord_del_element/3, ord_subtract/3]).
:- use_module(library(random), [random_member/2, random_permutation/2]).

:- set_prolog_flag(optimise, true).

%!  random_problem(+Shape:compound, +Seed:integer, -Problem:compound) is det.
%
%   Both percentages are met exactly, after rounding.

random_problem(shape(N, D, Density, Tightness), Seed, problem(N, D, Constraints)) :-
    set_random(seed(Seed)),
    LastVariable is N - 1,
    LastValue is D - 1,
    findall(X-Y, (between(0, LastVariable, X), between(X, LastVariable, Y), X < Y), Edges),
    findall([A, B], (between(0, LastValue, A), between(0, LastValue, B)), Pairs),
    sample(Density, Edges, Constrained),
    maplist(forbid(Tightness, Pairs), Constrained, Constraints).

forbid(Tightness, Pairs, X-Y, forbidden(X, Y, Forbidden)) :-
    sample(Tightness, Pairs, Forbidden).

%   Selection sampling keeps the order, and takes a fraction of the time of randset/3.

sample(Percent, All, Some) :-
    length(All, Total),
    Count is round(Percent * Total / 100),
    sample(All, Total, Count, Some).

sample([], _, _, []).
sample([Item|Items], Total, Count, Some) :-
    Left is Total - 1,
    (   random_float * Total < Count
    ->  Some = [Item|Others], Wanted is Count - 1
    ;   Some = Others, Wanted = Count
    ),
    sample(Items, Left, Wanted, Others).

%!  planted_problem(+Reading:oneof([every,offending]), +Shape:compound, +Seed:integer,
%!                  -Problem:compound, -Solution:list(integer)) is det.
%
%   A random problem, changed as in section 6.5.3 to have a random Solution. Each constraint allows
%   the solution's pair, and forbids two new pairs that each have one of its values. The text can be
%   read to mean `every` constraint, or only the `offending` ones, which forbade the solution.

planted_problem(Reading, Shape, Seed, problem(N, D, Constraints), Solution) :-
    random_problem(Shape, Seed, problem(N, D, Drawn)),
    findall(Value, ( between(1, N, _), Value is random(D) ), Solution),
    maplist(admit(Reading, D, Solution), Drawn, Constraints).

admit(Reading, D, Solution, forbidden(X, Y, Drawn), forbidden(X, Y, Pairs)) :-
    nth0(X, Solution, A),
    nth0(Y, Solution, B),
    (   Reading == offending,
        \+ memberchk([A, B], Drawn)
    ->  Pairs = Drawn
    ;   ord_add_element(Drawn, [A, B], Taken),
        foldl(forbid_another(D), [Value-[A, Value], Value-[Value, B]], Taken, More),
        ord_del_element(More, [A, B], Pairs)
    ).

forbid_another(D, Value-Pair, Pairs0, Pairs) :-
    Last is D - 1,
    findall(Pair, between(0, Last, Value), Line),
    ord_subtract(Line, Pairs0, Allowed),
    (   random_member(New, Allowed)
    ->  ord_add_element(Pairs0, New, Pairs)
    ;   Pairs = Pairs0
    ).

%!  random_pattern(+N:positive_integer, +Seed:integer, -Pattern:list(pair)) is det.
%
%   The pattern of a random permutation of 1 to N, so that some permutation has it.

random_pattern(N, Seed, Pattern) :-
    set_random(seed(Seed)),
    numlist(1, N, Numbers),
    random_permutation(Numbers, Permutation),
    permutation_pattern(Permutation, Pattern).

%!  permutation_pattern(+Permutation:list(integer), -Pattern:list(pair)) is det.
%
%   Pattern has `Monotony-Advance` for each element but the last. Monotony is 1 if the next element
%   is greater, and Advance is 1 if the element's successor comes somewhere later; else they are 0.

permutation_pattern(Permutation, Pattern) :-
    findall(Monotony-Advance,
            (   append(_, [X, Next|Later], Permutation),
                succ(X, Successor),
                ( Next > X -> Monotony = 1 ; Monotony = 0 ),
                ( memberchk(Successor, [Next|Later]) -> Advance = 1 ; Advance = 0 )
            ),
            Pattern).
