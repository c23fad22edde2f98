:- module(lsdl_mapping,
          [ map_lists/3                 % +Module, +Closure, ?Lists
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> maplist/6 and longer

Programs for library(clpfd) have these in their clauses, since it loads library(apply_macros).
lsdl does not load that: it compiles lambdas too, which changes what their variables mean.
*/

%!  map_lists(+Module:atom, +Closure, ?Lists:list(list)) is nondet.
%
%   Module's own maplist/N if it has got one by now, else the obvious one.

map_lists(Module, Closure, Lists) :-
    Goal =.. [maplist, Closure|Lists],
    (   current_predicate(_, Module:Goal)
    ->  call(Module:Goal)
    ;   map(Lists, Module:Closure)
    ).

map([First|Others], Closure) :-
    (   member(List, [First|Others]),
        nonvar(List)
    ->  step(List, [First|Others], Closure)
    ;   step(First, [First|Others], Closure)
    ).

step([], Lists, _) :-
    maplist(=([]), Lists).
step([_|_], Lists, Closure) :-
    maplist(head_and_tail, Lists, Heads, Tails),
    Call =.. [call, Closure|Heads],
    call(Call),
    map(Tails, Closure).

head_and_tail([Head|Tail], Head, Tail).

:- multifile sandbox:safe_meta/2.

sandbox:safe_meta(lsdl_mapping:map_lists(Module, Closure, Lists), [Module:Called]) :-
    atom(Module),
    is_list(Lists),
    Goal =.. [maplist, Closure|Lists],
    (   current_predicate(_, Module:Goal)
    ->  Called = Goal
    ;   same_length(Lists, Heads),
        Called =.. [call, Closure|Heads]
    ).

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, lsdl_mapping:map_lists(Module, Closure, Lists)) :-
    compound(Goal),
    compound_name_arguments(Goal, maplist, [Closure|Lists]),
    Lists = [_, _, _, _, _|_],
    prolog_load_context(module, Module),
    current_predicate(_, Module:'#='(_, _)),
    predicate_property(Module:'#='(_, _), imported_from(lsdl)),
    \+ predicate_property(Module:Goal, defined).
