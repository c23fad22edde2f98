:- module(lsdl_cores,
          [ learnt_core/4,              % :Goals, +Options, +Effort, -Finding
            lsdl_at/2                   % +Place, :Goal
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(switches).

:- meta_predicate learnt_core(:, +, +, -), lsdl_at(+, 0).

/** <module> Which constraints the learner's proof of a conflict rests on

Domains are posted as they are, since the learner needs bounds, and so are other goals that no
switch can hold. The core does not tell which of those it needs.
*/

%!  learnt_core(:Goals:list(callable), +Options:list, +Effort:nonneg, -Finding) is det.
%
%   With a switch on every goal, Finding can be `solution`, minimal(Places) or
%   conflicting(Places). Otherwise the search has at most Effort iterations, and it can be
%   suspects(Selections): ever longer lists of places that may conflict. Or else it is `unknown`.

learnt_core(Module:Goals, Options, Effort, Finding) :-
    foldl(numbered, Goals, Numbered, 1, _),
    (   findall(Answer-Given, once(core(Module, Numbered, Options, Effort, Answer, Given)),
                [Answer-Given])
    ->  finding(Answer, Given, Goals, Finding)
    ;   Finding = unknown
    ).

numbered(Goal, Place-Goal, Place, Next) :-
    Next is Place + 1.

% Given is `none` if the answer is exact.
core(Module, Numbered, Options, Effort, Answer, Given) :-
    foldl(post_if_domain(Module), Numbered, Rest, []),
    foldl(switch_or_post(Module), Rest, Switched, []),
    pairs_keys(Numbered, All),
    pairs_keys_values(Switched, Places, Switches),
    (   Places == All,
        all_bounded(Numbered)
    ->  Given-Limited = none-Options
    ;   ord_subtract(All, Places, Given),
        memberchk(max_iterations(Left), Options),
        min_member(Iterations, [Left, Effort]),
        Limited = [max_iterations(Iterations)|Options]
    ),
    ask_switches(core, Switches, Numbered, Limited, Found),
    (   Found =.. [Status, Positions]
    ->  compound_name_arguments(Table, places, Places),
        maplist(place_at(Table), Positions, Core),
        Answer =.. [Status, Core]
    ;   Answer = Found
    ).

place_at(Table, Position, Place) :-
    arg(Position, Table, Place).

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

finding(Answer, Given, Goals, Finding) :-
    (   Given == none
    ->  Finding = Answer
    ;   Answer =.. [_, Core]
    ->  maplist(term_variables, Goals, Scopes),
        copy_term_nat(Scopes, Copies),
        compound_name_arguments(Table, scopes, Copies),
        maplist(mark_scope(Table), Core),
        include(meets_mark(Table), Given, Near),
        maplist(ord_union(Core), [Near, Given], Lists),
        list_to_set(Lists, Selections),
        Finding = suspects(Selections)
    ;   Finding = unknown
    ).

mark_scope(Scopes, Place) :-
    arg(Place, Scopes, Scope),
    maplist(=(marked), Scope).

meets_mark(Scopes, Place) :-
    arg(Place, Scopes, Scope),
    \+ maplist(var, Scope).

%!  lsdl_at(+Place:integer, :Goal) is nondet.
%
%   Call Goal. As an element of a list to explain, it can be told from an equal one.

lsdl_at(_, Goal) :-
    call(Goal).
