:- module(lsdl_approval,
          [ minimise_with_hooks/5       % +Parts, +Aim, +Settings, +Goal, -Result
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(arithmetic).
:- use_module(domains).
:- use_module(finding).
:- use_module(progress).
:- use_module(runs).

/** <module> Minimising where other libraries must approve of each solution

The C core cannot ask them, so Prolog asks it for solutions under ever lower bounds.
*/

%!  minimise_with_hooks(+Parts:list(list), +Aim:pair, +Settings:list, +Goal,
%!                      -Result:compound) is semidet.
%
%   Parts is [Costs, Vars, Truths], Aim is Rank-Target, and Goal is `none` or for
%   on_solution/1. Result is gave_up(Limit), or a status applied to the values of Parts.

minimise_with_hooks(Parts, Aim, Settings, Goal, Result) :-
    Best = best(none),
    limits(Settings, Limits),
    Search = search(Parts, Limits, Goal, Best),
    catch(( improve(Search, []),
            Parts = [Costs|_],
            lower_each(Costs, 0, [], Aim, Search),
            Status = optimal
          ),
          '$lsdl_gave_up'(Limit),
          Status = satisfied),
    (   Best = best(none)
    ->  Result = gave_up(Limit)
    ;   arg(1, Best, Solution),
        Result =.. [Status, Solution]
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
    extent_of(Cost, Floor, _, _),
    lower(Cost, Rank, Bounds, Floor, 1, Aim, Search, Least),
    (   Aim = Rank-Target,
        at_most(Least, Target),
        Costs \== []
    ->  throw('$lsdl_gave_up'(target))
    ;   Next is Rank + 1,
        lower_each(Costs, Next, ['#=<'(Cost, Least)|Bounds], Aim, Search)
    ).

lower(Cost, Rank, Bounds, Floor, Stride, Aim, Search, Least) :-
    arg(4, Search, best([Costs|_])),
    nth0(Rank, Costs, Best),
    (   at_most(Best, Floor)
    ->  Least = Best
    ;   Aim = Rank-Target,
        at_most(Best, Target)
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
