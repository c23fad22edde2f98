:- module(test_routes_large, []).

/** <module> Larger tours and assignments

Each has a planted or recomputed optimum, and a limit on iterations that search without the
structure would not meet.
*/

:- use_module(library(aggregate)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(lsdl)).
:- use_module(support/routes).

%   The cheapest way through the rows, or the cities, by dynamic programming on the set of columns
%   that are taken.

cheapest(Family, Matrix, Least) :-
    length(Matrix, Count),
    (   Family == tour
    ->  Matrix = [_|Others],
        foldl(extend(tour, Matrix), Others, [(1-1)-0], Paths),
        aggregate_all(min(Cost + Back),
                      ( member((_-Last)-Cost, Paths), entry(Matrix, Last, 1, Back) ),
                      Least)
    ;   numlist(1, Count, Rows),
        foldl(extend(assignment, Matrix), Rows, [(0-1)-0], [_-Least])
    ).

extend(Family, Matrix, _, States, Cheapest) :-
    findall((More-Next)-Total,
            (   member((Taken-Row)-Cost, States),
                entry(Matrix, Row, Column, Entry),
                Taken /\ 1 << (Column - 1) =:= 0,
                More is Taken \/ 1 << (Column - 1),
                Total is Cost + Entry,
                (   Family == tour
                ->  Next = Column
                ;   Next is Row + 1
                )
            ),
            Longer),
    msort(Longer, Sorted),
    sort(1, @<, Sorted, Cheapest).

%   Cities in a random order on a ring, so that the shortest tour goes once round it. The distance
%   also grows with the square of the gap, which makes that tour the only one.

ring(Count, Order, Matrix) :-
    numlist(2, Count, Others),
    random_permutation(Others, Later),
    Order = [1|Later],
    findall(Place, ( member(City, [1|Others]), nth1(Place, Order, City) ), Places),
    maplist(ring_row(Count, Places), Places, Matrix).

ring_row(Count, Places, From, Row) :-
    maplist(ring_distance(Count, From), Places, Row).

ring_distance(Count, From, To, Distance) :-
    Gap is min(abs(From - To), Count - abs(From - To)),
    Distance is 10 * Gap + Gap * Gap.

%   Each entry is a number for its row plus one for its column, plus a surcharge that is 0 on one
%   permutation. So that is the cheapest, though not row by row.

planted_assignment(Count, Matrix, Least) :-
    random_row(Count, 0, 500, ByRow),
    random_row(Count, 0, 500, ByColumn),
    numlist(1, Count, Columns),
    random_permutation(Columns, Planted),
    maplist(planted_row(ByColumn), ByRow, Planted, Matrix),
    append(ByRow, ByColumn, Shares),
    sum_list(Shares, Least).

planted_row(ByColumn, Base, Planted, Row) :-
    findall(Entry,
            (   nth1(Column, ByColumn, Share),
                (   Column =:= Planted
                ->  Surcharge = 0
                ;   random_between(1, 200, Surcharge)
                ),
                Entry is Base + Share + Surcharge
            ),
            Row).

item(List, Index, Item) :-
    nth1(Index, List, Item).

least(Model, Vars, Objective, Options, Status-Value) :-
    lsdl_batch(Model),
    lsdl_solve(Vars, [minimize(Objective), status(Status), max_iterations(200000)|Options]),
    Value is Objective.

:- begin_tests(routes_large).

test(proved_tours, [ forall(( between(1, 4, Seed), member(Change, [=, symmetric]) )),
                     true(Found == optimal-Least)
                   ]) :-
    set_random(seed(Seed)),
    random_matrix(10, 10, 1-100, Random),
    call(Change, Random, Matrix),
    cheapest(tour, Matrix, Least),
    least(model(circuit, element, Matrix, [], Vars, Cost), Vars, Cost, [], Found).

test(proved_assignments, [forall(between(1, 4, Seed)), true(Found == optimal-Least)]) :-
    set_random(seed(Seed)),
    random_matrix(11, 11, -100-100, Matrix),
    cheapest(assignment, Matrix, Least),
    least(model(distinct(all_different, 11), element, Matrix, [], Vars, Cost),
          Vars, Cost, [], Found).

test(tour_spellings, [forall(spelling(Spelling)), true(Found == optimal-330)]) :-
    set_random(seed(1)),
    ring(30, _, Matrix),
    least(model(circuit, Spelling, Matrix, [], Vars, Cost), Vars, Cost, [], Found).

test(assignment_spellings, [forall(spelling(Spelling)), true(Found == optimal-Least)]) :-
    set_random(seed(1)),
    planted_assignment(30, Matrix, Least),
    least(model(distinct(all_distinct, 30), Spelling, Matrix, [], Vars, Cost),
          Vars, Cost, [], Found).

test(cardinality_cost, Found == optimal-Least) :-
    set_random(seed(2)),
    planted_assignment(40, Matrix, Least),
    same_length(Matrix, Vars),
    findall(Key-1, between(1, 40, Key), Pairs),
    least(global_cardinality(Vars, Pairs, [cost(Cost, Matrix)]), Vars, Cost, [], Found).

test(plain_coefficients, Found == optimal-Least) :-
    numlist(1, 40, Weights),
    aggregate_all(sum(Weight * (41 - Weight)), member(Weight, Weights), Least),
    same_length(Weights, Vars),
    least(( Vars ins 1..50, all_different(Vars), scalar_product(Weights, Vars, #=, Cost) ),
          Vars, Cost, [], Found).

test(large_grid, Found == optimal-Least) :-
    set_random(seed(3)),
    planted_assignment(30, Matrix, Least),
    findall(1-1, member(_, Matrix), Loads),
    least(grid_model(#=, Loads, Matrix, _, Cells, Cost), Cells, Cost, [], Found).

test(budget_without_objective, [forall(member(Spelling, [element, chain])), true(Length == 880)]) :-
    set_random(seed(1)),
    ring(80, _, Matrix),
    lsdl_batch(( model(circuit, Spelling, Matrix, [], Vars, Cost), Cost #=< 880 )),
    lsdl_solve(Vars, [max_iterations(200000)]),
    Length is Cost.

test(impossible_budget, fail) :-
    set_random(seed(1)),
    planted_assignment(40, Matrix, Least),
    lsdl_batch(model(distinct(all_different, 40), element, Matrix, [], Vars, Cost)),
    lsdl_batch(Cost #< Least),
    lsdl_solve(Vars, [max_iterations(200000)]).

%   To swap two neighbours on the ring takes two gaps of 2.

test(precedences, Length == 466) :-
    set_random(seed(1)),
    ring(40, Order, Matrix),
    maplist(item(Order), [5, 20, 21, 30], [A, B, C, D]),
    Rules = [before(A-_, C-_), before(C-_, B-_), before(B-_, D-_)],
    least(model(circuit, element, Matrix, Rules, Vars, Cost), Vars, Cost, [target(466)], _-Length).

test(forbidden_pairs_of_arcs, Length == 466) :-
    set_random(seed(1)),
    ring(40, Order, Matrix),
    maplist(item(Order), [5, 6, 20, 21], [A, B, C, D]),
    same_length(Matrix, Vars),
    maplist(item(Vars), [A, B, C, D], [W, X, Y, Z]),
    least(( model(circuit, element, Matrix, [], Vars, Cost),
            #\ ((W #= B #\/ X #= A) #/\ (Y #= D #\/ Z #= C))
          ), Vars, Cost, [target(466)], _-Length).

test(tight_time_windows) :-
    set_random(seed(1)),
    ring(40, _, Matrix),
    planted_windows(Matrix, 500, Windows),
    lsdl_batch(window_model(Matrix, Windows, Vars, _)),
    lsdl_solve(Vars, [max_iterations(200000)]),
    keeps_windows(Matrix, Windows, Vars).

test(sparse_graph) :-
    set_random(seed(1)),
    numlist(1, 200, Nodes),
    random_permutation(Nodes, Order),
    closed_tour(Order, Planted),
    findall(Arc,
            (   nth1(From, Planted, Next),
                ( To = Next ; random_between(1, 200, To) ),
                member(Arc, [From-To, To-From])
            ),
            Arcs),
    sort(Arcs, Sorted),
    group_pairs_by_key(Sorted, Choices),
    maplist([_-Nexts, X]>>(list_to_fdset(Nexts, Set), X in_set Set), Choices, Vars),
    lsdl_batch(circuit(Vars)),
    lsdl_solve(Vars, [max_iterations(1000000)]),
    visits(Vars, Visits),
    msort(Visits, Nodes),
    forall(nth1(Node, Vars, Successor), memberchk(Node-Successor, Sorted)).

:- end_tests(routes_large).
