:- module(lsdl_store,
          [ post/1,                     % +Goal
            post/2,                     % +Goal, +Form
            post/3,                     % +Goal, +Vars, +Form
            post_with_new/4,            % +Goal, +Vars, +Hidden, +Form
            post_defining/3,            % +Var, +Goal, +Form
            post_domains/3,             % +Vars, +Domain, +Bounds
            enrol/2,                    % +Vars, +State
            constrained/1,              % @Term
            all_current/1,              % +Terms
            current_index/3,            % @Var, -State, -Index
            settle/2,                   % +State, +Fixed
            change/2,                   % +State, :Change
            attach/2,                   % +Vars, +Cell
            post_again/1,               % +Posts
            posted_goals/2,             % +Ids, -Goals
            atomically/2,               % +State, :Goal
            batch/1                     % :Goal
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(big).
:- use_module('../constraints/propagators', [watch_copy/1]).
:- use_module(core).
:- use_module(state).

:- meta_predicate batch(0), atomically(+, 0), change(+, 1).

/** <module> Attributed variables in front of the C store

A variable's attribute is v(Index, Token, Cells). Cells has one term
cell(Mark, Id, Goal) for each post on the variable, shared by all variables of
that post. Mark is `open`, or `done` once Goal has been posted again or printed.

A copy of a variable has another token, and nothing in C belongs to it. When it
is first touched it is adopted: it gets an index of its own, and the goals of
everything connected to it are posted again.
*/

%!  post(+Goal:callable) is semidet.
%!  post(+Goal:callable, +Form) is semidet.
%!  post(+Goal:callable, +Vars:list(var), +Form) is semidet.
%
%   Add the constraint that the user wrote as Goal, and the C core reads as
%   Form. Calling Goal, in module lsdl unless qualified, must post it again.
%   Form has Vars, the variables of Goal, and may have more, which stay hidden:
%   they are never bound, shown or used again.

post(Goal) :-
    post(Goal, Goal).

post(Goal, Form) :-
    term_variables(Goal, Vars),
    post(Goal, Vars, Form).

% Every post takes this path, so it makes as few calls as it can.
post(Goal, Vars, Form) :-
    b_getval('$lsdl_state', Current),
    (   compound(Current)
    ->  State = Current
    ;   state(State)
    ),
    post_(State, Form, Id, Fixed),
    (   var(Id)
    ->  post_after_obstacle(Fixed, Goal, Vars, Form, State)
    ;   note_post(Goal, Vars, Id, Fixed, State)
    ).

note_post(Goal, Vars, Id, Fixed, State) :-
    Cell = cell(open, Id, Goal),
    attach(Vars, Cell),
    State = state(_, _, mark(_, Next), _, _, _, Log, Suspended, _, Journal),
    (   Journal == off
    ->  true
    ;   setarg(10, State, [Vars-Goal|Journal])
    ),
    (   Id < 0
    ->  true
    ;   setarg(7, State, [Cell|Log])
    ),
    (   Fixed == [],
        Suspended == [],
        nonvar(Next),
        Next = mark(_, End),
        var(End)
    ->  setarg(3, State, Next)
    ;   settle(State, Fixed)
    ).

%!  post_defining(+Var:var, +Goal:callable, +Form) is semidet.
%
%   As post/2, but quicker if Var, which has no attribute, is all that is new in Form.

post_defining(Var, Goal, Form) :-
    b_getval('$lsdl_state', State),
    term_variables(Goal, Vars),
    (   State = state(_, Token, _, _, Batch, _, _, _, _, _),
        atom(Batch),
        put_attr(Var, lsdl_store, v(Index, Token, [])),
        define_(State, Index, Var, Form, Id, Fixed),
        nonvar(Id)
    ->  note_post(Goal, Vars, Id, Fixed, State)
    ;   post_with_new(Goal, Vars, [], Form)
    ).

%!  post_with_new(+Goal:callable, +Vars:list(var), +Hidden:list(var), +Form) is semidet.
%
%   As post/3, but quicker if some of Vars are new to the store, or Form has the
%   variables Hidden besides.

post_with_new(Goal, Vars, Hidden, Form) :-
    state(State),
    State = state(_, Token, _, _, Batch, _, _, _, _, _),
    (   compound(Batch)
    ->  true
    ;   Hidden == [],
        enrolled_(Vars, Token)
    ->  true
    ;   enrol(Vars, State),
        hide(Hidden, State)
    ),
    post(Goal, Vars, Form).

%!  post_domains(+Vars:list, +Domain, +Bounds:list) is semidet.
%
%   Post `Var in Domain` on each of Vars in one call. Each variable gets a cell of its
%   own, so that copying one does not copy the rest.

post_domains(Vars, Domain, Bounds) :-
    state(State),
    State = state(_, Token, _, _, Batch, _, _, _, _, off),
    atom(Batch),
    unattributed_(Vars),
    with_domains(Vars, Token, Domain),
    register(State, false, Vars),
    post_(State, in(Vars, Bounds), Id, Fixed),
    nonvar(Id),
    !,
    settle(State, Fixed).
post_domains(Vars, Domain, Bounds) :-
    state(State),
    enrol(Vars, State),
    (   State = state(_, _, _, _, Batch, _, _, _, _, off),
        atom(Batch)
    ->  post_(State, in(Vars, Bounds), Id, Fixed)
    ;   true
    ),
    (   var(Id)
    ->  maplist(post_own_domain(Domain, Bounds), Vars)
    ;   attach_domains(Vars, Id, Domain),
        settle(State, Fixed)
    ).

with_domains([], _, _).
with_domains([Var|Vars], Token, Domain) :-
    put_attr(Var, lsdl_store, v(_, Token, [cell(open, -1, in(Var, Domain))])),
    with_domains(Vars, Token, Domain).

post_own_domain(Domain, Bounds, Var) :-
    (   var(Var)
    ->  post(in(Var, Domain), in([Var], Bounds))
    ;   lsdl:in(Var, Domain)
    ).

attach_domains([], _, _).
attach_domains([Var|Vars], Id, Domain) :-
    (   get_attr(Var, lsdl_store, Attribute)
    ->  Attribute = v(_, _, Cells),
        setarg(3, Attribute, [cell(open, Id, in(Var, Domain))|Cells])
    ;   true
    ),
    attach_domains(Vars, Id, Domain).

post_after_obstacle(Obstacle, Goal, Vars, Form, State) :-
    State = state(_, _, _, _, Batch, _, _, _, _, _),
    (   Batch = recorded(Posts)
    ->  setarg(5, State, recorded([Goal-Form|Posts]))
    ;   var(Obstacle)
    ->  enrol(Vars, State),
        (   same_term(Goal, Form)
        ->  true
        ;   term_variables(Form, All),
            hide(All, State)
        ),
        post(Goal, Vars, Form)
    ;   Obstacle = overflow(Id),
        Id >= 0
    ->  demote(Id, State),
        post(Goal, Vars, Form)
    ;   enrol(Vars, State),
        post_large(Goal, Vars, Form, State)
    ).

%!  attach(+Vars:list, +Cell:compound) is det.

attach([], _).
attach([Var|Vars], Cell) :-
    (   get_attr(Var, lsdl_store, Attribute)
    ->  Attribute = v(_, _, Cells),
        setarg(3, Attribute, [Cell|Cells])
    ;   true
    ),
    attach(Vars, Cell).

%!  enrol(+Vars:list, +State:compound) is semidet.
%
%   Make the variables belong to this store. Adopting a copy may bind some.

enrol(Vars, State) :-
    State = state(_, Token, _, _, Batch, _, _, _, _, _),
    (   enrolled_(Vars, Token)
    ->  Rest = []
    ;   newcomers(Vars, Token, Batch, New, Rest),
        register(State, false, New)
    ),
    (   Rest = [Copy|Others]
    ->  get_attr(Copy, lsdl_store, v(_, _, Cells)),
        introduce(Copy, State),
        adopt(Cells, State),
        enrol(Others, State)
    ;   true
    ).

% Gives attributes to the variables that lack one, up to the first copy. Their
% indices are still to be bound.
newcomers([], _, _, [], []).
newcomers([Var|Vars], Token, Batch, New, Rest) :-
    (   get_attr(Var, lsdl_store, Attribute)
    ->  Attribute = v(_, Own, _),
        (   Own == Token
        ->  newcomers(Vars, Token, Batch, New, Rest)
        ;   New = [],
            Rest = [Var|Vars]
        )
    ;   var(Var),
        atom(Batch)
    ->  put_attr(Var, lsdl_store, v(_, Token, [])),
        New = [Var|More],
        newcomers(Vars, Token, Batch, More, Rest)
    ;   newcomers(Vars, Token, Batch, New, Rest)
    ).

hide([], _) :- !.
hide(Vars, State) :-
    State = state(_, Token, _, _, _, _, _, _, _, _),
    hidden_newcomers(Vars, Token, New),
    register(State, true, New).

hidden_newcomers([], _, []).
hidden_newcomers([Var|Vars], Token, New) :-
    (   attvar(Var)
    ->  New = More
    ;   put_attr(Var, lsdl_store, v(_, Token, [])),
        New = [Var|More]
    ),
    hidden_newcomers(Vars, Token, More).

introduce(Copy, State) :-
    arg(2, State, Token),
    put_attr(Copy, lsdl_store, v(_, Token, [])),
    register(State, false, [Copy]),
    watch_copy(Copy).

%!  constrained(@Term) is semidet.
%
%   Term is a variable of some store.

constrained(Term) :-
    get_attr(Term, lsdl_store, _).

%!  all_current(+Terms:list) is semidet.
%
%   Each of Terms is a variable of this thread's store. This is far quicker than a loop.

all_current(Terms) :-
    state(State),
    arg(2, State, Token),
    enrolled_(Terms, Token).

%!  current_index(@Var, -State:compound, -Index:integer) is semidet.
%
%   Var belongs to this thread's store, and is not a copy.

current_index(Var, State, Index) :-
    get_attr(Var, lsdl_store, v(Index, Token, _)),
    state(State),
    arg(2, State, Current),
    Token == Current.

%!  settle(+State:compound, +Fixed:list(pair)) is semidet.
%
%   End a call that changed the C store, by binding what it has fixed.

settle(State, Fixed) :-
    advance(State),
    State = state(_, Token, _, Table, _, Deferred, _, Suspended, _, _),
    (   Deferred == none
    ->  release(Fixed, Token, Table, Vars, Values),
        Vars = Values,
        (   Suspended == []
        ->  true
        ;   resume(State)
        )
    ;   setarg(6, State, [Fixed|Deferred])
    ).

%!  change(+State:compound, :Change) is semidet.
%
%   Make call(Change, Fixed), a call of the C core, and settle it. Posts that
%   overflow under it are taken out of its way.

change(State, Change) :-
    call(Change, Fixed),
    (   Fixed = overflow(Id)
    ->  demote(Id, State),
        change(State, Change)
    ;   settle(State, Fixed)
    ).

% C knows of these bindings, so they need no hook. But a variable that has been
% unified with another keeps the other's attribute, whose hook must run. Those with
% hooks are listed, to be bound together once the others are.
release([], _, _, [], []).
release([Index-Value|Fixed], Token, Table, Vars, Values) :-
    Place is Index + 1,
    arg(Place, Table, Var),
    (   Value == narrowed
    ->  partition(is_narrowing, Fixed, Narrowings, Others),
        sort(Narrowings, Distinct),
        maplist(host(Table), Distinct, Narrowed),
        put_attr(Messenger, lsdl_propagators, narrowed([Var|Narrowed])),
        Vars-Values = [Messenger|MoreVars]-[sent|MoreValues],
        release(Others, Token, Table, MoreVars, MoreValues)
    ;   get_attrs(Var, Attributes),
        Attributes = att(lsdl_store, v(Index, Own, _), []),
        Own == Token
    ->  del_attrs(Var),
        Var = Value,
        release(Fixed, Token, Table, Vars, Values)
    ;   var(Var)
    ->  (   get_attr(Var, lsdl_store, v(Index, Own, _)),
            Own == Token
        ->  del_attr(Var, lsdl_store)
        ;   true
        ),
        Vars = [Var|MoreVars],
        Values = [Value|MoreValues],
        release(Fixed, Token, Table, MoreVars, MoreValues)
    ;   Var = Value,
        release(Fixed, Token, Table, Vars, Values)
    ).

is_narrowing(_-narrowed).

host(Table, Index-_, Var) :-
    Place is Index + 1,
    arg(Place, Table, Var).

%!  batch(:Goal) is nondet.
%
%   Call Goal, and repair only when it exits.

batch(Goal) :-
    state(State),
    arg(5, State, Outer),
    (   Outer = recorded(_)
    ->  call(Goal)
    ;   setarg(5, State, true),
        call(Goal),
        setarg(5, State, Outer),
        change(State, repair_(State))
    ).

%!  atomically(+State:compound, :Goal) is semidet.
%
%   Goal takes the store through states that lack constraints, so no binding may
%   wake the user's code before it ends.

atomically(State, Goal) :-
    arg(6, State, Outer),
    setarg(6, State, []),
    batch(Goal),
    arg(6, State, Deferred),
    setarg(6, State, Outer),
    foldl(append, Deferred, [], Fixed),
    settle(State, Fixed).

adopt(Cells, State) :-
    claim(Cells, State, Posts0),
    keysort(Posts0, Posts),
    atomically(State, post_again(Posts)).

% Gives fresh attributes to the copies that the cells lead to, and lists their posts.
claim([], _, []).
claim([Cell|Cells0], State, Posts) :-
    (   Cell = cell(open, Id, Goal)
    ->  setarg(1, Cell, done),
        Posts = [Id-Goal|More],
        term_variables(Goal, Vars),
        foldl(claim_variable(State), Vars, Cells0, Cells)
    ;   Posts = More,
        Cells = Cells0
    ),
    claim(Cells, State, More).

claim_variable(State, Var, Cells0, Cells) :-
    (   get_attr(Var, lsdl_store, v(_, Token, Own)),
        arg(2, State, Current),
        Token \== Current
    ->  introduce(Var, State),
        append(Own, Cells0, Cells)
    ;   Cells = Cells0
    ).

%!  post_again(+Posts:list(pair)) is semidet.

post_again([]).
post_again([_-Goal|Posts]) :-
    % A truth value that has since been bound to another integer is no error.
    catch(once(lsdl:Goal), error(domain_error(clpfd_reifiable_expression, _), _), fail),
    post_again(Posts).

%!  posted_goals(+Ids:list(integer), -Goals:list(callable)) is det.
%
%   The goals of these posts, each once, oldest first.

posted_goals(Ids, Goals) :-
    sort(0, @>, Ids, Descending),
    state(State),
    arg(7, State, Log),
    posted_goals(Descending, Log, [], Goals).

% Both lists are in descending order of Id.
posted_goals([], _, Goals, Goals).
posted_goals([Id|Ids], Log, Goals0, Goals) :-
    (   Log = [cell(_, Posted, Qualified)|Earlier],
        Posted >= Id
    ->  (   Posted =:= Id
        ->  strip_module(Qualified, _, Goal),
            posted_goals(Ids, Earlier, [Goal|Goals0], Goals)
        ;   posted_goals([Id|Ids], Earlier, Goals0, Goals)
        )
    ;   posted_goals(Ids, Log, Goals0, Goals)
    ).

attr_unify_hook(Attribute, Other) :-
    Attribute = v(Index, Token, Cells),
    state(State),
    arg(2, State, Current),
    (   nonvar(Other),
        \+ integer(Other)
    ->  type_error(integer, Other)
    ;   Token \== Current
    ->  adopt(Cells, State),
        enrol([Other], State)
    ;   integer(Other)
    ->  bind_(State, Index, Other, Fixed),
        (   Fixed = overflow(Id)
        ->  (   Id < 0
            ->  atomically(State, escape(Cells, State))
            ;   demote(Id, State),
                rouse(State),
                attr_unify_hook(Attribute, Other)
            )
        ;   settle(State, Fixed)
        )
    ;   get_attr(Other, lsdl_store, OtherAttribute)
    ->  (   OtherAttribute = v(_, OtherToken, _),
            OtherToken == Current
        ->  atomically(State, alias(Attribute, OtherAttribute, Other, State))
        ;   enrol([Other], State),
            attr_unify_hook(Attribute, Other)
        )
    ;   put_attr(Other, lsdl_store, Attribute)
    ).

alias(v(Index1, Token, Cells1), v(Index2, _, Cells2), Var, State) :-
    (   busier_(State, Index1, Index2)
    ->  Kept-KeptCells = Index1-Cells1,
        Dropped-DroppedCells = Index2-Cells2
    ;   Kept-KeptCells = Index2-Cells2,
        Dropped-DroppedCells = Index1-Cells1
    ),
    retire(DroppedCells, State, KeptCells, Cells, Posts),
    put_attr(Var, lsdl_store, v(Kept, Token, Cells)),
    change(State, merge_(State, Kept, Dropped)),
    post_again(Posts).

retire([], _, Cells, Cells, []).
retire([Cell|Dropped], State, Cells0, Cells, Posts) :-
    Cell = cell(Mark, Id, Goal),
    (   Mark == done
    ->  retire(Dropped, State, Cells0, Cells, Posts)
    ;   integer(Id),
        retire_(State, Id, false)
    ->  advance(State),
        setarg(1, Cell, done),
        Posts = [Id-Goal|More],
        retire(Dropped, State, Cells0, Cells, More)
    ;   retire(Dropped, State, [Cell|Cells0], Cells, Posts)
    ).

% Prolog looks for these in the attribute's module.

attribute_goals(Var) -->
    lsdl_answers:residual_goals(Var).

project_attributes(QueryVars, _) :-
    lsdl_answers:prepare_answer(QueryVars).
