:- module(bench_learning, []).

/** <module> Proofs: hard ones, small ones, and a series of them on one model
*/

:- use_module(library(lsdl)).
:- use_module(library(random), [random_between/3, randseq/3]).
:- use_module('../../../examples/lib/dimacs').
:- use_module('../../../examples/lib/jobshop').
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../prolog/support/data').
:- use_module('../support/examples').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

measure(Seeds) :-
    hard_proofs(Seeds),
    small_proofs(Seeds),
    questions(Seeds).

medians(Seeds, Goal, Medians) :-
    findall(Row, ( member(Seed, Seeds), isolated([seed(Seed)], call(Goal, Seed), Row) ), Rows),
    column_medians(Rows, Medians).


                 /*******************************
                 *         HARD PROOFS          *
                 *******************************/

hard_proofs(Seeds) :-
    Columns = ["Proof", "Time", "Conflicts", "Limit", "Within it"],
    report_table("Two hard proofs",
                 "The models of `examples/`, posting included. The limit for ft10 is what release \c
                  0.1.0 took. Median seconds of CPU time.", Columns),
    forall(hard_proof(Label, Files, Limit, Proof),
           (   member(Relative, Files),
               data_file(Relative, File)
           ->  medians(Seeds, timed_proof(Proof, File), [Seconds, Conflicts]),
               report_row([Label, seconds(Seconds), "~D"-[Conflicts], seconds(Limit),
                           target(Seconds =< Limit)])
           ;   absent_data(Reason),
               report_skipped([Label], Columns, Reason)
           )).

hard_proof("mug88_1 has no 3-colouring", ['coloring/mug88_1.col', '../faults/mug88_1.col'], 1.0,
           not_three_colours).
hard_proof("930 is least for ft10", ['jobshop/ft10.txt'], 0.8, least_makespan(930)).

timed_proof(Proof, File, _, [Seconds, Conflicts]) :-
    proof_goal(Proof, File, Goal),
    must_hold(cpu_seconds(Goal, Seconds)),
    lsdl_statistics(conflicts, Conflicts).

proof_goal(not_three_colours, File, \+ ( Module:colouring(Graph, 3, Xs), lsdl_solve(Xs) )) :-
    example_module(colouring, lsdl, Module),
    read_dimacs(File, Graph).
proof_goal(least_makespan(Least), File,
           ( lsdl_batch(Module:job_shop(Jobs, Starts, Makespan)),
             lsdl_solve(Starts, [minimize(Makespan)]),
             Makespan == Least
           )) :-
    example_module(jobshop, lsdl, Module),
    read_jobshop(File, Jobs).


                 /*******************************
                 *         SMALL PROOFS         *
                 *******************************/

small_proofs(Seeds) :-
    report_table("Proving an optimum, beside listing all solutions",
                 "Small models with random costs. Listing is `label/1` with a running minimum. \c
                  Median milliseconds of CPU time.",
                 ["Model", "Solutions", "Listing", "`minimize/1`", "`labeling([min(C)], Xs)`",
                  "Ratio of the slower", "At most 1"]),
    forall(member(Model, [queens(9), knapsack(14), layout(7), sum_of_products(6), parity(16)]),
           (   medians(Seeds, small_proof(Model), [Count, Listing, Solving, Labeling]),
               Ratio is max(Solving, Labeling) / Listing,
               report_row(["~w"-[Model], "~D"-[Count], "~1f"-[Listing*1000], "~1f"-[Solving*1000],
                           "~1f"-[Labeling*1000], "~2f"-[Ratio], target(Ratio =< 1)])
           )).

small_proof(Model, Seed, [Count, Listing, Solving, Labeling]) :-
    timed_on(Model, Seed, Xs, Cost, aggregate_all(count-min(Cost), label(Xs), All), All,
             Count-Least, Listing),
    timed_on(Model, Seed, Xs, Cost, lsdl_solve(Xs, [minimize(Cost)]), Cost, Solved, Solving),
    timed_on(Model, Seed, Xs, Cost, labeling([min(Cost)], Xs), Cost, Labeled, Labeling),
    must_hold(maplist(==(Least), [Solved, Labeled])).

:- meta_predicate timed_on(+, +, ?, ?, 0, ?, -, -).

timed_on(Model, Seed, Xs, Cost, Goal, Template, Result, Seconds) :-
    findall(Template-Time,
            ( set_random(seed(Seed)), small(Model, Xs, Cost), cpu_seconds(Goal, Time) ),
            [Result-Seconds]).

small(queens(N), Xs, Cost) :-
    permutation_of(N, Xs),
    foldl(off_diagonals, Xs, [], _),
    random_sum(Xs, Cost).
small(knapsack(N), Xs, Cost) :-
    length(Xs, N),
    Xs ins 0..1,
    random_sum(Xs, Load),
    Load #>= 25 * N,
    random_sum(Xs, Cost).
small(layout(N), Xs, Cost) :-
    permutation_of(N, Xs),
    pairwise(distance, Xs, Distances),
    random_sum(Distances, Cost).
small(sum_of_products(N), Xs, Cost) :-
    length(Xs, N),
    Xs ins -2..2,
    pairwise(product, Xs, Products),
    random_sum(Products, Cost).
small(parity(N), Xs, Cost) :-
    length(Xs, N),
    Xs ins 0..1,
    maplist(random_sum(Xs), [First, Second]),
    First mod 7 #= 3,
    Cost #= Second mod 101.

permutation_of(N, Xs) :-
    length(Xs, N),
    Xs ins 1..N,
    all_different(Xs).

off_diagonals(X, Earlier, [X|Earlier]) :-
    foldl(off_diagonal(X), Earlier, 1, _).

off_diagonal(X, Y, Apart, Next) :-
    abs(X - Y) #\= Apart,
    Next is Apart + 1.

:- meta_predicate pairwise(3, +, -).

pairwise(_, [], []).
pairwise(Goal, [X|Xs], Results) :-
    maplist(call(Goal, X), Xs, Own),
    pairwise(Goal, Xs, Others),
    append(Own, Others, Results).

distance(X, Y, Distance) :- Distance #= abs(X - Y).

product(X, Y, Product) :- Product #= X * Y.

random_sum(Xs, Sum) :-
    same_length(Xs, Weights),
    maplist(random_between(1, 99), Weights),
    scalar_product(Weights, Xs, #=, Sum).


                 /*******************************
                 *          QUESTIONS           *
                 *******************************/

questions(Seeds) :-
    report_table("Fifty questions, beside fifty fresh searches",
                 "Three random assumptions are in force, and each question replaces the oldest. A \c
                  fresh search has a new store, whose posting is not timed. The formula has 4.2 \c
                  clauses for each variable; the shop's makespan is held at its least. Median \c
                  seconds of CPU time.",
                 ["Model", "Without a solution", "In one store", "Afresh", "Ratio", "At most 0.2"]),
    forall(member(Model, [three_sat(200), job_shop(11)]),
           (   medians(Seeds, series(Model), [Refuted, Kept, Afresh]),
               Ratio is Kept / Afresh,
               report_row(["~w"-[Model], Refuted, seconds(Kept), seconds(Afresh), "~2f"-[Ratio],
                           target(Ratio =< 0.2)])
           )).

series(Model, Seed, [Refuted, Kept, Afresh]) :-
    set_random(seed(Seed)),
    solvable_instance(Model, Instance),
    findall(Rule, ( between(1, 52, _), random_rule(Model, Rule) ), Rules),
    findall(Answer,
            (   append(_, [A, B, C|_], Rules),
                lsdl_batch(hard(Instance, Xs)),
                maplist(assume(Xs), [A, B, C], _),
                ask(Xs, Answer)
            ),
            Fresh),
    Rules = [First, Second|Later],
    lsdl_batch(hard(Instance, Vars)),
    maplist(assume(Vars), [First, Second], Held),
    foldl(next_question(Vars), Later, Answers, Held, _),
    pairs_keys_values(Answers, Verdicts, KeptTimes),
    must_hold(pairs_keys_values(Fresh, Verdicts, FreshTimes)),
    aggregate_all(count, member(false, Verdicts), Refuted),
    maplist(sum_list, [KeptTimes, FreshTimes], [Kept, Afresh]).

next_question(Xs, Rule, Verdict-Seconds, [Oldest, Older], [Older, New]) :-
    cpu_seconds(( assume(Xs, Rule, New), ask(Xs, Verdict-_), lsdl_retract(Oldest) ), Seconds).

ask(Xs, Verdict-Seconds) :-
    cpu_seconds(( lsdl_value(Xs, _) -> Verdict = true ; Verdict = false ), Seconds).

assume(Xs, is(Place, Value), Handle) :-
    nth1(Place, Xs, X),
    lsdl_assume(X #= Value, Handle).
assume(Xs, before(First, Second), Handle) :-
    maplist(place_in(Xs), [First, Second], [X, Y]),
    lsdl_assume(X #< Y, Handle).

place_in(Xs, Place, X) :- nth1(Place, Xs, X).

random_rule(three_sat(N), is(Place, Value)) :-
    random_between(1, N, Place),
    random_between(0, 1, Value).
random_rule(job_shop(N), before(First, Second)) :-
    random_between(1, N, Step),
    randseq(2, N, [A, B]),
    First is (A - 1) * N + Step,
    Second is (B - 1) * N + Step.

% With no solution at all, every question after the first would be trivial.
solvable_instance(three_sat(N), Instance) :-
    Count is round(4.2 * N),
    repeat,
    findall(Clause, ( between(1, Count, _), random_clause(N, Clause) ), Clauses),
    Instance = formula(N, Clauses),
    \+ \+ ( lsdl_batch(hard(Instance, Xs)), lsdl_solve(Xs) ),
    !.
solvable_instance(job_shop(N), shop(Jobs, Least)) :-
    findall(Job, ( between(1, N, _), random_job(N, Job) ), Jobs),
    findall(Makespan,
            (   lsdl_batch(hard(shop(Jobs, Makespan), Starts)),
                lsdl_solve(Starts, [minimize(Makespan)])
            ),
            [Least]).

random_clause(N, Clause) :-
    randseq(3, N, Places),
    findall(Place-Value, ( member(Place, Places), random_between(0, 1, Value) ), Clause).

random_job(N, Job) :-
    randseq(N, N, Machines),
    findall(Machine-Time, ( member(Machine, Machines), random_between(1, 99, Time) ), Job).

hard(formula(N, Clauses), Xs) :-
    length(Xs, N),
    Xs ins 0..1,
    maplist(post_clause(Xs), Clauses).
hard(shop(Jobs, Makespan), Starts) :-
    example_module(jobshop, lsdl, Module),
    Module:job_shop(Jobs, Starts, Makespan).

post_clause(Xs, [I-A, J-B, K-C]) :-
    maplist(place_in(Xs), [I, J, K], [X, Y, Z]),
    X #= A #\/ Y #= B #\/ Z #= C.
