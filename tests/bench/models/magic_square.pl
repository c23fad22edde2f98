/*  Arrange 1 to N*N in a square whose rows, columns and two diagonals have the same sum.
*/

:- use_module(library(lsdl)).

magic_square(N, Cells) :-
    square_lines(N, Cells, Lines),
    Last #= N*N,
    Total #= N * (Last+1) // 2,
    Cells ins 1..Last,
    all_different(Cells),
    maplist(adds_up_to(Total), Lines).

adds_up_to(Total, Line) :-
    sum(Line, #=, Total).

square_lines(N, Cells, [Falling, Rising|Straight]) :-
    length(Rows, N),
    maplist(same_length(Rows), Rows),
    append(Rows, Cells),
    transpose(Rows, Columns),
    append(Rows, Columns, Straight),
    numlist(1, N, Places),
    maplist(nth1, Places, Rows, Falling),
    reverse(Rows, Upwards),
    maplist(nth1, Places, Upwards, Rising).

%   The check, which uses no constraints.

is_magic(N, Cells) :-
    Last is N*N,
    numlist(1, Last, Numbers),
    msort(Cells, Sorted),
    Sorted == Numbers,
    square_lines(N, Cells, Lines),
    maplist(sum_list, Lines, Sums),
    sort(Sums, [_]).
