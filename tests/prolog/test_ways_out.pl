:- module(test_ways_out, []).

/** <module> lsdl_repairs/2,3, lsdl_why_not/2,3, named rules, and cores from the learner
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- ensure_loaded('../bench/models/ward').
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

named(Constraint-_, Name, Next) :-
    lsdl_rule(Name, Constraint),
    Next is Name + 1.

rule_name(lsdl_rule(Name, _), Name).

rule_at(Rules, Place, Rule) :-
    nth1(Place, Rules, Rule).

% Of the rules with these numbers, together with Given.
is_minimal_conflict(Vars, Rules, Given, Names) :-
    maplist(rule_at(Rules), Names, Kept),
    append(Given, Kept, All),
    rule_solutions(Vars, All, []),
    forall(( select(_, Kept, Others), append(Given, Others, Fewer) ),
           rule_solutions(Vars, Fewer, [_|_])).

why_agrees(Seed) :-
    random_list(Seed, 2, 16, [plain], Vars, Rules),
    corrections(Vars, Rules, Expected),
    Vars ins 1..4,
    foldl(named, Rules, 1, _),
    (   lsdl_why(Blamed, [repairs(Sets), count(inf)])
    ->  maplist(rule_name, Blamed, Names),
        is_minimal_conflict(Vars, Rules, [], Names),
        maplist(maplist(rule_name), Sets, Found),
        msort(Found, Expected)
    ;   Expected == [[]]
    ).

wished(Constraint-_, Weight) :-
    lsdl_soft(Constraint, Weight).

penalty(Vars, Wishes, Weights, Solution, Penalty) :-
    pairs_values(Wishes, Tests),
    copy_term_nat(Vars-Tests, Solution-Ground),
    foldl([Test, Weight, P0, P]>>( call(Test) -> P = P0 ; P is P0 + Weight ), Ground, Weights,
          0, Penalty).

distance(As, Bs, Distance) :-
    foldl([A, B, D0, D]>>( A =:= B -> D = D0 ; D is D0 + 1 ), As, Bs, 0, Distance).

moved(Changes, Var, Old, New) :-
    ( member(change(Other, From, To), Changes), Other == Var -> From-To = Old-New ; New = Old ).

% The present solution is a best one, and a rule on all variables connects them.
why_not_agrees(Seed) :-
    random_list(Seed, 1, 3, [plain], Vars, Drawn),
    Vars = [A, B, C, D],
    Rules = [(A + B + C + D #\= 9)-(A + B + C + D =\= 9)|Drawn],
    random_rules(Vars, 3, [plain], [Asked|Wishes]),
    Weights = [2, 3],
    rule_solutions(Vars, Rules, Solutions),
    rule_solutions(Vars, [Asked|Rules], Allowed),
    maplist(penalty(Vars, Wishes, Weights), Solutions, Penalties),
    pairs_keys_values(Ranked, Penalties, Solutions),
    Vars ins 1..4,
    foldl(named, Rules, 1, _),
    maplist(wished, Wishes, Weights),
    ( min_member(Before-Now, Ranked) -> lsdl_hint(Vars, Now) ; true ),
    Asked = Constraint-_,
    lsdl_why_not(Constraint, Answer),
    (   Answer = ruled_out(Blamed)
    ->  maplist(rule_name, Blamed, Names),
        is_minimal_conflict(Vars, Rules, [Asked], Names)
    ;   Answer = allowed(Changes, _, Cost),
        findall(Far-Rise,
                (   member(Solution, Allowed),
                    distance(Now, Solution, Far),
                    memberchk(After-Solution, Ranked),
                    Rise is After - Before
                ),
                Costs),
        min_member(Fewest-Cost, Costs),
        length(Changes, Fewest),
        maplist(moved(Changes), Vars, Now, Then),
        memberchk(Then, Allowed)
    ).

named_goal(Name-Goal) :-
    lsdl_rule(Name, Goal).

:- begin_tests(named_rules).

test(why_names_them, forall(between(1, 100, Seed))) :-
    why_agrees(Seed).

test(one_name_is_one_rule, Blamed == [lsdl_rule(big, (X #> 5, X #\= 9)), lsdl_rule(top, X #> 8)]) :-
    X in 1..9,
    lsdl_rule(big, X #> 5),
    lsdl_rule(top, X #> 8),
    lsdl_rule(big, X #\= 9),
    lsdl_why(Blamed),
    lsdl_retract(big),
    lsdl_value(X, 9).

test(the_outer_name_counts, Handles == [lsdl_rule(outer)]) :-
    X in 1..9,
    lsdl_rule(outer, (lsdl_rule(inner, X #> 7), X #< 9)),
    lsdl_value(X, 8),
    lsdl_assumptions(Pairs),
    pairs_keys(Pairs, Handles).

test(a_name_is_ground, error(instantiation_error)) :-
    lsdl_rule(day(_), _ #> 1).

% No clause learner counts this out; it takes the linear relaxation.
test(an_overbooked_ward, First-Sizes == [cover(3)]-[1, 2, 2]) :-
    findall(leave(Person, 3, 3), between(1, 13, Person), Leave),
    ward_rules(ward(26, 5, [6, 5, 4], 5, Leave), _, Rules),
    maplist(named_goal, Rules),
    lsdl_why(Blamed, [repairs(Sets), count(3), max_iterations(1000000)]),
    convlist(rule_name, Blamed, Names),
    memberchk(cover(3), Names),
    maplist(maplist(rule_name), Sets, [First|_]),
    maplist(length, Sets, Sizes).

:- end_tests(named_rules).

:- begin_tests(why_not).

test(random_problems, forall(between(1, 150, Seed))) :-
    why_not_agrees(Seed).

test(an_unmet_wish, Answer == allowed([change(X, 1, 4)], [lsdl_soft(X #< 2, 5)], 3)) :-
    X in 1..4,
    lsdl_soft(X #> 3, 2),
    lsdl_soft(X #< 2, 5),
    lsdl_value(X, _, [unmet([Wish])]),
    lsdl_why_not(Wish, Answer).

test(plain_constraints, Answer-Sets == ruled_out([Y in 1..3, X #> Y + 2])-[[X #> Y + 2]]) :-
    X in 1..9,
    Y in 1..3,
    X #> Y + 2,
    lsdl_why_not(X #= 2, Answer, [repairs(Sets)]).

test(nothing_else_is_to_blame, Found == [ruled_out([]), ruled_out([]), allowed([], [], 0)]) :-
    X in 1..9,
    maplist(lsdl_why_not, [1 #= 2, (X #> 3, X #< 3), 1 #= 1], Found).

test(nothing_stays, After-Pairs == Before-[]) :-
    queens(8, Rows),
    lsdl_value(Rows, Before),
    Rows = [Row|_],
    Before = [Value|_],
    lsdl_why_not(Row #\= Value, allowed([_|_], [], 0)),
    lsdl_value(Rows, After),
    lsdl_assumptions(Pairs).

test(a_limit_is_no_proof, Status-Answer =@= unknown-_) :-
    pigeons(20, [P|_]),
    lsdl_why_not(P #> 1, Answer, [max_iterations(200), status(Status)]),
    catch(( lsdl_why_not(P #> 1, _, [max_iterations(200)]), fail ),
          error(resource_error(max_iterations), _), true).

:- end_tests(why_not).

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

test(any_memory_limit) :-
    random_list(7, 9, 9, [plain], Vars, Rules),
    pairs_keys(Rules, Constraints),
    Vars ins 1..4,
    lsdl_repairs(Constraints, Expected, [count(inf)]),
    lsdl_statistics(memory, Used),
    forall(( between(0, 60, Step),
             Bytes is Used + 5000 * Step,
             catch(lsdl_repairs(Constraints, Sets, [count(inf), memory_limit(Bytes)]),
                   error(resource_error(memory), _), fail)
           ),
           Sets == Expected).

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

test(long_lists, forall(( between(1, 120, Seed),
                          member(Kinds, [[plain], [plain, plain, hooked]]) ))) :-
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
    lsdl_cores:learnt_core(lsdl:Goals, [max_iterations(inf)], 100, suspects(Selections)).

:- end_tests(cores).
