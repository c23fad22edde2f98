:- module(lsdl_boxes,
          [ tighten_boxes/1,            % +Relations
            boxes_entail/1              % +Relation
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(ground).

/** <module> Bounds propagation on integers of any size

A relation is a comparison, or within(Box, Bounds). In place of each variable it
has a box(Low, High), which is narrowed in place. An interval is Low-High, and a
bound is an integer, `inf` or `sup`. Sums, differences, products, magnitudes and
quotients by a constant are reasoned through, and powers inverted.
*/

%!  boxes_entail(+Relation:compound) is semidet.

boxes_entail(within(box(Low, High), Bounds)) :-
    !,
    append(Before, [From, To|_], Bounds),
    length(Before, Skipped),
    Skipped mod 2 =:= 0,
    at_most(From, Low),
    at_most(High, To),
    !.
boxes_entail(Comparison) :-
    Comparison =.. [Relation, Left, Right],
    enclose(Left - Right, node(Difference, _)),
    always_defined(Left - Right),
    (   Relation == '#\\='
    ->  \+ meet(Difference, 0-0, _)
    ;   allowed(Relation, Allowed),
        meet(Difference, Allowed, Difference)
    ).

always_defined(Expression) :-
    (   compound(Expression),
        function(Expression, Guard)
    ->  Guard == true,
        compound_name_arguments(Expression, _, Operands),
        maplist(always_defined, Operands)
    ;   true
    ).

allowed('#=',   0-0).
allowed('#\\=', inf-sup).
allowed('#<',   inf-(-1)).
allowed('#=<',  inf-0).
allowed('#>',   1-sup).
allowed('#>=',  0-sup).

%!  tighten_boxes(+Relations:list(compound)) is semidet.
%
%   A few passes to and fro, which is enough to cross a chain of relations.

tighten_boxes(Relations) :-
    reverse(Relations, Reversed),
    append([Relations, Reversed, Relations], Passes),
    maplist(tighten, Passes).

tighten(within(Box, [Low0, High0|Bounds])) =>
    foldl(lower, Bounds, Low0, Low),
    foldl(higher, Bounds, High0, High),
    enclose(Box, Node),
    project(Node, Low-High).
tighten(Comparison) =>
    Comparison =.. [Relation, Left, Right],
    enclose(Left - Right, Node),
    allowed(Relation, Allowed),
    project(Node, Allowed).

% A node is node(Interval, Shape), where Shape has nodes as its operands.
enclose(N, Node), integer(N) => Node = node(N-N, opaque).
enclose(Box, Node), Box = box(Low, High) => Node = node(Low-High, Box).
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
combine(_, _, Interval) => Interval = inf-sup.

project(node(Own, Shape), Wanted) :-
    meet(Own, Wanted, Interval),
    project_shape(Shape, Interval).

project_shape(Box, Wanted), Box = box(Low0, High0) =>
    meet(Low0-High0, Wanted, Low-High),
    setarg(1, Box, Low),
    setarg(2, Box, High).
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
