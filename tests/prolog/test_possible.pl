:- module(test_possible, []).

/** <module> lsdl_possible/2,3 and lsdl_diverse/3,4 against brute force
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/models).
:- use_module(support/puzzles).
:- use_module(support/settings).
:- use_module(support/vocabulary).

% As fd_dom/2 writes them.
values_domain(Values, Domain) :-
    list_to_fdset(Values, Set),
    fdset_to_range(Set, Range),
    X in Range,
    fd_dom(X, Domain).

columns_domains(Solutions, Domains) :-
    transpose(Solutions, Columns),
    maplist(values_domain, Columns, Domains).

assumed(Constraint-_) :-
    lsdl_assume(test_puzzles:Constraint, _).

% Posts a random problem if it can, and has its solutions.
problem(Seed, Kinds, Vars, Solutions, Post) :-
    set_random(seed(Seed)),
    length(Vars, 4),
    random_between(1, 4, Count),
    random_rules(Vars, Count, Kinds, Rules),
    random_between(0, 2, Extra),
    random_rules(Vars, Extra, [plain], Assumed),
    append(Rules, Assumed, All),
    rule_solutions(Vars, All, Solutions),
    Post = ( Vars ins 1..4, maplist(assumed, Assumed), maplist(posted, Rules) ).

possible_agrees(Seed, Kinds) :-
    problem(Seed, Kinds, Vars, Solutions, Post),
    (   Post,
        maplist(fd_dom, Vars, Before),
        lsdl_possible(Vars, Domains)
    ->  columns_domains(Solutions, Domains),
        maplist(fd_dom, Vars, Before)
    ;   Solutions == []
    ).

diverse_agrees(Seed, Kinds) :-
    problem(Seed, Kinds, Vars, Solutions, Post),
    random_between(1, 9, Count),
    ( Post -> lsdl_diverse(Vars, Count, Copies) ; Copies = [] ),
    is_set(Copies),
    subset(Copies, Solutions),
    length(Solutions, Total),
    length(Copies, Found),
    Found =:= min(Count, Total),
    % A variable that stands in two places counts once, and hooks make each step dearer.
    forall(( Kinds == [plain], is_set(Vars), append(Earlier, [Copy|_], Copies), Earlier \== [] ),
           (   aggregate_all(max(D), ( member(S, Solutions), clearance(Earlier, S, D) ), Most),
               clearance(Earlier, Copy, Most)
           )).

clearance(Others, Solution, Least) :-
    aggregate_all(min(D), ( member(Other, Others), distance(Other, Solution, D) ), Least).

distance(As, Bs, Distance) :-
    foldl([A, B, D0, D]>>( A =:= B -> D = D0 ; D is D0 + 1 ), As, Bs, 0, Distance).

wide_rule(Vars, Rule) :-
    random_permutation(Vars, [X, Y, Z]),
    maplist(random_between(1, 30), [J, K]),
    random_member(Rule,
                  [ X #< Y, X + K #= Y, X + Y #= Z + K, X #\= Y + K, 2*X - Y #\= Z, 3*X #=< Y + K,
                    abs(X - Y) #> K, abs(X - Y) #= K, X #= 2*Y - K, X * Y #< 40*K, X mod 7 #\= 3,
                    X #> K #\/ Y #> Z + J, X #= max(Y, K), all_different([X, Y, Z]),
                    all_distinct([X, K, Y]), serialized([X, Y, Z], [J, K, 3]), #\ X in J..K,
                    cumulative([task(X, J, _, 1, _), task(Y, K, _, 2, _), task(Z, 9, _, 1, _)],
                               [limit(2)]),
                    cumulative([task(X, Y, _, 1, _), task(K, J, _, 1, _)]),
                    disjoint2([r(X, J, Y, K), r(20, 20, Z, 30)]), lex_chain([[X, Y], [K, Z]])
                  ]).

% A value is possible if the variable can be bound to it and the rest labeled.
wide_agrees(Seed) :-
    set_random(seed(Seed)),
    Vars = [_, _, _],
    random_between(1, 3, Count),
    length(Rules, Count),
    maplist(wide_rule(Vars), Rules),
    (   Vars ins 0..69,
        maplist(call, Rules),
        lsdl_possible(Vars, Domains)
    ->  maplist(labeled_domain(Vars), Vars, Domains)
    ;   \+ ( Vars ins 0..69, maplist(call, Rules), label(Vars) )
    ).

labeled_domain(Vars, Var, Domain) :-
    findall(Value, ( between(0, 69, Value), \+ \+ ( Var = Value, label(Vars) ) ), Values),
    values_domain(Values, Domain).

entry_agrees(Goal, Definition, Values) :-
    term_variables(Goal, Vars),
    findall(Vars, ( maplist([V]>>member(V, Values), Vars), \+ \+ Definition ), Solutions),
    values_domain(Values, Domain),
    (   Vars ins Domain,
        lsdl:Goal,
        lsdl_possible(Vars, Domains)
    ->  ( Vars == [] -> true ; columns_domains(Solutions, Domains) )
    ;   Solutions == []
    ).

small_entry(Goal, Definition, Values) :-
    entry(Goal, Definition, Values),
    term_variables(Goal, Vars),
    length(Vars, Arity),
    length(Values, Size),
    Size ^ Arity =< 700.

% The pigeons fit only if Spare is 1, which no search can prove.
spare_hole(Spare) :-
    Spare in 0..1,
    pigeons_unless(Spare, 21).

pigeons_unless(Spare, Count) :-
    length(Vars, Count),
    Vars ins 1..41,
    maplist({Spare}/[V]>>(V #=< 40 + Spare), Vars),
    findall(I-J, ( between(1, Count, J), between(2, J, Next), I is Next - 1 ), Pairs),
    maplist({Vars}/[I-J]>>( nth1(I, Vars, X), nth1(J, Vars, Y), abs(X - Y) #> 1 ), Pairs),
    findall(V, ( between(1, Count, I), V is 2*I - 1 ), Values),
    lsdl_hint([Spare|Vars], [1|Values]).

:- begin_tests(possible).

test(random_problems, forall(between(1, 200, Seed))) :-
    possible_agrees(Seed, [plain]).

test(with_other_libraries, forall(between(301, 380, Seed))) :-
    possible_agrees(Seed, [plain, hooked]).

test(under_any_defaults, forall(( setting(Options), Options \= [preset(_)|_],
                                  between(1, 9, Seed) ))) :-
    with_options(Options, possible_agrees(Seed, [plain])).

test(every_constraint, forall(small_entry(Goal, Definition, Values))) :-
    entry_agrees(Goal, Definition, Values).

test(wide_domains, forall(between(1, 100, Seed))) :-
    wide_agrees(Seed).

test(a_billion_values, Found == Expected) :-
    Vars = [X, Y, Z],
    N = 1000000000,
    pairs_keys_values(
        [ (X + Y #= Z, X #\= Y)-[1..999999999, 1..999999999, 3..N],
          (X + 5 #= Z, all_different(Vars))-[1..999999995, 1..N, 6..N],
          (serialized(Vars, [10, 100, 1]), X #< Y, Y #< Z)-[1..999999890, 11..999999900, 111..N],
          (X * Y #=< 1000000)-[1..1000000, 1..1000000, 1..N],
          (X #< 100 #\/ X #> Y + 1000)-[1..99\/1002..N, 1..N, 1..N]
        ], Goals, Expected),
    findall(Domains,
            (   member(Goal, Goals),
                Vars ins 1..N,
                Goal,
                lsdl_possible(Vars, Domains, [max_iterations(100000)])
            ),
            Found).

test(without_bounds, Domains == [inf.. -4\/4..sup, inf.. -2\/6..sup]) :-
    abs(X) #> 3,
    Y #= X + 2,
    lsdl_possible([X, Y], Domains).

test(endless_values_stay_undecided, Status-Last == partial-sup) :-
    X #= Y * Y,
    catch(( lsdl_possible([X], _), fail ), error(instantiation_error, _), true),
    lsdl_possible([X], [Domain], [status(Status), undecided([Rest])]),
    forall(( Z in Domain, indomain(Z) ), nth_integer_root_and_remainder(2, Z, _, 0)),
    W in Rest,
    fd_sup(W, Last).

test(integers_and_repeats, Domains == [1..2, 7..7, 1..2]) :-
    X in 1..2,
    lsdl_possible([X, 7, X], Domains).

test(a_copy, Domains == [2..3]) :-
    [X, Y] ins 1..3,
    X #> Y,
    copy_term(X-Y, Copy-_),
    X = 3,
    lsdl_possible([Copy], Domains).

test(wishes_do_not_count, Domains == [1..3]) :-
    X in 1..3,
    lsdl_soft(X #= 2, 1),
    lsdl_possible([X], Domains).

test(a_withdrawn_assumption, Found == [[3..3], [1..3]]) :-
    Vars = [X, Y, Z],
    Vars ins 1..3,
    all_different(Vars),
    lsdl_assume(Y + Z #= 3, small),
    lsdl_possible([X], With),
    lsdl_retract(small),
    lsdl_possible([X], Without),
    Found = [With, Without].

test(the_tentative_solution_stays, After == Before) :-
    queens(9, Rows),
    lsdl_value(Rows, Before),
    lsdl_possible(Rows, _),
    lsdl_diverse(Rows, 4, _),
    lsdl_value(Rows, After).

test(six_queens, forall(member(Options, [[], [threads(2)]]))) :-
    queens(6, Rows),
    lsdl_possible(Rows, Domains, Options),
    findall(Rows, label(Rows), Solutions),
    columns_domains(Solutions, Domains).

% Somewhere the learner has no room, and the ordinary search has.
test(any_memory_limit, Answered == true) :-
    queens(6, Rows),
    findall(Rows, label(Rows), Solutions),
    columns_domains(Solutions, Expected),
    lsdl_statistics(memory, Used),
    findall(Domains,
            (   between(0, 40, Step),
                Bytes is Used + 10000 * Step,
                catch(lsdl_possible(Rows, Domains, [memory_limit(Bytes)]),
                      error(resource_error(memory), _), fail)
            ),
            Found),
    ( Found = [_|_], maplist(==(Expected), Found) -> Answered = true ; Answered = Found ).

test(every_limit_tells_the_truth, forall(between(0, 30, Limit))) :-
    queens(6, Rows),
    lsdl_possible(Rows, Domains, [max_iterations(Limit), status(Status), undecided(Rest)]),
    findall(Rows, label(Rows), Solutions),
    forall(( nth1(I, Rest, Open), between(1, 6, V) ),
           (   Status \== unknown, nth1(I, Domains, Domain), V in Domain
           ->  \+ V in Open,
               once(( member(S, Solutions), nth1(I, S, V) ))
           ;   V in Open
           ->  Status \== complete
           ;   \+ ( member(S, Solutions), nth1(I, S, V) )
           )).

test(a_hard_value_is_undecided, Found == partial-[1..1]-[0..0]) :-
    spare_hole(Spare),
    lsdl_possible([Spare], Domains, [time_limit(0.2), status(Status), undecided(Rest)]),
    Found = Status-Domains-Rest,
    catch(( lsdl_possible([Spare], _, [time_limit(0.05)]), fail ),
          error(resource_error(time_limit), _), true).

test(an_interrupt_leaves_the_store, Value == 1) :-
    spare_hole(Spare),
    catch(call_with_time_limit(0.1, lsdl_possible([Spare], _)), time_limit_exceeded, true),
    lsdl_value(Spare, Value).

test(bad_arguments,
     forall(member(Goal-Error,
                   [ lsdl_possible(_, _)-instantiation_error,
                     lsdl_possible([_], _)-instantiation_error,
                     lsdl_possible([a], _)-type_error(integer, a),
                     lsdl_possible([], _, [count(1)])-domain_error(lsdl_option, count(1)),
                     lsdl_diverse(_, -1, _)-type_error(nonneg, -1),
                     lsdl_diverse(_, 1, _, [within(some)])-type_error(nonneg, some),
                     lsdl_diverse(_, 1, _, [minimize(_)])-instantiation_error
                   ]))) :-
    catch(( Goal, fail ), error(Error, _), true).

:- end_tests(possible).

:- begin_tests(diverse).

test(random_problems, forall(between(1, 80, Seed))) :-
    diverse_agrees(Seed, [plain]).

test(with_other_libraries, forall(between(151, 170, Seed))) :-
    diverse_agrees(Seed, [plain, hooked]).

test(near_the_best, forall(between(201, 250, Seed))) :-
    problem(Seed, [plain], Vars, Solutions, Post),
    Vars = [X, Y|_],
    random_between(0, 2, Slack),
    ( Post -> lsdl_diverse(Vars, 12, Copies, [maximize(X - 2*Y), within(Slack)]) ; Copies = [] ),
    findall(S, ( member(S, Solutions), S = [A, B|_],
                 \+ ( member([C, D|_], Solutions), C - 2*D > A - 2*B + Slack )
               ),
            Good),
    subset(Copies, Good),
    maplist(length, [Copies, Good], [Found, Total]),
    Found =:= min(12, Total),
    is_set(Copies).

test(wishes_come_first, Found == [[2, 3], [2, 3, 4, 5], [1, 2, 3, 4, 5], [3], [5], [2, 3]]) :-
    X in 1..5,
    lsdl_soft(X #> 1, 5),
    lsdl_soft(X #< 4, 1),
    findall(Sorted,
            (   member(Options, [ [], [within(1)], [within(inf)], [maximize(X)],
                                  [maximize(X), wishes(false)], [maximize(X), within(percent(67))]
                                ]),
                lsdl_diverse(X, 9, Copies, Options),
                msort(Copies, Sorted)
            ),
            Found).

test(any_term, Sorted == [f(1, Other, a), f(2, Other, a)]) :-
    X in 1..2,
    lsdl_diverse(f(X, Other, a), 3, Copies),
    msort(Copies, Sorted).

test(nothing_to_choose, Found == [[done], []]) :-
    lsdl_diverse(done, 3, One),
    lsdl_diverse(done, 0, None),
    Found = [One, None].

test(thirty_queens) :-
    queens(30, Rows),
    lsdl_diverse(Rows, 5, Copies),
    length(Copies, 5),
    maplist(safe_queens, Copies),
    forall(( append(_, [A|Rest], Copies), member(B, Rest) ), ( distance(A, B, D), D >= 28 )).

test(a_limit_is_no_proof, Status-Copies == partial-[1]) :-
    spare_hole(Spare),
    lsdl_diverse(Spare, 2, Copies, [time_limit(0.2), status(Status)]),
    catch(( lsdl_diverse(Spare, 2, _, [max_iterations(500)]), fail ),
          error(resource_error(max_iterations), _), true).

test(nor_is_the_best_so_far, Status == unproved) :-
    spare_hole(Spare),
    lsdl_diverse(Spare, 1, [1], [minimize(Spare), max_iterations(500), status(Status)]).

:- end_tests(diverse).
