:- module(lsdl_flatzinc_search,
          [ search/6                    % +Model, +Shown, +Mode, :OnSolution, :OnBound, -Complete
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../lsdl').
:- use_module(model).

:- meta_predicate search(+, +, +, 0, 1, -).

/** <module> The searches that MiniZinc asks for

None has a limit. The caller ends one with an exception, from OnSolution or a signal.
*/

%!  search(+Model:compound, +Shown:list(var), +Mode:compound, :OnSolution, :OnBound,
%!         -Complete:boolean) is det.
%
%   Call OnSolution with Shown and the objective bound to each better solution. Without an
%   objective, those are one solution or all that differ on Shown. Mode is mode(Order, Count),
%   where Order is `free` or `annotated`, and Count is `one` or `all`. Complete is `true` if
%   there is no other solution, or no better one. With an objective, or if Order is `free`, the
%   annotations are only advice. OnBound gets each better bound on the objective.

search(Model, Shown, mode(Order, Count), OnSolution, OnBound, Complete) :-
    model_variables(Model, Vars),
    model_objective(Model, Objective),
    model_phases(Model, Advice),
    ( Order == free -> Phases = [] ; Phases = Advice ),
    (   Objective \== satisfy
    ->  ignore(lsdl_solve(Vars, [ Objective, branching(Advice), on_solution(OnSolution),
                                  on_bound(OnBound)
                                ])),
        Complete = true
    ;   Count == all
    ->  forall(each_solution(Phases, Shown, Vars), OnSolution),
        Complete = true
    ;   \+ \+ ( maplist(label_phase, Phases), lsdl_solve(Vars, [branching(Advice)]), OnSolution )
    ->  Complete = false
    ;   Complete = true
    ).

% A variable without bounds is left to the search that follows the phases.
label_phase(Options-Terms) :-
    include(is_finite, Terms, Vars),
    labeling([order(strict)|Options], Vars).

is_finite(Term) :-
    var(Term),
    fd_size(Term, Size),
    integer(Size).

each_solution(Phases, Shown, Vars) :-
    (   term_variables(Shown, Visible),
        term_variables(Visible-Phases, Searched),
        same_length(Visible, Searched)
    ->  solution(Phases, Shown, Vars)
    ;   trie_new(Seen),
        solution(Phases, Shown, Vars),
        trie_insert(Seen, Shown)
    ).

solution(Phases, Shown, Vars) :-
    maplist(label_phase, Phases),
    label_shown(Shown, Vars),
    lsdl_solve(Vars).

% Labeling needs bounds. A variable without them takes the value that it has in some solution,
% and then the others.
label_shown(Shown, Vars) :-
    term_variables(Shown, Open),
    (   member(Var, Open),
        \+ is_finite(Var)
    ->  lsdl_value(Var-Vars, Value-_),
        (   Var = Value
        ;   Var #\= Value
        ),
        label_shown(Open, Vars)
    ;   label(Open)
    ).
