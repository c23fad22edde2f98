/*  Rules with names: which of them clash, and what to give up.

        swipl -p library=prolog examples/short/conflict.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

% Each of three people has a row with a 1 for each day of five on which they work.
main :-
    Rows = [Ann, Bob, Cat],
    maplist(row, Rows),
    transpose(Rows, Days),
    maplist(covered, [mon, tue, wed, thu, fri], Days),
    maplist(contract, [ann, bob, cat], Rows),
    lsdl_rule(course(ann), away(Ann, [3, 4])),
    lsdl_rule(dentist(bob), away(Bob, [3])),
    lsdl_rule(long_weekend(cat), away(Cat, [5])),
    lsdl_why(Conflict, [repairs(Ways)]),
    maplist(arg(1), Conflict, Names),
    format("These clash: ~w~n", [Names]),
    forall(member(Way, Ways),
           ( maplist(arg(1), Way, Lost), format("Give up ~w~n", [Lost]) )),
    lsdl_retract(dentist(bob)),
    lsdl_value(Rows, Roster),
    format("Without the dentist: ~w~n", [Roster]).

row(Row) :-
    length(Row, 5),
    Row ins 0..1.

covered(Day, People) :-
    lsdl_rule(cover(Day), sum(People, #>=, 2)).

contract(Person, Row) :-
    lsdl_rule(contract(Person), sum(Row, #=<, 4)).

away(Row, Days) :-
    maplist(off(Row), Days).

off(Row, Day) :-
    nth1(Day, Row, 0).
