:- module(test_ctrl_c, []).

/** <module> What Ctrl-C offers in the middle of a search at a terminal
*/

:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/subprocess).
:- use_module(support/terminal).

start_endless_search(Terminal, Threads) :-
    format(atom(Query),
           'Vs = [A,B,C], Vs ins 1..1000000, A^3 + B^3 #= C^3, lsdl_solve(Vs, [threads(~d)]).',
           [Threads]),
    enter(Terminal, Query).

% The toplevel's own messages may come out late, so the answer is marked.
small_search(Terminal, Answer) :-
    await(Terminal, "?- ", _),
    enter(Terminal, 'catch(( X in 1..9, X*X #> 70, lsdl_solve([X]) ), \c
                           error(permission_error(_, _, _), _), X = refused), \c
                     format("~w:~w;", [answer, X]), fail.'),
    await(Terminal, "answer:", _),
    await(Terminal, ";", Answer).

choose(Terminal, Key) :-
    await(Terminal, "(h for help) ? ", _),
    type(Terminal, Key).

interrupt_with(Terminal, Key) :-
    await(Terminal, "moves/s", _),
    type(Terminal, "\003\"),
    choose(Terminal, Key).

break_continue_and_abort(Threads, Inside, After, Terminal) :-
    start_endless_search(Terminal, Threads),
    interrupt_with(Terminal, b),
    small_search(Terminal, Inside),
    await(Terminal, "?- ", _),
    enter(Terminal, 'end_of_file.'),
    choose(Terminal, c),
    interrupt_with(Terminal, a),
    small_search(Terminal, After).

:- begin_tests(ctrl_c).

test(a_break_level_does_no_harm,
     [condition(has_terminal), forall(member(Threads, [1, 2])), After == "9;"]) :-
    in_scratch_directory(Directory,
                         at_terminal(['-g', 'use_module(library(lsdl))'], Directory,
                                     break_continue_and_abort(Threads, Inside, After))),
    assertion(memberchk(Inside, ["9;", "refused;"])).

:- end_tests(ctrl_c).
