:- module(test_entries_scheduling, [schedule_holds/1]).

/** <module> Entries for serialized/2, cumulative/1,2, disjoint2/1 and in_set/2
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists)).
:- use_module(library(pairs)).

:- multifile test_vocabulary:constraint/2.

test_vocabulary:constraint(Goal, test_entries_scheduling:schedule_holds(Goal)) :-
    schedule(Goal).
test_vocabulary:constraint(Goal, over([0, 1, 2, 3], Definition)) :-
    Definition = test_entries_scheduling:schedule_holds(Goal),
    member(Goal, [ cumulative([task(_, _, _, 1, a), task(1, 1, 2, 1, b)]),
                   cumulative([task(0, D, D, _, a), task(2, 1, 3, _, b)], [limit(3)])
                 ]).
test_vocabulary:constraint(in_set(X, split(0, from_to(inf, n(-2)), from_to(n(1), n(2)))),
                           ( X =< -2 -> true ; between(1, 2, X) )).

schedule(serialized([_, _], [2, 3])).
schedule(serialized([_, _, _], [1, 2, 0])).
schedule(serialized([_, 0, _], [1, 2, 1])).
schedule(cumulative([task(_, 2, _, 1, a), task(0, 1, 1, 1, b)])).
schedule(cumulative([task(S, 1, E, 2, a), task(E, 1, _, 1, b), task(S, _, 2, 1, c)], [limit(3)])).
schedule(disjoint2([r(_, 2, _, 1), s(0, 1, 0, 2)])).
schedule(disjoint2([r(_, _, 0, 1), r(0, 2, _, 2)])).
schedule(disjoint2([r(_, 1, 0, 0), r(0, 2, -1, 2), r(_, 1, _, 1)])).

%!  schedule_holds(+Goal) is semidet.
%
%   The naive definition of a ground Goal.

schedule_holds(serialized(Starts, Durations)) :-
    pairs_keys_values(Tasks, Starts, Durations),
    forall(two_of(Tasks, A, B), apart(A, B)).
schedule_holds(cumulative(Tasks)) :-
    schedule_holds(cumulative(Tasks, [limit(1)])).
schedule_holds(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Start, Duration, End, Use, _), Tasks),
           (   Duration > 0,
               End =:= Start + Duration,
               Use >= 0,
               load_at(Start, Tasks, Load),
               Load =< Limit
           )).
schedule_holds(disjoint2(Rectangles)) :-
    forall(( two_of(Rectangles, A, B), A =.. [_, X1, W1, Y1, H1], B =.. [_, X2, W2, Y2, H2] ),
           (   ( within(X1, X2-W2) -> apart(Y1-H1, Y2-H2) ; true ),
               ( within(Y1, Y2-H2) -> apart(X1-W1, X2-W2) ; true )
           )).

load_at(Time, Tasks, Load) :-
    aggregate_all(sum(Use),
                  ( member(task(Start, Duration, _, Use, _), Tasks), within(Time, Start-Duration) ),
                  Load).

two_of(List, A, B) :-
    select(A, List, Others),
    member(B, Others).

apart(Start1-Size1, Start2-Size2) :-
    once(( Start1 + Size1 =< Start2 ; Start2 + Size2 =< Start1 )).

within(Point, Start-Size) :-
    Start =< Point,
    Point < Start + Size.
