:- module(lsdl_finding,
          [ bind_solution/3,            % +Vars, +Settings, -Outcome
            find_values/4,              % +Vars, +Settings, :Trusted, -Outcome
            assign/2,                   % +Vars, +Values
            limits/2,                   % +Settings, -Limits
            approved_solution/2,        % +Vars, +Limits
            search_within/3,            % +Terms, +Limits, -Values
            hint/2                      % +Vars, +Values
          ]).
:- set_module(base(system)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/big').
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module('../kernel/wide').
:- use_module('../kernel/options').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate find_values(+, +, 1, -).

/** <module> Finding one solution that other libraries' hooks accept too

An Outcome is solution(Values) or gave_up(Limit).
*/

%!  bind_solution(+Vars:list(var), +Settings:list, -Outcome:compound) is semidet.

bind_solution(Vars, Settings, Outcome) :-
    search(Vars, Settings, Result),
    (   Result = solution(Values, [])
    ->  assign(Vars, Values),
        Outcome = solution(Values)
    ;   with_hooks(Result, Vars, Settings, Outcome)
    ).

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

% Result is gave_up(Limit) or solution(Values, Connected); see search_/4.
search(Terms, Settings, Result) :-
    state(State),
    (   all_current(Terms)
    ->  Vars = Terms
    ;   enrol(Terms, State),
        include(constrained, Terms, Vars)
    ),
    search_(State, Vars, Settings, Found),
    (   Found = solution(Values0, Component, Fixed)
    ->  ( same_term(Vars, Terms) -> Values = Values0 ; merge_values(Terms, Values0, Values) ),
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

%!  assign(+Vars:list, +Values:list(integer)) is semidet.

assign(Vars, Values) :-
    state(State),
    assign_(State, Vars, Values, Fixed),
    (   Fixed = overflow(_)
    ->  Vars = Values
    ;   settle(State, Fixed)
    ).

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
    (   is_wide(Var)
    ->  ( known_bounds(Var, inf, _) -> Direction = down ; Direction = up ),
        each_value(Var, Direction, search_within([], Limits, _))
    ;   Var = Value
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
        Attributes \= att(lsdl_store, _, []),
        \+ is_wide(Var)
    ;   % What waits in Prolog may compute a wide variable, whose values it would reject one by one.
        aggregate_all(min(Size, At), open_size(Vars, At, Size), min(_, Place)),
        nth1(Place, Vars, Var)
    ),
    !,
    nth1(Place, Values, Value).

open_size(Vars, Place, Size) :-
    nth1(Place, Vars, Var),
    var(Var),
    known_bounds(Var, Low, High),
    (   integer(Low),
        integer(High)
    ->  ( is_wide(Var) -> Size is min(High - Low, 1 << 63) ; extent_of(Var, _, _, Size) )
    ;   is_wide(Var)
    ->  Size is 1 << 64
    ;   Size is 1 << 65
    ).

%!  approved_solution(+Terms:list, +Limits:compound) is semidet.
%
%   Bind Terms to a solution.
%
%   @throws '$lsdl_gave_up'(Limit)

approved_solution(Terms, Limits) :-
    term_variables(Terms, Vars),
    search_within(Vars, Limits, Values, Connected),
    once(try(Vars, Values, Connected, Limits)).

%!  limits(+Settings:list, -Limits:compound) is det.
%
%   The searches of one call share its limits. Each counts as an iteration at least.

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

%!  search_within(+Terms:list, +Limits:compound, -Values:list(integer)) is semidet.
%
%   @throws '$lsdl_gave_up'(Limit)

search_within(Terms, Limits, Values) :-
    search_within(Terms, Limits, Values, _).

search_within(Terms, limits(Settings, Deadline, Left), Values, Connected) :-
    Left = left(Iterations),
    (   Iterations < 0
    ->  throw('$lsdl_gave_up'(max_iterations))
    ;   true
    ),
    get_time(Now),
    Seconds is max(0, Deadline - Now),
    option_setting(time_limit(Seconds), Time),
    iterations(Before),
    search(Terms, [Time, max_iterations-Iterations|Settings], Result),
    iterations(After),
    Rest is Iterations - max(1, After - Before),
    nb_setarg(1, Left, Rest),
    (   Result = gave_up(Limit)
    ->  throw('$lsdl_gave_up'(Limit))
    ;   Seconds =:= 0
    ->  throw('$lsdl_gave_up'(time_limit))
    ;   Iterations =:= 0
    ->  throw('$lsdl_gave_up'(max_iterations))
    ;   Result = solution(Values, Connected)
    ).

iterations(Count) :-
    state(State),
    statistics_(State, Totals),
    memberchk(iterations-Count, Totals).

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
