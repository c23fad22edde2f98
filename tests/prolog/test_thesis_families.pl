:- module(test_thesis_families, []).

/** <module> The generators, models and checks behind `make thesis`
*/

:- use_module(library(plunit)).
:- use_module('../thesis/support/families').
:- use_module('../thesis/support/generators').
:- use_module('../thesis/support/trials').
:- use_module(support/checkout).
:- use_module(support/subprocess).

:- begin_tests(thesis_generators).

test(exact_density_and_tightness, Count-Sizes == 38-[15]) :-
    random_problem(shape(20, 10, 20, 15), 1, problem(20, 10, Constraints)),
    aggregate_all(count, X-Y, ( member(forbidden(X, Y, _), Constraints), X < Y ), Count),
    findall(Size,
            ( member(forbidden(_, _, Pairs), Constraints), sort(Pairs, Set), length(Set, Size) ),
            All),
    sort(All, Sizes).

test(seed_decides, true((First == Again, First \== Other))) :-
    maplist(random_problem(shape(8, 4, 50, 50)), [1, 2, 1], [First, Other, Again]).

test(planted_solution_holds,
     [forall(member(Reading, [every, offending])), true(call(Check, Solution))]) :-
    planted_problem(Reading, shape(15, 10, 60, 75), 1, Binary, Solution),
    binary_problem(Binary, problem(_, Check)).

test(pattern, Pattern == [0-1, 1-1, 0-0]) :-
    permutation_pattern([3, 1, 4, 2], Pattern).

:- end_tests(thesis_generators).

:- begin_tests(thesis_families).

%   small(?Family, ?Values): few enough assignments of Values to try them all.

small(permutation(5), [1, 2, 3, 4, 5]).
small(chain(3, 6), [1, 2, 3, 4, 5, 6]).
small(planted(every, 5, 3, 60, 50), [0, 1, 2]).
small(board(4), [0, 1]).

one_of(Values, Value) :-
    member(Value, Values).

test(model_and_check_agree, [forall(small(Family, Values)), Modelled == Checked]) :-
    family_problem(Family, problem(Model, Check)),
    findall(Vars, ( call(Model, Vars), maplist(one_of(Values), Vars) ), Modelled),
    Modelled = [First|_],
    same_length(First, Any),
    findall(Any, ( maplist(one_of(Values), Any), call(Check, Any) ), Checked).

cars(Problem) :-
    checkout_path('examples/data/cars12.txt', File),
    family_problem(cars_in(File), Problem).

sequence([2, 1, 4, 3, 0, 4, 2, 3, 0, 1, 0, 1], true).
sequence([2, 1, 4, 3, 0, 4, 2, 3, 1, 0, 1, 0], false).      % three in a row with option 2
sequence([2, 1, 4, 3, 0, 4, 2, 3, 0, 1, 0, 4], false).      % the wrong demand
sequence([0, 0, 1, 3, 4, 2, 1, 4, 3, 2, 0, 1], false).      % two in a row with option 1

test(cars, [forall(sequence(Slots, Valid)), Verdicts == [Valid, Valid]]) :-
    cars(problem(Model, Check)),
    findall(Verdict,
            (   member(Test, [Model, Check]),
                ( call(Test, Slots) -> Verdict = true ; Verdict = false )
            ),
            Verdicts).

:- end_tests(thesis_families).

:- begin_tests(thesis_trials).

outcome(queens(8), [preset(genet)], satisfied).
outcome(queens(3), [preset(genet), max_iterations(50)], unknown).
outcome(queens(3), [preset(genet), max_moves(50)], unknown).
outcome(random(10, 4, 70, 90), [preset(genet), lazy(true)], failed).

test(status, [forall(outcome(Family, Options, Expected)), Status == Expected]) :-
    trials(Family, [Options], [1], [[Run]]),
    get_dict(status, Run, Status).

test(a_limit_on_moves_does_not_change_the_run, Limited == Free) :-
    trials(chain(10, 11), [[preset(genet)], [preset(genet), max_moves(1_000_000)]], [1], RunLists),
    maplist(mean(moves), RunLists, [Free, Limited]).

test(report_without_data, true(once(sub_string(Output, _, _, _, "5 skipped")))) :-
    checkout_path('tests/thesis/run.pl', Script),
    current_prolog_flag(executable, Swipl),
    in_scratch_directory(Empty,
                         must_run(Swipl, ['-f', none, '--no-packs', Script, '--seeds=1', general],
                                  [environment(['LSDL_DATA'=Empty])], Output)).

:- end_tests(thesis_trials).
