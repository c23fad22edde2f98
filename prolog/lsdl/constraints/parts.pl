:- module(lsdl_parts,
          [ op(760, yfx, #<==>),
            op(750, xfy, #==>),
            op(740, yfx, #\/),
            op(720, yfx, #/\),
            op(700, xfx, #=),
            op(700, xfx, #\=),
            op(700, xfx, #<),
            op(700, xfx, #=<),
            op(700, xfx, #>),
            op(700, xfx, #>=),
            named//2,                   % +Expression, -Operand
            truth//2,                   % +Formula, -Truth
            equalities//3,              % +Values, ?Var, -Truths
            extremum//3,                % +Function, +Terms, -Operand
            extremum_tree//3,           % +Function, +Terms, -Expression
            confined//4,                % +Use, +Range, ?Var, -Confined
            among_values//2,            % +Values, +Vars
            at_least//2,                % +Low, ?Var
            each_pair//2,               % :Parts, +List
            joined/3,                   % +Function, +Terms, -Tree
            sum_of/2,                   % +Terms, -Sum
            is_at_least/2,              % +Low, ?Var
            upper_bound/2,              % ?Var, -Max
            span/3,                     % +Vars, -Min, -Max
            few_values/3,               % +Vars, +Most, -Values
            places/2,                   % +List, -Places
            repeated/3,                 % +List, ?Item, -Items
            columns/3,                  % +Template, +Terms, -Columns
            must_be_as_long/2,          % +List, @Other
            must_be_distinct/2,         % +Domain, +Integers
            must_be_matrix/3,           % +Type, +Size, @Rows
            must_be_options/3           % +Domain, :Known, @Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(domains).

:- meta_predicate each_pair(4, +, ?, ?), must_be_options(+, 1, +).

/** <module> What decompositions share: see lsdl/constraints/decomposition.pl */

%!  named(+Expression, -Operand)// is det.
%
%   Operand is a variable or an integer that equals Expression, which always has a value.

named(Expression, Operand) -->
    (   { var(Expression) }
    ->  { Operand = Expression }
    ;   { ground(Expression) }
    ->  { Operand is Expression }
    ;   [defined(Operand #= Expression)]
    ).

%!  truth(+Formula, -Truth)// is det.

truth(Formula, Truth) -->
    [defined(Truth #<==> Formula)].

%!  equalities(+Values:list(integer), ?Var:integer, -Truths:list)// is det.
%
%   Truths say which of Values Var is. They are integers where its domain decides.

equalities(Values, Var, Truths) -->
    { bounds_of(Var, Bounds) },
    foldl(equality(Var, Bounds), Values, Truths).

equality(Var, Bounds, Value, Truth) -->
    (   { Var == Value }
    ->  { Truth = 1 }
    ;   { covers(Bounds, Value) }
    ->  truth(Var #= Value, Truth)
    ;   { Truth = 0 }
    ).

bounds_of(Var, Bounds) :-
    domain_of(Var, Domain),
    domain_bounds(Domain, Bounds).

%!  extremum(+Function:oneof([min,max]), +Terms:list, -Operand)// is semidet.
%!  extremum_tree(+Function:oneof([min,max]), +Terms:list, -Expression)// is semidet.
%
%   The least or greatest of Terms, which must not be empty. A change costs the size of its
%   formula, so those of a long list are named in groups.

extremum(Function, Terms, Operand) -->
    extremum_tree(Function, Terms, Tree),
    named(Tree, Operand).

extremum_tree(Function, Terms, Tree) -->
    (   { groups(Terms, Groups), Groups = [_, _|_] }
    ->  foldl(extremum(Function), Groups, Extrema),
        extremum_tree(Function, Extrema, Tree)
    ;   { joined(Function, Terms, Tree) }
    ).

groups(Terms, Groups) :-
    length(Group, 128),
    (   append(Group, Rest, Terms),
        Rest \== []
    ->  Groups = [Group|More],
        groups(Rest, More)
    ;   Groups = [Terms]
    ).

%!  confined(+Use:atom, +Range:pair, ?Var:integer, -Confined:integer)// is det.
%
%   Var is required to be in Range, which is not empty. Confined is then Var, and is in
%   Range in any case, so definitions may take it for an index.

confined(Use, Low-High, Var, Confined) -->
    (   { span([Var], Min, Max), Min >= Low, Max =< High }
    ->  { Confined = Var }
    ;   [required(in([Var], [Low, High]))],
        (   { Use == enforced }
        ->  { Confined = Var }
        ;   named(max(Low, min(High, Var)), Confined)
        )
    ).

%!  among_values(+Values:list(integer), +Vars:list)// is det.
%
%   Each of Vars is required to be one of Values.

among_values(Values, Vars) -->
    { foldl(point, Values, Bounds, []) },
    [required(in(Vars, Bounds))].

point(Value) --> [Value, Value].

%!  at_least(+Low:integer, ?Var:integer)// is det.

at_least(Low, Var) -->
    ( { is_at_least(Low, Var) } -> [] ; [required(Var #>= Low)] ).

%!  each_pair(:Parts, +List:list)// is det.
%
%   Call Parts on each item and each later one.

each_pair(Parts, List) -->
    (   { List = [First|Rest] }
    ->  foldl(call(Parts, First), Rest),
        each_pair(Parts, Rest)
    ;   []
    ).

%!  joined(+Function:atom, +Terms:list, -Tree) is semidet.
%
%   Tree applies the binary Function to Terms, and is balanced. Fails if there are none.

joined(Function, Terms, Tree) :-
    (   Terms = [Only]
    ->  Tree = Only
    ;   Terms \== [],
        join_neighbours(Terms, Function, Fewer),
        joined(Function, Fewer, Tree)
    ).

join_neighbours([Left, Right|Terms], Function, Joined) =>
    Term =.. [Function, Left, Right],
    Joined = [Term|More],
    join_neighbours(Terms, Function, More).
join_neighbours(Terms, _, Joined) =>
    Joined = Terms.

%!  sum_of(+Terms:list, -Sum) is det.

sum_of(Terms, Sum) :-
    exclude(==(0), Terms, Others),
    ( joined(+, Others, Tree) -> Sum = Tree ; Sum = 0 ).

%!  is_at_least(+Low:integer, ?Var:integer) is semidet.

is_at_least(Low, Var) :-
    extent_of(Var, Min, _, _),
    integer(Min),
    Min >= Low.

%!  upper_bound(?Var:integer, -Max:integer) is semidet.

upper_bound(Var, Max) :-
    extent_of(Var, _, Max, _),
    integer(Max).

%!  span(+Vars:list, -Min:integer, -Max:integer) is semidet.
%
%   The least and greatest values of Vars. Fails if there are none, or one is unbounded.

span(Vars, Min, Max) :-
    maplist(finite_bounds, Vars, Mins, Maxes),
    min_list(Mins, Min),
    max_list(Maxes, Max).

finite_bounds(Var, Min, Max) :-
    extent_of(Var, Min, Max, Size),
    integer(Size).

%!  few_values(+Vars:list, +Most:integer, -Values:list(integer)) is semidet.
%
%   Values is the ordered set of the values of Vars. Fails if there are more than Most.

few_values(Vars, Most, Values) :-
    maplist(small_domain(Most), Vars, Domains0),
    sort(Domains0, Domains),
    findall(Value, ( member(Bounds, Domains), bounded_value(Bounds, Value) ), All),
    sort(All, Values),
    length(Values, Count),
    Count =< Most.

small_domain(Most, Var, Bounds) :-
    extent_of(Var, _, _, Size),
    integer(Size),
    Size =< Most,
    bounds_of(Var, Bounds).

bounded_value([Low, High|Bounds], Value) :-
    ( between(Low, High, Value) ; bounded_value(Bounds, Value) ).

%!  places(+List:list, -Places:list(positive_integer)) is det.

places(List, Places) :-
    length(List, Length),
    findall(Place, between(1, Length, Place), Places).

%!  repeated(+List:list, ?Item, -Items:list) is det.
%
%   Items has Item for each of List.

repeated(List, Item, Items) :-
    same_length(List, Items),
    maplist(=(Item), Items).

%!  columns(+Template:compound, @Terms, -Columns:list(list)) is det.
%
%   Terms is a list of terms like Template, whose arguments are `operand` or a type of
%   must_be/2. Columns has a list for each argument.

columns(Template, Terms, Columns) :-
    must_be(list, Terms),
    Template =.. [Name|Types],
    length(Types, Arity),
    maplist(must_have_functor(Name, Arity), Terms),
    places(Types, Places),
    maplist(column(Terms), Places, Types, Columns).

must_have_functor(Name, Arity, Term) :-
    must_be(nonvar, Term),
    ( functor(Term, Name, Arity) -> true ; type_error(Name/Arity, Term) ).

column(Terms, Place, Type, Column) :-
    maplist(arg(Place), Terms, Column),
    ( Type == operand -> must_be_operands(Column) ; maplist(must_be(Type), Column) ).

%!  must_be_as_long(+List:list, @Other) is det.

must_be_as_long(List, Other) :-
    must_be(list, Other),
    length(List, Length),
    ( length(Other, Length) -> true ; domain_error(list_of_length(Length), Other) ).

%!  must_be_distinct(+Domain:atom, +Integers:list(integer)) is det.

must_be_distinct(Domain, Integers) :-
    ( is_set(Integers) -> true ; domain_error(Domain, Integers) ).

%!  must_be_matrix(+Type:atom, +Size:nonneg, @Rows) is det.
%
%   Rows is Size lists of Size integers of Type.

must_be_matrix(Type, Size, Rows) :-
    length(Shape, Size),
    must_be_as_long(Shape, Rows),
    maplist(must_be_as_long(Shape), Rows),
    maplist(maplist(must_be(Type)), Rows).

%!  must_be_options(+Domain:atom, :Known, @Options) is det.
%
%   call(Known, Option) holds for each of Options.

must_be_options(Domain, Known, Options) :-
    must_be(list, Options),
    forall(member(Option, Options),
           (   must_be(nonvar, Option),
               ( call(Known, Option) -> true ; domain_error(Domain, Option) )
           )).
