:- module(bench_questions, []).

/** <module> What is still possible, what else there is, and what must go
*/

:- use_module(library(lsdl)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(random), [random_member/2]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../prolog/support/checkout').
:- use_module('../../prolog/support/models', [queens/2, safe_queens/1]).
:- use_module('../../prolog/support/subprocess').
:- use_module('../solvers/solvers').
:- use_module('../support/measure').
:- use_module('../support/report').

:- include('../models/product').
:- include('../models/ward').

:- public measure/1.

options(600).
choices(20).

measure(Seeds) :-
    report_table("Questions",
                 "The product has 600 options, 60 groups of four of which one is taken, 960 \c
                  rules that require or exclude, and three budgets. Twenty open options are \c
                  taken in turn, and `lsdl_possible/2` follows each. The loop round CP-SAT asks \c
                  for an unseen value and steers towards all of them, by hints or by branching, \c
                  whichever is quicker. It has one worker and no presolve, and keeps its \c
                  solutions between choices. A roster has 30 people, 28 days and three shifts; \c
                  its time includes posting its named rules, and `lsdl_why/2` with three ways \c
                  out. Median seconds of CPU time.",
                 ["Question", "Time", "Result", "Target", ""]),
    measure_product(Seeds),
    maplist(run(apart), Seeds, Queens),
    column_medians(Queens, [Seconds, _]),
    aggregate_all(min(Places), member([_, Places], Queens), Least),
    report_row(["Five solutions of 30 queens", seconds(Seconds), "differ in ~d places"-[Least],
                "28 places in 1 s", target(( Seconds < 1, Least >= 28 ))]),
    forall(overbooking(Label, _), measure_ward(Seeds, Label)).

run(Goal, Seed, Result) :-
    isolated([seed(Seed)], seeded(Goal, Seed), Result).

seeded(Goal, Seed, Result) :-
    set_random(seed(Seed)),
    call(Goal, Result).

measure_product(Seeds) :-
    maplist(run(configure), Seeds, Runs),
    maplist(arg(4), Runs, Times),
    median(Times, Ours),
    report_row(["Possible values after a choice", seconds(Ours), "", "under 0.1 s",
                target(Ours < 0.1)]),
    solver_state(cpsat, State),
    (   State = absent(Reason)
    ->  report_skipped(["The same by CP-SAT"], [_, _, _, _, _], Reason)
    ;   maplist(peer_seconds, Runs, Peers),
        median(Peers, Theirs),
        Ratio is Theirs / Ours,
        report_row(["The same by CP-SAT", seconds(Theirs), "~1f times as long"-[Ratio], "10 times",
                    target(Ratio >= 10)])
    ).

configure(session(Rules, Choices, Counts, Median)) :-
    options(Count),
    product_rules(Count, Rules),
    product(Count, Rules, Options),
    lsdl_possible(Options, Domains),
    choices(Length),
    length(Choices, Length),
    foldl(choose(Options), Choices, Counts, Times, Domains, _),
    median(Times, Median).

choose(Options, Choice, Count, Seconds, Domains0, Domains) :-
    findall(Number, nth1(Number, Domains0, 0..1), Open),
    random_member(Choice, Open),
    cpu_seconds(( nth1(Choice, Options, 1), lsdl_possible(Options, Domains) ), Seconds),
    aggregate_all(count, member(0..1, Domains), Count).

% Both must leave as many options open.
peer_seconds(session(Rules, Choices, Counts, _), Seconds) :-
    options(Count),
    maplist(rule_row, Rules, Rows),
    format(string(Data), '{"count": ~d, "rules": ~q, "choices": ~w}', [Count, Rows, Choices]),
    checkout_path('tests/bench/solvers/cpsat_possible.py', Script),
    cpsat_python(Python),
    in_scratch_directory(Directory,
                         (   write_file(Directory, 'product.json', [Data]),
                             must_run(Python, [Script, 'product.json'], [cwd(Directory)], Output)
                         )),
    split_string(Output, "\n", "", Lines),
    aggregate_all(min(Median),
                  (   member(Line, Lines),
                      term_string(run(_, Times, Theirs), Line),
                      must_hold(Theirs == Counts),
                      median(Times, Median)
                  ),
                  Seconds).

rule_row(Rule, [Kind, First, Second]) :-
    Rule =.. [Name, First|Rest],
    atom_string(Name, Kind),
    ( Rest = [Second] -> true ; Second = 0 ).

apart([Seconds, Least]) :-
    cpu_seconds(( queens(30, Rows), lsdl_diverse(Rows, 5, Copies) ), Seconds),
    must_hold(( length(Copies, 5), maplist(safe_queens, Copies) )),
    aggregate_all(min(Places),
                  (   append(_, [One|Others], Copies),
                      member(Other, Others),
                      aggregate_all(count, ( nth1(I, One, Row), \+ nth1(I, Other, Row) ), Places)
                  ),
                  Least).

% overbooking(?Label, ?Ward): 17 people must work each day.
overbooking("A roster with one person too many on leave", ward(20, 14)).
overbooking("A roster with three too many", ward(20, 16)).
overbooking("A roster whose contracts are 26 shifts short", ward(15, 0)).

measure_ward(Seeds, Label) :-
    overbooking(Label, Ward),
    maplist(run(blame(Ward)), Seeds, Runs),
    column_medians(Runs, [Seconds, Rules, Ways]),
    report_row([Label, seconds(Seconds), "~d rules clash; ~d ways out"-[Rules, Ways],
                "3 ways in 5 s", target(( Seconds < 5, Ways =:= 3 ))]).

blame(ward(Most, Away), [Seconds, Named, Ways]) :-
    randseq(Away, 30, People),
    maplist(leave_around(10), People, Leave),
    ward_rules(ward(30, 28, [7, 6, 4], Most, Leave), Rows, Rules),
    pairs_keys_values(Rules, Names, Goals),
    cpu_seconds(( maplist(lsdl_rule, Names, Goals),
                  lsdl_why(Conflict, [repairs(Sets), count(3), time_limit(30), status(Status)])
                ),
                Seconds),
    must_hold(Status == minimal),
    aggregate_all(count, member(lsdl_rule(_, _), Conflict), Named),
    length(Sets, Ways),
    forall(member(Set, Sets),
           must_hold(( maplist(arg(1), Set, Lost), maplist(lsdl_retract, Lost),
                       lsdl_value(Rows, _) ))).

leave_around(Day, Person, leave(Person, First, Last)) :-
    First is Day - random(3),
    Last is Day + random(4).
