:- module(lsdl_propagators,
          [ make_propagator/2,          % +Constraint, -Propagator
            init_propagator/2,          % ?Var, +Propagator
            trigger_once/1,             % +Propagator
            kill/1,                     % +State
            contracting/1,              % +Vars
            post_propagator/2,          % +Constraint, +Vars
            watch_copy/1,               % +Var
            propagated_variables/2,     % +Term, -Vars
            tabulate_propagators/1      % +Vars
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(arithmetic).
:- use_module('../kernel/core').
:- use_module(domains).
:- use_module('../kernel/wide').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(predicates).

:- multifile lsdl:run_propagator/2.
:- public accepts/1.

/** <module> Propagators written in Prolog, as for library(clpfd)

A propagator is propagator(Constraint, state(Status, Vars, Patience)), where Status is `idle`,
`due` or `dead`. Each of Vars lists it in an attribute, and the C core reports when their
domains change. Patience is for changes that leave a domain infinite, which may never end.
*/

%!  make_propagator(+Constraint, -Propagator) is det.
%!  init_propagator(?Var:integer, +Propagator) is semidet.
%!  trigger_once(+Propagator) is nondet.
%!  kill(+State) is det.
%
%   Propagator calls lsdl:run_propagator(Constraint, State): whenever the domain of a Var
%   changes; once now; and after kill/1 no more.

make_propagator(Constraint, Propagator) :-
    duplicate_term(state(idle, [], 1000), State),
    Propagator = propagator(Constraint, State).

init_propagator(Var, Propagator) :-
    state_of(Propagator, State),
    must_be_operand(Var),
    state(Store),
    enrol([Var], Store),
    (   var(Var)
    ->  arg(2, State, Vars),
        setarg(2, State, [Var|Vars]),
        add_propagators(Var, [Propagator], _)
    ;   true
    ).

trigger_once(Propagator) :-
    state_of(Propagator, _),
    trigger([Propagator]).

kill(State) :-
    must_be_state(State, State),
    setarg(1, State, dead).

state_of(Propagator, State) :-
    must_be(nonvar, Propagator),
    ( Propagator = propagator(_, State) -> true ; State = none ),
    must_be_state(State, Propagator).

must_be_state(State, Culprit) :-
    must_be(nonvar, State),
    ( State = state(_, _, _) -> true ; type_error(lsdl_propagator, Culprit) ).

%!  post_propagator(+Constraint, +Vars:list(integer)) is nondet.
%
%   The three steps in one. A propagator is shown as this goal.

post_propagator(Constraint, Vars) :-
    make_propagator(Constraint, Propagator),
    maplist(init_on(Propagator), Vars),
    trigger_once(Propagator).

init_on(Propagator, Var) :-
    init_propagator(Var, Propagator).

add_propagators(Var, New, All) :-
    ( get_attr(Var, lsdl_propagators, Old) -> append(New, Old, All) ; All = New ),
    put_attr(Var, lsdl_propagators, All),
    watch(Var).

watch(Var) :-
    b_setval('$lsdl_propagators', true),
    ( current_index(Var, Store, Index) -> report_narrowing_(Store, Index) ; true ).

%!  watch_copy(+Var:var) is det.
%
%   Var has just been given an index of its own.

watch_copy(Var) :-
    ( get_attr(Var, lsdl_propagators, _) -> watch(Var) ; true ).

% One that runs may trigger others, which then need not run again.
trigger(Propagators) :-
    maplist(make_due, Propagators),
    maplist(run_if_due, Propagators).

make_due(propagator(_, State)) :-
    ( arg(1, State, idle) -> setarg(1, State, due) ; true ).

run_if_due(propagator(Constraint, State)) :-
    (   arg(1, State, due)
    ->  setarg(1, State, idle),
        run(Constraint, State)
    ;   true
    ).

run(Constraint, State) :-
    (   Constraint = '$lsdl_finite'(Var, Truth)
    ->  (   \+ exact_extent(Var, _, _, sup)
        ->  kill(State),
            Truth = 1
        ;   true
        )
    ;   lsdl:run_propagator(Constraint, State)
    ).

% The store binds a variable with the attribute narrowed(Vars) to tell of those.
attr_unify_hook(Attribute, Other) :-
    (   Attribute = narrowed(Vars)
    ->  foldl(woken_by, Vars, Propagators, [])
    ;   var(Other)
    ->  add_propagators(Other, Attribute, Propagators)
    ;   Propagators = Attribute
    ),
    trigger(Propagators).

woken_by(Var) -->
    (   { get_attr(Var, lsdl_propagators, All) }
    ->  { extent_of(Var, _, _, sup) -> include(has_patience, All, Woken) ; Woken = All },
        foldl(item, Woken)
    ;   []
    ).

item(Item) --> [Item].

has_patience(propagator(_, State)) :-
    arg(3, State, Patience),
    Patience > 0,
    Less is Patience - 1,
    setarg(3, State, Less).

% Prolog undoes the killing once the goals are collected.
attribute_goals(Var) -->
    { get_attr(Var, lsdl_propagators, Propagators) },
    foldl(residual_goal, Propagators).

residual_goal(propagator(Constraint, State)) -->
    (   { State = state(dead, _, _) }
    ->  []
    ;   { kill(State),
          arg(2, State, Latest),
          reverse(Latest, Terms),
          term_variables(Terms, Vars)
        },
        [lsdl:post_propagator(Constraint, Vars)]
    ).

%!  propagated_variables(+Term, -Vars:list(var)) is det.
%
%   Vars are the store's variables in the propagators that Term is connected to.

propagated_variables(Term, Vars) :-
    (   nb_current('$lsdl_propagators', true)
    ->  term_attvars(Term, Reachable),
        foldl(live_propagators, Reachable, Propagators, []),
        term_variables(Propagators, All),
        include(constrained, All, Vars)
    ;   Vars = []
    ).

live_propagators(Var) -->
    (   { get_attr(Var, lsdl_propagators, All) }
    ->  { exclude(is_dead, All, Live) },
        foldl(item, Live)
    ;   []
    ).

is_dead(propagator(_, state(dead, _, _))).

%!  tabulate_propagators(+Vars:list(var)) is semidet.
%
%   For the time of a search: replace the propagators on Vars that have few tuples by
%   tables of those that they accept, which the C core can see into.

tabulate_propagators(Vars) :-
    foldl(live_propagators, Vars, Propagators, []),
    convlist(take_if_small, Propagators, Goals),
    maplist(drop_if_all_dead, Vars),
    batch(maplist(post_predicate, Goals)).

take_if_small(Propagator, accepts(Constraint)) :-
    \+ is_dead(Propagator),
    Propagator = propagator(Constraint, State),
    term_variables(Constraint, Vars),
    foldl(few_tuples, Vars, 1, _),
    kill(State).

few_tuples(Var, Tuples0, Tuples) :-
    extent_of(Var, _, _, Size),
    integer(Size),
    Tuples is Tuples0 * Size,
    Tuples =< 1 << 14.

drop_if_all_dead(Var) :-
    ( live_propagators(Var, [], []) -> del_attr(Var, lsdl_propagators) ; true ).

accepts(Constraint) :-
    post_propagator(Constraint, []).

%!  contracting(+Vars:list(integer)) is semidet.
%
%   Remove each bound of Vars that propagation refutes when it is tried, until none is.

contracting(Vars) :-
    must_be_operands(Vars),
    forall(( member(Var, Vars), exact_extent(Var, _, _, sup) ), instantiation_error(Var)),
    contract(Vars).

contract(Vars) :-
    foldl(contract_variable, Vars, unchanged, Outcome),
    ( Outcome == changed -> contract(Vars) ; true ).

contract_variable(Var, Outcome0, Outcome) :-
    exact_extent(Var, Min, Max, _),
    (   member(Bound, [Min, Max]),
        Var \= Bound
    ->  post_comparison('#\\='(Var, Bound)),
        contract_variable(Var, changed, Outcome)
    ;   Outcome = Outcome0
    ).
