:- module(test_interrupts, []).

/** <module> Stopping a call, and using the store afterwards
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(support/models).
:- use_module(support/operations).
:- use_module(support/settings).

% These never end by themselves.
endless(( pigeons(20, Pigeons), lsdl_solve(Pigeons, [preset(Preset)]) )) :-
    preset(Preset).
endless(( pigeons(20, Pigeons), lsdl_value(Pigeons, _, [status(_)]) )).
endless(with_options([repair_limit(inf)], pigeons(20, _))).
endless(with_options([repair_limit(inf)], lsdl_batch(pigeons(20, _)))).
endless(( X in 1..sup, freeze(X, fail), lsdl_solve([X]) )).

stopped(Seconds, Goal) :-
    catch(( call_with_time_limit(Seconds, Goal), fail ), time_limit_exceeded, true).

% Goes through most of the library, on top of Rows.
busy(Rows) :-
    copy_term(Rows, Copy),
    Rows = [First|_],
    Copy = [First|_],
    lsdl_value(Rows, _),
    queens(6, Others),
    lsdl_solve(Others).

% A signal handler runs in the middle of a call. It may be refused, but must do no harm.
reenter :-
    catch(\+ \+ ( queens(5, Rows), lsdl_solve(Rows), safe_queens(Rows) ),
          error(permission_error(_, _, _), _),
          true).

:- begin_tests(interrupts).

test(the_store_survives, forall(endless(Goal))) :-
    queens(8, Rows),
    stopped(0.03, Goal),
    lsdl_solve(Rows),
    safe_queens(Rows),
    lsdl_status(satisfied).

test(the_same_search_can_go_on, Status == unknown) :-
    pigeons(20, Pigeons),
    maplist(fd_dom, Pigeons, Domains),
    stopped(0.03, lsdl_solve(Pigeons)),
    maplist(fd_dom, Pigeons, Domains),
    lsdl_solve(Pigeons, [max_iterations(100), status(Status)]).

test(any_moment_will_do) :-
    queens(8, Rows),
    % First without a limit, since SWI-Prolog's autoloading does not survive an interrupt.
    \+ \+ busy(Rows),
    forall(between(1, 100, Step),
           (   Seconds is Step / 30000,
               stopped(Seconds, ( repeat, busy(Rows), fail )),
               lsdl_solve(Rows),
               safe_queens(Rows)
           )).

test(each_operation_at_many_moments, forall(operation(Name, 100, _, _))) :-
    survives_interrupts(Name, 400, 12).

test(a_signal_from_another_thread, Outcome == true) :-
    thread_self(Me),
    thread_create(( pigeons(20, Pigeons),
                    catch(( thread_send_message(Me, searching), lsdl_solve(Pigeons) ), stop, true),
                    queens(8, Rows),
                    lsdl_solve(Rows)
                  ),
                  Thread),
    thread_get_message(searching),
    sleep(0.01),
    thread_signal(Thread, throw(stop)),
    thread_join(Thread, Outcome).

test(a_handler_that_uses_the_store_does_no_harm) :-
    queens(8, Rows),
    pigeons(20, Pigeons),
    alarm(0.01, ( reenter, throw(handled) ), _, [remove(true)]),
    catch(lsdl_solve(Pigeons), handled, true),
    lsdl_solve(Rows),
    safe_queens(Rows).

test(a_search_goes_on_after_a_handler, Status == unknown) :-
    pigeons(20, Pigeons),
    setup_call_cleanup(alarm(0.01, reenter, Alarm),
                       lsdl_solve(Pigeons, [time_limit(0.05), status(Status)]),
                       remove_alarm(Alarm)).

test(handlers_between_posts_do_no_harm) :-
    setup_call_cleanup(findall(Alarm, ( between(1, 100, N), Delay is N / 2000,
                                        alarm(Delay, reenter, Alarm) ), Alarms),
                       forall(between(1, 20, _),
                              ( queens(30, Rows), lsdl_solve(Rows), safe_queens(Rows) )),
                       maplist(remove_alarm, Alarms)).

:- end_tests(interrupts).
