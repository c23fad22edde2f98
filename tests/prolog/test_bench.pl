:- module(test_bench, []).

/** <module> The benchmark harness rejects wrong answers, and stops what overruns
*/

:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random), [random_between/3]).
:- use_module('../bench/contest/check').
:- use_module('../bench/contest/child').
:- use_module('../bench/contest/hungarian').
:- use_module('../bench/contest/verdict').

%   answers(?Problem, ?Right, ?Cost, ?Wrong)

answers(colouring(graph(3, [1-2, 2-3]), 2), [1, 2, 1], 0, [[1, 1, 2], [1, 2, 3]]).
answers(frb(problem(2, 2, [forbidden(0, 1, [[0, 0]])])), [0, 1], 0, [[0, 0], [0, 2]]).
answers(celar(network([1-[1, 5], 2-[2, 5]], [distance(1, 2, >, 1)])), [1, 5], 0, [[1, 2], [1, 9]]).
answers(carseq(Cars), [1, 2, 1], 0, [[1, 1, 2], [2, 1, 2]]) :-
    cars(Cars).
answers(wishes(Cars), [1, 1, 2], 1, [[2, 1, 2]]) :-
    cars(Cars).
answers(queens(4), [2, 4, 1, 3], 0, [[1, 2, 3, 4], [4, 3, 2, 1], [3, 5, 2, 4]]).
answers(magic(3), [2, 7, 6, 9, 5, 1, 4, 3, 8], 0,
        [[7, 2, 6, 5, 9, 1, 3, 4, 8], [5, 5, 5, 5, 5, 5, 5, 5, 5]]).
answers(qwh([[1, 0], [0, 0]]), [1, 2, 2, 1], 0, [[2, 1, 1, 2], [1, 2, 1, 2], [1, 1, 2, 2]]).
answers(assignment([[1, 2], [4, 8]]), [2, 1], 6, [[1, 1], [0, 1]]).
answers(tsp([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]), [2, 3, 4, 1], 14,
        [[2, 1, 4, 3], [2, 3, 1, 4], [2, 3, 4, 2]]).
answers(jobshop([[0-2, 1-1], [0-1]]), [0, 2, 2], 3, [[0, 1, 2], [0, 2, 1], [-1, 2, 2]]).
answers(rcpsp(project([2], [job(2, [1], [2]), job(1, [1], []), job(1, [2], [])])), [0, 2, 3], 4,
        [[0, 1, 3], [0, 2, 2], [0, 2, -1]]).
answers(packing([2, 2, 1], 3, 3), [1, 2, 1], 2, [[1, 1, 2], [1, 2, 4]]).
answers(flexible([1-[[1-2], [1-1, 2-3]], 2-[[1-1]]], [[0, 2], [1, 0]], 20), [1, 0, 2, 2, 1, 4], 5,
        [[1, 0, 2, 2, 1, 3], [1, 0, 2, 1, 1, 4], [2, 0, 2, 2, 1, 4]]).
answers(routing([[0, 1, 2], [1, 0, 4], [2, 4, 0]], [2, 2], 3, 2), [0, 0, 1, 2], 6,
        [[2, 0, 1, 0], [2, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 0]]).

cars(cars(3, [1/2], [class(0, 2, [1]), class(1, 1, [0])])).

wrong_answer(Problem, Values) :-
    answers(Problem, Right, _, Wrong),
    (   member(Values, Wrong)
    ;   Right = [_|Rest],
        member(Values, [[], Rest, [1|Right], [_|Rest]])
    ).

judged(Events, Verdict) :-
    judge_events(assignment([[1, 2], [4, 8]]), 6, 1, Events, Verdict).

random_matrix(Rows) :-
    set_random(seed(1)),
    between(1, 6, N),
    between(1, 8, _),
    findall(Row, ( between(1, N, _), length(Row, N), maplist(random_between(-9, 9), Row) ), Rows).

can_stop_children :-
    absolute_file_name(path(setsid), _, [access(execute), file_errors(fail)]).

:- begin_tests(bench).

test(right_answer, [forall(answers(Problem, Values, Expected, _)), Cost == Expected]) :-
    answer_cost(Problem, Values, Cost).

test(wrong_answer, [forall(wrong_answer(Problem, Values)), fail]) :-
    answer_cost(Problem, Values, _).

test(false_claim, forall(member(Events, [ [solution(0.1, 5, [2, 1])],
                                          [solution(0.1, 9, [1, 1]), solution(0.2, 6, [2, 1])],
                                          [solution(0.1, 9, [1, 2]), proved(0.2)],
                                          [proved(0.1)]
                                        ]))) :-
    judged(Events, wrong(_)).

test(late_answer_earns_nothing, Outcome-Cost-Time == solved-9-0.5) :-
    judged([solution(0.5, _, [1, 2]), solution(1.5, 6, [2, 1]), proved(1.6)], Result),
    _{outcome:Outcome, cost:Cost, time:Time} :< Result.

test(hungarian, [forall(random_matrix(Rows)), Cost == Least]) :-
    findall(Index, nth1(Index, Rows, _), Indices),
    findall(Sum, ( permutation(Indices, Columns), answer_cost(assignment(Rows), Columns, Sum) ),
            Sums),
    min_list(Sums, Least),
    cheapest_assignment(Rows, Cost).

% The output ends only when the grandchild, which shares it, has ended too.
test(overrun_is_killed, [condition(can_stop_children), Ending-Texts == stopped-["ready"]]) :-
    run_child(sh, ['-c', 'trap "" INT; (sleep 60; echo survived) & echo ready; wait'],
              [limit(0.05), from("ready")], Child),
    _{ending:Ending, lines:Lines} :< Child,
    findall(Text, ( member(_-Text, Lines), Text \== "" ), Texts).

test(exit_status, [condition(can_stop_children), Ending == exit(3)]) :-
    run_child(sh, ['-c', 'exit 3'], [limit(60)], Child),
    get_dict(ending, Child, Ending).

:- end_tests(bench).
