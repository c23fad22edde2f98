:- module(lsdl_execution,
          [ guarded/1,                  % :Goal
            execute/3                   % +Goal, ?Bindings, -Truth
          ]).
:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).
:- use_module(library(apply), [include/3]).
:- use_module('../kernel/core').
:- use_module(bindings).
:- use_module(prompt).
:- autoload(library(prolog_stack), [prolog_stack_frame_property/2]).
:- autoload(library(wfs), [call_delays/2]).

:- meta_predicate guarded(0).

/** <module> Running a query as the toplevel does */

%!  guarded(:Goal) is semidet.
%
%   Call Goal once. After an error or an abort, report it and fail. A halt, which from
%   SWI-Prolog 10 on is an exception, is passed on.

guarded(Goal) :-
    call_absorbing_(system:catch(Goal, Caught, true), Absorbed),
    (   var(Caught),
        var(Absorbed)
    ->  true
    ;   ( var(Absorbed) -> recover(Caught) ; recover(Absorbed) ),
        fail
    ).

recover(Ball) :-
    notrace,
    (   ( Ball == '$aborted' ; Ball == unwind(abort) )
    ->  Kind-Message = informational-lsdl(query(aborted))
    ;   Ball = unwind(_)
    ->  throw(Ball)
    ;   Ball = error(_, _)
    ->  Kind-Message = error-Ball
    ;   Kind-Message = error-lsdl(query(unhandled(Ball)))
    ),
    set_prolog_flag(debug, false),
    set_input(user_input),
    set_output(user_output),
    print_message(Kind, Message).

%!  execute(+Goal:callable, ?Bindings, -Truth:boolean) is det.
%
%   Show the answers of Goal until one is accepted. Goal binds Bindings to those that are
%   to be printed, or to `nothing` for no answer at all.

execute(Goal, Bindings, Truth) :-
    typein_module(Module),
    expand_goal(Module:Goal, Expanded),
    (   solution(Module:Expanded, Delays, Last),
        flush_output(user_output),
        (   Bindings == nothing
        ->  true
        ;   accepted(Module, Bindings, Delays, Last)
        )
    ->  Truth = true
    ;   print_message(query, lsdl(query(false))),
        Truth = false
    ).

solution(Goal, Delays, Last) :-
    call_delays(with_backtrace(Goal), Delays),
    deterministic(Last),
    true.                               % As a last call, it would look at the caller.

with_backtrace(Goal) :-
    catch_with_backtrace(debugged(Goal), error(Formal, Context), true),
    (   var(Formal)
    ->  true
    ;   notrace,
        prolog_current_frame(Frame),
        prolog_frame_attribute(Frame, level, Level),
        own_context(Level, Context, Own),
        throw(error(Formal, Own))
    ).

% Leaves a choice point only if Goal does.
debugged(Goal) :-
    (   resume_debugger,
        call(Goal)
    *-> suspend_debugger
    ;   suspend_debugger,
        fail
    ).

% The frames of the conversation mean nothing to the user. Those of with_backtrace/1 at Level are
% followed by two of catch_with_backtrace/3, that of debugged/1 and that of the conjunction.
own_context(Level, Context, Own) :-
    (   subsumes_term(context(prolog_stack(_), _), Context)
    ->  Context = context(prolog_stack(Frames), Message),
        Last is Level + 4,
        include(is_deeper(Last), Frames, Users),
        Own = context(prolog_stack(Users), Message)
    ;   Own = Context
    ).

is_deeper(Level, Frame) :-
    prolog_stack_frame_property(Frame, level(Own)),
    Own > Level.

% On a pipe, nobody is there to ask for another answer.
accepted(Module, Bindings, Delays, Last) :-
    answer_text(Module, Bindings, Delays, Text),
    (   ( Last == true ; \+ at_terminal )
    ->  print_message(query, lsdl(query(last(Text))))
    ;   print_message(query, lsdl(query(open(Text)))),
        choice(Choice),
        print_message(query, lsdl(query(chose(Choice)))),
        (   Choice == stop
        ->  true
        ;   resume_debugger,
            fail
        )
    ).

choice(Choice) :-
    get_single_char(Key),
    (   memberchk(Key, `;nrNR \t`)
    ->  Choice = next
    ;   memberchk(Key, [-1|`.cayY\r\n`])
    ->  Choice = stop
    ;   print_message(query, lsdl(query(keys))),
        choice(Choice)
    ).

:- multifile prolog:message//1.

prolog:message(lsdl(query(Message))) -->
    message(Message).

message(aborted) -->
    [ 'Execution Aborted' ].
message(unhandled(Ball)) -->
    [ 'Unhandled exception: ~p'-[Ball] ].
message(false) -->
    [ ansi(truth(false), 'false.', []) ],
    white_line.
message(last(Text)) -->
    text(Text),
    [ full_stop ],
    white_line.
message(open(Text)) -->
    text(Text),
    [ ' '-[], flush ].
message(chose(next)) -->
    [ at_same_line, ansi(bold, ';', []) ].
message(chose(stop)) -->
    [ at_same_line, ansi(bold, '.', []) ],
    white_line.
message(keys) -->
    [ 'Type ; for the next answer, or . to keep this one: '-[], flush ].

text([]) -->
    [ ansi(truth(true), 'true', []) ].
text([Line|Lines]) -->
    [ '~w'-[Line] ],
    ( { Lines == [] } -> [] ; [ ','-[], nl ], text(Lines) ).

white_line -->
    ( { current_prolog_flag(toplevel_extra_white_line, false) } -> [] ; [ nl, ''-[] ] ).
