:- module(lsdl_wide,
          [ is_storable/1,              % +Bound
            is_wide/1,                  % @Term
            known_bounds/3,             % ?Var, -Low, -High
            note_bounds/3,              % +Var, +Low, +High
            new_cells/2,                % +Var, -Cells
            exact_extent/4,             % ?Var, -Min, -Max, -Size
            exact_domain/2,             % ?Var, -Domain
            each_value/3                % ?Var, +Direction, :OnTrial
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(big, [resume/1, widen/1]).
:- use_module(core).
:- use_module('../constraints/domains').
:- use_module(ground).
:- use_module(runs).
:- use_module(state).

:- meta_predicate each_value(?, +, 0).

/** <module> Domains with a bound that the C core cannot hold

To the core such a variable is unbounded on that side. Its attribute is wide(Low, High, Read),
where Read are those of its cells that lsdl/kernel/big.pl has looked at. Its holes beyond the core's
range are read off its posts.
*/

%!  is_storable(+Bound) is semidet.

is_storable(Bound) :-
    ( integer(Bound) -> abs(Bound) < 1 << 62 ; true ).

%!  is_wide(@Term) is semidet.

is_wide(Term) :-
    get_attr(Term, lsdl_wide, _).

%!  known_bounds(?Var:integer, -Low, -High) is det.
%!  note_bounds(+Var:var, +Low, +High) is det.
%
%   The tighter of the core's bounds and those noted. Storable ones are left to the core.

known_bounds(Var, Low, High) :-
    extent_of(Var, Min, Max, _),
    (   get_attr(Var, lsdl_wide, wide(From, To, _))
    ->  meet(Min-Max, From-To, Low-High)
    ;   Low-High = Min-Max
    ).

meet(Low1-High1, Low2-High2, Low-High) :-
    ( at_most(Low1, Low2) -> Low = Low2 ; Low = Low1 ),
    ( at_most(High1, High2) -> High = High1 ; High = High2 ).

note_bounds(Var, Low, High) :-
    (   is_storable(Low),
        is_storable(High)
    ->  del_attr(Var, lsdl_wide)
    ;   ( get_attr(Var, lsdl_wide, wide(_, _, Read)) -> true ; Read = [] ),
        put_attr(Var, lsdl_wide, wide(Low, High, Read))
    ).

%!  new_cells(+Var:var, -Cells:list) is det.
%
%   The cells of a wide variable that no earlier call has given.

new_cells(Var, New) :-
    (   get_attr(Var, lsdl_wide, wide(Low, High, Read)),
        get_attr(Var, lsdl_store, v(_, _, Cells)),
        \+ same_term(Cells, Read)
    ->  put_attr(Var, lsdl_wide, wide(Low, High, Cells)),
        cells_before(Cells, Read, New)
    ;   New = []
    ).

cells_before(Cells, Read, New) :-
    (   \+ same_term(Cells, Read),
        Cells = [Cell|Older]
    ->  New = [Cell|More],
        cells_before(Older, Read, More)
    ;   New = []
    ).

attr_unify_hook(wide(Low, High, _), Other) :-
    (   var(Other)
    ->  restrict(Other, Low, High)
    ;   at_most(Low, Other),
        at_most(Other, High)
    ).

attribute_goals(_) --> [].

restrict(Var, From, To) :-
    known_bounds(Var, Min, Max),
    meet(Min-Max, From-To, Low-High),
    at_most(Low, High),
    (   Low == High
    ->  Var = Low
    ;   note_bounds(Var, Low, High),
        (   is_wide(Var)
        ->  state(State),
            resume(State)
        ;   post_domain([Var], Low..High)
        )
    ).

%!  exact_extent(?Var:integer, -Min, -Max, -Size) is det.
%!  exact_domain(?Var:integer, -Domain) is det.
%
%   As extent_of/4 and domain_of/2, with what lies beyond the core's range.

exact_extent(Var, Min, Max, Size) :-
    extent_of(Var, Low, High, Count),
    (   Count == sup,
        wide_runs(Var, Runs)
    ->  Runs = [Min-_|_],
        last(Runs, _-Max),
        foldl(add_size, Runs, 0, Total),
        Size = Total
    ;   Min-Max-Size = Low-High-Count
    ).

add_size(Low-High, Size0, Size) :-
    (   integer(Size0), integer(Low), integer(High)
    ->  Size is Size0 + High - Low + 1
    ;   Size = sup
    ).

exact_domain(Var, Domain) :-
    (   extent_of(Var, _, _, sup),
        wide_runs(Var, Runs)
    ->  foldl(run_bounds, Runs, Bounds, []),
        bounds_domain(Bounds, Domain)
    ;   domain_of(Var, Domain)
    ).

run_bounds(Low-High) --> [Low, High].

% Fails if no large integer has been met. Reading must leave the store as it is.
wide_runs(Var, Runs) :-
    state(State),
    (   has_clipped_(State)
    ->  findall(Found, ( widen(Var), runs_of(Var, Found) ), [Runs])
    ;   \+ arg(8, State, []),
        runs_of(Var, Runs)
    ),
    Runs \== [].

runs_of(Var, Runs) :-
    domain_of(Var, Stored),
    known_bounds(Var, Low, High),
    ( get_attr(Var, lsdl_store, v(_, _, Cells)) -> true ; Cells = [] ),
    phrase(( outside(Stored), outside(Low..High), foldl(excluded(Var), Cells) ), Gaps),
    merged_runs(Gaps, Merged),
    gaps(Merged, Runs).

outside(Domain) -->
    { domain_bounds(Domain, Bounds),
      runs_in(Bounds, Runs),
      merged_runs(Runs, Merged),
      gaps(Merged, Gaps)
    },
    Gaps.

runs_in([], []).
runs_in([Low, High|Bounds], Runs) :-
    ( is_run(Low-High) -> Runs = [Low-High|More] ; Runs = More ),
    runs_in(Bounds, More).

excluded(Var, Cell) -->
    (   { Cell = cell(open, suspended, Goal) },
        excluded_by(Goal, Var)
    ->  []
    ;   []
    ).

excluded_by(_ in Domain, _) -->
    outside(Domain).
excluded_by('#\\='(Left, Right), Var) -->
    { ( Left == Var -> Other = Right ; Right == Var, Other = Left ),
      ground(Other),
      ground_value(Other, Value)
    },
    [Value-Value].
excluded_by(Goal, _) -->
    { ( Goal = all_different(Terms) ; Goal = all_distinct(Terms) ),
      findall(Value-Value, ( member(Value, Terms), integer(Value) ), Gaps)
    },
    Gaps.

%!  each_value(?Var:integer, +Direction:oneof([up,down]), :OnTrial) is nondet.
%
%   Var takes its values in turn, from a bound that is finite. OnTrial is called before each
%   step. Ever longer stretches are halved, so that propagation can pass over them.

each_value(Var, Direction, OnTrial) :-
    each_value(Var, Direction, OnTrial, 64).

each_value(Var, Direction, OnTrial, Stride) :-
    call(OnTrial),
    known_bounds(Var, Low, High),
    (   integer(Low),
        integer(High)
    ->  Span is High - Low,
        Width is min(Stride, Span // 2 + 1)
    ;   Span-Width = Stride-Stride
    ),
    (   Span < 64
    ->  between(0, Span, Offset),
        ( Direction == up -> Value is Low + Offset ; Value is High - Offset ),
        Var = Value
    ;   ( Direction == up -> Above is Low + Width ; Above is High - Width + 1 ),
        Below is Above - 1,
        (   Direction == up
        ->  member(From-To, [Low-Below, Above-High])
        ;   member(From-To, [Above-High, Low-Below])
        ),
        restrict(Var, From, To),
        Longer is 2*Stride,
        each_value(Var, Direction, OnTrial, Longer)
    ).
