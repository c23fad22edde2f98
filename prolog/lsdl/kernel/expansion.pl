:- module(lsdl_expansion, []).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(ground).

/** <module> Comparisons compiled to plain arithmetic

A comparison in a clause gets a shortcut for when its variables turn out to be
integers, so that it then costs about what is/2 does. In every other case the
clause calls the constraint as written.
*/

% Fails for what is not a valid expression, which is left to raise its error at run time.
arithmetic(Expression, Plain) -->
    { catch(operand(Expression, Plain), error(_, _), fail) },
    !.
arithmetic(Expression, Plain) -->
    { compound(Expression),
      compound_name_arguments(Expression, Name, Arguments),
      Name \== rdiv
    },
    foldl(arithmetic, Arguments, PlainArguments),
    { compound_name_arguments(Plain, Name, PlainArguments),
      once(function(Plain, Guard))
    },
    (   { ( Plain = _ << Count ; Plain = _ >> Count ) }
    ->  [abs(Count) < 1 << 30]
    ;   { Guard == true }
    ->  []
    ;   [Guard]
    ).

% Condition holds if the expressions have integer values, given by the Plain ones.
evaluable(Expressions, Plain, Condition) :-
    phrase(foldl(arithmetic, Expressions, Plain), Guards),
    term_variables(Expressions, Vars),
    \+ ( member(Var, Vars), var_property(Var, fresh(true)) ),
    foldl(and, Guards, true, Defined),
    foldl(integer_and, Vars, Defined, Condition).

and(Goal, true, Goal) :- !.
and(Goal, Before, (Before, Goal)).

integer_and(Var, true, integer(Var)) :- !.
integer_and(Var, After, (integer(Var), After)).

shortcut('#=', Left, Right, General, (Condition -> Binding ; General)) :-
    (   var(Left), var(Right), var_property(Right, fresh(true))
    ->  Var-Expression = Right-Left
    ;   var(Left)
    ->  Var-Expression = Left-Right
    ;   var(Right),
        Var-Expression = Right-Left
    ),
    evaluable([Expression], [Plain], Condition),
    !,
    (   var_property(Var, fresh(true))
    ->  Binding = (Var is Plain)
    ;   Binding = (var(Var) -> Var is Plain ; integer(Var) -> Var =:= Plain ; General)
    ).
shortcut(Relation, Left, Right, General, (Condition -> Comparison ; General)) :-
    evaluable([Left, Right], Sides, Condition),
    comparison(Relation, Test),
    Comparison =.. [Test|Sides].

general('#=', Left, Right, _, lsdl_arithmetic:post_equation(Left, Right)) :- !.
general(_, _, _, Goal, lsdl_arithmetic:post_comparison(Goal)).

expand(Goal, Expanded) :-
    compound(Goal),
    compound_name_arguments(Goal, Relation, [Left, Right]),
    comparison(Relation, _),
    \+ current_prolog_flag(xref, true),
    prolog_load_context(module, Module),
    source_location(_, _),
    current_predicate(_, Module:Goal),
    predicate_property(Module:Goal, imported_from(lsdl)),
    acyclic_term(Goal),
    general(Relation, Left, Right, Goal, General),
    shortcut(Relation, Left, Right, General, Expanded),
    !.

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    expand(Goal, Expanded).
