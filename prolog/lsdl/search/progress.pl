:- module(lsdl_progress,
          [ sense/2,                    % +Objective, -Sense
            signed_costs/3,             % +Senses, +Costs, -Written
            note_senses/1,              % +Senses
            signed_bound/3,             % +Sense, +Bound, -Written
            note_bound_listener/1,      % +Listener
            bounds_rose/1,              % +Bounds
            announce/2,                 % +Listener, +Values
            traced/5                    % +Senses, +Sense, :Goal, -Samples, -Bounds
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/core').
:- use_module('../kernel/messages').
:- use_module('../kernel/state').

:- meta_predicate traced(+, +, 0, -, -).
:- public report/2, show_progress/6, end_progress/0.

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

%!  signed_bound(+Sense:integer, +Bound, -Written) is det.
%
%   Bound is an integer or `inf`.

signed_bound(Sense, Bound, Written) :-
    (   integer(Bound)
    ->  times(Sense, Bound, Written)
    ;   ( Sense > 0 -> Written = inf ; Written = sup )
    ).

signed_bounds([], _, []).
signed_bounds([Bound|Bounds], [Sense|Senses], [Written|More]) :-
    signed_bound(Sense, Bound, Written),
    signed_bounds(Bounds, Senses, More).

%!  note_bound_listener(+Listener) is det.
%
%   Until backtracking, Listener is the goal of on_bound/1, or `none`.

note_bound_listener(Listener) :-
    b_setval('$lsdl_bound_listener', listener(Listener, inf)).

%!  bounds_rose(+Bounds:list) is det.
%
%   Bounds are for the costs up to the user's first objective. If that one's is new, tell the
%   listener.

bounds_rose(Bounds) :-
    b_getval('$lsdl_bound_listener', Listener),
    Listener = listener(Goal, Told),
    last(Bounds, Bound),
    (   ( Goal == none ; Bound == Told )
    ->  true
    ;   nb_setarg(2, Listener, Bound),
        b_getval('$lsdl_senses', Senses),
        signed_bounds(Bounds, Senses, Signed),
        last(Signed, Written),
        \+ \+ call_aside(ignore(call(Goal, Written)))
    ).

% The C core calls these in the middle of a search.
show_progress(Asked, Seconds, Violations, Costs, Bounds, Rate) :-
    (   at_terminal
    ->  Place = terminal
    ;   Asked == true,
        Place = log
    ),
    ( nb_current('$lsdl_senses', Senses) -> true ; Senses = [] ),
    signed_costs(Senses, Costs, Written),
    ( Costs == [] -> Proved = [] ; signed_bounds(Bounds, Senses, Proved) ),
    ( Asked == true -> Kind = help ; Kind = informational ),
    nb_setval('$lsdl_line', Kind-Place),
    say(Place, Kind, lsdl(progress(Place, Seconds, Violations, Written, Proved, Rate))).

report(Seconds, Event) :-
    ( nb_current('$lsdl_senses', Senses) -> true ; Senses = [] ),
    signed_event(Event, Senses, Written),
    ignore(end_progress),
    print_message(help, lsdl(verbose(Seconds, Written))).

signed_event(solution(Method, Costs), Senses, Event) =>
    signed_costs(Senses, Costs, Written),
    Event = solution(Method, Written).
signed_event(bounds(Method, Bounds), Senses, Event) =>
    signed_bounds(Bounds, Senses, Written),
    Event = bounds(Method, Written).
signed_event(Plain, _, Event) => Event = Plain.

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

%!  traced(+Senses:list(integer), +Sense:integer, :Goal, -Samples:list(compound),
%!         -Bounds:list(pair)) is semidet.
%
%   Call Goal once, and sample its searches. Bounds has Seconds-Bound for each sample with a bound,
%   which is on a cost with this Sense.

traced(Senses, Sense, Goal, Samples, Bounds) :-
    state(State),
    length(Senses, Count),
    setup_call_cleanup(start_trace_(State, Count),
                       ( once(Goal), end_trace_(State, Taken) ),
                       end_trace_(State, _)),
    maplist(signed_sample(Senses), Taken, Samples),
    convlist(sampled_bound(Sense), Taken, Bounds).

sampled_bound(Sense, sample(Time, _, _, Bound), Time-Written) :-
    integer(Bound),
    times(Sense, Bound, Written).

signed_sample(Senses, sample(Time, Violations, Costs, _), sample(Time, Violations, Written)) :-
    signed_costs(Senses, Costs, Written).
