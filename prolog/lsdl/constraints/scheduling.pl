:- module(lsdl_scheduling,
          [ serialized/2,               % ?Starts, +Durations
            cumulative/1,               % +Tasks
            cumulative/2,               % +Tasks, +Options
            disjoint2/1                 % +Rectangles
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(domains).
:- use_module('../kernel/store').

/** <module> Tasks that share a resource, and rectangles that share a plane

No cost depends on the width of the domains, which may be infinite.
*/

%!  serialized(?Starts:list(integer), +Durations:list(nonneg)) is semidet.
%
%   Of any two tasks, one ends before the other starts, or just as it does. So
%   a task of duration 0 cannot lie strictly inside another. Fails if the lists
%   differ in length or a duration is negative.

serialized(Starts, Durations) :-
    must_be(list(integer), Durations),
    same_length(Durations, Starts),
    must_be_operands(Starts),
    post(serialized(Starts, Durations)).

%!  cumulative(+Tasks:list(compound)) is semidet.
%!  cumulative(+Tasks:list(compound), +Options:list) is semidet.
%
%   Each task is task(Start, Duration, End, Use, Id). Duration is at least 1,
%   End is Start + Duration, Use is at least 0, and Id is ignored. A task runs
%   from Start up to, but not at, End. The uses of those that run at any one
%   time add up to at most Limit. Options is `[limit(Limit)]`, or `[]` for a
%   Limit of 1.
%
%   ```
%   ?- S in 0..9, cumulative([task(0,4,_,2,a), task(S,3,_,2,b)], [limit(3)]), fd_dom(S, D).
%   D = 4..9.
%   ```

cumulative(Tasks) :-
    must_be(list, Tasks),
    post_tasks(Tasks, 1, Shown, cumulative(Shown)).

cumulative(Tasks, Options) :-
    must_be(list, Tasks),
    limit_option(Options, Limit),
    post_tasks(Tasks, Limit, Shown, cumulative(Shown, Options)).

limit_option(Options, Limit) :-
    must_be(list, Options),
    (   Options == []
    ->  Limit = 1
    ;   Options = [limit(Limit)]
    ->  must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ).

post_tasks(Tasks, Limit, Shown, Goal) :-
    foldl(shown_task, Tasks, Shown, 1, _),
    columns(Shown, Starts, Durations, Ends, Uses),
    post(Goal, cumulative(Starts, Durations, Ends, Uses, [Limit])).

% An Id with variables gives way to the task's number, or they would become integers.
shown_task(Task, task(Start, Duration, End, Use, Shown), Number, Next) :-
    must_be(nonvar, Task),
    Task = task(Start, Duration, End, Use, Id),
    (   ground(Id)
    ->  Shown = Id
    ;   Shown = Number
    ),
    Next is Number + 1.

%!  disjoint2(+Rectangles:list(compound)) is semidet.
%
%   No two of Rectangles overlap. Each is a term such as r(X, Width, Y, Height),
%   with any name.
%
%   Sizes may be 0 or negative. In general, where one rectangle starts within
%   another on one axis, one must end before the other starts on the other axis.

disjoint2(Rectangles) :-
    must_be(list, Rectangles),
    maplist(is_rectangle, Rectangles),
    columns(Rectangles, Xs, Widths, Ys, Heights),
    post(disjoint2(Rectangles), disjoint2(Xs, Widths, Ys, Heights)).

is_rectangle(Term) :-
    must_be(nonvar, Term),
    compound(Term),
    compound_name_arity(Term, _, 4).

% The first four arguments of each term, which must be operands.
columns(Terms, First, Second, Third, Fourth) :-
    maplist(column(Terms), [1, 2, 3, 4], [First, Second, Third, Fourth]).

column(Terms, Place, Column) :-
    maplist(arg(Place), Terms, Column),
    must_be_operands(Column).
