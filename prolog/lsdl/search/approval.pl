:- module(lsdl_approval,
          [ minimise_with_hooks/6       % +Parts, +Aim, +Settings, +Goal, -Result, -Floor
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../constraints/arithmetic').
:- use_module('../constraints/domains').
:- use_module(finding).
:- use_module('../kernel/wide').
:- use_module(progress).
:- use_module('../kernel/runs').

/** <module> Minimising where other libraries must approve of each solution

The C core cannot ask them, so Prolog asks it for solutions under ever lower bounds.
*/

%!  minimise_with_hooks(+Parts:list(list), +Aim:compound, +Settings:list, +Goal,
%!                      -Result:compound, -Floor) is semidet.
%
%   Parts is [Costs, Vars, Truths], Aim is aim(Rank, Target, Gap, Listening), and Goal is `none` or
%   for on_solution/1. Result is gave_up(Limit), or a status applied to the values of Parts. Floor
%   is a bound on the cost of that Rank, or `inf`.

minimise_with_hooks(Parts, Aim, Settings, Goal, Result, Floor) :-
    Best = best(none, inf),
    Parts = [Costs|_],
    arg(1, Aim, Rank),
    nth0(Rank, Costs, Cost),
    extent_of(Cost, Least, _, _),
    raise_floor(Aim, Rank, Least, Best),
    limits(Settings, Limits),
    Search = search(Parts, Limits, Goal, Best),
    catch(( improve(Search, []),
            lower_each(Costs, 0, [], Aim, Search),
            Status = optimal
          ),
          '$lsdl_gave_up'(Limit),
          Status = satisfied),
    arg(2, Best, Floor),
    (   Best = best(none, _)
    ->  Result = gave_up(Limit)
    ;   arg(1, Best, Solution),
        Result =.. [Status, Solution]
    ).

raise_floor(aim(Aimed, _, _, Listening), Rank, Floor, Best) :-
    arg(2, Best, Known),
    (   Rank =:= Aimed,
        \+ at_most(Floor, Known)
    ->  nb_setarg(2, Best, Floor),
        length(Earlier, Rank),
        maplist(=(inf), Earlier),
        append(Earlier, [Floor], Floors),
        ( Listening =:= 1 -> bounds_rose(Floors) ; true )
    ;   true
    ).

is_good_enough(aim(Rank, Target, Numerator/Denominator, _), Rank, Cost, Floor) :-
    (   at_most(Cost, Target)
    ->  true
    ;   Denominator > 0,
        integer(Floor),
        (Cost - Floor) * Denominator =< abs(Cost) * Numerator
    ).

improve(search(Parts, Limits, Goal, Best), Bounds) :-
    Parts = [Costs, Vars, Truths],
    term_variables(Costs-Vars, Open),
    findall([Costs, Vars, Met],
            ( maplist(post_comparison, Bounds),
              approved_solution(Open, Limits),
              search_within(Truths, Limits, Met)
            ),
            [Solution]),
    nb_setarg(1, Best, Solution),
    (   Goal == none
    ->  true
    ;   Solution = [_, Values, _],
        announce(Vars-Goal, Values)
    ).

lower_each([], _, _, _, _).
lower_each([Cost|Costs], Rank, Bounds, Aim, Search) :-
    known_bounds(Cost, Floor, _),
    lower(Cost, Rank, Bounds, Floor, 1, Aim, Search, Least),
    (   is_good_enough(Aim, Rank, Least, Least),
        Costs \== []
    ->  throw('$lsdl_gave_up'(target))
    ;   Next is Rank + 1,
        lower_each(Costs, Next, ['#=<'(Cost, Least)|Bounds], Aim, Search)
    ).

lower(Cost, Rank, Bounds, Floor, Stride, Aim, Search, Least) :-
    arg(4, Search, Known),
    Known = best([Costs|_], _),
    nth0(Rank, Costs, Best),
    ( at_most(Best, Floor) -> Proved = Best ; Proved = Floor ),
    raise_floor(Aim, Rank, Proved, Known),
    (   at_most(Best, Floor)
    ->  Least = Best
    ;   is_good_enough(Aim, Rank, Best, Floor)
    ->  throw('$lsdl_gave_up'(target))
    ;   Floor == inf,
        Best < -(1 << 60)
    ->  throw(error(representation_error(max_integer), lsdl_range(_)))
    ;   ( Floor == inf -> Limit is Best - Stride ; Limit is max(Floor, Best - Stride) ),
        (   improve(Search, ['#=<'(Cost, Limit)|Bounds])
        ->  Above-Next = Floor-(2*Stride)
        ;   Above is Limit + 1,
            Next = max(1, Stride//4)
        ),
        Step is Next,
        lower(Cost, Rank, Bounds, Above, Step, Aim, Search, Least)
    ).
