:- module(lsdl_big,
          [ suspend/2,                  % +Goal, +State
            demote/2,                   % +Id, +State
            withdraw/3,                 % +State, +Cell, -Post
            too_large/1,                % +Culprit
            escape/2,                   % +Cells, +State
            rouse/1,                    % +State
            resume/1,                   % +State
            suspended_variables/2       % +State, -Vars
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(arithmetic).
:- use_module(boxes).
:- use_module(core).
:- use_module(domains).
:- use_module(ground).
:- use_module(reification).
:- use_module(state).
:- use_module(store).

/** <module> Arithmetic on integers too large for the C core

Such a post is suspended: the state keeps waiting(Cell, VariableCount), and the
cell's Id is `suspended`. After every change to the store, a suspended goal that
has lost a variable is posted again, and the others narrow bounds in Prolog's own
arithmetic. Searches treat them as they treat another library's hooks.
*/

%!  suspend(+Goal:callable, +State:compound) is det.
%
%   @error representation_error(max_integer) unless Goal is arithmetic.

suspend(Goal, State) :-
    (   is_tree_(Goal),
        ( relation(Goal, _) ; connective(Goal) )
    ->  term_variables(Goal, Vars),
        length(Vars, Count),
        Cell = cell(open, suspended, Goal),
        attach(Vars, Cell),
        arg(8, State, Suspended),
        setarg(8, State, [waiting(Cell, Count)|Suspended])
    ;   too_large(Goal)
    ).

%!  too_large(+Culprit) is det.
%
%   @error representation_error(max_integer), always.

too_large(Goal) :-
    copy_term_nat(Goal, Culprit),
    throw(error(representation_error(max_integer), lsdl_range(Culprit))).

% The goal as a comparison or within(Var, Bounds).
relation(Var in Domain, within(Var, Bounds)) :-
    !,
    domain_bounds(Domain, Bounds).
relation(sum(Vars, Relation, Expression), Comparison) :-
    !,
    same_length(Vars, Ones),
    maplist(=(1), Ones),
    sum_comparison(Ones, Vars, Relation, Expression, Comparison).
relation(scalar_product(Coefficients, Vars, Relation, Expression), Comparison) :-
    !,
    sum_comparison(Coefficients, Vars, Relation, Expression, Comparison).
relation(Goal, Relation) :-
    connective(Goal),
    !,
    demanded(Goal, Operand),
    relation(Operand, Relation).
relation(Comparison, Comparison) :-
    functor(Comparison, Relation, 2),
    comparison(Relation, _).

% Goal, whose other operand is 0 or 1, holds just if Operand does.
demanded(Goal, Operand) :-
    Goal =.. [Name, Left, Right],
    (   integer(Left)
    ->  Operand-Decided = Right-[Left, Truth]
    ;   integer(Right),
        Operand-Decided = Left-[Truth, Right]
    ),
    compound(Operand),
    Trial =.. [Name|Decided],
    findall(Truth, ( between(0, 1, Truth), post_truth(Trial) ), [1]).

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
    arg(8, State, Suspended),
    term_variables(Suspended, Vars).

%!  rouse(+State:compound) is det.
%
%   Have resume/1 post the goal last suspended again. A hook needs this, as its own
%   variable was already bound when the goal's were counted.

rouse(State) :-
    arg(8, State, [Waiting|_]),
    setarg(2, Waiting, unknown).

%!  resume(+State:compound) is semidet.

resume(State) :-
    arg(8, State, Suspended0),
    include(still_open, Suspended0, Suspended),
    setarg(8, State, Suspended),
    (   member(waiting(Cell, Count), Suspended),
        term_variables(Cell, Vars),
        length(Vars, Left),
        ( Left \== Count ; Left =:= 0 )
    ->  withdraw(State, Cell, Post),
        post_again([Post]),
        resume(State)
    ;   narrow(Suspended, State)
    ).

still_open(waiting(cell(open, _, _), _)).

narrow(Suspended, State) :-
    convlist(cell_relation, Suspended, Pairs),
    pairs_keys_values(Pairs, Cells, Relations),
    term_variables(Relations, Vars),
    enrol(Vars, State),
    maplist(box_of, Vars, Boxes),
    copy_term_nat(Vars-Relations, Boxes-Boxed),
    maplist(drop_if_entailed, Boxed, Cells),
    arg(8, State, Suspended0),
    include(still_open, Suspended0, Left),
    setarg(8, State, Left),
    tighten_boxes(Boxed),
    foldl(news, Vars, Boxes, News, []),
    (   News == []
    ->  true
    ;   memberchk(Var = Value, News)
    ->  Var = Value
    ;   atomically(State, maplist(post_news, News))
    ).

cell_relation(waiting(Cell, _), Cell-Relation) :-
    arg(3, Cell, Goal),
    relation(Goal, Relation).

box_of(Var, box(Min, Max)) :-
    extent_of(Var, Min, Max, _).

drop_if_entailed(Relation, Cell) :-
    (   boxes_entail(Relation)
    ->  setarg(1, Cell, done)
    ;   true
    ).

% The store hears only of bounds that it can hold, and that make a domain finite on
% one side or halve it. So bounds cannot creep between the two for ever.
news(Var, box(Low0, High0)) -->
    { extent_of(Var, Min, Max, _),
      storable(Low0, Min, Low),
      storable(High0, Max, High)
    },
    (   { Low0 == High0 }
    ->  [Var = Low0]
    ;   { Min == inf, Low \== inf
        ; Max == sup, High \== sup
        ; integer(Min), integer(Max), 2*(High - Low) < Max - Min
        }
    ->  [Var in Low..High]
    ;   []
    ).

storable(Bound, Otherwise, Stored) :-
    (   integer(Bound),
        abs(Bound) < 1 << 62
    ->  Stored = Bound
    ;   Stored = Otherwise
    ).

post_news(Var in Domain) :-
    post_domain([Var], Domain).
