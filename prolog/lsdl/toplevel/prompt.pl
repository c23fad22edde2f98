:- module(lsdl_prompt,
          [ take_over/1,                % +Module
            give_back/0,
            typein_module/1,            % -Module
            follow_module/1,            % +Goals
            resume_debugger/0,
            suspend_debugger/0,
            at_terminal/0,
            read_query/2                % -Query, -Bindings
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).

/** <module> Reading queries as the toplevel does

Between two queries the toplevel remembers the module to read in, and the mode of the
debugger, which is off meanwhile. A conversation does the same.
*/

%!  take_over(+Module:atom) is det.
%!  give_back is det.
%
%   Start from the toplevel's settings, and leave it those of the conversation.

take_over(Module) :-
    suspend_debugger,
    nb_setval('$lsdl_module', Module).

give_back :-
    resume_debugger.

%!  typein_module(-Module:atom) is det.
%!  follow_module(+Goals:list) is det.
%
%   Queries are read and run in Module, which module/1 among the Goals of one changes.

typein_module(Module) :-
    nb_getval('$lsdl_module', Module).

follow_module(Goals) :-
    forall(( member(Goal, Goals), ground(Goal), Goal = module(Module) ),
           nb_setval('$lsdl_module', Module)).

%!  suspend_debugger is det.
%!  resume_debugger is det.

:- set_prolog_flag(generate_debug_info, false).

suspend_debugger :-
    (   tracing
    ->  notrace,
        Mode = trace
    ;   current_prolog_flag(debug, true)
    ->  Mode = debug
    ;   Mode = off
    ),
    set_prolog_flag(debug, false),
    nb_setval('$lsdl_debugger', Mode).

resume_debugger :-
    nb_getval('$lsdl_debugger', Mode),
    (   Mode == off
    ->  true
    ;   set_prolog_flag(debug, true),
        ( Mode == trace -> trace ; true )
    ).

%!  at_terminal is semidet.

at_terminal :-
    stream_property(user_input, tty(true)).

%!  read_query(-Query, -Bindings:list) is det.
%
%   Query is end_of_file once the input has ended or is lost.
%
%   @error syntax_error(Message), with the input after that query.

read_query(Query, Bindings) :-
    typein_module(Module),
    (   at_terminal
    ->  prompt_text(Module, Prompt),
        Continuation = '|    ',
        Read = read_term_with_history(Query, [ prompt(Prompt), show(h), help('!h'),
                                               variable_names(Bindings)
                                             ])
    ;   Continuation = '',
        Read = read_piped(Module, Query, Bindings)
    ),
    setup_call_cleanup(prompt(Usual, Continuation),
                       catch(Read, error(io_error(_, _), _), Query-Bindings = end_of_file-[]),
                       prompt(_, Usual)).

:- public read_piped/3.

read_piped(Module, Query, Bindings) :-
    flush_output(user_output),
    read_term(user_input, Query, [module(Module), variable_names(Bindings)]),
    ( Query == end_of_file -> true ; skip_blanks ).

% A query may read the lines after its own.
skip_blanks :-
    peek_char(user_input, Char),
    (   memberchk(Char, ['%', '\n'])
    ->  skip(user_input, '\n')
    ;   memberchk(Char, [' ', '\t', '\r'])
    ->  get_char(user_input, _),
        skip_blanks
    ;   true
    ).

% The fields are those of the flag toplevel_prompt. The reader fills in `~!` if it is left.
prompt_text(Module, Prompt) :-
    current_prolog_flag(toplevel_prompt, Template),
    findall(Field-Text, field(Module, Field, Text), Fields),
    foldl(fill_in, Fields, Template, Prompt).

field(Module, '~m', Text) :-
    ( Module == user -> Text = '' ; atom_concat(Module, ': ', Text) ).
field(_, '~l', Text) :-
    (   current_prolog_flag(break_level, Level),
        Level > 0
    ->  format(atom(Text), '[~d] ', [Level])
    ;   Text = ''
    ).
field(_, '~d', Text) :-
    nb_getval('$lsdl_debugger', Mode),
    ( Mode == off -> Text = '' ; format(atom(Text), '[~w] ', [Mode]) ).
field(_, Field, '') :-
    \+ numbers_queries,
    member(Field, ['~! ', '~!']).

:- multifile prolog:history/2.

numbers_queries :-
    (   current_prolog_flag(history, Size),
        integer(Size)
    ->  Size > 0
    ;   prolog:history(current_input, enabled)
    ).

fill_in(Field-Text, Template, Filled) :-
    atomic_list_concat(Parts, Field, Template),
    atomic_list_concat(Parts, Text, Filled).
