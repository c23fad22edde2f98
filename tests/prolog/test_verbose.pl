:- module(test_verbose, []).

/** <module> What verbose(true) reports
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).

:- thread_local heard/1, listening/1.
:- multifile user:message_hook/3.

user:message_hook(lsdl(verbose(_, Event)), help, [_|_]) :-
    listening(Goal),
    assertz(heard(Event)),
    call(Goal).

events(Goal, Events) :-
    events(Goal, true, Events).

events(Goal, OnEvent, Events) :-
    retractall(heard(_)),
    setup_call_cleanup(assertz(listening(OnEvent)), ignore(Goal), retractall(listening(_))),
    findall(Event, heard(Event), Events).

knapsack(Taken, Gain) :-
    set_random(seed(1)),
    length(Taken, 25),
    Taken ins 0..1,
    findall(Row, ( between(1, 4, _), randseq(25, 1000, Row) ), [Gains|Rows]),
    maplist(fits(Taken), Rows),
    scalar_product(Gains, Taken, #=, Gain).

fits(Taken, Weights) :- scalar_product(Weights, Taken, #=<, 5000).

apart(X, Others, [X|Others]) :- maplist(#\=(X), Others).

:- begin_tests(verbose).

test(silent_by_default, Events == []) :-
    knapsack(Taken, Gain),
    events(lsdl_solve(Taken, [maximize(Gain)]), Events).
test(a_solution, Events == [store(3, 1), solution('local search', [])]) :-
    Xs = [_, _, _], Xs ins 1..3, all_different(Xs),
    events(lsdl_solve(Xs, [verbose(true)]), Events).
test(a_refutation, Last = refuted(_)) :-
    length(Xs, 4), lsdl_batch(( Xs ins 1..3, foldl(apart, Xs, [], _) )),
    events(lsdl_solve(Xs, [verbose(true)]), Events),
    Events = [store(4, 6)|_],
    last(Events, Last).
test(an_optimisation) :-
    knapsack(Taken, Gain),
    events(lsdl_solve(Taken, [maximize(Gain), verbose(true)]), Events),
    memberchk(applies('branch and bound'), Events),
    memberchk(learner(Variables, _, _, _, Rows, _, 0), Events),
    Variables >= 26, Rows >= 4,
    findall(Cost, member(solution(_, [Cost]), Events), Costs),
    sort(Costs, Costs),
    last(Costs, Gain),
    findall(Method-Bound, member(bounds(Method, [Bound]), Events), Bounds),
    sort(2, @>, Bounds, Bounds),
    Bounds = [propagation-_|_],
    last(Bounds, _-Gain).
test(changes_no_answer, Quiet == Loud) :-
    findall(Taken,
            (   member(Verbose, [false, true]),
                knapsack(Taken, Gain),
                events(lsdl_solve(Taken, [maximize(Gain), max_iterations(900), verbose(Verbose)]),
                       _)
            ),
            [Quiet, Loud]).
test(an_exception_leaves_the_store_usable, Status == optimal) :-
    knapsack(Taken, Gain),
    catch(events(lsdl_solve(Taken, [maximize(Gain), verbose(true)]),
                 ( heard(applies(_)) -> throw(time_limit_exceeded) ; true ), _),
          time_limit_exceeded, true),
    var(Gain),
    lsdl_solve(Taken, [maximize(Gain), status(Status)]).

:- end_tests(verbose).
