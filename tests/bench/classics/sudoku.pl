/*  A sudoku that propagation alone completes. Each row is written as one number.
*/

:- use_module(library(lsdl)).

answer(9, Numbers) :-
    givens(Lines),
    maplist(row, Lines, Rows),
    transpose(Rows, Columns),
    findall(Top-Left, ( member(Top, [0, 3, 6]), member(Left, [0, 3, 6]) ), Corners),
    maplist(box(Rows), Corners, Boxes),
    append([Rows, Columns, Boxes], Units),
    maplist(all_distinct, Units),
    maplist(row_number, Rows, Numbers).

row(Line, Cells) :-
    string_chars(Line, Chars),
    maplist(cell, Chars, Cells),
    Cells ins 1..9.

cell(Char, Cell) :-
    ignore(char_type(Char, digit(Cell))).

box(Rows, Top-Left, Box) :-
    three_after(Top, Rows, Band),
    maplist(three_after(Left), Band, Parts),
    append(Parts, Box).

three_after(Count, List, [A, B, C]) :-
    length(Skipped, Count),
    append(Skipped, [A, B, C|_], List).

row_number(Row, Number) :-
    atomic_list_concat(Row, Digits),
    atom_number(Digits, Number).

givens([ ".......1.",
         "4........",
         ".2.......",
         "....5.4.7",
         "..8...3..",
         "..1.9....",
         "3..4..2..",
         ".5.1.....",
         "...8.6..."
       ]).
