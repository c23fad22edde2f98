/*  Write a binary problem as a Boolean formula, or as a 0-1 minimisation
    (Choi 1998, chapter 4).

        swipl examples/thesis/transform.pl 8 | cadical -q
        swipl examples/thesis/transform.pl examples/data/frb6-4-1.csp --to=opb
*/

:- use_module('../lib/command_line').
:- use_module('../lib/outcome').
:- use_module(network).
:- use_module(problem).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    problem_arguments(Source, Arguments),
    command_line(Argv,
                 [ about("Write a binary problem as DIMACS CNF, or as a 0-1 \c
                          minimisation in OPB format."),
                   without([seed, time_limit, preset]),
                   option(to, oneof([cnf, opb]), 'FORMAT',
                          "cnf (the default) or opb"),
                   option(objective, oneof([violation, zero]), 'NAME',
                          "What opb minimises: violation (the default) or zero")
                 | Arguments
                 ], Options),
    source_problem(Source, Options, Problem),
    problem_network(Problem, Network),
    (   option(to(opb), Options)
    ->  option(objective(Objective), Options, violation),
        write_opb(Network, Objective)
    ;   write_cnf(Network)
    ).
