:- module(bench_instances,
          [ instance_file/2,            % +Instance, -File
            instance_problem/2,         % +Instance, -Problem
            absent_data/1               % -Reason
          ]).

/** <module> The files of the public instances, with the examples' readers and models
*/

:- use_module('../../../examples/lib/carseq').
:- use_module('../../../examples/lib/celar').
:- use_module('../../../examples/lib/dimacs').
:- use_module('../../../examples/lib/frb').
:- use_module('../../prolog/support/data').
:- use_module(examples).

%!  instance_file(+Instance:compound, -File:atom) is semidet.
%
%   Fails if the file is absent.

instance_file(Instance, File) :-
    Instance =.. [Family, Name|_],
    file_pattern(Family, Pattern),
    format(atom(Relative), Pattern, [Name]),
    data_file(Relative, File).

file_pattern(colouring, "coloring/~w.col").
file_pattern(frb, "frb/~w.csp").
file_pattern(celar, "celar/var~w.txt").
file_pattern(carseq, "carseq/~w.txt").
file_pattern(wishes, "carseq/~w.txt").
file_pattern(qwh, "qwh/~w.dzn").
file_pattern(jobshop, "jobshop/~w.txt").
file_pattern(rcpsp, "rcpsp/~w.sm").
file_pattern(tsp, "tsp/~w.tsp").

%!  absent_data(-Reason:string) is det.

absent_data(Reason) :-
    data_directory(Directory),
    format(string(Reason), "not found in ~w (set LSDL_DATA)", [Directory]).

%!  instance_problem(+Instance:compound, -Problem:compound) is semidet.
%
%   Read Instance; fails if its file is absent. Problem is problem(Model, Check): called with a list
%   of variables, Model posts the constraints, and Check tests their values.

instance_problem(Instance, problem(Module:Model, Module:Check)) :-
    instance_file(Instance, File),
    functor(Instance, Example, _),
    example_module(Example, lsdl, Module),
    read_instance(Instance, File, Model, Check).

read_instance(colouring(_, Count), File, colouring(Graph, Count), proper_colouring(Graph, Count)) :-
    read_dimacs(File, Graph).
read_instance(frb(_), File, allowed_values(Problem), nothing_forbidden(Problem)) :-
    read_frb(File, Problem, []).
read_instance(celar(_), File, frequency_plan(Network), interference_free(Network)) :-
    read_celar(File, Network).
read_instance(carseq(_, Form), File, car_sequence(Form, Problem), within_capacity(Problem)) :-
    read_carseq(File, Problem).
