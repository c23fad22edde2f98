:- module(lsdl_rules,
          [ with_names/2,               % +Rules, -Grouped
            split_declarations/3,       % +Rules, -Declarations, -Others
            is_named/1,                 % +Rule
            can_be_retracted/1,         % +Rule
            rule_texts/3                % +Names, +Rules, -Texts
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../toplevel/names').

/** <module> The rules of an account, as an explanation counts them

A rule is rule(Origin, Shown, Goal), as in lsdl/toplevel/replay.pl.
*/

%!  with_names(+Rules:list, -Grouped:list) is det.
%
%   All that was posted under one name becomes one rule, in the place of the first.

with_names(Rules, Grouped) :-
    convlist(name_and_part, Rules, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Parts),
    foldl(grouped, Rules, Parts-Grouped, _-[]).

name_and_part(rule(_, Shown, Goal), Name-(Constraint-Goal)) :-
    subsumes_term(lsdl_assume(_, lsdl_rule(_)), Shown),
    Shown = lsdl_assume(Constraint, lsdl_rule(Name)).

grouped(Rule, Parts0-Rules0, Parts-Rules) :-
    (   name_and_part(Rule, Name-_)
    ->  (   del_assoc(Name, Parts0, Own, Parts)
        ->  pairs_keys_values(Own, Constraints, Goals),
            maplist(conjunction, [Constraints, Goals], [Constraint, Goal]),
            arg(1, Rule, Origin),
            Rules0 = [rule(Origin, lsdl_rule(Name, Constraint), Goal)|Rules]
        ;   Parts-Rules = Parts0-Rules0
        )
    ;   Parts-Rules0 = Parts0-[Rule|Rules]
    ).

conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%!  split_declarations(+Rules:list, -Declarations:list, -Others:list) is det.
%
%   A declaration is the first domain of some variable.

split_declarations(Rules, Declarations, Others) :-
    maplist(domain_variables, Rules, Scopes),
    copy_term_nat(Scopes, Marks),
    foldl(split, Rules, Marks, Declarations-Others, []-[]).

domain_variables(rule(_, Shown, _), Vars) :-
    (   ( subsumes_term(in(_, _), Shown) ; subsumes_term(ins(_, _), Shown) )
    ->  term_variables(Shown, Vars)
    ;   Vars = []
    ).

split(Rule, Marks, Declarations0-Others0, Declarations-Others) :-
    (   ground(Marks)
    ->  Declarations0-Others0 = Declarations-[Rule|Others]
    ;   maplist(=(declared), Marks),
        Declarations0-Others0 = [Rule|Declarations]-Others
    ).

%!  is_named(+Rule:compound) is semidet.
%!  can_be_retracted(+Rule:compound) is semidet.

is_named(rule(_, Shown, _)) :-
    subsumes_term(lsdl_rule(_, _), Shown).

can_be_retracted(Rule) :-
    (   is_named(Rule)
    ->  true
    ;   arg(2, Rule, Shown),
        subsumes_term(lsdl_assume(_, _), Shown)
    ).

%!  rule_texts(+Names:list, +Rules:list, -Texts:list(string)) is det.

rule_texts(Names, Rules, Texts) :-
    maplist(label, Rules, Labels),
    named_texts(Names, Labels, Texts).

label(Rule, Label) :-
    arg(2, Rule, Shown),
    ( is_named(Rule) -> arg(1, Shown, Label) ; Label = Shown ).
