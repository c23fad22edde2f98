:- module(lsdl_offsets,
          [ offset_plan/2,              % +Vars, -Plan
            move_to_offsets/2           % +Plan, -Terms
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(big, [relation/2, withdraw/3]).
:- use_module('../constraints/domains').
:- use_module(state).
:- use_module(store).
:- use_module(digits, [is_linear/1]).
:- use_module(wide).

/** <module> Labeling large integers that lie close together

Each is a common base plus a small offset. Linear comparisons and all_different/1 then move to
the offsets, where the C core labels them.
*/

%!  offset_plan(+Vars:list(var), -Plan:compound) is semidet.
%
%   Fails if the wide ones of Vars lie too far apart, or something on them cannot move.

offset_plan(Vars, plan(Vars, Wide, Base, Cells)) :-
    include(is_wide, Vars, Wide),
    maplist(known_bounds, Wide, Lows, Highs),
    maplist(integer, Lows),
    maplist(integer, Highs),
    min_list(Lows, Base),
    max_list(Highs, Top),
    Top - Base < 1 << 60,
    maplist(own_cells, Wide, Lists),
    append(Lists, Cells),
    term_variables(Wide-Cells, Reached),
    include(is_wide, Reached, Wide),
    maplist(can_move, Cells).

own_cells(Var, Cells) :-
    get_attrs(Var, att(lsdl_store, v(_, _, All), att(lsdl_wide, _, []))),
    include(is_open, All, Cells).

is_open(cell(open, _, _)).

can_move(cell(_, _, Goal)) :-
    relation(Goal, Relation),
    (   Relation = distinct(Terms)
    ->  \+ ( member(Term, Terms), var(Term), \+ is_wide(Term) )
    ;   Relation = (_ in _)
    ->  true
    ;   is_linear(Relation)
    ).

%!  move_to_offsets(+Plan:compound, -Terms:list) is semidet.
%
%   The wide variables leave the store, and each is bound once its offset is. Terms has the
%   offsets in their places among the other variables.

move_to_offsets(plan(Vars, Wide, Base, Cells), Terms) :-
    state(State),
    foldl(take_goal(State), Cells, Goals, []),
    maplist(bounds_goal, Wide, Bounds),
    maplist(del_attrs, Wide),
    term_variables(Wide-Goals-Vars, All),
    append(Wide, Others, All),
    append(Bounds, Goals, Posts),
    copy_term_nat(Wide-Others-Vars, Offsets-Others-Terms),
    enrol(Offsets, State),
    maplist(follow(Base), Wide, Offsets, Sums),
    copy_term_nat(Wide-Others-Posts, Sums-Others-Moved),
    atomically(State, maplist(post_moved(Base), Moved)).

take_goal(State, Cell) -->
    (   { is_open(Cell) }
    ->  { withdraw(State, Cell, _-Goal) },
        [Goal]
    ;   []
    ).

bounds_goal(Var, Var in Low..High) :-
    known_bounds(Var, Low, High).

follow(Base, Var, Offset, Base + Offset) :-
    put_attr(Offset, lsdl_offsets, Base-Var).

attr_unify_hook(Base-Var, Offset) :-
    Var is Base + Offset.

attribute_goals(_) --> [].

post_moved(Base, Goal) :-
    relation(Goal, Relation),
    (   Relation = distinct(Terms)
    ->  convlist(offset_of(Base), Terms, Offsets),
        include(integer, Terms, Integers),
        is_set(Integers),
        functor(Goal, Name, 1),
        call(lsdl:Name, Offsets)
    ;   Relation = (Base + Offset in Domain)
    ->  domain_bounds(Domain, Bounds),
        maplist(moved_bound(Base), Bounds, Moved),
        bounds_domain(Moved, Small),
        post_domain([Offset], Small)
    ;   lsdl:Relation
    ).

% Fails for an integer that is out of every offset's reach.
offset_of(Base, Term, Offset) :-
    (   integer(Term)
    ->  Offset is Term - Base,
        is_storable(Offset)
    ;   Term = Base + Offset
    ).

moved_bound(Base, Bound, Moved) :-
    ( integer(Bound) -> Moved is max(-1, min(Bound - Base, 1 << 60)) ; Moved = Bound ).
