:- module(test_big, []).

/** <module> Arithmetic on integers beyond 64 bits
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/formulas).
:- use_module(support/meaning).

% The product is posted before the recursion, or after it.
factorial(_, 0, 1).
factorial(before, N, F) :-
    N #> 0, M #= N - 1, F #= N * G,
    factorial(before, M, G).
factorial(after, N, F) :-
    N #> 0, M #= N - 1,
    factorial(after, M, G),
    F #= N * G.

fibonacci(0, F, _, F).
fibonacci(N, A, B, F) :-
    N #> 0, M #= N - 1, C #= A + B, F #>= B,
    fibonacci(M, B, C, F).

digits([], N, N).
digits([Digit|Digits], N0, N) :-
    Digit in 0..9,
    N1 #= 10*N0 + Digit,
    digits(Digits, N1, N).

random_value(Value) :-
    random_member(Power, [0, 0, 1, 31, 32, 61, 62, 63, 64, 100, 130]),
    random_between(-2, 2, Offset),
    random_member(Sign, [1, -1]),
    Value is Sign * 2^Power + Offset.

follows_ground_evaluation(Route) :-
    Vars = [X, Y, Z],
    maplist(random_value, [Constant, A, B, C]),
    random_between(0, 1, Depth),
    random_formula(Depth, [X, Y, Z, X, Y, Constant, 2], Formula),
    (   maybe,
        random_expression(2, [X, Y, Constant, 3], Expression),
        findall(Value, ( X-Y = A-B, value(Expression, Value) ), [Result])
    ->  Goal-Values = (Z #= Expression)-[A, B, Result]
    ;   Goal-Values = Formula-[A, B, C]
    ),
    route(Route, Goal, Vars, Values, Steps),
    verdict(( Vars = Values, holds(Goal) ), Expected),
    catch(verdict(maplist(call, Steps), Found), error(Found, _), true),
    (   Found == Expected
    ->  true
    ;   throw(wrong(Found, Steps))
    ).

verdict(Goal, Verdict) :-
    (   \+ Goal
    ->  Verdict = false
    ;   Verdict = true
    ).

route(any_order, Goal, Vars, Values, Steps) :-
    maplist(step(=), Vars, Values, Bindings),
    random_permutation([Goal|Bindings], Steps).
route(at_once, Goal, Vars, Values, [Goal, Vars = Values]).
route(bounds, Goal, Vars, Values, Steps) :-
    maplist(step(#>=), Vars, Values, Lower),
    maplist(step(#=<), Vars, Values, Upper),
    append([[Goal], Lower, Upper], Posts),
    random_permutation(Posts, Shuffled),
    append(Shuffled, [Vars = Values], Steps).
route(copy, Goal, [X|Vars], [A|Values], [Goal, X = A, copy_term(Vars, Copy), Copy = Values]).
route(residual_goals, Goal, [X|Vars], [A|Values],
      [Goal, X = A, copy_term(Vars, Copy, Goals), maplist(call, Goals), Copy = Values]).
route(aliases, Goal, [X|Vars], [A|Values],
      [Goal, Other #\= 7, X = A, Vars = [Other, _], Vars = Values]).

step(Name, Var, Value, Step) :-
    Step =.. [Name, Var, Value].

decides((X*X #= 10^40, X #> 0), X, 10^20).
decides(X^3 #= -(10^60), X, -(10^20)).
decides(3^X #= 3^100, X, 100).
decides(7*X + 1 #= 7*10^30 + 1, X, 10^30).
decides((X #> 10^30, X #< 10^30 + 2), X, 10^30 + 1).
decides((abs(X) #= 10^30, X #< 0), X, -(10^30)).
decides((X #= max(Y, 10^30), Y in 0..5), X, 10^30).
decides((B #<==> X #= 10^30, B = 1), X, 10^30).
decides((sum([X, Y], #=, 10^30), Y = 1), X, 10^30 - 1).
decides((X #= Y*Z, [Y, Z] = [4000000000000, 4000000000000]), X, 16 * 10^24).
decides((B #<==> 2^61*Y*Z #< 0, [Y, Z] = [-4611686018427387903, -4294967297]), B, 0).

:- begin_tests(big).

test(factorial, forall(member(Style, [before, after]))) :-
    once(factorial(Style, 30, F)),
    F == 265252859812191058636308480000000,
    once(factorial(Style, N, F)),
    N == 30.

test(factorial_backwards_ends, Found == [25]) :-
    findall(N, ( member(F, [15511210043330985984000000, 15511210043330985984000001]),
                 factorial(before, N, F)
               ),
            Found).

test(fibonacci, F-Found == 354224848179261915075-[100]) :-
    once(fibonacci(100, 0, 1, F)),
    findall(N, fibonacci(N, 0, 1, F), Found).

test(digits_of_a_number, Digits == Expected) :-
    Expected = [9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 4, 2, 4, 2],
    digits(Expected, 0, N),
    same_length(Digits, Expected),
    digits(Digits, 0, N).

test(random_relations, forall(member(Route, [any_order, at_once, bounds, copy, residual_goals,
                                             aliases]))) :-
    each_seed(100, follows_ground_evaluation(Route)).

test(decides, forall(decides(Goal, Var, Expected))) :-
    call(Goal),
    Var =:= Expected.

test(labeling_small_factors, Found == [2-5, 5-2]) :-
    [X, Y] ins 1..9,
    X * Y * 10^30 #= 10^31,
    findall(X-Y, label([X, Y]), Found).

test(labeling_computes_large_results, Found == Expected) :-
    X in 60..66,
    Y #= 2^X,
    findall(Y, label([X]), Found),
    findall(Power, ( between(60, 66, N), Power is 2^N ), Expected).

test(large_costs, forall(member(Cost, [X * 10^20, 2^X]))) :-
    X in 61..64,
    findall(X, labeling([max(Cost)], [X]), [64, 63, 62, 61]).

:- end_tests(big).
