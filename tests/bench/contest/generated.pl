:- module(bench_generated,
          [ is_generated/1,             % +Instance
            generated/2,                % +Instance, -Problem
            square/3                    % +Order, -Rows, ?Cells
          ]).

/** <module> Instances that need no file, the same on every run
*/

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, member/2, nth0/3, numlist/3, sum_list/2]).
:- use_module(library(random)).

%!  is_generated(+Instance:compound) is semidet.

is_generated(Instance) :-
    functor(Instance, Family, _),
    memberchk(Family, [queens, pairwise, magic, assignment, sparse, rb, latin, packing, flexible,
                       routing]).

%!  generated(+Instance:compound, -Problem:compound) is semidet.

generated(Instance, Problem) :-
    set_random(seed(1)),
    draw(Instance, Problem).

draw(queens(N), queens(N)).
draw(pairwise(N), pairwise(N)).
draw(magic(N), magic(N)).
draw(assignment(N), assignment(Rows)) :-
    square(N, Rows, Costs),
    maplist(random_between(1, 1000), Costs).
draw(sparse(EdgeCount), colouring(graph(Vertices, Edges), 5)) :-
    Vertices is EdgeCount // 4 + 1,
    findall(U-W, ( between(1, EdgeCount, _), random_edge(Vertices, U, W) ), Drawn),
    sort(Drawn, Edges).
% Model RB (Xu and Li, 2000) with the parameters of the `frb` files, and a hidden solution.
draw(rb(N), frb(problem(N, Size, Constraints))) :-
    Size is round(N ** 0.8),
    Count is round(0.8 / log(4/3) * N * log(N)),
    length(Hidden, N),
    maplist(random(0, Size), Hidden),
    length(Constraints, Count),
    maplist(random_conflicts(Hidden, Size), Constraints).
% A cyclic Latin square, shuffled, with about as many holes as makes it hardest.
draw(latin(N), qwh(Rows)) :-
    numlist(1, N, Symbols),
    maplist(random_permutation(Symbols), [Down, Across, Names]),
    findall(Cell,
            (   member(I, Down),
                member(J, Across),
                Index is (I + J) mod N,
                ( random_float < 1.7 * N ** -0.45 -> Cell = 0 ; nth0(Index, Names, Cell) )
            ),
            Cells),
    square(N, Rows, Cells).
% Sizes and capacity as in Falkenauer's uniform class, and a quarter more bins than the sizes need.
draw(packing(N), packing(Sizes, 150, Count)) :-
    length(Sizes, N),
    maplist(random_between(20, 100), Sizes),
    sum_list(Sizes, Total),
    Count is ceiling(Total / 120).
% N jobs of 5 kinds, with as many operations as there are machines.
draw(flexible(N), flexible(Jobs, Setups, Horizon)) :-
    Machines is N // 3 + 3,
    length(Jobs, N),
    maplist(random_job(Machines), Jobs),
    findall(Row, ( between(1, 5, From), setup_row(From, Row) ), Setups),
    Horizon is N * Machines * (50 + 20).
% Customers in a square around the depot, and vehicles that are about 90% full.
draw(routing(N), routing(Distances, Demands, 100, Vehicles)) :-
    findall(X-Y, ( between(1, N, _), maplist(random_between(0, 1000), [X, Y]) ), Places),
    maplist(distances([500-500|Places]), [500-500|Places], Distances),
    length(Demands, N),
    maplist(random_between(1, 24), Demands),
    sum_list(Demands, Total),
    Vehicles is ceiling(Total / 95).

random_job(Machines, Kind-Operations) :-
    random_between(1, 5, Kind),
    length(Operations, Machines),
    maplist(random_modes(Machines), Operations).

random_modes(Machines, Modes) :-
    random_between(1, 3, Count),
    randset(Count, Machines, Ids),
    findall(Id-Duration, ( member(Id, Ids), random_between(10, 50, Duration) ), Modes).

setup_row(From, Row) :-
    findall(Time, ( between(1, 5, To), ( To =:= From -> Time = 0 ; random_between(5, 20, Time) ) ),
            Row).

distances(Places, X0-Y0, Row) :-
    findall(Distance,
            ( member(X-Y, Places), Distance is round(sqrt((X - X0)**2 + (Y - Y0)**2)) ),
            Row).

random_edge(Vertices, U, W) :-
    random_between(1, Vertices, A),
    Others is Vertices - 1,
    random_between(1, Others, Step),
    B is (A + Step - 1) mod Vertices + 1,
    U is min(A, B),
    W is max(A, B).

random_conflicts(Hidden, Size, forbidden(X, Y, Forbidden)) :-
    length(Hidden, N),
    random_edge(N, U, W),
    maplist(succ, [X, Y], [U, W]),
    nth0(X, Hidden, HiddenX),
    nth0(Y, Hidden, HiddenY),
    Last is Size - 1,
    findall([A, B], ( between(0, Last, A), between(0, Last, B), A-B \== HiddenX-HiddenY ), Pairs),
    random_permutation(Pairs, Shuffled),
    Quarter is round(Size * Size / 4),
    length(Chosen, Quarter),
    append([Chosen, _], Shuffled),
    !,
    sort(Chosen, Forbidden).

%!  square(+Order:positive_integer, -Rows:list(list), ?Cells:list) is semidet.

square(N, Rows, Cells) :-
    findall(Row, ( between(1, N, _), length(Row, N) ), Rows),
    append(Rows, Cells).
