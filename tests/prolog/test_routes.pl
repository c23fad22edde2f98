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
    foldl([Node, Node, Next]>>nth1(Node, Successors, Next), Order, 1, _).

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
post_shape(grid(Loads), Vars) :-
    length(Loads, Columns),
    Vars ins 1..Columns,
    maplist(indicators(Loads), Vars, Rows),
    grid(Rows, #=, Loads).

grid(Rows, Relation, Loads) :-
    maplist(sum_is(Relation), Rows),
    transpose(Rows, Columns),
    maplist([Column, Low-High]>>(sum(Column, #>=, Low), sum(Column, #=<, High)), Columns, Loads).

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
    Aggregate =.. [Sense, Value],
    (   aggregate_all(bag(Value), ( shape(Shape, Values), value(Matrix, Rules, Values, Value) ), All),
        aggregate_all(Aggregate, member(Value, All), Best)
    ->  Expected = optimal-Best
    ;   Expected = none
    ),
    (   model(Shape, Spelling, Matrix, Rules, Vars, Objective),
        objective(Sense, Objective, Option),
        lsdl_solve(Vars, [Option, status(Status), seed(Seed)])
    ->  once(value(Matrix, Rules, Vars, Found)),
        Result = Status-Found
    ;   Result = none
    ),
    Result == Expected.

:- begin_tests(routes_small).

test(tours, forall(between(1, 60, Seed))) :-
    agrees_with_enumeration(tour, Seed).

test(assignments, forall(between(1, 100, Seed))) :-
    agrees_with_enumeration(assignment, Seed).

:- end_tests(routes_small).
