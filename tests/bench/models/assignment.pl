/*  Choose one entry from each row and each column of a matrix of costs.
*/

:- use_module(library(lsdl)).

assignment(Rows, Columns, Total) :-
    maplist(element, Columns, Rows, Costs),
    all_different(Columns),
    sum(Costs, #=, Total).
