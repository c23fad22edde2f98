:- module(lsdl_questions,
          [ question_options/4,         % +Options, +Names, -Own, -Budget
            iterations/1,               % -Count
            share/3,                    % +Budget, +Parts, -Options
            exhausted/2,                % +Budget, -Limit
            limit_reached/2,            % +Budget, -Limit
            cover/2,                    % +Budget, +Term
            answer_within/5,            % +Budget, +Parts, +Term, +Options, -Answer
            report_status/4,            % +Own, +Status, +Budget, +Question
            keeping_values/3,           % +Term, -Result, :Goal
            tentative_values/2          % +Vars, -Values
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../kernel/core').
:- use_module(finding, [find_values/4, hint/2]).
:- use_module(inspection).
:- use_module('../kernel/option_table').
:- use_module('../kernel/options').
:- use_module(search).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate keeping_values(+, -, 0).

/** <module> What the questions that take many searches have in common

A Budget is budget(Options, Deadline, LastIteration, Vars): the options for each search,
the limits that all of them share, and the variables that each must cover. A limit is a number
or `inf`.
*/

%!  question_options(+Options:list, +Names:list(atom), -Own:list, -Budget:compound) is det.
%
%   Own are those of Options that have one of Names. The others must be a search's settings.

question_options(Options, Names, Own, budget(Others, Deadline, Last, [])) :-
    state(State),
    must_be_searchable(State),
    must_be(list, Options),
    maplist(must_be(nonvar), Options),
    partition(has_name(Names), Options, Own, Settings),
    maplist(must_be_well_typed, Own),
    maplist(option_setting, Settings, _),
    limit(time_limit(Seconds), Settings, Rest),
    limit(max_iterations(Iterations), Rest, Others),
    get_time(Now),
    iterations(Count),
    ( Seconds == inf -> Deadline = inf ; Deadline is Now + min(Seconds, 1.0e12) ),
    ( Iterations == inf -> Last = inf ; Last is Count + Iterations ).

has_name(Names, Option) :-
    compound(Option),
    compound_name_arity(Option, Name, 1),
    memberchk(Name, Names).

must_be_well_typed(Option) :-
    compound_name_arguments(Option, Name, [Value]),
    functor(Entry, Name, 1),
    once(option(Entry, _, Type, _, _)),
    in_option(Option, must_have_type(Type, Value)).

must_have_type(Type, Value) :-
    (   Type == objective
    ->  true
    ;   memberchk(Type, [count, allowance]),
        Value == inf
    ->  true
    ;   Type == allowance,
        subsumes_term(percent(_), Value)
    ->  arg(1, Value, Percent),
        must_be(between(0.0, 1.0e12), Percent)
    ;   memberchk(Type, [count, allowance])
    ->  must_be(nonneg, Value)
    ;   must_be(Type, Value)
    ).

limit(Option, Options, Rest) :-
    functor(Option, Name, 1),
    functor(Default, Name, 1),
    current_default(Default),
    arg(1, Default, Value),
    option(Option, Options, Value),
    exclude(has_name([Name]), Options, Rest).

%!  iterations(-Count:nonneg) is det.
%
%   Those of the store in use, even within call_aside/1.

iterations(Count) :-
    state(State),
    statistics_(State, Totals),
    memberchk(iterations-Count, Totals).

%!  share(+Budget:compound, +Parts:positive_integer, -Options:list) is det.
%
%   Options give a search one of so many Parts of what is left. They start with time_limit/1
%   and max_iterations/1.

share(Budget, Parts, [time_limit(Seconds), max_iterations(Left)|Others]) :-
    Budget = budget(Others, Deadline, Last, _),
    (   Deadline == inf
    ->  Seconds = inf
    ;   get_time(Now),
        Seconds is max(0, Deadline - Now) / Parts
    ),
    (   Last == inf
    ->  Left = inf
    ;   iterations(Count),
        Left is (max(0, Last - Count) + Parts - 1) // Parts
    ).

%!  exhausted(+Budget:compound, -Limit:atom) is semidet.
%!  limit_reached(+Budget:compound, -Limit:atom) is det.
%
%   Limit has been reached; or is the one to blame for a search that gave up.

exhausted(Budget, Limit) :-
    share(Budget, 1, [time_limit(Seconds), max_iterations(Left)|_]),
    (   Left == 0
    ->  Limit = max_iterations
    ;   Seconds \== inf,
        Seconds =:= 0
    ->  Limit = time_limit
    ).

limit_reached(Budget, Limit) :-
    (   exhausted(Budget, Reached)
    ->  Limit = Reached
    ;   arg(3, Budget, inf)
    ->  Limit = time_limit
    ;   Limit = max_iterations
    ).

%!  cover(+Budget:compound, +Term) is det.
%
%   Searches solve all that is now connected to Term, even once a post has bound what leads there.

cover(Budget, Term) :-
    term_attvars(Term, Reachable),
    include(constrained, Reachable, Vars),
    setarg(4, Budget, Vars).

%!  answer_within(+Budget:compound, +Parts:positive_integer, +Term, +Options:list,
%!                -Answer) is det.
%
%   Answer is optimal(Copy) or satisfied(Copy) as lsdl_value/3 would give them, `none` or
%   `unknown`. Wishes do not count, and nothing stays pruned. A search that needs no iteration
%   still uses one up.

answer_within(Budget, Parts, Term, Options, Answer) :-
    share(Budget, Parts, Shared),
    append([status(Status), wishes(false)|Options], Shared, All),
    arg(4, Budget, Vars),
    (   findall(Status-Copy, solution_copy(Term-Vars, Copy-_, All), [Status-Copy])
    ->  ( Status == unknown -> Answer = unknown ; Answer =.. [Status, Copy] )
    ;   Answer = none
    ),
    arg(3, Budget, Last),
    ( Last == inf -> true ; Less is Last - 1, nb_setarg(3, Budget, Less) ).

%!  report_status(+Own:list, +Status:atom, +Budget:compound, +Question:atom) is semidet.
%
%   @error resource_error(Limit) if Status is `partial` or `unknown`, and Own has no status/1.

report_status(Own, Status, Budget, Question) :-
    (   memberchk(status(Asked), Own)
    ->  Asked = Status
    ;   memberchk(Status, [partial, unknown])
    ->  limit_reached(Budget, Limit),
        throw(error(resource_error(Limit), lsdl_unanswered(Question)))
    ;   true
    ).

%!  keeping_values(+Term, -Result, :Goal) is semidet.
%
%   Result is a copy from Goal, whose posts repair nothing. Backtracking alone would leave the
%   variables connected to Term with the tentative values of the last search.

keeping_values(Term, Result, Goal) :-
    term_attvars(Term, Reachable),
    include(in_this_store, Reachable, Known),
    findall(Values, tentative_values(Known, Values), Saved),
    state(State),
    call_cleanup(findall(Result, ( setarg(5, State, true), once(Goal) ), Results),
                 maplist(hint(Known), Saved)),
    Results = [Result].

in_this_store(Var) :-
    current_index(Var, _, _).

%!  tentative_values(+Vars:list(var), -Values:list(integer)) is semidet.
%
%   Fails unless they are part of a solution. The caller must backtrack over this.

tentative_values(Vars, Values) :-
    Vars \== [],
    status(satisfied),
    find_values(Vars, [max_iterations-0], var, solution(Values)).

:- multifile prolog:message//1.

prolog:message(error(resource_error(Limit), Context)) -->
    { subsumes_term(lsdl_unanswered(_), Context),
      Context = lsdl_unanswered(Question)
    },
    [ '~w gave up at its ~w, before it had the whole answer.'-[Question, Limit], nl,
      'Raise the limit, or pass status(S) to get what it has instead of this error.'
    ].
