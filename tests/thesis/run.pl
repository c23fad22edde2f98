/*  Repeats the experiments of Choi (1998), and prints our counts beside the published ones:

        swipl tests/thesis/run.pl [--seeds=N] [GROUP...]

    docs/thesis.md discusses the result.
*/

:- use_module('../../examples/lib/checkout').
:- use_module(library(main)).
:- use_module('../bench/support/groups').

:- initialization(main, main).

% max goes before genet, so that the runs which both use are timed in turn with those of max.
:- forall(member(Name, [cnf, continuous, max, genet, lazy, general, dynamic]),
          ( atom_concat('groups/', Name, File), load_group(File) )).

main(Argv) :-
    run_groups("lsdl beside Choi (1998)", 10, Argv).
