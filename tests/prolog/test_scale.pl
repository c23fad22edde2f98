:- module(test_scale, []).

/** <module> What a post and a large model cost, in inferences, moves and bytes
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/growth).
:- use_module(support/models).
:- use_module(support/settings).

inferences(Goal, Count) :-
    \+ \+ Goal,
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Count is After - Before.

% With X and Y in the store, Goal takes at most so many inferences.
budget(X, Y, X #\= Y, 25).
budget(X, _, _ #= X + 3, 30).
budget(X, Y, _ #<==> abs(X - Y) #\= 1, 70).
budget(X, Y, X #= 1 #\/ Y #> X, 30).
budget(X, Y, lsdl_soft(abs(X - Y) #\= 1, 3), 70).
budget(X, Y, sum([X, Y], #=<, 150), 60).
budget(X, Y, tuples_in([[X, Y]], Rows), 100) :-
    findall([A, B], ( between(1, 30, A), between(1, 30, B), A =\= B ), Rows).
budget(_, _, Vars ins 1..5, 9000) :-
    length(Vars, 1000).

diagonal_queens(Size, Queens) :-
    length(Queens, Size),
    Queens ins 1..Size,
    numlist(1, Size, Rows),
    maplist(diagonals, Queens, Rows, Rising, Falling),
    maplist(all_different, [Queens, Rising, Falling]).

diagonals(Queen, Row, Rising, Falling) :-
    Rising #= Queen + Row,
    Falling #= Queen - Row.

:- begin_tests(scale).

test(a_post_takes_few_inferences, forall(budget(X, Y, Goal, Most))) :-
    [X, Y] ins 1..100,
    inferences(Goal, Count),
    assertion(Count =< Most).

test(large_queens_need_few_moves, forall(member(Search, [lsdl_solve, labeling([ff])]))) :-
    diagonal_queens(4000, Queens),
    growth(moves, call(Search, Queens), Moves),
    assertion(Moves < 500),
    diagonal_queens(4000, Queens).

test(a_queen_takes_few_bytes) :-
    growth(memory, diagonal_queens(4096, _), Bytes),
    assertion(Bytes < 4096 * 3200).

test(a_greedy_start_keeps_hints, Kept == Hinted) :-
    length(Vars, 400),
    Vars ins 1..400,
    length(First, 100),
    append(First, _, Vars),
    numlist(101, 200, Hinted),
    lsdl_hint(First, Hinted),
    with_options([mode(batch)], all_different(Vars)),
    lsdl_value(First, Kept).

test(later_posts_of_a_long_run_repair_less) :-
    pigeons(20, [Pigeon|_]),
    lsdl_value(Pigeon, _, [max_iterations(1), status(unknown)]),
    Posts = maplist(#\=(Pigeon)),
    length(Early, 500),
    length(Late, 500),
    growth(iterations, call(Posts, Early), Many),
    growth(iterations, call(Posts, Late), Few),
    assertion(( 0 < Few, Few < Many / 4 )).

test(ins_takes_repeats_integers_and_copies, Domains == [2..3, 2..3, 2..5, 1..3]) :-
    X in 1..3,
    copy_term(X, Copy),
    [Y, 4, Copy, Z, Y] ins 2..5,
    Y #< 4,
    maplist(fd_dom, [Y, Copy, Z, X], Domains).

test(ins_links_no_variables, Goals == [lsdl:(Copy in 1..5)]) :-
    [X, _] ins 1..5,
    copy_term(X, Copy, Goals).

test(a_definition_may_bring_other_new_variables, X == 7) :-
    _ in 1..2,
    X #= Y + Z,
    Y-Z = 3-4.

:- end_tests(scale).
