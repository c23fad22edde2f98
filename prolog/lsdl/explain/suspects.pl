:- module(lsdl_suspects,
          [ suspects/3                  % +Goals, :Search, -Selections
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../search/inspection').

:- meta_predicate suspects(+, 1, -).

/** <module> Where in a large problem a conflict probably lies

Lagrangian search soon satisfies all that can be satisfied, and then passes the last
violations round the variables of the conflict. Those are a far smaller problem to prove.
*/

%!  suspects(+Goals:list(callable), :Search, -Selections:list(list(integer))) is det.
%
%   Goals are posted and have no solution, and call(Search, Iterations) searches on.
%   Selections are ever longer lists of places in Goals that may be enough to conflict.

suspects(Goals, Search, Selections) :-
    ignore(call(Search, 2000)),
    length(Samples, 32),
    maplist(sample(Search), Samples),
    append(Samples, Sightings),
    msort(Sightings, Sorted),
    clumped(Sorted, Counted),
    sort(2, @>=, Counted, ByCount),
    pairs_keys(ByCount, Ranked),
    length(Ranked, Count),
    maplist(term_variables, Goals, Scopes),
    copy_term_nat(Ranked-Scopes, Ranks-RankedScopes),
    findall(Rank, between(1, Count, Rank), Ranks),
    findall(Places, selection(RankedScopes, 8, Count, Places), Selections).

sample(Search, Vars) :-
    ignore(call(Search, 25)),
    conflicts(Violated),
    term_variables(Violated, Vars).

selection(Scopes, Top, Count, Places) :-
    (   findall(Place, ( nth1(Place, Scopes, Scope), within(Top, Scope) ), Places)
    ;   Top < Count,
        Next is 2*Top,
        selection(Scopes, Next, Count, Places)
    ).

% A goal on many variables may matter for just two of them.
within(Top, Scope) :-
    include(ranks_within(Top), Scope, Inside),
    (   Inside = [_, _|_]
    ->  true
    ;   same_length(Inside, Scope)
    ).

ranks_within(Top, Rank) :-
    integer(Rank),
    Rank =< Top.
