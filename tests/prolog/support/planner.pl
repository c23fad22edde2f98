:- module(test_planner,
          [ before/2,                   % ?First, ?Second
            slot/3,                     % +Key, +Table, -Slot
            exams/1,                    % -Table
            overfull/1,                 % -Slots
            unlabelable/1,              % -Slots
            at_random/1,                % -Slots
            elsewhere/1,                % ?Slot
            path/2,                     % +Length, -Vars
            holds/1,                    % +Constraint
            check_blame/0
          ]).

/** <module> What a user of the interactive mode might have loaded
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(random)).

before(First, Second) :-
    First #< Second.

slot(Key, Table, Slot) :-
    memberchk(Key-Slot, Table).

exams([art-Art, maths-Maths, music-Music]) :-
    format("reading~n"),
    [Art, Maths, Music] ins 1..3,
    before(Art, Maths),
    lsdl_soft(Music #= 1, 1).

overfull([A, B, C]) :-
    [A, B, C] ins 1..3,
    before(A, B),
    before(B, C),
    A #> 1.

unlabelable(Slots) :-
    length(Slots, 4),
    Slots ins 1..3,
    all_different(Slots),
    label(Slots).

% Fixes its last variable, so that lsdl_why/0 calls it again.
at_random([Slot, Fixed]) :-
    random_between(100, 1000000, Least),
    Slot #> Least,
    Fixed in 1..1.

% Means something else on a variable that has no value yet.
elsewhere(Slot) :-
    lsdl_value(Slot, Now),
    Slot #\= Now.

path(Length, [Var|Vars]) :-
    length([Var|Vars], Length),
    [Var|Vars] ins 1..5,
    foldl([Next, Last, Next]>>(Last #\= Next), Vars, Var, _).

%!  holds(+Constraint) is semidet.
%
%   The meaning of a ground Constraint.

holds(Vars ins Low..High) :- maplist(between(Low, High), Vars).
holds(X = Y) :- X =:= Y.
holds(X #= Y) :- X =:= Y.
holds(X #\= Y) :- X =\= Y.
holds(X #< Y) :- X < Y.
holds(before(X, Y)) :- X < Y.
holds(all_different(Vars)) :- is_set(Vars).
holds(lsdl_assume(Constraint, _)) :- holds(Constraint).

%!  check_blame is semidet.
%
%   Print whether lsdl_why/1 has a minimal conflict on variables, by trying values well beyond 1..4.

check_blame :-
    lsdl_why(Constraints, [status(Status)]),
    (   \+ ( member(Constraint, Constraints), ground(Constraint) ),
        \+ solvable(Constraints),
        (   Status == minimal
        ->  forall(select(_, Constraints, Others), solvable(Others))
        ;   % Without their domains, only linear constraints are decided.
            sub_term(Term, Constraints),
            subsumes_term(all_different(_), Term)
        )
    ->  format("minimal~n")
    ;   format("wrong: ~q~n", [Constraints])
    ).

solvable(Constraints) :-
    \+ \+ maplist(tried, Constraints).

tried(Constraint) :-
    term_variables(Constraint, Vars),
    maplist(between(-8, 12), Vars),
    holds(Constraint).
