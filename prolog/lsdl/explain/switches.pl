:- module(lsdl_switches,
          [ switched/2,                 % :Goal, -Switch
            declares_domain/1,          % :Goal
            is_unbounded/1              % @Var
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../domains').
:- use_module('../recording').
:- use_module('../reification').
:- use_module('../store').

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
    catch(( phrase(goal_truth(Goal, Tree, _), Forms, ['#==>'(Switch, Tree)]),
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
        ( Plain = lsdl_assume(Inner, _) ; Plain = lsdl_rule(_, Inner) ; Plain = call(Inner) )
    ->  unwrapped(Module:Inner, Goal)
    ;   Goal = Module:Plain
    ).

%!  declares_domain(:Goal) is semidet.
%
%   Goal gives a domain to a variable that is unbounded now.

declares_domain(Qualified) :-
    unwrapped(Qualified, Goal),
    term_variables(Goal, Vars),
    include(is_unbounded, Vars, Unbounded),
    Unbounded \== [],
    \+ \+ ( catch(recorded_posts(Goal, Posts), error(_, _), fail),
            convlist(declared, Posts, Declared),
            split_variables(Declared, Unbounded, [_|_], _)
          ).

declared((Var in _)-_, Var).

%!  is_unbounded(@Var) is semidet.

is_unbounded(Var) :-
    extent_of(Var, _, _, sup).
