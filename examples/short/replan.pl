/*  near/1 finds the plan that differs least from the one that people already know.

        swipl -p library=prolog examples/short/replan.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

% One of four people is on call each day, for at most two days and never on two in a row.
rota(Days) :-
    length(Days, 7),
    Days ins 1..4,
    global_cardinality(Days, [1-A, 2-B, 3-C, 4-D]),
    [A, B, C, D] ins 0..2,
    Days = [First|Later],
    foldl(differs, Later, First, _).

differs(Today, Yesterday, Today) :-
    Today #\= Yesterday.

main :-
    Announced = [1, 2, 3, 4, 1, 2, 3],
    rota(Days),
    Days = [_, _, _, Thursday|_],
    Thursday #\= 4,
    lsdl_solve(Days, [near(Announced), status(Status)]),
    foldl(count_change, Announced, Days, 0, Changes),
    format("Announced: ~w~nNow:       ~w~n~d changes, which is ~w.~n",
           [Announced, Days, Changes, Status]).

count_change(Old, New, Count0, Count) :-
    ( Old =:= New -> Count = Count0 ; Count is Count0 + 1 ).
