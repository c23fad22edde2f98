:- module(bench_peer_data,
          [ peer_data/2,                % +Problem, -Data
            write_peer_data/2           % +Problem, +File
          ]).

/** <module> A problem as plain arrays, for the models of clpfd, Gecode and CP-SAT

The data includes what an expert would work out beforehand, and no peer is timed for that. Indices
count from 1.
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(http/json), [json_write_dict/3]).
:- use_module(library(lists)).
:- use_module(library(ordsets), [ord_intersection/3, ord_subtract/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(library(ugraphs), [vertices_edges_to_ugraph/3]).
:- use_module(dispatch).

%!  write_peer_data(+Problem:compound, +File:atom) is det.
%
%   Write the data as JSON.

write_peer_data(Problem, File) :-
    peer_data(Problem, Data),
    setup_call_cleanup(open(File, write, Out),
                       json_write_dict(Out, Data, [width(0)]),
                       close(Out)).

%!  peer_data(+Problem:compound, -Data:dict) is det.

peer_data(colouring(Graph, K), _{n:N, k:K, edges:Pairs, clique:Clique}) :-
    Graph = graph(N, Edges),
    findall([U, W], member(U-W, Edges), Pairs),
    large_clique(Graph, Clique).
peer_data(frb(problem(N, D, Constraints)), _{n:N, d:D, scopes:Scopes, allowed:Allowed}) :-
    findall([I, J], ( member(forbidden(X, Y, _), Constraints), succ(X, I), succ(Y, J) ), Scopes),
    Last is D - 1,
    findall([A, B], ( between(0, Last, A), between(0, Last, B) ), All),
    maplist(allowed_codes(D, All), Constraints, Allowed).
peer_data(celar(network(Links, Distances)), _{n:N, domains:Domains, apart:Apart, exact:Exact}) :-
    length(Links, N),
    findall(_{set:Set}, member(_-Set, Links), Domains),
    findall([I, J, K], member(distance(I, J, >, K), Distances), Apart),
    findall([I, J, K], member(distance(I, J, =, K), Distances), Exact).
peer_data(carseq(cars(N, Capacities, Classes)),
          _{n:N, most:Most, width:Width, demand:Demand, needs:Needs, hardest:Hardest}) :-
    findall(P, member(P/_, Capacities), Most),
    findall(Q, member(_/Q, Capacities), Width),
    findall(D, member(class(_, D, _), Classes), Demand),
    findall(Flags, member(class(_, _, Flags), Classes), Needs),
    hardest_first(Capacities, Classes, Hardest).
peer_data(wishes(Cars), Data) :-
    peer_data(carseq(Cars), Data).
peer_data(queens(N), _{n:N}).
peer_data(magic(N), _{n:N}).
peer_data(qwh(Rows), _{n:N, given:Rows}) :-
    length(Rows, N).
peer_data(assignment(Rows), _{n:N, cost:Rows}) :-
    length(Rows, N).
peer_data(tsp(Rows), _{n:N, cost:Rows}) :-
    length(Rows, N).
peer_data(packing(Sizes, Capacity, Count), _{sizes:Sizes, capacity:Capacity, count:Count}).
peer_data(flexible(Jobs, Setups, Horizon),
          _{kinds:Kinds, jobs:Nested, setups:Setups, horizon:Horizon}) :-
    pairs_keys(Jobs, Kinds),
    pairs_values(Jobs, Operations),
    maplist(maplist(maplist(pair_list)), Operations, Nested).
peer_data(routing(Rows, Demands, Capacity, Vehicles),
          _{cost:Rows, demand:Demands, capacity:Capacity, vehicles:Vehicles}).
peer_data(jobshop(Jobs), Data) :-
    append(Jobs, Operations),
    pairs_keys(Operations, Machines),
    sort(Machines, Distinct),
    findall(Job, ( nth1(Job, Jobs, Steps), member(_, Steps) ), Owners),
    findall(job(Duration, Uses, Successors),
            (   nth1(I, Operations, Machine-Duration),
                maplist(unit_use(Machine), Distinct, Uses),
                findall(J, ( nth1(I, Owners, Job), succ(I, J), nth1(J, Owners, Job) ), Successors)
            ),
            Tasks),
    findall(1, member(_, Distinct), Capacities),
    schedule_data(project(Capacities, Tasks), Common),
    Data = Common.put(machine, Machines).
peer_data(rcpsp(Project), Data) :-
    Project = project(Capacities, Jobs),
    maplist(arg(2), Jobs, Uses),
    schedule_data(Project, Common),
    Data = Common.put(_{capacity:Capacities, use:Uses}).

pair_list(Key-Value, [Key, Value]).

unit_use(Machine, Resource, Use) :-
    (   Machine == Resource
    ->  Use = 1
    ;   Use = 0
    ).

%   The horizon has some slack, so that a first solution is easy to find.

schedule_data(Project, _{duration:Durations, precedences:Pairs, greedy:Starts, horizon:Horizon}) :-
    Project = project(_, Jobs),
    maplist(arg(1), Jobs, Durations),
    findall([I, J], ( nth1(I, Jobs, job(_, _, Successors)), member(J, Successors) ), Pairs),
    greedy_schedule(Project, Starts, Makespan),
    Horizon is Makespan * 5 // 4.

%   The pair of values A and B has the code A*D + B.

allowed_codes(D, All, forbidden(_, _, Forbidden), _{set:Codes}) :-
    ord_subtract(All, Forbidden, Allowed),
    findall(Code, ( member([A, B], Allowed), Code is A*D + B ), Codes).

%   Fixing the colours of a clique breaks symmetry. One is grown greedily from each of the vertices
%   of highest degree.

large_clique(graph(N, Edges), Clique) :-
    numlist(1, N, Vertices),
    findall(Arc, ( member(U-W, Edges), member(Arc, [U-W, W-U]) ), Arcs),
    vertices_edges_to_ugraph(Vertices, Arcs, Graph),
    pairs_values(Graph, Lists),
    Neighbours =.. [neighbours|Lists],
    best_connected(Neighbours, Vertices, Ranked),
    aggregate_all(max(Size, Found),
                  (   nth1(Rank, Ranked, Vertex-Candidates),
                      Rank =< 10,
                      grow_clique(Neighbours, Candidates, Others),
                      Found = [Vertex|Others],
                      length(Found, Size)
                  ),
                  max(_, Clique)).

grow_clique(Neighbours, Candidates, Clique) :-
    (   best_connected(Neighbours, Candidates, [Vertex-Left|_])
    ->  Clique = [Vertex|Others],
        grow_clique(Neighbours, Left, Others)
    ;   Clique = []
    ).

best_connected(Neighbours, Candidates, Ranked) :-
    findall(Degree-(Vertex-Common),
            (   member(Vertex, Candidates),
                arg(Vertex, Neighbours, Near),
                ord_intersection(Candidates, Near, Common),
                length(Common, Degree)
            ),
            Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, Ranked).

%   A class is as hard as the sum of the utilisations of its options.

hardest_first(Capacities, Classes, Hardest) :-
    findall(Use,
            (   nth1(Option, Capacities, P/Q),
                aggregate_all(sum(D),
                              ( member(class(_, D, Flags), Classes), nth1(Option, Flags, 1) ),
                              Demand),
                Use is Demand * Q / P
            ),
            Uses),
    findall(Weight-Car,
            (   nth1(Car, Classes, class(_, _, Flags)),
                foldl(add_product, Flags, Uses, 0, Weight)
            ),
            Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, Hardest).

add_product(A, B, Sum0, Sum) :-
    Sum is Sum0 + A*B.
