:- module(example_time_limit,
          [ within_limit/2,             % +Options, :Goal
            seconds_left/2              % +Options, -Seconds
          ]).
:- use_module(library(option), [option/2]).
:- use_module(library(time), [alarm/4, current_alarm/4, install_alarm/1, install_alarm/2,
                              remove_alarm/1, uninstall_alarm/1]).

/** <module> One time limit for the whole program

The limit is time_limit(Seconds) of Options. It counts from started(Stamp), which
command_line/3 sets to the start of the process, and without that from each call.
*/

:- meta_predicate within_limit(+, 0).

%!  within_limit(+Options:list, :Goal) is semidet.
%
%   Call Goal once, in the time that is left.
%
%   @throws time_limit_exceeded

within_limit(Options, Goal) :-
    seconds_left(Options, Seconds),
    (   Seconds == inf
    ->  once(Goal)
    ;   Seconds > 0
    ->  setup_call_cleanup(alarm(Seconds, expire, Alarm, [install(false)]),
                           ( install_alarm(Alarm), once(Goal) ),
                           remove_alarm(Alarm))
    ;   throw(time_limit_exceeded)
    ).

%   Not call_with_time_limit/2: SWI-Prolog 9.0 loses an exception that is raised while it autoloads
%   a predicate, or leaves that predicate undefined for good.

expire :-
    prolog_current_frame(Frame),
    (   prolog_frame_attribute(Frame, parent_goal, system:'$undefined_procedure'(_, _, _, _)),
        current_alarm(_, example_time_limit:expire, Alarm, done)
    ->  uninstall_alarm(Alarm),
        install_alarm(Alarm, 0.002)
    ;   throw(time_limit_exceeded)
    ).

%!  seconds_left(+Options:list, -Seconds) is det.
%
%   Seconds is a number from 0, or `inf` if there is no limit.

seconds_left(Options, Seconds) :-
    (   option(time_limit(Limit), Options),
        Limit < inf
    ->  get_time(Now),
        ( option(started(Start), Options) -> true ; Start = Now ),
        ( Now - Start < Limit -> Seconds is Limit - (Now - Start) ; Seconds = 0 )
    ;   Seconds = inf
    ).
