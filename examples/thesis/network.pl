:- module(thesis_network,
          [ problem_network/2,          % +Problem, -Network
            cluster/2,                  % +Network, -Labels
            labels_solution/3,          % +Network, +Labels, -Values
            write_cnf/1,                % +Network
            write_opb/2                 % +Network, +Objective
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3, member/2, numlist/3]).
:- use_module(library(ordsets), [ord_memberchk/2]).

/** <module> The two-step transformation (Choi 1998, chapter 4)

A label stands for one variable having one value. Among variables with D
values each, counted from 0, label `X*D + A + 1` gives X the value A.
*/

%!  problem_network(+Problem:compound, -Network:compound) is det.
%
%   Network is network(N, D, Connections). Connections is the ordered
%   set of incompatible labels `L-M`, with L < M.

problem_network(problem(N, D, Constraints), network(N, D, Connections)) :-
    findall(L-M,
            (   member(forbidden(X, Y, Pairs), Constraints),
                member([A, B], Pairs),
                L is min(X*D + A, Y*D + B) + 1,
                M is max(X*D + A, Y*D + B) + 1
            ),
            Listed),
    sort(Listed, Connections).

%!  cluster(+Network:compound, -Labels:list(integer)) is nondet.
%
%   Labels are those of one variable.

cluster(network(N, D, _), Labels) :-
    between(1, N, Position),
    Last is Position * D,
    First is Last - D + 1,
    numlist(First, Last, Labels).

%!  labels_solution(+Network:compound, +Labels:list(integer),
%!                  -Values:list(integer)) is semidet.
%
%   The ordered set Labels has one label of each variable and no
%   incompatible pair, and gives the variables these Values.

labels_solution(network(N, D, Connections), Labels, Values) :-
    foldl(label_value(D), Labels, Values, 0, N),
    \+ ( member(L-M, Connections),
         ord_memberchk(L, Labels),
         ord_memberchk(M, Labels)
       ).

label_value(D, Label, Value, X, Next) :-
    Offset is Label - 1,
    divmod(Offset, D, X, Value),
    Next is X + 1.

%!  write_cnf(+Network:compound) is det.
%
%   The first step: print formula 4.3 as DIMACS CNF.

write_cnf(Network) :-
    Network = network(N, D, _),
    findall(Clause, cnf_clause(Network, Clause), Clauses),
    length(Clauses, Count),
    Labels is N * D,
    format("c literal X*~d + A + 1 gives variable X the value A, both from 0~n",
           [D]),
    format("p cnf ~d ~d~n", [Labels, Count]),
    forall(member(Clause, Clauses),
           ( forall(member(Literal, Clause), format("~d ", [Literal])),
             format("0~n")
           )).

%   Formula 4.1 is a disjunction. As clauses it says: some label is on,
%   and no two are.

cnf_clause(Network, Labels) :-
    cluster(Network, Labels).
cnf_clause(Network, [NotL, NotM]) :-
    (   cluster(Network, Labels),
        append(_, [L|Later], Labels),
        member(M, Later)
    ;   Network = network(_, _, Connections),
        member(L-M, Connections)
    ),
    NotL is -L,
    NotM is -M.

%!  write_opb(+Network:compound, +Objective:oneof([zero,violation])) is det.
%
%   The second step: print the 0-1 minimisation 4.15 to 4.17 in the OPB
%   format with products. Objective selects 4.19, which OPB writes as no
%   objective, or 4.18.

write_opb(Network, Objective) :-
    Network = network(N, D, Connections),
    length(Connections, Products),
    Labels is N * D,
    Equations is N + Products,
    Factors is 2 * Products,
    format("* #variable= ~d #constraint= ~d #product= ~d sizeproduct= ~d~n",
           [Labels, Equations, Products, Factors]),
    (   Objective == violation,
        Connections \== []
    ->  format("min: ~@;~n",
               [forall(member(Pair, Connections), write_product(Pair))])
    ;   true
    ),
    forall(cluster(Network, Cluster),
           format("~@= 1 ;~n",
                  [forall(member(L, Cluster), format("+1 x~d ", [L]))])),
    forall(member(Pair, Connections),
           format("~@= 0 ;~n", [write_product(Pair)])).

write_product(L-M) :-
    format("+1 x~d x~d ", [L, M]).
