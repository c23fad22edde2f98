:- module(lsdl_switches,
          [ switched/2,                 % :Goal, -Switch
            declares_domain/1,          % :Goal
            all_bounded/1,              % +Term
            ask_switches/5              % +Question, +Switches, +Term, +Options, -Answer
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module('../kernel/options').
:- use_module('../kernel/recording').
:- use_module('../constraints/reification').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate switched(:, -), declares_domain(:).

/** <module> Constraints that a search can turn off

Behind a truth value, a constraint is posted once for all the searches of an explanation, and
what the learner finds out in one of them holds in the next.
*/

%!  switched(:Goal, -Switch:integer) is semidet.
%
%   Post that Goal holds if Switch is 1. Fails for a goal that does anything but post
%   constraints in one way, or that would have an effect while it is off.

switched(Qualified, Switch) :-
    unwrapped(Qualified, Goal),
    term_variables(Goal, Vars),
    maplist(domain_of, Vars, Domains),
    post_domain([Switch], 0..1),
    catch(( within_rule(phrase(switched_forms(Goal, Switch), Forms)),
            split_variables(Goal, Forms, Shared, _),
            post(lsdl_switches:switched(Goal, Switch), [Switch|Shared], Forms)
          ),
          error(Formal, Context),
          ( Formal = resource_error(_), throw(error(Formal, Context)) )),
    term_variables(Vars, Open),
    Open == Vars,
    maplist(domain_of, Vars, Domains).

unwrapped(Qualified, Goal) :-
    strip_module(Qualified, Module, Plain),
    (   nonvar(Plain),
        ( Plain = lsdl_assume(Inner, _) ; Plain = lsdl_rule(_, Inner) ; Plain = lsdl_at(_, Inner) )
    ->  unwrapped(Module:Inner, Goal)
    ;   Goal = Module:Plain
    ).

switched_forms(Goal, Switch) -->
    (   { recorded_posts(Goal, Posts) }
    ->  foldl(switched_post(Switch), Posts)
    ;   ['#='(Switch, 0)]
    ).

% A sum stays a sum, which local search and the linear relaxation both read best.
switched_post(Switch, Goal-Form) -->
    (   { inequalities(Form, Sums),
          term_variables(Sums, [_, _, _|_]),
          maplist(highest, Sums, Highs),
          max_list(Highs, Most),
          Most < 1 << 40
        }
    ->  foldl(switched_sum(Switch), Sums, Highs)
    ;   goal_truth(lsdl:Goal, Tree, _),
        ['#==>'(Switch, Tree)]
    ).

switched_sum(Switch, Sum, High) -->
    ( { High > 0 } -> ['#=<'(Sum + High*Switch, High)] ; [] ).

% Each of the sums is at most 0.
inequalities('#=<'(A, B), [A - B]).
inequalities('#<'(A, B), [A - B + 1]).
inequalities('#>='(A, B), [B - A]).
inequalities('#>'(A, B), [B - A + 1]).
inequalities('#='(A, B), [A - B, B - A]).

% Fails unless the expression is linear and bounded.
highest(Expression, High) :-
    add_highest(Expression, 1, 0, High).

add_highest(Expression, Factor, Sum0, Sum) :-
    (   ( var(Expression) ; integer(Expression) )
    ->  extent_of(Expression, Min, Max, Size),
        Size \== sup,
        Sum is Sum0 + max(Factor*Min, Factor*Max)
    ;   Expression = A + B
    ->  add_highest(A, Factor, Sum0, Sum1),
        add_highest(B, Factor, Sum1, Sum)
    ;   Expression = A - B
    ->  add_highest(A + -1*B, Factor, Sum0, Sum)
    ;   ( Expression = Weight*Term ; Expression = Term*Weight ),
        integer(Weight)
    ->  Product is Factor*Weight,
        add_highest(Term, Product, Sum0, Sum)
    ).

%!  declares_domain(:Goal) is semidet.
%
%   Goal gives a domain to a variable that is unbounded now.

declares_domain(Qualified) :-
    unwrapped(Qualified, Goal),
    term_variables(Goal, Vars),
    include(is_unbounded, Vars, Unbounded),
    Unbounded \== [],
    \+ \+ ( catch(within_rule(recorded_posts(Goal, Posts)), error(_, _), fail),
            convlist(declared, Posts, Declared),
            split_variables(Declared, Unbounded, [_|_], _)
          ).

declared((Var in _)-_, Var).

is_unbounded(Var) :-
    extent_of(Var, _, _, sup).

%!  all_bounded(+Term) is semidet.
%
%   Each constrained variable of Term has a finite domain.

all_bounded(Term) :-
    term_variables(Term, Vars),
    \+ ( member(Var, Vars), constrained(Var), is_unbounded(Var) ).

%!  ask_switches(+Question, +Switches:list, +Term, +Options:list, -Answer) is semidet.
%
%   Question and Answer are as for switches_/6, and the search covers Term. Fails if the store
%   has no solution at all.

ask_switches(Question, Switches, Term, Options, Answer) :-
    term_variables(Switches-Term, All),
    include(constrained, All, Stored),
    state(State),
    enrol(Stored, State),
    term_variables(Stored, Vars),
    maplist(option_setting, Options, Reversed),
    reverse(Reversed, Settings),
    switches_(State, Vars, Switches, Question, Settings, Answer).
