/*  Solve a binary problem by the continuous Lagrangian method (Choi 1998,
    chapter 5). It needs SUNDIALS, and is far slower than library(lsdl).

        swipl examples/thesis/continuous.pl 6
*/

:- use_module('../lib/command_line').
:- use_module('../lib/outcome').
:- use_module(integrator).
:- use_module(network).
:- use_module(problem).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    problem_arguments(Source, Arguments),
    command_line(Argv,
                 [ about("Follow differential equations to a solution. Prints \c
                          a line `VARIABLE VALUE` for each variable, both \c
                          counted from 0."),
                   without([time_limit, preset]),
                   option(steps, natural, 'N',
                          "Give up after N steps; the default is a million")
                 | Arguments
                 ], Options),
    source_problem(Source, Options, Problem),
    problem_network(Problem, Network),
    integrate(Network, Options, run(End, Equations, Steps, _)),
    (   End = on(Labels)
    ->  must_hold(labels_solution(Network, Labels, Values))
    ;   resource_error(steps)
    ),
    forall(nth0(Variable, Values, Value), format("~d ~d~n", [Variable, Value])),
    solved("differential equations ~d, steps ~d", [Equations, Steps]).
