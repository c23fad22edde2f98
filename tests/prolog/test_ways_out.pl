:- module(test_ways_out, []).

/** <module> lsdl_repairs/2,3, and explanations that start from the learner's core
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/models).
:- use_module(support/puzzles).

%   corrections(+Vars, +Rules, -Sets): the places of all minimal ones, from the largest sets of
%   rules that some assignment meets.

corrections(Vars, Rules, Sets) :-
    pairs_values(Rules, Tests),
    copy_term_nat(Vars-Tests, Values-Ground),
    findall(Broken,
            (   maplist(between(1, 4), Values),
                findall(Place, ( nth1(Place, Ground, Test), \+ Test ), Broken)
            ),
            Repeated),
    sort(Repeated, All),
    findall(Set, ( member(Set, All), \+ ( member(Less, All), Less \== Set, subset(Less, Set) ) ),
            Sets).

place(Constraints, Goal, Place) :-
    once(( nth1(Place, Constraints, Other), same_term(Goal, Other) )).

random_list(Seed, Least, Most, Kinds, Vars, Rules) :-
    set_random(seed(Seed)),
    length(Vars, 4),
    random_between(Least, Most, Count),
    random_rules(Vars, Count, Kinds, Rules).

repairs_agree(Seed, Kinds) :-
    random_list(Seed, 1, 9, Kinds, Vars, Rules),
    corrections(Vars, Rules, Expected),
    pairs_keys(Rules, Constraints),
    random_member(Count, [inf, inf, 1, 3]),
    Vars ins 1..4,
    lsdl_repairs(Constraints, Sets, [count(Count)]),
    maplist(maplist(place(Constraints)), Sets, Found),
    is_set(Found),
    subset(Found, Expected),
    maplist(length, Found, Sizes),
    maplist(length, Expected, Unsorted),
    msort(Unsorted, AllSizes),
    append(Sizes, Rest, AllSizes),
    ( Rest == [] -> true ; length(Sizes, Count) ),
    maplist(fd_size, Vars, [4, 4, 4, 4]).

:- begin_tests(repairs).

test(random_lists, forall(between(1, 250, Seed))) :-
    repairs_agree(Seed, [plain]).

test(goals_that_no_switch_holds, forall(between(301, 380, Seed))) :-
    repairs_agree(Seed, [plain, plain, plain, hooked, open]).

test(nothing_need_go, Found == [[[]], [[]]]) :-
    X in 1..3,
    lsdl_repairs([X #> 1], Some),
    lsdl_repairs([], None),
    Found = [Some, None].

test(the_store_alone_is_to_blame, forall(member(Goal, [P #> 1, dif(P, 1)]))) :-
    lsdl_batch(pigeons(5, [P|_])),
    lsdl_repairs([Goal], Sets),
    Sets == [].

test(domains_are_constraints_too, Sets == [[X in 1..3], [X #> 5]]) :-
    lsdl_repairs([X in 1..3, X #> 5], Sets).

test(a_dropped_connective_leaves_no_domain, Sets == [[B #\/ C], [B #> 1]]) :-
    [B, C] ins 0..5,
    lsdl_repairs([B #\/ C, B #> 1], Sets).

test(large_integers, Sets == [[X * 10^30 #> 10^31], [X #< 5]]) :-
    X in 1..20,
    lsdl_repairs([X * 10^30 #> 10^31, X #< 5], Sets).

test(assumptions_count_and_wishes_do_not, Sets == [[X #< 3]]) :-
    X in 1..9,
    lsdl_assume(X #> 4, _),
    lsdl_soft(X #= 9, 1),
    lsdl_repairs([X #< 9, X #< 3], Sets).

test(many_separate_conflicts, Sizes == [40, 40]) :-
    length(Vars, 40),
    Vars ins 1..9,
    foldl([X, [X #> 5, X #< 5|Rest], Rest]>>true, Vars, Constraints, []),
    lsdl_repairs(Constraints, Sets, [count(2), max_iterations(1000000)]),
    maplist(length, Sets, Sizes).

test(every_limit_tells_the_truth, forall(between(0, 25, Limit))) :-
    random_list(Limit, 9, 9, [plain], Vars, Rules),
    corrections(Vars, Rules, Expected),
    pairs_keys(Rules, Constraints),
    Vars ins 1..4,
    lsdl_repairs(Constraints, Sets, [count(inf), max_iterations(Limit), status(Status)]),
    (   Status == unknown
    ->  var(Sets)
    ;   maplist(maplist(place(Constraints)), Sets, Found),
        subset(Found, Expected),
        ( Status == partial -> true ; same_length(Found, Expected) )
    ).

test(a_limit_without_status, error(resource_error(max_iterations))) :-
    lsdl_repairs([pigeons(20, _)], _, [max_iterations(300)]).

test(bad_arguments,
     forall(member(Goal-Error,
                   [ lsdl_repairs(_, _)-instantiation_error,
                     lsdl_repairs([1], _)-type_error(callable, 1),
                     lsdl_repairs([_ #= a], _)-_,
                     lsdl_repairs([missing(_)], _)-existence_error(procedure, _),
                     lsdl_repairs([], _, [count(many)])-type_error(nonneg, many)
                   ]))) :-
    catch(( Goal, fail ), error(Error, _), true).

:- end_tests(repairs).

:- begin_tests(cores).

test(long_lists, forall(( between(1, 120, Seed), member(Kinds, [[plain], [plain, plain, hooked]]) ))) :-
    random_list(Seed, 13, 30, Kinds, Vars, Rules),
    pairs_keys(Rules, Constraints),
    Vars ins 1..4,
    (   lsdl_explain(Constraints, Core)
    ->  maplist(place(Constraints), Core, Places),
        maplist({Rules}/[Place, Rule]>>nth1(Place, Rules, Rule), Places, Kept),
        rule_solutions(Vars, Kept, []),
        forall(select(_, Kept, Others), rule_solutions(Vars, Others, [_|_]))
    ;   rule_solutions(Vars, Rules, [_|_])
    ).

test(the_learner_names_the_culprits, Selections == [[1, 2, 4, 6], [1, 2, 4, 6, 7]]) :-
    Goals = [[X, Y, Z] ins 1..2, X #\= Y, X + Y #> 1, Y #\= Z, Z #< 9, X #\= Z, _ in 1..2],
    lsdl_cores:learnt_cores(lsdl:Goals, 100, [], Selections).

:- end_tests(cores).
