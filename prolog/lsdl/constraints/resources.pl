:- module(lsdl_resources,
          [ resource//4,                % +Use, +Role, +Demands, +Limit
            amount_if//3,               % +Truth, ?Amount, -Share
            end_definitions/3           % +Tasks, -Ends, -Definitions
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(domains).
:- use_module(tables).
:- use_module(parts).

:- multifile lsdl_decomposition:parts//2, lsdl_outputs:other_outputs/3.

/** <module> The parts of constraints on tasks that may or may not use a resource */

lsdl_decomposition:parts(cumulatives(Tasks, Machines), Use) -->
    cumulatives(Use, Tasks, Machines, []).
lsdl_decomposition:parts(cumulatives(Tasks, Machines, Options), Use) -->
    cumulatives(Use, Tasks, Machines, Options).
lsdl_decomposition:parts(optional_cumulative(Tasks), Use) -->
    optional_cumulative(Use, Tasks, []).
lsdl_decomposition:parts(optional_cumulative(Tasks, Options), Use) -->
    optional_cumulative(Use, Tasks, Options).

lsdl_outputs:other_outputs(Goal, Ends, Definitions) :-
    functor(Goal, Name, _),
    memberchk(Name, [cumulatives, optional_cumulative]),
    arg(1, Goal, Tasks),
    read_tasks(Tasks, _),
    end_definitions(Tasks, Ends, Definitions).

%!  end_definitions(+Tasks:list(compound), -Ends:list, -Definitions:list(callable)) is det.

end_definitions(Tasks, Ends, Definitions) :-
    maplist(end_definition, Tasks, Ends, Definitions).

end_definition(task(Start, Duration, End, _, _), End, lsdl:(End #= Start + Duration)).

read_tasks(Tasks, Columns) :-
    columns(task(operand, operand, operand, operand, operand), Tasks, Columns).

optional_cumulative(Use, Tasks, Options) -->
    { read_tasks(Tasks, [_, _, _, Amounts, Presences]),
      must_be_options(optional_cumulative_option, limit_option, Options),
      ( memberchk(limit(Limit), Options) -> true ; Limit = 1 )
    },
    foldl(timed, Tasks),
    foldl(at_least(0), [Limit|Amounts]),
    foldl(confined(Use, 0-1), Presences, Truths),
    foldl(not_negative, [Limit|Amounts], [Capacity|Heights]),
    foldl(lasting, Tasks, Heights, Demands),
    machine(Use, Demands, Truths, Capacity).

limit_option(limit(Limit)) :-
    must_be_operand(Limit).

timed(task(Start, Duration, End, _, _)) -->
    at_least(0, Duration),
    [required(End #= Start + Duration)].

not_negative(Var, Clamped) -->
    ( { is_at_least(0, Var) } -> { Clamped = Var } ; named(max(Var, 0), Clamped) ).

% A task that takes no time is like one that takes some and uses nothing.
lasting(task(Start, Duration, End, _, _), Height, demand(Start, Length, Until, Amount)) -->
    (   { is_at_least(1, Duration) }
    ->  { Length-Until-Amount = Duration-End-Height }
    ;   { Until = none },
        named(max(Duration, 1), Length),
        truth(Duration #>= 1, Lasts),
        amount_if(Lasts, Height, Amount)
    ).

cumulatives(Use, Tasks, Machines, Options) -->
    { read_tasks(Tasks, [_, _, _, Heights, Places]),
      columns(machine(integer, operand), Machines, [Ids, Limits]),
      must_be_distinct(distinct_machines, Ids),
      must_be_options(cumulatives_option, cumulatives_option, Options),
      ( memberchk(bound(Bound), Options) -> true ; Bound = lower )
    },
    among_values(Ids, Places),
    foldl(timed, Tasks),
    foldl(equalities(Ids), Places, Rows),
    (   { Tasks == [] }
    ->  []
    ;   { Bound == upper,
          maplist(is_at_least(0), Heights),
          maplist(is_at_least(0), Limits)
        }
    ->  foldl(lasting, Tasks, Heights, Demands),
        { transpose_rows(Rows, Columns) },
        foldl(machine(Use, Demands), Columns, Limits),
        all_machines(Use, Demands, Limits)
    ;   foldl(own_limit(Limits), Rows, OwnLimits),
        foldl(checked_at_both_ends(Bound, Tasks), Tasks, OwnLimits)
    ).

cumulatives_option(bound(Bound)) :-
    must_be(atom, Bound),
    memberchk(Bound, [lower, upper]).
cumulatives_option(prune(Which)) :-
    must_be(atom, Which),
    memberchk(Which, [all, next]).
cumulatives_option(generalization(Flag)) :-
    must_be(boolean, Flag).
cumulatives_option(task_intervals(Flag)) :-
    must_be(boolean, Flag).

% Truths say which of Demands are on the machine. Its Limit cannot be negative.
machine(Use, Demands, Truths, Limit) -->
    foldl(demand_if, Truths, Demands, Shares),
    (   { integer(Limit) }
    ->  resource(Use, required, Shares, Limit)
    ;   { upper_bound(Limit, Most),
          horizon(Shares, Start, Length)
        }
    ->  named(Most - Limit, Spare),
        resource(Use, required, [demand(Start, Length, none, Spare)|Shares], Most)
    ;   foldl(checked_at_start(Shares, Limit), Shares)
    ).

demand_if(Truth, demand(Start, Length, End, Amount), demand(Start, Length, End, Share)) -->
    amount_if(Truth, Amount, Share).

%!  amount_if(+Truth, ?Amount:integer, -Share:integer)// is det.

amount_if(Truth, Amount, Share) -->
    (   { Truth == 0 }
    ->  { Share = 0 }
    ;   { Truth == 1 }
    ->  { Share = Amount }
    ;   { Amount == 1 }
    ->  { Share = Truth }
    ;   named(Amount*Truth, Share)
    ).

horizon(Demands, First, Length) :-
    maplist(arg(1), Demands, Starts),
    maplist(arg(2), Demands, Lengths),
    span(Starts, First, Last),
    span(Lengths, _, Longest),
    Length is Last - First + max(Longest, 1).

% Until tasks have their machines, this is all that pushes them apart.
all_machines(Use, Demands, Limits) -->
    (   { Limits = [_, _|_],
          maplist(upper_bound, Limits, Capacities),
          sum_list(Capacities, Total),
          Total < 1 << 40
        }
    ->  resource(Use, implied, Demands, Total)
    ;   []
    ).

%!  resource(+Use:atom, +Role:oneof([required,implied]), +Demands:list, +Limit:nonneg)// is det.
%
%   Each of Demands is demand(Start, Length, End, Amount), with a Length of at least 1. End
%   may be `none`.

resource(Use, Role, All, Limit) -->
    { exclude(asks_nothing, All, Demands),
      columns(demand(any, any, any, any), Demands, [Starts, Lengths, _, Amounts])
    },
    (   { Demands == [] }
    ->  []
    ;   { Limit =:= 1, ground(Lengths), maplist(==(1), Amounts) }
    ->  { Part =.. [Role, serialized(Starts, Lengths)] },
        [Part]
    ;   foldl(end(Use), Demands, Ends),
        { Part =.. [Role, cumulative(Starts, Lengths, Ends, Amounts, [Limit])] },
        [Part]
    ).

asks_nothing(demand(_, _, _, Amount)) :-
    Amount == 0.

% The form cumulative/5 has this equation too.
end(Use, demand(Start, Length, Given, _), End) -->
    (   { Given \== none }
    ->  { End = Given }
    ;   { Use == reified }
    ->  [defined(End #= Start + Length)]
    ;   []
    ).

checked_at_start(Demands, Limit, demand(Time, _, _, _)) -->
    foldl(share_at(Time), Demands, Shares),
    { sum_of(Shares, Load) },
    [required(Load #=< Limit)].

share_at(Time, demand(Start, Length, _, Amount), Share) -->
    (   { Amount == 0 }
    ->  { Share = 0 }
    ;   truth(Start #=< Time #/\ Time #< Start + Length, Runs),
        amount_if(Runs, Amount, Share)
    ).

own_limit(Limits, Truths, Limit) -->
    foldl(amount_if, Truths, Limits, Shares),
    { sum_of(Shares, Sum) },
    named(Sum, Limit).

% A machine's load changes only where one of its tasks starts or ends.
checked_at_both_ends(Bound, Tasks, task(Start, _, End, _, Machine), Limit) -->
    foldl(checked_at(Bound, Tasks, Machine, Limit), [Start, End]).

checked_at(Bound, Tasks, Machine, Limit, Time) -->
    foldl(height_at(Machine, Time), Tasks, Truths, Heights),
    { maplist(sum_of, [Truths, Heights], [Count, Sum]) },
    named(Count, Running),
    named(Sum, Load),
    (   { Bound == upper }
    ->  [required(Running #>= 1 #==> Load #=< Limit)]
    ;   [required(Running #>= 1 #==> Load #>= Limit)]
    ).

height_at(Machine, Time, task(Start, _, End, Height, Own), Runs, Share) -->
    truth(Own #= Machine #/\ Start #=< Time #/\ Time #< End, Runs),
    amount_if(Runs, Height, Share).
