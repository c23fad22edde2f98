/*  Find a knight's closed tour of an N by N board. The answer is how many squares it visits.
*/

:- use_module(library(lsdl)).

answer(N, Visited) :-
    findall(Row-Column, ( between(1, N, Row), between(1, N, Column) ), Squares),
    maplist(successor(Squares), Squares, Successors),
    circuit(Successors),
    once(labeling([ff], Successors)),
    foldl(ride(Squares, Successors), Squares, Route, 1, 1),
    sort(Route, Distinct),
    length(Distinct, Visited).

successor(Squares, From, Successor) :-
    findall(Index, ( nth1(Index, Squares, To), jump(From, To) ), Targets),
    list_to_fdset(Targets, Set),
    Successor in_set Set.

jump(Row1-Column1, Row2-Column2) :-
    abs((Row1-Row2) * (Column1-Column2)) #= 2.

ride(Squares, Successors, _, From, Index, Next) :-
    nth1(Index, Successors, Next),
    nth1(Index, Squares, From),
    nth1(Next, Squares, To),
    jump(From, To).
