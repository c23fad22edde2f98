:- module(test_assignment, []).

/** <module> all_distinct/1, element/3, global_cardinality/2,3 and circuit/1 beside clpfd
*/

:- use_module(library(apply)).
:- use_module(library(clpfd), []).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/reference).

bad_arguments(Goal) :-
    member(Name, [all_distinct, circuit]),
    member(List, [_, a, [_|_], [0, a], [1+1, 1]]),
    Goal =.. [Name, List].
bad_arguments(element(Index, List, Value)) :-
    member([Index, List, Value],
           [ [_, _, _], [_, a, _], [_, [1|_], _], [a, [1], _], [a, [], _], [1, [1, a], _],
             [_, [1], 0+1], [_, [], a], [0, [1], _], [-1, [1], _], [2, [1], _]
           ]).
bad_arguments(global_cardinality(Vars, Pairs)) :-
    member(Vars/Pairs,
           [ _/[], a/[], [a]/[1-_], [_]/_, [_]/a, [_]/[], [_]/[a], [_]/[_], [_]/[a-1], [_]/[_-1],
             [_]/[1-a], [_]/[2-0, 1-1, 2-0], [_]/[1-(-1), 2-_]
           ]).
bad_arguments(global_cardinality([_, _], [1-_, 2-_], Options)) :-
    member(Options,
           [ _, a, [_], [cost(_, _)], [cost(_, a)], [cost(_, [[1, 2], [3, a]])],
             [cost(_, [[1, 2]])], [cost(a, [[1, 2], [3, 4]])]
           ]).

unlabelled(all_distinct([1, _])).
unlabelled(( [X, Y] ins 1\/3, Z in 1..4, all_distinct([X, Y, Z]) )).
unlabelled(( [X, Y, Z] ins 1\/500, all_distinct([X, Y, Z]) )).
unlabelled(element(_, [1, 500, 9], _)).
unlabelled(element(2, [_, _], _)).
unlabelled(( X in 1..2, Y in 5..sup, element(_, [X, Y], _) )).
unlabelled(( X in 1\/3, Y in 5..6, V in 2\/5, element(_, [X, Y], V) )).
unlabelled(global_cardinality([], [1-_])).
unlabelled(global_cardinality([_], [1-_], [unknown])).
unlabelled(( [X, Y] ins 1..2, global_cardinality([X, Y, _], [1-1, 2-1, 3-1], Options) )) :-
    member(Options, [[], [consistency(value)]]).
unlabelled(global_cardinality([_, _], [7-_, 3-_], [cost(_, [[1, 20], [3, 40]])])).
unlabelled(global_cardinality([_, _], [1-_, 2-_], [cost(_+1, [[1, 2, 9], [3]])])).
unlabelled(circuit(Successors)) :-
    member(Successors, [[], [_], [_, _], [_, _, _], [2, 1, _, _]]).
unlabelled(( [A, B, C] ins 1..3, circuit([A, B, C, _, _, _]) )).

random_goal(all_distinct, Vars, all_distinct(Vars)).
random_goal(element, [Index, Value|Items], element(Index, [2|Items], Value)).
random_goal(circuit, Vars, circuit(Vars)).
random_goal(cardinality, [A, B|Vars], global_cardinality(Vars, Pairs, Options)) :-
    random_member(Options, [[], [consistency(value)]]),
    random_permutation([A, B, 0, _, _, _], Counts),
    pairs_keys_values(Pairs, [1, 2, 3, 4, 5, 6], Counts).

random_domain(Var, Var in A \/ B \/ C) :-
    maplist(random_between(1, 6), [A, B, C]).

% What the goals leave of each domain, and their solutions.
outcome(Module, Goals, Vars, Left, Solutions) :-
    Post = maplist(Module:call, Goals),
    findall(Place-Value,
            ( Post, nth1(Place, Vars, Var), between(1, 6, Value), allows(Module, Var, Value) ),
            Left),
    findall(Vars, ( Post, Module:label(Vars) ), Found),
    msort(Found, Solutions).

allows(Module, Var, Value) :-
    Module:fd_dom(Var, Domain),
    Value in Domain.

latin(Rows) :-
    append(Rows, Cells),
    length(Rows, Size),
    Cells ins 1..Size,
    transpose(Rows, Columns),
    maplist(all_distinct, Rows),
    maplist(all_distinct, Columns).

boxes([], [], []).
boxes([A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]) :-
    all_distinct([A, B, C, D, E, F, G, H, I]),
    boxes(Top, Middle, Bottom).

counted(Count, Key, Key-Count).

:- begin_tests(assignment).

test(bad_arguments, forall(bad_arguments(Goal))) :-
    same_as_clpfd(Goal).

test(unlabelled, forall(unlabelled(Goal))) :-
    same_as_clpfd(Goal).

test(prunes_no_less_than_clpfd,
     forall(( member(Kind, [all_distinct, element, circuit, cardinality]), between(1, 25, Seed) ))) :-
    set_random(seed(Seed)),
    length(Vars, 6),
    maplist(random_domain, Vars, Domains),
    once(random_goal(Kind, Vars, Goal)),
    outcome(clpfd, [Goal|Domains], Vars, Allowed, Expected),
    outcome(lsdl, [Goal|Domains], Vars, Left, Solutions),
    assertion(subset(Left, Allowed)),
    assertion(Solutions == Expected).

test(sudoku_needs_no_labeling, true(ground(Rows))) :-
    Rows = [R1, R2, R3, R4, R5, R6, R7, R8, R9],
    Rows = [ [_, _, _, _, _, _, _, 1, _],
             [4, _, _, _, _, _, _, _, _],
             [_, 2, _, _, _, _, _, _, _],
             [_, _, _, _, 5, _, 4, _, 7],
             [_, _, 8, _, _, _, 3, _, _],
             [_, _, 1, _, 9, _, _, _, _],
             [3, _, _, 4, _, _, 2, _, _],
             [_, 5, _, 1, _, _, _, _, _],
             [_, _, _, 8, _, 6, _, _, _]
           ],
    latin(Rows),
    maplist(boxes, [R1, R4, R7], [R2, R5, R8], [R3, R6, R9]).

test(hall_set_leaves_wide_domains, Domains == [1..6\/10..50000000, inf..6\/10..sup]) :-
    [A, B] ins 8..9,
    X in 1..50000000,
    all_distinct([A, X, 7, B, Y]),
    maplist(fd_dom, [X, Y], Domains).

test(hall_set_at_the_largest_values, Max =:= Top - 2) :-
    Top is 2^62 - 1,
    Low is Top - 1,
    Bottom is -Top,
    [A, B] ins Low..Top,
    X in Bottom..Top,
    all_distinct([A, B, X]),
    fd_sup(X, Max).

test(index_beyond_all_values, fail) :-
    Index is 2^70,
    element(Index, [1], _).

test(no_variables_and_no_keys) :-
    global_cardinality([], []).

test(magic_sequence, all(Vars == [[6, 2, 1, 0, 0, 0, 1, 0, 0, 0]])) :-
    numlist(0, 9, Keys),
    pairs_keys_values(Pairs, Keys, Vars),
    global_cardinality(Vars, Pairs),
    label(Vars).

test(long_circuit, true(is_set(Successors))) :-
    length(Successors, 2000),
    circuit(Successors),
    lsdl_solve(Successors, [max_iterations(10000)]).

test(many_variable_counts, forall(member(KeyCount, [20, 200]))) :-
    Length is 5*KeyCount,
    length(Vars, Length),
    numlist(1, KeyCount, Keys),
    maplist(counted, Counts, Keys, Pairs),
    Counts ins 4..6,
    global_cardinality(Vars, Pairs),
    lsdl_solve(Vars, [max_iterations(10000)]),
    msort(Vars, Sorted),
    clumped(Sorted, Found),
    assertion(Found == Pairs).

:- end_tests(assignment).
