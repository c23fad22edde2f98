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
decides((X // 10 #= 10^30, X mod 10 #= 3), X, 10^31 + 3).
decides((X in 0..9, B #<==> X #> 10^30), B, 0).
decides((X #> 10^30, B #<==> X #> 10^20), B, 1).
decides((X*X #>= 10^40, X #> 0, X #=< 10^20), X, 10^20).
decides((2^X #> 10^30, 2^X #< 2*10^30), X, 100).
decides((element(I, [1, 100000000000000000000, 3], V), V #> 5), I, 2).

refuted(([X, Y] ins 0..9, A #= 2^62 + X, B #= 2^62 + 100 + Y, A #> B)).
refuted((X #>= 5^X, X #> 12, X #< 10^9)).
refuted((X #> 10^30, Y #> X, Y #< 5)).
refuted((X #> 10^30, Y #< 10^20, X = Y)).
refuted(all_distinct([100000000000000000000, _, 100000000000000000000])).

domain(X #> 10^20, X, 100000000000000000001..sup).
domain((X in 0..9, 2^62 + X #= A, A #> 2^62 + 2), X, 3..9).
domain(([X, Y] ins 0..1000000000000, Z #= X*Y), Z, 0..1000000000000000000000000).
domain((X #>= 10^20, X #=< 10^20 + 2, X #\= 10^20 + 1), X,
       100000000000000000000\/100000000000000000002).
domain((X in -100..100, Y #= abs(X), Y #\= 3), X, -100.. -4\/ -2..2\/4..100).
domain((Y #= abs(7 - X) + 1, Y #\= 3), X, inf..4\/6..8\/10..sup).
domain((Y #= abs(X), Y in 300..500), X, -500.. -300\/300..500).

% Three variables of four values each, near Base or near 0.
agrees_with_brute_force :-
    random_member(Base, [4611686018427387902, -100000000000000000000]),
    Vars = [X, Y, Z],
    random_member(Lows, [[Base, Base, Base], [Base, Base, 0], [-1, Base, 0], [-1, 0, 1]]),
    maplist(random_value, [A, B, C]),
    maplist(random_between(0, 3), [I, J, K]),
    Lows = [P, Q, R],
    Sum is A*(P + I) + B*(Q + J) + C*(R + K),
    Near is Q + J,
    random_member(Relation, [#=, #\=, #<, #=<, #>, #>=]),
    Linear =.. [Relation, A*X + Y*B, Sum - C*Z],
    random_between(0, 1, Depth),
    random_formula(Depth, [X, Y, Z, Near, 2], Formula),
    random_member(Goal-Test,
                  [ Linear-holds(Linear), Linear-holds(Linear), Formula-holds(Formula),
                    (X #< Y + 1)-(X =< Y), all_different([X, Y, Near])-is_set([X, Y, Near]),
                    element(Z, [Near, X], Y)-( Z > 0, nth1(Z, [Near, X], Y) ),
                    tuples_in([[Y, Z]], [[Near, R], [Q, 1]])-memberchk(Y-Z, [Near-R, Q-1])
                  ]),
    maplist(four_values, Vars, Lows, Domains, Choices),
    findall(Vars, ( maplist(call, Choices), Test ), Expected),
    ( maybe -> append(Domains, [Goal], Posts) ; random_permutation([Goal|Domains], Posts) ),
    Model = maplist(call, Posts),
    (   findall(Vars, ( Model, labeling([up], Vars) ), Expected),
        findall(Vars, ( Model, labeling([ff, down], Vars) ), Found),
        msort(Found, Expected),
        findall(Y, ( Model, labeling([min(Y)], Vars) ), Costs),
        findall(Y, member(Vars, Expected), Ys),
        msort(Ys, Costs),
        % The core may meet an overflow where a domain straddles the end of its range.
        catch(( Model, lsdl_solve(Vars) -> memberchk(Vars, Expected) ; Expected == [] ),
              error(representation_error(_), _),
              Base > 0)
    ->  true
    ;   throw(wrong(Posts))
    ).

four_values(Var, Low, Var in Low..High, between(Low, High, Var)) :-
    High is Low + 3.

:- begin_tests(big).

test(labeling_and_solving) :-
    each_seed(200, agrees_with_brute_force).

test(refuted, [forall(refuted(Goal)), fail]) :-
    call(Goal).

test(domain, [forall(domain(Goal, Var, Expected)), Domain == Expected]) :-
    call(Goal),
    fd_dom(Var, Domain).

test(labeling_passes_over_long_stretches, X == 10000000000000000000999200) :-
    X #>= 10^25,
    X #=< 10^26,
    X mod 1000003 #= 7,
    once(label([X])).

test(a_reified_global_is_not_taken_on_trust, error(representation_error(max_integer))) :-
    B #<==> circuit([100000000000000000000, X]),
    X-B = 1-1.

test(labeling_under_wishes, error(representation_error(max_integer))) :-
    X in 100000000000000000000..100000000000000000002,
    lsdl_soft(X #> 3, 1),
    label([X]).

test(labeling_a_large_product, Count == 9) :-
    [X, Y] ins 1000000000000..1000000000002,
    Z #= X*Y,
    findall(Z, label([Z, X, Y]), Products),
    msort(Products, Products),
    length(Products, Count).

test(large_coefficients_stay_in_the_core, Status-Sum == satisfied-Wanted) :-
    findall(C, ( between(1, 12, I), C is 10^25 + I^3 ), Cs),
    Wanted is 6*10^25 + 2556,
    same_length(Cs, Bs),
    Bs ins 0..1,
    scalar_product(Cs, Bs, #=, Wanted),
    lsdl_value(Bs, Values),
    lsdl_status(Status),
    scalar_product(Cs, Values, #=, Sum).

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
