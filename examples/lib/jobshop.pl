:- module(example_jobshop,
          [ read_jobshop/2              % +File, -Jobs
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [member/2]).
:- use_module(bad_input).
:- use_module(text).

/** <module> Job shops in the format of the OR-Library

    JOBS MACHINES
    MACHINE DURATION MACHINE DURATION ...    for each job, in its order

Machines count from 0. Lines of text above the first line are a title.
*/

%!  read_jobshop(+File:atom, -Jobs:list(list(pair))) is det.
%
%   Jobs has a list of `Machine-Duration` pairs for each job.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_jobshop(File, Jobs) :-
    file_lines(File, starts_with_number, [Number-Line|Lines]),
    Header = File:Number,
    (   line_tokens(Line, [Count, Machines]),
        maplist(is_of_type(positive_integer), [Count, Machines])
    ->  true
    ;   unexpected_line(Header, "`JOBS MACHINES`, two whole numbers above 0", Line)
    ),
    maplist(job(File, Machines), Lines, Jobs),
    must_have_count(Header, jobs, Count, Jobs).

job(File, Machines, Number-Line, Operations) :-
    Where = File:Number,
    (   line_tokens(Line, Numbers),
        maplist(is_of_type(nonneg), Numbers),
        operations(Numbers, Operations),
        length(Operations, Machines)
    ->  Last is Machines - 1,
        forall(member(Machine-_, Operations),
               must_be_within(Where, machine, 0, Last, Machine)),
        forall(member(_-Duration, Operations),
               must_be_within(Where, duration, 0, 1_000_000_000_000, Duration))
    ;   format(string(Expected), "~d pairs `MACHINE DURATION` of whole numbers, \c
                                  none negative", [Machines]),
        unexpected_line(Where, Expected, Line)
    ).

operations([], []).
operations([Machine, Duration|Numbers], [Machine-Duration|Operations]) :-
    operations(Numbers, Operations).
