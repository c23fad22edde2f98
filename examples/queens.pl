/*  Place N queens on an N by N board so that none attacks another.

        swipl examples/queens.pl 8 --board
*/

:- use_module(lib/example).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Place N queens. Prints a line `ROW COLUMN` for each."),
                   argument('N', natural, N, "The size of the board"),
                   option(board, boolean, -, "Draw the board instead"),
                   picture("the board")
                 ], Options),
    solve(queens(N, Queens), Queens, Options),
    must_hold(peaceful(N, Queens)),
    save_picture(Options, board(Queens)),
    (   option(board(true), Options)
    ->  maplist(draw_row(N), Queens)
    ;   forall(nth1(Row, Queens, Column), format("~d ~d~n", [Row, Column]))
    ),
    solved("~d-queens", [N]).

%!  queens(+N:integer, -Queens:list) is semidet.
%
%   The model: Queens has the column of the queen in each row.

queens(N, Queens) :-
    length(Queens, N),
    Queens ins 1..N,
    safe(Queens).

safe([]).
safe([Q|Qs]) :-
    no_attack(Qs, Q, 1),
    safe(Qs).

no_attack([], _, _).
no_attack([Q1|Qs], Q, D) :-
    Q #\= Q1,
    abs(Q-Q1) #\= D,
    D1 is D + 1,
    no_attack(Qs, Q, D1).

%!  peaceful(+N:integer, +Queens:list) is semidet.
%
%   The check, which uses no constraints: the queens take N columns and
%   N diagonals in each direction.

peaceful(N, Queens) :-
    numlist(1, N, Rows),
    msort(Queens, Columns),
    Columns == Rows,
    maplist(plus, Rows, Queens, Sums),
    maplist(plus, Rows, Differences, Queens),
    is_set(Sums),
    is_set(Differences).

draw_row(N, Queen) :-
    findall(Square,
            (   between(1, N, Column),
                ( Column =:= Queen -> Square = 'Q' ; Square = '.' )
            ),
            Squares),
    atomic_list_concat(Squares, ' ', Row),
    writeln(Row).

board(Queens, grid(Rows, [title(Title), rows(Ns), columns(Ns), checkered(true)])) :-
    length(Queens, N),
    numlist(1, N, Ns),
    format(string(Title), "~d queens", [N]),
    maplist(squares_up_to, Queens, Rows).

squares_up_to(Queen, Squares) :-
    findall('', between(2, Queen, _), Squares, ['\u265B']).
