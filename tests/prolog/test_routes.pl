:- module(test_routes, []).

/** <module> Small random tours and assignments against enumeration
*/

:- use_module(library(aggregate)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(lsdl)).
:- use_module(support/routes).

random_range(Range) :-
    random_member(Range, [0-3, 1-100, 1-100, -50-50, 0-1000000000000000]).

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

%   The rules of support/routes.pl, on integers.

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

value(Matrix, Rules, Values, Value) :-
    maplist(fee(Values), Rules, Fees),
    maplist(nth1, Values, Matrix, Costs),
    sum_list(Fees, Fee),
    sum_list(Costs, Cost),
    Value is Fee + Cost.

%   shape(+Shape, -Values): the solutions of a shape.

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
