:- module(test_large, []).

/** <module> Integers at the edge of 64 bits, and very large terms

Beyond 62 bits a representation error is allowed, but never a wrong answer or a wrong failure.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms), [mapargs/3]).
:- use_module(support/settings).
:- use_module(support/vocabulary).

edge(Value) :-
    member(Power, [31, 32, 61, 62, 63, 64]),
    member(Offset, [-2, -1, 0, 1]),
    member(Sign, [1, -1]),
    Value is Sign * (2^Power + Offset).

random_edge(Edges, Value) :-
    (   maybe(1, 3)
    ->  random_between(-2, 2, Value)
    ;   random_member(Value, Edges)
    ).

%   verdict(:Goal, -Verdict): true, false, or unknown after an error that admits to a limit.

verdict(Goal, Verdict) :-
    catch(( \+ Goal -> Verdict = false ; Verdict = true ), error(Formal, Context),
          (   memberchk(Formal, [representation_error(_), resource_error(max_iterations)])
          ->  Verdict = unknown
          ;   throw(error(Formal, Context))
          )).

never(Wrong, Goal) :-
    verdict(Goal, Verdict),
    (   Verdict == Wrong
    ->  throw(wrong(Verdict, Goal))
    ;   true
    ).

% Vars = Values, by several routes.
route(Goal, Vars, Values, (Vars = Values, Goal)).
route(Goal, Vars, Values, (Goal, Vars = Values)).
route(Goal, Vars, Values, (Goal, maplist(=, Vars, Values))).
route(Goal, [Var|Vars], [Value|Values], (Var = Value, Goal, Vars = Values)).
route(Goal, Vars, Values, (maplist(near, Vars, Values), Goal, Vars = Values)).
route(Goal, Vars, Values, (Goal, maplist(#>=, Vars, Values), maplist(#=<, Vars, Values),
                           lsdl_solve(Vars, [max_iterations(50)]))).

near(Var, Value) :-
    Low is Value - 1,
    Var in Low..Value.

check_at_edges(Edges, Goal, Definition) :-
    term_variables(Goal, Vars),
    same_length(Vars, Values),
    maplist(random_edge(Edges), Values),
    % A definition cannot index a list by a big integer, which is no index in any case.
    (   \+ verdict(( Vars = Values, Definition ), true)
    ->  Wrong = true
    ;   Wrong = false,
        never(false, ( maplist(near, Vars, Values), Goal, solved(Vars, Definition) )),
        never(false, ( Vars = [Var|_], Values = [Var|_], Goal, solved(Vars, Definition) ))
    ),
    forall(route(Goal, Vars, Values, Route), never(Wrong, Route)).

solved(Vars, Definition) :-
    lsdl_solve(Vars, [max_iterations(50)]),
    call(Definition).

% Each has a solution, if only a large one.
solvable((X #> 2^62 - 2, Y #> X), [X, Y], ( X > 2^62 - 2, Y > X )).
solvable((X #< 2 - 2^62, Y #< X), [X, Y], ( X < 2 - 2^62, Y < X )).
solvable((X #>= 2^62 - 1, X #\= 2^62 - 1), [X], X >= 2^62).
solvable((X #>= 2^62 - 1, Y #>= X, all_different([X, Y])), [X, Y], ( X >= 2^62 - 1, Y > X )).
solvable((X #>= 2^61, Y #= 4*X), [X, Y], ( X >= 2^61, Y =:= 4*X )).
solvable((X #> 2^40, Y #= X*X), [X, Y], ( X > 2^40, Y =:= X*X )).
solvable((X #> 2^61, Y #< -(2^61), Z #= abs(X - Y)), [X, Y, Z], Z =:= X - Y).
solvable(([X, Y] ins 0..3, 2^61*X + 2^61*Y #> 2^61), [X, Y], X + Y > 1).
solvable(([X, Y] ins 0..3, 2^61*(2^61*(2^61*X)) #> Y), [X, Y], X > 0).
solvable((X in 0..1, Y #= 2^61*X + 2^61*X + 2^61*X + 2^61*X, X = 1), [Y], Y =:= 2^63).
solvable(all_different([X, 2^64]), [X], X =\= 2^64).
solvable(tuples_in([[X, Y]], [[2^64, 1]]), [X, Y], ( X =:= 2^64, Y =:= 1 )).

% So that the constants above reach the library as integers.
evaluated(Term0, Term) :-
    (   \+ compound(Term0)
    ->  Term = Term0
    ;   ground(Term0),
        functor(Term0, Name, _),
        memberchk(Name, [^, -])
    ->  Term is Term0
    ;   mapargs(evaluated, Term0, Term)
    ).

nested(0, _, Term, Term) :- !.
nested(Depth, Shape, Inner, Term) :-
    wrapped(Shape, Inner, Outer),
    Left is Depth - 1,
    nested(Left, Shape, Outer, Term).

wrapped(left, E, E + 1).
wrapped(right, E, 1 + E).
wrapped(minus, E, -E).
wrapped(abs, E, abs(E)).
wrapped(times, E, 1 * E).

successor(Next, Previous, Next) :-
    Next #= Previous + 1.

:- begin_tests(large).

test(every_constraint_at_the_edges, forall(member(Propagation, [true, false]))) :-
    set_random(seed(1)),
    findall(Edge, edge(Edge), Edges),
    with_options([propagation(Propagation), repair_limit(5)],
                 forall(( entry(Goal, Definition, _), between(1, 2, _) ),
                        check_at_edges(Edges, lsdl:Goal, Definition))).

test(solvable_never_fails, forall(( solvable(Written, Vars, Definition),
                                    member(Propagation, [true, false]) ))) :-
    evaluated(Written, Goal),
    with_options([propagation(Propagation)],
                 never(false, ( Goal, lsdl_solve(Vars, [max_iterations(100)]), Definition ))).

test(ground_arithmetic_is_exact) :-
    forall(( edge(A), edge(B) ),
           (   X #= A*B - abs(A) + B,
               X =:= A*B - abs(A) + B,
               X + 1 #> X
           )).

test(the_whole_range_is_usable, Size-Y =@= Expected-Least) :-
    Most is 2^62 - 1,
    Least is -Most,
    Expected is 2^63 - 1,
    X in Least..Most,
    fd_size(X, Size),
    X + Y #= 0,
    X = Most.

test(a_large_integer_is_outside_a_small_domain, fail) :-
    edge(Value),
    X in 0..9,
    X = Value.

test(large_hints_are_harmless) :-
    forall(edge(Hint),
           (   X #< Y,
               lsdl_hint([X, Y], [Hint, Hint]),
               lsdl_solve([X, Y]),
               X < Y
           )).

test(a_million_terms, X == 5) :-
    nested(1000000, left, X, Expression),
    Expression #= 1000005.

test(deep_nesting, forall(member(Shape-Value, [right-50002, minus-2, abs-2, times-2]))) :-
    nested(50000, Shape, X, Expression),
    X in 0..9,
    Expression #= Y,
    Y #= Value,
    lsdl_solve([X]),
    X == 2.

test(deep_ground_expression, X == 200000) :-
    nested(200000, right, 0, Expression),
    X #= Expression.

test(a_long_sum, Sum == 10000) :-
    length(Vars, 20000),
    Vars ins 0..1,
    sum(Vars, #=, 10000),
    lsdl_solve(Vars),
    sum_list(Vars, Sum).

test(a_long_chain, Last == 20000) :-
    length(Vars, 20000),
    foldl(successor, Vars, First, Last),
    First = 0.

test(a_domain_of_many_parts, Size == 20001) :-
    numlist(1, 20000, Numbers),
    foldl([N, D, D \/ Value]>>(Value is 3*N), Numbers, 0, Domain),
    X in Domain,
    fd_size(X, Size).

:- end_tests(large).
