:- module(test_routes, []).

/** <module> Tours and assignments, in several spellings and with side constraints

Small problems are compared with enumeration. Larger ones have a planted or recomputed optimum, and
a limit on iterations that search without the structure would not meet.
*/

:- use_module(library(aggregate)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(lsdl)).

                 /*******************************
                 *           SPELLINGS          *
                 *******************************/

spelling(Spelling) :-
    member(Spelling, [element, tuples, shared_table, flat, reified, implied, chain]).

%   total(+Spelling, +Matrix, +Vars, -Total): each of Vars picks an entry of its row.

total(element, Matrix, Vars, Total) :-
    maplist(element, Vars, Matrix, Costs),
    sum(Costs, #=, Total).
total(chain, Matrix, Vars, Total) :-
    maplist(element, Vars, Matrix, Costs),
    foldl([Cost, Before, After]>>(After #= Before + Cost), Costs, 0, Total).
total(tuples, Matrix, Vars, Total) :-
    maplist(cost_first, Matrix, Vars, Costs),
    sum(Costs, #=, Total).
total(shared_table, Matrix, Vars, Total) :-
    findall([I, J, Cost], entry(Matrix, I, J, Cost), Table),
    foldl([X, Cost, [I, X, Cost], I, Next]>>succ(I, Next), Vars, Costs, Tuples, 1, _),
    tuples_in(Tuples, Table),
    sum(Costs, #=, Total).
total(flat, Matrix, Vars, Total) :-
    append(Matrix, Entries),
    foldl(flat_cost(Entries), Matrix, Vars, Costs, 0, _),
    sum(Costs, #=, Total).
total(reified, Matrix, Vars, Total) :-
    maplist(indicators, Matrix, Vars, Rows),
    append(Matrix, Entries),
    append(Rows, Flags),
    scalar_product(Entries, Flags, #=, Total).
total(implied, Matrix, Vars, Total) :-
    maplist(implied_cost, Matrix, Vars, Costs),
    sum(Costs, #=, Total).

cost_first(Row, X, Cost) :-
    findall([Entry, J], nth1(J, Row, Entry), Table),
    tuples_in([[Cost, X]], Table).

flat_cost(Entries, Row, X, Cost, Offset, Next) :-
    Index #= Offset + X,
    element(Index, Entries, Cost),
    length(Row, Length),
    Next is Offset + Length.

indicators(Row, X, Flags) :-
    same_length(Row, Flags),
    foldl(indicator(X), Flags, 1, _).

indicator(X, Flag, J, Next) :-
    Flag #<==> (X #= J),
    succ(J, Next).

implied_cost(Row, X, Cost) :-
    min_list(Row, Low),
    max_list(Row, High),
    Cost in Low..High,
    foldl(implication(X, Cost), Row, 1, _).

implication(X, Cost, Entry, J, Next) :-
    X #= J #==> Cost #= Entry,
    succ(J, Next).

entry(Matrix, I, J, Cost) :-
    nth1(I, Matrix, Row),
    nth1(J, Row, Cost).

                 /*******************************
                 *        RANDOM PROBLEMS       *
                 *******************************/

random_matrix(Rows, Columns, Low-High, Matrix) :-
    length(Matrix, Rows),
    maplist(random_row(Columns, Low, High), Matrix).

random_row(Columns, Low, High, Row) :-
    length(Row, Columns),
    maplist(random_between(Low, High), Row).

random_range(Range) :-
    random_member(Range, [0-3, 1-100, 1-100, -50-50, 0-1000000000000000]).

symmetric(Matrix, Symmetric) :-
    transpose(Matrix, Columns),
    maplist(maplist(plus), Matrix, Columns, Symmetric).

random_rules(Kinds, Rows, Columns, Rules) :-
    random_between(0, 4, Count),
    length(Rules, Count),
    maplist(random_rule(Kinds, Rows, Columns), Rules).

random_rule(Kinds, Rows, Columns, Rule) :-
    random_member(Kind, Kinds),
    randseq(2, Rows, [I, K]),
    random_row(2, 1, Columns, [J, L]),
    random_row(Rows, 0, 3, Weights),
    random_between(1, 60, Weight),
    sum_list(Weights, Sum),
    Limit is Sum * Columns // 2,
    Rule0 =.. [Kind, I-J, K-L],
    (   Kind == budget
    ->  Rule = budget(Weights, Limit)
    ;   Kind == fee
    ->  Rule = fee(I-J, K-L, Weight)
    ;   Rule = Rule0
    ).

%   The rules as constraints. Each adds a fee, mostly 0, to the total.

post_rule(Vars, fixed(I-J, _), 0) :-
    nth1(I, Vars, J).
post_rule(Vars, banned(I-J, _), 0) :-
    nth1(I, Vars, X),
    X #\= J.
post_rule(Vars, clash(I-J, K-L), 0) :-
    nth1(I, Vars, X),
    nth1(K, Vars, Y),
    X #\= J #\/ Y #> L.
post_rule(Vars, fee(I-J, K-L, Weight), Weight * Due) :-
    nth1(I, Vars, X),
    nth1(K, Vars, Y),
    Due #<==> (X #=< J #\/ Y #>= L).
post_rule(Vars, budget(Weights, Limit), 0) :-
    scalar_product(Weights, Vars, #=<, Limit).
post_rule(Vars, before(I-_, K-_), 0) :-
    positions(Vars, Positions),
    nth1(I, Positions, P),
    nth1(K, Positions, Q),
    P #< Q.

positions(Successors, [1|Later]) :-
    length(Successors, Count),
    same_length(Successors, [_|Later]),
    Later ins 2..Count,
    End is Count + 1,
    maplist(followed_by([End|Later]), Successors, [1|Later]).

followed_by(Positions, Successor, Position) :-
    Next #= Position + 1,
    element(Successor, Positions, Next).

%   The same on integers.

fee(Values, fixed(I-J, _), 0) :-
    nth1(I, Values, J).
fee(Values, banned(I-J, _), 0) :-
    \+ nth1(I, Values, J).
fee(Values, clash(I-J, K-L), 0) :-
    \+ ( nth1(I, Values, J), nth1(K, Values, Y), Y =< L ).
fee(Values, fee(I-J, K-L, Weight), Fee) :-
    nth1(I, Values, X),
    nth1(K, Values, Y),
    (   ( X =< J ; Y >= L )
    ->  Fee = Weight
    ;   Fee = 0
    ).
fee(Values, budget(Weights, Limit), 0) :-
    foldl([W, X, S0, S]>>(S is S0 + W * X), Weights, Values, 0, Sum),
    Sum =< Limit.
fee(Values, before(I-_, K-_), 0) :-
    visits(Values, Order),
    nth1(P, Order, I),
    nth1(Q, Order, K),
    P < Q.

visits(Successors, Order) :-
    same_length(Successors, Order),
    foldl(visit(Successors), Order, 1, _).

visit(Successors, Node, Node, Next) :-
    nth1(Node, Successors, Next).

value(Matrix, Rules, Values, Value) :-
    maplist(fee(Values), Rules, Fees),
    maplist(nth1, Values, Matrix, Costs),
    sum_list(Fees, Fee),
    sum_list(Costs, Cost),
    Value is Fee + Cost.

%   post_shape(+Shape, +Vars) and shape(+Shape, -Values): the constraint, and its solutions.

post_shape(circuit, Vars) :-
    circuit(Vars).
post_shape(distinct(Name, Columns), Vars) :-
    Vars ins 1..Columns,
    call(Name, Vars).
post_shape(loads(Loads), Vars) :-
    foldl([Low-High, J-Count, J, Next]>>(Count in Low..High, succ(J, Next)), Loads, Pairs, 1, _),
    global_cardinality(Vars, Pairs).

sum_is(Relation, Row) :-
    Row ins 0..1,
    sum(Row, Relation, 1).

shape(circuit, Successors) :-
    length(Successors, Count),
    numlist(2, Count, Others),
    permutation(Others, Order),
    closed_tour([1|Order], Successors).
shape(distinct(_, Columns), Values) :-
    numlist(1, Columns, All),
    foldl(select, Values, All, _).
shape(loads(Loads), Values) :-
    length(Loads, Columns),
    maplist(between(1, Columns), Values),
    within_loads(Loads, Values).

within_loads(Loads, Values) :-
    forall(nth1(J, Loads, Low-High),
           (   aggregate_all(count, member(J, Values), Count),
               between(Low, High, Count)
           )).

closed_tour([First|Order], Successors) :-
    append(Order, [First], Nexts),
    pairs_keys_values(Arcs, [First|Order], Nexts),
    keysort(Arcs, Sorted),
    pairs_values(Sorted, Successors).

random_loads(Columns, Loads) :-
    length(Loads, Columns),
    maplist([Low-High]>>(random_between(0, 2, Low), random_between(Low, 3, High)), Loads).

random_problem(tour, circuit, Matrix, Rules) :-
    random_between(4, 7, Count),
    random_range(Range),
    random_matrix(Count, Count, Range, Random),
    (   maybe(0.6)
    ->  symmetric(Random, Matrix)
    ;   Matrix = Random
    ),
    random_rules([fixed, banned, clash, fee, budget, before], Count, Count, Rules).
random_problem(assignment, Shape, Matrix, Rules) :-
    random_between(3, 5, Rows),
    (   maybe
    ->  random_between(Rows, 6, Columns),
        random_member(Name, [all_different, all_distinct]),
        Shape = distinct(Name, Columns)
    ;   random_between(2, 4, Columns),
        random_loads(Columns, Loads),
        Shape = loads(Loads)
    ),
    random_range(Range),
    random_matrix(Rows, Columns, Range, Matrix),
    random_rules([fixed, banned, clash, fee, budget], Rows, Columns, Rules).

model(Shape, Spelling, Matrix, Rules, Vars, Objective) :-
    same_length(Matrix, Vars),
    post_shape(Shape, Vars),
    total(Spelling, Matrix, Vars, Total),
    maplist(post_rule(Vars), Rules, Fees),
    foldl([Fee, Sum, Sum + Fee]>>true, Fees, Total, Objective).

objective(min, Expression, minimize(Expression)).
objective(max, Expression, maximize(Expression)).

agrees_with_enumeration(Family, Seed) :-
    set_random(seed(Seed)),
    random_problem(Family, Shape, Matrix, Rules),
    findall(Spelling, spelling(Spelling), Spellings),
    random_member(Spelling, Spellings),
    random_member(Sense, [min, max]),
    same_length(Matrix, Values),
    expected(Sense, Value, ( shape(Shape, Values), value(Matrix, Rules, Values, Value) ), Expected),
    objective(Sense, Objective, Option),
    found(model(Shape, Spelling, Matrix, Rules, Vars, Objective), Vars, [Option, seed(Seed)],
          value(Matrix, Rules, Vars, Total), Total, Expected).

expected(Sense, Value, Solution, Expected) :-
    findall(Value, Solution, All),
    Aggregate =.. [Sense, Value],
    (   aggregate_all(Aggregate, member(Value, All), Best)
    ->  Expected = optimal-Best
    ;   Expected = none
    ).

found(Model, Vars, Options, Measure, Total, Expected) :-
    (   call(Model),
        lsdl_solve(Vars, [status(Status)|Options])
    ->  once(Measure),
        Expected == Status-Total
    ;   Expected == none
    ).

%   A row that takes no cell takes a further column, which is free.

grid_model(Relation, Loads, Matrix, Rows, Cells, Cost) :-
    maplist(same_length, Matrix, Rows),
    maplist(sum_is(Relation), Rows),
    transpose(Rows, Columns),
    maplist([Column, Low-High]>>(sum(Column, #>=, Low), sum(Column, #=<, High)), Columns, Loads),
    append(Rows, Cells),
    append(Matrix, Entries),
    scalar_product(Entries, Cells, #=, Cost).

grid_agrees_with_enumeration(Seed) :-
    set_random(seed(Seed)),
    random_between(3, 4, Width),
    random_matrix(5, Width, -50-50, Matrix),
    random_loads(Width, Loads),
    random_member(Relation-Idle, [(#=)-0, (#=<)-5]),
    randseq(2, 5, [I, K]),
    append(Loads, [0-Idle], AllLoads),
    maplist([Row, Longer]>>append(Row, [0], Longer), Matrix, Wider),
    length(Values, 5),
    expected(min, Value,
             ( shape(loads(AllLoads), Values), value(Wider, [clash(I-1, K-1)], Values, Value) ),
             Expected),
    found(( grid_model(Relation, Loads, Matrix, Rows, Cells, Cost),
            nth1(I, Rows, [X|_]),
            nth1(K, Rows, [Y|_]),
            X + Y #=< 1
          ), Cells, [minimize(Cost), seed(Seed)], Cost = Total, Total, Expected).

%   A window for each city but the first, around its time on a random tour.

planted_windows(Matrix, Width, Windows) :-
    length(Matrix, Count),
    numlist(2, Count, Others),
    random_permutation(Others, Order),
    foldl(planted_window(Matrix, Width), Order, Pairs, 1-0, _),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Windows).

planted_window(Matrix, Width, City, City-(Opens-Closes), Last-Before, City-Time) :-
    once(entry(Matrix, Last, City, Distance)),
    Time is Before + Distance,
    Opens is Time - random(Width),
    Closes is Time + random(Width).

window_model(Matrix, Windows, Vars, Cost) :-
    same_length(Matrix, Vars),
    circuit(Vars),
    maplist(element, Vars, Matrix, Legs),
    sum(Legs, #=, Cost),
    maplist([Opens-Closes, Time]>>(Time in Opens..Closes), Windows, Times),
    Return in 0..1000000,
    maplist(arrival([Return|Times]), Vars, Legs, [0|Times]).

arrival(Times, Successor, Leg, Time) :-
    element(Successor, Times, Next),
    Next #>= Time + Leg.

keeps_windows(Matrix, Windows, Successors) :-
    visits(Successors, [1|Order]),
    foldl(in_time(Matrix, [_|Windows]), Order, 1-0, _).

in_time(Matrix, Windows, City, Last-Before, City-Time) :-
    nth1(Last, Matrix, Row),
    nth1(City, Row, Distance),
    nth1(City, Windows, Opens-Closes),
    Time is max(Opens, Before + Distance),
    Time =< Closes.

windows_agree_with_enumeration(Seed) :-
    set_random(seed(Seed)),
    random_matrix(7, 7, 1-50, Random),
    symmetric(Random, Matrix),
    planted_windows(Matrix, 150, Windows),
    length(Values, 7),
    expected(min, Value, ( shape(circuit, Values), timely(Matrix, Windows, Values, Value) ),
             Expected),
    found(window_model(Matrix, Windows, Vars, Cost), Vars, [minimize(Cost), seed(Seed)],
          timely(Matrix, Windows, Vars, Total), Total, Expected).

timely(Matrix, Windows, Successors, Length) :-
    keeps_windows(Matrix, Windows, Successors),
    value(Matrix, [], Successors, Length).

:- begin_tests(routes_small).

test(tours, forall(between(1, 60, Seed))) :-
    agrees_with_enumeration(tour, Seed).

test(assignments, forall(between(1, 100, Seed))) :-
    agrees_with_enumeration(assignment, Seed).

test(grids, forall(between(1, 40, Seed))) :-
    grid_agrees_with_enumeration(Seed).

test(time_windows, forall(between(1, 20, Seed))) :-
    windows_agree_with_enumeration(Seed).

:- end_tests(routes_small).

                 /*******************************
                 *        LARGER PROBLEMS       *
                 *******************************/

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
