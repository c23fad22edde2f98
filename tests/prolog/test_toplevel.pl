:- module(test_toplevel, []).

/** <module> Answers as the toplevel prints them
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(support/checkout).
:- use_module(support/models).
:- use_module(support/subprocess).

%   session(+Libraries, +Queries, -Output): what the toplevel prints for these lines.

session(Libraries, Queries, Output) :-
    current_prolog_flag(executable, Swipl),
    checkout_path(prolog, Library),
    atom_concat('library=', Library, SearchPath),
    format(atom(Load), "maplist(use_module, ~q)", [Libraries]),
    in_scratch_directory(Directory,
                         (   write_file(Directory, queries, Queries),
                             must_run(sh,
                                      [ '-c', '"$@" <queries', sh, Swipl, '-q', '-f', none,
                                        '--no-packs', '-p', SearchPath, '-g', Load
                                      ],
                                      [cwd(Directory)], Output)
                         )).

session(Queries, Output) :-
    checkout_path('tests/prolog/support/models', Models),
    session([library(lsdl), Models], Queries, Output).

%   answer(+Queries, -Goal, -Bindings): the last answer, read as a goal.

answer(Queries, Goal, Bindings) :-
    session(Queries, Output),
    atomic_list_concat(Parts, '\n\n', Output),
    exclude([Part]>>normalize_space(atom(''), Part), Parts, Answers),
    last(Answers, Answer),
    term_string(Goal, Answer, [variable_names(Bindings), module(test_toplevel)]).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

hints(Goal, Vars, Values) :-
    findall(Place-Value,
            (   sub_term(Hint, Goal),
                subsumes_term(lsdl_hint(_, _), Hint),
                Hint = lsdl_hint(Hinted, Given),
                nth1(I, Hinted, Var),
                nth1(I, Given, Value),
                nth1(Place, Vars, Known),
                Known == Var
            ),
            Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Values).

:- begin_tests(toplevel).

test(an_answer_pastes_back, Values == Hints) :-
    Vars = [A, B, C, D, E],
    answer(["queens(5, [A,B,C,D,E])."], Goal, Bindings),
    subset(['A'=A, 'B'=B, 'C'=C, 'D'=D, 'E'=E], Bindings),
    hints(Goal, Vars, Hints),
    safe_queens(Hints),
    call(Goal),
    lsdl_status(satisfied),
    lsdl_value(Vars, Values).

test(a_batch_is_solved_for_the_answer) :-
    answer(["lsdl_set_option(mode(batch)).", "queens(6, [A,B,C,D,E,F]), lsdl_hint([A,B], [1,1])."],
           Goal, Bindings),
    sort(Bindings, Sorted),
    maplist(arg(2), Sorted, Vars),
    hints(Goal, Vars, Hints),
    safe_queens(Hints).

test(hints_respect_dif, Hints == [3]) :-
    answer(["X in 1..3, dif(X, 1), dif(X, 2)."], Goal, ['X'=X]),
    hints(Goal, [X], Hints).

test(frozen_goals_stay_frozen, fail) :-
    session(["X in 1..3, freeze(X, format(\"~w~w\", [wo, ken]))."], Output),
    says(Output, "woken").

test(no_solution_is_known_yet) :-
    session(["pigeons(20, [P|_])."], Output),
    says(Output, "No solution is known yet"),
    \+ says(Output, "lsdl_hint").

test(no_solution_is_not_the_same) :-
    session(["lsdl_set_option(mode(batch)).", "pigeons(4, Ps)."], Output),
    says(Output, "have no solution"),
    \+ says(Output, "known yet"),
    \+ says(Output, "lsdl_hint").

test(an_earlier_answer_keeps_its_constraints, Domain == 3..4) :-
    answer(["X in 1..9, Y in 1..5, X #< Y.", "Z = $X, Z #> 2, fd_dom(Z, D)."], Goal, Bindings),
    call(Goal),
    memberchk('D'=Domain, Bindings).

test(each_query_starts_empty, Goal == (Status = satisfied)) :-
    answer(["lsdl_batch(X #\\= Y), lsdl_hint([X,Y], [1,1]).", "lsdl_status(S)."], Goal, [_=Status]).

test(recursive_mode_keeps_the_store, Value == 5) :-
    answer(["set_prolog_flag(toplevel_mode, recursive).", "X in 1..9, Y in 1..5, X #< Y.",
            "$X #> 9.", "$X #> 3.", "V is $Y."],
           Goal, Bindings),
    call(Goal),
    memberchk('V'=Value, Bindings).

test(copy_term_shows_no_hints, fail) :-
    session(["X in 1..3.", "\\+ \\+ (X in 1..3, copy_term(X, _, Gs), print(Gs), nl)."], Output),
    says(Output, ",lsdl:lsdl_hint").

test(other_queries_are_unchanged, With == Without) :-
    Queries = ["X = f(Y).", "dif(X, a).", "freeze(X, true).", "fail.", "length(L, 2)."],
    session([], Queries, Without),
    session([library(lsdl)], Queries, With).

:- end_tests(toplevel).
