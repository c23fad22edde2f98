:- module(bench_structured, []).

/** <module> Large models as a clpfd user writes them, solved by labeling([ff], Vs)
*/

:- use_module(library(lsdl)).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../prolog/support/data').
:- use_module('../support/examples').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

columns(["Problem", "Answered", "Median (s)", "Slowest (s)", "Slowest run", "Target", "Result"]).

%   row(?Label, ?Subject, ?Seconds): every run of Subject should take under Seconds.

row("Pairwise 120-queens", queens(120), 5).
row("DSJC125.5, 18 colours", colouring('DSJC125.5', 18), 5).
row("10 by 10 magic square", magic_square(10), 5).
row("Roster, ~w"-[Spelling], roster(Form, rules(30, 4, 10, 12)), 5) :-
    member(Form-Spelling, [cardinality-"`global_cardinality/2`", reified-"reified sums"]).
row("Every 200-car file, ~w"-[Spelling], car_files(Form), 5) :-
    car_form(Form, Spelling).
row("Cars ~w, ~w"-[Name, Spelling], carseq(hard/Name, Form), 10) :-
    member(Name, ['4-72', '16-81', '26-82', '41-66']),
    car_form(Form, Spelling).
row("CELAR 2-f25, proved unsatisfiable", refuted(celar('2-f25')), 30).

car_form(tuples, "`tuples_in/2`").
car_form(element, "`element/3`").

measure(Seeds) :-
    columns(Columns),
    report_table("Structured models",
                 "Wall-clock time for posting and `labeling([ff], Vs)`, with default options. The \c
                  200-car files run once each, taking the seeds in turn; the others run with every \c
                  seed. A run gives up at twice its target, and that ends its row.",
                 Columns),
    forall(row(Label, Subject, Target), measure_row(Label, Subject, Target, Seeds)).

measure_row(Label, Subject, Target, Seeds) :-
    runs(Subject, Seeds, Runs),
    !,
    Limit is 2*Target,
    run_all(Runs, Limit, Results),
    pairs_keys(Results, Times),
    median(Times, Median),
    max_member(Slowest-Which, Results),
    aggregate_all(count, ( member(Time, Times), Time < inf ), Answered),
    length(Runs, Count),
    report_row([Label, "~d of ~d"-[Answered, Count], seconds(Median), seconds(Slowest), Which,
                "all under ~d s"-[Target], target(Slowest < Target)]).
measure_row(Label, _, _, _) :-
    columns(Columns),
    absent_data(Reason),
    report_skipped([Label], Columns, Reason).

%   runs(+Subject, +Seeds, -Runs) fails if the data is absent. A run is run(Name, Seed, Problem).

runs(car_files(Form), Seeds, Runs) :-
    !,
    data_directory(Data),
    directory_file_path(Data, carseq, Folder),
    exists_directory(Folder),
    findall(File, directory_member(Folder, File, [extensions([txt])]), Unsorted),
    sort(Unsorted, Files),
    Files \== [],
    foldl(car_run(Form), Files, Runs, Seeds, _).
runs(Subject, Seeds, Runs) :-
    problem(Subject, Problem),
    findall(run("seed ~d"-[Seed], Seed, Problem), member(Seed, Seeds), Runs).

car_run(Form, File, run("~w, seed ~d"-[Name, Seed], Seed, Problem), [Seed|Others], Rotated) :-
    append(Others, [Seed], Rotated),
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    instance_problem(carseq(Name, Form), Problem).

problem(queens(N), problem(Module:queens(N), Module:peaceful(N))) :-
    !,
    example_module(queens, lsdl, Module).
problem(magic_square(N), problem(Module:magic_square(N), Module:is_magic(N))) :-
    !,
    program_module('tests/bench/models/magic_square.pl', lsdl, Module).
problem(roster(Form, Rules), problem(Module:roster(Form, Rules), Module:is_fair(Rules))) :-
    !,
    program_module('tests/bench/models/roster.pl', lsdl, Module).
problem(refuted(Instance), unsatisfiable(Model)) :-
    !,
    instance_problem(Instance, problem(Model, _)).
problem(Instance, Problem) :-
    instance_problem(Instance, Problem).

run_all([], _, []).
run_all([run(Name, Seed, Problem)|Runs], Limit, [Seconds-Name|Results]) :-
    (   catch(isolated([seed(Seed)], answer(Problem, Limit), Seconds), time_limit_exceeded, fail)
    ->  run_all(Runs, Limit, Results)
    ;   Seconds is inf,
        Results = []
    ).

answer(problem(Model, Check), Limit, Seconds) :-
    wall_seconds(call_with_time_limit(Limit, labeled(Model, Vars)), Seconds),
    must_hold(call(Check, Vars)).
answer(unsatisfiable(Model), Limit, Seconds) :-
    wall_seconds(call_with_time_limit(Limit, must_hold(\+ labeled(Model, _))), Seconds).

labeled(Model, Vars) :-
    call(Model, Vars),
    labeling([ff], Vars).
