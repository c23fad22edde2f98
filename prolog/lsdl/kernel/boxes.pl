:- module(lsdl_boxes,
          [ tighten_boxes/1,            % +Relation
            boxes_entail/1              % +Relation
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../constraints/domains', [domain_bounds/2]).
:- use_module(ground).
:- use_module('../constraints/reification', [connective/2]).

/** <module> Bounds propagation on integers of any size

A relation is a comparison, in/2, a connective, distinct(Terms), or rows(Tuples, Rows). In place
of each variable it has a box(Low, High), which is narrowed in place. An interval is Low-High,
and a bound is an integer, `inf` or `sup`. Operations on bits are only evaluated.
*/

%!  boxes_entail(+Relation:compound) is semidet.

boxes_entail(Relation) :-
    truths(Relation, [1]).

% The truth values that a term may still have. A global constraint under a connective may have both.
truths(Term, Truths) :-
    (   ( integer(Term) ; Term = box(_, _) ; Term = #(_) ; Term = ?(_) )
    ->  enclose(Term, node(Interval, _)),
        include(is_within(Interval), [0, 1], Truths)
    ;   cases(Term, Cases)
    ->  findall(Truth, member(Truth-_, Cases), Found),
        sort(Found, Truths)
    ;   \+ is_atomic_relation(Term)
    ->  Truths = [0, 1]
    ;   entailed(Term)
    ->  Truths = [1]
    ;   \+ tighten_boxes(Term)
    ->  Truths = [0]
    ;   Truths = [0, 1]
    ).

is_within(Interval, Value) :-
    meet(Interval, Value-Value, _).

% Cases are Truth-OperandTruths. Fails unless Term is a connective.
cases(Term, Cases) :-
    compound_name_arguments(Term, Name, Operands),
    same_length(Operands, Values),
    compound_name_arguments(Case, Name, Values),
    connective(Case, Function),
    !,
    maplist(truths, Operands, Possible),
    findall(Truth-Values, ( maplist(member, Values, Possible), Truth is Function ), Cases).

is_atomic_relation(Term) :-
    functor(Term, Name, 2),
    ( Name == in -> true ; allowed(Name, _) ).

entailed(in(Term, Domain)) =>
    enclose(Term, node(Interval, _)),
    parts_within(Domain, Interval, Parts),
    memberchk(Interval, Parts).
entailed(Comparison) =>
    Comparison =.. [Relation, Left, Right],
    enclose(Left - Right, node(Difference, _)),
    always_defined(Left - Right),
    (   Relation == '#\\='
    ->  \+ meet(Difference, 0-0, _)
    ;   allowed(Relation, Allowed),
        meet(Difference, Allowed, Difference)
    ).

parts_within(Domain, Interval, Parts) :-
    domain_bounds(Domain, Bounds),
    bounds_parts(Bounds, Interval, Parts).

bounds_parts([], _, []).
bounds_parts([Low, High|Bounds], Interval, Parts) :-
    ( meet(Low-High, Interval, Part) -> Parts = [Part|More] ; Parts = More ),
    bounds_parts(Bounds, Interval, More).

always_defined(Expression) :-
    (   compound(Expression),
        function(Expression, Guard)
    ->  compound_name_arguments(Expression, Name, Operands),
        (   Guard == true
        ->  true
        ;   Operands = [_, Right],
            enclose(Right, node(Interval, _)),
            (   Name == (^)
            ->  meet(Interval, 0-sup, Interval)
            ;   Name \== rdiv,
                \+ is_within(Interval, 0)
            )
        ),
        maplist(always_defined, Operands)
    ;   true
    ).

allowed('#=',   0-0).
allowed('#\\=', inf-sup).
allowed('#<',   inf-(-1)).
allowed('#=<',  inf-0).
allowed('#>',   1-sup).
allowed('#>=',  0-sup).

opposite('#=', '#\\=').
opposite('#<', '#>=').
opposite('#>', '#=<').

%!  tighten_boxes(+Relation:compound) is semidet.
%
%   One pass, which decides a Relation whose boxes are points.

tighten_boxes(in(Term, Domain)) =>
    enclose(Term, Node),
    Node = node(Interval, _),
    parts_within(Domain, Interval, Parts),
    project_hull(Node, Parts).
tighten_boxes(distinct(Terms)) =>
    maplist(enclose, Terms, Nodes),
    maplist(arg(1), Nodes, Intervals),
    convlist(point, Intervals, Values),
    sort(Values, Taken),
    same_length(Values, Taken),
    maplist(avoid(Taken), Nodes).
tighten_boxes(rows(Tuples, Rows)) =>
    maplist(tighten_tuple(Rows), Tuples).
tighten_boxes(Comparison), Comparison =.. [Relation, Left, Right], allowed(Relation, Allowed) =>
    enclose(Left - Right, Node),
    (   Relation == '#\\='
    ->  Node = node(Difference, _),
        convlist(meet(Difference), [inf-(-1), 1-sup], Parts),
        project_hull(Node, Parts)
    ;   project(Node, Allowed)
    ).
tighten_boxes(Connective) =>
    demand(Connective, 1).

demand(Term, Truth) :-
    (   ( integer(Term) ; Term = box(_, _) ; Term = #(_) ; Term = ?(_) )
    ->  enclose(Term, Node),
        project(Node, Truth-Truth)
    ;   cases(Term, Cases)
    ->  findall(Values, member(Truth-Values, Cases), [First|Others]),
        Term =.. [_|Operands],
        foldl(demand_if_forced, Operands, First, Others, _)
    ;   \+ is_atomic_relation(Term)
    ->  true
    ;   Truth =:= 1
    ->  tighten_boxes(Term)
    ;   Term =.. [Relation, Left, Right],
        ( opposite(Relation, Opposite) ; opposite(Opposite, Relation) ),
        always_defined(Left - Right)
    ->  Negation =.. [Opposite, Left, Right],
        tighten_boxes(Negation)
    ;   true
    ).

demand_if_forced(Operand, Value, Cases, Rests) :-
    maplist(head_and_tail, Cases, Values, Rests),
    ( maplist(==(Value), Values) -> demand(Operand, Value) ; true ).

head_and_tail([Head|Tail], Head, Tail).

avoid(Taken, Node) :-
    Node = node(Low-High, _),
    (   Low == High
    ->  true
    ;   first_free(Taken, 1, Low, From),
        first_free(Taken, -1, High, To),
        project(Node, From-To)
    ).

first_free(Taken, Step, Bound, Free) :-
    (   memberchk(Bound, Taken)
    ->  Next is Bound + Step,
        first_free(Taken, Step, Next, Free)
    ;   Free = Bound
    ).

tighten_tuple(Rows, Tuple) :-
    maplist(enclose, Tuple, Nodes),
    convlist(maplist(overlap, Nodes), Rows, Fitting),
    foldl(project_column, Nodes, Fitting, _).

overlap(node(Own, _), Term, Interval) :-
    enclose(Term, node(Other, _)),
    meet(Own, Other, Interval).

project_column(Node, Rows, Rests) :-
    maplist(head_and_tail, Rows, Parts, Rests),
    project_hull(Node, Parts).

project_hull(Node, Parts) :-
    hull(Parts, Hull),
    project(Node, Hull).

hull([First|Parts], Hull) :-
    foldl(join, Parts, First, Hull).

join(Low1-High1, Low2-High2, Low-High) :-
    lower(Low1, Low2, Low),
    higher(High1, High2, High).

% A node is node(Interval, Shape), where Shape has nodes as its operands.
enclose(N, Node), integer(N) => Node = node(N-N, opaque).
enclose(Box, Node), Box = box(Low, High) => Node = node(Low-High, Box).
enclose(X - Y, Node) =>
    enclose(X, Left),
    enclose(Y, Right),
    Left = node(A, _),
    Right = node(B, _),
    combine(-, [A, B], Interval),
    Node = node(Interval, Left - Right).
enclose(#(Term), Node) => enclose(Term, Node).
enclose(?(Term), Node) => enclose(Term, Node).
enclose(X * Y, Node), same_term(X, Y) => enclose(X ^ 2, Node).
enclose(-X, Node) => enclose(0 - X, Node).
enclose(Expression, Node), compound(Expression), \+ \+ function(Expression, _) =>
    compound_name_arguments(Expression, Name, Operands),
    maplist(enclose, Operands, Nodes),
    maplist(arg(1), Nodes, Intervals),
    (   maplist(point, Intervals, Values)
    ->  compound_name_arguments(Ground, Name, Values),
        ground_value(Ground, Value),
        Interval = Value-Value
    ;   combine(Name, Intervals, Interval)
    ),
    compound_name_arguments(Shape, Name, Nodes),
    Node = node(Interval, Shape).
enclose(Other, _) => domain_error(clpfd_expression, Other).

point(Value-Value, Value).

combine(-, [L1-H1, L2-H2], Interval), integer(L1), integer(H1), integer(L2), integer(H2) =>
    Low is L1 - H2, High is H1 - L2, Interval = Low-High.
combine(+, [L1-H1, L2-H2], Interval) => add(L1, L2, Low), add(H1, H2, High), Interval = Low-High.
combine(-, [A, B], Interval) => negated(B, Negated), combine(+, [A, Negated], Interval).
combine(*, [L1-H1, L2-H2], Interval) =>
    maplist(multiply, [L1, L1, H1, H1], [L2, H2, L2, H2], [First|Corners]),
    foldl(lower, Corners, First, Low),
    foldl(higher, Corners, First, High),
    Interval = Low-High.
combine(abs, [A], Interval) =>
    negated(A, Negated),
    combine(max, [A, Negated], Larger),
    meet(Larger, 0-sup, Interval).
combine(max, [L1-H1, L2-H2], Interval) =>
    higher(L1, L2, Low), higher(H1, H2, High), Interval = Low-High.
combine(min, [L1-H1, L2-H2], Interval) =>
    lower(L1, L2, Low), lower(H1, H2, High), Interval = Low-High.
combine(mod, [_, Low-High], Interval), at_most(1, Low) => add(High, -1, Most), Interval = 0-Most.
combine(Name, [A, Divisor], Interval), ( Name == mod ; Name == rem ) =>
    ( Name == mod -> combine(abs, [Divisor], _-Most) ; combine(abs, [A], _-Most) ),
    negate(Most, Least),
    Interval = Least-Most.
combine(Name, [Low-High, N-N], Interval), ( Name == div ; Name == (//) ), N > 0 =>
    maplist(quotient(Name, N), [Low, High], [From, To]),
    Interval = From-To.
combine(Name, [A, _], Interval), ( Name == div ; Name == (//) ; Name == rdiv ) =>
    combine(abs, [A], _-Most),
    negate(Most, Least),
    Interval = Least-Most.
combine(^, [Base, Exponent], Interval) =>
    combine(abs, [Base], Smallest-Largest),
    Exponent = First-Last,
    power_ceiling(Largest, Last, Most),
    (   ( Base = Low-_, at_most(0, Low) ; First == Last, First mod 2 =:= 0 )
    ->  power_floor(Smallest, First, Least)
    ;   negate(Most, Least)
    ),
    Interval = Least-Most.
combine(_, _, Interval) => Interval = inf-sup.

quotient(Name, Divisor, Bound, Quotient) :-
    Division =.. [Name, Bound, Divisor],
    ( integer(Bound) -> Quotient is Division ; Quotient = Bound ).

% Bounds on powers of a magnitude, which are never too long to compute.
power_ceiling(Base, Exponent, Most) :-
    (   ( at_most(Base, 1) ; at_most(Exponent, 0) )
    ->  Most = 1
    ;   integer(Base),
        integer(Exponent),
        Exponent * msb(Base) < 1 << 18
    ->  Most is Base ^ Exponent
    ;   Most = sup
    ).

power_floor(Base, Exponent, Least) :-
    (   Base =:= 0
    ->  Least = 0
    ;   at_most(Exponent, 0)
    ->  Least = 1
    ;   Least is Base ^ min(Exponent, 1 + 4096 // (msb(Base) + 1))
    ).

project(node(Own, Shape), Wanted) :-
    meet(Own, Wanted, Interval),
    (   Interval == Own,
        ( Shape = box(_, _) ; Shape == opaque )
    ->  true
    ;   project_shape(Shape, Interval)
    ).

project_shape(Box, Wanted), Box = box(Low0, High0) =>
    meet(Low0-High0, Wanted, Low-High),
    ( ( Low == High ; is_moderate(Low) ) -> setarg(1, Box, Low) ; true ),
    ( ( Low == High ; is_moderate(High) ) -> setarg(2, Box, High) ; true ).
project_shape(X + Y, Sum) =>
    project_rest(X, -, Sum, Y),
    project_rest(Y, -, Sum, X).
project_shape(X - Y, Difference) =>
    project_rest(X, +, Difference, Y),
    negated(Difference, Opposite),
    project_rest(Y, +, Opposite, X).
project_shape(X * Y, Product) =>
    project_factor(X, Product, Y),
    project_factor(Y, Product, X).
project_shape(Base ^ node(N-N, _), Power-Power), N > 0 =>
    Size is abs(Power),
    nth_integer_root_and_remainder(N, Size, Root, 0),
    Negative is -Root,
    Base = node(Low-High, _),
    include(is_root(N, Power, Low-High), [Negative, Root], [First|Roots]),
    last([First|Roots], Last),
    project(Base, First-Last).
project_shape(node(Base-Base, _) ^ Exponent, Power-Power), abs(Base) > 1 =>
    Power =\= 0,
    Size is abs(Power),
    Radix is abs(Base),
    logarithm(Radix, Size, N),
    project(Exponent, N-N).
project_shape(Base ^ node(N-N, _), Power), N > 0, N < 1 << 18 =>
    negated(Power, Opposite),
    (   N mod 2 =:= 0
    ->  roots(N, Power, Sizes),
        project_shape(abs(Base), Sizes)
    ;   findall(Part,
                ( roots(N, Power, Part) ; roots(N, Opposite, Sizes), negated(Sizes, Part) ),
                Parts),
        project_hull(Base, Parts)
    ).
project_shape(node(Smallest-Largest, _) ^ Exponent, Low-High), at_most(2, Smallest) =>
    ( integer(High) -> logarithm(Smallest, High, Last) ; Last = sup ),
    (   integer(Largest),
        at_most(2, Low)
    ->  Below is Low - 1,
        logarithm(Largest, Below, TooFew),
        First is TooFew + 1
    ;   First = 0
    ),
    project(Exponent, First-Last).
project_shape(X mod node(N-N, _), Least-Most), N > 0 =>
    X = node(Low-High, _),
    (   integer(Low),
        \+ ( Residue is Low mod N, between(Least, Most, Residue) )
    ->  From is Low + (Least - Low) mod N
    ;   From = Low
    ),
    (   integer(High),
        \+ ( Residue is High mod N, between(Least, Most, Residue) )
    ->  To is High - (High - Most) mod N
    ;   To = High
    ),
    project(X, From-To).
project_shape(min(X, Y), Low-_) =>
    project(X, Low-sup),
    project(Y, Low-sup).
project_shape(max(X, Y), _-High) =>
    project(X, inf-High),
    project(Y, inf-High).
project_shape(abs(X), Low-High) =>
    negated(Low-High, Negative),
    X = node(Own, _),
    convlist(meet(Own), [Negative, Low-High], [Least-Most0|Parts]),
    last([Least-Most0|Parts], _-Most),
    project(X, Least-Most).
project_shape(X div node(N-N, _), Quotient), N > 0 =>
    Rest is N - 1,
    project_dividend(X, Quotient, N, 0-Rest).
project_shape(X // node(N-N, _), Low-High), N > 0 =>
    ( at_most(1, Low) -> Below = 0 ; Below is 1 - N ),
    ( at_most(High, -1) -> Above = 0 ; Above is N - 1 ),
    project_dividend(X, Low-High, N, Below-Above).
project_shape(_, _) => true.

% Bounds that square one another would soon fill the memory.
is_moderate(Bound) :-
    ( integer(Bound) -> msb(abs(Bound) + 1) < 1 << 18 ; true ).

% The numbers from 0 up whose Nth powers are in the interval.
roots(N, Interval, First-Last) :-
    meet(Interval, 0-sup, Low-High),
    nth_integer_root_and_remainder(N, Low, Root, Remainder),
    First is Root + sign(Remainder),
    ( integer(High) -> nth_integer_root_and_remainder(N, High, Last, _) ; Last = sup ),
    at_most(First, Last).

% Rounded down. Squaring the radix keeps the steps few.
logarithm(Radix, Size, N) :-
    (   Size < Radix
    ->  N = 0
    ;   Square is Radix * Radix,
        logarithm(Square, Size, Half),
        (   Radix ^ (2*Half + 1) =< Size
        ->  N is 2*Half + 1
        ;   N is 2*Half
        )
    ).

project_dividend(Node, Quotient, Divisor, Remainder) :-
    combine(*, [Quotient, Divisor-Divisor], Product),
    combine(+, [Product, Remainder], Dividend),
    project(Node, Dividend).

is_root(N, Power, Interval, Root) :-
    Root ^ N =:= Power,
    meet(Interval, Root-Root, _).

project_rest(Node, Operator, Result, node(Other, _)) :-
    combine(Operator, [Result, Other], Wanted),
    project(Node, Wanted).

project_factor(Node, Product, node(Other, _)) :-
    (   meet(Other, 0-0, _),
        meet(Product, 0-0, _)
    ->  true
    ;   negated(Product, NegatedProduct),
        negated(Other, NegatedOther),
        convlist(quotients, [Product/Other, NegatedProduct/NegatedOther], [Low0-High0|More]),
        (   More = [Low1-High1]
        ->  lower(Low0, Low1, Low),
            higher(High0, High1, High),
            project(Node, Low-High)
        ;   project(Node, Low0-High0)
        )
    ).

% What the positive part of Divisor multiplies into Product.
quotients(Product/Divisor, Low-High) :-
    meet(Divisor, 1-sup, Positive),
    negated(Product, _-NegatedLow),
    Product = _-Most,
    greatest_factor(Positive, Most, High),
    greatest_factor(Positive, NegatedLow, Opposite),
    negate(Opposite, Low),
    at_most(Low, High).

greatest_factor(_, sup, Factor) => Factor = sup.
greatest_factor(Low-_, Limit, Factor), Limit >= 0 => Factor is Limit div Low.
greatest_factor(_-sup, _, Factor) => Factor = -1.
greatest_factor(_-High, Limit, Factor) => Factor is Limit div High.

meet(L1-H1, L2-H2, Interval) :-
    integer(L1), integer(H1), integer(L2), integer(H2),
    !,
    Low is max(L1, L2),
    High is min(H1, H2),
    Low =< High,
    Interval = Low-High.
meet(L1-H1, L2-H2, Interval) :-
    higher(L1, L2, Low),
    lower(H1, H2, High),
    at_most(Low, High),
    Interval = Low-High.

negated(Low-High, NegatedHigh-NegatedLow) :-
    negate(Low, NegatedLow),
    negate(High, NegatedHigh).

negate(inf, Negated) => Negated = sup.
negate(sup, Negated) => Negated = inf.
negate(N, Negated) => Negated is -N.

at_most(A, B) :-
    (   integer(A), integer(B)
    ->  A =< B
    ;   A == inf
    ->  true
    ;   B == sup
    ).

lower(A, B, Lower) :- ( at_most(A, B) -> Lower = A ; Lower = B ).
higher(A, B, Higher) :- ( at_most(A, B) -> Higher = B ; Higher = A ).

add(A, _, Sum), atom(A) => Sum = A.
add(_, B, Sum), atom(B) => Sum = B.
add(A, B, Sum) => Sum is A + B.

multiply(A, B, Product), integer(A), integer(B) => Product is A * B.
multiply(A, B, Product), ( A == 0 ; B == 0 ) => Product = 0.
multiply(A, B, Product) =>
    (   ( at_most(0, A) -> at_most(0, B) ; at_most(B, 0) )
    ->  Product = sup
    ;   Product = inf
    ).
