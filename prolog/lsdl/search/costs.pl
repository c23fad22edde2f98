:- module(lsdl_costs,
          [ stated_penalty/3            % +Vars, -Wishes, -Penalty
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module('../constraints/wishes').

/** <module> The weight of unmet wishes as an ordinary variable */

%!  stated_penalty(+Vars:list, -Wishes:list, -Penalty:integer) is semidet.
%
%   Penalty is that of the Wishes that a search for Vars would count. It can be bounded, or
%   ranked after an objective, in searches that have wishes(false).

stated_penalty(Vars, Wishes, Penalty) :-
    wishes_on(Vars, connected, Wishes),
    post_penalty(Wishes, Penalty),
    maplist(arg(3), Wishes, Truths),
    awaken_wishes(Truths).
