:- module(bench_increment, []).

/** <module> One more constraint on a solved store, small and large
*/

:- use_module(library(lsdl)).
:- use_module(library(random), [random_between/3]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../support/examples').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

sizes(1_000, 100_000).
colours(8).
posts_per_round(100).
rounds(5).

measure(Seeds) :-
    sizes(Small, Large),
    maplist(run_sizes(Small, Large), Seeds, SmallRuns, LargeRuns),
    column_medians(SmallRuns, [SmallKept, SmallBroken]),
    column_medians(LargeRuns, [LargeKept, LargeBroken]),
    colours(Colours),
    format(string(Explanation),
           "A random graph with two edges a vertex, solved with ~d colours, gets one more `#\\=` \c
            between two random variables. Median microseconds of CPU time, with default options, \c
            until the store is satisfied again.", [Colours]),
    report_table("One more constraint", Explanation,
                 ["The current solution", "~D variables"-[Small], "~D variables"-[Large], "Ratio",
                  "Ratio at most 2"]),
    report_kind("satisfies it", SmallKept, LargeKept),
    report_kind("breaks it", SmallBroken, LargeBroken).

report_kind(Label, Small, Large) :-
    Ratio is Large / Small,
    report_row([Label, "~2f"-[Small*1e6], "~2f"-[Large*1e6], "~2f"-[Ratio], target(Ratio =< 2)]).

run_sizes(Small, Large, Seed, SmallCosts, LargeCosts) :-
    example_module(colouring, lsdl, Module),
    isolated([seed(Seed)], costs(Module, Small, Seed), SmallCosts),
    isolated([seed(Seed)], costs(Module, Large, Seed), LargeCosts).

costs(Module, Size, Seed, Costs) :-
    set_random(seed(Seed)),
    random_graph(Size, Graph),
    colours(Count),
    Module:colouring(Graph, Count, Vars),
    lsdl_value(Vars, Values),
    must_hold(Module:proper_colouring(Graph, Count, Values)),
    Store =.. [vars|Vars],
    garbage_collect,
    maplist(median_cost(Store), [\==, ==], Costs).

%   A path through all vertices keeps the store in one piece.

random_graph(Size, graph(Size, Edges)) :-
    findall(U-W,
            (   between(2, Size, W),
                Previous is W - 1,
                ( U = Previous ; random_between(1, Previous, U) )
            ),
            Listed),
    sort(Listed, Edges).

%   Each round is undone, so the small store does not grow denser than the large one.

median_cost(Store, Relation, Cost) :-
    rounds(Rounds),
    findall(Seconds, (between(1, Rounds, _), round(Store, Relation, Seconds)), Times),
    median(Times, Cost).

round(Store, Relation, SecondsEach) :-
    lsdl_value(Store, Values),
    posts_per_round(Count),
    length(Pairs, Count),
    foldl(unused_pair(Store, Values, Relation), Pairs, [], _),
    cpu_seconds(maplist(add_constraint(Store), Pairs), Seconds),
    SecondsEach is Seconds / Count.

%   X and Y have values in Relation. No variable is used twice, so the repair of one post leaves the
%   values of the later pairs as they were.

unused_pair(Store, Values, Relation, X-Y, Used, [I, J|Used]) :-
    functor(Store, _, Size),
    repeat,
    random_between(1, Size, I),
    random_between(1, Size, J),
    arg(I, Values, A),
    arg(J, Values, B),
    call(Relation, A, B),
    I =\= J,
    \+ memberchk(I, Used),
    \+ memberchk(J, Used),
    !,
    arg(I, Store, X),
    arg(J, Store, Y).

%   A repair that the default limit cut short is finished here, and counts.

add_constraint(Store, X-Y) :-
    X #\= Y,
    (   lsdl_status(satisfied)
    ->  true
    ;   lsdl_value(Store, _)
    ).
