:- module(thesis_cnf, []).

/** <module> Chapter 4: the Boolean formula has a model exactly when the problem has a solution
*/

:- use_module('../../bench/support/report').
:- use_module('../support/cadical').
:- use_module('../support/families').
:- use_module('../support/generators').
:- use_module('../support/trials').

:- public measure/1.

measure(Seeds) :-
    Columns = ["Problems", "Instances", "Soluble by CaDiCaL", "Soluble by lsdl", "Agree on each"],
    report_table("Chapter 4: the transformation to CNF",
                 "Random problems on both sides of the threshold of solubility.", Columns),
    more_seeds(2, Seeds, More),
    forall(member(Tightness, [34, 37, 40]), row(Columns, More, Tightness)).

row(Columns, Seeds, Tightness) :-
    family_label(random(20, 10, 50, Tightness), Label),
    (   has_cadical
    ->  maplist(random_problem(shape(20, 10, 50, Tightness)), Seeds, Problems),
        maplist(cadical_verdict, Problems, Theirs),
        maplist(lsdl_verdict, Problems, Ours),
        length(Problems, Count),
        maplist(soluble, [Theirs, Ours], [TheirCount, OurCount]),
        report_row([Label, Count, TheirCount, OurCount, target(Theirs == Ours)])
    ;   report_skipped([Label], Columns, "cadical is not installed")
    ).

soluble(Verdicts, Count) :-
    aggregate_all(count, member(satisfied, Verdicts), Count).
