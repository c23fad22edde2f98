:- module(lsdl_progress,
          [ sense/2,                    % +Objective, -Sense
            signed_costs/3,             % +Senses, +Costs, -Written
            note_senses/1,              % +Senses
            announce/2,                 % +Listener, +Values
            traced/3                    % +Senses, :Goal, -Samples
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(core).
:- use_module(messages).
:- use_module(state).

:- meta_predicate traced(+, 0, -).
:- public show_progress/5, end_progress/0.

/** <module> Telling the user how a search is going

The C core minimises, so a cost has a sense: 1 if it is as the user wrote it, and
-1 if it is negated.
*/

%!  sense(+Objective, -Sense:integer) is det.

sense(Objective, Sense) :-
    ( Objective = maximize(_) -> Sense = -1 ; Sense = 1 ).

%!  note_senses(+Senses:list(integer)) is det.
%
%   These are for the costs of the searches that follow, until backtracking.

note_senses(Senses) :-
    b_setval('$lsdl_senses', Senses).

%!  signed_costs(+Senses:list(integer), +Costs:list(integer), -Written:list(integer)) is det.

signed_costs(Senses, Costs, Written) :-
    (   Costs == []
    ->  Written = []
    ;   maplist(times, Senses, Costs, Written)
    ).

times(Sense, Cost, Written) :-
    Written is Sense * Cost.

% The C core calls these in the middle of a search.
show_progress(Asked, Seconds, Violations, Costs, Rate) :-
    (   at_terminal
    ->  Place = terminal
    ;   Asked == true,
        Place = log
    ),
    ( nb_current('$lsdl_senses', Senses) -> true ; Senses = [] ),
    signed_costs(Senses, Costs, Written),
    ( Asked == true -> Kind = help ; Kind = informational ),
    nb_setval('$lsdl_line', Kind-Place),
    say(Place, Kind, lsdl(progress(Place, Seconds, Violations, Written, Rate))).

end_progress :-
    nb_current('$lsdl_line', Kind-terminal),
    nb_delete('$lsdl_line'),
    say(terminal, Kind, lsdl(progress_ended)).

% Ctrl-C in the middle of the line would leave its colour on, and lose some of the next output.
say(terminal, Kind, Message) :- sig_atomic(print_message(Kind, Message)).
say(log, Kind, Message) :- print_message(Kind, Message).

% A server's workers share the terminal, and must not write on it.
at_terminal :-
    thread_self(main),
    stream_property(user_output, tty(true)),
    stream_property(user_error, tty(true)).

%!  announce(+Listener:compound, +Values:list(integer)) is det.
%
%   Listener is Terms-Goal. Call Goal with Terms bound to Values, and undo that.

announce(Terms-Goal, Values) :-
    \+ \+ ( include(attvar, Terms, Vars),
            maplist(del_attrs, Vars),
            Terms = Values,
            call_aside(ignore(Goal))
          ).

%!  traced(+Senses:list(integer), :Goal, -Samples:list(compound)) is semidet.
%
%   Call Goal once, and sample its searches.

traced(Senses, Goal, Samples) :-
    state(State),
    length(Senses, Count),
    setup_call_cleanup(start_trace_(State, Count),
                       ( once(Goal), end_trace_(State, Taken) ),
                       end_trace_(State, _)),
    maplist(signed_sample(Senses), Taken, Samples).

signed_sample(Senses, sample(Time, Violations, Costs), sample(Time, Violations, Written)) :-
    signed_costs(Senses, Costs, Written).
