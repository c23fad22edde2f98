:- module(test_constraints, []).

/** <module> Each entry of support/vocabulary.pl against its definition, posted in every way
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/enumerate).
:- use_module(support/settings).
:- use_module(support/vocabulary).

%   every_entry(+Check): call(Check, Case) holds for each case(Goal, Vars, Values, Definition).
%   All that fail are reported.

every_entry(Check) :-
    every(entry, Check).

every(Entries, Check) :-
    findall(Goal-Fault,
            (   call(Entries, Goal, Definition, Values),
                term_variables(Goal, Vars),
                fault(Check, case(lsdl:Goal, Vars, Values, Definition), Fault)
            ),
            Faults),
    forall(member(Fault, Faults), print_message(error, format("~q", [Fault]))),
    Faults == [].

fault(Check, Case, Fault) :-
    catch(( \+ call(Check, Case), Fault = failed ), Fault, true).

solutions(case(_, Vars, Values, Definition), Solutions) :-
    findall(Vars, ( assigned(Values, Vars), call(Definition) ), Solutions).

%   enumerates(+Way, +Case): call(Way, Goal, Vars, Values) gives just the solutions.

enumerates(Way, Case) :-
    Case = case(Goal, Vars, Values, _),
    solutions(Case, Expected),
    findall(Vars, call(Way, Goal, Vars, Values), Found),
    agree(Way, Found, Expected).

way(bound_first).
way(bound_later).
way(bound_at_once).
way(domains_first).
way(domains_later).
way(partly_bound).
way(copied).
way(from_residual_goals).

bound_first(Goal, Vars, Values) :-
    assigned(Values, Vars),
    call(Goal).

bound_later(Goal, Vars, Values) :-
    call(Goal),
    assigned(Values, Vars).

bound_at_once(Goal, Vars, Values) :-
    same_length(Vars, Tuple),
    call(Goal),
    assigned(Values, Tuple),
    Vars = Tuple.

domains_first(Goal, Vars, Values) :-
    within(Values, Vars),
    call(Goal),
    assigned(Values, Vars).

domains_later(Goal, Vars, Values) :-
    call(Goal),
    within(Values, Vars),
    reverse(Vars, Reversed),
    assigned(Values, Reversed).

partly_bound(Goal, Vars, Values) :-
    select(Var, Vars, Others),
    member(Var, Values),
    domains_first(Goal, Others, Values).

copied(Goal, Vars, Values) :-
    findall(Vars, ( within(Values, Vars), call(Goal) ), [Copy]),
    assigned(Values, Copy),
    Vars = Copy.

from_residual_goals(Goal, Vars, Values) :-
    findall(Copy-Goals, ( within(Values, Vars), call(Goal), copy_term(Vars, Copy, Goals) ), Found),
    Found = [Vars-Residue],
    maplist(call, Residue),
    assigned(Values, Vars).

% The expected solutions are taken after the unification, from plain variables.
aliased(Case) :-
    Case = case(Goal, Vars, Values, _),
    forall(( append(_, [X|Later], Vars), member(Y, Later) ),
           (   findall(Solutions, ( X = Y, solutions(Case, Solutions) ), [Expected]),
               forall(aliasing(When, X = Y, Goal, within(Values, Vars), Steps),
                      (   findall(Vars, ( Steps, assigned(Values, Vars) ), Found),
                          agree(When, Found, Expected)
                      ))
           )).

aliasing(before, Alias, Goal, Domains, (Domains, Alias, Goal)).
aliasing(after, Alias, Goal, Domains, (Domains, Goal, Alias)).
aliasing(unbounded, Alias, Goal, _, (Goal, Alias)).

% A propagator that narrows one position narrows all others that have the same variable. That
% shows only when the domains differ.
aliased_with_own_domains(Rounds, Case) :-
    Case = case(Goal, Vars, Values, Definition),
    forall(between(1, Rounds, Seed),
           (   set_random(seed(Seed)),
               maplist(maybe_alias(Vars), Vars),
               term_variables(Vars, Open),
               maplist(some_of(Values), Open, Domains),
               Tuples = maplist(member, Open, Domains),
               Narrow = maplist(var_within, Open, Domains),
               findall(Open, ( Tuples, Definition ), Expected),
               forall(member(Steps, [(Narrow, Goal), (Goal, Narrow)]),
                      (   findall(Open, ( Steps, Tuples ), Found),
                          agree(Steps, Found, Expected)
                      ))
           )).

maybe_alias(Vars, Var) :-
    ( maybe(0.4) -> random_member(Var, Vars) ; true ).

some_of(Values, _, Some) :-
    once(( repeat, include([_]>>maybe(0.6), Values, Some), Some \== [] )).

var_within(Var, Values) :-
    within(Values, [Var]).

% Binding the first variable makes problems both with and without a solution.
solves(Case) :-
    Case = case(Goal, Vars, Values, _),
    solutions(Case, Solutions),
    Vars = [First|_],
    forall(member(Value, Values),
           (   within(Values, Vars),
               call(Goal),
               First = Value,
               search(Vars, Status)
           ->  (   Status == unknown
               ->  true
               ;   ground(Vars),
                   memberchk(Vars, Solutions)
               )
           ;   \+ memberchk([Value|_], Solutions)
           )).

% Only auto is sure to end.
search(Vars, Status) :-
    (   lsdl_option(preset(auto))
    ->  lsdl_solve(Vars),
        Status = satisfied
    ;   lsdl_solve(Vars, [max_iterations(30), status(Status)])
    ).

solves_within(Domain, Case) :-
    Case = case(Goal, Vars, _, Definition),
    (   solutions(Case, [])
    ->  true
    ;   Vars ins Domain,
        call(Goal),
        lsdl_solve(Vars, [max_iterations(100000)]),
        call(Definition)
    ).

% The search's own measure of violation must be zero just for solutions.
judges(Case) :-
    Case = case(Goal, Vars, Values, _),
    solutions(Case, Expected),
    same_length(Vars, Tuple),
    findall(Tuple,
            (   within(Values, Vars),
                call(Goal),
                assigned(Values, Tuple),
                maplist(in_domain, Vars, Tuple),
                copy_term_nat(Vars, Tuple),
                lsdl_hint(Vars, Tuple),
                lsdl_status(satisfied)
            ),
            Found),
    agree(status, Found, Expected).

leaves_nothing(Case) :-
    Case = case(Goal, Vars, Values, _),
    within(Values, Vars),
    maplist(fd_dom, Vars, Domains),
    ignore(\+ ( call(Goal), lsdl_value(Vars, _) )),
    maplist(fd_dom, Vars, Domains),
    lsdl_status(satisfied),
    forall(member(Var, Vars), fd_degree(Var, 0)).

propagation([propagation(true)]).
propagation([propagation(false)]).

:- begin_tests(constraints).

test(enumerates, forall(( way(Way), propagation(Options) ))) :-
    with_options(Options, every_entry(enumerates(Way))).

test(aliased, forall(propagation(Options))) :-
    with_options(Options, every_entry(aliased)).

test(aliased_with_own_domains) :-
    every_entry(aliased_with_own_domains(20)).

test(an_index_that_is_the_value, forall(member(Items, [[_, 1], [2, _], [_, _, 2]]))) :-
    Goal = element(Index, Items, Index),
    term_variables(Goal, Vars),
    aliased_with_own_domains(300, case(Goal, Vars, [1, 2, 3, 4], nth1(Index, Items, Index))).

test(an_index_that_is_the_value_must_match_its_item, fail) :-
    Item in 3..4,
    element(Index, [Item, 1], Index).

test(solves, forall(setting(Options))) :-
    with_options(Options, every_entry(solves)).

test(solves_large_domains,
     forall(( member(Domain, [-200..200, -1000000..1000000, inf..sup]), propagation(Options) ))) :-
    with_options(Options, every_entry(solves_within(Domain))).

test(status_follows_the_definition, forall(propagation(Options))) :-
    with_options([mode(batch)|Options], every_entry(judges)).

test(backtracking_leaves_nothing, forall(propagation(Options))) :-
    with_options(Options, every_entry(leaves_nothing)).

% Between them, these bind the truth value before, among and after the other variables.
test(reified, forall(member(Check, [enumerates(bound_later), enumerates(domains_later),
                                    enumerates(partly_bound), solves]))) :-
    every(reified_entry, Check).

test(reified_status_follows_the_definition) :-
    with_options([mode(batch), propagation(false)], every(reified_entry, judges)).

:- end_tests(constraints).
