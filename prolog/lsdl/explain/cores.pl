:- module(lsdl_cores,
          [ learnt_cores/4              % :Goals, +Conflicts, +Options, -Selections
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../core').
:- use_module('../options').
:- use_module('../state').
:- use_module('../store').
:- use_module(switches).

:- meta_predicate learnt_cores(:, +, +, -).

/** <module> Which constraints the learner's proof of a conflict rests on

Domains are posted as they are, since the learner needs bounds, and so are other goals that no
switch can hold. The core does not tell which of those it needs.
*/

%!  learnt_cores(:Goals:list(callable), +Conflicts:nonneg, +Options:list,
%!               -Selections:list(list(integer))) is det.
%
%   Selections are ever longer lists of places in Goals, which have no solution, that may be
%   enough to conflict. There are none if the learner has no proof after so many Conflicts.

learnt_cores(Module:Goals, Conflicts, Options, Selections) :-
    foldl(numbered, Goals, Numbered, 1, _),
    (   findall(Core-Given, once(core(Module, Numbered, Conflicts, Options, Core, Given)),
                [Core-Given])
    ->  maplist(term_variables, Goals, Scopes),
        copy_term_nat(Scopes, Copies),
        compound_name_arguments(Table, scopes, Copies),
        maplist(mark_scope(Table), Core),
        include(meets_mark(Table), Given, Near),
        maplist(joined(Core), [Near, Given], Lists),
        list_to_set(Lists, Selections)
    ;   Selections = []
    ).

numbered(Goal, Place-Goal, Place, Next) :-
    Next is Place + 1.

mark_scope(Scopes, Place) :-
    arg(Place, Scopes, Scope),
    maplist(=(marked), Scope).

meets_mark(Scopes, Place) :-
    arg(Place, Scopes, Scope),
    \+ maplist(var, Scope).

joined(Core, Others, Places) :-
    append(Core, Others, All),
    sort(All, Places).

core(Module, Numbered, Conflicts, Options, Core, Given) :-
    foldl(post_if_domain(Module), Numbered, Rest, []),
    foldl(switch_or_post(Module), Rest, Switched, []),
    pairs_keys(Numbered, Places),
    pairs_keys_values(Switched, SwitchedPlaces, Switches),
    ord_subtract(Places, SwitchedPlaces, Given),
    (   member(Place-Switch, Switched),
        Switch == 0
    ->  Core = [Place]
    ;   term_variables(Switches, Open),
        term_variables(Open-Numbered, All),
        include(constrained, All, Vars),
        state(State),
        enrol(Vars, State),
        maplist(option_setting, Options, Reversed),
        reverse(Reversed, Settings),
        core_(State, Vars, Open, Conflicts, Settings, Needed),
        is_list(Needed),
        copy_term_nat(Needed-Switched, Marks-Marked),
        maplist(=(needed), Marks),
        findall(Place, ( member(Place-Mark, Marked), Mark == needed ), Core)
    ).

post_if_domain(Module, Place-Goal) -->
    (   { declares_domain(Module:Goal) }
    ->  { once(Module:Goal) }
    ;   [Place-Goal]
    ).

% A goal with several answers is left out, which can only lose the proof.
switch_or_post(Module, Place-Goal) -->
    (   { switched(Module:Goal, Switch) }
    ->  [Place-Switch]
    ;   { ignore(catch(call_alone(Module:Goal), error(_, _), fail)) }
    ).

call_alone(Goal) :-
    call_cleanup(Goal, Alone = true),
    ( Alone == true -> true ; !, fail ).
