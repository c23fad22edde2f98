:- module(test_interactive, []).

/** <module> lsdl_interactive/0 and lsdl_why/0, as a user types them
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/checkout).
:- use_module(support/models).
:- use_module(support/planner).
:- use_module(support/subprocess).
:- use_module(support/terminal).

loading(['-q', '-g', Goal]) :-
    maplist(checkout_path, ['tests/prolog/support/planner', 'tests/prolog/support/models'], Files),
    format(atom(Goal), "maplist(use_module, ~q)", [[library(lsdl)|Files]]).

%   answers(+Arguments, +Queries, -Answers): the lines that each query prints.

answers(Arguments, Queries, Answers) :-
    loading(Loading),
    append(Loading, Arguments, All),
    on_pipe(All, Queries, Output),
    atomic_list_concat(Blocks, '\n\n', Output),
    maplist(screen, Blocks, Screens),
    exclude(==([]), Screens, Answers).

talk(Queries, Answers) :-
    answers(['-g', lsdl_interactive], Queries, Answers).

last_answer(Queries, Answer) :-
    talk(Queries, Answers),
    last(Answers, Answer).

%   blamed(+Cases, -Texts): for each list of queries, the constraints that lsdl_why/0 then prints.

blamed(Cases, Texts) :-
    maplist([Case, [Case, "lsdl_why.", "lsdl_reset."]]>>true, Cases, Nested),
    flatten(Nested, Queries),
    talk(Queries, Answers),
    foldl(case_texts, Cases, Texts, Answers, []).

case_texts(Case, Texts, Answers, Rest) :-
    same_length(Case, Skipped),
    append(Skipped, [Lines, _|Rest], Answers),
    convlist(blamed_text, Lines, Texts).

blamed_text(Line, Text) :-
    string_concat("    ", Rest, Line),
    split_string(Rest, "%", " ", [Text|_]).

says(Lines, Text) :-
    member(Line, Lines),
    sub_string(Line, _, _, _, Text),
    !.

%   random_talk(+Count, +Steps, -Script): Query-Expected pairs. Steps lists, latest first, the
%   constraints in force after each step.

random_talk(0, _, []) :-
    !.
random_talk(Count, Steps, Script) :-
    Steps = [Rules|Earlier],
    random_between(1, 8, Kind),
    (   Kind == 1,
        Earlier = [_|_]
    ->  Script = ["lsdl_undo."-succeeds, Census|More],
        Next = Earlier
    ;   Kind == 2,
        select(lsdl_assume(_, Handle), Rules, Kept)
    ->  query(lsdl_retract(Handle), Query),
        Script = [Query-succeeds, Census|More],
        Next = [Kept|Steps]
    ;   random_rule(Kind, Count, Rule),
        query(Rule, Query),
        (   solutions([Rule|Rules], [])
        ->  Script = [Query-fails, "check_blame."-prints("minimal"), Census|More],
            Next = Steps
        ;   Script = [Query-succeeds, Census|More],
            Next = [[Rule|Rules]|Steps]
        )
    ),
    Next = [Now|_],
    solutions(Now, Solutions),
    format(string(Expected), "~w", [Solutions]),
    Census = "findall($Vs, label($Vs), _All), msort(_All, _S), write(_S), nl, fail."-prints(Expected),
    Left is Count - 1,
    random_talk(Left, Next, More).

random_rule(Kind, Handle, Rule) :-
    random_permutation([v('X'), v('Y'), v('Z')], [A, B, C]),
    random_between(1, 4, K),
    random_member(Constraint, [A #< B, A #\= B, A #\= K, A #= B + 1, all_different([A, B, C])]),
    (   Kind =< 4
    ->  Rule = lsdl_assume(Constraint, Handle)
    ;   random_member(Rule, [Constraint, Constraint, before(A, B), A = K, A = B])
    ).

query(Goal, Query) :-
    mapsubterms([v(Name), $('$VAR'(Name))]>>true, Goal, Typed),
    format(string(Query), "~W.", [Typed, [numbervars(true), module(test_interactive)]]).

solutions(Rules, Solutions) :-
    findall([X, Y, Z],
            (   maplist(between(1, 4), [X, Y, Z]),
                mapsubterms({X, Y, Z}/[v(Name), Value]>>memberchk(Name-Value, ['X'-X, 'Y'-Y, 'Z'-Z]),
                            Rules, Ground),
                maplist(holds, Ground)
            ),
            Solutions).

as_expected(Query-Expected, Answer) :-
    (   (   Expected = prints(Line)
        ->  Answer = [Line|_]
        ;   Expected == fails
        ->  Answer == ["false."]
        ;   \+ says(Answer, "false"),
            \+ says(Answer, "ERROR")
        )
    ->  true
    ;   throw(error(format("~w gave ~q, not ~q", [Query, Answer, Expected]), _))
    ).

choose_second(Answer, Terminal) :-
    ask(Terminal, 'X in 1..3.', _),
    enter(Terminal, 'indomain($X).'),
    await(Terminal, "X = 1 ", _),
    type(Terminal, ;),
    await(Terminal, "X = 2 ", _),
    type(Terminal, '.'),
    await_prompt(Terminal, _),
    ask(Terminal, 'Y is $X.', Answer).

interrupt_prolog(Answer, Terminal) :-
    ask(Terminal, 'X in 1..5, lsdl_hint([X], [2]).', _),
    interrupt(Terminal, '$X #> 3, format("~w~w~n", [go, ing]), repeat, fail.', "going", _),
    ask(Terminal, 'fd_dom($X, D).', Answer).

interrupt_prompt(Terminal) :-
    ask(Terminal, 'X in 1..5.', _),
    interrupt_reading(Terminal, 'fd_dom($X,'),
    await(Terminal, "(h for help) ? ", _),
    type(Terminal, a),
    await(Terminal, "abort", _),
    type(Terminal, '\n'),
    await_prompt(Terminal, _),
    enter(Terminal, 'fd_dom($X, D).'),
    await(Terminal, "D = 1..5", _).

undo_and_leave([Line], Terminal) :-
    ask(Terminal, 'X in 1..5.', _),
    ask(Terminal, '$X #> 1.', _),
    interrupt(Terminal, 'format("~w~w~n", [go, ing]), repeat, fail.', "going", _),
    ask(Terminal, 'lsdl_undo.', _),
    ask(Terminal, 'lsdl_leave.', ["true."]),
    ask(Terminal, 'fd_dom($X, _D), format("D = ~w.~n", [_D]), fail.', [Line|_]).

trace_a_query(Terminal) :-
    ask(Terminal, 'leash(-all).', _),
    enter(Terminal, 'trace.'),
    await(Terminal, "[trace]", _),
    enter(Terminal, 'succ(1, X).'),
    await(Terminal, "X = 2.", Trace),
    sub_string(Trace, _, _, _, "succ(1, 2)"),
    \+ sub_string(Trace, _, _, _, "lsdl_"),
    await(Terminal, "[trace]", _).

misspell(Answer, Terminal) :-
    enter(Terminal, 'X in 1..2, all_diferent([X, 1]).'),
    await(Terminal, "all_different([X,1])\"? ", _),
    type(Terminal, y),
    await_prompt(Terminal, _),
    ask(Terminal, '_ = $X.', Answer).

on_terminal(Goal) :-
    loading(Loading),
    append(Loading, ['-g', lsdl_interactive], Arguments),
    in_scratch_directory(Directory, at_terminal(Arguments, Directory, Goal)).

:- begin_tests(interactive).

test(random_conversations) :-
    set_random(seed(1)),
    findall(Line,
            (   between(1, 8, _),
                random_talk(14, [[]], Talk),
                member(Line, [ "lsdl_reset."-succeeds, "Vs = [X,Y,Z], Vs ins 1..4."-succeeds
                             | Talk
                             ])
            ),
            Script),
    pairs_keys(Script, Queries),
    talk(Queries, Answers),
    maplist(as_expected, Script, Answers).

test(an_answer_shows_what_moved,
     Answer == ["X ~ 2", "% Moved: X 1 -> 2, Rest[1][b] 2 -> 1.", "true."]) :-
    last_answer(["X in 1..2, Rest = [[b-_]], term_variables(Rest, _Zs), _Zs ins 1..2, \c
                  lsdl_hint([X|_Zs], [1,2]), all_different([X|_Zs]).",
                 "lsdl_assume($X #= 2, h)."],
                Answer).

test(a_failure_or_an_error_changes_nothing, Answer == ["X ~ 2", "D = 1..5."]) :-
    last_answer(["X in 1..5, lsdl_hint([X], [2]).", "$X #> 3, fail.", "$X #> 3, atom_length(_, _).",
                 "$X #> 3, throw(ball).", "$X #> .", "$Nobody = 1.", "1.", "true.", "fd_dom($X, D)."],
                Answer).

test(undo_goes_back_to_the_start) :-
    talk(["X in 1..5, lsdl_hint([X], [2]).", "$X #> 3.", "Y #> $X.", "N = 1.", "lsdl_undo, lsdl_undo.",
          "fd_dom($X, D).", "lsdl_undo.", "lsdl_undo.", "lsdl_posted.", "Z = $Y."],
         [_, _, _, _, Twice, Restored, _, Beyond, Posted, Forgotten]),
    Twice == ["% Undid step 3: Y #> $X.", "% Undid step 2: $X #> 3.", "true."],
    Restored == ["X ~ 2", "D = 1..5."],
    says(Beyond, "no step to undo"),
    Posted == ["Nothing is posted.", "true."],
    says(Forgotten, "$Y was not bound").

test(a_command_needs_its_own_query) :-
    last_answer(["X in 1..5.", "$X #> 1.", "lsdl_undo, $X #> 2.", "fd_dom($X, D)."], Answer),
    says(Answer, "a query of their own"),
    last(Answer, "D = 2..5.").

test(commands_need_the_mode, forall(member(Command, [lsdl_undo, lsdl_reset, lsdl_posted]))) :-
    catch(( Command, fail ), error(permission_error(call, lsdl_command, Command), _), true).

test(leaving_gives_the_ordinary_toplevel, After == Ordinary) :-
    Queries = ["X in 1..1, Y = f(Z), dif(Z, a).", "member(X, [1]), fail.", "lsdl_status(S)."],
    answers([], Queries, Ordinary),
    talk(["A in 1..3.", "lsdl_leave."|Queries], [_, ["true."]|After]).

test(entering_in_a_query_keeps_its_constraints, Answer == ["X = 2."]) :-
    answers([], ["N = 1.", "lsdl_interactive, X in 1..2.", "lsdl_interactive.", "$X #> $N, true.",
                 "_ = $X."],
            Answers),
    last(Answers, Answer).

test(names_go_into_the_mode_and_come_out, Inside-Left-Outside == "D = 3..5."-["true."]-"3..5 2") :-
    answers([], ["Old in 1..5.", "lsdl_interactive.", "$Old #> 2, New = 2.",
                 "fd_dom($Old, _D), format(\"D = ~w.~n\", [_D]), fail.", "lsdl_leave.",
                 "fd_dom($Old, _D), format(\"~w ~w~n\", [_D, $New]), fail."],
            [_, _, _, [Inside|_], Left, [Outside|_]]).

test(plain_answers_are_the_toplevels, Inside == Ordinary) :-
    Queries = ["A = B, C = f(A, _), L = [X, 'x y', \"s\"|X], T = (a:-b).", "length(L, 2), M = [L].",
               "numlist(1, 100, L).", "when(nonvar(X), true).", "D = _{k: 1}.k.", "X = + .",
               "fail.", "read(Line).", "text.", "module(lists), fail.", "true."],
    answers([], Queries, Ordinary),
    talk(Queries, Inside).

test(a_backtrace_has_only_the_users_frames) :-
    talk(["atom_length(_, _)."], [Lines]),
    assertion(says(Lines, "atom_length(")),
    assertion(\+ says(Lines, "lsdl_")).

test(the_typein_module_is_followed, Answer == ["M = lists."]) :-
    last_answer(["module(lists).", "context_module(M)."], Answer).

test(halt_halts, [forall(member(Query-Code, ["halt."-0, "halt(3)."-3])), Status == exit(Code)]) :-
    loading(Loading),
    append(Loading, ['-g', lsdl_interactive], Arguments),
    on_pipe(Arguments, ["X in 1..3.", Query, "writeln(survived)."], Status, Output),
    \+ sub_string(Output, _, _, _, "survived"),
    \+ sub_string(Output, _, _, _, "ERROR").

test(a_directive_enters_the_mode, Answer == ["X = 2."]) :-
    in_scratch_directory(Directory,
                         (   write_file(Directory, 'plan.pl',
                                        [":- use_module(library(lsdl)).", ":- lsdl_interactive."]),
                             atom_concat(Directory, '/plan.pl', File),
                             answers([File], ["X in 1..2, Y #= X.", "$Y #> 1.", "_ = $X."], Answers)
                         )),
    last(Answers, Answer).

test(thousands_of_variables_stay_linked_and_short) :-
    talk(["path(3000, Vs).", "$Vs ins 4..5.", "$Vs = [4|_].", "last($Vs, Last)."], Answers),
    last(Answers, Last),
    says(Last, "Last = 5"),
    \+ says(Last, "5]"),
    flatten(Answers, Lines),
    atomics_to_string(Lines, Text),
    string_length(Text, Length),
    Length < 1000.

test(no_solution_is_failure, Answers == [["false."], ["false."], ["Nothing is posted.", "true."]]) :-
    talk(["pigeons(4, _).", "X #< Y, Y #< X.", "lsdl_posted."], Answers).

test(an_undecided_step_stays) :-
    talk(["pigeons(20, [P|_]).", "lsdl_set_option(max_iterations(1000)), lsdl_why."], [Step, Why]),
    says(Step, "No solution is known yet"),
    says(Step, "P in 1..20"),
    says(Why, "before it knew").

test(frozen_goals_stay_frozen, fail) :-
    last_answer(["X in 1..3, freeze(X, format(\"~w~w\", [wo, ken])), lsdl_soft(X #= 2, 1)."], Answer),
    says(Answer, "woken").

test(constraints_keep_their_variables, Line == "Core = [X #< 2, X #> 3]") :-
    last_answer(["X in 1..5.", "lsdl_explain([$X #< 2, $X #> 0, $X #> 3], Core)."], [_, Line, _]).

test(a_forgotten_dollar_is_pointed_out) :-
    last_answer(["X in 1..3.", "X #> 1."], Answer),
    says(Answer, "X is a new variable").

test(alternatives_at_a_terminal, [condition(has_terminal), Answer == ["X = Y, Y = 2."]]) :-
    on_terminal(choose_second(Answer)).

test(a_misspelt_goal_is_corrected, [condition(has_terminal), Answer == ["X = 2."]]) :-
    on_terminal(misspell(Answer)).

test(an_interrupt_changes_nothing, [condition(has_terminal), Answer == ["X ~ 2", "D = 1..5."]]) :-
    on_terminal(interrupt_prolog(Answer)).

test(nor_does_one_at_the_prompt, condition(has_terminal)) :-
    on_terminal(interrupt_prompt).

test(a_step_is_undone_after_an_interrupt, [condition(has_terminal), Answer == ["D = 1..5."]]) :-
    on_terminal(undo_and_leave(Answer)).

test(the_tracer_sees_the_query, condition(has_terminal)) :-
    on_terminal(trace_a_query).

:- end_tests(interactive).

:- begin_tests(why).

test(blames, Found == Expected) :-
    pairs_keys_values(
    [ ["X in 1..5, Y in 1..5.", "$X #< $Y.", "$Y #< 3.", "$X #> 1."]-
      ["X #< Y", "Y #< 3", "X #> 1"],
      ["X in 1..5, Y in 1..5.", "$X = $Y.", "$Y = 5.", "Z in 1..4, Z #>= $X."]-
      ["X = Y", "Y = 5", "Z in 1..4", "Z #>= X"],
      ["length(Vs, 2), Vs ins 1..2, chain(Vs, #<).", "$Vs = [A,B], before(B, A)."]-
      ["chain(Vs, #<)", "B #< A"],
      ["exams(T).", "slot(maths, $T, M), M = 2.", "slot(art, $T, A), A #> 1."]-
      ["A #< M", "M = 2", "A #> 1"],
      ["overfull(S)."]-["S[3] in 1..3", "S[1] #< S[2]", "S[2] #< S[3]", "S[1] #> 1"],
      ["unlabelable(S)."]-["unlabelable(S)"],
      ["X in 3..4, member(K, [1,2]), X #< K."]-["X in 3..4", "member(K, [1, 2])", "X #< K"],
      ["[X,Y] ins 1..2, dif(X, Y).", "indomain($X).", "$Y = 1."]-["dif(X, Y)", "X = 1", "Y = 1"],
      ["X in 1..2, Y #= X + 1, lsdl_hint([X], [1]).", "elsewhere($X).", "Z in 1..2, Z #> $X."]-
      ["X = 2", "Z in 1..2", "Z #> X"],
      ["X in 1..9, lsdl_assume(X #> 5, h).", "lsdl_retract(h), lsdl_assume($X #> 6, h).", "$X #< 3."]-
      ["lsdl_assume(X #> 6, h)", "X #< 3"],
      ["X in 0..9, maplist(lsdl_assume, [X #> 5, X #< 9], [a, b]).", "$X mod 9 #= 0."]-
      ["lsdl_assume(X #> 5, a)", "lsdl_assume(X #< 9, b)", "X mod 9 #= 0"],
      ["X in 1..9.", "$X #> 3, fail."]-[]
    ], Cases, Expected),
    blamed(Cases, Found).

test(random_choices_are_the_same_again) :-
    talk(["at_random([X,_]), fd_inf(X, _Min), _L is _Min - 1, format(\"X #> ~w~n\", [_L]).",
          "$X #< 5.", "lsdl_why."],
         [[Posted|_], _, Why]),
    says(Why, Posted).

test(output_is_not_repeated, fail) :-
    last_answer(["exams(T).", "slot(art, $T, A), A #> 1.", "slot(art, $T, A), A #> 2.", "lsdl_why."],
                Answer),
    says(Answer, "reading").

test(a_list_has_the_names, Answer == ["L = [Y#<Vs[1], Y#>Vs[1]]."]) :-
    last_answer(["Vs = [_], maplist(#<(Y), Vs).", "maplist(#>($Y), $Vs).", "lsdl_why([_]).",
                 "lsdl_why(L)."],
                Answer).

test(a_limit_is_reported) :-
    last_answer(["X in 1..9, X #> 3.", "$X #< 2.", "lsdl_set_option(max_iterations(0)), lsdl_why."],
                Answer),
    says(Answer, "X #< 2"),
    says(Answer, "may not be needed").

test(at_the_ordinary_toplevel) :-
    answers([], ["X in 1..5, lsdl_assume(X #> 5, a).", "lsdl_why.", "true.", "lsdl_why."],
            [_, [_|Why], _, Later]),
    Why == ["    X in 1..5", "    lsdl_assume(X #> 5, a)", "A way out:",
            "  - give up lsdl_assume(X #> 5, a)", "true."],
    says(Later, "No constraints conflict").

test(in_a_program, Blamed == [Y in 1..4, X #< Y, lsdl_assume(X #> 3, late)]) :-
    X in 1..9,
    Y in 1..4,
    X #\= 2,
    lsdl_soft(X #= 7, 1),
    lsdl_batch(( lsdl_assume(X #> 0, any), lsdl_assume(X #> 3, late), X #< Y )),
    lsdl_why(Blamed),
    lsdl_retract(late),
    \+ lsdl_why(_).

test(other_libraries_count, Blamed == lsdl_assume(X - Y #= 0, same)) :-
    [X, Y] ins 1..3,
    dif(X, Y),
    lsdl_assume(X - Y #= 0, same),
    lsdl_why(All, [max_iterations(100000), status(_)]),
    exclude(subsumes_term(_ in _), All, [Other, Blamed]),
    assertion(( Other == dif(X, Y) ; Other == dif(Y, X) )).

test(cut_short_in_a_program, Status == conflicting) :-
    pigeons(20, [P|_]),
    lsdl_assume(P #> 20, absurd),
    lsdl_why(Blamed, [max_iterations(0), status(Status)]),
    memberchk(lsdl_assume(_, absurd), Blamed).

:- end_tests(why).
