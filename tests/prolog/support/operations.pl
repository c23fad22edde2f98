:- module(test_operations,
          [ operation/4,                % ?Name, +Size, -Setup, -Goal
            longest_deafness/2,         % :Goal, -Seconds
            survives_interrupts/3       % +Name, +Size, +Count
          ]).

/** <module> Each kind of long operation, and interrupting it
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(time)).
:- use_module(hostile).
:- use_module(models).
:- use_module(settings).

:- meta_predicate longest_deafness(0, -).

%!  operation(?Name, +Size, -Setup, -Goal) is nondet.
%
%   After Setup, Goal ends, and succeeds if its answer is right. Its work is roughly linear in Size.

operation(Name, Size, test_operations:Setup, test_operations:Goal) :-
    Side is round(sqrt(Size)),
    Queens is max(8, Side // 3),
    Steps is Size // 5,
    member(Name-Setup-Goal,
           [ domains-length(Vars, Size)-( Vars ins 0..9, last(Vars, X), fd_size(X, 10) ),
             sum-bits(Size, Vars)-
                 ( sum(Vars, #=, 5), lsdl_value(Vars, Values), sum_list(Values, 5) ),
             formula-( X in 0..1, nested(Size, E-max(E, X), X, Term) )-( Term #> 0, X == 1 ),
             propagation-rising(Size, X, Y)-( X #> 0, fd_inf(Y, Size) ),
             binding-rising(Size, X, Y)-( X = 10, Y =:= Size + 9 ),
             solution-bits(Size, Vars)-( lsdl_solve(Vars), ground(Vars) ),
             copy-rising(Steps, X, Y)-( copy_term(X-Y, A-B), A = 10, B =:= Steps + 9 ),
             permutation-( length(Vars, Side), Vars ins 1..Side )-
                 ( all_distinct(Vars), circuit(Vars), lsdl_solve(Vars), is_set(Vars) ),
             repair-true-
                 with_options([repair_limit(inf)], ( queens(Queens, _), lsdl_status(satisfied) )),
             search-batch_queens(Queens, Rows)-( lsdl_solve(Rows), safe_queens(Rows) ),
             thesis-batch_queens(Queens, Rows)-
                 ( lsdl_solve(Rows, [preset(max)]), safe_queens(Rows) ),
             threads-batch_queens(Queens, Rows)-
                 ( lsdl_solve(Rows, [threads(2)]), safe_queens(Rows) ),
             labeling-batch_queens(Queens, Rows)-( labeling([ff], Rows), safe_queens(Rows) ),
             least-( bits(Side, Vars), sum(Vars, #=, X), X #> 2 )-
                 ( labeling([min(X)], Vars), X == 3 ),
             wishes-( bits(Steps, Vars), maplist(wish_for_one, Vars) )-
                 ( lsdl_solve(Vars, [penalty(0), trace(_), on_solution(true)]),
                   sum_list(Vars, Steps) ),
             schedule-( tasks(Side, Starts, End) )-
                 ( lsdl_solve(Starts, [minimize(End), target(Side2)]), End =:= Side2 ),
             assumption-rising(Size, X, Y)-
                 ( lsdl_assume(X #> 9, Handle), lsdl_value(Y, Last), lsdl_retract(Handle),
                   Last =:= Size + 9 ),
             explanation-rising(Steps, X, Y)-
                 ( lsdl_explain([X #> 5, X #< 9, Y #> 0, Y #< Steps + 2], Core), length(Core, 2) )
           ]),
    Side2 is 2 * Side.

bits(Size, Vars) :-
    length(Vars, Size),
    Vars ins 0..1.

% Each of Size variables is greater than the one before, with room for ten more.
rising(Size, First, Last) :-
    numlist(1, Size, Places),
    maplist(with_room, Places, Vars),
    lsdl_batch(chain(Vars, #<)),
    Vars = [First|_],
    last(Vars, Last).

with_room(Place, Var) :-
    Low is Place - 1,
    High is Place + 9,
    Var in Low..High.

batch_queens(Size, Rows) :-
    with_options([mode(batch)], queens(Size, Rows)).

wish_for_one(Var) :-
    lsdl_soft(Var #= 1, 1).

tasks(Count, Starts, End) :-
    length(Starts, Count),
    length(Durations, Count),
    maplist(=(2), Durations),
    Horizon is 4 * Count,
    [End|Starts] ins 0..Horizon,
    serialized(Starts, Durations),
    maplist(ends_by(End), Starts).

ends_by(End, Start) :-
    Start + 2 #=< End.

%!  longest_deafness(:Goal, -Seconds) is semidet.
%
%   The most CPU time that passes in Goal with no signal handled, less Prolog's garbage collection.

longest_deafness(Goal, Seconds) :-
    own_time(Start),
    nb_setval(deafness, Start-0),
    thread_self(Me),
    setup_call_cleanup(thread_create(keep_asking(Me), Asker),
                       once(Goal),
                       ( thread_send_message(Asker, stop), thread_join(Asker) )),
    hear,
    nb_getval(deafness, _-Seconds).

keep_asking(Thread) :-
    thread_self(Me),
    (   thread_get_message(Me, stop, [timeout(0.005)])
    ->  true
    ;   thread_signal(Thread, hear),
        keep_asking(Thread)
    ).

hear :-
    own_time(Now),
    nb_getval(deafness, Before-Longest0),
    Longest is max(Longest0, Now - Before),
    nb_setval(deafness, Now-Longest).

own_time(Seconds) :-
    statistics(cputime, All),
    statistics(garbage_collection, [_, _, Collecting|_]),
    statistics(stack_shifts, [_, _, Shifting]),
    Seconds is All - (Collecting + Shifting) / 1000.

%!  survives_interrupts(+Name, +Size, +Count) is semidet.
%
%   At Count moments spread over the operation, stop it; and let a handler use the store in the
%   middle of it. The operation is right each time it ends.

survives_interrupts(Name, Size, Count) :-
    once(( operation(Name, Size, Setup, Goal), Setup )),
    \+ \+ Goal,
    statistics(cputime, Start),
    \+ \+ Goal,
    statistics(cputime, End),
    forall(between(1, Count, Step),
           (   Delay is (End - Start) * Step / Count,
               catch(\+ \+ call_with_time_limit(Delay, Goal), time_limit_exceeded, true),
               setup_call_cleanup(alarm(Delay, intrude, Alarm), \+ \+ Goal, remove_alarm(Alarm))
           )).

intrude :-
    catch(( queens(5, Rows), lsdl_solve(Rows), safe_queens(Rows) -> true ; throw(wrong) ),
          error(permission_error(_, _, _), _),
          true).
