:- module(test_explain, []).

/** <module> lsdl_explain/2,3 against brute force
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/models).
:- use_module(support/settings).

%   rule(+Vars, -Pair): a random Constraint-Test, where Test is its meaning for integers.

rule(Vars, Pair) :-
    random_permutation(Vars, [X, Y, Z|_]),
    random_between(1, 4, K),
    random_member(Pair,
                  [ (X #< Y)-(X < Y), (X #\= Y)-(X =\= Y), (X #= Y)-(X =:= Y), (X = K)-(X =:= K),
                    (X #\= K)-(X =\= K), (X + Y #= Z + K)-(X + Y =:= Z + K),
                    (X in 1..K)-(X =< K), dif(X, Y)-(X =\= Y),
                    all_different([X, Y, Z])-is_set([X, Y, Z]),
                    (X #= K #\/ Y #> Z)-(X =:= K ; Y > Z),
                    (X #= K ; Y #> Z)-(X =:= K ; Y > Z),
                    apart(X, Y)-(abs(X - Y) > 1)
                  ]).

apart(X, Y) :-
    Gap #= abs(X - Y),
    Gap #> 1.

solvable(Vars, Pairs) :-
    pairs_values(Pairs, Tests),
    \+ \+ ( maplist(between(1, 4), Vars), maplist(call, Tests) ).

%   sublist(+Core, +Pairs, -Chosen): the constraints of Chosen are the very terms of Core.

sublist([], _, []).
sublist([Goal|Goals], [Pair|Pairs], Chosen) :-
    Pair = Constraint-_,
    (   same_term(Goal, Constraint)
    ->  Chosen = [Pair|More],
        sublist(Goals, Pairs, More)
    ;   sublist([Goal|Goals], Pairs, Chosen)
    ).

agrees_with_brute_force(Seed) :-
    set_random(seed(Seed)),
    length(Plain, 4),
    random_between(1, 12, Count),
    length(PlainPairs, Count),
    maplist(rule(Plain), PlainPairs),
    pairs_keys(PlainPairs, PlainConstraints),
    copy_term(Plain-PlainConstraints, Vars-Constraints),
    Vars ins 1..4,
    (   lsdl_explain(Constraints, Core)
    ->  pairs_keys_values(Numbered, Constraints, PlainPairs),
        sublist(Core, Numbered, Kept),
        pairs_values(Kept, Chosen),
        \+ solvable(Plain, Chosen),
        forall(select(_, Chosen, Others), solvable(Plain, Others))
    ;   solvable(Plain, PlainPairs)
    ),
    maplist(fd_size, Vars, [4, 4, 4, 4]).

differences(Vars, Constraints) :-
    phrase(differences(Vars), Constraints).

differences([]) --> [].
differences([X|Ys]) --> foldl(difference(X), Ys), differences(Ys).

difference(X, Y) --> [X #\= Y].

random_edge(Vars, Others, X #\= Y) :-
    repeat,
    random_member(X, Vars),
    random_member(Y, Others),
    X \== Y,
    !.

%   true_of(+Vars, +Values, -Rule): a random rule that holds where Vars have Values.

true_of(Vars, Values, Rule) :-
    maplist(comparison(Vars), [A, B]),
    random_member(Drawn, [A, A #\/ B, A #/\ B, A #==> B, A #<== B, A #<==> B, A #\ B]),
    (   \+ \+ ( Vars = Values, Drawn )
    ->  Rule = Drawn
    ;   Rule = (#\ Drawn)
    ).

comparison(Vars, Comparison) :-
    random_permutation(Vars, [X, Y, Z]),
    random_member(Left, [X, -X, 2*X - Y, abs(X - Y), min(X, Y), max(X, Y) + 1, X*Y, X // Y]),
    random_member(Relation, [#=, #\=, #<, #=<, #>, #>=]),
    Comparison =.. [Relation, Left, Z].

one_of(Values, X) :-
    member(X, Values).

:- begin_tests(explain).

test(random_lists, forall(between(1, 200, Seed))) :-
    agrees_with_brute_force(Seed).

test(under_any_defaults, forall(( setting(Options), between(301, 310, Seed) ))) :-
    with_options(Options, agrees_with_brute_force(Seed)).

test(domains_are_constraints_too, Core == [X in 1..3, Y #< X, Y #> 2]) :-
    lsdl_explain([X in 1..3, Y in 1..9, Y #< X, X #\= 2, Y #> 2], Core),
    \+ attvar(X).

test(an_empty_list_has_a_solution, fail) :-
    lsdl_explain([], _).

test(the_store_alone_is_to_blame, Core == []) :-
    lsdl_batch(pigeons(5, [P|_])),
    lsdl_explain([P #> 1], Core).

test(a_binding_leaves_a_conflict_elsewhere, Core == [X = 4]) :-
    length(Others, 4),
    [X|Others] ins 1..5,
    maplist(#>(X), Others),
    pairwise_different(Others),
    lsdl_explain([X #> 1, X = 4], Core).

test(assumptions_count_and_wishes_do_not, Core == [Y #< 3]) :-
    [X, Y] ins 1..9,
    lsdl_assume(X #< Y, _),
    lsdl_assume(X #> 2, _),
    lsdl_soft(Y #= 9, 1),
    lsdl_explain([Y #< 9, Y #< 3], Core).

test(assumptions_are_elements, Core == [lsdl_assume(X #> 3, a), lsdl_assume(X #< 2, c)]) :-
    X in 1..9,
    lsdl_explain([lsdl_assume(X #> 3, a), lsdl_assume(X #> 0, b), lsdl_assume(X #< 2, c)], Core).

test(a_binding_breaks_an_assumption, Core == [X = 1]) :-
    X in 1..9,
    lsdl_assume(X #> 3, _),
    lsdl_explain([X #< 9, X = 1], Core).

test(unconnected_variables_do_not_count, Core == [X #> 1, X #< 1]) :-
    lsdl_batch(pigeons(5, _)),
    lsdl_explain([X #> 1, X #< 1], Core).

test(a_goal_has_variables_of_its_own, Core = [pigeons(4, _)]) :-
    lsdl_explain([_ #> 1, pigeons(4, _)], Core).

test(a_goal_has_hidden_variables, Core == [Goal]) :-
    Goal = call([]>>pigeons(4, _)),
    lsdl_explain([_ #> 1, Goal], Core).

test(a_goal_needs_an_earlier_one, Core == [length(Vs, 3), Vs ins 1..2, all_different(Vs)]) :-
    lsdl_explain([length(Vs, 3), _ #> 0, Vs ins 1..2, all_different(Vs)], Core).

test(every_solution_of_a_goal_counts, Core == [one_of([1, 5], X), X #> 1, X #< 5]) :-
    lsdl_explain([one_of([1, 5], X), X #> 1, X #\= 3, X #< 5], Core).

test(among_thousands, Core == [A #< B, B #< C, C #< A]) :-
    length(Vars, 3000),
    Vars ins 1..10,
    Vars = [A|Rest],
    nth1(1500, Vars, B),
    last(Vars, C),
    foldl([Y, X #\= Y, X, Y]>>true, Rest, Chain, A, _),
    append([[A #< B], Chain, [B #< C], Chain, [C #< A]], Constraints),
    lsdl_explain(Constraints, Core).

test(a_clique_in_a_large_graph, Core == Clique) :-
    set_random(seed(1)),
    length(Vars, 500),
    Vars ins 1..5,
    length(Members, 6),
    append(Members, Others, Vars),
    differences(Members, Clique),
    length(Edges, 1500),
    maplist(random_edge(Vars, Others), Edges),
    append(Edges, Clique, Constraints),
    lsdl_explain(Constraints, Core, [max_iterations(5000000)]).

test(unbounded_conflicts,
     forall(member(Conflict,
                   [ [X #< Y, Y #< X],
                     [X #< Y, Y #< Z, Z #=< X],
                     [X + Y #= 5, X - Y #= 2],
                     [X + Y #> 5, sum([X, Y], #<, 4)],
                     [X #= Y + 1, X #\= Y + 1],
                     [abs(X - Y) #> 2, X #< Y + 2, Y #< X + 2],
                     [X #< Y #\/ X #< Z, max(Y, Z) #=< X]
                   ]))) :-
    lsdl_explain([[X, Y, Z] ins -9..9|Conflict], Core),
    Core == Conflict.

test(the_relaxation_refutes_nothing_solvable, forall(between(1, 80, Seed))) :-
    set_random(seed(Seed)),
    length(Values, 3),
    maplist(random_between(-3, 3), Values),
    length(Vars, 3),
    length(Rules, 6),
    maplist(true_of(Vars, Values), Rules),
    lsdl_batch(( Vars ins inf..sup, maplist(call, Rules) )),
    term_variables(Vars, Open),
    \+ lsdl_relaxation:refuted(Open).

test(a_domain_that_cannot_be_judged, Status == conflicting) :-
    Constraints = [[X, Y] ins 1..9, X*Y #= 2*Z, X*Y #= 2*Z + 1],
    lsdl_explain(Constraints, Core, [status(Status)]),
    Core == Constraints.

test(the_tentative_solution_stays, After == Before) :-
    queens(8, Rows),
    Rows = [A, B|_],
    lsdl_value(Rows, Before),
    lsdl_explain([A #= 1, A #\= 5, B #\= 5, B #\= 6, B #\= 7], _),
    lsdl_status(satisfied),
    lsdl_value(Rows, After).

test(the_whole_list_is_undecided, forall(member(Limit, [max_iterations(100), time_limit(0.05)]))) :-
    length(Vars, 21),
    Vars ins 1..40,
    findall(Vars-(abs(X - Y) #> 1), ( append(_, [X|Rest], Vars), member(Y, Rest) ), Pairs),
    pairs_keys_values(Pairs, Copies, Constraints),
    maplist(=(Vars), Copies),
    lsdl_explain(Constraints, Core, [Limit, status(unknown)]),
    var(Core),
    functor(Limit, Name, 1),
    catch(( lsdl_explain(Constraints, _, [Limit]), fail ), error(resource_error(Name), _), true).

test(minimising_is_cut_short, Status-Core == conflicting-[pigeons(20, [P|Ps]), P #> 20]) :-
    Constraints = [_ #> 1, pigeons(20, [P|Ps]), _ #> 1, P #> 20],
    lsdl_explain(Constraints, Core, [max_iterations(50000), status(Status)]).

test(cut_short_without_status, error(resource_error(max_iterations))) :-
    lsdl_explain([pigeons(20, [P|_]), P #> 20], _, [max_iterations(1000)]).

test(a_hard_part_does_not_hide_an_easy_core, Status-Core == minimal-[X #> 1, X #< 1]) :-
    lsdl_explain([pigeons(20, _), X #> 1, X #< 1], Core, [status(Status)]).

test(every_limit_leaves_a_conflict, forall(between(0, 40, Limit))) :-
    length(Vars, 5),
    Vars ins 1..3,
    differences(Vars, Constraints),
    lsdl_explain(Constraints, Core, [max_iterations(Limit), status(Status)]),
    (   Status == unknown
    ->  var(Core)
    ;   \+ ( maplist(call, Core), label(Vars) ),
        ( Status == minimal -> length(Core, 6) ; Status == conflicting )
    ).

test(bad_arguments,
     forall(member(Goal-Error,
                   [ lsdl_explain(_, _)-instantiation_error,
                     lsdl_explain([_], _)-instantiation_error,
                     lsdl_explain([1], _)-type_error(callable, 1),
                     lsdl_explain([_ ins 1..2], _)-instantiation_error,
                     lsdl_explain([_ #= a], _)-_,
                     lsdl_explain([], _, [colour(red)])-domain_error(lsdl_option, colour(red)),
                     lsdl_explain([], _, [time_limit(soon)])-type_error(number, soon)
                   ]))) :-
    catch(( Goal, fail ), error(Error, _), true).

:- end_tests(explain).
