:- module(lsdl_flatzinc_annotations,
          [ search_phases/2,            % +Annotations, -Phases
            warm_start/1                % +Annotations
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../lsdl').

/** <module> The annotations of a solve item

An annotation is only advice, so one that is unknown or malformed is ignored.
*/

%!  search_phases(+Annotations:list, -Phases:list(pair)) is det.
%
%   Phases has a pair Options-Vars, for labeling/2, for each search in turn. A rule that
%   labeling lacks gives way to the nearest that it has.

search_phases(Annotations, Phases) :-
    phrase(leaves(Annotations), Leaves),
    convlist(phase, Leaves, Phases).

leaves(Annotation) -->
    (   { var(Annotation) }
    ->  []
    ;   { is_list(Annotation) }
    ->  foldl(leaves, Annotation)
    ;   { Annotation = seq_search(Parts) ; Annotation = warm_start_array(Parts) }
    ->  leaves(Parts)
    ;   [Annotation]
    ).

phase(Search, [Selection|Options]-Vars) :-
    Search =.. [Name, Terms, Pick, Value|_],
    memberchk(Name, [int_search, bool_search]),
    is_list(Terms),
    include(var, Terms, Vars),
    ( atom(Pick), selection(Pick, Selection) -> true ; Selection = leftmost ),
    ( atom(Value), choice(Value, Options) -> true ; Options = [up, step] ).

selection(input_order,      leftmost).
selection(first_fail,       ff).
selection(most_constrained, ffc).
selection(smallest,         min).
selection(largest,          max).
selection(dom_w_deg,        ffc).
selection(occurrence,       ffc).
selection(impact,           ff).

choice(indomain,               [up, enum]).
choice(indomain_min,           [up, step]).
choice(indomain_max,           [down, step]).
choice(indomain_split,         [up, bisect]).
choice(indomain_reverse_split, [down, bisect]).
choice(indomain_interval,      [up, bisect]).
choice(indomain_split_random,  [up, bisect]).
choice(outdomain_min,          [down, step]).
choice(outdomain_max,          [up, step]).

%!  warm_start(+Annotations:list) is det.
%
%   Make the values of each warm_start annotation the tentative ones.

warm_start(Annotations) :-
    phrase(leaves(Annotations), Leaves),
    maplist(hint, Leaves).

hint(Annotation) :-
    (   Annotation = warm_start(Terms, Values),
        is_list(Terms),
        is_list(Values),
        pairs_keys_values(All, Terms, Values)
    ->  include(is_hint, All, Hints),
        pairs_keys_values(Hints, Vars, Integers),
        lsdl_hint(Vars, Integers)
    ;   true
    ).

is_hint(Var-Value) :-
    var(Var),
    integer(Value).
