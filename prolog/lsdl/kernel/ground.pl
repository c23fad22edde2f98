:- module(lsdl_ground,
          [ comparison/2,               % ?Relation, ?Test
            ground_truth/1,             % +Comparison
            ground_value/2,             % +Expression, -Value
            function/2,                 % ?Application, -Guard
            operand/2                   % +Expression, -Operand
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(error)).
:- use_module(core).

/** <module> Ground expressions, in Prolog's own arithmetic */

%!  comparison(?Relation:atom, ?Test:atom) is nondet.

comparison('#=',   =:=).
comparison('#\\=', =\=).
comparison('#<',   <).
comparison('#=<',  =<).
comparison('#>',   >).
comparison('#>=',  >=).

%!  function(?Application:compound, -Guard:callable) is nondet.
%
%   On integers, is/2 gives Application's integer value if Guard holds.

function(_ + _,       true).
function(_ - _,       true).
function(_ * _,       true).
function(- _,         true).
function(abs(_),      true).
function(min(_, _),   true).
function(max(_, _),   true).
function(_ // B,      B =\= 0).
function(_ div B,     B =\= 0).
function(_ mod B,     B =\= 0).
function(_ rem B,     B =\= 0).
function(A rdiv B,    (B =\= 0, A mod B =:= 0)).
function(A ^ B,       (B >= 0 -> true ; abs(A) =:= 1)).
function(\ _,         true).
function(_ /\ _,      true).
function(_ \/ _,      true).
function(_ xor _,     true).
function(_ << _,      true).
function(_ >> _,      true).
function(msb(A),      A > 0).
function(lsb(A),      A > 0).
function(popcount(A), A >= 0).

%!  operand(+Expression, -Operand) is semidet.
%
%   Expression is a variable or an integer, perhaps marked as in `#(X)`.

operand(Var, Operand), var(Var) => Operand = Var.
operand(N, Operand), integer(N) => Operand = N.
operand(#(Term), Operand) => marked(Term, Operand).
operand(?(Term), Operand) => marked(Term, Operand).
operand(_, _) => fail.

marked(Term, Term) :-
    (   var(Term)
    ->  true
    ;   must_be(integer, Term)
    ).

%!  ground_truth(+Comparison:compound) is semidet.

ground_truth(Comparison) :-
    Comparison =.. [Relation, Left, Right],
    ground_value(Left, A),
    ground_value(Right, B),
    comparison(Relation, Test),
    call(Test, A, B).

%!  ground_value(+Expression, -Value:integer) is semidet.
%
%   Fails if Expression has no integer value.

ground_value(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   is_tree_(Expression)
    ->  value(Expression, Value)
    ;   domain_error(clpfd_expression, Expression)
    ).

value(N, Value), integer(N) => Value = N.
value(X + Y, Value) => value(X, A), value(Y, B), Value is A + B.
value(X - Y, Value) => value(X, A), value(Y, B), Value is A - B.
value(X * Y, Value) => value(X, A), value(Y, B), Value is A * B.
value(Marked, Value), operand(Marked, N) => Value = N.
value(Expression, Value) =>
    (   compound(Expression),
        compound_name_arity(Expression, Name, Arity),
        compound_name_arity(Application, Name, Arity),
        function(Application, Guard)
    ->  argument_values(Arity, Expression, Application),
        call(Guard),
        must_fit(Application),
        Value is Application
    ;   domain_error(clpfd_expression, Expression)
    ).

% In SWI-Prolog 9.0.4, a shift of 2^31 places wraps, and a far longer one ends the process.
must_fit(A << B), A =\= 0, B >= 1 << 30 => resource_error(memory).
must_fit(A >> B), A =\= 0, B =< -(1 << 30) => resource_error(memory).
must_fit(_) => true.

argument_values(0, _, _) => true.
argument_values(Place, Expression, Application) =>
    Before is Place - 1,
    argument_values(Before, Expression, Application),
    arg(Place, Expression, Argument),
    arg(Place, Application, Value),
    value(Argument, Value).
