:- module(lsdl_search,
          [ solve/2,                    % +Vars, +Options
            solution_copy/3,            % +Term, -Copy, +Options
            find_values/4,              % +Vars, +Settings, :Trusted, -Outcome
            hint/2,                     % +Vars, +Values
            status/1,                   % -Status
            conflicts/1,                % -Goals
            total/2                     % ?Key, ?Value
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(big).
:- use_module(core).
:- use_module(domains).
:- use_module(options).
:- use_module(state).
:- use_module(store).

:- meta_predicate find_values(+, +, 1, -).

/** <module> Searching, and the tentative assignment

An Outcome is solution(Values) or gave_up(Limit).
*/

%!  solve(+Vars:list, +Options:list) is semidet.

solve(Vars, Options) :-
    must_be_operands(Vars),
    search_options(Options, Settings, Report),
    term_variables(Vars, Open),
    maplist(must_be_constrained, Open),
    search(Open, Settings, Result),
    (   Result = solution(Values, [])
    ->  assign(Open, Values),
        Outcome = solution(Values)
    ;   with_hooks(Result, Open, Settings, Outcome)
    ),
    report(Outcome, Report).

must_be_constrained(Var) :-
    (   constrained(Var)
    ->  true
    ;   instantiation_error(Var)
    ).

%!  solution_copy(+Term, -Copy, +Options:list) is semidet.

solution_copy(Term, Copy, Options) :-
    search_options(Options, Settings, Report),
    term_variables(Term, Vars0),
    partition(constrained, Vars0, Vars, Others),
    find_values(Vars, Settings, nonvar, Outcome),
    (   Outcome = solution(Values)
    ->  copy_term_nat(Vars-Others-Term, Values-Others-Instance),
        Copy = Instance
    ;   true
    ),
    report(Outcome, Report).

%!  find_values(+Vars:list(var), +Settings:list, :Trusted, -Outcome:compound) is semidet.
%
%   Search, but leave Vars open. Other libraries' hooks have their say if
%   call(Trusted, Connected) holds for the variables connected to Vars.

find_values(Vars, Settings, Trusted, Outcome) :-
    search(Vars, Settings, Result),
    (   Result = solution(Values, Connected),
        (   Connected == []
        ->  true
        ;   \+ call(Trusted, Connected)
        )
    ->  Outcome = solution(Values)
    ;   findall(Found, with_hooks(Result, Vars, Settings, Found), [Outcome])
    ).

search_options(Options, Settings, Report) :-
    must_be(list, Options),
    foldl(search_option, Options, []-none, Settings-Report).

% Settings end up reversed, so that the first of two wins, as in library(option).
search_option(Option, Settings0-Report0, Settings-Report) :-
    (   nonvar(Option),
        Option = status(_)
    ->  Settings = Settings0,
        ( Report0 == none -> Report = Option ; Report = Report0 )
    ;   option_setting(Option, Setting),
        Settings-Report = [Setting|Settings0]-Report0
    ).

report(solution(_), Report) :-
    (   Report = status(Status)
    ->  Status = satisfied
    ;   true
    ).
report(gave_up(Limit), Report) :-
    (   Report = status(Status)
    ->  Status = unknown
    ;   throw(error(resource_error(Limit), lsdl_gave_up(_)))
    ).

% Result is gave_up(Limit) or solution(Values, Connected); see search_/4.
search(Terms, Settings, Result) :-
    state(State),
    enrol(Terms, State),
    include(constrained, Terms, Vars),
    search_(State, Vars, Settings, Found),
    (   Found = solution(Values0, Component, Fixed)
    ->  merge_values(Terms, Values0, Values),
        suspended_variables(State, Others),
        append(Others, Component, Connected),
        Result = solution(Values, Connected),
        settle(State, Fixed)
    ;   Result = Found,
        settle(State, [])
    ).

merge_values([], [], []).
merge_values([Term|Terms], Found0, [Value|Values]) :-
    (   var(Term)
    ->  Found0 = [Value|Found]
    ;   Value-Found = Term-Found0
    ),
    merge_values(Terms, Found, Values).

assign(Vars, Values) :-
    state(State),
    change(State, assign_(State, Vars, Values)).

% Another library's hook may reject a solution, or add constraints. Then one
% variable is tried with its value and without, which loses no solution. Binds
% Vars, unless it gives up.
with_hooks(gave_up(Limit), _, _, gave_up(Limit)).
with_hooks(solution(Values, Connected), Vars, Settings, Outcome) :-
    limits(Settings, Limits),
    catch(( once(try(Vars, Values, Connected, Limits)),
            Outcome = solution(Vars)
          ),
          '$lsdl_gave_up'(Limit),
          Outcome = gave_up(Limit)).

try(Vars, Values, Connected, Limits) :-
    assign(Vars, Values),
    search_within(Connected, Limits, _).
try(Vars, Values, Connected, Limits) :-
    branch_variable(Vars, Values, Var, Value),
    (   Var = Value
    ;   post('#\\='(Var, Value))
    ),
    append(Vars, Connected, All),
    search_within(All, Limits, AllValues),
    same_length(Vars, Next),
    append(Next, _, AllValues),
    (   ground(Vars)
    ->  true
    ;   try(Vars, Next, Connected, Limits)
    ).

branch_variable(Vars, Values, Var, Value) :-
    (   nth1(Place, Vars, Var),
        get_attrs(Var, Attributes),
        Attributes \= att(lsdl_store, _, [])
    ;   nth1(Place, Vars, Var),
        var(Var)
    ),
    !,
    nth1(Place, Values, Value).

% The searches of one call share its limits. Each counts as an iteration at least.
limits(Settings, limits(Others, Deadline, left(Iterations))) :-
    setting(time_limit, Settings, Microseconds),
    setting(max_iterations, Settings, Iterations),
    get_time(Now),
    Deadline is Now + Microseconds / 1000000,
    subtract(Settings, [seed-_, time_limit-_, max_iterations-_], Others).

setting(Name, Settings, Code) :-
    reverse(Settings, InOrder),
    (   memberchk(Name-Code, InOrder)
    ->  true
    ;   functor(Option, Name, 1),
        current_default(Option),
        option_setting(Option, Name-Code)
    ).

search_within(Terms, limits(Settings, Deadline, Left), Values) :-
    Left = left(Iterations),
    (   Iterations < 0
    ->  throw('$lsdl_gave_up'(max_iterations))
    ;   true
    ),
    get_time(Now),
    Seconds is max(0, Deadline - Now),
    option_setting(time_limit(Seconds), Time),
    total(iterations, Before),
    search(Terms, [Time, max_iterations-Iterations|Settings], Result),
    total(iterations, After),
    Rest is Iterations - max(1, After - Before),
    nb_setarg(1, Left, Rest),
    (   Result = gave_up(Limit)
    ->  throw('$lsdl_gave_up'(Limit))
    ;   Seconds =:= 0
    ->  throw('$lsdl_gave_up'(time_limit))
    ;   Iterations =:= 0
    ->  throw('$lsdl_gave_up'(max_iterations))
    ;   Result = solution(Values, _)
    ).

%!  hint(+Vars:list, +Values:list(integer)) is det.

hint(Terms, Integers) :-
    must_be_operands(Terms),
    must_be_integer_for_each(Terms, Integers),
    state(State),
    enrol(Terms, State),
    open_hints(Terms, Integers, Vars, Values),
    hint_(State, Vars, Values).

open_hints([], [], [], []).
open_hints([Term|Terms], [Integer|Integers], Vars, Values) :-
    (   var(Term)
    ->  Most is (1 << 62) - 1,
        Value is max(-Most, min(Most, Integer)),
        Vars-Values = [Term|MoreVars]-[Value|MoreValues]
    ;   Vars-Values = MoreVars-MoreValues
    ),
    open_hints(Terms, Integers, MoreVars, MoreValues).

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
    violated_(State, Ids0),
    sort(0, @>, Ids0, Ids),
    arg(7, State, Log),
    posted_goals(Ids, Log, [], Goals).

% Both lists are in descending order of Id.
posted_goals([], _, Goals, Goals).
posted_goals([Id|Ids], Log, Goals0, Goals) :-
    (   Log = [cell(_, Posted, Qualified)|Earlier],
        Posted >= Id
    ->  (   Posted =:= Id
        ->  strip_module(Qualified, _, Goal),
            posted_goals(Ids, Earlier, [Goal|Goals0], Goals)
        ;   posted_goals([Id|Ids], Earlier, Goals0, Goals)
        )
    ;   posted_goals(Ids, Log, Goals0, Goals)
    ).

%!  total(?Key:atom, ?Value:number) is nondet.

total(Key, Value) :-
    state(State),
    statistics_(State, Totals),
    (   var(Key)
    ->  member(Key-Value, Totals)
    ;   memberchk(Key-Found, Totals)
    ->  Value = Found
    ;   domain_error(lsdl_statistic, Key)
    ).
