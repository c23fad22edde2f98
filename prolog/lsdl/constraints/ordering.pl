:- module(lsdl_ordering, []).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(domains).
:- use_module(parts).

:- multifile lsdl_decomposition:parts//2.

/** <module> The parts of constraints on the order of values */

lsdl_decomposition:parts(minimum(Min, Vars), _) -->
    is_extremum(min, Vars, Min).
lsdl_decomposition:parts(maximum(Max, Vars), _) -->
    is_extremum(max, Vars, Max).
lsdl_decomposition:parts(minimum_arg(Vars, Index), _) -->
    first_extremum(min, #=<, Vars, Index).
lsdl_decomposition:parts(maximum_arg(Vars, Index), _) -->
    first_extremum(max, #>=, Vars, Index).
lsdl_decomposition:parts(value_precede_chain(Values, Vars), _) -->
    { must_be(list(integer), Values),
      must_be_distinct(distinct_values, Values),
      must_be_operands(Vars),
      places(Values, Ranks),
      pairs_keys_values(Ranked, Values, Ranks)
    },
    foldl(rank(Ranked), Vars, Sequence),
    rises_by_steps(Sequence, 0).
lsdl_decomposition:parts(sorting(Vars, Places, Sorted), _) -->
    { must_be_operands(Vars),
      maplist(operand_for_each(Vars), [Places, Sorted])
    },
    merge_sort(Vars, Outputs),
    foldl(equal, Sorted, Outputs),
    foldl(placed(Sorted), Places, Vars),
    [required(all_distinct(Places))],
    ascending(Sorted),
    { maplist(sum_of, [Vars, Sorted], [Sum, SortedSum]) },
    [implied(Sum #= SortedSum)].

is_extremum(Function, Vars, Extremum) -->
    { must_be_operand(Extremum),
      must_be_operands(Vars)
    },
    extremum_tree(Function, Vars, Tree),
    [required(Extremum #= Tree)].

first_extremum(Function, Reaches, Vars, Index) -->
    { must_be_operands(Vars),
      must_be_operand(Index),
      length(Vars, Length),
      places(Vars, Places)
    },
    extremum(Function, Vars, Extremum),
    foldl(place_if_reached(Reaches, Extremum, Length), Vars, Places, Candidates),
    extremum_tree(min, Candidates, First),
    [required(Index #= First), implied(element([Index], Vars, [Extremum]))].

place_if_reached(Reaches, Extremum, Length, Var, Place, Length - Gain*Truth) -->
    { Comparison =.. [Reaches, Var, Extremum],
      Gain is Length - Place
    },
    truth(Comparison, Truth).

% Rank is the place of Var in the chain, or 0. A table passes on more than bounds.
rank(Ranked, Var, Rank) -->
    (   { length(Ranked, Length),
          Most is max(64, 2*Length),
          few_values([Var], Most, Values)
        }
    ->  { foldl(rank_row(Ranked), Values, Cells, []) },
        [defined(tables([2], [Var, Rank], Cells))]
    ;   { pairs_keys_values(Ranked, Values, Ranks) },
        equalities(Values, Var, Truths),
        { maplist(product, Ranks, Truths, Terms),
          sum_of(Terms, Sum),
          length(Ranks, Highest)
        },
        named(min(Sum, Highest), Rank)
    ).

rank_row(Ranked, Value) -->
    { memberchk(Value-Rank, Ranked) -> true ; Rank = 0 },
    [Value, Rank].

product(X, Y, X*Y).

% The running maximum rises by at most 1 (Gange and Stuckey, 2018).
rises_by_steps([], _) --> [].
rises_by_steps([Rank|Ranks], Highest0) -->
    named(max(Highest0, Rank), Highest),
    [required(Highest #=< Highest0 + 1)],
    rises_by_steps(Ranks, Highest).

operand_for_each(Vars, List) :-
    must_be_as_long(Vars, List),
    must_be_operands(List).

equal(X, Y) -->
    [required(X #= Y)].

placed(Sorted, Place, Var) -->
    [required(element([Place], Sorted, [Var]))].

ascending(Vars) -->
    (   { Vars = [X, Y|More] }
    ->  [implied(X #=< Y)],
        ascending([Y|More])
    ;   []
    ).

% Batcher's odd-even merge sort, a network of n log^2 n comparators.
merge_sort(Vars, Sorted) -->
    (   { Vars = [_, _|_] }
    ->  { alternate(Vars, Odd, Even) },
        merge_sort(Odd, Left),
        merge_sort(Even, Right),
        merged(Left, Right, Sorted)
    ;   { Sorted = Vars }
    ).

merged(Xs, Ys, Sorted) -->
    (   { Xs == [] ; Ys == [] }
    ->  { append(Xs, Ys, Sorted) }
    ;   { Xs = [_], Ys = [_] }
    ->  comparators(Xs, Ys, Sorted)
    ;   { alternate(Xs, OddXs, EvenXs),
          alternate(Ys, OddYs, EvenYs),
          Sorted = [Least|Rest]
        },
        merged(OddXs, OddYs, [Least|Odd]),
        merged(EvenXs, EvenYs, Even),
        comparators(Even, Odd, Rest)
    ).

comparators(Lefts, Rights, Sorted) -->
    (   { Lefts = [X|Xs], Rights = [Y|Ys] }
    ->  named(min(X, Y), Low),
        named(max(X, Y), High),
        { Sorted = [Low, High|Rest] },
        comparators(Xs, Ys, Rest)
    ;   { append(Lefts, Rights, Sorted) }
    ).

alternate([], [], []).
alternate([X|Xs], [X|Odd], Even) :-
    alternate(Xs, Even, Odd).
