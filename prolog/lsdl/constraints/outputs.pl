:- module(lsdl_outputs,
          [ define_outputs/1            % +Goal
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/state').

:- multifile other_outputs/3.           % As outputs/3, for other libraries' constraints

/** <module> What a global constraint computes, whether it holds or not

Users write `_` for a task's end or a count that they have no use for. If that stayed
free, a wrong value for it could break the constraint, and nothing would decide its truth.
*/

%!  define_outputs(+Goal:callable) is det.
%
%   Post definitions for those of the global constraint's ends and counts that are plain
%   variables, and occur in it once.

define_outputs(_:Goal) :-
    (   \+ recording,
        ( outputs(Goal, Outputs, Definitions) ; other_outputs(Goal, Outputs, Definitions) )
    ->  term_singletons(Goal, Singletons),
        exclude(attvar, Singletons, Plain),
        copy_term_nat(Plain-Outputs, Marked-Marks),
        maplist(=(free), Marked),
        maplist(define_if_free, Outputs, Marks, Definitions)
    ;   true
    ).

define_if_free(Output, Mark, Definition) :-
    ( var(Output), Mark == free -> call(Definition) ; true ).

% Fails for a malformed goal, which is left to raise its own error.
outputs(Goal, Outputs, Definitions) :-
    Goal =.. [Name, First|Others],
    is_list(First),
    (   Name == cumulative
    ->  maplist(end_of, First, Outputs, Definitions)
    ;   Name == global_cardinality,
        Others = [Pairs|_],
        is_list(Pairs),
        maplist(is_operand, First),
        maplist(count_of(First), Pairs, Outputs, Definitions)
    ).

end_of(Task, End, lsdl:'#='(End, Start + Duration)) :-
    nonvar(Task),
    Task = task(Start, Duration, End, _, _),
    maplist(is_operand, [Start, Duration]).

count_of(Vars, Pair, Count, define_count(Vars, Key, Count)) :-
    nonvar(Pair),
    Pair = Key-Count,
    integer(Key).

:- public define_count/3.

define_count(Vars, Key, Count) :-
    maplist(is_key(Key), Vars, Truths),
    lsdl:sum(Truths, '#=', Count).

is_key(Key, Var, Truth) :- lsdl:'#<==>'(Truth, '#='(Var, Key)).

is_operand(Term) :- ( var(Term) -> true ; integer(Term) ).
