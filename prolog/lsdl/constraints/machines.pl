:- module(lsdl_machines, []).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(domains).
:- use_module(parts).
:- use_module(resources).

:- multifile lsdl_decomposition:parts//2, lsdl_outputs:other_outputs/3.

/** <module> The parts of constraints on machines that run one task at a time */

% A visit(Start, Duration, Truth, Number) is a task on one machine, if Truth is 1.

lsdl_decomposition:parts(serialized_with_setups(Starts, Durations, Matrix), Use) -->
    { must_be_operands(Starts),
      must_be_as_long(Starts, Durations),
      must_be(list(positive_integer), Durations),
      length(Starts, Count),
      must_be_matrix(nonneg, Count, Matrix),
      places(Starts, Numbers),
      maplist(sure_visit, Starts, Durations, Numbers, Visits)
    },
    with_setups(Use, Visits, Numbers, Matrix).
lsdl_decomposition:parts(flexible_tasks(Tasks), Use) -->
    flexible_tasks(Use, Tasks, []).
lsdl_decomposition:parts(flexible_tasks(Tasks, Options), Use) -->
    flexible_tasks(Use, Tasks, Options).

% The duration comes first, as the end depends on it.
lsdl_outputs:other_outputs(Goal, Outputs, Definitions) :-
    functor(Goal, flexible_tasks, _),
    arg(1, Goal, Tasks),
    read_tasks(Tasks, Durations),
    maplist(duration_definition, Tasks, OfDurations),
    end_definitions(Tasks, Ends, OfEnds),
    append(Durations, Ends, Outputs),
    append(OfDurations, OfEnds, Definitions).

duration_definition(task(_, Duration, _, Machine, Modes),
                    lsdl_machines:define_duration(Machine, Modes, Duration)).

:- public define_duration/3.

define_duration(Machine, Modes, Duration) :-
    maplist(duration_on(Machine), Modes, Terms),
    sum_of(Terms, Sum),
    lsdl:(Duration #= Sum).

duration_on(Machine, Id-Duration, Duration*Truth) :-
    lsdl:(Truth #<==> Machine #= Id).

sure_visit(Start, Duration, Number, visit(Start, Duration, 1, Number)).

read_tasks(Tasks, Durations) :-
    columns(task(operand, operand, operand, operand, list), Tasks, [_, Durations, _, _, Modes]),
    forall(member(Own, Modes),
           (   columns(integer-positive_integer, Own, [Ids, _]),
               must_be_distinct(distinct_machines, Ids)
           )).

flexible_tasks(Use, Tasks, Options) -->
    { read_tasks(Tasks, _),
      must_be_options(flexible_tasks_option, setup_option(Tasks), Options),
      places(Tasks, Numbers)
    },
    foldl(visits, Tasks, Numbers, Nested),
    { append(Nested, Pairs),
      keysort(Pairs, Sorted),
      group_pairs_by_key(Sorted, Machines)
    },
    foldl(machine(Use, Options), Machines).

setup_option(Tasks, setups(Kinds, Matrix)) :-
    must_be(list, Matrix),
    length(Matrix, Size),
    must_be_matrix(nonneg, Size, Matrix),
    must_be_as_long(Tasks, Kinds),
    must_be(list(between(1, Size)), Kinds).
setup_option(Tasks, setups(Machine, Kinds, Matrix)) :-
    must_be(integer, Machine),
    setup_option(Tasks, setups(Kinds, Matrix)).

visits(task(Start, Duration, End, Machine, Modes), Number, Visits) -->
    { Modes \== [],
      pairs_keys(Modes, Ids),
      foldl(row, Modes, Cells, [])
    },
    [required(tables([2], [Machine, Duration], Cells)), required(End #= Start + Duration)],
    ( { Ids = [_] } -> { Truths = [1] } ; equalities(Ids, Machine, Truths) ),
    { foldl(visit(Start, Number), Modes, Truths, Visits, []) }.

row(Id-Duration) --> [Id, Duration].

visit(Start, Number, Id-Duration, Truth) -->
    ( { Truth == 0 } -> [] ; [Id-visit(Start, Duration, Truth, Number)] ).

machine(Use, Options, Id-Visits) -->
    (   { memberchk(setups(Id, Kinds, Matrix), Options)
        ; memberchk(setups(Kinds, Matrix), Options)
        }
    ->  with_setups(Use, Visits, Kinds, Matrix)
    ;   { maplist(demand, Visits, Demands) },
        resource(Use, required, Demands, 1)
    ).

demand(visit(Start, Duration, Truth, _), demand(Start, Duration, none, Truth)).

% Any two tasks are a lag apart: the least time that can pass between them, with or without others
% in between. Where the set-up takes longer, it applies to tasks that are neighbours by rank.
with_setups(Use, Visits, Kinds, Matrix) -->
    { compound_name_arguments(KindOf, kinds, Kinds),
      maplist(kind_of(KindOf), Visits, Own),
      sort(Own, Present),
      maplist(place_in(Present), Own, Places),
      picked(Present, Matrix, Rows),
      maplist(picked(Present), Rows, Setups),
      maplist(shortest(Own, Visits), Present, Shortest),
      places(Present, Pivots),
      foldl(through, Pivots, Shortest, Setups, Lags),
      maplist(as_table, [Setups, Lags], [SetupOf, LagOf]),
      pairs_keys_values(Placed, Places, Visits)
    },
    each_pair(in_some_order(LagOf), Placed),
    (   { Lags == Setups }
    ->  []
    ;   foldl(ranked(Visits), Placed, Ranked),
        each_pair(neighbours(SetupOf, LagOf), Ranked)
    ),
    { maplist(padded(LagOf, Placed), Placed, Demands) },
    resource(Use, implied, Demands, 1).

kind_of(KindOf, visit(_, _, _, Number), Kind) :-
    arg(Number, KindOf, Kind).

place_in(List, Item, Place) :-
    once(nth1(Place, List, Item)).

picked(Places, List, Items) :-
    compound_name_arguments(Term, items, List),
    maplist(argument(Term), Places, Items).

argument(Term, Place, Item) :-
    arg(Place, Term, Item).

shortest(Kinds, Visits, Kind, Least) :-
    foldl(duration_if(Kind), Kinds, Visits, Durations, []),
    min_list(Durations, Least).

duration_if(Kind, Own, visit(_, Duration, _, _)) -->
    ( { Own =:= Kind } -> [Duration] ; [] ).

% A step of the Floyd-Warshall algorithm.
through(Pivot, Duration, Rows0, Rows) :-
    nth1(Pivot, Rows0, Onward),
    maplist(row_through(Pivot, Duration, Onward), Rows0, Rows).

row_through(Pivot, Duration, Onward, Row0, Row) :-
    nth1(Pivot, Row0, Lag),
    Detour is Lag + Duration,
    shorter(Row0, Onward, Detour, Row).

shorter([], [], _, []).
shorter([Direct|Directs], [Onward|Onwards], Detour, [Lag|Lags]) :-
    Lag is min(Direct, Detour + Onward),
    shorter(Directs, Onwards, Detour, Lags).

as_table(Rows, Table) :-
    maplist(row_term, Rows, Terms),
    row_term(Terms, Table).

row_term(Items, Term) :-
    compound_name_arguments(Term, row, Items).

entry(Table, From, To, Entry) :-
    arg(From, Table, Row),
    arg(To, Row, Entry).

precedes(Table, From-visit(Start, Duration, _, _), To-visit(Later, _, _, _), Formula) :-
    entry(Table, From, To, Lag),
    Gap is Duration + Lag,
    Formula = (Start + Gap #=< Later).

in_some_order(LagOf, A, B) -->
    { precedes(LagOf, A, B, Before),
      precedes(LagOf, B, A, After),
      if_both(A, B, Before #\/ After, Formula)
    },
    [required(Formula)].

if_both(_-visit(_, _, Truth1, _), _-visit(_, _, Truth2, _), Consequence, Formula) :-
    exclude(==(1), [Truth1, Truth2], Open),
    ( joined(#/\, Open, Both) -> Formula = (Both #==> Consequence) ; Formula = Consequence ).

ranked(Visits, Place-Visit, Rank-(Place-Visit)) -->
    foldl(is_earlier(Visit), Visits, Truths),
    { sum_of(Truths, Sum) },
    named(Sum, Rank).

is_earlier(visit(Later, _, _, Own), visit(Start, _, Present, Number), Truth) -->
    ( { Number =:= Own } -> { Truth = 0 } ; truth(Present #/\ Start #< Later, Truth) ).

neighbours(SetupOf, LagOf, A, B) -->
    set_up_between(SetupOf, LagOf, A, B),
    set_up_between(SetupOf, LagOf, B, A).

set_up_between(SetupOf, LagOf, Rank1-A, Rank2-B) -->
    { precedes(SetupOf, A, B, SetUp),
      precedes(LagOf, A, B, Lagged)
    },
    (   { SetUp == Lagged }
    ->  []
    ;   { if_both(A, B, Rank2 #\= Rank1 + 1 #\/ SetUp, Formula) },
        [required(Formula)]
    ).

% A task holds the machine for as long as the least lag to any other.
padded(LagOf, Placed, From-visit(Start, Duration, Truth, Own), Demand) :-
    Demand = demand(Start, Length, none, Truth),
    foldl(lag_to(LagOf, From, Own), Placed, Lags, []),
    ( min_list(Lags, Least) -> true ; Least = 0 ),
    Length is Duration + Least.

lag_to(LagOf, From, Own, To-visit(_, _, _, Number)) -->
    ( { Number =:= Own } -> [] ; { entry(LagOf, From, To, Lag) }, [Lag] ).
