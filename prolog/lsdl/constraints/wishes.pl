:- module(lsdl_wishes,
          [ post_wish/2,                % :Constraint, +Weight
            wishes_on/3,                % +Terms, +Which, -Wishes
            post_penalty/2,             % +Wishes, -Penalty
            awaken_wishes/1,            % +Truths
            unmet_wishes/3,             % +Wishes, +Truths, -Goals
            close_wishes/0
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(arithmetic).
:- use_module('../kernel/big').
:- use_module('../kernel/core').
:- use_module('../kernel/recording').
:- use_module(reification).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate post_wish(:, +).

/** <module> Constraints that need not hold

A wish is reified, and the C store notes its hidden truth value and its weight.
Here it is the term wish(Id, Weight, Truth).
*/

%!  post_wish(:Constraint, +Weight:positive_integer) is det.

post_wish(Constraint, Weight) :-
    integer(Weight),
    Weight > 0,
    strip_module(Constraint, _, Plain),
    is_plain_truth(Plain),
    !,
    Goal = lsdl_soft(Plain, Weight),
    must_be_outermost(Goal),
    term_variables(Plain, Vars),
    post_with_new(Goal, Vars, [Truth], ['#<==>'(Truth, Plain), wish([Truth, Weight, 0], Vars)]).
post_wish(Constraint, Weight) :-
    must_be(positive_integer, Weight),
    as_written(Constraint, Written),
    Goal = lsdl_soft(Written, Weight),
    must_be_outermost(Goal),
    phrase(goal_truth(lsdl:Written, Tree, Loose), Forms, Last),
    split_variables(Goal, Tree-Forms, Vars, _),
    (   ( integer(Tree) ; var(Tree), Loose == false, Forms \== Last )
    ->  Last = [wish([Tree, Weight, 0], Vars)]
    ;   Loose == true
    ->  Last = ['#==>'(Truth, Tree), wish([Truth, Weight, 1], Vars)]
    ;   Last = ['#<==>'(Truth, Tree), wish([Truth, Weight, 0], Vars)]
    ),
    post(Goal, Vars, Forms).

%!  wishes_on(+Terms:list, +Which:oneof([connected,decided]), -Wishes:list) is semidet.
%
%   The wishes that a search for Terms counts; or those whose truth a labeling of
%   Terms decides. Fails if Terms has a copy that proves to have no solution.

wishes_on(Terms, Which, Wishes) :-
    state(State),
    enrol(Terms, State),
    (   has_wishes_(State)
    ->  include(constrained, Terms, Vars),
        ( Which == decided -> Decided = true ; Decided = false ),
        wishes_(State, Vars, Decided, Wishes)
    ;   Wishes = []
    ).

%!  post_penalty(+Wishes:list, -Penalty:integer) is semidet.

post_penalty(Wishes, Penalty) :-
    foldl(add_wish, Wishes, 0-0, Total-Met),
    (   Total < (1 << 62) - 1
    ->  post_equation(Penalty, Total - Met)
    ;   too_large(total_weight(Total))
    ).

add_wish(wish(_, Weight, Truth), Total0-Met, Total-(Weight*Truth + Met)) :-
    Total is Total0 + Weight.

%!  awaken_wishes(+Truths:list) is semidet.
%
%   From now on, these truth values follow their wishes.

awaken_wishes(Truths) :-
    include(var, Truths, Open),
    state(State),
    change(State, awaken_wishes_(State, Open)).

%!  unmet_wishes(+Wishes:list, +Truths:list(integer), -Goals:list) is det.

unmet_wishes(Wishes, Truths, Goals) :-
    foldl(unmet_id, Wishes, Truths, Ids, []),
    posted_goals(Ids, Goals).

unmet_id(wish(Id, _, _), Truth) -->
    ( { Truth =:= 0 } -> [Id] ; [] ).

%!  close_wishes is det.
%
%   The wishes with no open variable have been counted, and no later search does.

close_wishes :-
    state(State),
    close_wishes_(State),
    advance(State).
