:- module(lsdl_reification,
          [ post_truth/1,               % +Goal
            post_truth/2,               % +Module, +Goal
            goal_truth//3,              % :Goal, -Tree, -Loose
            is_plain_truth/1,           % @Term
            as_written/2,               % :Constraint, -Written
            is_global/2,                % @Term, -Goal
            must_be_outermost/1,        % +Goal
            connective/1,               % @Goal
            connective/2                % ?Goal, ?Function
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(when)).
:- use_module(decomposition).
:- use_module(predicates).
:- use_module(propagators, [post_propagator/2]).
:- use_module('../kernel/core').
:- use_module(domains).
:- use_module(fdsets).
:- use_module('../kernel/ground').
:- use_module(outputs).
:- use_module('../kernel/recording').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate goal_truth(:, -, -, ?, ?), as_written(:, -).
:- multifile global/2.

/** <module> Boolean combinations of constraints

The C core reads connectives and comparisons. Other reifiable constraints are
rewritten into those, or stand behind a hidden truth value.
*/

%!  post_truth(+Goal:compound) is semidet.
%!  post_truth(+Module:atom, +Goal:compound) is semidet.
%
%   Module is where Goal was written.

post_truth(Goal) :-
    post_truth(lsdl, Goal).

post_truth(_, Goal) :-
    is_plain_truth(Goal),
    \+ ( Goal = '#<==>'(Left, Right), var(Left), var(Right) ),
    !,
    term_variables(Goal, Vars),
    post_with_new(Goal, Vars, [], Goal).
post_truth(Module, Written) :-
    (   is_tree_(Written)
    ->  with_modules(Module, Written, Goal),
        phrase(truth(Goal, Tree), Forms, [Tree])
    ;   domain_error(clpfd_reifiable_expression, Written)
    ),
    (   integer(Tree)
    ->  Tree =:= 1
    ;   Tree = '#<==>'(Left, Right),
        var(Left),
        var(Right),
        Forms = [_]
    ->  Left = Right,
        post_domain([Left], 0..1)
    ;   memberchk(reified(_, _), Forms)
    ->  % The variables of an automaton's template are no integers.
        split_variables(Goal, Forms, Vars, _),
        post(Goal, Vars, Forms)
    ;   post(Goal, Forms)
    ).

%!  is_plain_truth(@Term) is semidet.
%
%   Term needs no rewriting: it joins only variables, and comparisons that have some.

is_plain_truth(Term) :-
    (   is_small_truth_(Term)
    ->  true
    ;   compound(Term),
        is_tree_(Term),
        plain_truth(Term)
    ).

plain_truth(Term) :-
    (   var(Term)
    ->  true
    ;   Term = '#\\'(Operand)
    ->  plain_truth(Operand)
    ;   compound(Term),
        compound_name_arguments(Term, Name, [Left, Right]),
        (   comparison(Name, _)
        ->  \+ ground(Term)
        ;   connective(Term, _)
        ->  plain_truth(Left),
            plain_truth(Right)
        )
    ).

%!  connective(?Goal:compound, ?Function:compound) is nondet.
%
%   Function is the connective's value, in arithmetic on 0 and 1.

connective('#\\'(A),      1 - A).
connective('#/\\'(A, B),  A /\ B).
connective('#\\/'(A, B),  A \/ B).
connective('#\\'(A, B),   A xor B).
connective('#==>'(A, B),  (1 - A) \/ B).
connective('#<=='(A, B),  A \/ (1 - B)).
connective('#<==>'(A, B), 1 - (A xor B)).

%!  connective(@Goal) is semidet.

connective(Goal) :-
    \+ \+ connective(Goal, _).

% The list is of the forms that define Tree's hidden variables.
truth(Term, Tree) -->
    (   { operand(Term, Tree) }
    ->  { ( var(Tree) ; Tree =:= 0 ; Tree =:= 1 )
        ->  true
        ;   domain_error(clpfd_reifiable_expression, Term)
        }
    ;   { connective(Term) }
    ->  { compound_name_arguments(Term, Name, Operands) },
        foldl(truth, Operands, Trees),
        { compound_name_arguments(Joined, Name, Trees),
          (   maplist(integer, Trees),
              connective(Joined, Function)
          ->  Tree is Function
          ;   Tree = Joined
          )
        }
    ;   constraint(Term, Tree)
    ->  []
    ;   { domain_error(clpfd_reifiable_expression, Term) }
    ).

constraint(Var in Domain, Truth) -->
    { must_be_operand(Var),
      domain_bounds(Domain, Bounds)
    },
    (   { integer(Var) }
    ->  { truth_of(covers(Bounds, Var), Truth) }
    ;   [reified_in([Truth], [Var], Bounds)]
    ).
constraint(finite_domain(Var), Truth) -->
    { must_be_operand(Var),
      post_domain([Truth], 0..1),
      post_propagator('$lsdl_finite'(Var, Truth), [Var])
    }.
constraint(in_set(Var, Set), Truth) -->
    { fdset_to_range(Set, Domain) },
    constraint(Var in Domain, Truth).
constraint(tuples_in(Tuples, Relation), Tree) -->
    { must_be(list, Tuples),
      maplist(must_be_operands, Tuples),
      must_be(list(list(integer)), Relation),
      foldl(and_in_relation(Relation), Tuples, 1, Formula)
    },
    truth(Formula, Tree).
constraint(Global, Truth) -->
    { is_global(Global, Goal) },
    !,
    { define_outputs(Goal) },
    posts_truth(Goal, Tree, Inputs, Loose),
    (   { Loose == true }
    ->  { post_domain([Truth], 0..1),
          when(ground(Inputs), lsdl_reification:truth_of(\+ \+ Goal, Truth))
        },
        ['#==>'(Truth, Tree)]
    ;   { Truth = Tree }
    ).
constraint(Comparison, Tree) -->
    { compound(Comparison),
      compound_name_arity(Comparison, Relation, 2),
      comparison(Relation, _),
      (   ground(Comparison)
      ->  truth_of(ground_truth(Comparison), Tree)
      ;   Tree = Comparison
      )
    }.

truth_of(Goal, Truth) :-
    (   call(Goal)
    ->  Truth = 1
    ;   Truth = 0
    ).

% global(?Head, ?Module): the constraints that are reified by what they post.
global(ins(_, _), lsdl).
global(sum(_, _, _), lsdl).
global(scalar_product(_, _, _, _), lsdl).
global(all_different(_), lsdl).
global(all_distinct(_), lsdl).
global(element(_, _, _), lsdl).
global(global_cardinality(_, _), lsdl).
global(global_cardinality(_, _, _), lsdl).
global(circuit(_), lsdl).
global(serialized(_, _), lsdl).
global(cumulative(_), lsdl).
global(cumulative(_, _), lsdl).
global(disjoint2(_), lsdl).
global(automaton(_, _, _), lsdl).
global(automaton(_, _, _, _, _, _, _, _), lsdl).
global(lex_chain(_), lsdl).
global(chain(_, _), lsdl).
global(zcompare(_, _, _), lsdl).
global(lsdl_constraint(_), lsdl).

%!  is_global(@Term, -Goal:callable) is semidet.
%
%   Term is a global constraint, and Goal the same with its module.

is_global(Term, Module:Goal) :-
    strip_module(Term, _, Goal),
    compound(Goal),
    once(global(Goal, Module)).

% Whether truth//2 takes it without running it.
is_formula(Term) :-
    (   \+ callable(Term)
    ->  ( var(Term) ; integer(Term) )
    ;   functor(Term, Name, Arity),
        (   connective(Term)
        ;   Arity == 2,
            ( comparison(Name, _) ; memberchk(Name, [in, in_set, tuples_in]) )
        )
    ),
    !.

%!  as_written(:Constraint, -Written) is det.
%
%   Written means the same in module lsdl, and has no qualifier that it does not need.

as_written(Constraint, Written) :-
    strip_module(Constraint, Module, Plain),
    (   \+ is_finite(Plain)
    ->  domain_error(acyclic_term, Plain)
    ;   ( is_global(Plain, _) ; needs_no_module(Plain) )
    ->  with_modules(Module, Plain, Written)
    ;   must_be(callable, Plain),
        Written = Module:Plain
    ).

% Formulas and conjunctions are walked, but the data in a goal of the user's is not.
is_finite(Goal) :-
    (   ( is_formula(Goal) ; Goal = (_, _) )
    ->  is_tree_(Goal)
    ;   acyclic_term(Goal)
    ).

needs_no_module(Goal) :-
    (   is_formula(Goal)
    ->  true
    ;   Goal == []
    ->  true
    ;   ( Goal = (First, Second) ; Goal = [First|Second] )
    ->  needs_no_module(First),
        needs_no_module(Second)
    ;   ( Goal = (_ = _) ; global(Goal, lsdl) )
    ).

%!  must_be_outermost(+Goal:callable) is det.
%
%   Goal is not part of a wish or an assumption.

must_be_outermost(Goal) :-
    (   recording
    ->  throw(error(domain_error(lsdl_constraint, Goal), lsdl_not_only_posts(_)))
    ;   true
    ).

%!  goal_truth(:Goal, -Tree, -Loose:boolean)// is det.
%
%   Tree is a truth that holds if Goal does, and the list has the forms that define its
%   hidden variables. If Loose, Goal has variables of its own, which Tree has too: then
%   Goal holds if Tree does for some values of those.

goal_truth(Goal, Tree, Loose) -->
    { strip_module(Goal, _, Plain) },
    (   { is_formula(Plain) }
    ->  truth(Plain, Tree),
        { Loose = false }
    ;   { is_global(Plain, Global) }
    ->  { define_outputs(Global) },
        posts_truth(Global, Tree, _, Loose)
    ;   posts_truth(Goal, Tree, _, Loose)
    ).

% Inputs are the variables of Goal that it constrains.
posts_truth(Goal, Tree, Inputs, Loose) -->
    (   { recorded_posts(Goal, Posts) }
    ->  conjunction(Posts, Read, 1, Tree),
        { split_variables(Read, Goal, Inputs, Hidden),
          ( Hidden == [] -> Loose = false ; Loose = true )
        }
    ;   { Tree-Inputs-Loose = 0-[]-false }
    ).

conjunction([], [], Tree, Tree) --> [].
conjunction([Goal-Form|Posts], [Read|More], Others, Tree) -->
    (   { member(Read, [Goal, Form]), is_formula(Read) }
    ->  truth(Read, Truth)
    ;   decomposed_truth(Goal-Form, Truth)
    ->  { Read = Goal }
    ;   { Read = Form },
        [reified(Truth, Form)]
    ),
    { Others == 1 -> Joined = Truth ; Joined = '#/\\'(Others, Truth) },
    conjunction(Posts, More, Joined, Tree).

and_in_relation(Relation, Tuple, Others, '#/\\'(Others, Matches)) :-
    include(same_length(Tuple), Relation, Rows),
    foldl(or_equals(Tuple), Rows, 0, Some),
    foldl(and_in_column, Tuple, Some-Rows, Matches-_).

% Redundant, but a disjunction of rows would narrow no domain.
and_in_column(Var, Others-Rows, '#/\\'(Others, Var in Domain)-Rests) :-
    foldl(join_first, Rows, Rests, 1..0, Domain).

join_first([Value|Rest], Rest, Domain, Domain \/ Value).

or_equals(Tuple, Row, Others, '#\\/'(Others, Equal)) :-
    foldl(and_equals, Tuple, Row, 1, Equal).

and_equals(Var, Value, Others, '#/\\'(Others, '#='(Var, Value))).
