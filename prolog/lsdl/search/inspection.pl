:- module(lsdl_inspection,
          [ status/1,                   % -Status
            conflicts/1,                % -Goals
            total/2                     % ?Key, ?Value
          ]).
:- set_module(base(system)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../kernel/core').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

/** <module> Reading the tentative assignment's state, and the running totals */

%!  status(-Status:atom) is det.

status(Status) :-
    state(State),
    (   arg(8, State, []),
        violated_(State, [])
    ->  Status = satisfied
    ;   Status = unknown
    ).

%!  conflicts(-Goals:list(callable)) is det.

conflicts(Goals) :-
    state(State),
    violated_(State, Ids),
    posted_goals(Ids, Goals).

%!  total(?Key:atom, ?Value:number) is nondet.

total(Key, Value) :-
    ( outer_state(State) -> true ; state(State) ),
    statistics_(State, Totals),
    (   var(Key)
    ->  member(Key-Value, Totals)
    ;   memberchk(Key-Found, Totals)
    ->  Value = Found
    ;   domain_error(lsdl_statistic, Key)
    ).
