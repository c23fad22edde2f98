:- module(lsdl_state,
          [ state/1,                    % -State
            advance/1,                  % +State
            call_aside/1,               % :Goal
            outer_state/1,              % -State
            recording/0,
            must_be_searchable/1,       % +State
            register/3,                 % +State, +Hidden, +Vars
            set_default/1,              % +Option
            current_default/1           % ?Option
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(core).
:- use_module(options).

/** <module> What Prolog knows of this thread's store

The engine lasts as long as its thread. The state is a backtrackable term

    state(Engine, Token, Mark, Table, Batch, Deferred, Log, Suspended, Assumed, Journal)

  - Token is an attributed variable that this state's variables refer to. A copy
    of a variable has a copy of the token, which gives it away.
  - Mark is mark(Height, Next). The C trail has the height in the last mark of
    the chain. C binds Next itself, so no signal can come between a change and
    its record.
  - Table has the variable with index I as its argument I+1. No attribute refers
    to it, or copying one variable would copy all.
  - Batch is `true` while posts do not repair, and recorded(Posts) while they are
    only written down.
  - Deferred is `none`, or the lists of fixed variables that wait to be bound.
  - Log lists the cells of the posts (see lsdl/kernel/store.pl), latest first.
  - Suspended lists the posts that are too large for C (see lsdl/kernel/big.pl).
  - Assumed maps handles to the cells of assumptions (see lsdl/constraints/assumptions.pl).
  - Journal is `off`, or lists Vars-Goal for the posts, latest first (see lsdl/toplevel/turns.pl).
*/

% In SWI-Prolog 9.0.4, an interrupt while append/2 first autoloads breaks it for good.
:- append([], _).

%!  state(-State:compound) is det.

state(State) :-
    b_getval('$lsdl_state', Current),
    (   compound(Current)
    ->  State = Current
    ;   (   Current == none
        ->  engine(Engine)
        ;   aside_engine(Engine)
        ),
        put_attr(Token, lsdl_state, token),
        functor(Table, table, 16),
        empty_assoc(Assumed),
        State = state(Engine, Token, mark(0, _), Table, false, none, [], [], Assumed, off),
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
    ;   new_engine(Engine),
        sig_atomic(( nb_setval('$lsdl_engine', Engine),
                     ( thread_self(main) -> true ; thread_at_exit(close_engine(Engine)) )
                   ))
    ).

% Exit hooks that run after this one start afresh.
close_engine(Engine) :-
    nb_setval('$lsdl_state', none),
    nb_delete('$lsdl_engine'),
    close_engine_(Engine).

new_engine(Engine) :-
    defaults(Options),
    maplist(option_setting, Options, Settings),
    new_engine_(Settings, Engine).

%!  call_aside(:Goal) is semidet.
%
%   Call Goal once on another store with an engine of its own, to which the variables
%   of this one are copies. This one may be in the middle of a search. The caller must
%   backtrack to return to it.

:- meta_predicate call_aside(0).

call_aside(Goal) :-
    state(Outer),
    Aside = aside(Outer, none),
    b_setval('$lsdl_aside', Aside),
    b_setval('$lsdl_state', aside),
    call_cleanup(once(Goal), close_aside(Aside)).

% Most goals never need it.
aside_engine(Engine) :-
    b_getval('$lsdl_aside', Aside),
    (   arg(2, Aside, none)
    ->  new_engine(Engine),
        nb_setarg(2, Aside, Engine)
    ;   arg(2, Aside, Engine)
    ).

close_aside(aside(_, Engine)) :-
    close_engine_(Engine).

%!  outer_state(-State:compound) is semidet.
%
%   State was left by call_aside/1.

outer_state(State) :-
    nb_current('$lsdl_aside', aside(State, _)).

%!  recording is semidet.
%
%   Posts are being written down instead of made; see lsdl/kernel/recording.pl.

recording :-
    state(State),
    arg(5, State, recorded(_)).

%!  must_be_searchable(+State:compound) is det.
%
%   Recorded posts are not in the store. And a signal handler may run while bindings are
%   deferred, when a search could bind nothing.

must_be_searchable(State) :-
    (   arg(5, State, recorded(_))
    ->  throw(error(permission_error(search, lsdl_store, within_a_constraint),
                    lsdl_not_only_posts(_)))
    ;   arg(6, State, none)
    ->  true
    ;   arg(1, State, Engine),
        permission_error(reenter, lsdl_engine, Engine)
    ).

%!  advance(+State:compound) is det.
%
%   Skip to the last mark, so that the C core need not.

advance(State) :-
    State = state(_, _, mark(_, Next), _, _, _, _, _, _, _),
    (   var(Next)
    ->  true
    ;   setarg(3, State, Next),
        Next = mark(_, Later),
        (   var(Later)
        ->  true
        ;   advance(State)
        )
    ).

%!  register(+State:compound, +Hidden:boolean, +Vars:list(var)) is det.
%
%   Each of Vars has an attribute that lacks its index, and gets a variable of the C store.

register(State, Hidden, Vars) :-
    (   Vars == []
    ->  true
    ;   new_variables_(State, Hidden, Vars, Larger),
        (   var(Larger)
        ->  true
        ;   setarg(4, State, Larger)
        ),
        advance(State)
    ).

defaults(Options) :-
    (   nb_current('$lsdl_defaults', Options)
    ->  true
    ;   findall(Option, default_option(Option), Options)
    ).

%!  set_default(+Option:compound) is det.

set_default(Option) :-
    option_setting(Option, Name-Code),
    (   outer_state(_)
    ->  permission_error(set, lsdl_option, Option)
    ;   state(State)
    ),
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
