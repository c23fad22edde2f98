:- module(bench_problems,
          [ problem/2,                  % +Instance, -Problem
            has_data/1,                 % +Instance
            least_cost/2                % +Instance, -Cost
          ]).

/** <module> The data of an instance, read by the examples' readers or generated

A problem is a ground term, which the models and checks take apart.
*/

:- use_module(library(lists), [member/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../../../examples/lib/carseq').
:- use_module('../../../examples/lib/celar').
:- use_module('../../../examples/lib/dimacs').
:- use_module('../../../examples/lib/frb').
:- use_module('../../../examples/lib/jobshop').
:- use_module('../../../examples/lib/rcpsp').
:- use_module('../../../examples/lib/tsplib').
:- use_module('../support/instances', [instance_file/2]).
:- use_module(catalogue).
:- use_module(generated).
:- use_module(hungarian).

:- dynamic already_read/2.              % Instance, Problem

%!  has_data(+Instance:compound) is semidet.

has_data(Instance) :-
    (   is_generated(Instance)
    ->  true
    ;   instance_file(Instance, _)
    ).

%!  problem(+Instance:compound, -Problem:compound) is semidet.
%
%   Fails if the file of Instance is absent.

problem(Instance, Problem) :-
    (   generated(Instance, Found)
    ->  true
    ;   already_read(Instance, Found)
    ->  true
    ;   instance_file(Instance, File),
        read_problem(Instance, File, Found),
        assertz(already_read(Instance, Found))
    ),
    Problem = Found.

read_problem(colouring(_, Colours), File, colouring(Graph, Colours)) :-
    read_dimacs(File, Graph).
read_problem(frb(_), File, frb(Problem)) :-
    read_frb(File, Problem, []).
read_problem(celar(_), File, celar(Network)) :-
    read_celar(File, Network).
read_problem(carseq(_), File, carseq(Cars)) :-
    read_carseq(File, Cars).
read_problem(wishes(_), File, wishes(Cars)) :-
    read_carseq(File, Cars).
read_problem(jobshop(_), File, jobshop(Jobs)) :-
    read_jobshop(File, Jobs).
read_problem(rcpsp(_), File, rcpsp(Project)) :-
    read_rcpsp(File, Project).
read_problem(tsp(_), File, tsp(Distances)) :-
    read_tsplib(File, Distances).
read_problem(qwh(_), File, qwh(Rows)) :-
    read_file_to_string(File, Text, []),
    split_string(Text, "=;,|[]", " \t\r\n", Words),
    findall(Number, ( member(Word, Words), number_string(Number, Word) ), Numbers),
    (   Numbers = [N|Cells],
        square(N, Rows, Cells)
    ->  true
    ;   throw(format("~w does not hold an order N and then N*N cells", [File]))
    ).

%!  least_cost(+Instance:compound, -Cost:integer) is semidet.
%
%   Cost is the best known. Fails if Instance has no objective.

least_cost(Instance, Cost) :-
    (   Instance = assignment(_)
    ->  problem(Instance, assignment(Rows)),
        cheapest_assignment(Rows, Cost)
    ;   once(best_known(Instance, Cost))
    ).
