:- module(run_lsdl, []).

/** <module> lsdl's runs: the plain models of the examples, and default options
*/

:- use_module('../../../examples/lib/checkout').
:- use_module(library(lsdl)).
:- use_module('../support/examples').

:- public prepare/3, search/5.

%   prepare(+Problem, +Job, -Search): call(Search, Report) makes the run, and calls Report on each
%   event.

prepare(Problem, Job, run_lsdl:search(Module:Model, Vars, Objective, Options)) :-
    once(model(Problem, Program, Model, Vars, Objective)),
    program_file(Program, File),
    program_module(File, lsdl, Module),
    lsdl_set_option(seed(Job.seed)),
    (   Job.target == none
    ->  Options = [threads(Job.threads)]
    ;   Options = [threads(Job.threads), target(Job.target)]
    ).

program_file(example(Name), File) :-
    format(atom(File), "examples/~w.pl", [Name]).
program_file(model(Name), File) :-
    format(atom(File), "tests/bench/models/~w.pl", [Name]).

%   model(+Problem, -Program, -Goal, -Vars, -Objective)

model(colouring(Graph, Count), example(colouring), colouring(Graph, Count, Vs), Vs, none).
model(frb(Problem), example(frb), allowed_values(Problem, Vs), Vs, none).
model(celar(Network), example(celar), frequency_plan(Network, Vs), Vs, none).
model(carseq(Cars), example(carseq), car_sequence(tuples, Cars, Vs), Vs, none).
model(wishes(Cars), example(carseq), soft_car_sequence(tuples, Cars, Vs), Vs, penalty).
model(pairwise(N), example(queens), queens(N, Vs), Vs, none).
model(queens(N), model(queens), queens(N, Vs), Vs, none).
model(magic(N), model(magic_square), magic_square(N, Vs), Vs, none).
model(qwh(Rows), model(latin_square), latin_square(Rows, Vs), Vs, none).
model(jobshop(Jobs), example(jobshop), job_shop(Jobs, Vs, End), Vs, minimize(End)).
model(rcpsp(Project), example(rcpsp), project_schedule(Project, Vs, End), Vs, minimize(End)).
model(tsp(Rows), example(tsp), tour(Rows, Vs, Length), Vs, minimize(Length)).
model(assignment(Rows), model(assignment), assignment(Rows, Vs, Cost), Vs, minimize(Cost)).
model(Spelling-packing(Sizes, Capacity, Count), model(bin_packing),
      bin_packing(Spelling, Sizes, Capacity, Count, Vs, Used), Vs, minimize(Used)).
model(Spelling-flexible(Jobs, Setups, Horizon), model(flexible_shop),
      flexible_shop(Spelling, Jobs, Setups, Horizon, Vs, End), Vs, minimize(End)).
model(Spelling-routing(Rows, Demands, Capacity, Count), model(vehicle_routing),
      vehicle_routing(Spelling, Rows, Demands, Capacity, Count, Vs, Cost), Vs, minimize(Cost)).

search(Model, Vars, Objective, Options, Report) :-
    (   call(Model),
        call(Report, posted),
        solve(Objective, Vars, Options, Report)
    ->  true
    ;   call(Report, proved)
    ),
    lsdl_statistics(search_time, Seconds),
    call(Report, engine(Seconds)).

solve(none, Vars, Options, Report) :-
    lsdl_solve(Vars, Options),
    call(Report, solution(0, Vars)).
solve(minimize(Cost), Vars, Options, Report) :-
    optimise(Vars, Cost, [minimize(Cost)|Options], Report).
solve(penalty, Vars, Options, Report) :-
    optimise(Vars, ?, Options, Report).

optimise(Vars, Cost, Options, Report) :-
    lsdl_solve(Vars, [status(Status), on_solution(call(Report, solution(Cost, Vars)))|Options]),
    (   Status == optimal
    ->  call(Report, proved)
    ;   true
    ).
