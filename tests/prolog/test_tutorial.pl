:- module(test_tutorial, []).

/** <module> The queries of the tutorial and the README, typed at a terminal
*/

:- use_module(library(apply)).
:- use_module(library(dcg/basics), [remainder//1]).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(library(sgml)).
:- use_module(support/checkout).
:- use_module(support/subprocess).
:- use_module(support/terminal).

:- public rewrite/0.

%   page(+File, -Parts): each part is text(Line) or query(Lines, AnswerLines).

page(File, Parts) :-
    checkout_path(File, Path),
    read_file_to_string(Path, Text, []),
    split_string(Text, "\n", "", Lines),
    once(phrase(parts(Parts), Lines)).

parts([query([First|More], Answer)|Parts]) -->
    [First],
    { string_concat("?- ", _, First) },
    rest_of_query(First, More),
    answer(Answer),
    parts(Parts).
parts([text(Line)|Parts]) -->
    [Line],
    parts(Parts).
parts([]) --> [].

rest_of_query(Line, []) -->
    { string_concat(_, ".", Line) },
    !.
rest_of_query(_, [Line|Lines]) -->
    [Line],
    rest_of_query(Line, Lines).

answer([Line|Lines]) -->
    [Line],
    { \+ memberchk(Line, ["", "```"]), \+ string_concat("?- ", _, Line) },
    !,
    answer(Lines).
answer([]) --> [].

%   answered(+Parts, +Directory, -Answered): the same page with the answers that swipl gives.

answered(Parts, Directory, Answered) :-
    at_terminal([], Directory, answer_all(Parts, Answered)).

answer_all(Parts, Answered, Terminal) :-
    maplist(answer_part(Terminal), Parts, Answered).

answer_part(_, text(Line), text(Line)).
answer_part(Terminal, query(Lines, Shown), query(Lines, Answer)) :-
    atomic_list_concat(Lines, ' ', Joined),
    atom_concat('?- ', Query, Joined),
    (   Shown = ["^C"|_]
    ->  interrupt(Terminal, Query, "moves/s", Raw),
        screen(Raw, Screen),
        once(phrase(( skipped, question(Question), remainder(Rest) ), Screen)),
        Answer = ["^C", Question|Rest]
    ;   ask(Terminal, Query, Answer)
    ).

% The live line, which differs from run to run.
skipped --> [].
skipped --> [_], skipped.

% The key may be echoed before the word.
question("Action (h for help) ? abort") -->
    [Line],
    { string_concat("Action (h for help) ? ", Reply, Line),
      memberchk(Reply, ["abort", "aabort"])
    }.

rewrite :-
    page('docs/tutorial.md', Parts),
    in_scratch_directory(Directory, answered(Parts, Directory, Answered)),
    foldl(part_lines, Answered, Lines, []),
    atomic_list_concat(Lines, '\n', Text),
    checkout_path('docs/tutorial.md', Path),
    setup_call_cleanup(open(Path, write, Out), write(Out, Text), close(Out)).

part_lines(text(Line), [Line|Lines], Lines).
part_lines(query(Query, Answer), Lines0, Lines) :-
    append(Query, Answer, Own),
    append(Own, Lines, Lines0).

differences(Parts, Answered, Differences) :-
    foldl(difference, Parts, Answered, Differences, []).

difference(Part, Answered) -->
    ( { Part == Answered } -> [] ; [Answered] ).

% Installing has tests of its own.
runs_in_a_checkout(query([Line|_], _)) :-
    \+ sub_string(Line, _, _, _, "pack_install").

% The README puts an answer on one line, and leaves out `true`.
on_one_line(query(Query, Lines), query(Query, Line)) :-
    atomic_list_concat(Lines, ' ', Joined),
    ( Joined == '' -> Line = 'true.' ; normalize_space(atom(Line), Joined) ).

long_search('\\+ \\+ ( Vs = [A,B,C], Vs ins 1..1000000, A^3 + B^3 #= C^3, \c
                       lsdl_solve(Vs, [status(_), time_limit(2)]) ).').

live_line(Raw, Screen, Terminal) :-
    ask(Terminal, 'X in 1..9, lsdl_solve([X]), fail.', ["false."]),
    long_search(Query),
    ask(Terminal, Query, Raw, Screen).

:- begin_tests(tutorial).

test(the_tutorial, [condition(has_terminal), Differences == []]) :-
    page('docs/tutorial.md', Parts),
    memberchk(query(_, ["^C"|_]), Parts),
    in_scratch_directory(Directory,
                         (   answered(Parts, Directory, Answered),
                             directory_file_path(Directory, 'exams.svg', Picture),
                             load_xml(Picture, [element(svg, _, _)], [space(remove)])
                         )),
    differences(Parts, Answered, Differences).

test(the_readme, [condition(has_terminal), Differences == []]) :-
    page('README.md', Parts),
    include(runs_in_a_checkout, Parts, Queries),
    Queries = [_, _|_],
    in_scratch_directory(Directory, answered(Queries, Directory, Answered)),
    maplist(on_one_line, Queries, Expected),
    maplist(on_one_line, Answered, Found),
    differences(Expected, Found, Differences).

test(the_reference, Answers == Expected) :-
    page('docs/conversation.md', Parts),
    findall(Query-Answer,
            (   member(query([Line], Answer), Parts),
                string_concat("?- lsdl_", _, Line),
                string_concat("?- ", Query, Line)
            ),
            [Query-Expected]),
    on_pipe(['-q', '-g', 'use_module(library(lsdl))'], [Query], Output),
    screen(Output, Answers).

test(a_live_line_is_shown_and_erased, [condition(has_terminal), Screen == ["true."]]) :-
    in_scratch_directory(Directory,
                         at_terminal(['-g', 'use_module(library(lsdl))'], Directory,
                                     live_line(Raw, Screen))),
    once(sub_string(Raw, _, _, _, "moves/s")).

test(a_pipe_has_no_live_line, fail) :-
    long_search(Query),
    on_pipe(['-g', 'use_module(library(lsdl))'], [Query], Output),
    assertion(sub_string(Output, _, _, _, "true")),
    sub_string(Output, _, _, _, "moves/s").

:- end_tests(tutorial).
