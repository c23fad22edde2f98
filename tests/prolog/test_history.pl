:- module(test_history, []).

/** <module> Redoing, dropping and saving steps, and the toplevel's hints, as a user types them
*/

:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(lsdl), [op(_, _, _)]).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(support/checkout).
:- use_module(support/subprocess).
:- use_module(support/terminal).

answers(Arguments, Queries, Answers) :-
    on_pipe(['-q'|Arguments], Queries, Output),
    atomic_list_concat(Blocks, '\n\n', Output),
    maplist(screen, Blocks, Screens),
    exclude(==([]), Screens, Answers).

talk(Queries, Answers) :-
    answers(['-g', 'use_module(library(lsdl))', '-g', lsdl_interactive], Queries, Answers).

says(Lines, Text) :-
    member(Line, Lines),
    sub_string(Line, _, _, _, Text),
    !.

command(Name, File, Query) :-
    format(string(Query), "~w(~q).", [Name, File]).

in_file(Name, File, Goal) :-
    in_scratch_directory(Directory, ( directory_file_path(Directory, Name, File), Goal )).

fixture(File) :-
    checkout_path('tests/prolog/data/conversation-1.txt', File).

text(File, Text) :-
    read_file_to_string(File, Text, [encoding(utf8)]).

%   script(+Count, +File, +Gone, +Undone, -Lines): Query-Size pairs. Each step takes one value from
%   X in 1..40, so the values in Gone are the steps, and those in Undone can be redone.

script(0, _, _, _, []) :-
    !.
script(Count, File, Gone0, Undone0, Lines) :-
    random_between(1, 9, Kind),
    once(move(Kind, Count, File, Gone0-Undone0, Gone-Undone, Queries)),
    msort(Gone, Sorted),
    format(string(Expected), "gone ~w", [Sorted]),
    Census = "findall(_V, (between(1, 40, _V), \\+ $X = _V), _L), \c
              format(\"gone ~w~n\", [_L]), fail.",
    append(Queries, [Census-Expected|More], Lines),
    Left is Count - 1,
    script(Left, File, Gone, Undone, More).

move(Kind, _, _, [Value|Gone]-Undone, Gone-[Value|Undone], ["lsdl_undo."-"% Undid"]) :-
    Kind =< 2.
move(Kind, _, _, Gone-[Value|Undone], [Value|Gone]-Undone, ["lsdl_redo."-"% Redid"]) :-
    Kind =< 4.
move(5, _, _, Gone0-_, Gone-[], [Query-"% Dropped"]) :-
    random_member(Value, Gone0),
    append(Later, [Value|Earlier], Gone0),
    append(Later, Earlier, Gone),
    length([_, _|Earlier], Number),
    command(lsdl_drop, Number, Query).
move(6, _, File, Gone-_, Gone-[], [Save-"true", "lsdl_reset."-"true", Load-"% Loaded"]) :-
    maplist(command, [lsdl_save, lsdl_load], [File, File], [Save, Load]).
move(_, Value, _, Gone-_, [Value|Gone]-[], [Query-"X ~"]) :-
    format(string(Query), "$X #\\= ~d.", [Value]).

starts_as(_-Expected, [Line|_]) :-
    (   string_concat(Expected, _, Line)
    ->  true
    ;   throw(error(format("~q, not ~q", [Line, Expected]), _))
    ).

:- begin_tests(history).

test(random_conversations, forall(between(1, 2, Seed))) :-
    set_random(seed(Seed)),
    in_file('plan.pl', File,
            (   script(38, File, [], [], Lines),
                pairs_keys(Lines, Queries),
                talk(["X in 1..40."|Queries], [_|Answers])
            )),
    maplist(starts_as, Lines, Answers).

test(redo_restores_values_and_choices) :-
    talk(["Vs = [X,Y], Vs ins 1..99, lsdl_hint(Vs, [70,80]).", "lsdl_assume($X #< 90, H).",
          "lsdl_hint($Vs, [12,34]), indomain($X), $X > 11.", "lsdl_undo, lsdl_undo.",
          "lsdl_redo, lsdl_redo.",
          "$Vs.", "lsdl_retract(assumption(1)).", "lsdl_redo."],
         [_, _, _, _, Redone, Values, Retracted, Nothing]),
    Redone = [_, _, "true."],
    Values == ["Vs ~ [12, 34]", "true."],
    last(Retracted, "true."),
    says(Nothing, "no step to redo").

test(a_step_that_others_need_stays) :-
    talk(["X in 1..9.", "lsdl_assume($X #> 3, h).", "lsdl_retract(h).", "lsdl_posted.",
          "lsdl_drop(1).",
          "lsdl_drop(2).", "lsdl_drop(4).", "lsdl_posted."],
         [_, _, _, Before|Answers]),
    append(Answers, Lines),
    once(append(_, Before, Lines)),
    says(Lines, "Step 2 uses $X"),
    says(Lines, "The step stays, since this fails without it: lsdl_retract(h)"),
    says(Lines, "lsdl_step `4' does not exist").

test(version_1_loads_and_is_written_again, Again == Text) :-
    fixture(Fixture),
    text(Fixture, Text),
    in_file('again.pl', File,
            (   maplist(command, [lsdl_load, lsdl_save], [Fixture, File], [Load, Save]),
                answers(['-g', 'use_module(library(lsdl))'], [Load, "$Exams.", Save],
                        [_, Values, _]),
                text(File, Again)
            )),
    Values == ["Exams ~ [3, 4, 2, 5]", "true."].

test(a_saved_file_brings_its_program, Values == ["Vs ~ [4, 7]", "true."]) :-
    in_scratch_directory(Directory,
                         (   write_file(Directory, 'model.pl',
                                        [":- use_module(library(lsdl)).",
                                         "rising(Vs) :- chain(Vs, #<)."]),
                             maplist(directory_file_path(Directory), ['model.pl', 'plan'],
                                     [Model, Plan]),
                             command(lsdl_save, Plan, Save),
                             answers([Model],
                                     ["N = 2.", "lsdl_interactive.", "length(Vs, $N).",
                                      "$Vs ins 1..9, rising($Vs), lsdl_hint($Vs, [4,7]).", Save],
                                     _),
                             directory_files(Directory, Files),
                             msort(Files, ['.', '..', 'model.pl', 'plan.pl']),
                             atom_concat(Plan, '.pl', Saved),
                             answers([Saved], ["true.", "$Vs."], [_, Values])
                         )).

test(a_failed_save_leaves_the_old_file, Text == "old\n") :-
    in_scratch_directory(Directory,
                         (   write_file(Directory, 'plan.pl', [old]),
                             directory_file_path(Directory, 'plan.pl', File),
                             command(lsdl_save, File, Save),
                             talk(["open_null_stream(S).", "X in 1..3, is_stream($S).", Save],
                                  Answers),
                             directory_files(Directory, [_, _, _]),
                             text(File, Text)
                         )),
    last(Answers, Answer),
    says(Answer, "writable_term").

test(a_file_as_an_editor_saves_it, [forall(member(Encoding, [utf8, utf16le])),
                                    Values == Expected]) :-
    Expected = ["Exams ~ [3, 4, 2, 5]", "true."],
    fixture(Fixture),
    text(Fixture, Text),
    in_file('plan.pl', File,
            (   setup_call_cleanup(open(File, write, Out,
                                        [encoding(Encoding), bom(true), newline(dos)]),
                                   write(Out, Text),
                                   close(Out)),
                command(lsdl_load, File, Load),
                talk([Load, "$Exams."], [_, Values])
            )).

test(bad_files,
     forall(member(Lines-Complaint,
                   [ ["p(1)."]-"`lsdl_conversation' expected",
                     []-"`lsdl_conversation' expected",
                     [":- lsdl_conversation(version(2)).", "?- X in 1..3."]-"reads version(1)",
                     [":- lsdl_conversation(version(1)).", "?- X in 1..3.",
                      "?- $X #<"]-"Syntax error",
                     [":- lsdl_conversation(version(1)).", "?- X in 1..3.", "p."]-"plan.pl:3",
                     [":- lsdl_conversation(version(1)).", "?- 1 #= 2.", "?- X in 1..3."]-
                     "no longer succeeds: 1 #= 2"
                   ]))) :-
    in_scratch_directory(Directory,
                         (   write_file(Directory, 'plan.pl', Lines),
                             directory_file_path(Directory, 'plan.pl', File),
                             command(lsdl_load, File, Load),
                             talk([Load, "lsdl_posted."], Answers)
                         )),
    append(Answers, All),
    says(All, Complaint),
    says(All, "Nothing is posted").

test(a_name_alone_shows_its_term) :-
    talk(["Vs = [X,_], Vs ins 1..9, lsdl_hint(Vs, [4,5]), N = 3, G = write(called).", "$Vs.", "$X.",
          "$N.", "$G."],
         [_, ["Vs ~ [4, 5]", "true."], ["X ~ 4", "true."], ["N = 3."], Called]),
    Called = ["called"|_].

test(a_forgotten_dollar) :-
    talk(["Vs = [X,Y], Vs ins 1..9, Y = 2.", "fd_dom(X, D).", "fd_dom($X, D).", "Vs ins 1..3.",
          "X #> 1, fail.", "Y #> 1.", "D = 1.", "X = 3."],
         [_, Look, Kept|Answers]),
    says(Look, "X is a new variable. For the earlier one, write $X."),
    says(Kept, "D = 1..9"),
    append(Answers, Lines),
    include([Line]>>sub_string(Line, _, _, _, "new variable"), Lines, Hints),
    Hints == [ "% Vs is a new variable. For the earlier one, write $Vs.",
               "% X is a new variable. For the earlier one, write $X.",
               "% Y is a new variable. For the earlier one, undo this and write $Y.",
               "% X is a new variable, and $X no longer means the earlier one."
             ].

test(why_not_a_value_that_is_gone) :-
    talk(["[X,Y] ins 1..2, X #\\= Y.", "$Y = 1.", "lsdl_why_not($X #= 1)."], [_, _, Why]),
    append(["These rule it out together:", "    X #\\= Y  % step 1", "    Y = 1    % step 2",
            "Ways out:"],
           _, Why).

test(why_not_a_wish) :-
    talk(["[X,Y] ins 1..2, X #\\= Y, lsdl_soft(X #= 1, 3), lsdl_soft(Y #= 1, 1).",
          "lsdl_why_not($Y #= 1)."],
         [_, Why]),
    append([ "That is possible, and takes 2 changes:", Lines1, Lines2,
             "These wishes would no longer be met:", "    X #= 1",
             "These wishes would then be met:", "    Y #= 1",
             "The weight of unmet wishes would go from 1 to 3."
           ],
           _, Why),
    msort([Lines1, Lines2], ["    X 1 -> 2", "    Y 2 -> 1"]).

test(a_withdrawn_rule_is_not_blamed) :-
    talk(["X in 1..9, lsdl_rule(big, X #> 5), lsdl_rule(odd, X mod 2 #= 1).", "lsdl_retract(big).",
          "$X #= 2.", "lsdl_why."],
         [_, _, _, [_|Why]]),
    Why == ["    odd     % step 1", "    X #= 2  % the query that failed", "A way out:",
            "  - give up odd", "true."].

:- end_tests(history).
