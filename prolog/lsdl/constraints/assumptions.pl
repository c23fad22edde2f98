:- module(lsdl_assumptions,
          [ lsdl_assume/2,              % :Constraint, ?Handle
            lsdl_rule/2,                % +Name, :Constraint
            lsdl_retract/1,             % +Handle
            lsdl_assumptions/1          % -Pairs
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../kernel/big').
:- use_module(decomposition).
:- use_module('../kernel/core').
:- use_module('../kernel/recording').
:- use_module(reification).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate lsdl_assume(:, ?), lsdl_rule(+, :).

/** <module> Constraints that can be withdrawn

An assumption's constraints lie dormant in the C store. Repairs aim for them, but
they propagate only within a search, which undoes that before it returns.
*/

%!  lsdl_assume(:Constraint, ?Handle) is det.
%
%   Until lsdl_retract(Handle), every search and labeling must meet Constraint, and
%   repairs try to. It binds and prunes nothing, so this succeeds even if Constraint
%   cannot hold: then searches fail.
%
%   Constraint is any constraint, or a goal with one answer that only posts
%   constraints. An unbound Handle becomes assumption(N). You may also choose it: any
%   ground term will do, and several assumptions may share one.

lsdl_assume(Constraint, Handle) :-
    as_written(Constraint, Written),
    must_be_outermost(lsdl_assume(Written, Handle)),
    ( var(Handle) -> true ; must_be(ground, Handle) ),
    assumed_forms(Written, Forms),
    next_number(Handle, Number),
    ( var(Handle) -> Name = assumption(Number) ; Name = Handle ),
    Goal = lsdl_assume(Written, Name),
    split_variables(Written, Forms, Vars, _),
    state(State),
    enrol(Vars, State),
    atomically(State, post_and_note(Goal, Vars, Forms, Number, State)),
    Handle = Name.

%!  lsdl_rule(+Name, :Constraint) is det.
%
%   Assume Constraint under a Name, any ground term, which explanations use in place of all that
%   it posts. All calls with one Name make one rule, and a rule within another is part of that.
%   lsdl_retract(Name) withdraws it. Its handle in lsdl_assumptions/1 is lsdl_rule(Name).

lsdl_rule(Name, Constraint) :-
    must_be(ground, Name),
    (   recording,
        is_within_rule
    ->  call(Constraint)
    ;   within_rule(lsdl_assume(Constraint, lsdl_rule(Name)))
    ).

% Definitions of hidden truth values prune nothing of the user's, so they stay awake.
assumed_forms(Written, Forms) :-
    (   ( \+ callable(Written) ; connective(Written) )
    ->  phrase(goal_truth(Written, Tree, _), Forms, [assumed('#/\\'(1, Tree))])
    ;   ( is_global(Written, Goal) -> true ; Goal = lsdl:Written ),
        recorded_posts(Goal, Posts)
    ->  maplist(forms_of_post, Posts, Nested),
        flatten(Nested, All),
        partition(is_reified, All, Definitions, Assumed),
        append(Definitions, [assumed(Assumed)], Forms)
    ;   Forms = [assumed('#='(0, 1))]
    ).

is_reified(reified(_, _)).

% Numbers are never used again, so a handle that has outlived its assumption names no other.
next_number(Handle, Number) :-
    ( nb_current('$lsdl_assumed', Last) -> true ; Last = 0 ),
    (   subsumes_term(assumption(_), Handle),
        Handle = assumption(Given),
        integer(Given)
    ->  Number is max(Last + 1, Given)
    ;   Number is Last + 1
    ),
    nb_setval('$lsdl_assumed', Number).

post_and_note(Goal, Vars, Forms, Number, State) :-
    post(Goal, Vars, Forms),
    (   arg(7, State, [Cell|_]),
        arg(3, Cell, Posted),
        same_term(Posted, Goal)
    ->  true
    ;   Cell = cell(open, always_true, Goal)
    ),
    arg(2, Goal, Handle),
    arg(9, State, Assumed0),
    ( get_assoc(Handle, Assumed0, Others) -> true ; Others = [] ),
    put_assoc(Handle, Assumed0, [Number-Cell|Others], Assumed),
    setarg(9, State, Assumed).

%!  lsdl_retract(+Handle) is semidet.
%
%   Withdraw what was assumed under Handle, or the rule of that name. Backtracking brings it
%   back. It fails only if the repair that follows proves that the other constraints have no
%   solution.
%
%   @error existence_error(lsdl_assumption, Handle) if nothing is.

lsdl_retract(Handle) :-
    must_be(ground, Handle),
    must_be_outermost(lsdl_retract(Handle)),
    state(State),
    arg(9, State, Assumed0),
    foldl(take_out, [Handle, lsdl_rule(Handle)], Groups, Assumed0, Assumed),
    append(Groups, Numbered),
    (   Numbered \== []
    ->  setarg(9, State, Assumed),
        pairs_values(Numbered, Cells),
        maplist(withdraw(State), Cells, _),
        change(State, repair_(State))
    ;   existence_error(lsdl_assumption, Handle)
    ).

take_out(Handle, Numbered, Assumed0, Assumed) :-
    ( del_assoc(Handle, Assumed0, Numbered, Assumed) -> true ; Numbered-Assumed = []-Assumed0 ).

%!  lsdl_assumptions(-Pairs:list(pair)) is det.
%
%   Pairs has a term Handle-Constraint for each assumption in force, oldest first.

lsdl_assumptions(Pairs) :-
    state(State),
    arg(9, State, Assumed),
    assoc_to_values(Assumed, Groups),
    append(Groups, Unordered),
    keysort(Unordered, Numbered),
    maplist(handle_and_constraint, Numbered, Pairs).

handle_and_constraint(_-cell(_, _, lsdl_assume(Constraint, Handle)), Handle-Constraint).
