/*  The long versions of the tests of robustness:

        swipl tests/soak/run.pl [PART...] [--from=SEED] [--count=N]

    The default is every part:

      sequences   N random sequences of operations, against brute force
      depth       terms nested N deep, in a thread with a small C stack and two minutes
      memory      N posts that are undone, and fewer of the dearer cycles
      signals     operations of size N, which must hear a signal within 0.1 s of CPU time
      threads     eight threads that solve N models each
*/

:- use_module('../../examples/lib/checkout').
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(option)).
:- use_module(library(time)).
:- use_module('../prolog/support/endurance').
:- use_module('../prolog/support/hostile').
:- use_module('../prolog/support/operations').
:- use_module('../prolog/support/referee').

:- initialization(main, main).

opt_type(from, from, natural).
opt_type(count, count, natural).

opt_meta(from, 'SEED').
opt_meta(count, 'N').

opt_help(from, "The first seed (default 1)").
opt_help(count, "N, if not the full size").

parts([sequences, depth, memory, signals, threads]).

main(Argv) :-
    argv_options(Argv, Named, Options),
    parts(All),
    must_be(list(oneof(All)), Named),
    ( Named == [] -> Parts = All ; Parts = Named ),
    exclude(passes(Options), Parts, Failed),
    (   Failed == []
    ->  true
    ;   format("FAILED: ~w~n", [Failed]),
        halt(1)
    ).

passes(Options, sequences) :-
    option(from(First), Options, 1),
    option(count(Count), Options, 100000),
    Last is First + Count - 1,
    play_seeds(First, Last, Faults),
    format("sequences: ~D played, ~D with a fault~n", [Count, Faults]),
    Faults =:= 0.
passes(Options, depth) :-
    option(count(Depth), Options, 1000000),
    forall(deep_case(Depth, Name, Goal),
           (   thread_create(timed(Name, Goal), Thread, [c_stack(150000)]),
               thread_join(Thread)
           )).
passes(Options, memory) :-
    option(count(Posts), Options, 1000000),
    forall(cycle(Name, Share),
           (   Count is Posts // Share,
               growth_over(Name, Count, Store, Process),
               format("memory: ~D cycles of ~w grew the store by ~D bytes and the process by ~D~n",
                      [Count, Name, Store, Process]),
               Store < 1 << 20,
               Process < 8 << 20
           )).
passes(Options, signals) :-
    option(count(Size), Options, 100000),
    findall(Seconds,
            ( operation(Name, Size, Setup, Goal),
              ( call(Setup), longest_deafness(Goal, Seconds) -> true ; Seconds is inf ),
              format("signals: ~w was deaf for at most ~3f s~n", [Name, Seconds])
            ),
            All),
    max_list(All, Longest),
    Longest =< 0.1.
passes(Options, threads) :-
    option(count(Rounds), Options, 1000),
    solve_at_once(8, Rounds),
    format("threads: 8 solved ~D models each~n", [Rounds]).

timed(Name, Goal) :-
    call_with_time_limit(120, Goal),
    statistics(cputime, Seconds),
    format("depth: ~w took ~1f s~n", [Name, Seconds]).
