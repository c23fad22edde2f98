/*  The store keeps a solution, and repairs it after each post.

        swipl -p library=prolog examples/short/repair.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

main :-
    Talks = [Opening, Parsing, Types, Closing],
    Talks ins 1..6,
    all_different(Talks),
    lsdl_hint(Talks, [1, 2, 3, 4]),
    show('At first', Talks),
    Types #< Parsing,
    show('With types before parsing', Talks),
    Closing #>= Opening + 5,
    show('With a long day', Talks).

% lsdl_value/2 binds nothing, so more constraints can follow.
show(When, Talks) :-
    lsdl_value(Talks, Slots),
    format("~w: ~w~n", [When, Slots]).
