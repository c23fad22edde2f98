:- module(lsdl_domains,
          [ op(450, xfx, ..),
            op(700, xfx, in),
            post_domain/2,              % +Vars, +Domain
            domain_bounds/2,            % +Domain, -Bounds
            bounds_domain/2,            % +Bounds, -Domain
            covers/2,                   % +Bounds, +Value
            must_be_operand/1,          % @Term
            must_be_operands/1,         % @List
            must_be_integer_for_each/2, % +List, @Integers
            domain_of/2,                % ?Var, -Domain
            extent_of/4,                % ?Var, -Min, -Max, -Size
            degree_of/2                 % ?Var, -Degree
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module('../kernel/core').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

/** <module> Domains as terms: posting and reading them */

%!  must_be_operand(@Term) is det.
%!  must_be_operands(@List) is det.
%
%   An operand is a variable or an integer.

must_be_operand(Term) :-
    (   var(Term)
    ->  true
    ;   integer(Term)
    ->  true
    ;   type_error(integer, Term)
    ).

must_be_operands(List) :-
    (   operands_(List)
    ->  true
    ;   must_be(list, List),
        maplist(must_be_operand, List)
    ).

%!  must_be_integer_for_each(+List:list, @Integers) is det.

must_be_integer_for_each(List, Integers) :-
    must_be(list(integer), Integers),
    length(List, Length),
    (   length(Integers, Length)
    ->  true
    ;   domain_error(list_of_length(Length), Integers)
    ).

%!  post_domain(+Vars:list, +Domain) is semidet.

post_domain(Terms, Domain) :-
    term_variables(Terms, Vars),
    (   Vars == Terms
    ->  domain_bounds(Domain, Bounds)
    ;   must_be_operands(Terms),
        domain_bounds(Domain, Bounds),
        integers_covered(Terms, Bounds)
    ),
    (   Vars == []
    ->  true
    ;   Vars = [Var],
        \+ attvar(Var)
    ->  post_defining(Var, Var in Domain, in(Vars, Bounds))
    ;   post_domains(Vars, Domain, Bounds)
    ).

integers_covered([], _).
integers_covered([Term|Terms], Bounds) :-
    (   var(Term)
    ->  true
    ;   covers(Bounds, Term)
    ),
    integers_covered(Terms, Bounds).

%!  domain_bounds(+Domain, -Bounds:list) is det.
%
%   Bounds is [Low1, High1, Low2, High2, ...].

domain_bounds(Domain, Bounds) :-
    (   is_tree_(Domain),
        domain_bounds(Domain, Bounds, [])
    ->  true
    ;   domain_error(clpfd_domain, Domain)
    ).

%!  covers(+Bounds:list, +Value:integer) is semidet.

covers([Low, High|Bounds], Value) :-
    (   ( Low == inf ; Low =< Value ),
        ( High == sup ; Value =< High )
    ->  true
    ;   covers(Bounds, Value)
    ).

domain_bounds(Domain, Bounds0, Bounds) :-
    (   integer(Domain)
    ->  Bounds0 = [Domain, Domain|Bounds]
    ;   var(Domain)
    ->  instantiation_error(Domain)
    ;   Domain = Left \/ Right
    ->  (   integer(Right)
        ->  domain_bounds(Left, Bounds0, [Right, Right|Bounds])
        ;   domain_bounds(Left, Bounds0, Bounds1),
            domain_bounds(Right, Bounds1, Bounds)
        )
    ;   Domain = Low..High,
        is_bound(Low, inf),
        is_bound(High, sup),
        Bounds0 = [Low, High|Bounds]
    ).

is_bound(Bound, Infinity) :-
    (   integer(Bound)
    ->  true
    ;   must_be(nonvar, Bound),
        Bound == Infinity
    ).

% Adopts a copy. Index is `none` for an integer or an unconstrained variable.
index_of(Var, State, Index) :-
    current_index(Var, State, Index),
    !.
index_of(Var, State, Index) :-
    must_be_operand(Var),
    (   constrained(Var)
    ->  state(Current),
        enrol([Var], Current)
    ;   true
    ),
    (   current_index(Var, State, Index)
    ->  true
    ;   Index = none
    ).

%!  domain_of(?Var:integer, -Domain) is det.

domain_of(Var, Domain) :-
    index_of(Var, State, Index),
    (   Index == none
    ->  extent_of(Var, Min, Max, _),
        Domain = Min..Max
    ;   runs_(State, Index, Bounds),
        bounds_domain(Bounds, Domain)
    ).

%!  bounds_domain(+Bounds:list, -Domain) is det.

bounds_domain([Low, High|Bounds], Domain) :-
    run_term(Low, High, First),
    join_runs(Bounds, First, Domain).

join_runs([], Domain, Domain).
join_runs([Low, High|Bounds], Left, Domain) :-
    run_term(Low, High, Run),
    join_runs(Bounds, Left \/ Run, Domain).

run_term(Low, High, Run) :-
    (   Low == High
    ->  Run = Low
    ;   Run = Low..High
    ).

%!  extent_of(?Var:integer, -Min, -Max, -Size) is det.

extent_of(Var, Min, Max, Size) :-
    index_of(Var, State, Index),
    (   Index \== none
    ->  extent_(State, Index, Min, Max, Size)
    ;   integer(Var)
    ->  Min-Max-Size = Var-Var-1
    ;   Min-Max-Size = inf-sup-sup
    ).

%!  degree_of(?Var:integer, -Degree:integer) is det.

degree_of(Var, Degree) :-
    index_of(Var, State, Index),
    (   Index == none
    ->  Degree = 0
    ;   degree_(State, Index, Degree)
    ).
