:- module(test_random_models, []).

/** <module> Seeded random models against brute force
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/enumerate).
:- use_module(support/formulas).
:- use_module(support/meaning).

% Small domains are propagated by trying tuples, and wide ones by intervals.
shape(small, 3, [-3, -2, -1, 0, 1, 2, 3]).
shape(sparse, 3, [-1000, -7, 0, 1, 64, 999]).
shape(wide, 1, Values) :- numlist(-150, 150, Values).
shape(two_wide, 2, Values) :- numlist(-9, 12, Values).

model(Count, Vars, Goals) :-
    length(Vars, Count),
    random_between(-9, 20, Constant),
    random_between(-2, 3, Small),
    append([Vars, Vars, [Constant, Small]], Leaves),
    random_between(1, 2, Length),
    length(Goals, Length),
    random_between(0, 2, Depth),
    maplist(random_formula(Depth, Leaves), Goals).

labels_as_brute_force(Count, Values) :-
    model(Count, Vars, Goals),
    findall(Vars, ( assigned(Values, Vars), maplist(holds, Goals) ), Expected),
    random_permutation([within(Values, Vars)|Goals], Posts),
    maplist(random_member, Options, [[leftmost, ff, ffc, min, max, random_variable(1)],
                                     [up, down, random_value(2)], [step, enum, bisect]]),
    findall(Vars, ( maplist(call, Posts), labeling(Options, Vars) ), Found),
    agree(Goals-Options, Found, Expected),
    same_length(Found, Expected),
    (   maplist(call, Posts),
        lsdl_solve(Vars)
    ->  memberchk(Vars, Expected)
    ;   Expected == []
    ).

% Whatever the bounds around an assignment, and the order of events, only its truth counts.
judges_a_point :-
    model(3, Vars, Goals),
    length(Values, 3),
    random_member(Size, [3, 40, 100000]),
    Least is -Size,
    maplist(random_between(Least, Size), Values),
    maplist(random_bounds, Vars, Values, Domains),
    maplist(as_true(Vars, Values), Goals, True),
    maplist(binding, Vars, Values, Bindings),
    append(True, Domains, Posts0),
    random_permutation(Posts0, Posts),
    append(Posts, Bindings, Steps),
    (   \+ maplist(call, Steps)
    ->  throw(lost(Steps))
    ;   True = [First|_],
        \+ \+ maplist(call, [#\ First|Bindings])
    ->  throw(admitted(#\ First, Bindings))
    ;   true
    ).

random_bounds(Var, Value, Var in Low..High) :-
    random_member(Below, [0, 1, 30, 1000]),
    random_member(Above, [0, 1, 30, 1000]),
    ( maybe(1, 4) -> Low = inf ; Low is Value - Below ),
    ( maybe(1, 4) -> High = sup ; High is Value + Above ).

as_true(Vars, Values, Goal, True) :-
    (   \+ ( Vars = Values, holds(Goal) )
    ->  True = (#\ Goal)
    ;   True = Goal
    ).

binding(Var, Value, Var = Value).

% Once their truth values are known, propagation alone decides precedences, on any horizon.
decides_precedences :-
    Vars = [_, _, _],
    length(Goals, 3),
    maplist(random_precedence(Vars), Truths, Goals),
    numlist(0, 8, Values),
    findall(Truths, ( assigned(Values, Vars), assigned([0, 1], Truths), maplist(holds, Goals) ),
            Expected),
    findall(Truths, ( Vars ins 0..100000000, maplist(call, Goals), assigned([0, 1], Truths) ),
            Found),
    agree(Goals, Found, Expected).

random_precedence(Vars, Truth, Truth #<==> Goal) :-
    random_permutation(Vars, [X, Y, _]),
    random_between(-2, 3, Gap),
    random_member(Goal, [X + Gap #=< Y, X - Y #> Gap, #\ X #< Y + Gap, Gap + X - 1 #>= Y - 1]).

:- begin_tests(random_models).

test(solution_sets, forall(shape(Shape, _, _))) :-
    shape(Shape, Count, Values),
    each_seed(25, labels_as_brute_force(Count, Values)).

test(single_assignments) :-
    each_seed(300, judges_a_point).

test(precedences) :-
    each_seed(10, decides_precedences).

:- end_tests(random_models).
