/*  Solves a small problem with whichever library(lsdl) is on the search path, and checks the answer
    in plain Prolog. `make check` runs it on a new build, the install tests on an installed pack.
*/

:- use_module(library(lsdl)).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [nth1/3, numlist/3]).

:- initialization(main, main).

main :-
    length(Queens, 8),
    Queens ins 1..8,
    constrain(Queens),
    lsdl_solve(Queens, [time_limit(60)]),
    is_solution(Queens),
    module_property(lsdl, file(File)),
    format("Solved 8 queens with ~w: ~w~n", [File, Queens]).

constrain([]).
constrain([Queen|Queens]) :-
    foldl(no_attack(Queen), Queens, 1, _),
    constrain(Queens).

no_attack(Queen, Other, Distance, Next) :-
    Queen #\= Other,
    abs(Queen-Other) #\= Distance,
    Next is Distance+1.

is_solution(Queens) :-
    numlist(1, 8, Rows),
    msort(Queens, Sorted),
    Sorted == Rows,
    forall(( nth1(I, Queens, A), nth1(J, Queens, B), I < J ),
           abs(A-B) =\= J-I).
