:- module(lsdl_relaxation,
          [ unbounded_variables/2,      % +Term, -Vars
            refuted/1                   % +Vars
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../constraints/arithmetic').
:- use_module('../constraints/domains').
:- use_module('../kernel/store').

/** <module> Refuting constraints on unbounded variables

No search can try all integers, yet leaving out a domain is how an explanation finds that
`X #< Y, Y #< X` needs none. So linear constraints are solved over the rationals, case by
case. What is not linear is left out, which can lose a proof but never make a wrong one.
*/

:- if(exists_source(library(clpq))).
:- autoload(library(clpq), [{}/1]).

% Loads the library outside the limit on inferences.
has_rationals :-
    {0 = 0}.
:- else.
has_rationals :-
    flag(lsdl_missed_clpq, 0, 1),
    print_message(warning, lsdl(no_clpq)),
    fail.
:- endif.

:- multifile prolog:message//1.

prolog:message(lsdl(no_clpq)) -->
    [ 'This SWI-Prolog lacks library(clpq), so lsdl cannot prove conflicts among variables', nl,
      'without bounds. Give them domains, or install SWI-Prolog\'s package clpqr.'
    ].

%!  unbounded_variables(+Term, -Vars:list(var)) is det.
%
%   Vars are those connected to Term whose domains are infinite.

unbounded_variables(Term, Vars) :-
    term_attvars(Term, Connected),
    include(unbounded, Connected, Vars).

unbounded(Var) :-
    current_index(Var, _, _),
    extent_of(Var, _, _, sup).

%!  refuted(+Vars:list(var)) is semidet.
%
%   A limited effort shows that the constraints on Vars have no solution.

refuted(Vars) :-
    Vars \== [],
    foldl(posts_on, Vars, Repeated, []),
    list_to_set(Repeated, Posts),
    term_variables(Posts, All),
    foldl(bounds, All, Bounds, []),
    append(Bounds, Posts, Goals),
    copy_term_nat(All-Goals, Copies-Copied),
    maplist(formula(true), Copied, Formulas),
    partition(plain, Formulas, Plain, Cases),
    has_rationals,
    call_with_inference_limit(\+ ( maplist(whole, Copies),
                                   maplist(holds, Plain),
                                   maplist(holds, Cases)
                                 ),
                              3000000, Result),
    Result \== inference_limit_exceeded.

posts_on(Var) -->
    { get_attr(Var, lsdl_store, v(_, _, Cells)) },
    foldl(open_post, Cells).

open_post(cell(Mark, _, Goal)) -->
    ( { Mark == open } -> [Goal] ; [] ).

bounds(Var) -->
    { extent_of(Var, Min, Max, _) },
    ( { integer(Min) } -> ['#>='(Var, Min)] ; [] ),
    ( { integer(Max) } -> ['#=<'(Var, Max)] ; [] ).

whole(Var) :-
    freeze(Var, integer(Var)).

% Formula follows from Goal having the value Truth. It is made of and/2, or/2 and
% comparisons for holds/1.
formula(Truth, Goal, Formula) :-
    (   compound(Goal),
        reading(Truth, Goal, Read)
    ->  Formula = Read
    ;   Truth == true
    ->  Formula = compare(=, Goal, 1)
    ;   Formula = compare(=, Goal, 0)
    ).

reading(Truth, Goal, Formula) :-
    synonym(Goal, Synonym),
    formula(Truth, Synonym, Formula).
reading(true, '#\\'(A), Formula) :-
    formula(false, A, Formula).
reading(false, '#\\'(A), Formula) :-
    formula(true, A, Formula).
reading(Truth, '#/\\'(A, B), Formula) :-
    formula(Truth, A, First),
    formula(Truth, B, Second),
    ( Truth == true -> Formula = and(First, Second) ; Formula = or(First, Second) ).
reading(true, '#='(A, B), compare(=, A, B)).
reading(false, '#='(A, B), or(compare(=<, A + 1, B), compare(=<, B + 1, A))).
reading(true, '#=<'(A, B), compare(=<, A, B)).
reading(false, '#=<'(A, B), compare(=<, B + 1, A)).

% Each holds too where a side has no value, since such a comparison is not linear.
synonym('#\\='(A, B),  '#\\'('#='(A, B))).
synonym('#<'(A, B),    '#=<'(A + 1, B)).
synonym('#>'(A, B),    '#=<'(B + 1, A)).
synonym('#>='(A, B),   '#=<'(B, A)).
synonym('#\\/'(A, B),  '#\\'('#/\\'('#\\'(A), '#\\'(B)))).
synonym('#==>'(A, B),  '#\\/'('#\\'(A), B)).
synonym('#<=='(A, B),  '#==>'(B, A)).
synonym('#<==>'(A, B), '#/\\'('#==>'(A, B), '#==>'(B, A))).
synonym('#\\'(A, B),   '#\\'('#<==>'(A, B))).
synonym((A, B),        '#/\\'(A, B)).
synonym(lsdl_assume(A, _), A).
synonym(sum(Vars, Relation, Total), Comparison) :-
    same_length(Vars, Ones),
    maplist(=(1), Ones),
    sum_comparison(Ones, Vars, Relation, Total, Comparison).
synonym(scalar_product(Coefficients, Vars, Relation, Total), Comparison) :-
    sum_comparison(Coefficients, Vars, Relation, Total, Comparison).

plain(compare(_, _, _)).

holds(and(A, B)) :-
    holds(A),
    holds(B).
holds(or(A, B)) :-
    ( holds(A) ; holds(B) ).
holds(compare(Relation, A, B)) :-
    (   \+ \+ phrase(linear(A - B, _), _)
    ->  phrase(linear(A - B, Difference), Cases),
        Comparison =.. [Relation, Difference, 0],
        maplist({}, [Comparison|Cases])
    ;   true
    ).

% Expression is Linear under the listed conditions, with one solution for each case.
linear(Expression, Expression) -->
    { var(Expression) ; integer(Expression) },
    !.
linear(A + B, X + Y) -->
    linear(A, X),
    linear(B, Y).
linear(A - B, X - Y) -->
    linear(A, X),
    linear(B, Y).
linear(-A, -X) -->
    linear(A, X).
linear(A * B, X * Y) -->
    { ground(A) -> true ; ground(B) },
    linear(A, X),
    linear(B, Y).
linear(abs(A), Linear) -->
    linear(A, X),
    ( [X >= 0], { Linear = X } ; [X =< -1], { Linear = -X } ).
linear(max(A, B), Linear) -->
    linear(A, X),
    linear(B, Y),
    ( [X >= Y], { Linear = X } ; [X + 1 =< Y], { Linear = Y } ).
linear(min(A, B), Linear) -->
    linear(-max(-A, -B), Linear).
