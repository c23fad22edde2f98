:- module(test_propagators, []).

/** <module> Custom propagators, and what else comes with library(clpfd) beyond its exports
*/

:- use_module(library(apply)).
:- use_module(library(clpfd), []).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(sandbox)).

:- multifile lsdl:run_propagator/2, clpfd:run_propagator/2.

lsdl:run_propagator(test(Rule), State) :- run(Rule, lsdl, State).
clpfd:run_propagator(test(Rule), State) :- run(Rule, clpfd, State).

post(Library, Rule) :-
    Library:make_propagator(test(Rule), Propagator),
    ( Rule = either_known(X, Y, _) -> Vars = [X, Y] ; Rule =.. [_|Vars] ),
    maplist(init(Library, Propagator), Vars),
    Library:trigger_once(Propagator).

init(Library, Propagator, Var) :- Library:init_propagator(Var, Propagator).

run(either_known(X, Y, Z), Library, State) :-
    ( ( integer(X) ; integer(Y) ) -> Library:kill(State), Z = 1 ; true ).
run(less(X, Y), Library, _) :-
    Library:fd_inf(X, Min),
    Library:fd_sup(Y, Max),
    ( integer(Min) -> call(Library:(#>), Y, Min) ; true ),
    ( integer(Max) -> call(Library:(#<), X, Max) ; true ).
run(same_values(X, Y), Library, _) :-
    Library:fd_dom(X, Xs),
    Library:fd_dom(Y, Ys),
    Library:ins([X, Y], Xs),
    Library:ins([X, Y], Ys).
run(apart(X, Y, Distance), Library, State) :-
    (   term_variables(X-Y-Distance, [_, _|_])
    ->  true
    ;   Library:kill(State),
        call(Library:(#\=), X - Y, Distance),
        call(Library:(#\=), Y - X, Distance)
    ).

meaning(less(X, Y)) :- X < Y.
meaning(same_values(X, X)).
meaning(apart(X, Y, Distance)) :- abs(X - Y) =\= abs(Distance).

random_rule(Vars, Rule) :-
    random_permutation(Vars, [X, Y, Z|_]),
    random_member(Rule, [less(X, Y), same_values(X, Y), apart(X, Y, Z), apart(X, Y, 1)]).

random_step(Vars, Step) :-
    random_permutation(Vars, [X, Y|_]),
    random_between(0, 9, N),
    random_member(Step, [X #\= N, X #\= N, X #=< N + 4, X #>= N - 4, X = N, X = Y]).

random_model(Seed, Vars, Rules, Steps) :-
    set_random(seed(Seed)),
    length(Vars, 4),
    length(Rules, 3),
    maplist(random_rule(Vars), Rules),
    length(Steps, 3),
    maplist(random_step(Vars), Steps).

domains(Library, Vars, Rules, Steps, Domains) :-
    findall(Found,
            (   Library:ins(Vars, 0..9),
                maplist(post(Library), Rules),
                maplist(call_in(Library), Steps),
                maplist(Library:fd_dom, Vars, Found)
            ),
            Domains).

call_in(Library, Goal) :- call(Library:Goal).

agrees_with_brute_force(Seed) :-
    random_model(Seed, Vars, Rules, Steps),
    Vars = [A, B, C, D],
    findall(Vars,
            ( maplist(between(0, 4), Vars), maplist(call, Steps), maplist(meaning, Rules) ),
            Expected),
    Model = ( Vars ins 0..4, maplist(post(lsdl), Rules), maplist(call, Steps) ),
    findall(Vars, ( Model, label(Vars) ), Expected),
    findall(Copy, ( Model, copy_term(Vars, Copy), label(Copy) ), Expected),
    findall(Copy, ( Model, copy_term(Vars, Copy, Goals), maplist(call, Goals), label(Copy) ),
            Expected),
    findall(Cost, ( member(Vars, Expected), Cost is A + B - C - D ), Costs),
    (   Expected == []
    ->  \+ ( Model, lsdl_solve(Vars) ),
        \+ ( Model, lsdl_solve(Vars, [minimize(A)]) )
    ;   \+ \+ ( Model, lsdl_solve(Vars), memberchk(Vars, Expected) ),
        \+ \+ ( Model, lsdl_value(A, Value), memberchk([Value|_], Expected) ),
        min_list(Costs, Least),
        \+ \+ ( Model, once(labeling([min(A + B - C - D)], Vars)), A + B - C - D =:= Least ),
        Model,
        lsdl_solve(Vars, [minimize(A + B - C - D), threads(2)]),
        A + B - C - D =:= Least
    ).

queens([]).
queens([Q|Qs]) :-
    foldl(unattacked(Q), Qs, 1, _),
    queens(Qs).

unattacked(Q, Other, Distance, Next) :-
    Q #\= Other,
    post(lsdl, apart(Q, Other, Distance)),
    Next is Distance + 1.

strip(Goal, Plain) :- strip_module(Goal, _, Plain).

sum_of_four(A, B, C, D, Sum) :- Sum #= A + B + C + D.

sums(As, Sums) :- maplist(sum_of_four, As, As, As, As, Sums).

each_of_five(Closure, List) :- maplist(Closure, List, List, List, List, List).

early_call(Answer) :- maplist(_, _, _, _, _, _, _, _, Answer).

maplist(_, _, _, _, _, _, _, _, own).

:- begin_tests(propagators).

test(runs_when_a_variable_is_bound, Z-Domain == 1-(inf..sup)) :-
    post(lsdl, either_known(X, Y, Z)),
    var(Z),
    Y = 5,
    fd_dom(X, Domain).

test(prunes_as_under_clpfd) :-
    forall(( between(1, 200, Seed), random_model(Seed, Vars, Rules, Steps),
             \+ memberchk(apart(_, _, _), Rules)
           ),
           ( domains(clpfd, Vars, Rules, Steps, Domains),
             domains(lsdl, Vars, Rules, Steps, Domains)
           )).

test(random_models) :-
    forall(between(1, 60, Seed), agrees_with_brute_force(Seed)).

test(a_copy_is_watched, Min-Own == 6-1) :-
    [X, Y] ins 0..9,
    post(lsdl, less(X, Y)),
    copy_term(X-Y, A-B),
    A #> 4,
    fd_inf(B, Min),
    fd_inf(Y, Own).

test(too_large_for_a_table, X-Y-Status == 699-700-optimal) :-
    [X, Y, Z] ins 0..1000,
    post(lsdl, less(X, Y)),
    post(lsdl, apart(Y, Z, 0)),
    Y #=< 700,
    lsdl_solve([X, Y], [maximize(X), status(Status)]).

test(holds_for_variables_that_were_not_asked_for, forall(member(Size, [9, 1000]))) :-
    [X, Y, Z] ins 0..Size,
    post(lsdl, same_values(X, Y)),
    post(lsdl, same_values(Y, Z)),
    Z #\= Y,
    \+ lsdl_solve([X]).

test(search_sees_into_small_ones) :-
    length(Queens, 30),
    Queens ins 1..30,
    queens(Queens),
    lsdl_solve(Queens, [max_iterations(1000000)]),
    queens(Queens).

test(infinite_domains_stop_creeping) :-
    [X, Y] ins 0..sup,
    post(lsdl, less(X, Y)),
    post(lsdl, less(Y, X)),
    X \= 5000.

test(is_blamed, true(memberchk(post_propagator(test(apart(_, _, 0)), _), Core))) :-
    [X, Y] ins 0..9,
    post(lsdl, apart(X, Y, 0)),
    X - Y #= 0,
    lsdl_why(Blamed, [status(_)]),
    maplist(strip, Blamed, Core).

test(is_no_wish, error(domain_error(lsdl_constraint, _))) :-
    lsdl_soft(post(lsdl, less(_, _)), 1).

test(errors,
     [ forall(member(Goal-Expected,
                     [ trigger_once(_)-instantiation_error, kill(a)-type_error(lsdl_propagator, a),
                       init_propagator(_, a)-type_error(lsdl_propagator, a),
                       contracting([_])-instantiation_error, contracting([a])-type_error(integer, a)
                     ])),
       Formal == Expected
     ]) :-
    catch(lsdl:Goal, error(Formal, _), true).

test(contracting, Z == 3) :-
    [X, Y] ins 1..2,
    Z in 1..3,
    maplist(#\=, [X, Y, Z], [Y, Z, X]),
    lsdl:contracting([X, Y, Z]).

test(finite_domain, B == 1) :-
    B #<==> finite_domain(X),
    X #> 0,
    var(B),
    X #< 9.

test(maplist_6, Sums == [4, 8]) :-
    sums([1, 2], Sums).

test(maplist_6_is_checked_by_the_sandbox, error(permission_error(call, sandboxed, _))) :-
    safe_goal(test_propagators:sums(_, _)),
    safe_goal(lsdl_mapping:map_lists(system, open(unwanted, write), [[_]])).

test(maplist_6_makes_lists, Lengths == [0, 1]) :-
    findnsols(2, Length, ( each_of_five(sum_of_four, List), length(List, Length) ), Lengths),
    !.

test(a_later_maplist_of_the_program_stands, Answer == own) :-
    early_call(Answer).

:- end_tests(propagators).
