:- module(lsdl_counting, []).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(domains).
:- use_module(parts).

:- multifile lsdl_decomposition:parts//2.

/** <module> The parts of constraints that count or add up */

lsdl_decomposition:parts(count(Value, Vars, Relation, Count), _) -->
    { must_be_operands([Value, Count]),
      must_be_operands(Vars),
      must_be(ground, Relation),
      (   memberchk(Relation, [#=, #\=, #<, #=<, #>, #>=])
      ->  true
      ;   domain_error(count_relation, Relation)
      )
    },
    count(Value, Vars, Relation, Count).
lsdl_decomposition:parts(nvalue(Count, Vars), _) -->
    { must_be_operand(Count),
      must_be_operands(Vars)
    },
    (   tallied(Vars, _, Tallies)
    ->  foldl(occurs, Tallies, Truths)
    ;   last_occurrences(Vars, Truths)
    ),
    { sum_of(Truths, Sum),
      length(Vars, Length),
      Least is min(1, Length)
    },
    [required(Count #= Sum), implied(in([Count], [Least, Length]))].
lsdl_decomposition:parts(all_different_except_0(Vars), _) -->
    { must_be_operands(Vars) },
    (   tallied(Vars, Values, Tallies)
    ->  { foldl(unless_zero, Values, Tallies, Limited, []) },
        [required(in(Limited, [0, 1]))]
    ;   each_pair(differ_or_zero, Vars)
    ).
lsdl_decomposition:parts(sliding_sum(Low, High, Size, Vars), _) -->
    { must_be_operands([Low, High]),
      must_be(positive_integer, Size),
      must_be_operands(Vars),
      length(Vars, Length),
      Count is Length - Size + 1
    },
    windows(Count, Size, Vars, Low-High).

count(Value, Vars, Relation, Count) -->
    (   { integer(Value),
          count_bounds(Relation, Count, Vars, Bounds)
        }
    ->  { repeated(Vars, 0, Offsets) },
        [required(among(Bounds, Vars, Offsets, [Value]))]
    ;   occurrences(Value, Vars, Found),
        { Comparison =.. [Relation, Found, Count] },
        [required(Comparison)]
    ).

count_bounds(Relation, Count, Vars, Bounds) :-
    (   var(Count)
    ->  Relation == (#=),
        Bounds = [Count, Count]
    ;   length(Vars, Length),
        Near is max(-1, min(Count, Length + 1)),
        memberchk(Relation-From-To,
                  [(#=)-Near-Near, (#<)-0-(Near-1), (#=<)-0-Near,
                   (#>)-(Near+1)-Length, (#>=)-Near-Length]),
        Low is From,
        High is To,
        Bounds = [Low, High]
    ).

occurrences(Value, Vars, Count) -->
    (   { integer(Value) }
    ->  { repeated(Vars, 0, Offsets) },
        [defined(among([Count, Count], Vars, Offsets, [Value]))]
    ;   foldl(equals(Value), Vars, Truths),
        { sum_of(Truths, Count) }
    ).

equals(Value, Var, Truth) -->
    truth(Var #= Value, Truth).

% Tallies say how often Vars take each of their Values. Fails if going by pairs is cheaper.
tallied(Vars, Values, Tallies) -->
    { length(Vars, Length),
      Length > 0,
      Most is max(64, 8*Length),
      few_values(Vars, Most, Values),
      same_length(Values, Tallies)
    },
    [defined(cardinality(Vars, Values, Tallies, [1]))].

occurs(Tally, Truth) -->
    truth(Tally #>= 1, Truth).

last_occurrences([], []) --> [].
last_occurrences([Var|Vars], [Truth|Truths]) -->
    (   { Vars == [] }
    ->  { Truth = 1 }
    ;   occurrences(Var, Vars, Others),
        named(Others, Count),
        truth(Count #=< 0, Truth)
    ),
    last_occurrences(Vars, Truths).

unless_zero(Value, Tally) -->
    ( { Value =:= 0 } -> [] ; [Tally] ).

differ_or_zero(X, Y) -->
    [required(X #\= Y #\/ X #= 0 #/\ Y #= 0)].

windows(Count, Size, Vars, Low-High) -->
    (   { Count > 0 }
    ->  { length(Window, Size),
          append(Window, _, Vars),
          sum_of(Window, Sum),
          Vars = [_|Later],
          Left is Count - 1
        },
        (   { Low == High }
        ->  [required(Sum #= Low)]
        ;   [required(Sum #>= Low), required(Sum #=< High)]
        ),
        windows(Left, Size, Later, Low-High)
    ;   []
    ).
