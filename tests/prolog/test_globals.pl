:- module(test_globals, []).

/** <module> library(lsdl/globals) against brute force, and what its constraints prune and show
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/globals)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/enumerate).
:- use_module(support/global_cases).
:- use_module(support/settings).

:- public agrees/3.

%   agrees(+Family, +From, +To): the cases with these seeds pass every check.

agrees(Family, From, To) :-
    forall(between(From, To, Seed),
           (   set_random(seed(Seed)),
               random_case(Family, Case),
               Case = case(Goal, Vars, Domains),
               findall(Vars, ( maplist(member, Vars, Domains), holds(Goal) ), Solutions),
               findall(Vars, ( maplist(member, Vars, Domains), \+ holds(Goal) ), Others),
               forall(check(Check), passes(Seed, Check, Case, Solutions-Others))
           )).

passes(Seed, Check, Case, Expected) :-
    catch(( \+ call(Check, Case, Expected) -> Fault = failed ; true ), Fault, true),
    ( var(Fault) -> true ; throw(fault(Seed, Check, Case, Fault)) ).

check(posted(Way)) :-
    member(Way, [domains_first, domains_later, copied, from_residual_goals, unpropagated]).
check(aliased).
check(solved).
check(reified(domains_first)).
check(reified(domains_later)).
check(wished).
check(assumed).

confine(Vars, Domains) :-
    maplist([Var, Values]>>within(Values, [Var]), Vars, Domains).

domains_first(Goal, Vars, Domains) :-
    confine(Vars, Domains),
    call(Goal).

domains_later(Goal, Vars, Domains) :-
    call(Goal),
    confine(Vars, Domains).

copied(Goal, Vars, Domains) :-
    findall(Vars, domains_first(Goal, Vars, Domains), [Vars]).

from_residual_goals(Goal, Vars, Domains) :-
    findall(Copy-Goals, ( domains_first(Goal, Vars, Domains), copy_term(Vars, Copy, Goals) ),
            [Vars-Residue]),
    maplist(call, Residue).

unpropagated(Goal, Vars, Domains) :-
    with_options([propagation(false)], domains_first(Goal, Vars, Domains)).

posted(Way, case(Goal, Vars, Domains), Solutions-_) :-
    findall(Vars, ( call(Way, Goal, Vars, Domains), maplist(member, Vars, Domains) ), Found),
    agree(Way, Found, Solutions).

aliased(case(Goal, Vars, Domains), Solutions-_) :-
    forall(Vars = [X, Y|_],
           (   findall(Vars, ( member(Vars, Solutions), X == Y ), Expected),
               findall(Vars, ( domains_first(Goal, Vars, Domains), X = Y, label(Vars) ), Found),
               agree(aliased, Found, Expected)
           )).

solved(case(Goal, Vars, Domains), Solutions-_) :-
    findall(Vars, ( domains_first(Goal, Vars, Domains), label(Vars) ), Labelled),
    msort(Labelled, Sorted),
    msort(Solutions, Sorted),
    (   domains_first(Goal, Vars, Domains),
        foldl([Var, Sum, Sum*5 + Var]>>true, Vars, 0, Rank),
        lsdl_solve(Vars, [minimize(Rank), status(optimal)])
    ->  memberchk(Vars, Solutions),
        Vars = Best,
        forall(member(Other, Solutions), Best @=< Other)
    ;   Solutions == []
    ).

reified(Way, case(Goal, Vars, Domains), Solutions-Others) :-
    % A constrained variable is no output, which reifying would define.
    Vars ins inf..sup,
    call(Way, Truth #<==> Goal, Vars, Domains),
    forall(member(Value-Expected, [1-Solutions, 0-Others]),
           (   findall(Vars, ( Truth = Value, maplist(member, Vars, Domains) ), First),
               agree(truth_first(Value), First, Expected),
               findall(Vars, ( maplist(member, Vars, Domains), Truth == Value ), Last),
               agree(truth_last(Value), Last, Expected),
               (   Truth = Value, lsdl_value(Vars, Found)
               ->  memberchk(Found, Expected)
               ;   Expected == []
               )
           )).

wished(case(Goal, Vars, Domains), Solutions-Others) :-
    confine(Vars, Domains),
    maplist(fd_dom, Vars, Before),
    lsdl_soft(Goal, 3),
    maplist(fd_dom, Vars, Before),
    lsdl_value(Vars, Best, [penalty(Penalty), status(optimal)]),
    ( Solutions == [] -> Penalty == 3 ; Penalty == 0, memberchk(Best, Solutions) ),
    forall(Others = [Vars|_], lsdl_solve(Vars, [penalty(3), unmet([lsdl_soft(Goal, 3)])])).

assumed(case(Goal, Vars, Domains), Solutions-Others) :-
    confine(Vars, Domains),
    maplist(fd_dom, Vars, Before),
    lsdl_assume(Goal, Handle),
    findall(Vars, label(Vars), Labelled),
    agree(assumed, Labelled, Solutions),
    same_length(Labelled, Solutions),
    ( lsdl_value(Vars, Found) -> memberchk(Found, Solutions) ; Solutions == [] ),
    maplist(fd_dom, Vars, Before),
    forall(Others = [Vars|_], \+ lsdl_solve(Vars)),
    lsdl_retract(Handle),
    forall(Others = [Vars|_], lsdl_solve(Vars)).

%   prunes(?Goal, ?Vars, ?Domains): posting Goal leaves Vars these Domains.

prunes(( X in 2..5, Y in 4..9, minimum(M, [X, Y]), M #> 2 ), [X, M], [3..5, 3..5]).
prunes(( [X, Y] ins 1..5, maximum_arg([X, Y], 2) ), [X, Y], [1..4, 2..5]).
prunes(( [X, Y, Z] ins 1..4, value_precede_chain([4, 2, 3], [X, Y, Z]) ),
       [X, Y, Z], [1\/4, 1..2\/4, 1..4]).
prunes(( X in 5..9, Y in 1..3, sorting([X, Y], Ps, Ys), append(Ps, Ys, Vs) ),
       Vs, [2..2, 1..1, 1..3, 5..9]).
prunes(( [X, Y] ins 1..3, count(2, [2, X, Y], #<, 2) ), [X, Y], [1\/3, 1\/3]).
prunes(( X in 1..9, nvalue(2, [1, 5, X]) ), [X], [1\/5]).
prunes(( [X, Y] ins 1..2, Z in 0..3, all_different_except_0([X, Y, Z, 0]) ), [Z], [0\/3]).
prunes(( [X, Y] ins 0..9, sliding_sum(4, 6, 2, [1, X, Y]) ), [X, Y], [3..5, 0..3]).
prunes(( assignment([X, _, _], [_, Y, _]), X #\= 2 ), [Y], [2..3]).
prunes(subcircuit([2, X, Y, 4]), [X, Y], [1\/3, 1\/3]).
prunes(subcircuit([2, 1, X, Y]), [X, Y], [3..3, 4..4]).
prunes(routes([1, _], [X, _, _], [load([6, 5, 3], 9)]), [X], [0\/3]).
prunes(( [S, T] ins 0..20, routes([2], [_, _], [time(1, [S, T], 12, [[0,1,2],[3,0,4],[5,4,0]])]) ),
       [S, T], [7..9, 3..5]).
prunes(( [L, M] ins 0..7,
         bin_packing([item(_, 4), item(_, 3), item(_, 5)], [bin(1, L), bin(2, M)]) ),
       [L, M], [5..7, 5..7]).
prunes(( X in 0..5, diffn([[0-3, 0-2, 0-2], [X-1, 1-1, 1-1]]) ), [X], [3..5]).
prunes(( S in 0..2, cumulatives([task(0, 4, _, 2, 1), task(S, 3, _, 2, M)],
                                [machine(1, 3), machine(2, 3)], [bound(upper)]) ), [M], [2..2]).
prunes(( S in 0..2, optional_cumulative([task(0, 4, _, 1, 1), task(S, 3, _, 1, P)]) ), [P], [0..0]).
prunes(( S in 0..1, flexible_tasks([task(0, _, _, 1, [1-5]), task(S, D, _, M, [1-2, 2-7])]) ),
       [D, M], [7..7, 2..2]).
prunes(( S in 0..9, serialized_with_setups([0, S], [2, 2], [[0, 3], [1, 0]]) ), [S], [5..9]).

refused(minimum(_, foo), type_error(list, foo)).
refused(maximum_arg([1, a], _), type_error(integer, a)).
refused(count(1, [_], <, 1), domain_error(count_relation, <)).
refused(sliding_sum(0, 1, 0, [_]), type_error(positive_integer, 0)).
refused(value_precede_chain([1, 1], [_]), domain_error(distinct_values, [1, 1])).
refused(sorting(_, _, _), instantiation_error).
refused(assignment([1], [1, 2]), domain_error(list_of_length(1), [1, 2])).
refused(routes([_], [_], [cost(_, [[0]])]), domain_error(list_of_length(2), [[0]])).
refused(routes([_], [_], [speed(3)]), domain_error(routes_option, speed(3))).
refused(bin_packing([item(1)], []), type_error(item/2, item(1))).
refused(bin_packing([], [bin(1, _), bin(1, _)]), domain_error(distinct_bins, [1, 1])).
refused(diffn([[0-1], [0-1, 2-2]]), domain_error(list_of_length(1), [0-1, 2-2])).
refused(cumulatives([], [], [bound(tight)]), domain_error(cumulatives_option, bound(tight))).
refused(optional_cumulative([task(0, 1, 1, 1, yes)]), type_error(integer, yes)).
refused(flexible_tasks([task(_, _, _, _, [1-0])]), type_error(positive_integer, 0)).
refused(serialized_with_setups([_], [1], [[-1]]), type_error(nonneg, -1)).

two_trips(Firsts, Nexts) :-
    routes(Firsts, Nexts, [load([2, 2], 3)]).

:- begin_tests(globals).

test(brute_force, forall(family(Family))) :-
    agrees(Family, 1, 40).

test(every_export_has_a_family, Missing == []) :-
    module_property(lsdl_globals, exports(Exports)),
    findall(Name, ( member(Name/_, Exports), \+ family(Name) ), Missing).

test(prunes, [forall(prunes(Goal, Vars, Expected)), true(Domains == Expected)]) :-
    call(Goal),
    maplist(fd_dom, Vars, Domains).

test(bad_arguments, [forall(( refused(Goal, Error), member(Use, [Goal, _ #<==> Goal,
                                                                 lsdl_soft(Goal, 1),
                                                                 lsdl_assume(Goal, _)]) )),
                     error(Error)]) :-
    call(Use).

test(sorts_any_length, forall(between(0, 33, Length))) :-
    set_random(seed(Length)),
    randseq(Length, 99, Values),
    same_length(Values, Vars),
    sorting(Vars, _, Sorted),
    Vars = Values,
    msort(Values, Expected),
    Sorted == Expected.

test(too_few_bins_are_refuted_at_once, fail) :-
    findall(item(_, 3), between(1, 10, _), Items),
    findall(bin(Id, _), between(1, 8, Id), Bins),
    maplist(arg(2), Bins, Loads),
    Loads ins 0..7,
    assertion(\+ \+ bin_packing(Items, Bins)),
    bin_packing(Items, Bins),
    maplist(arg(1), Items, Places),
    Places ins 1..4.

test(extremes_of_a_long_list, Found == [1, 300, 257, 256]) :-
    length(Vars, 300),
    Vars ins 1..300,
    Found = [Min, Max, Lowest, Highest],
    maplist(call, [ minimum(Min, Vars), maximum(Max, Vars), minimum_arg(Vars, Lowest),
                    maximum_arg(Vars, Highest) ]),
    numlist(45, 300, Front),
    numlist(1, 44, Back),
    append(Front, Back, Vars).

test(the_empty_tour_counts, Count == 21) :-
    length(Successors, 4),
    subcircuit(Successors),
    aggregate_all(count, label(Successors), Count).

% Three lists, some empty, of the four customers.
test(each_plan_of_routes_is_one_solution, Count == 360) :-
    Vars = [A, B, C|Nexts],
    length(Nexts, 4),
    routes([A, B, C], Nexts),
    aggregate_all(count, label(Vars), Count).

test(a_setup_is_only_between_neighbours, Starts == [0, 1, 2]) :-
    Starts = [0, _, _],
    Starts ins 0..2,
    serialized_with_setups(Starts, [1, 1, 1], [[0, 0, 9], [9, 0, 0], [9, 9, 0]]),
    label(Starts).

test(residual_goals, Goals == [lsdl_globals:bin_packing([item(B, 2), item(1, 1)], Bins)]) :-
    bin_packing([item(Bin, 2), item(1, 1)], [bin(1, L), bin(2, M)]),
    copy_term([Bin, L, M], [B, L1, M1], All),
    Bins = [bin(1, L1), bin(2, M1)],
    exclude([_:Goal]>>(Goal = (_ in _)), All, Goals).

test(is_blamed_as_posted, Core == [nvalue(1, [X, Y]), X #< Y]) :-
    [X, Y] ins 1..9,
    lsdl_explain([nvalue(1, [X, Y]), maximum(_, [X, Y]), X #< Y], Core).

test(conflicts_are_as_posted, Goals == [nvalue(1, [X, Y])]) :-
    [X, Y] ins 1..9,
    with_options([mode(batch)], ( nvalue(1, [X, Y]), lsdl_hint([X, Y], [1, 2]) )),
    lsdl_conflicts(Goals).

test(a_predicate_that_posts_one_is_a_wish, Penalty == 5) :-
    lsdl_soft(two_trips([First], [X, Y]), 5),
    [First, X, Y] ins 0..2,
    lsdl_solve([First, X, Y], [penalty(Penalty), status(optimal)]).

test(plain_outputs_are_computed,
     [ forall(member(Goal, [ bin_packing([item(X, 2)], [bin(1, _), bin(2, _)]),
                             optional_cumulative([task(X, 2, _, 1, 1)]),
                             cumulatives([task(X, 2, _, 1, 1)], [machine(1, 1)]),
                             flexible_tasks([task(0, _, _, X, [1-3, 2-4])])
                           ])),
       true(Truth == 1)
     ]) :-
    Truth #<==> Goal,
    X = 2.

:- end_tests(globals).
