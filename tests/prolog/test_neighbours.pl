:- module(test_neighbours, []).

/** <module> Living with coroutines, threads, engines, tabling and library(clpfd)
*/

:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(thread), [concurrent_maplist/3]).
:- use_module(library(when)).
:- use_module(support/checkout).
:- use_module(support/enumerate).
:- use_module(support/models).
:- use_module(support/settings).
:- use_module(support/subprocess).
:- use_module(library(clpfd), []).

:- table tabled_queens/2.

tabled_queens(Size, Rows) :-
    queens(Size, Open),
    lsdl_value(Open, Rows).

solved_queens(Size, Rows) :-
    queens(Size, Rows),
    lsdl_solve(Rows).

% Each of these can be called before or after its variables are bound.
random_goal(Vars, Goal) :-
    random_permutation(Vars, [X, Y, Z|_]),
    random_between(0, 2, N),
    random_member(Goal,
                  [ dif(X, Y), dif(X, N), dif(X-Y, N-Z), freeze(X, X =\= N), freeze(X, Y #\= X),
                    freeze(X, Y = Z), when(ground(X-Y), X + Y =:= N), when(?=(X, Y), X \== Y),
                    freeze(X, ( Y = 0 ; Y = N )), clpfd:(X #=< Y),
                    X #< Y, X #\= Y, X + Y #= Z, X = Y
                  ]).

hooked_problem(Seed, Vars, Goals, Solutions) :-
    set_random(seed(Seed)),
    length(Vars, 4),
    random_between(2, 5, Count),
    length(Goals, Count),
    maplist(random_goal(Vars), Goals),
    findall(Vars, ( assigned([0, 1, 2], Vars), maplist(call, Goals) ), Solutions).

check_hooked(Search, Seed) :-
    hooked_problem(Seed, Vars, Goals, Solutions),
    copy_term(Goals, Shown),
    (   Vars ins 0..2,
        maplist(call, Goals),
        call(Search, Vars, Values)
    ->  (   ground(Values),
            memberchk(Values, Solutions)
        ->  true
        ;   throw(wrong(Seed, Shown, Values))
        )
    ;   agree(Seed-Shown, [], Solutions)
    ).

solve(Vars, Vars) :-
    lsdl_solve(Vars).

in_thread(Goal) :-
    thread_create(Goal, Thread),
    thread_join(Thread).

:- begin_tests(coroutines).

test(agree_with_brute_force,
     forall(( member(Search, [solve, lsdl_value]), member(Propagation, [true, false]) ))) :-
    with_options([propagation(Propagation)],
                 forall(between(1, 150, Seed), check_hooked(Search, Seed))).

test(the_one_accepted_value_is_found, X == 77) :-
    X in 1..100,
    freeze(X, X =:= 77),
    lsdl_solve([X]).

test(a_hook_on_a_hidden_neighbour_has_its_say, X-Y == 8-7) :-
    X in 1..9,
    X #= Y + 1,
    freeze(Y, Y =:= 7),
    lsdl_solve([X]).

test(a_hook_may_search, Inner == 2) :-
    X in 1..9,
    freeze(X, ( Inner in 1..2, Inner #> 1, lsdl_solve([Inner]) )),
    lsdl_solve([X]).

test(propagation_wakes_a_goal_once, Count == count(1)) :-
    Count = count(0),
    freeze(X, ( arg(1, Count, N), M is N + 1, nb_setarg(1, Count, M) )),
    X in 1..2,
    X #> 1.

test(a_woken_goal_sees_all_bindings, Seen == 2) :-
    freeze(X, Seen is Y),
    [X, Y] ins 1..2,
    X #< Y.

test(a_hook_may_raise, throws(out)) :-
    X in 1..9,
    freeze(X, throw(out)),
    lsdl_solve([X]).

test(endless_rejection_meets_the_limit,
     [forall(member(Limit, [max_iterations(50), time_limit(0.02)])), Status == unknown]) :-
    X in 1..sup,
    freeze(X, fail),
    lsdl_solve([X], [Limit, status(Status)]),
    var(X).

:- end_tests(coroutines).

:- begin_tests(threads).

test(threads_solve_side_by_side) :-
    concurrent_maplist(solved_queens, [8, 12, 16, 20], Boards),
    maplist(safe_queens, Boards).

test(a_variable_sent_to_a_thread_is_a_copy, Domain == 1..3) :-
    [X, Y] ins 1..4,
    X #< Y,
    in_thread(( X = 3, Y == 4 )),
    fd_dom(X, Domain).

test(a_variable_outlives_its_thread) :-
    thread_self(Me),
    in_thread(( queens(6, Sent), thread_send_message(Me, Sent) )),
    garbage_collect_atoms,
    thread_get_message(Rows),
    lsdl_solve(Rows),
    safe_queens(Rows).

test(options_and_totals_belong_to_a_thread) :-
    in_thread(lsdl_set_option(mode(batch))),
    lsdl_option(mode(incremental)),
    solved_queens(8, _),
    in_thread(lsdl_statistics(moves, 0)).

test(engines_interleave, Domains == [2..9, 2..5, 3..9, 3..5, 1..7]) :-
    X in 1..7,
    Goal = ( Y in 1..Max, between(1, 3, N), Y #> N, fd_dom(Y, D) ),
    findall(Engine, ( member(Max, [9, 5]), engine_create(D, Goal, Engine) ), [A, B]),
    maplist(engine_next, [A, B, A, B], Yielded),
    maplist(engine_destroy, [A, B]),
    fd_dom(X, Own),
    append(Yielded, [Own], Domains).

test(an_engine_yields_constrained_variables) :-
    engine_create(Open, queens(6, Open), Engine),
    engine_next(Engine, Rows),
    engine_destroy(Engine),
    lsdl_solve(Rows),
    safe_queens(Rows).

test(local_use_under_tabling, Domain == 2..3) :-
    X in 2..3,
    tabled_queens(8, Rows),
    safe_queens(Rows),
    fd_dom(X, Domain).

:- end_tests(threads).

:- begin_tests(clpfd).

test(only_clpfd_names_or_its_own, Strangers == []) :-
    module_property(lsdl, exports(Ours)),
    module_property(clpfd, exports(Theirs)),
    subtract(Ours, Theirs, Own),
    exclude([Name/_]>>sub_atom(Name, 0, _, _, lsdl_), Own, Strangers).

test(only_clpfd_operators, Strangers == []) :-
    module_property(lsdl, exported_operators(Ours)),
    module_property(clpfd, exported_operators(Theirs)),
    subtract(Ours, Theirs, Strangers).

test(clpfd_may_label, Pairs == [1-2, 2-3]) :-
    clpfd:(X in 0..5),
    [X, Y] ins 1..3,
    Y #= X + 1,
    findall(X-Y, clpfd:label([X]), Pairs).

test(clpfd_in_user_does_not_capture_our_goals, Output == "ok") :-
    current_prolog_flag(executable, Swipl),
    checkout_path('prolog/lsdl', Library),
    format(atom(Load), "use_module(~q, [])", [Library]),
    must_run(Swipl,
             [ '-f', none, '--no-packs', '-g', 'use_module(library(clpfd))', '-g', Load,
               '-g', 'lsdl:(X in 1..3), lsdl:sum([X, Y], #=, 6), lsdl:(Y #< 4), X == 3, write(ok)',
               '-t', halt
             ],
             [], Output).

:- end_tests(clpfd).
