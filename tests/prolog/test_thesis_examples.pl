:- module(test_thesis_examples, []).

/** <module> The transformation and the continuous method of examples/thesis
*/

:- use_module(library(dcg/basics), [blanks//0, integer//1]).
:- use_module(library(dcg/high_order), [sequence//2]).
:- use_module(library(plunit)).
:- use_module('../../examples/thesis/integrator').
:- use_module('../../examples/thesis/network').
:- use_module('../../examples/thesis/problem').
:- use_module('../thesis/support/cadical').
:- use_module('../thesis/support/generators').
:- use_module('../thesis/support/published').
:- use_module(support/checkout).
:- use_module(support/subprocess).

:- forall(( member(Tool-Present, [cadical-has_cadical, 'libsundials-dev'-has_sundials]),
            \+ call(Present)
          ),
          format("Skipping the tests that need ~w, which is not installed.~n", [Tool])).

%   Figure 4.1: u1 = u2 and u2 < u3, with the values counted from 0.

figure(problem(3, 2, [ forbidden(0, 1, [[0, 1], [1, 0]]),
                       forbidden(1, 2, [[0, 0], [1, 0], [1, 1]])
                     ])).

small_problem(Problem) :-
    figure(Problem).
small_problem(problem(2, 2, [forbidden(1, 0, [[0, 1]]), forbidden(0, 1, [[1, 0], [1, 1]])])).
small_problem(Problem) :-
    between(1, 3, N),
    queens_problem(N, Problem).
small_problem(Problem) :-
    between(1, 10, Seed),
    random_problem(shape(3, 3, 100, 50), Seed, Problem).

%   Each solution as its labels, found without the network.

solution_labels(problem(N, D, Constraints), Labels) :-
    length(Values, N),
    Last is D - 1,
    maplist(between(0, Last), Values),
    forall(( member(forbidden(X, Y, Pairs), Constraints), nth0(X, Values, A), nth0(Y, Values, B) ),
           \+ memberchk([A, B], Pairs)),
    findall(Label, ( nth0(Variable, Values, Value), Label is Variable*D + Value + 1 ), Labels).

%   Sets are the sets of labels, valid or not, that pass Test; Expected are those of solutions.

passing(Problem, Test, Sets, Expected) :-
    Problem = problem(N, D, _),
    Count is N * D,
    numlist(1, Count, All),
    findall(On, ( foldl(maybe_on, All, On, []), once(call(Test, On)) ), Found),
    msort(Found, Sets),
    findall(Labels, solution_labels(Problem, Labels), Expected).

maybe_on(Label, [Label|On], On).
maybe_on(_, On, On).

%   The lines that Writer prints for Problem, after the opening comment.

written(Writer, Problem, Lines) :-
    problem_network(Problem, Network),
    with_output_to(string(Text), call(Writer, Network)),
    split_string(Text, "\n", "\n", [_|Lines]).

parse(Grammar, Line, Term) :-
    string_codes(Line, Codes),
    once(phrase(call(Grammar, Term), Codes)).

disjunction(Literals) --> sequence(literal, Literals), "0".
literal(Literal) --> integer(Literal), " ".

satisfies(Clauses, On) :-
    forall(member(Clause, Clauses), ( member(Literal, Clause), literal_holds(On, Literal) )).

literal_holds(On, Literal) :- memberchk(Literal, On).
literal_holds(On, Literal) :- Label is -Literal, Label > 0, \+ memberchk(Label, On).

equation(Products = Total) --> sequence(product, Products), "= ", integer(Total), " ;".
objective(Products) --> "min: ", sequence(product, Products), ";".
product(Labels) --> "+1 ", sequence(factor, Labels).
factor(Label) --> "x", integer(Label), blanks.

feasible(Equations, On) :-
    forall(member(Products = Total, Equations),
           aggregate_all(count, ( member(Labels, Products), subset(Labels, On) ), Total)).

opb(Objective, Network) :-
    write_opb(Network, Objective).

decodes(Network, On) :-
    labels_solution(Network, On, _).

run(Example, Arguments, Options, Status, Output) :-
    current_prolog_flag(executable, Swipl),
    checkout_path(examples, Directory),
    format(atom(Script), "thesis/~w.pl", [Example]),
    run_program(Swipl, ['-f', none, '--no-packs', Script|Arguments], [cwd(Directory)|Options],
                exit(Status), Output).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

:- begin_tests(thesis_transformation).

test(connections_4_7_to_4_11, Network == network(3, 2, [1-4, 2-3, 3-5, 4-5, 4-6])) :-
    figure(Problem),
    problem_network(Problem, Network).

test(models_are_solutions, [forall(small_problem(Problem)), Models == Solutions]) :-
    written(write_cnf, Problem, [Header|Lines]),
    maplist(parse(disjunction), Lines, Clauses),
    Problem = problem(N, D, _),
    length(Clauses, Count),
    format(string(Header), "p cnf ~d ~d", [N*D, Count]),
    passing(Problem, satisfies(Clauses), Models, Solutions).

test(feasible_points_are_solutions, [forall(small_problem(Problem)), Points == Solutions]) :-
    written(opb(zero), Problem, Lines),
    maplist(parse(equation), Lines, Equations),
    passing(Problem, feasible(Equations), Points, Solutions).

test(only_solutions_decode, [forall(small_problem(Problem)), Decoded == Solutions]) :-
    problem_network(Problem, Network),
    passing(Problem, decodes(Network), Decoded, Solutions).

test(objective_4_18, Products == [[1, 4], [2, 3], [3, 5], [4, 5], [4, 6]]) :-
    figure(Problem),
    written(opb(violation), Problem, [Line|_]),
    parse(objective, Line, Products).

test(cadical_agrees, [condition(has_cadical), Theirs == Ours]) :-
    findall(Problem,
            (   between(1, 8, N),
                queens_problem(N, Problem)
            ;   between(1, 60, Seed),
                random_problem(shape(12, 5, 50, 38), Seed, Problem)
            ),
            Problems),
    maplist(cadical_verdict, Problems, Theirs),
    maplist(lsdl_verdict, Problems, Ours),
    sort(Ours, [failed, satisfied]).

command(['4'], 0, "p cnf 16 80\n").
command(['data/petersen.col', '--colours=3'], 0, "p cnf 30 85\n").
command(['data/frb6-4-1.csp', '--to=opb'], 0, "#variable= 24 #constraint= 62 ").
command(['2', '--to=opb', '--objective=zero'], 0, "sizeproduct= 8\n+1 x1 +1 x2 = 1 ;").
command(['data/petersen.col'], 2, "needs --colours=K").
command(['0'], 2, "above 0").
command(['none.csp'], 2, "cannot open").
command(['4', '--seed=1'], 2, "--seed").

test(command_line, [forall(command(Arguments, Status, Text)), true(says(Output, Text))]) :-
    run(transform, Arguments, [], Status, Output).

:- end_tests(thesis_transformation).

:- begin_tests(thesis_continuous).

queens_run(N, Options, Network, Run) :-
    queens_problem(N, Problem),
    problem_network(Problem, Network),
    integrate(Network, Options, Run).

test(table_5_1, [condition(has_sundials), Ours == Published]) :-
    findall(N-Count, published('5.1', queens(N), [Count, _]), Published),
    findall(N-Count,
            ( between(4, 10, N), queens_run(N, [steps(1)], _, run(_, Count, _, _)) ),
            Ours).

test(comes_to_rest_at_a_solution, [condition(has_sundials), Found == Solutions]) :-
    findall(Labels,
            (   between(1, 10, Seed),
                queens_run(4, [seed(Seed)], _, run(End, _, _, _)),
                ( End = on(Labels) -> true ; Labels = End )
            ),
            Ends),
    sort(Ends, Found),
    queens_problem(4, Problem),
    findall(Labels, solution_labels(Problem, Labels), Solutions).

test(solved, [condition(has_sundials), true(says(Output, "Solved and checked"))]) :-
    run(continuous, ['data/frb6-4-1.csp'], [], 0, Output).

test(no_solution_is_no_proof, [condition(has_sundials), true(says(Output, "Gave up"))]) :-
    run(continuous, ['3', '--steps=2000'], [], 4, Output).

test(without_a_compiler, true(says(Output, "libsundials-dev"))) :-
    run(continuous, ['4'], [environment(['CC'=false])], 1, Output).

:- end_tests(thesis_continuous).
