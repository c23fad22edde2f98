:- module(run_clpfd, []).

/** <module> clpfd's runs: for each family, a model and a search that suit it

A problem is `Family-Data`, with the data of peer_data.pl.
*/

:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../support/examples').

:- public prepare/3, search/3.

%   prepare(+Problem, +Job, -Search): call(Search, Report) makes the run, and calls Report on each
%   event.

prepare(Family-Data, Job, run_clpfd:search(Family, Data.put(module, Module))) :-
    set_random(seed(Job.seed)),
    (   plain_model(Family, Name)
    ->  format(atom(File), "tests/bench/models/~w.pl", [Name]),
        program_module(File, clpfd, Module)
    ;   Module = none
    ).

plain_model(magic, magic_square).
plain_model(qwh, latin_square).

search(Family, Data, Report) :-
    (   model(Family, Data, Vars, Cost, Search)
    ->  call(Report, posted),
        (   Cost == 0
        ->  satisfy(Search, Vars, Report)
        ;   branch_and_bound(Search, Vars, Cost, Report)
        )
    ;   call(Report, proved)
    ).

satisfy(Search, Vars, Report) :-
    (   call(Search)
    ->  call(Report, solution(0, Vars))
    ;   call(Report, proved)
    ).

%   labeling([min(Cost)], Vars) would give nothing until it has a proof.

branch_and_bound(Search, Vars, Cost, Report) :-
    (   findall(Cost-Vars, once(( call(Search), indomain(Cost) )), [Found-Values])
    ->  call(Report, solution(Found, Values)),
        (   Cost #< Found
        ->  branch_and_bound(Search, Vars, Cost, Report)
        ;   call(Report, proved)
        )
    ;   call(Report, proved)
    ).

%   model(+Family, +Data, -Vars, -Cost, -Search): Cost is 0 if there is no objective.

model(colouring, Data, Vars, 0, labeling([ffc], Vars)) :-
    variables(Data.n, Vars, Array),
    Vars ins 1..Data.k,
    foldl(fix_colour(Array), Data.clique, 1, _),
    maplist(ends_differ(Array), Data.edges).
model(frb, Data, Vars, 0, labeling([ffc], Vars)) :-
    variables(Data.n, Vars, Array),
    maplist(allowed_pairs(Array, Data.d), Data.scopes, Data.allowed).
model(celar, Data, Vars, 0, labeling([ffc], Vars)) :-
    variables(Data.n, Vars, Array),
    maplist(in_listed, Vars, Data.domains),
    maplist(distance(Array, #=), Data.exact),
    maplist(distance(Array, #>), Data.apart).
model(carseq, Data, Cars, 0, label(Ranks)) :-
    assembly_line(Data, Cars, Ranks, Stations),
    maplist(within_capacity, Stations).
model(wishes, Data, Cars, Cost, label_windows(Stations, Ranks)) :-
    assembly_line(Data, Cars, Ranks, Lines),
    maplist(overfull_windows, Lines, Stations),
    append(Stations, Overfull),
    sum(Overfull, #=, Cost).
model(queens, Data, Queens, 0, middle_out(Ordered)) :-
    length(Queens, Data.n),
    Queens ins 1..Data.n,
    no_attacks(Queens),
    from_middle(Queens, Ordered).
model(magic, Data, Cells, 0, restarting(Cells, 100000)) :-
    call(Data.module:magic_square, Data.n, Cells).
model(qwh, Data, Cells, 0, labeling([ff], Cells)) :-
    call(Data.module:latin_square, Data.given, Cells).
model(assignment, Data, Columns, Total, cheapest_first(Costs, Columns)) :-
    chosen_costs(Data.cost, Columns, Costs, Total),
    all_different(Columns).
model(tsp, Data, Successors, Total, nearest_first(Rows, Successors, 1)) :-
    Rows = Data.cost,
    chosen_costs(Rows, Successors, _, Total),
    circuit(Successors).
model(jobshop, Data, Starts, Makespan, labeling([min], Starts)) :-
    schedule(Data, Starts, Tasks, Makespan),
    pairs_keys_values(Keyed, Data.machine, Tasks),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Machines),
    maplist(machine, Machines).
model(rcpsp, Data, Starts, Makespan, labeling([min], Starts)) :-
    schedule(Data, Starts, Tasks, Makespan),
    transpose(Data.use, Uses),
    maplist(resource(Tasks), Data.capacity, Uses).

variables(N, Vars, Array) :-
    length(Vars, N),
    Array =.. [vars|Vars].

fix_colour(Array, Vertex, Colour, Next) :-
    arg(Vertex, Array, Colour),
    Next is Colour + 1.

ends_differ(Array, [U, W]) :-
    arg(U, Array, A),
    arg(W, Array, B),
    A #\= B.

allowed_pairs(Array, D, [I, J], Codes) :-
    arg(I, Array, X),
    arg(J, Array, Y),
    findall([A, B], ( member(Code, Codes.set), divmod(Code, D, A, B) ), Pairs),
    tuples_in([[X, Y]], Pairs).

in_listed(Var, Domain) :-
    list_to_fdset(Domain.set, Set),
    Var in_set Set.

distance(Array, Relation, [I, J, K]) :-
    arg(I, Array, X),
    arg(J, Array, Y),
    call(Relation, abs(X-Y), K).

%   A rank is a place in the list of classes, hardest first. A station is
%   station(Most, Width, Demand, Flags).

assembly_line(Data, Cars, Ranks, Stations) :-
    findall([Rank, Car|Flags], ( nth1(Rank, Data.hardest, Car), nth1(Car, Data.needs, Flags) ),
            Table),
    findall(Rank-Count, ( nth1(Rank, Data.hardest, Car), nth1(Car, Data.demand, Count) ), Counts),
    Table = [First|_],
    length(Slots, Data.n),
    maplist(same_length(First), Slots),
    tuples_in(Slots, Table),
    transpose(Slots, [Ranks, Cars|FlagsByOption]),
    global_cardinality(Ranks, Counts, [consistency(value)]),
    transpose(Data.needs, NeedsByOption),
    pairs_keys_values(Capacities, Data.most, Data.width),
    maplist(station(Data.demand), Capacities, NeedsByOption, FlagsByOption, Stations).

station(Demands, Most-Width, Needs, Flags, station(Most, Width, Demand, Flags)) :-
    scalar_product(Needs, Demands, #=, Demand).

%   Running totals tell early when an option has fallen too far behind.

within_capacity(station(Most, Width, Demand, Flags)) :-
    windows(Width, Flags, Windows),
    maplist(at_most(Most), Windows),
    length(Flags, N),
    foldl(keep_up(Most, Width, Demand), Flags, N-0, _).

at_most(Most, Window) :-
    sum(Window, #=<, Most).

keep_up(Most, Width, Demand, Flag, Left0-Fitted0, Left-Fitted) :-
    Left is Left0 - 1,
    Least is Demand - Most * (Left // Width) - min(Most, Left mod Width),
    Fitted in Least..Demand,
    Fitted #= Fitted0 + Flag.

windows(Width, Flags, Windows) :-
    length(Window, Width),
    (   append(Window, _, Flags)
    ->  Flags = [_|Later],
        Windows = [Window|Others],
        windows(Width, Later, Others)
    ;   Windows = []
    ).

overfull_windows(station(Most, Width, _, Flags), Overfull) :-
    windows(Width, Flags, Windows),
    maplist(overfull(Most), Windows, Overfull).

overfull(Most, Window, Overfull) :-
    sum(Window, #=, Load),
    Overfull #<==> Load #> Most.

%   Car by car: first try to keep the windows that end at it, then take the hardest class left.

label_windows(Stations, Ranks) :-
    maplist(padded(Ranks), Stations, Padded),
    append(Padded, [Ranks], Rows),
    transpose(Rows, ByCar),
    maplist(label, ByCar).

padded(Ranks, Overfull, Padded) :-
    same_length(Ranks, Padded),
    once(append(Zeros, Overfull, Padded)),
    maplist(=(0), Zeros).

%   One constraint for each pair and diagonal prunes as all_different/1 does, without the variables
%   for the diagonals.

no_attacks([]).
no_attacks([Q|Qs]) :-
    foldl(no_attack(Q), Qs, 1, _),
    no_attacks(Qs).

no_attack(Q, Other, Gap, Next) :-
    Q #\= Other,
    abs(Q-Other) #\= Gap,
    Next is Gap + 1.

from_middle(List, Ordered) :-
    length(List, N),
    foldl(off_centre(N), List, Keyed, 0, _),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Ordered).

off_centre(N, Item, Distance-Item, Index, Next) :-
    Distance is abs(2*Index - N),
    Next is Index + 1.

middle_out(Vars) :-
    first_fail(from_middle, Vars).

restarting(Vars, Inferences) :-
    call_with_inference_limit(first_fail(random_permutation, Vars), Inferences, Result),
    (   Result == inference_limit_exceeded
    ->  More is Inferences * 3 // 2,
        restarting(Vars, More)
    ;   true
    ).

%   As labeling([ff], Vars), with the values in the order that Arrange gives them.

:- meta_predicate first_fail(2, +).

first_fail(Arrange, Vars) :-
    include(var, Vars, Open),
    map_list_to_pairs(fd_size, Open, Keyed),
    (   keysort(Keyed, [_-Var|_])
    ->  fd_set(Var, Set),
        fdset_to_list(Set, Values),
        call(Arrange, Values, Arranged),
        member(Var, Arranged),
        first_fail(Arrange, Open)
    ;   true
    ).

chosen_costs(Rows, Choices, Costs, Total) :-
    maplist(chosen_cost, Rows, Choices, Costs),
    sum(Costs, #=, Total).

chosen_cost(Row, Choice, Cost) :-
    findall([Index, Entry], nth1(Index, Row, Entry), Table),
    tuples_in([[Choice, Cost]], Table).

cheapest_first(Costs, Choices) :-
    pairs_keys_values(Pairs, Costs, Choices),
    maplist(label_pair, Pairs).

label_pair(Cost-Choice) :-
    label([Cost, Choice]).

nearest_first(Rows, Successors, City) :-
    nth1(City, Rows, Row),
    nth1(City, Successors, Next),
    findall(Distance-Other, nth1(Other, Row, Distance), Keyed),
    keysort(Keyed, Sorted),
    member(_-Next, Sorted),
    (   Next =:= 1
    ->  true
    ;   nearest_first(Rows, Successors, Next)
    ).

%   A task is Start-Duration.

schedule(Data, Starts, Tasks, Makespan) :-
    pairs_keys_values(Tasks, Starts, Data.duration),
    [Makespan|Starts] ins 0..Data.horizon,
    maplist(ends_by(Makespan), Tasks),
    Array =.. [tasks|Tasks],
    maplist(precedes(Array), Data.precedences).

ends_by(Time, Start-Duration) :-
    Start + Duration #=< Time.

precedes(Array, [I, J]) :-
    arg(I, Array, Task),
    arg(J, Array, Next-_),
    ends_by(Next, Task).

machine(_-Tasks) :-
    pairs_keys_values(Tasks, Starts, Durations),
    serialized(Starts, Durations).

resource(Tasks, Capacity, Uses) :-
    pairs_keys_values(Pairs, Tasks, Uses),
    convlist(user_task, Pairs, Users),
    cumulative(Users, [limit(Capacity)]).

user_task((Start-Duration)-Use, task(Start, Duration, _, Use, _)) :-
    Duration * Use > 0.
