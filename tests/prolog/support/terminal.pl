:- module(test_terminal,
          [ has_terminal/0,
            at_terminal/3,              % +Arguments, +Directory, :Goal
            ask/3,                      % +Terminal, +Query, -Answer
            ask/4,                      % +Terminal, +Query, -Raw, -Answer
            interrupt/4,                % +Terminal, +Query, +Cue, -Raw
            interrupt_reading/2,        % +Terminal, +Line
            type/2,                     % +Terminal, +Keys
            await/3,                    % +Terminal, +Text, -Raw
            await_prompt/2,             % +Terminal, -Raw
            enter/2,                    % +Terminal, +Query
            screen/2,                   % +Raw, -Lines
            on_pipe/3,                  % +Arguments, +Queries, -Output
            on_pipe/4                   % +Arguments, +Queries, -Status, -Output
          ]).

/** <module> A toplevel on a pseudo-terminal or a pipe

No step relies on a delay: each waits for what the toplevel does.
*/

:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(debug), [assertion/1]).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(checkout).
:- use_module(subprocess).

:- meta_predicate at_terminal(+, +, 1).

%!  has_terminal is semidet.

has_terminal :-
    run_program(script, ['--version'], [], exit(0), Output),
    sub_string(Output, _, _, _, "util-linux").

swipl_command(Arguments, [Swipl, '-f', none, '--no-packs', '-p', SearchPath|Arguments]) :-
    current_prolog_flag(executable, Swipl),
    checkout_path(prolog, Library),
    atom_concat('library=', Library, SearchPath).

%!  on_pipe(+Arguments, +Queries, -Output) is semidet.
%!  on_pipe(+Arguments, +Queries, -Status, -Output) is det.
%
%   Output is all that swipl prints when it reads these lines from a pipe.

on_pipe(Arguments, Queries, Output) :-
    on_pipe(Arguments, Queries, Status, Output),
    assertion(Status-Output = exit(0)-_).

on_pipe(Arguments, Queries, Status, Output) :-
    swipl_command(Arguments, Command),
    in_scratch_directory(Directory,
                         (   write_file(Directory, queries, Queries),
                             run_program(sh, ['-c', 'cat queries | "$@"', sh|Command],
                                         [cwd(Directory)], Status, Output)
                         )).

%!  at_terminal(+Arguments, +Directory, :Goal) is semidet.
%
%   Start swipl in Directory, and call Goal with the terminal once it shows a prompt.

at_terminal(Arguments, Directory, Goal) :-
    % Otherwise the dying toplevel writes its history while Directory is being removed.
    % SWI-Prolog 10 would number its prompts.
    swipl_command([ '-g', 'set_prolog_flag(save_history, false)',
                    '-g', 'set_prolog_flag(toplevel_prompt, \'~m~d~l?- \')'
                  | Arguments
                  ],
                  Words),
    maplist(shell_word, Words, Quoted),
    atomic_list_concat(['stty rows 50 cols 500; exec'|Quoted], ' ', Command),
    Terminal = terminal(In, Out),
    setup_call_cleanup(
        process_create(path(script), ['-qfc', Command, '/dev/null'],
                       [ stdin(pipe(In)), stdout(pipe(Out)), process(Pid), cwd(Directory),
                         environment(['TERM'=xterm, 'SHELL'='/bin/sh', 'HOME'=Directory])
                       ]),
        (   set_stream(Out, timeout(120)),
            await_prompt(Terminal, _),
            once(call(Goal, Terminal))
        ),
        (   % The toplevel loses its terminal, and ends.
            process_kill(Pid, kill),
            process_wait(Pid, _),
            close(In, [force(true)]),
            close(Out)
        )).

shell_word(Word, Quoted) :-
    atomic_list_concat(Parts, '\'', Word),
    atomic_list_concat(Parts, '\'\\\'\'', Escaped),
    atomic_list_concat(['\'', Escaped, '\''], Quoted).

%!  type(+Terminal, +Keys) is det.

type(terminal(In, _), Keys) :-
    format(In, "~w", [Keys]),
    flush_output(In).

%!  await(+Terminal, +Text, -Raw) is det.
%
%   Raw is the output up to and including the next Text.

await(terminal(_, Out), Text, Raw) :-
    string_codes(Text, Codes),
    reverse(Codes, Ending),
    read_until(Out, Ending, [], Reversed),
    reverse(Reversed, All),
    string_codes(Raw, All).

read_until(Out, Ending, Seen, All) :-
    (   prefix(Ending, Seen)
    ->  All = Seen
    ;   catch(get_code(Out, Code), error(timeout_error(_, _), _), Code = -1),
        (   Code >= 0
        ->  read_until(Out, Ending, [Code|Seen], All)
        ;   maplist(reverse, [Ending, Seen], [Wanted, Output]),
            throw(error(format("Waited in vain for \"~s\" after:~n~s", [Wanted, Output]), _))
        )
    ).

%!  await_prompt(+Terminal, -Raw) is det.

await_prompt(Terminal, Raw) :-
    await(Terminal, "?- ", Start),
    split_string(Start, "\n", "", Lines),
    last(Lines, Last),
    (   visible(Last, "?-")
    ->  Raw = Start
    ;   await_prompt(Terminal, Rest),
        string_concat(Start, Rest, Raw)
    ).

%!  ask(+Terminal, +Query, -Answer) is det.
%!  ask(+Terminal, +Query, -Raw, -Answer) is det.
%
%   Answer has the lines that the screen then shows between Query and the next prompt.

ask(Terminal, Query, Answer) :-
    ask(Terminal, Query, _, Answer).

ask(Terminal, Query, Raw, Answer) :-
    enter(Terminal, Query),
    await_prompt(Terminal, Raw),
    split_string(Raw, "\n", "", [First|Rest]),
    ( is_echo(Query, First) -> Lines = Rest ; Lines = [First|Rest] ),
    atomic_list_concat(Lines, '\n', Output),
    screen(Output, Answer).

% The terminal echoes what is typed before the line editor has taken over. Then the editor
% does too, moving the cursor at each closing bracket.
is_echo(Query, Line) :-
    string_codes(Query, [Code|Typed]),
    string_codes(Line, [Code|Echoed]),
    foldl(skip_to, Typed, Echoed, _).

skip_to(Code, Codes, Rest) :-
    once(append(_, [Code|Rest], Codes)).

%!  enter(+Terminal, +Query) is det.

enter(Terminal, Query) :-
    format(string(Line), "~w~n", [Query]),
    type(Terminal, Line),
    await(Terminal, "\n", _).

%!  interrupt(+Terminal, +Query, +Cue, -Raw) is det.
%
%   Once Query has printed Cue, press Ctrl-C and abort. Raw is its output up to the next prompt.

interrupt(Terminal, Query, Cue, Raw) :-
    enter(Terminal, Query),
    await(Terminal, Cue, Before),
    type(Terminal, "\003\"),
    await(Terminal, "(h for help) ? ", Question),
    type(Terminal, a),
    await_prompt(Terminal, After),
    atomics_to_string([Before, Question, After], Raw).

%!  interrupt_reading(+Terminal, +Line) is det.
%
%   Enter the first Line of a query, and press Ctrl-C. The line editor overlooks a signal that
%   comes between its prompt and its read, so this waits until the process sleeps.

interrupt_reading(Terminal, Line) :-
    ask(Terminal, 'forall(current_prolog_flag(pid, _P), writeln(_P)).', [Pid|_]),
    enter(Terminal, Line),
    await(Terminal, "|    ", _),
    atomic_list_concat(['/proc', Pid, stat], /, File),
    once(( repeat,
           sleep(0.01),
           read_file_to_string(File, Status, []),
           sub_string(Status, _, _, _, ") S ")
         )),
    type(Terminal, "\003\").

%!  screen(+Raw, -Lines) is det.
%
%   Lines are what Raw leaves to be seen, without empty ones and the prompt.

screen(Raw, Lines) :-
    split_string(Raw, "\n", "", Written),
    maplist(visible, Written, All),
    exclude([Line]>>memberchk(Line, ["", "?-"]), All, Lines).

visible(Written, Line) :-
    string_codes(Written, Codes),
    phrase(strokes([], [], Shown), Codes),
    !,
    string_codes(Padded, Shown),
    string_concat("|", Padded, Guarded),
    split_string(Guarded, "", " ", [Trimmed]),
    string_concat("|", Line, Trimmed).

% The line is split at the cursor, and its left part is reversed.
strokes(Left, _, Line) -->
    "\e[K",
    strokes(Left, [], Line).
strokes(Left, Right, Line) -->
    "\e[",
    string(_),
    [Final],
    { code_type(Final, alpha), \+ code_type(Final, digit) },
    strokes(Left, Right, Line).
strokes(Left, Right, Line) -->
    "\r",
    { reverse(Left, Start), append(Start, Right, Whole) },
    strokes([], Whole, Line).
strokes(Left, Right, Line) -->
    [Code],
    { Right = [_|Rest] -> true ; Rest = [] },
    strokes([Code|Left], Rest, Line).
strokes(Left, Right, Line) -->
    { reverse(Left, Start), append(Start, Right, Line) }.
