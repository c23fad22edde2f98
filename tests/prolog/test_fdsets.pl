:- module(test_fdsets, []).

/** <module> The FD set predicates, against library(clpfd)
*/

:- use_module(library(apply)).
:- use_module(library(clpfd), []).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/reference).

range(Range) :-
    member(Range, [ 1..0, 2, 1..3, 4..6, inf..2, 3..sup, inf..sup, 5 \/ 1 \/ 3..4,
                    inf.. -1 \/ 1..2 \/ 4 \/ 6..7 \/ 9..sup, 1..4 \/ 2..3 \/ 9..7 \/ 5,
                    inf..0 \/ inf..5, 2..100000000000000000000000
                  ]).

set(Set) :-
    range(Range),
    clpfd:range_to_fdset(Range, Set).
set(split(3, empty, split(7, from_to(n(4), n(5)), empty))).

finite_set(Set) :-
    set(Set),
    \+ fdset_member(1000, Set).

%   question(-Goal, -Sets): Goal gives the Sets among its answers, which may differ in shape.

question(range_to_fdset(Range, Set), [Set]) :-
    ( range(Range) ; member(Range, [_, a, sup..inf, 1..a]) ).
question(list_to_fdset(List, Set), [Set]) :-
    member(List, [[], [3, 1, 2, 7, 1], [-1, 100000000000000000000], a, _]).
question(Goal, []) :-
    ( set(Set) ; Set = a ),
    member(Goal, [ is_fdset(Set), empty_fdset(Set), fdset_size(Set, _), fdset_to_range(Set, _),
                   fdset_member(2, Set), fdset_member(4, Set), fdset_member(a, Set)
                 ]).
question(Goal, []) :-
    range(Range),
    clpfd:range_to_fdset(Range, Set),
    member(Goal, [ fdset_min(Set, _), fdset_max(Set, _), fdset_interval(Set, _, _),
                   fdset_singleton(Set, _)
                 ]).
question(Goal, []) :-
    ( finite_set(Set) ; Set = from_to(n(1), sup) ),
    member(Goal, [fdset_to_list(Set, _), fdset_member(_, Set)]).
question(Goal, [Result]) :-
    range(Range),
    clpfd:range_to_fdset(Range, Set),
    member(Goal, [ fdset_complement(Set, Result), fdset_parts(Set, _, _, Result),
                   fdset_parts(Result, -3, 1, Set), fdset_parts(Result, inf, sup, Set),
                   fdset_add_element(Set, 3, Result), fdset_del_element(Set, 2, Result),
                   fdset_union([Set, from_to(n(8), n(8)), Set], Result)
                 ]).
question(Goal, Results) :-
    set(A),
    set(B),
    (   member(Name, [fdset_union, fdset_intersection, fdset_subtract]),
        Results = [_]
    ;   member(Name, [fdset_eq, fdset_subset, fdset_disjoint, fdset_intersect]),
        Results = []
    ),
    Goal =.. [Name, A, B|Results],
    Goal \== fdset_subset(empty, empty).
question(Goal, []) :-
    member(Min-Max, [1-1, 1-2, 2-1, inf-1, 1-sup, inf-sup, inf-inf, sup-sup]),
    member(Goal, [empty_interval(Min, Max), fdset_interval(_, Min, Max)]).
question(is_fdset(Term), []) :-
    member(Term, [ _, from_to(n(3), n(1)), from_to(n(_), sup), from_to(n(a), sup), from_to(1, 2),
                   split(3, from_to(n(5), n(6)), empty), split(3, empty, from_to(n(3), n(4)))
                 ]).
question(Goal, []) :-
    member(Goal, [ empty_fdset(_), fdset_union([], _), fdset_singleton(_, 1), fdset_singleton(_, a),
                   fdset_singleton(_, inf), fd_set(3, _), fd_set(a, _), empty_interval(_, 1)
                 ]).

answers(Module, Goal, Sets, Answers) :-
    term_variables(Goal, Vars),
    exclude(is_among(Sets), Vars, Others),
    catch(findall(Others-Ranges, ( Module:Goal, maplist(checked_range, Sets, Ranges) ), Answers),
          error(Formal, _),
          Answers = Formal).

is_among(Vars, Var) :-
    member(Other, Vars),
    Other == Var,
    !.

checked_range(Set, Range) :-
    clpfd:is_fdset(Set),
    clpfd:fdset_to_range(Set, Range).

raises(_ in_set _, instantiation_error).
raises(a in_set from_to(inf, sup), type_error(integer, a)).
raises(fdset_min(_, _), instantiation_error).
raises(fdset_size(from_to(_, sup), _), instantiation_error).
raises(fdset_parts(_, _, _, _), instantiation_error).
raises(fdset_union(_, _), instantiation_error).
raises(list_to_fdset([a], _), type_error(integer, a)).
raises(fdset_add_element(empty, _, _), instantiation_error).
raises(fdset_del_element(empty, a, _), type_error(integer, a)).
raises(empty_interval(a, 1), type_error(integer, a)).

:- begin_tests(fdsets).

test(as_clpfd, [forall(question(Goal, Sets)), true(Found =@= Expected)]) :-
    answers(clpfd, Goal, Sets, Expected),
    answers(lsdl, Goal, Sets, Found).

test(in_set_as_clpfd, forall(( ( finite_set(Set) ; Set = a ), member(Var, [_, 2, 5]) ))) :-
    same_as_clpfd(Var in_set Set).

test(fd_set_reads_the_domain, Range == 1..2 \/ 4..sup) :-
    X #> 0,
    X #\= 3,
    fd_set(X, Set),
    fdset_to_range(Set, Range).

test(raises, [forall(raises(Goal, Formal)), error(Formal)]) :-
    call(Goal).

test(the_empty_set_is_its_own_subset) :-
    fdset_subset(empty, empty).

test(an_interval_with_swapped_infinities_is_empty) :-
    empty_interval(1, inf),
    empty_interval(sup, 1).

test(a_cyclic_term_is_no_set) :-
    Set = split(0, Set, empty),
    \+ is_fdset(Set),
    catch(( fdset_member(-1, Set), fail ), error(domain_error(_, _), _), true).

:- end_tests(fdsets).
