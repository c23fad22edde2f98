:- module(bench_hungarian,
          [ cheapest_assignment/2       % +Rows, -Cost
          ]).

/** <module> The Hungarian method, by shortest augmenting paths

Rows join the matching one at a time. Each column is column(Index, Price, Owner), where Owner is
`free` or the row matched to it, as a term of costs. A matched row always has a column for which its
cost less the price is least, so the lengths on a path are never negative.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, nth1/3]).

%!  cheapest_assignment(+Rows:list(list(integer)), -Cost:integer) is det.
%
%   Cost is the least sum of entries of a square matrix, one from each row and each column.

cheapest_assignment(Rows, Cost) :-
    findall(column(Index, 0, free), nth1(Index, Rows, _), Empty),
    foldl(add_row, Rows, Empty, Columns),
    foldl(add_cost, Columns, 0, Cost).

add_cost(column(Index, _, Row), Sum0, Sum) :-
    arg(Index, Row, Cost),
    Sum is Sum0 + Cost.

%   A label is Distance-way(Column, Changes): the pairs Index-Row that free Column and take it.

add_row(Costs, Columns0, Columns) :-
    Row =.. [costs|Costs],
    maplist(label(Row, 0, []), Columns0, Labels),
    settle(Labels, [], All, Length, Changes),
    maplist(updated(Length, Changes), All, Columns).

label(Row, Base, Changes, Column, Distance-way(Column, [Index-Row|Changes])) :-
    Column = column(Index, Price, _),
    arg(Index, Row, Cost),
    Distance is Base + Cost - Price.

settle(Open0, Settled, All, Length, Changes) :-
    keysort(Open0, [Nearest|Open1]),
    Nearest = Distance-way(column(Index, Price, Owner), Path),
    (   Owner == free
    ->  append(Settled, [Nearest|Open1], All),
        Length = Distance,
        Changes = Path
    ;   arg(Index, Owner, Cost),
        Base is Distance - (Cost - Price),
        maplist(shorten(Owner, Base, Path), Open1, Open),
        settle(Open, [Nearest|Settled], All, Length, Changes)
    ).

shorten(Row, Base, Path, Old-way(Column, OldPath), Label) :-
    label(Row, Base, Path, Column, New-Way),
    (   New < Old
    ->  Label = New-Way
    ;   Label = Old-way(Column, OldPath)
    ).

updated(Length, Changes, Distance-way(column(Index, Price0, Owner0), _),
        column(Index, Price, Owner)) :-
    Price is Price0 - max(0, Length - Distance),
    (   memberchk(Index-Row, Changes)
    ->  Owner = Row
    ;   Owner = Owner0
    ).
