:- module(lsdl_variables,
          [ earlier_value/2,            % +Name, -Value
            is_kept/1,                  % +Binding
            open_answer/1,              % -Bindings
            hand_over/1,                % +Names
            handing_over/0
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [term_size/2]).

/** <module> `$Name` on the way into a conversation, and out of it

The toplevel has no interface to the values that it keeps for `$Name`. It takes them from
answers, so this module reads the same answers, and gives one of its own.
*/

:- multifile user:expand_answer/2.
:- dynamic user:expand_answer/2.

user:expand_answer(Bindings, _) :-
    member(Name=Value, Bindings),
    is_kept(Name=Value),
    key(Name, Key),
    (   current_prolog_flag(toplevel_mode, recursive)
    ->  nb_linkval(Key, same(Value))
    ;   nb_setval(Key, copy(Value))
    ),
    fail.

key(Name, Key) :-
    atom_concat('$lsdl_value_of_', Name, Key).

%!  is_kept(+Binding) is semidet.
%
%   The toplevel keeps this Name=Value of an answer.

is_kept(_=Value) :-
    ( nonvar(Value) -> true ; attvar(Value) ),
    (   current_prolog_flag(toplevel_mode, backtracking),
        current_prolog_flag(toplevel_var_size, Most)
    ->  term_size(Value, Size),
        Size =< Most
    ;   true
    ).

%!  earlier_value(+Name:atom, -Value) is semidet.
%
%   Value is what `$Name` is at the ordinary toplevel.

earlier_value(Name, Value) :-
    key(Name, Key),
    nb_current(Key, Kept),
    (   Kept = copy(_)
    ->  duplicate_term(Kept, copy(Value))
    ;   Kept = same(Value)
    ).

%!  open_answer(-Bindings:list) is det.
%!  hand_over(+Names:list) is det.
%!  handing_over is semidet.
%
%   Bindings are those for the toplevel's query that holds a conversation, and at its end
%   they get Names. The toplevel keeps them, and then calls project_attributes/2, which takes
%   them out again before they are printed.

open_answer(Bindings) :-
    Bindings = ['_'=_],
    b_setval('$lsdl_bindings_out', Bindings).

hand_over(Names) :-
    b_getval('$lsdl_bindings_out', Bindings),
    Bindings = [_=Marker],
    put_attr(Marker, lsdl_variables, marker),
    setarg(2, Bindings, Names),
    nb_setval('$lsdl_handing_over', true).

handing_over :-
    nb_current('$lsdl_handing_over', true).

:- public project_attributes/2.

project_attributes(_, _) :-
    b_getval('$lsdl_bindings_out', Bindings),
    setarg(2, Bindings, []).

attribute_goals(_) -->
    { nb_setval('$lsdl_handing_over', false) }.

attr_unify_hook(_, _).
