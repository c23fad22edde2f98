:- module(test_examples, []).

/** <module> The examples as their users run them, and the checks they apply to answers
*/

:- use_module(library(filesex)).
:- use_module(library(plunit)).
:- use_module('../../examples/lib/carseq').
:- use_module('../../examples/lib/celar').
:- use_module('../../examples/lib/dimacs').
:- use_module('../../examples/lib/frb').
:- use_module('../bench/support/examples').
:- use_module(support/checkout).
:- use_module(support/data).
:- use_module(support/subprocess).

%   run(+Example, +Arguments, +Files, -Status, -Output): run it in a scratch directory that holds
%   Files, which are Name-Lines. The argument data(Name) is a file of examples/data.

run(Example, Arguments, Files, Status, Output) :-
    format(atom(Relative), "examples/~w.pl", [Example]),
    checkout_path(Relative, Script),
    maplist(argument, Arguments, Words),
    in_scratch_directory(Directory,
                         (   forall(member(Name-Lines, Files), write_file(Directory, Name, Lines)),
                             swipl(Directory, [Script|Words], Status, Output)
                         )).

swipl(Directory, Words, Status, Output) :-
    current_prolog_flag(executable, Swipl),
    run_program(Swipl, ['-f', none, '--no-packs'|Words], [cwd(Directory)], exit(Status), Output).

argument(data(Name), File) :-
    !,
    atom_concat('examples/data/', Name, Relative),
    checkout_path(Relative, File).
argument(Word, Word).

says(Output, Text) :-
    sub_string(Output, _, _, _, Text),
    !.

%   answer(+Example, +Arguments, -Keys, -Values): the two columns that a successful run prints.

answer(Example, Arguments, Keys, Values) :-
    run(Example, Arguments, [], 0, Output),
    split_string(Output, "\n", "\n", Lines),
    once(append(Rows, [Last], Lines)),
    says(Last, "Solved and checked"),
    maplist(row, Rows, Keys, Values).

row(Line, Key, Value) :-
    split_string(Line, " ", "", Fields),
    maplist(number_string, [Key, Value], Fields).

in_example(Example, Goal) :-
    example_module(Example, lsdl, Module),
    call(Module:Goal).

%   A copy of the examples, with one piece of text in queens.pl replaced.

run_copied_queens(Old, New, Status, Output) :-
    checkout_path('examples/lib', Lib),
    checkout_path('examples/queens.pl', Original),
    checkout_path(prolog, Library),
    atom_concat('library=', Library, SearchPath),
    read_file_to_string(Original, Text, []),
    atomic_list_concat([Before, After], Old, Text),
    atomic_list_concat([Before, After], New, Edited),
    in_scratch_directory(Directory,
                         (   directory_file_path(Directory, lib, Copy),
                             copy_directory(Lib, Copy),
                             write_file(Directory, 'mine.pl', [Edited]),
                             swipl(Directory, ['-p', SearchPath, 'mine.pl', 8], Status, Output)
                         )).

:- begin_tests(example_answers).

test(colouring, Vertices == [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) :-
    answer(colouring, [data('petersen.col'), 3], Vertices, Colours),
    argument(data('petersen.col'), File),
    read_dimacs(File, Graph),
    assertion(in_example(colouring, proper_colouring(Graph, 3, Colours))).

test(queens, [ forall(member(Preset, ['--preset=auto', '--preset=genet', '--preset=max'])),
               true(memberchk(Columns, [[2, 4, 1, 3], [3, 1, 4, 2]]))
             ]) :-
    answer(queens, [4, Preset], [1, 2, 3, 4], Columns).

test(board, true(says(Output, ". Q . .\n"))) :-
    run(queens, [4, '--board'], [], 0, Output).

test(celar, Links == [0, 1, 2, 3, 4, 5, 6, 7]) :-
    answer(celar, [data('var-valley.txt')], Links, Frequencies),
    argument(data('var-valley.txt'), File),
    read_celar(File, Network),
    assertion(in_example(celar, interference_free(Network, Frequencies))).

test(frb, Variables == [0, 1, 2, 3, 4, 5]) :-
    answer(frb, [data('frb6-4-1.csp')], Variables, Values),
    argument(data('frb6-4-1.csp'), File),
    read_frb(File, Problem, []),
    assertion(in_example(frb, nothing_forbidden(Problem, Values))).

test(carseq, [ forall(member(Form, ['--form=tuples', '--form=element'])),
               Positions == [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
             ]) :-
    answer(carseq, [data('cars12.txt'), Form], Positions, Classes),
    argument(data('cars12.txt'), File),
    read_carseq(File, Problem),
    maplist(succ, Classes, Cars),
    assertion(in_example(carseq, within_capacity(Problem, Cars))).

test(carseq_prints_the_classes_of_the_file, true(says(Output, "1 70\n2 5\n3 70\n"))) :-
    run(carseq, ['c.txt'], ['c.txt'-['3 1 3', 1, 2, '70 2 1', '9 0 0', '5 1 0']], 0, Output).

test(carseq_soft_no_window, true(string_concat(_, "; proved optimal.\n", Output))) :-
    run(carseq, ['c.txt', '--soft'], ['c.txt'-['2 1 2', 1, 3, '0 1 1', '1 1 0']], 0, Output).

test(carseq_soft) :-
    run(carseq, ['c.txt', '--soft'], ['c.txt'-['4 1 2', 1, 2, '0 3 1', '1 1 0']], 0, Output),
    assertion(says(Output, "have option 1; the limit is 1")),
    assertion(says(Output, "violations 1; proved optimal")).

pictured(queens, [4], '\u265B').
pictured(carseq, [data('cars12.txt')], 'Option 1: 1 in 2').
pictured(colouring, [data('petersen.col'), 3], 'Violations').
pictured(celar, [data('var-valley.txt')], 'Violations').
pictured(frb, [data('frb6-4-1.csp')], 'Violations').
pictured(timetable, [], 'Mathematics (20)').

test(svg, [forall(pictured(Example, Arguments, Label))]) :-
    in_scratch_directory(Directory,
                         (   directory_file_path(Directory, 'p.svg', File),
                             run(Example, ['--svg', File|Arguments], [], 0, _),
                             load_xml(File, Svg, [max_errors(0)])
                         )),
    once(sub_term(element(text, _, [Label]), Svg)).

test(renamed_frb, true(says(Output, "0 1\n1 0\n"))) :-
    run(frb, ['mine.txt', '--variables=2', '--values=2'],
        ['mine.txt'-['0 1: (0 0) (0 1) (1 1)']], 0, Output).

test(demo, [forall(member(Seed, ['--seed=1', '--seed=2', '--seed=3'])), Repairs == 3]) :-
    run(demo, [Seed], [], 0, Output),
    split_string(Output, "\n", " ", Lines),
    aggregate_all(count,
                  ( nextto(Add, Moved, Lines), says(Add, "Add  "), says(Moved, "Moved  ") ),
                  Repairs).

test(seed_decides_the_answer) :-
    answer(queens, [20, '--seed=1'], _, First),
    answer(queens, [20, '--seed', 1], _, Again),
    answer(queens, [20, '--seed=2'], _, Other),
    assertion(First == Again),
    assertion(First \== Other).

public_instance(colouring, 'coloring/DSJC125.5.col', [18], 125).
public_instance(celar, 'celar/var2-f24.txt', [], 200).
public_instance(frb, 'frb/frb30-15-1.csp', [], 30).
public_instance(carseq, 'carseq/60-01.txt', [], 200).

test(public_instance,
     [ forall(( public_instance(Example, Relative, Arguments, Size), data_file(Relative, File) )),
       Count == Size
     ]) :-
    answer(Example, [File|Arguments], _, Values),
    length(Values, Count).

test(copied_elsewhere, Status == 0) :-
    run_copied_queens('Place N queens on', 'Put N queens on', Status, _).

:- end_tests(example_answers).

:- begin_tests(example_outcomes).

impossible(colouring, [data('petersen.col'), 1], []).
impossible(frb, ['frb2-2-1.csp'], ['frb2-2-1.csp'-['0 1: (0 0) (0 1) (1 0) (1 1)']]).
impossible(carseq, ['c.txt'], ['c.txt'-['4 1 2', 1, 2, '0 3 1', '1 1 0']]).
impossible(celar, ['var.txt'],
           [ 'var.txt'-[2, '0 0', '1 0'], 'dom.txt'-[1, '0 2 10 20'], 'ctr.txt'-[1, '0 1 > 10'] ]).

test(impossible, [ forall(impossible(Example, Arguments, Files)),
                   Status-Output == 3-"Impossible: proved that there is no solution.\n"
                 ]) :-
    run(Example, Arguments, Files, Status, Output).

%   `max` has no tree search, and arc consistency cannot refute this.

test(gave_up, Status == 4) :-
    findall(Line, ( between(1, 5, W), between(1, W, U), U < W,
                    format(atom(Line), "e ~d ~d", [U, W]) ), Edges),
    run(colouring, ['k5.col', 4, '--preset=max', '--time-limit=0.2'],
        ['k5.col'-['p edge 5 10'|Edges]], Status, Output),
    assertion(string_concat("Gave up: no solution found within the time limit", _, Output)).

%   Loading the program takes longer than this, and posting and search take less.

started(celar, [data('var-valley.txt')]).
started(colouring, [data('petersen.col'), 3]).
started(demo, []).
started(queens, [1]).
started(timetable, []).

test(the_limit_counts_from_the_start, [forall(started(Example, Arguments)), Status == 4]) :-
    run(Example, ['--time-limit=0.03'|Arguments], [], Status, _).

test(the_limit_covers_reading,
     [ forall(member(Example-Others, [ carseq-[], colouring-[3], frb-[], jobshop-[], rcpsp-[],
                                       roster-[empty], timetable-[], tsp-[] ])),
       Status == 4
     ]) :-
    run(Example, ['--time-limit=0.001', empty|Others], [empty-[]], Status, _).

test(a_limit_survives_autoloading, Output == "time_limit_exceeded x1") :-
    checkout_path('examples/lib/time_limit.pl', File),
    Goal = 'catch(within_limit([time_limit(0.0002)], (gensym(y, _), sleep(9))), E, true), \c
            gensym(x, X), format("~w ~w", [E, X])',
    swipl('.', ['-g', Goal, '-t', halt, File], 0, Output).

test(malformed_file,
     Status-Output == 2-"Bad input: g.col:2: vertex 3 is outside the range 1 to 2\n") :-
    run(colouring, ['g.col', 2], ['g.col'-['p edge 2 1', 'e 1 3']], Status, Output).

misuse([], "N is missing").
misuse([8, 9], "unexpected argument `9`").
misuse([eight], "N must be a whole number above 0").
misuse([0], "N must be a whole number above 0").
misuse([8, '--colour'], "Unknown option: --colour").
misuse([8, '--time-limit=soon'], "--time-limit").
misuse([8, '--time-limit=0'], "--time-limit must be above 0").
misuse([8, '--svg=absent/q.svg'], "cannot write this file").
misuse([8, '--preset=best'], "one of auto").

test(misuse, [forall(misuse(Arguments, Cause)), Status == 2]) :-
    run(queens, Arguments, [], Status, Output),
    assertion(says(Output, Cause)).

test(help, [forall(member(Example, [carseq, celar, colouring, demo, frb, queens])), Status == 0]) :-
    run(Example, ['--help'], [], Status, Output),
    assertion(maplist(says(Output), ["Usage:", "--seed=N", "--time-limit=", "Exit status"])).

test(wrong_answer_is_not_printed,
     Status-Output == 1-"Error: the solver's answer failed the independent check\n") :-
    run_copied_queens('abs(Q-Q1) #\\= D', 'Q #< Q1', Status, Output).

:- end_tests(example_outcomes).

:- begin_tests(example_checks).

%   check(?Example, ?Check, ?Right, ?Wrongs)

check(colouring, proper_colouring(graph(3, [1-2, 2-3]), 2), [1, 2, 1],
      [[1, 2, 2], [1, 2, 3], [1, 2], [1, 2, _]]).
check(queens, peaceful(4), [2, 4, 1, 3],
      [[1, 2, 3, 4], [4, 3, 2, 1], [1, 1, 1, 1], [3, 5, 2, 4], [2, 4, 1, _]]).
check(celar, interference_free(network([0-[1, 5], 1-[2, 3, 9], 2-[4, 5]],
                                       [distance(1, 2, >, 1), distance(1, 3, =, 3)])),
      [1, 3, 4], [[1, 2, 4], [1, 3, 5], [1, 8, 4], [1, 3, _]]).
check(frb, nothing_forbidden(problem(2, 2, [forbidden(1, 0, [[0, 1]])])), [0, 1],
      [[1, 0], [0, 2], [0], [0, _]]).
check(carseq, within_capacity(cars(4, [1/2, 2/3, 1/5], [class(0, 2, [1, 1, 1]),
                                                        class(1, 1, [0, 1, 0]),
                                                        class(2, 1, [0, 0, 1])])),
      [1, 2, 3, 1], [[2, 3, 1, 1], [1, 2, 1, 3], [1, 3, 3, 1], [1, 3, 1], [1, 2, 3, _]]).

test(only_right_answers_pass, [forall(check(Example, Check, Right, Wrongs)), Passed == [Right]]) :-
    example_module(Example, lsdl, Module),
    include(Module:Check, [Right|Wrongs], Passed).

%   A model accepts exactly the values that its check does, under either library.

model(colouring, colouring(Graph, 3), proper_colouring(Graph, 3), 4, 1-3) :-
    Graph = graph(4, [1-2, 1-3, 2-3, 3-4]).
model(queens, queens(4), peaceful(4), 4, 1-4).
model(celar, frequency_plan(Network), interference_free(Network), 3, 1-9) :-
    check(celar, interference_free(Network), _, _).
model(frb, allowed_values(Problem), nothing_forbidden(Problem), 2, 0-2) :-
    check(frb, nothing_forbidden(Problem), _, _).
model(carseq, car_sequence(Form, Problem), within_capacity(Problem), 4, 0-4) :-
    member(Form, [tuples, element]),
    check(carseq, within_capacity(Problem), _, _).

test(models_agree_with_checks,
     [ forall(( model(Example, Model, Check, Size, Low-High), member(Library, [lsdl, clpfd]) )),
       Accepted == Checked
     ]) :-
    example_module(Example, Library, Module),
    length(Values, Size),
    findall(Values, ( maplist(between(Low, High), Values), call(Module:Check, Values) ), Checked),
    findall(Values, ( call(Module:Model, Values), maplist(between(Low, High), Values) ), Accepted),
    assertion(Checked \== []).

test(clpfd_really_replaces_lsdl, From == clpfd) :-
    example_module(queens, clpfd, Module),
    predicate_property(Module:ins(_, _), imported_from(From)).

:- end_tests(example_checks).
