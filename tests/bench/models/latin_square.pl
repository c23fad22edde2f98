/*  Fill the holes, written 0, of a Latin square.
*/

:- use_module(library(lsdl)).

latin_square(Givens, Cells) :-
    maplist(maplist(cell), Givens, Rows),
    append(Rows, Cells),
    length(Rows, N),
    Cells ins 1..N,
    transpose(Rows, Columns),
    maplist(all_distinct, Rows),
    maplist(all_distinct, Columns).

cell(Given, Cell) :-
    (   Given =:= 0
    ->  true
    ;   Cell = Given
    ).
