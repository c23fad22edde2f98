:- module(bench_events,
          [ reported_events/5,          % +Program, +Arguments, +Job, -Events, -Child
            stopping_time/2,            % +Seconds, -Later
            reaches_target/2            % +Job, +Cost
          ]).

/** <module> What a solver reports of a run

A solver of the harness's own prints `started` once it has loaded its libraries and its data. Then
it prints a line for each event, as a name and numbers. Times are seconds since `started`.

    posted TIME                     the model is posted
    solution TIME COST VALUE... .   a solution, or a better one; COST may be `?`
    proved TIME                     there is no solution, or no better one
    engine SECONDS                  lsdl's own count of its search time, repairs included

In Prolog these are posted(Time), solution(Time, Cost, Values), proved(Time) and engine(Seconds).
*/

:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module('../contest/child').

%!  reported_events(+Program:atom, +Arguments:list, +Job:dict, -Events:list, -Child:dict) is det.
%
%   Run such a solver for at most the `limit` of Job, or until it reaches the `target`.

reported_events(Program, Arguments, Job, Events, Child) :-
    stopping_time(Job.limit, Limit),
    run_child(Program, Arguments, [limit(Limit), from("started"), until(good_enough(Job))], Child),
    convlist(timed_event, Child.lines, Events).

timed_event(_-Line, Event) :-
    line_event(Line, Event).

good_enough(Job, Line) :-
    Job.target \== none,
    line_event(Line, solution(_, Cost, _)),
    reaches_target(Job, Cost).

%   A solution ends with a full stop, which a line that a signal cut short lacks.

line_event(Line, Event) :-
    split_string(Line, " ", "", [Word|Words]),
    maplist(word_value, Words, Values),
    event(Word, Values, Event).

word_value(Word, Value) :-
    (   number_string(Number, Word)
    ->  Value = Number
    ;   Word == "?"
    ->  true
    ;   Value = Word
    ).

event("posted", [Time], posted(Time)).
event("solution", [Time, Cost|Rest], solution(Time, Cost, Values)) :-
    once(append(Values, ["."], Rest)).
event("proved", [Time], proved(Time)).
event("engine", [Seconds], engine(Seconds)).

%!  stopping_time(+Seconds:number, -Later:number) is det.
%
%   A solver is stopped a little after its limit, so that it can print what it found in time.

stopping_time(Seconds, Later) :-
    Later is Seconds + 0.1.

%!  reaches_target(+Job:dict, +Cost:integer) is semidet.

reaches_target(Job, Cost) :-
    Job.target \== none,
    number(Cost),
    Cost =< Job.target.
