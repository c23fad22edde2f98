:- module(test_hostile_terms,
          [ valid_goal/1,               % -Goal
            spoilt/2,                   % +Goal, -Spoilt
            deep_case/3,                % +Depth, -Name, -Goal
            nested/4                    % +Depth, +Wrapping, +Core, -Term
          ]).

/** <module> Terms that a careless or generated program may pass
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).

%!  valid_goal(-Goal) is multi.
%
%   A use of each public predicate that takes arguments, to be called in module lsdl.

valid_goal(Goal) :-
    Set = split(2, from_to(n(0), n(1)), from_to(n(3), n(4))),
    Run = from_to(n(1), n(2)),
    Search = [ minimize(X + 1), near([1, 2]), target(1), max_iterations(50), time_limit(9), seed(1),
               threads(1), wishes(true), on_solution(true), status(_), penalty(_), unmet(_),
               trace(_)
             ],
    member(Use,
           [ X in 1..2 \/ 3, [X, Y] ins 1..2, X + 1 #= Y * 2, X #\= abs(Y - 1), X // 2 #< Y,
             X #=< Y mod 2, X #> min(Y, 1), X ^ 2 #>= Y << 1, #\ X #= 1, X #= 1 #/\ Y in 1..2,
             X #= 1 #\/ 0, X #= 1 #\ 0, 1 #==> X #> 1, 1 #<== X #> 1, _ #<==> all_different([X, 1]),
             _ #<==> tuples_in([[X]], [[1]]), sum([X, 1], #=, 3),
             scalar_product([1, 2], [X, Y], #<, 9),
             all_different([X, 1]), all_distinct([X, 1]), element(X, [1, Y], 2), circuit([X, 1]),
             global_cardinality([X, 1], [1-1, 2-Y]), tuples_in([[X, 1]], [[2, 1], [3, 1]]),
             global_cardinality([X], [1-0, 2-1], [cost(Y, [[1, 2]])]), serialized([X, 1], [1, 1]),
             cumulative([task(X, 1, Y, 1, a)]), cumulative([task(X, 1, _, 1, a)], [limit(2)]),
             disjoint2([r(X, 1, 1, 1), r(1, 1, Y, 1)]), lex_chain([[X], [2]]), chain([X, 2], #<),
             automaton([X, 1], [source(a), sink(a)], [arc(a, 1, a)]), zcompare(<, X, 3),
             automaton([1], P, [X], [source(a), sink(a)], [arc(a, 1, a, [C + P])], [C], [0], [Y]),
             lsdl_general:illegal([X, 1], [1, 1]), lsdl_general:atmost(1, [X, 1], [1]),
             lsdl_general:atleast(1, [X, 2], [1]), lsdl_general:among([1, 2], [X, 1], [0, 1], [1]),
             transpose([[X], [1]], _), fd_var(X), fd_inf(X, _), fd_sup(X, _), fd_size(X, _),
             fd_dom(X, _), fd_degree(X, _), fd_set(X, _), in_set(X, Set), is_fdset(Set),
             empty_fdset(empty), empty_interval(2, 1), fdset_parts(Set, _, _, _),
             fdset_parts(_, -2, -1, Run), fdset_interval(_, 1, 2), fdset_singleton(_, 1),
             fdset_min(Set, _), fdset_max(Set, _), fdset_size(Set, _), list_to_fdset([1, 2], _),
             fdset_to_list(empty, _), range_to_fdset(1..2, _), fdset_to_range(Set, _),
             fdset_add_element(Run, 2, _), fdset_del_element(Run, 1, _), fdset_member(1, Run),
             fdset_disjoint(Run, empty), fdset_intersect(Run, Run), fdset_eq(Run, Run),
             fdset_intersection(Run, Run, _), fdset_subset(Run, Run), fdset_subtract(Run, Run, _),
             fdset_union(Run, Run, _), fdset_union([Run], _), fdset_complement(Run, _),
             indomain(X), label([X, 1]), labeling([ff, min(X + 1), random_value(1)], [X, Y]),
             lsdl_solve([X, 1]), lsdl_solve([X, Y], Search), lsdl_value(f(X), _),
             lsdl_value([X, Y], _, [maximize(2 * Y), near([1, 2])]), lsdl_hint([X, 1], [2, 1]),
             ( lsdl_soft(X #> 1, 2), lsdl_solve([X]) ), lsdl_soft(all_different([X, 1]), 1),
             ( lsdl_assume((X #> 1, sum([Y], #=, 1)), a), lsdl_value(X, _), lsdl_retract(a) ),
             lsdl_assumptions(_), lsdl_status(_), lsdl_conflicts(_), lsdl_batch(true),
             lsdl_explain([X #> 2, X #< 2], _), lsdl_explain([X #> 5], _, [max_iterations(50)]),
             lsdl_option(seed(0)), lsdl_set_option(seed(0)), lsdl_statistics(moves, _), X = 1
           ]),
    Goal = ([X, Y] ins 1..3, Use).
valid_goal(([X, Y] ins 1..3, lsdl_globals:Use)) :-
    Legs = [[0, 1], [1, 0]],
    member(Use,
           [ minimum(X, [Y, 2]), maximum_arg([X, 2], Y), value_precede_chain([1, 2], [X, 2]),
             sorting([X, 1], [2, 1], [1, Y]), count(1, [X, 1], #<, 2), nvalue(Y, [X, 1]),
             all_different_except_0([X, 1]), sliding_sum(1, 4, 2, [X, 1]), subcircuit([X, 1]),
             assignment([X, 1], [2, Y]), routes([X], [0], [cost(Y, Legs), load([1], [2])]),
             routes([X], [0], [time(0, [Y], 5, Legs)]), bin_packing([item(X, 2)], [bin(1, Y)]),
             diffn([[X-1, 0-1, 0-1], [1-1, Y-1, 0-1]], [strict(true)]),
             cumulatives([task(X, 1, Y, 1, 1)], [machine(1, 2)], [bound(upper)]),
             optional_cumulative([task(X, 1, Y, 1, 1)], [limit(2)]),
             flexible_tasks([task(X, 1, Y, 1, [1-1])], [setups([1], [[0]])]),
             serialized_with_setups([X, 1], [1, 1], Legs)
           ]).

%!  spoilt(+Goal, -Spoilt) is nondet.
%
%   Spoilt is a valid Goal with a hostile term in the place of some part of an argument.

spoilt((Setup, Use), (Setup, Spoilt)) :-
    spoilt_goal(Use, Spoilt).

spoilt_goal((First, Second), Spoilt) =>
    (   spoilt_goal(First, Bad), Spoilt = (Bad, Second)
    ;   spoilt_goal(Second, Bad), Spoilt = (First, Bad)
    ).
spoilt_goal(Module:Goal, Spoilt) => spoilt_goal(Goal, Bad), Spoilt = Module:Bad.
spoilt_goal(Goal, Spoilt) => spoilt_argument(Goal, Spoilt).

spoilt_argument(Term, Spoilt) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    select(Argument, Arguments, Bad, Changed),
    ( hostile(Argument, Bad) ; spoilt_argument(Argument, Bad) ),
    compound_name_arguments(Spoilt, Name, Changed).

hostile(_, Term) :-
    member(Term, [_, 1.5, unknown(option), sup]).
hostile(Valid, Cyclic) :-
    compound(Valid),
    compound_name_arguments(Valid, Name, Arguments),
    select(_, Arguments, Cyclic, Looped),
    compound_name_arguments(Cyclic, Name, Looped).
hostile(Valid, Term) :-
    \+ compound(Valid),
    (   Term = 1 + Term
    ;   member(Expression, [-1, 2^62 - 1, 1 - 2^62, 2^62, 2^63 - 1, -(2^63), 2^64]),
        Term is Expression
    ).

%!  nested(+Depth, +Wrapping, +Core, -Term) is det.
%
%   Wrapping is Inner-Outer, whose other variables all levels share.

nested(Depth, Inner-Outer, Core, Term) :-
    compound_name_arguments(Outer, Name, Pattern),
    nest(Depth, Name, Pattern, Inner, Core, Term).

nest(0, _, _, _, Core, Term) => Term = Core.
nest(Depth, Name, Pattern, Inner, Core, Term) =>
    maplist(filled(Inner, Core), Pattern, Arguments),
    compound_name_arguments(Wrapped, Name, Arguments),
    Left is Depth - 1,
    nest(Left, Name, Pattern, Inner, Wrapped, Term).

filled(Inner, Core, Part, Argument) :-
    ( Part == Inner -> Argument = Core ; Argument = Part ).

%!  deep_case(+Depth, -Name, -Goal) is multi.
%
%   Goal builds a term of that Depth, uses it, and succeeds if the answer is right.

deep_case(Depth, Shape-Use, test_hostile_terms:( X in 0..1, Build, Goal, X == 1 )) :-
    Build = nested(Depth, E-Outer, X, Term),
    member(Shape-Outer, [left_sum-(E + X), right_sum-(X + E), left_max-max(E, X),
                         right_product-(X * E), abs-abs(E)]),
    member(Use-Goal, [ post-( Term #> 0, lsdl_solve([X]) ), ground-( X = 1, Term #> 0 ),
                       wish-( lsdl_soft(Term #> 0, 1), lsdl_solve([X]) ),
                       assumption-( lsdl_assume(Term #> 0, _), label([X]) ),
                       objective-lsdl_solve([X], [maximize(Term)])
                     ]).
deep_case(Depth, Shape-Use, test_hostile_terms:( X in 0..1, Build, Goal, X == 1 )) :-
    Build = nested(Depth, T-Outer, X #> 0, Term),
    member(Shape-Outer, [left_and-(T #/\ X), right_or-(X #\/ T), right_implication-(1 #==> T)]),
    member(Use-Goal, [ post-( Term, lsdl_solve([X]) ), ground-( X = 1, Term ),
                       wish-( lsdl_soft(Term, 1), lsdl_solve([X]) ),
                       assumption-( lsdl_assume(Term, _), label([X]) )
                     ]).
deep_case(Length, long-sum, test_hostile_terms:Goal) :-
    Goal = ( length(Vars, Length), Vars ins 0..1, sum(Vars, #=, 5), lsdl_solve(Vars),
             sum_list(Vars, 5) ).
deep_case(Depth, long-domain, test_hostile_terms:Goal) :-
    Goal = ( nested(Depth, D-(D \/ 5), 1..2, Domain), X in Domain, fd_size(X, 3) ).
