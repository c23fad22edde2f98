:- module(example_distances,
          [ dimensions/2,               % ?Type, ?Count
            coordinate/3,               % +Type, +Written, -Coordinate
            distance/4,                 % +Measure, +From, +To, -Distance
            distance_table/3            % +Measure, +Cities, -Distances
          ]).
:- use_module(library(apply), [maplist/3]).

:- set_prolog_flag(optimise, true).

/** <module> The distances of TSPLIB

A city is city(Number, X, Y, Z). A Measure is a type of dimensions/2, or
listed(Layout, Count, Table) for Count cities whose distances are the arguments of
Table. Layout is `full`, or a triangle by rows: upper(Diagonal) or lower(Diagonal),
where Diagonal is 1 if that is listed, else 0.
*/

%!  dimensions(?Type:atom, ?Count:between(2,3)) is nondet.
%
%   Distances of Type are computed from Count coordinates.

dimensions(euc_2d,  2).
dimensions(euc_3d,  3).
dimensions(ceil_2d, 2).
dimensions(man_2d,  2).
dimensions(man_3d,  3).
dimensions(max_2d,  2).
dimensions(max_3d,  3).
dimensions(att,     2).
dimensions(geo,     2).
dimensions(xray1,   3).
dimensions(xray2,   3).

%!  coordinate(+Type:atom, +Written:rational, -Coordinate:float) is det.
%
%   GEO has degrees and minutes, as in 52.31, and TSPLIB's own value of pi.

coordinate(geo, Written, Radians) :-
    !,
    Degrees is truncate(Written),
    Radians is 3.141592 * (Degrees + 5 * (float(Written) - Degrees) / 3) / 180.
coordinate(_, Written, Float) :-
    Float is float(Written).

%!  distance_table(+Measure, +Cities:list, -Distances:list(list(integer))) is det.
%
%   Distances has a row for each of Cities, with the distance to each of them.

distance_table(Measure, Cities, Distances) :-
    maplist(row(Cities, Measure), Cities, Distances).

row([], _, _, []).
row([To|Cities], Measure, From, [Distance|Distances]) :-
    ( From == To -> Distance = 0 ; apart(Measure, From, To, Distance) ),
    row(Cities, Measure, From, Distances).

%!  distance(+Measure, +From:compound, +To:compound, -Distance:integer) is det.

distance(Measure, From, To, Distance) :-
    row([To], Measure, From, [Distance]).

apart(euc_2d, city(_, X1, Y1, _), city(_, X2, Y2, _), Distance) :-
    Distance is truncate(sqrt((X1-X2)*(X1-X2) + (Y1-Y2)*(Y1-Y2)) + 0.5).
apart(euc_3d, city(_, X1, Y1, Z1), city(_, X2, Y2, Z2), Distance) :-
    Distance is truncate(sqrt((X1-X2)*(X1-X2) + (Y1-Y2)*(Y1-Y2) + (Z1-Z2)*(Z1-Z2)) + 0.5).
apart(ceil_2d, city(_, X1, Y1, _), city(_, X2, Y2, _), Distance) :-
    Distance is ceiling(sqrt((X1-X2)*(X1-X2) + (Y1-Y2)*(Y1-Y2))).
apart(man_2d, From, To, Distance) :-
    apart(man_3d, From, To, Distance).
apart(man_3d, city(_, X1, Y1, Z1), city(_, X2, Y2, Z2), Distance) :-
    Distance is truncate(abs(X1-X2) + abs(Y1-Y2) + abs(Z1-Z2) + 0.5).
apart(max_2d, From, To, Distance) :-
    apart(max_3d, From, To, Distance).
apart(max_3d, city(_, X1, Y1, Z1), city(_, X2, Y2, Z2), Distance) :-
    Distance is truncate(max(abs(X1-X2), max(abs(Y1-Y2), abs(Z1-Z2))) + 0.5).
apart(att, city(_, X1, Y1, _), city(_, X2, Y2, _), Distance) :-
    Distance is ceiling(sqrt(((X1-X2)*(X1-X2) + (Y1-Y2)*(Y1-Y2)) / 10)).
apart(geo, city(_, North1, East1, _), city(_, North2, East2, _), Distance) :-
    Turn is cos(East1 - East2),
    Cosine is ((1 + Turn) * cos(North1 - North2) -
               (1 - Turn) * cos(North1 + North2)) / 2,
    Distance is truncate(6378.388 * acos(max(-1.0, min(1.0, Cosine))) + 1).
apart(xray1, From, To, Distance) :-
    slowest_motor(1.0, 1.0, 1.0, From, To, Distance).
apart(xray2, From, To, Distance) :-
    slowest_motor(1.25, 1.5, 1.15, From, To, Distance).
apart(listed(Layout, Count, Table), city(From, _, _, _), city(To, _, _, _), Distance) :-
    weight_index(Layout, Count, From, To, Index),
    arg(Index, Table, Distance).

%   Three motors turn a diffractometer at once, and the first may go either way round.

slowest_motor(SpeedX, SpeedY, SpeedZ, city(_, X1, Y1, Z1), city(_, X2, Y2, Z2), Time) :-
    Turn is min(abs(X1-X2), abs(abs(X1-X2) - 360)),
    Time is truncate(100 * max(Turn / SpeedX, max(abs(Y1-Y2) / SpeedY, abs(Z1-Z2) / SpeedZ)) + 0.5).

weight_index(full, Count, From, To, Index) :-
    Index is (From - 1) * Count + To.
weight_index(lower(Diagonal), _, From, To, Index) :-
    Length is max(From, To) - 1 + Diagonal,
    Index is Length * (Length - 1) // 2 + min(From, To).
weight_index(upper(Diagonal), Count, From, To, Index) :-
    Above is min(From, To) - 1,
    Index is Above * (Count + Diagonal) - Above * (Above + 1) // 2 +
             abs(From - To) + Diagonal.
