:- module(lsdl_optimising,
          [ optimise/7          % +Vars, +Objectives, +Wishes, +Settings, +Extras, -Outcome, -Bound
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(approval).
:- use_module('../constraints/arithmetic').
:- use_module('../kernel/big').
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module(finding).
:- use_module('../kernel/options').
:- use_module(progress).
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module('../constraints/wishes').

/** <module> Searching for the best solution

Each objective gets a variable, its cost, which is minimised. All of that is undone
afterwards, so only values come out.
*/

%!  optimise(+Vars:list, +Objectives:list, +Wishes:list, +Settings:list, +Extras:list,
%!           -Outcome:compound, -Bound) is semidet.
%
%   An objective is minimize(Expression), maximize(Expression), or near(Pairs) with
%   pairs Operand-Integer. Vars includes their variables. Extras may have target/1, gap/1,
%   on_solution/1 and on_bound/1. Outcome is gave_up(Limit) or best(Status, Values, Costs, Truths),
%   where Costs starts with the penalty if there are wishes, and Truths are theirs. Bound is for
%   bound/1.

optimise(Vars, Objectives, Wishes, Settings, Extras, Outcome, Bound) :-
    findall(Found-Proved, optimum(Vars, Objectives, Wishes, Settings, Extras, Found, Proved),
            [Outcome-Bound]).

optimum(Vars, Objectives, Wishes, Settings, Extras, Outcome, Bound) :-
    state(State),
    setarg(5, State, true),
    maplist(post_cost, Objectives, Own),
    (   Wishes == []
    ->  Ranks = Objectives,
        Costs = Own
    ;   post_penalty(Wishes, Penalty),
        Ranks-Costs = [penalty|Objectives]-[Penalty|Own]
    ),
    maplist(sense, Ranks, Senses),
    note_senses(Senses),
    target(Extras, Ranks, Rank, Target),
    gap(Extras, Gap),
    (   memberchk(on_bound(OnBound), Extras)
    ->  Listening = 1
    ;   OnBound-Listening = none-0
    ),
    note_bound_listener(OnBound),
    maplist(arg(3), Wishes, Truths),
    Parts = [Costs, Vars, Truths],
    (   memberchk(on_solution(Goal), Extras)
    ->  true
    ;   Goal = none
    ),
    catch(minimise(Parts, aim(Rank, Target, Gap, Listening), Settings, Goal, Result, Floor),
          error(representation_error(max_integer), lsdl_range(_)),
          out_of_range(Ranks, Costs)),
    nth0(Rank, Senses, Sense),
    signed_bound(Sense, Floor, Bound),
    (   Result =.. [Status, [Least, Values, Met]]
    ->  signed_costs(Senses, Least, Written),
        Outcome = best(Status, Values, Written, Met)
    ;   Outcome = Result
    ).

post_cost(minimize(Expression), Cost) :-
    post_equation(Cost, Expression),
    must_be_in_range(Cost, minimize(Expression)).
post_cost(maximize(Expression), Cost) :-
    post_equation(Cost, -Expression),
    must_be_in_range(Cost, maximize(Expression)).
post_cost(near(Pairs), Cost) :-
    pairs_keys_values(Pairs, Operands, Values),
    hint(Operands, Values),
    foldl(count_change, Pairs, Forms, 0, Changes),
    append(Forms, Definitions),
    append(Definitions, ['#='(Cost, Changes)], All),
    post(true, [Cost], All).

must_be_in_range(Cost, Objective) :-
    (   (   integer(Cost)
        ->  abs(Cost) >= 1 << 62
        ;   Objective \== minimize(Cost),
            get_attr(Cost, lsdl_store, v(_, _, Cells)),
            memberchk(cell(open, suspended, _), Cells)
        )
    ->  too_large(Objective)
    ;   true
    ).

count_change(Operand-Value, Forms, Others, Change + Others) :-
    (   Operand == Value
    ->  Forms-Change = []-0
    ;   ( integer(Operand) ; abs(Value) >= 1 << 62 )
    ->  Forms-Change = []-1
    ;   Forms-Change = ['#<==>'(Same, '#='(Operand, Value))]-(1 - Same)
    ).

% The target is for the user's first objective, and for the penalty if there is none.
target(Extras, Ranks, Rank, Target) :-
    ( Ranks = [penalty, _|_] -> Rank = 1 ; Rank = 0 ),
    (   memberchk(target(Value), Extras)
    ->  nth0(Rank, Ranks, Objective),
        sense(Objective, Sense),
        Most is (1 << 62) - 1,
        Target is max(-Most, min(Most, Sense * Value))
    ;   Target = inf
    ).

% As Numerator/Denominator, both small enough for the core. A denominator of 0 is no gap.
gap(Extras, Numerator/Denominator) :-
    (   memberchk(gap(Fraction), Extras)
    ->  Most is 1 << 30,
        ( Fraction > Most -> Exact = Most ; Exact is rationalize(Fraction) ),
        (   rational(Exact, Numerator, Denominator),
            Denominator =< Most
        ->  true
        ;   Numerator is floor(Exact * Most),
            Denominator = Most
        )
    ;   Numerator/Denominator = 0/0
    ).

out_of_range(Ranks, Costs) :-
    (   nth0(Place, Costs, Cost),
        extent_of(Cost, inf, _, _)
    ->  nth0(Place, Ranks, Objective),
        copy_term_nat(Objective, Culprit),
        throw(error(representation_error(max_integer), lsdl_unbounded(Culprit)))
    ;   throw(error(representation_error(max_integer), lsdl_range(_)))
    ).

% Result is gave_up(Limit), or a status applied to the values of Parts. Floor is for the aim's rank.
minimise(Parts, Aim, Settings, Goal, Result, Floor) :-
    Aim = aim(Rank, Target, Numerator/Denominator, Listening),
    Parts = [Costs|_],
    append(Parts, Terms),
    include(var, Terms, Open),
    ( Goal == none -> Listener = none ; Listener = Open-Goal ),
    state(State),
    optimise_(State, Open, [Rank, Target, Numerator, Denominator, Listening|Costs], Settings,
              Listener, Found, Floor),
    (   Found == hooked
    ->  last(Parts, Truths),
        awaken_wishes(Truths),
        minimise_with_hooks(Parts, Aim, Settings, Goal, Approved, Floor),
        (   polished(Parts, Approved, Better)
        ->  Result = satisfied(Better)
        ;   Result = Approved
        )
    ;   Found = gave_up(_)
    ->  Result = Found
    ;   Found =.. [Status, Values],
        copy_term_nat(Open-Parts, Values-Solution),
        Result =.. [Status, Solution]
    ).

% A wish on hidden variables counts as unmet until values for those are found.
polished(Parts, satisfied([Costs, Values, Met]), Better) :-
    Parts = [_, Vars, _],
    memberchk(0, Met),
    \+ ground(Vars),
    maplist(option_setting, [preset(auto), time_limit(inf), max_iterations(1000), verbose(false)],
            Settings),
    assign(Vars, Values),
    minimise(Parts, aim(0, inf, 0/0, 0), Settings, none, Result, _),
    arg(1, Result, Better),
    Better = [Lower|_],
    Lower @< Costs.
