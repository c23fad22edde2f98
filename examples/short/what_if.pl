/*  An assumption is a constraint that can be withdrawn, in any order.

        swipl -p library=prolog examples/short/what_if.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

main :-
    Plan = plan(Tables, Chairs),
    [Tables, Chairs] ins 0..40,
    Chairs #>= 4 * Tables,
    Profit #= 70 * Tables + 15 * Chairs,
    lsdl_assume(8 * Tables + 2 * Chairs #=< 100, timber),
    lsdl_assume(5 * Tables + 3 * Chairs #=< 90, hours),
    best('As things are', Plan, Profit),
    lsdl_retract(hours),
    best('With overtime', Plan, Profit),
    lsdl_assume(Tables #=< 3, small_van),
    best('With overtime and a small van', Plan, Profit).

best(Case, Plan, Profit) :-
    lsdl_value(Plan-Profit, plan(Tables, Chairs)-Most, [maximize(Profit)]),
    format("~w: ~d tables and ~d chairs earn ~d.~n", [Case, Tables, Chairs, Most]).
