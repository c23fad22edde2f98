:- module(example_rcpsp,
          [ read_rcpsp/2                % +File, -Project
          ]).
:- use_module(library(apply), [exclude/3, foldl/6, maplist/2, maplist/3]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(bad_input).
:- use_module(text).

/** <module> Projects in the single-mode format of PSPLIB

    jobs (incl. supersource/sink ): JOBS
      - renewable : RESOURCES
    PRECEDENCE RELATIONS:
    JOB 1 COUNT SUCCESSOR ...       for each job, from 1 on
    REQUESTS/DURATIONS:
    JOB 1 DURATION USE ...          for each job; a use for each resource
    RESOURCEAVAILABILITIES:
    CAPACITY ...

A table may start with lines of column names. Other lines are passed over.
*/

%!  read_rcpsp(+File:atom, -Project:compound) is det.
%
%   Project is project(Capacities, Jobs). Each job is job(Duration, Uses,
%   Successors), with a use for each capacity. Successors are places in
%   Jobs, from 1.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_rcpsp(File, project(Capacities, Jobs)) :-
    file_lines(File, Numbered),
    maplist(tokenised(File), Numbered, Lines),
    declared(File, Lines, [jobs], "jobs (incl. supersource/sink ): N", Count),
    declared(File, Lines, [-, renewable], "- renewable : N", Resources),
    must_be_renewable(Lines),
    table(File, Lines, [precedence, relations], "PRECEDENCE RELATIONS", Count, Relations),
    table(File, Lines, [requests], "REQUESTS/DURATIONS", Count, Requests),
    table(File, Lines, [resourceavailabilities], "RESOURCEAVAILABILITIES", 1, [Last]),
    foldl(job(Count, Resources), Relations, Requests, Jobs, 1, _),
    capacities(Last, Resources, Capacities).

tokenised(File, Number-Text, line(File:Number, Text, Tokens)) :-
    line_tokens(Text, Tokens).

declared(File, Lines, Start, Form, Value) :-
    (   member(line(Where, Text, Tokens), Lines),
        append(Start, Rest, Tokens),
        append(_, [:|After], Rest)
    ->  (   After = [Value|Unit],
            is_of_type(positive_integer, Value),
            maplist(atom, Unit)
        ->  true
        ;   format(string(Expected), "`~w` with a whole number above 0", [Form]),
            unexpected_line(Where, Expected, Text)
        )
    ;   bad_input(File, "there is no line `~w`; is this a PSPLIB file (.sm)?", [Form])
    ).

must_be_renewable(Lines) :-
    (   member(line(Where, _, [-, Kind|Rest]), Lines),
        memberchk(Kind, [nonrenewable, doubly]),
        append(_, [:, Count|_], Rest),
        Count \== 0
    ->  bad_input(Where, "only renewable resources can be read", [])
    ;   true
    ).

%   The rows are the lines that start with a number, up to the next that does not.

table(File, Lines, Start, Name, Count, Rows) :-
    (   append(_, [line(Where, _, Tokens)|Below], Lines),
        append(Start, _, Tokens)
    ->  exclude(is_blank, Below, Filled),
        without_captions(Filled, Body),
        rows(Body, Rows),
        format(atom(Noun), "rows of ~w", [Name]),
        must_have_count(Where, Noun, Count, Rows)
    ;   bad_input(File, "there is no section ~w; the file may be cut short", [Name])
    ).

is_blank(line(_, _, [])).

without_captions([line(_, _, [First|_])|Lines], Body) :-
    atom(First),
    !,
    without_captions(Lines, Body).
without_captions(Lines, Lines).

rows([Row|Lines], [Row|Rows]) :-
    Row = line(_, _, [First|_]),
    integer(First),
    !,
    rows(Lines, Rows).
rows(_, []).

job(Count, Resources, Relation, Request, job(Duration, Uses, Successors), Job, Next) :-
    Next is Job + 1,
    job_row(Relation, Job, "`JOB MODES COUNT SUCCESSOR ...`", Where, [Declared|Successors]),
    must_have_count(Where, successors, Declared, Successors),
    maplist(must_be_within(Where, successor, 1, Count), Successors),
    format(string(Expected), "`JOB MODE DURATION` and a use for each of ~d resources",
           [Resources]),
    length(Uses, Resources),
    job_row(Request, Job, Expected, _, [Duration|Uses]).

job_row(line(Where, Text, Tokens), Job, Expected, Where, Rest) :-
    (   Tokens = [Number, Mode|Rest],
        maplist(is_of_type(nonneg), Tokens)
    ->  maplist(must_be_within(Where, number, 0, 1_000_000_000_000), Tokens)
    ;   unexpected_line(Where, Expected, Text)
    ),
    (   Number =\= Job
    ->  bad_input(Where, "expected job ~d, found job ~d", [Job, Number])
    ;   Mode =\= 1
    ->  bad_input(Where, "only jobs with one mode can be read, not ~d", [Mode])
    ;   true
    ).

capacities(line(Where, Text, Capacities), Resources, Capacities) :-
    (   length(Capacities, Resources),
        maplist(is_of_type(nonneg), Capacities)
    ->  maplist(must_be_within(Where, capacity, 0, 1_000_000_000_000), Capacities)
    ;   format(string(Expected), "a capacity for each of ~d resources", [Resources]),
        unexpected_line(Where, Expected, Text)
    ).
