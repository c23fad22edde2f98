:- module(test_long_runs, []).

/** <module> Short versions of the long runs of `make soak`
*/

:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/endurance).

is_closed(State) :-
    catch(( lsdl_core:statistics_(State, _), fail ), error(type_error(lsdl_state, _), _), true).

send_state(Queue) :-
    _ in 1..2,
    lsdl_state:state(State),
    thread_send_message(Queue, state(State)).

:- begin_tests(long_runs).

test(the_store_does_not_grow, [forall(cycle(Name, Share)), true(Store < 50000)]) :-
    Count is 10000 // Share,
    growth_over(Name, Count, Store, _).

test(a_store_is_freed_as_soon_as_it_is_left, forall(between(1, 3, Way))) :-
    thread_self(Me),
    (   Way =:= 1
    ->  thread_create(send_state(Me), Thread),
        thread_join(Thread)
    ;   Way =:= 2
    ->  engine_create(_, ( send_state(Me) ; true ), Engine),
        engine_next(Engine, _),
        engine_destroy(Engine)
    ;   X in 1..2,
        lsdl_solve([X], [on_solution(send_state(Me))])
    ),
    thread_get_message(state(State)),
    is_closed(State).

test(an_exit_hook_may_solve, X == 2) :-
    thread_self(Me),
    Hook = ( Y in 1..2, Y #> 1, thread_send_message(Me, solved(Y)) ),
    thread_create(( thread_at_exit(Hook), _ in 1..2, thread_at_exit(Hook) ), Thread),
    thread_join(Thread),
    thread_get_message(Me, solved(X), [timeout(0)]),
    thread_get_message(Me, solved(X), [timeout(0)]).

test(eight_threads_at_once) :-
    solve_at_once(8, 8).

:- end_tests(long_runs).
