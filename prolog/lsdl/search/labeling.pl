:- module(lsdl_labeling,
          [ branching_order/2,          % +Options, -Ordering
            label/1,                    % +Vars
            labeling/2,                 % +Options, +Vars
            indomain/1                  % ?Var
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../constraints/arithmetic').
:- use_module('../kernel/big', [too_large/1, widen/1]).
:- use_module('../constraints/predicates').
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module('../kernel/offsets').
:- use_module('../kernel/wide').
:- use_module(progress).
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module('../constraints/wishes').

/** <module> Enumerating solutions

The C core finds the path to the next solution and keeps nothing. Prolog then
takes that path's steps, and leaves a choice point at each for its other branch.
So hooks run, and may fail or post, exactly where they would under library(clpfd),
and each later solution costs only the steps in which it differs.

An Ordering is the list [Selection, Order, Split, Seed, Patience] of codes.
*/

%!  indomain(?Var:integer) is nondet.
%
%   Var takes each value of its domain, in ascending order.

indomain(Var) :- labeling([up], [Var]).

%!  label(+Vars:list(integer)) is nondet.
%!  labeling(+Options:list, +Vars:list(integer)) is nondet.
%
%   Bind Vars, whose domains must be finite, to each solution exactly once.
%
%     - Which variable is next: `leftmost` (default), `ff`, `ffc`, `min`, `max`,
%       or random_variable(+Seed).
%     - Which value is first: `up` (default), `down`, or random_value(+Seed).
%     - How to branch: `step` (default), `enum`, or `bisect`.
%     - min(+Expression), max(+Expression)
%       Give solutions in order of cost, the proved optimum first. Several rank
%       from left to right.
%     - order(strict)
%       Keep to the order however long that takes.
%
%   Unless the order is strict, solutions come by the weight of the wishes that they
%   decide and leave unmet, before any min/1 or max/1.
%
%   If tree search in the given order soon finds a first solution, that order
%   holds to the end. Otherwise Lagrangian search joins in, and solutions may
%   come in any order. An explicit `leftmost`, `up` or `down`, with no other rule
%   for the next variable, implies order(strict).

label(Vars) :- labeling([], Vars).

labeling(Options, Vars) :-
    must_be(list, Options),
    must_be_operands(Vars),
    state(State),
    must_be_searchable(State),
    maplist(must_be_finite(State), Vars),
    foldl(read_option(Options), Options, []-Objectives, Chosen-[]),
    ordering(Chosen, Ordering),
    tabulate_bounded,
    (   has_wishes_(State),
        \+ with_patience(strict, Ordering, Ordering),
        wishes_on(Vars, decided, Wishes),
        Wishes \== []
    ->  ( has_wide(Vars, State) -> too_large(labeling(Options, Vars)) ; true ),
        maplist(arg(3), Wishes, Truths),
        awaken_wishes(Truths),
        post_penalty(Wishes, Penalty),
        optimise([Penalty|Objectives], Vars, Ordering, State)
    ;   optimise(Objectives, Vars, Ordering, State)
    ).

%!  branching_order(+Options:list, -Ordering:list(integer)) is det.
%
%   Options are those of labeling/2 that choose a variable, a value or a way to branch.

branching_order(Options, Ordering) :-
    must_be(list, Options),
    foldl(read_option(Options), Options, []-Objectives, Chosen-[]),
    (   Objectives == []
    ->  ordering(Chosen, Ordering)
    ;   once(( member(Option, Options), objective(Option, _) )),
        domain_error(branching_option, Option)
    ).

% The C core checks those that assumptions may bound.
must_be_finite(State, Var) :-
    extent_of(Var, _, _, Size),
    (   integer(Size)
    ->  true
    ;   constrained(Var)
    ->  widen(Var),
        ( ( is_bounded(Var) ; has_assumptions_(State) ) -> true ; instantiation_error(Var) )
    ;   instantiation_error(Var)
    ).

is_bounded(Var) :-
    known_bounds(Var, Low, High),
    integer(Low),
    integer(High).

% The C core cannot branch on such a variable.
has_wide(Vars, State) :-
    \+ arg(8, State, []),
    member(Var, Vars),
    is_wide(Var),
    is_bounded(Var),
    !.

% option(?Option, ?Category, ?Code): the codes of c/search/tree/ordered.h.
option(leftmost,           selection, 0).
option(ff,                 selection, 1).
option(ffc,                selection, 2).
option(min,                selection, 3).
option(max,                selection, 4).
option(random_variable(_), selection, 5).
option(up,                 order,     0).
option(down,               order,     1).
option(random_value(_),    order,     2).
option(step,               split,     0).
option(enum,               split,     1).
option(bisect,             split,     2).
option(order(strict),      patience,  0).

patience(strict,    0).
patience(patient,   1).
patience(impatient, 2).

read_option(All, Option, Chosen0-Objectives0, Chosen-Objectives) :-
    must_be(nonvar, Option),
    (   objective(Option, Cost)
    ->  Chosen-Objectives0 = Chosen0-[Cost|Objectives]
    ;   option(Known, Category, _),
        subsumes_term(Known, Option)
    ->  (   memberchk(Category-Earlier, Chosen0)
        ->  (   Earlier == Option
            ->  domain_error(nonrepeating_labeling_options, All)
            ;   domain_error(consistent_labeling_options, All)
            )
        ;   Chosen-Objectives = [Category-Option|Chosen0]-Objectives0
        )
    ;   % These let clpfd stop short of ground solutions, which each count once.
        memberchk(Option, [upto_ground, upto_in, upto_in(1)])
    ->  Chosen-Objectives = Chosen0-Objectives0
    ;   domain_error(labeling_option, Option)
    ).

objective(min(Expression), Expression).
objective(max(Expression), -Expression).

ordering(Chosen, [Selection, Order, Split, Seed, Patience]) :-
    maplist(code(Chosen), [selection, order, split], [Selection, Order, Split]),
    foldl(mix_seed, Chosen, 0, Seed),
    (   (   memberchk(patience-_, Chosen)
        ;   Selection =:= 0,
            member(_-Explicit, Chosen),
            memberchk(Explicit, [leftmost, up, down])
        )
    ->  patience(strict, Patience)
    ;   patience(patient, Patience)
    ).

code(Chosen, Category, Code) :-
    (   memberchk(Category-Option, Chosen)
    ->  once(option(Option, Category, Code))
    ;   Code = 0
    ).

mix_seed(_-Option, Seed0, Seed) :-
    (   ( Option = random_variable(Own) ; Option = random_value(Own) )
    ->  must_be(integer, Own),
        Seed is (Seed0*1000003 + Own) mod (1 << 61)
    ;   Seed = Seed0
    ).

optimise([], Vars, Ordering, State) :-
    enumerate(Vars, Ordering, [], State).
optimise([Expression|Objectives], Vars, Ordering, State) :-
    post_cost(Expression, Cost),
    ( nonvar(Expression), Expression = -_ -> note_senses([-1]) ; note_senses([1]) ),
    by_cost(Cost, none, Expression, Vars, Ordering, State),
    optimise(Objectives, Vars, Ordering, State).

% Labeling must fix Cost, even under propagation(false).
post_cost(Expression, Cost) :-
    Equation = '#='(Cost, Expression),
    (   compound(Expression),
        \+ ground(Expression)
    ->  post(Equation, eager(Equation))
    ;   post_equation(Cost, Expression)
    ).

% Cost takes the values that some labeling gives it, in ascending order. The Previous one comes
% again if the bound that excludes it has overflowed, and is suspended.
by_cost(Cost, Previous, Expression, Vars, Ordering, State) :-
    (   var(Cost),
        has_wide(Vars, State)
    ->  Search = ( enumerate(Vars, Ordering, [], State), must_be(integer, Cost) ),
        findall(Cost, once(Search), [First]),
        known_bounds(Cost, Floor, _),
        least_cost(Search, Cost, Floor, First, 1, Least),
        (   Cost = Least
        ;   post_comparison('#>'(Cost, Least)),
            by_cost(Cost, Least, Expression, Vars, Ordering, State)
        )
    ;   current_index(Cost, _, Index)
    ->  term_variables(Vars, Open),
        catch(minimum_(State, Open, Ordering, Index, Least),
              error(representation_error(_), _),
              Least = inf),
        (   ( Least == inf ; Least == Previous ; Least >= (1 << 62) - 1 )
        ->  listed_cost(Cost, Expression, Vars, Ordering, State)
        ;   (   Cost = Least
            ;   post_comparison('#>'(Cost, Least)),
                by_cost(Cost, Least, Expression, Vars, Ordering, State)
            )
        )
    ;   true
    ).

% By bisection, or by ever longer strides while there is no floor.
least_cost(Search, Cost, Floor, Best, Stride, Least) :-
    (   Floor == Best
    ->  Least = Best
    ;   ( integer(Floor) -> Limit is (Floor + Best) div 2 ; Limit is Best - Stride ),
        (   findall(Cost, once(( post_comparison('#=<'(Cost, Limit)), Search )), [Better])
        ->  Longer is 2*Stride,
            least_cost(Search, Cost, Floor, Better, Longer, Least)
        ;   Above is Limit + 1,
            least_cost(Search, Cost, Above, Best, Stride, Least)
        )
    ).

% For a cost that the C core cannot compute, as it is too large or Vars do not decide it.
listed_cost(Cost, Expression, Vars, Ordering, State) :-
    findall(Cost,
            ( enumerate(Vars, Ordering, [], State),
              post_equation(Cost, Expression),
              must_be(integer, Cost)
            ),
            Costs),
    sort(Costs, Ascending),
    member(Cost, Ascending).

enumerate(Terms, Ordering0, Resumed, State) :-
    term_variables(Terms, Vars),
    (   Vars == []
    ->  assumptions_hold(Ordering0, State)
    ;   has_wide(Vars, State)
    ->  (   offset_plan(Vars, Plan)
        ->  move_to_offsets(Plan, Left)
        ;   label_in_prolog(Vars, Ordering0),
            Left = Vars
        ),
        enumerate(Left, Ordering0, [], State)
    ;   Vars = [Last],
        few_values(Last, Ordering0, State, Values)
    ->  member(Value, Values),
        decide([Last, Value, Value], true, State),
        assumptions_hold(Ordering0, State)
    ;   label_(State, Vars, Ordering0, Resumed, Found, Values),
        (   nonvar(Values),
            is_long(Vars)
        ->  (   change(State, assign_(State, Vars, Values))
            ;   path(Found, Vars, Values, Path, Ordering0, Ordering),
                follow(Path, stop, Vars, Ordering, State)
            )
        ;   path(Found, Vars, Values, Path, Ordering0, Ordering),
            follow(Path, go_on, Vars, Ordering, State)
        )
    ).

% Binds one variable. The random orders count as the default ones.
label_in_prolog(Vars, [Selection, Order|_]) :-
    include(is_bounded, Vars, Bounded),
    once(option(Rule, selection, Selection)),
    (   memberchk(Rule, [ff, ffc, min, max]),
        Bounded = [_, _|_]
    ->  map_list_to_pairs(selection_key(Rule), Bounded, Pairs),
        keysort(Pairs, [_-Var|_])
    ;   Bounded = [Var|_]
    ),
    ( option(down, order, Order) -> Direction = down ; Direction = up ),
    each_value(Var, Direction, true).

selection_key(Rule, Var, Key) :-
    exact_extent(Var, Min, Max, Size),
    ( Rule == min -> Key = Min ; Rule == max -> Key is -Max ; Key = Size ).

path(Found, Vars, Values, Path, Ordering0, Ordering) :-
    (   var(Found)
    ->  maplist(step_to, Vars, Values, Path),
        with_patience(impatient, Ordering0, Ordering)
    ;   % Assumptions fix variables only within the search.
        Found == []
    ->  maplist(step_to, Vars, Values, Path),
        Ordering = Ordering0
    ;   Path = Found,
        keep_order(Ordering0, Ordering)
    ).

assumptions_hold(Ordering, State) :-
    (   has_assumptions_(State)
    ->  label_(State, [], Ordering, [], _, _)
    ;   true
    ).

% Trying each of a last variable's values costs less than asking for the next good one.
few_values(Var, [_, Order|_], State, Values) :-
    get_attr(Var, lsdl_store, v(Index, _, _)),
    values_(State, Index, 32, Ascending),
    (   option(up, order, Order)
    ->  Values = Ascending
    ;   option(down, order, Order),
        reverse(Ascending, Values)
    ).

step_to(Var, Value, take([Var, Value, Value])).

with_patience(Name, [Selection, Order, Split, Seed, _], [Selection, Order, Split, Seed, Code]) :-
    patience(Name, Code).

keep_order(Ordering0, Ordering) :-
    (   Ordering0 = [_, _, _, _, Code],
        patience(patient, Code)
    ->  with_patience(strict, Ordering0, Ordering)
    ;   Ordering = Ordering0
    ).

% Binding many variables at once is linear, where binding them in turn may not be.
% A hook could tell, as it would run again on the way to the other solutions.
is_long(Vars) :-
    length(Vars, Count),
    Count > 100,
    \+ ( member(Var, Vars), get_attrs(Var, Attributes), Attributes \= att(lsdl_store, _, []) ).

follow([], go_on, Vars, Ordering, State) :-
    enumerate(Vars, Ordering, [], State).
follow([Step|Path], End, Vars, Ordering, State) :-
    (   Step = skip(Branch)
    ->  decide(Branch, false, State),
        follow(Path, End, Vars, Ordering, State)
    ;   Step = take(Branch),
        (   decide(Branch, true, State),
            follow(Path, End, Vars, Ordering, State)
        ;   decide(Branch, false, State),
            term_variables(Branch, Resumed),
            enumerate(Vars, Ordering, Resumed, State)
        )
    ).

decide(Branch, Inside, State) :-
    Branch = [Var|Bounds],
    (   var(Var)
    ->  decide_(State, Branch, Inside, Fixed),
        (   Fixed = overflow(_)
        ->  change(State, decide_(State, Branch, Inside))
        ;   settle(State, Fixed)
        )
    ;   covers(Bounds, Var)
    ->  Inside == true
    ;   Inside == false
    ).
