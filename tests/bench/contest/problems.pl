:- module(bench_problems,
          [ problem/2,                  % +Instance, -Problem
            has_data/1,                 % +Instance
            least_cost/2                % +Instance, -Cost
          ]).

/** <module> The data of an instance, read by the examples' readers or generated

A problem is a ground term, which the models and checks take apart.
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(random), [random_between/3]).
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
:- use_module(hungarian).

:- dynamic already_read/2.              % Instance, Problem

%!  has_data(+Instance:compound) is semidet.

has_data(Instance) :-
    (   instance_family(Instance, Family),
        memberchk(Family, [queens, pairwise, magic, assignment, sparse])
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

generated(queens(N), queens(N)).
generated(pairwise(N), pairwise(N)).
generated(magic(N), magic(N)).
generated(assignment(N), assignment(Rows)) :-
    set_random(seed(1)),
    square(N, Rows, Costs),
    maplist(random_between(1, 1000), Costs).
generated(sparse(EdgeCount), colouring(graph(Vertices, Edges), 5)) :-
    set_random(seed(1)),
    Vertices is EdgeCount // 4 + 1,
    findall(U-W,
            (   between(1, EdgeCount, _),
                random_edge(Vertices, U, W)
            ),
            Drawn),
    sort(Drawn, Edges).

random_edge(Vertices, U, W) :-
    random_between(1, Vertices, A),
    Others is Vertices - 1,
    random_between(1, Others, Step),
    B is (A + Step - 1) mod Vertices + 1,
    U is min(A, B),
    W is max(A, B).

square(N, Rows, Cells) :-
    findall(Row, ( between(1, N, _), length(Row, N) ), Rows),
    append(Rows, Cells).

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
