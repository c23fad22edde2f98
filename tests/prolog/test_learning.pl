:- module(test_learning, []).

/** <module> Proofs that need the learner, its relaxation or its residues; and branching/1
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(yall)).
:- use_module(support/settings).
:- use_module(support/models).

% Each proof here is out of reach of plain tree search, so a limit on work tells the two apart.
refuted(Vars) :-
    \+ lsdl_solve(Vars, [max_iterations(3000000), status(_)]).

grows(Key, Goal, Growth) :-
    lsdl_statistics(Key, Before),
    call(Goal),
    lsdl_statistics(Key, After),
    Growth is After - Before.

occurrences(Value, Vars, Count) :-
    maplist({Value}/[Var, Is]>>(Is #<==> Var #= Value), Vars, Truths),
    sum(Truths, #=, Count).

at_least(Vars, Value, Least) :-
    occurrences(Value, Vars, Count),
    Count #>= Least.

works_at_most(sum, Most, Days) :-
    maplist([Shift, Works]>>(Works #<==> Shift #> 0), Days, Truths),
    sum(Truths, #=<, Most).
works_at_most(cardinality, Most, Days) :-
    global_cardinality(Days, [0-Off, 1-_, 2-_]),
    length(Days, Length),
    Off #>= Length - Most.

random_subset(Items, Subset) :-
    include([_]>>maybe, Items, Subset).

residue(mod(Modulus), Bits, Residue) :-
    sum(Bits, #=, Sum),
    Sum mod Modulus #= Residue.
residue(xor, Bits, Residue) :-
    foldl([Bit, Others, Others #\ Bit]>>true, Bits, 0, Parity),
    Residue #<==> Parity.

% The edges of a graph with three at each vertex. Each is counted at both ends, so the vertices'
% parities cannot add up to an odd number (Tseitin, 1968).
stars(Count, Stars, Edges) :-
    length(Ring, Count),
    Half is Count // 2,
    length(Chords, Half),
    append(Ring, Chords, Edges),
    Edges ins 0..1,
    append(Chords, Chords, Ends),
    random_permutation(Ends, Shuffled),
    Ring = [First|Rest],
    append(Rest, [First], Next),
    maplist([A, B, C, [A, B, C]]>>true, Ring, Next, Shuffled, Stars).

:- begin_tests(learning).

test(a_clique_has_too_few_colours) :-
    length(Vars, 25),
    Vars ins 1..24,
    pairwise_different(Vars),
    refuted(Vars).

test(a_roster_is_overbooked, forall(member(Spelling, [sum, cardinality]))) :-
    length(People, 14),
    maplist([Days]>>( length(Days, 12), Days ins 0..2 ), People),
    maplist(works_at_most(Spelling, 7), People),
    transpose(People, Columns),
    maplist([Day]>>maplist(at_least(Day), [1, 2], [5, 4]), Columns),
    append(People, Vars),
    refuted(Vars).

test(parities_contradict, forall(member(Spelling, [mod(2), xor]))) :-
    set_random(seed(3)),
    stars(200, [Odd|Even], Edges),
    residue(Spelling, Odd, 1),
    maplist({Spelling}/[Star]>>residue(Spelling, Star, 0), Even),
    refuted(Edges).

test(a_system_of_residues_is_solved, forall(member(Modulus, [2, 3]))) :-
    set_random(seed(Modulus)),
    Last is Modulus - 1,
    length(Vars, 40),
    Vars ins 0..Last,
    same_length(Vars, Planted),
    maplist(random_between(0, Last), Planted),
    pairs_keys_values(Pairs, Vars, Planted),
    length(Subsets, 36),
    maplist(random_subset(Pairs), Subsets),
    maplist({Modulus}/[Subset]>>( pairs_keys_values(Subset, Terms, Values),
                                  sum_list(Values, Sum),
                                  Residue is Sum mod Modulus,
                                  residue(mod(Modulus), Terms, Residue)
                                ),
            Subsets),
    lsdl_solve(Vars, [max_iterations(3000000)]).

test(an_equation_has_one_solution_in_a_wide_box, Rest =:= 5) :-
    [X, Y] ins 0..900000000,
    Rest = 899999963*X - 777777781*Y,
    Rest #= 5,
    lsdl_solve([X, Y], [max_iterations(3000000)]).

test(conflicts_and_nogoods_are_counted, true(( Conflicts > Nogoods, Nogoods > 0 ))) :-
    pigeons(7, Pigeons),
    grows(conflicts, grows(nogoods, refuted(Pigeons), Nogoods), Conflicts).

test(nogoods_outlast_withdrawn_assumptions, true(Again < First / 5)) :-
    pigeons(7, [Pigeon|Others]),
    Extra in 1..9,
    Extra #\= Pigeon,
    lsdl_assume(Extra #> 2, Handle),
    grows(conflicts, refuted(Others), First),
    lsdl_retract(Handle),
    lsdl_assume(Extra #< 8, _),
    grows(conflicts, refuted(Others), Again).

test(nogoods_go_with_what_they_rest_on) :-
    length(Vars, 8),
    Vars ins 1..16,
    findall(I-J, ( between(1, 8, I), between(1, I, J), J < I ), Pairs),
    maplist({Vars}/[I-J]>>( nth1(I, Vars, X), nth1(J, Vars, Y), abs(X - Y) #> 1 ), Pairs),
    forall(member(Top, [14, 13, 15, 14, 15]),
           (   \+ \+ ( Vars ins 1..Top, lsdl_solve(Vars) )
           ->  Top == 15
           ;   Top < 15
           )).

test(a_proof_needs_no_more_memory_than_it_is_given) :-
    pigeons(8, Pigeons),
    lsdl_statistics(memory, Used),
    Limit is Used + 300000,
    \+ lsdl_solve(Pigeons, [memory_limit(Limit)]),
    lsdl_statistics(memory, After),
    After =< Limit.

test(a_knapsack_is_proved_by_its_relaxation, Status == optimal) :-
    set_random(seed(1)),
    length(Taken, 60),
    Taken ins 0..1,
    maplist([Numbers]>>( length(Numbers, 60), maplist(random_between(1, 1000), Numbers) ),
            [Weights, Volumes, Profits]),
    scalar_product(Weights, Taken, #=<, 12000),
    scalar_product(Volumes, Taken, #=<, 12000),
    scalar_product(Profits, Taken, #=, Profit),
    lsdl_solve(Taken, [maximize(Profit), max_iterations(300000), status(Status)]).

test(advice_is_followed_first, Rows == Expected) :-
    queens(8, Expected),
    once(labeling([down], Expected)),
    with_options([mode(batch)],
                 ( queens(8, Rows), lsdl_solve(Rows, [branching([[down]-Rows])]) )).

test(bad_advice_loses_no_solution, Sum-Status == 15-optimal) :-
    length(Vars, 5),
    Vars ins 1..9,
    all_different(Vars),
    sum(Vars, #=, Sum),
    lsdl_solve(Vars, [minimize(Sum), branching([[down]-[3, _|Vars], [ff]-[]]), status(Status)]).

test(advice_is_checked,
     [ forall(member(Phases-Error,
                     [ foo-type_error(list, foo),
                       [foo]-type_error(pair, foo),
                       [[sideways]-[]]-domain_error(labeling_option, sideways),
                       [[min(1)]-[]]-domain_error(branching_option, min(1)),
                       [[]-[a]]-type_error(integer, a)
                     ])),
       error(Error)
     ]) :-
    X in 1..3,
    lsdl_solve([X], [branching(Phases)]).

:- end_tests(learning).
