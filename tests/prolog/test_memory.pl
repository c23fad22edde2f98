:- module(test_memory, []).

/** <module> The option memory_limit/1, which also lets allocations fail one after another
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/models).

limited(Bytes, Goal) :-
    lsdl_option(memory_limit(Before)),
    setup_call_cleanup(lsdl_set_option(memory_limit(Bytes)), once(Goal),
                       lsdl_set_option(memory_limit(Before))).

% The best second row of six queens that wish for a first row of 3 or more.
plan(Rows, Options) :-
    Rows = [First, Second|_],
    lsdl_soft(all_different([First, 1, 2]), 1),
    lsdl_assume(First #\= 5, _),
    lsdl_solve(Rows, [minimize(Second)|Options]).

:- begin_tests(memory).

test(refuses_a_large_model_and_then_takes_a_small_one, Rows == [4, 1, 5, 2, 6, 3]) :-
    limited(1_000_000,
            (   queens(6, Rows),
                catch(queens(300, _), error(resource_error(memory), lsdl_memory_limit(_)), Refused = true),
                Refused == true,
                lsdl_statistics(memory, Used),
                Used =< 1_000_000,
                plan(Rows, [])
            )).
test(holds_for_one_search, throws(error(resource_error(memory), _))) :-
    lsdl_batch(( queens(40, Rows), lsdl_solve(Rows, [memory_limit(1000)]) )).
test(any_limit_leaves_the_store_usable, Outcomes == [refused, solved]) :-
    findall(Outcome,
            (   between(0, 400, Step),
                queens(6, Rows),
                lsdl_statistics(memory, Used),
                Limit is Used + 16 * Step * Step,
                catch(( limited(Limit, plan(Rows, [])), Outcome = solved ),
                      error(resource_error(memory), _),
                      ( plan(Rows, []), Outcome = refused )),
                assertion(Rows == [4, 1, 5, 2, 6, 3])
            ),
            All),
    sort(All, Outcomes).

:- end_tests(memory).
