:- module(test_route_models,
          [ spelling/1,                 % -Spelling
            model/6,                    % +Shape, +Spelling, +Matrix, +Rules, -Vars, -Objective
            grid_model/6,               % +Relation, +Loads, +Matrix, -Rows, -Cells, -Cost
            window_model/4,             % +Matrix, +Windows, -Vars, -Cost
            planted_windows/3,          % +Matrix, +Width, -Windows
            keeps_windows/3,            % +Matrix, +Windows, +Successors
            random_matrix/4,            % +Rows, +Columns, +Range, -Matrix
            random_row/4,               % +Columns, +Low, +High, -Row
            symmetric/2,                % +Matrix, -Symmetric
            entry/4,                    % +Matrix, ?I, ?J, ?Cost
            closed_tour/2,              % +Order, -Successors
            visits/2                    % +Successors, -Order
          ]).

/** <module> Models of tours and assignments, in several spellings and with side constraints
*/

:- use_module(library(random)).
:- use_module(library(lsdl)).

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

random_matrix(Rows, Columns, Low-High, Matrix) :-
    length(Matrix, Rows),
    maplist(random_row(Columns, Low, High), Matrix).

random_row(Columns, Low, High, Row) :-
    length(Row, Columns),
    maplist(random_between(Low, High), Row).

symmetric(Matrix, Symmetric) :-
    transpose(Matrix, Columns),
    maplist(maplist(plus), Matrix, Columns, Symmetric).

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

visits(Successors, Order) :-
    same_length(Successors, Order),
    foldl(visit(Successors), Order, 1, _).

visit(Successors, Node, Node, Next) :-
    nth1(Node, Successors, Next).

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

closed_tour([First|Order], Successors) :-
    append(Order, [First], Nexts),
    pairs_keys_values(Arcs, [First|Order], Nexts),
    keysort(Arcs, Sorted),
    pairs_values(Sorted, Successors).

model(Shape, Spelling, Matrix, Rules, Vars, Objective) :-
    same_length(Matrix, Vars),
    post_shape(Shape, Vars),
    total(Spelling, Matrix, Vars, Total),
    maplist(post_rule(Vars), Rules, Fees),
    foldl([Fee, Sum, Sum + Fee]>>true, Fees, Total, Objective).

%   A row that takes no cell takes a further column, which is free.

grid_model(Relation, Loads, Matrix, Rows, Cells, Cost) :-
    maplist(same_length, Matrix, Rows),
    maplist(sum_is(Relation), Rows),
    transpose(Rows, Columns),
    maplist([Column, Low-High]>>(sum(Column, #>=, Low), sum(Column, #=<, High)), Columns, Loads),
    append(Rows, Cells),
    append(Matrix, Entries),
    scalar_product(Entries, Cells, #=, Cost).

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
