:- module(test_models,
          [ queens/2,                   % +Size, -Rows
            safe_queens/1,              % +Rows
            pigeons/2,                  % +Holes, -Pigeons
            pairwise_different/1        % +Vars
          ]).

/** <module> Small problems whose difficulty is known
*/

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [nth1/3]).
:- use_module(library(lsdl)).

%!  queens(+Size, -Rows) is semidet.

queens(Size, Rows) :-
    length(Rows, Size),
    Rows ins 1..Size,
    no_attacks(Rows).

no_attacks([]).
no_attacks([Row|Rows]) :-
    foldl(no_attack(Row), Rows, 1, _),
    no_attacks(Rows).

no_attack(Row, Other, Distance, Next) :-
    Row #\= Other,
    abs(Row - Other) #\= Distance,
    Next is Distance + 1.

%!  safe_queens(+Rows) is semidet.
%
%   Rows are integers that solve the queens problem.

safe_queens(Rows) :-
    length(Rows, Size),
    maplist(integer, Rows),
    maplist(between(1, Size), Rows),
    forall(( nth1(I, Rows, A), nth1(J, Rows, B), I < J ),
           ( A =\= B, abs(A - B) =\= J - I )).

%!  pigeons(+Holes, -Pigeons) is semidet.
%
%   One pigeon too many. Each numbers the holes in its own way, which hides the clique, so with
%   20 holes no search ends.

pigeons(Holes, [Pigeon|Pigeons]) :-
    length(Pigeons, Holes),
    foldl(pigeon(Holes), [Pigeon|Pigeons], [], _).

pigeon(Holes, Pigeon, Others, [Pigeon-Offset|Others]) :-
    length(Others, Offset),
    First is 1 + Offset,
    Last is Holes + Offset,
    Pigeon in First..Last,
    maplist(elsewhere(Pigeon-Offset), Others).

elsewhere(Pigeon-Offset, Other-OtherOffset) :-
    Pigeon - Offset #\= Other - OtherOffset.

%!  pairwise_different(+Vars) is semidet.

pairwise_different([]).
pairwise_different([Var|Vars]) :-
    maplist(#\=(Var), Vars),
    pairwise_different(Vars).
