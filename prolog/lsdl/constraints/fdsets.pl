:- module(lsdl_fdsets,
          [ op(700, xfx, in_set),
            (in_set)/2,                 % ?Var, +Set
            fd_set/2,                   % ?Var, -Set
            is_fdset/1,                 % @Term
            empty_fdset/1,              % ?Set
            empty_interval/2,           % +Min, +Max
            fdset_parts/4,              % ?Set, ?Min, ?Max, ?Rest
            fdset_interval/3,           % ?Set, ?Min, ?Max
            fdset_singleton/2,          % ?Set, ?Element
            fdset_min/2,                % +Set, -Min
            fdset_max/2,                % +Set, -Max
            fdset_size/2,               % +Set, -Size
            list_to_fdset/2,            % +List, -Set
            fdset_to_list/2,            % +Set, -List
            range_to_fdset/2,           % +Domain, -Set
            fdset_to_range/2,           % +Set, -Domain
            fdset_member/2,             % ?Element, +Set
            fdset_add_element/3,        % +Set0, +Element, -Set
            fdset_del_element/3,        % +Set0, +Element, -Set
            fdset_union/2,              % +Sets, -Union
            fdset_union/3,              % +Set1, +Set2, -Union
            fdset_intersection/3,       % +Set1, +Set2, -Intersection
            fdset_subtract/3,           % +Set1, +Set2, -Difference
            fdset_complement/2,         % +Set, -Complement
            fdset_eq/2,                 % +Set1, +Set2
            fdset_subset/2,             % +Set1, +Set2
            fdset_disjoint/2,           % +Set1, +Set2
            fdset_intersect/2           % +Set1, +Set2
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../kernel/core').
:- use_module(domains).
:- use_module('../kernel/wide').
:- use_module('../kernel/runs').

/** <module> Sets of integers as terms

An FD set is `empty`, from_to(Min, Max), or split(Hole, Below, Above), where a
bound is `inf`, `sup` or n(Integer). These are the terms that library(clpfd)
gives, so sets can pass between the two. One set has many such terms: compare
them with fdset_eq/2.

A predicate that needs a set raises an instantiation error if that is unbound,
and fails on any other term that is no set. A bound that a predicate takes or
gives is an integer of any size, `inf` or `sup`.
*/

%!  in_set(?Var:integer, +Set) is semidet.
%
%   Var is in Set.

Var in_set Set :-
    fdset_to_range(Set, Domain),
    post_domain([Var], Domain).

%!  fd_set(?Var:integer, -Set) is det.
%
%   Set has the values that Var can still take.

fd_set(Var, Set) :-
    exact_domain(Var, Domain),
    range_to_fdset(Domain, Set).

%!  is_fdset(@Term) is semidet.
%
%   Term is an FD set.

is_fdset(Term) :-
    ground(Term),
    is_tree_(Term),
    set_runs(Term, _).

%!  empty_fdset(?Set) is semidet.
%
%   Set has no element.

empty_fdset(empty).

%!  empty_interval(+Min, +Max) is semidet.
%
%   No integer is in Min..Max.

empty_interval(Min, Max) :-
    maplist(must_be_bound, [Min, Max]),
    \+ is_run(Min-Max).

must_be_bound(Bound) :-
    (   ( Bound == inf ; Bound == sup )
    ->  true
    ;   must_be(integer, Bound)
    ).

%!  fdset_parts(+Set, -Min, -Max, -Rest) is semidet.
%!  fdset_parts(-Set, +Min, +Max, +Rest) is semidet.
%
%   Min..Max is the lowest run of consecutive integers in Set, and the set Rest
%   has the others.

fdset_parts(Set, Min, Max, Rest) :-
    (   nonvar(Set)
    ->  set_runs(Set, [Min-Max|Runs]),
        runs_set(Runs, Rest)
    ;   maplist(must_be(nonvar), [Min, Max]),
        set_runs(Rest, Runs),
        is_run(Min-Max),
        merged_runs([Min-Max|Runs], [Min-Max|Runs]),
        runs_set([Min-Max|Runs], Set)
    ).

%!  fdset_interval(+Set, -Min, -Max) is semidet.
%!  fdset_interval(-Set, +Min, +Max) is semidet.
%
%   Set is Min..Max, and not empty.

fdset_interval(Set, Min, Max) :-
    fdset_parts(Set, Min, Max, empty).

%!  fdset_singleton(+Set, -Element:integer) is semidet.
%!  fdset_singleton(-Set, +Element:integer) is semidet.
%
%   Element is the only element of Set.

fdset_singleton(Set, Element) :-
    fdset_interval(Set, Element, Element).

%!  fdset_min(+Set, -Min) is semidet.
%!  fdset_max(+Set, -Max) is semidet.
%
%   Fail if Set is empty.

fdset_min(Set, Min) :-
    set_runs(Set, [Min-_|_]).

fdset_max(Set, Max) :-
    set_runs(Set, Runs),
    last(Runs, _-Max).

%!  fdset_size(+Set, -Size) is det.
%
%   Size is the number of elements, or `sup`.

fdset_size(Set, Size) :-
    set_runs(Set, Runs),
    (   foldl(add_size, Runs, 0, Finite)
    ->  Size = Finite
    ;   Size = sup
    ).

add_size(Run, Size0, Size) :-
    finite_run(Run, Min, Max),
    Size is Size0 + Max - Min + 1.

finite_run(Min-Max, Min, Max) :-
    integer(Min),
    integer(Max).

%!  list_to_fdset(+List:list(integer), -Set) is det.
%
%   Set has the integers of List.

list_to_fdset(List, Set) :-
    must_be(list, List),
    maplist(element_run, List, Runs),
    union_set(Runs, Set).

element_run(Element, Element-Element) :-
    must_be(integer, Element).

%!  fdset_to_list(+Set, -List:list(integer)) is semidet.
%
%   List has the elements in ascending order. Fails if Set is infinite.

fdset_to_list(Set, List) :-
    fdset_size(Set, Size),
    Size \== sup,
    findall(Element, fdset_member(Element, Set), List).

%!  range_to_fdset(+Domain, -Set) is det.
%!  fdset_to_range(+Set, -Domain) is det.
%
%   Domain is as for in/2. That of the empty set is `1..0`.

range_to_fdset(Domain, Set) :-
    domain_bounds(Domain, Bounds),
    bounds_runs(Bounds, Runs0),
    include(is_run, Runs0, Runs),
    union_set(Runs, Set).

bounds_runs([], []).
bounds_runs([Min, Max|Bounds], [Min-Max|Runs]) :-
    bounds_runs(Bounds, Runs).

fdset_to_range(Set, Domain) :-
    set_runs(Set, Runs),
    (   maplist(run_domain, Runs, [First|Others])
    ->  foldl(joined, Others, First, Domain)
    ;   Domain = 1..0
    ).

run_domain(Min-Max, Domain) :-
    (   Min == Max
    ->  Domain = Min
    ;   Domain = Min..Max
    ).

joined(Right, Left, Left \/ Right).

%!  fdset_member(+Element:integer, +Set) is semidet.
%!  fdset_member(-Element:integer, +Set) is nondet.
%
%   Enumerates in ascending order, but fails at once if Set is infinite.

fdset_member(Element, Set) :-
    (   var(Element)
    ->  set_runs(Set, Runs),
        maplist(finite_run, Runs, _, _),
        member(Min-Max, Runs),
        between(Min, Max, Element)
    ;   integer(Element),
        has_element(Set, Element)
    ).

% The holes guide the descent, so only one run is read.
has_element(Set, Element) :-
    must_be(acyclic, Set),
    part_for(Element, Set, Part),
    set_runs(Part, [Min-Max]),
    covers([Min, Max], Element).

part_for(Element, Set, Part) :-
    (   nonvar(Set),
        Set = split(Hole, Below, Above)
    ->  (   Element @< Hole
        ->  part_for(Element, Below, Part)
        ;   part_for(Element, Above, Part)
        )
    ;   Part = Set
    ).

%!  fdset_add_element(+Set0, +Element:integer, -Set) is det.
%!  fdset_del_element(+Set0, +Element:integer, -Set) is det.
%
%   If there is nothing to add or delete, Set is the very term Set0.

fdset_add_element(Set0, Element, Set) :-
    list_to_fdset([Element], Singleton),
    (   has_element(Set0, Element)
    ->  Set = Set0
    ;   fdset_union(Set0, Singleton, Set)
    ).

fdset_del_element(Set0, Element, Set) :-
    list_to_fdset([Element], Singleton),
    (   has_element(Set0, Element)
    ->  fdset_subtract(Set0, Singleton, Set)
    ;   set_runs(Set0, _),
        Set = Set0
    ).

%!  fdset_union(+Sets:list, -Union) is det.
%!  fdset_union(+Set1, +Set2, -Union) is det.
%!  fdset_intersection(+Set1, +Set2, -Intersection) is det.
%!  fdset_subtract(+Set1, +Set2, -Difference) is det.
%!  fdset_complement(+Set, -Complement) is det.
%
%   The operations on sets. The complement is within all integers.

fdset_union(Sets, Union) :-
    must_be(list, Sets),
    maplist(set_runs, Sets, Lists),
    append(Lists, Runs),
    union_set(Runs, Union).

fdset_union(Set1, Set2, Union) :-
    fdset_union([Set1, Set2], Union).

fdset_intersection(Set1, Set2, Intersection) :-
    fdset_complement(Set2, Outside),
    fdset_subtract(Set1, Outside, Intersection).

fdset_subtract(Set1, Set2, Difference) :-
    fdset_complement(Set1, Outside),
    fdset_union(Outside, Set2, Excluded),
    fdset_complement(Excluded, Difference).

fdset_complement(Set, Complement) :-
    set_runs(Set, Runs),
    gaps(Runs, Gaps),
    runs_set(Gaps, Complement).

%!  fdset_eq(+Set1, +Set2) is semidet.
%!  fdset_subset(+Set1, +Set2) is semidet.
%!  fdset_disjoint(+Set1, +Set2) is semidet.
%!  fdset_intersect(+Set1, +Set2) is semidet.
%
%   The sets have the same elements; all of Set1 are in Set2; none is; some is.

fdset_eq(Set1, Set2) :-
    set_runs(Set1, Runs),
    set_runs(Set2, Runs).

fdset_subset(Set1, Set2) :-
    fdset_subtract(Set1, Set2, empty).

fdset_disjoint(Set1, Set2) :-
    fdset_intersection(Set1, Set2, empty).

fdset_intersect(Set1, Set2) :-
    fdset_intersection(Set1, Set2, Common),
    Common \== empty.

% Fails unless Set is an FD set. Its holes keep its runs apart and in order.
set_runs(Set, Runs) :-
    must_be(acyclic, Set),
    runs_within(Set, inf, sup, Found, []),
    Runs = Found.

runs_within(Set, _, _) -->
    { var(Set) },
    !,
    { instantiation_error(Set) }.
runs_within(empty, _, _) -->
    [].
runs_within(from_to(From, To), Least, Most) -->
    { must_be(ground, From-To),
      once(bound_term(Min, From)),
      once(bound_term(Max, To)),
      is_run(Min-Max),
      at_most(Least, Min),
      at_most(Max, Most)
    },
    [Min-Max].
runs_within(split(Hole, Below, Above), Least, Most) -->
    { integer(Hole),
      Before is Hole - 1,
      After is Hole + 1,
      ( at_most(Before, Most) -> Top = Before ; Top = Most ),
      ( at_most(Least, After) -> Bottom = After ; Bottom = Least )
    },
    runs_within(Below, Least, Top),
    runs_within(Above, Bottom, Most).

bound_term(inf, inf).
bound_term(sup, sup).
bound_term(Integer, n(Integer)) :-
    integer(Integer).

union_set(Runs, Set) :-
    merged_runs(Runs, Merged),
    runs_set(Merged, Set).

runs_set(Runs, Set) :-
    length(Runs, Count),
    (   Count =:= 0
    ->  Set = empty
    ;   balanced(Count, Runs, [], _, Built),
        Set = Built
    ).

% Set has the first Count runs, and Max is its upper bound.
balanced(1, [Min-Max|Runs], Runs, Max, from_to(From, To)) :-
    !,
    once(bound_term(Min, From)),
    once(bound_term(Max, To)).
balanced(Count, Runs0, Runs, Max, split(Hole, Below, Above)) :-
    Lower is Count // 2,
    Upper is Count - Lower,
    balanced(Lower, Runs0, Runs1, Last, Below),
    Hole is Last + 1,
    balanced(Upper, Runs1, Runs, Max, Above).
