/*  Wishes need not all hold, and lsdl_why_not/2 tells what an unmet one would cost.

        swipl -p library=prolog examples/short/wishes.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

main :-
    Seats = [Ann, Bob, Cat, Dan],
    Seats ins 1..4,
    all_different(Seats),
    lsdl_soft(Ann #= 1, 5),
    lsdl_soft(abs(Ann - Bob) #= 1, 4),
    lsdl_soft(Dan #= 4, 1),
    lsdl_soft(Cat #= 2, 2),
    lsdl_value(Seats, Best, [penalty(Penalty), unmet([Wish])]),
    format("Seats: ~w, with one unmet wish of weight ~d.~n", [Best, Penalty]),
    lsdl_why_not(Wish, allowed(Changes, _, Cost)),
    length(Changes, Count),
    format("To meet it, ~d people would move, and the penalty would rise by ~d.~n", [Count, Cost]).
