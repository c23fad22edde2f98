:- module(lsdl_big,
          [ post_large/4,               % +Goal, +Vars, +Form, +State
            relation/2,                 % +Goal, -Relation
            demote/2,                   % +Id, +State
            withdraw/3,                 % +State, +Cell, -Post
            too_large/1,                % +Culprit
            escape/2,                   % +Cells, +State
            rouse/1,                    % +State
            widen/1,                    % ?Var
            resume/1,                   % +State
            suspended_variables/2       % +State, -Vars
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../constraints/arithmetic').
:- use_module(boxes).
:- use_module(core).
:- use_module('../constraints/domains').
:- use_module(ground).
:- use_module(digits).
:- use_module(wide).
:- use_module(recording, [split_variables/4]).
:- use_module('../constraints/reification').
:- use_module(state).
:- use_module(store).

/** <module> Arithmetic on integers too large for the C core

Such a post is suspended, and its cell's Id is `suspended`. After every change to the store,
a suspended goal that has lost a variable is posted again, and the others narrow bounds in
Prolog's own arithmetic. Searches treat them as they treat another library's hooks.

The state lists them as entry(Cell, VariableCount, Relation, Seen). Relation is for
lsdl/kernel/boxes.pl, and Seen is its instance when it last ran. The core's own posts on a wide
variable (see lsdl/kernel/wide.pl) are listed too, with the count `shadow`.
*/

%!  post_large(+Goal:callable, +Vars:list(var), +Form, +State:compound) is semidet.
%
%   The C core has found Form too large.
%
%   @error representation_error(max_integer) if Prolog cannot take Goal over.

post_large(Goal, Vars, Form, State) :-
    (   \+ is_list(Form),
        is_tree_(Goal),
        relation(Goal, Relation),
        digit_forms(Relation, Forms)
    ->  post(Goal, Vars, Forms)
    ;   suspend(Goal, State),
        settle(State, [])
    ).

suspend(Goal, State) :-
    (   is_tree_(Goal),
        relation(Goal, Relation),
        \+ is_undecidable(Goal)
    ->  term_variables(Goal, Vars),
        length(Vars, Count),
        Cell = cell(open, suspended, Goal),
        attach(Vars, Cell),
        arg(8, State, Entries),
        setarg(8, State, [entry(Cell, Count, Relation, none)|Entries])
    ;   too_large(Goal)
    ).

% Boxes say nothing of a global constraint under a connective, and no variable is left to wait for.
is_undecidable(Goal) :-
    connective(Goal),
    ground(Goal),
    \+ boxes_entail(Goal),
    tighten_boxes(Goal).

%!  too_large(+Culprit) is det.
%
%   @error representation_error(max_integer), always.

too_large(Goal) :-
    copy_term_nat(Goal, Culprit),
    throw(error(representation_error(max_integer), lsdl_range(Culprit))).

%!  relation(+Goal:callable, -Relation:compound) is semidet.
%
%   Goal as lsdl/kernel/boxes.pl takes it, but with its variables.

relation(sum(Vars, Relation, Expression), Comparison) :-
    !,
    same_length(Vars, Ones),
    maplist(=(1), Ones),
    sum_comparison(Ones, Vars, Relation, Expression, Comparison).
relation(scalar_product(Coefficients, Vars, Relation, Expression), Comparison) :-
    !,
    sum_comparison(Coefficients, Vars, Relation, Expression, Comparison).
relation(Goal, distinct(Vars)) :-
    ( Goal = all_different(Vars) ; Goal = all_distinct(Vars) ),
    !.
relation(element(Index, Items, Value), rows([[Index, Value]], Rows)) :-
    !,
    foldl(numbered_row, Items, Rows, 1, _).
relation(tuples_in(Tuples, Rows), rows(Tuples, Rows)) :-
    !.
relation(Goal, Goal) :-
    (   ( Goal = (_ in _) ; connective(Goal) )
    ->  true
    ;   functor(Goal, Name, 2),
        comparison(Name, _)
    ).

numbered_row(Item, [Place, Item], Place, Next) :-
    Next is Place + 1.

%!  demote(+Id:integer, +State:compound) is det.
%
%   Take a post that has overflowed out of the C store, and suspend it.

demote(Id, State) :-
    arg(7, State, Log),
    (   Id >= 0,
        member(Cell, Log),
        Cell = cell(open, Id, Goal)
    ->  withdraw(State, Cell, _),
        suspend(Goal, State)
    ;   too_large(_)
    ).

%!  withdraw(+State:compound, +Cell:compound, -Post:pair) is det.

withdraw(State, Cell, Id-Goal) :-
    Cell = cell(_, Id, Goal),
    setarg(1, Cell, done),
    (   integer(Id)
    ->  retire_(State, Id, true),
        advance(State)
    ;   true
    ).

%!  escape(+Cells:list, +State:compound) is semidet.
%
%   The variable with these cells is bound to a large integer. Post them again.

escape(Cells, State) :-
    foldl(withdraw_if_open(State), Cells, [], Posts),
    post_again(Posts).

withdraw_if_open(State, Cell, Posts0, Posts) :-
    (   Cell = cell(open, _, _)
    ->  withdraw(State, Cell, Post),
        Posts = [Post|Posts0]
    ;   Posts = Posts0
    ).

%!  suspended_variables(+State:compound, -Vars:list(var)) is det.

suspended_variables(State, Vars) :-
    arg(8, State, Entries),
    maplist(arg(1), Entries, Cells),
    term_variables(Cells, All),
    include(constrained, All, Vars).

%!  rouse(+State:compound) is det.
%
%   Have resume/1 post the goal last suspended again. A hook needs this, as its own
%   variable was already bound when the goal's were counted.

rouse(State) :-
    arg(8, State, [Waiting|_]),
    setarg(2, Waiting, unknown).

%!  widen(?Var:integer) is semidet.
%
%   Work out the bounds of Var that the core has dropped as too large, as those of a product.

widen(Var) :-
    unbounded_cells([Var], Cells),
    convlist(shadow, Cells, Shadows),
    state(State),
    add_entries(Shadows, State),
    resume(State).

% The cells that Vars lead to through unbounded variables, the farthest first.
unbounded_cells(Vars, Cells) :-
    visit(Vars, [], Cells),
    maplist(unmark, Cells).

visit([], Cells, Cells).
visit([Var|Vars0], Cells0, Cells) :-
    (   get_attr(Var, lsdl_store, v(_, _, Own)),
        \+ is_wide(Var),
        include(mark, Own, New),
        New \== []
    ->  term_variables(New, Neighbours),
        include(is_unbounded, Neighbours, Unbounded),
        append(Unbounded, Vars0, Vars),
        append(New, Cells0, Cells1)
    ;   Vars-Cells1 = Vars0-Cells0
    ),
    visit(Vars, Cells1, Cells).

mark(Cell) :-
    arg(1, Cell, open),
    setarg(1, Cell, visited).

unmark(Cell) :-
    setarg(1, Cell, open).

is_unbounded(Var) :-
    constrained(Var),
    extent_of(Var, _, _, sup).

shadow(Cell, entry(Cell, shadow, Relation, none)) :-
    Cell = cell(open, Id, Goal),
    integer(Id),
    Id >= 0,
    relation(Goal, Relation).

add_entries(New, State) :-
    arg(8, State, Old),
    append(New, Old, Entries),
    setarg(8, State, Entries).

%!  resume(+State:compound) is semidet.

resume(State) :-
    keep_entries(is_open, State, Entries),
    (   member(entry(Cell, Count, _, _), Entries),
        Count \== shadow,
        term_variables(Cell, Vars),
        length(Vars, Left),
        Left \== Count
    ->  withdraw(State, Cell, Post),
        post_again([Post]),
        resume(State)
    ;   Entries == []
    ->  true
    ;   narrow(Entries, State)
    ).

keep_entries(Test, State, Entries) :-
    arg(8, State, All),
    include(Test, All, Entries),
    setarg(8, State, Entries).

is_open(entry(cell(open, _, _), _, _, _)).

narrow(Entries, State) :-
    maplist(arg(3), Entries, Relations),
    term_variables(Relations, All),
    include(constrained, All, Vars),
    enrol(Vars, State),
    maplist(box_of, Vars, Boxes),
    copy_term_nat(Vars-Relations, Boxes-Boxed),
    maplist(drop_if_entailed, Entries, Boxed),
    tighten_all(3, Entries, Boxed),
    foldl(note_box, Vars, Boxes, Shadows, []),
    keep_entries(is_needed, State, _),
    add_entries(Shadows, State),
    ( nb_current('$lsdl_exchanges', Exchanges) -> true ; Exchanges = 0 ),
    foldl(news(Exchanges), Vars, Boxes, News, []),
    (   News \== []
    ->  term_variables(News, Changed),
        maplist(forget_if_on(Changed), Entries),
        More is Exchanges + 1,
        b_setval('$lsdl_exchanges', More),
        tell(News, State),
        b_setval('$lsdl_exchanges', Exchanges)
    ;   Shadows \== []
    ->  resume(State)
    ;   true
    ).

box_of(Var, box(Low, High)) :-
    known_bounds(Var, Low, High).

has_wide_variable(Cell) :-
    term_variables(Cell, Vars),
    member(Var, Vars),
    is_wide(Var),
    !.

% A wide variable's bounds may rest on this very goal.
drop_if_entailed(entry(Cell, Count, _, Seen), Boxed) :-
    (   Count \== shadow,
        Seen \== Boxed,
        \+ has_wide_variable(Cell),
        boxes_entail(Boxed)
    ->  setarg(1, Cell, done)
    ;   true
    ).

% Passes go to and fro, which soon crosses a chain of relations. Bounds that creep are left.
tighten_all(Passes, Entries, Boxed) :-
    (   Passes =:= 0
    ->  maplist(note_seen, Entries, Boxed)
    ;   foldl(tighten_if_changed, Entries, Boxed, quiet, Outcome),
        Outcome == changed
    ->  maplist(reverse, [Entries, Boxed], [Backwards, BoxedBackwards]),
        Left is Passes - 1,
        tighten_all(Left, Backwards, BoxedBackwards)
    ;   maplist(has_seen, Entries, Boxed)
    ).

tighten_if_changed(Entry, Boxed, Outcome0, Outcome) :-
    (   has_seen(Entry, Boxed)
    ->  Outcome = Outcome0
    ;   note_seen(Entry, Boxed),
        tighten_boxes(Boxed),
        Outcome = changed
    ).

has_seen(entry(_, _, _, Seen), Boxed) :-
    Seen =@= Boxed.

note_seen(Entry, Boxed) :-
    duplicate_term(Boxed, Seen),
    setarg(4, Entry, Seen).

note_box(Var, box(Low, High)) -->
    (   { var(Var) }
    ->  { note_bounds(Var, Low, High),
          new_cells(Var, Cells),
          convlist(shadow, Cells, Shadows)
        },
        Shadows
    ;   []
    ).

is_needed(entry(Cell, Count, _, _)) :-
    Cell = cell(open, _, _),
    (   Count == shadow
    ->  has_wide_variable(Cell)
    ;   \+ ground(Cell)
    ).

% Once the core has heard of its bounds, a goal may prove to be entailed.
forget_if_on(Vars, Entry) :-
    arg(1, Entry, Cell),
    (   \+ has_wide_variable(Cell),
        split_variables(Cell, Vars, [_|_], _)
    ->  setarg(4, Entry, none)
    ;   true
    ).

% The core hears only of bounds that it can hold. After many exchanges they must also make a
% domain finite on one side or halve it, so bounds cannot creep between the two for ever.
news(Exchanges, Var, box(Low0, High0)) -->
    { extent_of(Var, Min, Max, _),
      storable(Low0, Min, Low),
      storable(High0, Max, High)
    },
    (   { Low0 == High0 }
    ->  [Var = Low0]
    ;   { Exchanges < 20, Low-High \== Min-Max
        ; Min == inf, Low \== inf
        ; Max == sup, High \== sup
        ; integer(Min), integer(Max), 2*(High - Low) < Max - Min
        }
    ->  [Var in Low..High]
    ;   []
    ).

storable(Bound, Otherwise, Stored) :-
    ( is_storable(Bound) -> Stored = Bound ; Stored = Otherwise ).

tell(News, State) :-
    (   memberchk(Var = Value, News)
    ->  Var = Value
    ;   atomically(State, maplist(post_news, News))
    ).

post_news(Var in Domain) :-
    post_domain([Var], Domain).
