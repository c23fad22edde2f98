:- module(test_entries_sequences, []).

/** <module> Entries for automaton/3,8, lex_chain/1, chain/2 and zcompare/3
*/

:- use_module(library(lists)).
:- use_module(library(lsdl)).

:- multifile test_vocabulary:constraint/2.

test_vocabulary:constraint(Goal, test_entries_sequences:Definition) :-
    sequence(Goal, Definition).

sequence(automaton([A, B, C, D], [source(a), sink(c)],
                   [ arc(a, 0, a), arc(a, 1, b), arc(b, 0, a), arc(b, 1, c),
                     arc(c, 0, c), arc(c, 1, c)
                   ]),
         ( subset([A, B, C, D], [0, 1]), once(nextto(1, 1, [A, B, C, D])) )).
sequence(automaton([X, 1, Y, Z], [source(s(1)), source(s(2)), sink("end"), sink(s(2))],
                   [ arc(s(1), 0, s(1)), arc(s(1), 1, s(1)), arc(s(1), 1, 1.5), arc(1.5, -2, "end"),
                     arc(s(2), 1, s(2)), arc(s(2), 2, s(2))
                   ]),
         once(( memberchk([X, Y, Z], [[0, 1, -2], [1, 1, -2]]) ; subset([X, Y, Z], [1, 2]) ))).
sequence(test_entries_sequences:rises([X, Y, Z], N),
         ( subset([X, Y, Z], [0, 1]), N =:= max(0, Y - X) + max(0, Z - Y) )).
sequence(test_entries_sequences:chosen([X, Y], [P, 2], Sum),
         ( subset([X, Y], [0, 1]), Sum =:= X*P + Y*2 - 1 )).
sequence(lex_chain([[A, B], [C, D]]), [A, B] @=< [C, D]).
sequence(lex_chain([[X, 1], [Y, 0], [Y, Z]]), ( X < Y, Z >= 0 )).
sequence(lex_chain([[X, Y, 0], [1, X]]), [X, Y] @< [1, X]).
sequence(chain([X, Y, Z], #<), ( X < Y, Y < Z )).
sequence(chain([X, 1, Y], #>=), ( X >= 1, 1 >= Y )).
sequence(zcompare(>, X, Y), X > Y).
sequence(test_entries_sequences:ordered_later(X, Y), X < Y).

% How often 0 is followed by 1.
rises(Vars, Count) :-
    automaton(Vars, _, Vars, [source(high), sink(low), sink(high)],
              [arc(high, 1, high), arc(high, 0, low), arc(low, 0, low), arc(low, 1, high, [C+1])],
              [C], [0], [Count]).

chosen(Choices, Prices, Sum) :-
    automaton(Prices, Price, Choices, [source(s), sink(s)],
              [arc(s, 0, s), arc(s, 1, s, [C+Price])], [C], [-1], [Sum]).

ordered_later(X, Y) :-
    zcompare(Order, X, Y),
    Order = (<).
