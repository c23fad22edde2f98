:- module(lsdl_answers,
          [ only_dif/1                  % +Vars
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(core).
:- use_module('../constraints/domains').
:- use_module('../explain/evidence').
:- use_module('../search/finding').
:- use_module(messages).
:- use_module(options).
:- use_module(state).
:- use_module(store).
:- use_module('../toplevel/variables').

:- public residual_goals//1, prepare_answer/1.

/** <module> Residual goals, and tentative values at the toplevel

Prolog undoes all that these predicates do once the answer is printed.
*/

residual_goals(Var) -->
    { get_attr(Var, lsdl_store, v(_, _, Cells)) },
    (   { current_index(Var, State, _) }
    ->  { domain_of(Var, Domain),
          include(is_active(State), Cells, Shown)
        },
        (   { Domain == inf..sup, Shown \== [] }
        ->  []
        ;   [lsdl:(Var in Domain)]
        )
    ;   % A copy has no domain but what its posts say.
        { Shown = Cells },
        ( { Cells == [] } -> [lsdl:(Var in inf..sup)] ; [] )
    ),
    { foldl(unprinted, Shown, [], Posts) },
    in_their_turn(Posts).

is_active(State, cell(_, Id, _)) :-
    (   Id == suspended
    ->  true
    ;   active_(State, Id)
    ).

% The toplevel drops a qualifier only if it names the defining module.
unprinted(Cell, Posts0, Posts) :-
    (   Cell = cell(open, Id, Posted)
    ->  setarg(1, Cell, done),
        strip_module(lsdl:Posted, Caller, Goal),
        predicate_property(Caller:Goal, implementation_module(Module)),
        Posts = [Id-(Module:Goal)|Posts0]
    ;   Posts = Posts0
    ).

% At the toplevel, the last variable prints all constraints in their order, and then
% the hints, which pasting the answer back would otherwise repair away.
in_their_turn(Posts) -->
    { nb_current('$lsdl_answer', Answer),
      Answer = answer(Unprinted, Earlier, Hints),
      Unprinted > 0
    },
    !,
    { Left is Unprinted - 1,
      append(Posts, Earlier, All),
      setarg(1, Answer, Left),
      setarg(2, Answer, All)
    },
    (   { Left =:= 0 }
    ->  { keysort(All, Sorted) },
        foldl(posted_goal, Sorted),
        foldl(posted_goal, Hints)
    ;   []
    ).
in_their_turn(Posts) -->
    foldl(posted_goal, Posts).

posted_goal(_-Goal) --> [Goal].

prepare_answer(QueryVars) :-
    option_setting(time_limit(1), Setting),
    (   ( handing_over ; \+ mentions_constraints(QueryVars, _) )
    ->  true
    ;   mentions_constraints(QueryVars, Vars),
        find_values(Vars, [Setting], only_dif, Outcome)
    ->  show(Outcome, Vars, QueryVars)
    ;   note_unsolvable,
        print_message(warning, lsdl(no_solution)),
        print_message(informational, lsdl(why(offer)))
    ).

% The query's own variables come first.
mentions_constraints(QueryVars, Vars) :-
    term_attvars(QueryVars, Reachable),
    term_variables(QueryVars-Reachable, Ordered),
    include(constrained, Ordered, Vars),
    Vars \== [].

%!  only_dif(+Vars:list(var)) is semidet.
%
%   No other library watches Vars, or only dif/2. Showing an answer must not run the user's
%   frozen goals.

only_dif(Vars) :-
    forall(( member(Var, Vars), get_attrs(Var, Attributes) ),
           only_dif_attributes(Attributes)).

only_dif_attributes([]).
only_dif_attributes(att(Module, _, More)) :-
    memberchk(Module, [lsdl_store, lsdl_wide, dif]),
    only_dif_attributes(More).

show(gave_up(_), _, _) :-
    print_message(warning, lsdl(no_solution_yet)).
show(solution(Values), Vars, QueryVars) :-
    (   mentions_constraints(QueryVars, Open)
    ->  length(Open, Count),
        foldl(hint_goal, Vars, Values, Hints, []),
        b_setval('$lsdl_answer', answer(Count, [], Hints))
    ;   true
    ).

hint_goal(Var, Value) -->
    (   { var(Var) }
    ->  [hint-(lsdl:lsdl_hint([Var], [Value]))]
    ;   []
    ).
