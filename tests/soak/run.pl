/*  The long versions of the tests of robustness:

        swipl tests/soak/run.pl [PART...] [--from=SEED] [--count=N]

    The default is every part. `sequences` plays N random sequences against brute force.
*/

:- use_module('../../examples/lib/checkout').
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(main)).
:- use_module(library(option)).
:- use_module('../prolog/support/referee').

:- initialization(main, main).

opt_type(from, from, natural).
opt_type(count, count, natural).

opt_help(from, "The first seed (default 1)").
opt_help(count, "The number of sequences (default 100,000)").

parts([sequences]).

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
