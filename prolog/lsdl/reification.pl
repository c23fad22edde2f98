:- module(lsdl_reification,
          [ post_truth/1,               % +Goal
            connective/1                % @Goal
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(domains).
:- use_module(fdsets).
:- use_module(ground).
:- use_module(store).

/** <module> Boolean combinations of constraints

The C core reads connectives and comparisons. Other reifiable constraints are
rewritten into those, or stand behind a hidden truth value.
*/

%!  post_truth(+Goal:compound) is semidet.

post_truth(Goal) :-
    (   acyclic_term(Goal)
    ->  phrase(truth(Goal, Tree), Forms, [Tree])
    ;   domain_error(clpfd_reifiable_expression, Goal)
    ),
    (   integer(Tree)
    ->  Tree =:= 1
    ;   Tree = '#<==>'(Left, Right),
        var(Left),
        var(Right),
        Forms = [_]
    ->  Left = Right,
        post_domain([Left], 0..1)
    ;   post(Goal, Forms)
    ).

% Function is the connective's value, in arithmetic on 0 and 1.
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
