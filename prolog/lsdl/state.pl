:- module(lsdl_state,
          [ state/1,                    % -State
            advance/1,                  % +State
            register/3,                 % +State, +Index, +Var
            set_default/1,              % +Option
            current_default/1           % ?Option
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(core).
:- use_module(options).

/** <module> What Prolog knows of this thread's store

The engine lasts as long as its thread. The state is a backtrackable term

    state(Engine, Token, Mark, Table, Batch, Deferred, Log, Suspended)

  - Token is an attributed variable that this state's variables refer to. A copy
    of a variable has a copy of the token, which gives it away.
  - Mark is mark(Height, Next). The C trail has the height in the last mark of
    the chain. C binds Next itself, so no signal can come between a change and
    its record.
  - Table has the variable with index I as its argument I+1. No attribute refers
    to it, or copying one variable would copy all.
  - Batch is `true` while posts do not repair.
  - Deferred is `none`, or the lists of fixed variables that wait to be bound.
  - Log lists the cells of the posts (see lsdl/store.pl), latest first.
  - Suspended lists the posts that are too large for C (see lsdl/big.pl).
*/

% In SWI-Prolog 9.0.4, an interrupt while append/2 first autoloads breaks it for good.
:- append([], _).

%!  state(-State:compound) is det.

state(State) :-
    b_getval('$lsdl_state', Current),
    (   compound(Current)
    ->  State = Current
    ;   engine(Engine),
        put_attr(Token, lsdl_state, token),
        functor(Table, table, 16),
        State = state(Engine, Token, mark(0, _), Table, false, none, [], []),
        b_setval('$lsdl_state', State)
    ).

:- multifile user:exception/3.

user:exception(undefined_global_variable, '$lsdl_state', retry) :-
    nb_setval('$lsdl_state', none).

attr_unify_hook(_, _) :- fail.

attribute_goals(_) --> [].

engine(Engine) :-
    (   nb_current('$lsdl_engine', Engine)
    ->  true
    ;   defaults(Options),
        maplist(option_setting, Options, Settings),
        new_engine_(Settings, Engine),
        nb_setval('$lsdl_engine', Engine)
    ).

%!  advance(+State:compound) is det.
%
%   Skip to the last mark, so that the C core need not.

advance(State) :-
    arg(3, State, Mark),
    Mark = mark(_, Next),
    (   var(Next)
    ->  true
    ;   setarg(3, State, Next),
        advance(State)
    ).

%!  register(+State:compound, +Index:integer, +Var:var) is det.

register(State, Index, Var) :-
    arg(4, State, Table),
    succ(Index, Place),
    (   arg(Place, Table, Slot)
    ->  Slot = Var
    ;   compound_name_arguments(Table, Name, Slots0),
        length(More, Place),
        append(Slots0, More, Slots),
        compound_name_arguments(Larger, Name, Slots),
        setarg(4, State, Larger),
        arg(Place, Larger, Var)
    ).

defaults(Options) :-
    (   nb_current('$lsdl_defaults', Options)
    ->  true
    ;   findall(Option, default_option(Option), Options)
    ).

%!  set_default(+Option:compound) is det.

set_default(Option) :-
    option_setting(Option, Name-Code),
    state(State),
    defaults(Options0),
    functor(Old, Name, 1),
    selectchk(Old, Options0, Option, Options),
    sig_atomic(( configure_(State, [Name-Code]),
                 nb_setval('$lsdl_defaults', Options)
               )).

%!  current_default(?Option:compound) is nondet.

current_default(Option) :-
    defaults(Options),
    (   var(Option)
    ->  member(Option, Options)
    ;   compound(Option),
        compound_name_arity(Option, Name, 1),
        functor(Current, Name, 1),
        memberchk(Current, Options)
    ->  Option = Current
    ;   domain_error(lsdl_option, Option)
    ).
