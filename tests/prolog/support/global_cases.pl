:- module(test_global_cases, [family/1, random_case/2, holds/1]).

/** <module> Random instances of library(lsdl/globals), and its naive definitions

A case starts from a ground goal, mostly a true one, in which x(Integer) marks what may become
a variable.
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(terms), [mapsubterms/3]).

family(Name) :-
    member(Name, [ minimum, maximum, minimum_arg, maximum_arg, value_precede_chain, sorting, count,
                   nvalue, all_different_except_0, sliding_sum, assignment, subcircuit, routes,
                   bin_packing, diffn, cumulatives, optional_cumulative, flexible_tasks,
                   serialized_with_setups
                 ]).

%!  random_case(+Family, -Case) is det.
%
%   Case is case(Goal, Vars, Domains), with a list of values for each of Vars.

random_case(Family, case(Goal, Vars, Domains)) :-
    random_member(Size, [0, 1, 2, 2, 3, 3, 3, 4, 4, 5]),
    once(( between(1, 30, Try),
           once(sample(Family, Size, Marked)),
           ( Try =:= 30 ; mapsubterms(unmarked, Marked, Ground), holds(Ground) )
         )),
    phrase(opened(Marked, Goal), Places),
    random_permutation(Places, Shuffled),
    foldl(fill, Shuffled, [], Open),
    pairs_keys_values(Open, Vars, Domains).

unmarked(x(Value), Value).

opened(Term, Open) -->
    (   { Term = x(Value) }
    ->  [Open-Value]
    ;   { compound(Term) }
    ->  { Term =.. [Name|Arguments] },
        foldl(opened, Arguments, Opened),
        { Open =.. [Name|Opened] }
    ;   { Open = Term }
    ).

fill(Place-Value, Open0, Open) :-
    (   member(Var-[Value|_], Open0),
        maybe(0.15)
    ->  Place-Open = Var-Open0
    ;   length(Open0, Count),
        Count < 4,
        maybe(0.9)
    ->  random_between(1, 2, More),
        randseq(More, 4, Picks),
        maplist(near(Value), Picks, Others),
        Open = [Place-[Value|Others]|Open0]
    ;   Place-Open = Value-Open0
    ).

near(Value, Pick, Near) :-
    nth1(Pick, [-2, -1, 1, 2], Step),
    Near is Value + Step.

x(Low, High, x(Value)) :-
    random_between(Low, High, Value).

several(Count, Draw, Items) :-
    length(Items, Count),
    maplist(Draw, Items).

matrix(Size, Most, Rows) :-
    several(Size, several(Size, random_between(0, Most)), Rows).

marked(Value, x(Value)).

permutation_of(Size, Values) :-
    randseq(Size, Size, Values).

with_options(Goal, Options, Full) :-
    (   Options == []
    ->  Full = Goal
    ;   Goal =.. List,
        append(List, [Options], Longer),
        Full =.. Longer
    ).

sample(minimum, N, minimum(M, Xs)) :- several(N, x(-1, 3), Xs), x(-1, 3, M).
sample(maximum, N, maximum(M, Xs)) :- several(N, x(-1, 3), Xs), x(-1, 3, M).
sample(minimum_arg, N, minimum_arg(Xs, I)) :- several(N, x(-1, 2), Xs), x(0, N, I).
sample(maximum_arg, N, maximum_arg(Xs, I)) :- several(N, x(-1, 2), Xs), x(0, N, I).
sample(value_precede_chain, N, value_precede_chain(Values, Xs)) :-
    random_between(0, 3, Length),
    randseq(Length, 4, Values),
    several(N, x(0, 4), Xs).
sample(sorting, N, sorting(Xs, Ps, Ys)) :-
    several(N, x(-1, 3), Xs),
    msort(Xs, Ys),
    findall(X-I, nth1(I, Xs, X), Numbered),
    msort(Numbered, Sorted),
    findall(x(P), ( member(Pair, Numbered), nth1(P, Sorted, Pair) ), Ps).
sample(count, N, count(V, Xs, Relation, C)) :-
    several(N, x(0, 2), Xs),
    x(0, 2, V),
    x(0, N, C),
    random_member(Relation, [#=, #\=, #<, #=<, #>, #>=]).
sample(nvalue, N, nvalue(C, Xs)) :- several(N, x(-1, 2), Xs), x(0, N, C).
sample(all_different_except_0, N, all_different_except_0(Xs)) :- several(N, x(-1, 2), Xs).
sample(sliding_sum, N, sliding_sum(Low, High, Size, Xs)) :-
    several(N, x(-1, 2), Xs),
    x(-1, 2, Low),
    x(1, 4, High),
    random_between(1, 3, Size).
sample(assignment, N, assignment(Xs, Ys)) :-
    permutation_of(N, Values),
    maplist(marked, Values, Xs),
    findall(x(I), ( between(1, N, J), nth1(I, Values, J) ), Ys).
sample(subcircuit, N, subcircuit(Xs)) :-
    permutation_of(N, Values),
    maplist(marked, Values, Xs).
sample(routes, N, Goal) :-
    random_member(Vehicles, [0, 1, 1, 2, 2, 2, 3]),
    permutation_of(N, Order),
    (   split(Vehicles, Order, Routes)
    ->  findall(x(First), ( member(Route, Routes), once(( Route = [First|_] ; First = 0 )) ), Fs),
        findall(x(Next),
                (   between(1, N, I),
                    once(( member(Route, Routes), nextto(I, Next, Route) ; Next = 0 ))
                ),
                Ns)
    ;   Routes-Fs = []-[],
        several(N, x(0, N), Ns)
    ),
    findall(Option, ( member(Name, [cost, load, time]), maybe(0.4),
                      route_option(Name, N, Routes, Option) ), Options),
    with_options(routes(Fs, Ns), Options, Goal).
sample(bin_packing, N, bin_packing(Items, Bins)) :-
    random_member(Ids, [[], [1], [1, 2], [1, 2], [2, 0, 3], [1, 2, 3]]),
    findall(item(x(Id), Size), ( between(1, N, _), one_of(Ids, Id), x(0, 3, Size) ), Items),
    findall(bin(Id, x(Load)),
            ( member(Id, Ids), aggregate_all(sum(S), member(item(x(Id), x(S)), Items), Load) ),
            Bins).
sample(diffn, N, Goal) :-
    random_between(1, 3, Dimensions),
    random_between(0, 1, Shortest),
    several(N, several(Dimensions, facet(Shortest)), Boxes),
    random_member(Options, [[], [strict(true)], [strict(false)]]),
    with_options(diffn(Boxes), Options, Goal).
sample(cumulatives, N, Goal) :-
    random_member(Ids, [[1], [1, 2], [2, 0]]),
    random_member(Least, [-1, 0, 0, 2]),
    findall(Task, ( between(1, N, _), one_of(Ids, Id), task(Least, Id, Task) ), Tasks),
    findall(machine(Id, Limit), ( member(Id, Ids), x(Least, 4, Limit) ), Machines),
    random_member(Options, [[], [bound(lower)], [bound(upper)], [prune(all), bound(upper)]]),
    with_options(cumulatives(Tasks, Machines), Options, Goal).
sample(optional_cumulative, N, Goal) :-
    findall(Task, ( between(1, N, _), one_of([0, 1, 1], In), task(0, In, Task) ), Tasks),
    x(0, 4, Limit),
    random_member(Options, [[], [limit(Limit)], [limit(Limit)]]),
    with_options(optional_cumulative(Tasks), Options, Goal).
sample(flexible_tasks, N, Goal) :-
    several(N, flexible_task, Tasks),
    several(N, random_between(1, 3), Kinds),
    maplist(matrix(3, 4), [Common, Own]),
    random_member(Options, [[], [setups(Kinds, Common)], [setups(2, Kinds, Own)],
                            [setups(Kinds, Common), setups(1, Kinds, Own)]]),
    with_options(flexible_tasks(Tasks), Options, Goal).
sample(serialized_with_setups, N, serialized_with_setups(Starts, Durations, Matrix)) :-
    Last is 3*N,
    several(N, x(0, Last), Starts),
    several(N, random_between(1, 2), Durations),
    matrix(N, 4, Matrix).

one_of(Values, Value) :-
    ( random_member(Value, Values) -> true ; Value = 1 ).

split(0, [], []).
split(Count, List, [First|Others]) :-
    Count > 0,
    length(List, Most),
    ( Count =:= 1 -> Length = Most ; random_between(0, Most, Length) ),
    length(First, Length),
    append(First, Rest, List),
    Left is Count - 1,
    split(Left, Rest, Others).

route_option(cost, N, Routes, cost(x(Cost), Matrix)) :-
    Size is N + 1,
    matrix(Size, 2, Matrix),
    aggregate_all(sum(Entry), ( leg(Routes, From, To), entry(Matrix, From, To, Entry) ), Cost).
route_option(load, N, Routes, load(Demands, Capacity)) :-
    several(N, x(0, 2), Demands),
    length(Routes, Vehicles),
    ( maybe -> x(1, 4, Capacity) ; several(Vehicles, x(0, 4), Capacity) ).
route_option(time, N, Routes, time(Opens, Times, Closes, Matrix)) :-
    Size is N + 1,
    matrix(Size, 2, Matrix),
    findall(x(Time),
            (   between(1, N, I),
                once(( member(Route, Routes), nth1(Place, Route, I) ; Place = 0 )),
                Time is 2*Place
            ),
            Times),
    x(0, 1, Opens),
    x(3, 9, Closes).

facet(Shortest, Origin-Length) :-
    x(0, 4, Origin),
    x(Shortest, 2, Length).

task(Least, Last, task(x(Start), x(Duration), x(End), Use, x(Last))) :-
    random_between(0, 3, Start),
    random_between(0, 3, Duration),
    End is Start + Duration,
    x(Least, 2, Use).

flexible_task(task(x(Start), x(Duration), x(End), x(Machine), Modes)) :-
    random_between(1, 3, Count),
    randseq(Count, 3, Ids),
    several(Count, random_between(1, 2), Durations),
    pairs_keys_values(Modes, Ids, Durations),
    random_member(Machine-Duration, Modes),
    random_between(0, 6, Start),
    End is Start + Duration.

%!  holds(+Goal) is semidet.
%
%   The naive definition of a ground Goal.

holds(Goal) :-
    \+ \+ definition(Goal).

definition(minimum(Min, Xs)) :- min_list(Xs, Min).
definition(maximum(Max, Xs)) :- max_list(Xs, Max).
definition(minimum_arg(Xs, I)) :- min_list(Xs, Min), once(nth1(First, Xs, Min)), First =:= I.
definition(maximum_arg(Xs, I)) :- max_list(Xs, Max), once(nth1(First, Xs, Max)), First =:= I.
definition(value_precede_chain(Values, Xs)) :-
    forall(( nextto(A, B, Values), append(Before, [B|_], Xs) ), memberchk(A, Before)).
definition(sorting(Xs, Ps, Ys)) :-
    msort(Xs, Ys),
    is_permutation(Ps),
    maplist(item(Ys), Ps, Xs).
definition(count(Value, Xs, Relation, Count)) :-
    aggregate_all(count, member(Value, Xs), Found),
    memberchk(Relation-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#=<)-(=<), (#>)-(>), (#>=)-(>=)]),
    call(Test, Found, Count).
definition(nvalue(Count, Xs)) :- sort(Xs, Set), length(Set, Length), Length =:= Count.
definition(all_different_except_0(Xs)) :- exclude(==(0), Xs, Others), is_set(Others).
definition(sliding_sum(Low, High, Size, Xs)) :-
    length(Window, Size),
    forall(( append(_, Rest, Xs), append(Window, _, Rest) ),
           ( sum_list(Window, Sum), between(Low, High, Sum) )).
definition(assignment(Xs, Ys)) :-
    is_permutation(Xs),
    forall(nth1(I, Xs, J), nth1(J, Ys, I)).
definition(subcircuit(Xs)) :-
    is_permutation(Xs),
    findall(I, ( nth1(I, Xs, J), I =\= J ), Nodes),
    (   Nodes = [First|_]
    ->  nth1(First, Xs, Second),
        path(Xs, First, Second, Others),
        msort([First|Others], Nodes)
    ;   true
    ).
definition(routes(Firsts, Nexts)) :- definition(routes(Firsts, Nexts, [])).
definition(routes(Firsts, Nexts, Options)) :-
    append(Firsts, Nexts, Stops),
    exclude(==(0), Stops, Customers),
    same_length(Customers, Nexts),
    is_permutation(Customers),
    maplist(path(Nexts, 0), Firsts, Routes),
    append(Routes, Visited),
    same_length(Visited, Nexts),
    maplist(keeps(Routes), Options).
definition(bin_packing(Items, Bins)) :-
    forall(member(item(Bin, Size), Items), ( Size >= 0, memberchk(bin(Bin, _), Bins) )),
    forall(member(bin(Id, Load), Bins), aggregate_all(sum(S), member(item(Id, S), Items), Load)).
definition(diffn(Boxes)) :- definition(diffn(Boxes, [strict(false)])).
definition(diffn(Boxes, [strict(Strict)])) :-
    forall(( member(Box, Boxes), member(_-Length, Box) ), Length >= 0),
    forall(( select(A, Boxes, Others), member(B, Others) ),
           (   nth1(Axis, A, O1-L1),
               nth1(Axis, B, O2-L2),
               ( O1 + L1 =< O2 ; O2 + L2 =< O1 ; Strict == false, L1*L2 =:= 0 )
           )).
definition(cumulatives(Tasks, Machines)) :- definition(cumulatives(Tasks, Machines, [])).
definition(cumulatives(Tasks, Machines, Options)) :-
    forall(member(task(S, D, E, _, M), Tasks),
           ( D >= 0, E =:= S + D, memberchk(machine(M, _), Machines) )),
    forall(( member(machine(Id, Limit), Machines), load(Tasks, Id, Load) ),
           ( memberchk(bound(upper), Options) -> Load =< Limit ; Load >= Limit )).
definition(optional_cumulative(Tasks)) :- definition(optional_cumulative(Tasks, [limit(1)])).
definition(optional_cumulative(Tasks, [limit(Limit)])) :-
    Limit >= 0,
    forall(member(task(S, D, E, Use, In), Tasks),
           ( D >= 0, E =:= S + D, Use >= 0, between(0, 1, In) )),
    forall(load(Tasks, 1, Load), Load =< Limit).
definition(flexible_tasks(Tasks)) :- definition(flexible_tasks(Tasks, [])).
definition(flexible_tasks(Tasks, Options)) :-
    forall(member(task(S, D, E, M, Modes), Tasks), ( E =:= S + D, memberchk(M-D, Modes) )),
    findall(run(M, S, E, I), nth1(I, Tasks, task(S, _, E, M, _)), Runs),
    msort(Runs, Sorted),
    forall(nextto(run(M, _, End, I), run(M, Start, _, J), Sorted),
           ( setup(Options, M, I, J, Setup), End + Setup =< Start )).
definition(serialized_with_setups(Starts, Durations, Matrix)) :-
    findall(run(S, D, I), ( nth1(I, Starts, S), nth1(I, Durations, D) ), Runs),
    msort(Runs, Sorted),
    forall(nextto(run(S1, D1, I), run(S2, _, J), Sorted),
           ( item(Matrix, I, Row), item(Row, J, Setup), S1 + D1 + Setup =< S2 )).

item(List, Place, Item) :-
    nth1(Place, List, Item).

is_permutation(Values) :-
    msort(Values, Sorted),
    forall(nth1(I, Sorted, Value), I =:= Value).

path(Nexts, End, Node, Path) :-
    (   Node =:= End
    ->  Path = []
    ;   nth1(Node, Nexts, Next),
        Path = [Node|Rest],
        path(Nexts, End, Next, Rest)
    ).

leg(Routes, From, To) :-
    member(Route, Routes),
    append([0|Route], [0], Stops),
    nextto(From, To, Stops).

entry(Matrix, From, To, Entry) :-
    nth0(From, Matrix, Row),
    nth0(To, Row, Entry).

keeps(Routes, cost(Cost, Matrix)) :-
    aggregate_all(sum(Entry), ( leg(Routes, From, To), entry(Matrix, From, To, Entry) ), Cost).
keeps(Routes, load(Demands, Capacity)) :-
    maplist(=<(0), Demands),
    forall(nth1(Vehicle, Routes, Route),
           (   ( is_list(Capacity) -> nth1(Vehicle, Capacity, Own) ; Own = Capacity ),
               maplist(item(Demands), Route, Carried),
               sum_list(Carried, Load),
               Load =< Own
           )).
keeps(Routes, time(Opens, Times, Closes, Matrix)) :-
    forall(leg(Routes, From, To),
           (   entry(Matrix, From, To, Entry),
               nth0(From, [Opens|Times], Departure),
               nth0(To, [Closes|Times], Arrival),
               Departure + Entry =< Arrival
           )).

% The load of a machine at some time when it is busy.
load(Tasks, Machine, Load) :-
    member(task(Start, _, End, _, Machine), Tasks),
    Last is End - 1,
    between(Start, Last, Time),
    aggregate_all(sum(Use), ( member(task(S, _, E, Use, Machine), Tasks), S =< Time, Time < E ),
                  Load).

setup(Options, Machine, I, J, Setup) :-
    (   ( member(setups(Machine, Kinds, Matrix), Options) ; member(setups(Kinds, Matrix), Options) )
    ->  maplist(item(Kinds), [I, J], [From, To]),
        item(Matrix, From, Row),
        item(Row, To, Setup)
    ;   Setup = 0
    ).
