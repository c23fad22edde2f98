/*  Count the incidence matrices of a balanced block design whose rows and columns are sorted.
*/

:- use_module(library(lsdl)).

answer(design(Points, Blocks, PerPoint, PerBlock, Shared), Count) :-
    length(Rows, Points),
    maplist(row(Blocks, PerPoint), Rows),
    transpose(Rows, Columns),
    maplist(adds_up_to(PerBlock), Columns),
    balanced(Rows, Shared),
    lex_chain(Rows),
    lex_chain(Columns),
    append(Rows, Cells),
    aggregate_all(count, label(Cells), Count).

row(Length, Ones, Row) :-
    length(Row, Length),
    Row ins 0..1,
    adds_up_to(Ones, Row).

adds_up_to(Total, Cells) :-
    sum(Cells, #=, Total).

balanced([], _).
balanced([Row|Rows], Shared) :-
    maplist(meet(Shared, Row), Rows),
    balanced(Rows, Shared).

meet(Shared, As, Bs) :-
    maplist(both, As, Bs, Common),
    adds_up_to(Shared, Common).

both(A, B, Both) :-
    Both #<==> A #/\ B.
