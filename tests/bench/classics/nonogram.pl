/*  Redraw a picture from the lengths of the runs in its rows and columns, without labeling.
*/

:- use_module(library(lsdl)).

answer(Name, Picture) :-
    clues(Name, RowClues, ColumnClues),
    same_length(RowClues, Rows),
    maplist(same_length(ColumnClues), Rows),
    transpose(Rows, Columns),
    maplist(line, RowClues, Rows),
    maplist(line, ColumnClues, Columns),
    maplist(drawn, Rows, Picture).

%   State S has read S cells of the shortest line that has these runs.

line(Runs, Cells) :-
    phrase(runs(Runs, 0, Last), Arcs),
    automaton(Cells, [source(0), sink(Last)], [arc(Last, 0, Last)|Arcs]).

runs([Run|Runs], Start, Last) -->
    [arc(Start, 0, Start)],
    filled(Run, Start, End),
    (   { Runs == [] }
    ->  { Last = End }
    ;   { Next is End + 1 },
        [arc(End, 0, Next)],
        runs(Runs, Next, Last)
    ).

filled(0, End, End) -->
    !.
filled(Run, State, End) -->
    { Next is State + 1, Rest is Run - 1 },
    [arc(State, 1, Next)],
    filled(Rest, Next, End).

drawn(Cells, Text) :-
    maplist(ink, Cells, Chars),
    string_chars(Text, Chars).

ink(Cell, Char) :-
    (   var(Cell)
    ->  Char = (?)
    ;   nth0(Cell, ['.', #], Char)
    ).

clues(arrow,
      [[1], [3], [1,1,1], [1], [1]],
      [[1], [1], [5], [1], [1]]).
clues(boat,
      [[1], [3], [2,2], [3,3], [4,4], [1], [12], [2,2,2,1], [8], [2,2,2,1]],
      [[1,1], [2,1], [1,3], [2,1,1], [3,4], [4,4], [2,2,1], [4,3], [3,4], [2,1,2], [1,2], [1,1]]).
