:- module(test_endurance,
          [ cycle/2,                    % ?Name, -Share
            growth_over/4,              % +Name, +Count, -Store, -Process
            solve_at_once/2             % +Threads, +Rounds
          ]).

/** <module> What a server does for days on end
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(library(thread), [concurrent/3]).
:- use_module(models).

%!  cycle(?Name, -Share) is nondet.
%
%   One of these cycles costs about as much as Share posts.

cycle(post, 1).
cycle(assume, 20).
cycle(query, 100).
cycle(callback, 100).
cycle(thread, 100).
cycle(engine, 100).

%!  growth_over(+Name, +Count, -Store, -Process) is det.
%
%   By how many bytes Count cycles grow the store and the process, after a quarter as many have
%   warmed them up. Process is 0 where the system does not tell.

growth_over(Name, Count, Store, Process) :-
    findall(Bytes-Resident,
            ( queens(8, Rows),
              member(Cycles, [Count // 4, Count]),
              Last is Cycles,
              forall(between(1, Last, Turn), turn(Name, Rows, Turn)),
              lsdl_statistics(memory, Bytes),
              resident_bytes(Resident)
            ),
            [Store0-Process0, Store1-Process1]),
    Store is Store1 - Store0,
    Process is Process1 - Process0.

turn(post, [A, B, C|_], Turn) :-
    Gap is Turn mod 7,
    ignore(( A + B #= C + D + Gap, D #> 0 )).
turn(assume, [First|Rows], Turn) :-
    Row is Turn mod 8 + 1,
    lsdl_assume(First #= Row, Handle),
    lsdl_value([First|Rows], [Row|_]),
    lsdl_retract(Handle).
turn(query, [First|_], Turn) :-
    lsdl_soft(First #= Turn mod 8 + 1, 1),
    lsdl_value(First, _, [penalty(0), trace(_)]).
turn(callback, Rows, _) :-
    lsdl_value(Rows, _, [on_solution(\+ \+ large_store)]).
turn(thread, _, _) :-
    thread_create(large_store, Thread),
    thread_join(Thread).
turn(engine, _, _) :-
    engine_create(_, ( large_store ; true ), Engine),
    engine_next(Engine, _),
    engine_destroy(Engine).

% Takes little time, and enough memory to be missed.
large_store :-
    length(Vars, 20),
    Vars ins 1..500,
    all_different(Vars),
    lsdl_value(Vars, _).

resident_bytes(Bytes) :-
    (   catch(read_file_to_string('/proc/self/statm', Text, []), error(_, _), fail)
    ->  split_string(Text, " ", "", [_, Field|_]),
        number_string(Pages, Field),
        Bytes is Pages * 4096
    ;   Bytes = 0
    ).

%!  solve_at_once(+Threads, +Rounds) is semidet.
%
%   Each of the Threads solves models of its own, and all answers are right.

solve_at_once(Threads, Rounds) :-
    findall(forall(between(1, Rounds, Round), solves(Worker, Round)),
            between(1, Threads, Worker),
            Goals),
    concurrent(Threads, Goals, []).

solves(Worker, Round) :-
    Size is 4 + Worker + Round mod 3,
    Kind is (Worker + Round) mod 4,
    lsdl_set_option(seed(Round)),
    right_answer(Kind, Size).

right_answer(0, Size) :-
    queens(Size, Rows),
    lsdl_solve(Rows),
    safe_queens(Rows).
right_answer(1, Size) :-
    numlist(1, Size, Weights),
    same_length(Weights, Vars),
    Vars ins 0..1,
    scalar_product(Weights, Vars, #=, Total),
    sum(Vars, #=, 3),
    lsdl_solve([Total], [maximize(Total), status(optimal)]),
    Total =:= 3*Size - 3.
right_answer(2, Size) :-
    [X, Y] ins 1..Size,
    X #< Y,
    findall(X-Y, label([X, Y]), Pairs),
    length(Pairs, Count),
    Count =:= Size * (Size - 1) // 2.
right_answer(3, Size) :-
    X in 1..Size,
    numlist(1, Size, Weights),
    maplist(wish_for(X), Weights),
    lsdl_assume(X #< Size, Handle),
    lsdl_value(X, Second),
    lsdl_retract(Handle),
    lsdl_solve([X]),
    X =:= Size,
    Second =:= Size - 1.

wish_for(X, Weight) :-
    lsdl_soft(X #= Weight, Weight).
