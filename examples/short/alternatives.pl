/*  lsdl_diverse/4 offers good solutions that are really different.

        swipl -p library=prolog examples/short/alternatives.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

% sight(Name, Hours, Stars)
sight(castle, 4, 9).
sight(museum, 3, 7).
sight(harbour, 2, 5).
sight(market, 1, 3).
sight(tower, 2, 4).
sight(gardens, 3, 6).
sight(cathedral, 2, 5).
sight(caves, 5, 10).

main :-
    findall([Name, Hours, Stars], sight(Name, Hours, Stars), Rows),
    transpose(Rows, [Names, Times, Ratings]),
    same_length(Names, Visits),
    Visits ins 0..1,
    scalar_product(Times, Visits, #=<, 9),
    scalar_product(Ratings, Visits, #=, Total),
    lsdl_diverse(Visits, 3, Tours, [maximize(Total), within(percent(10))]),
    maplist(show(Names, Ratings), Tours).

show(Names, Ratings, Tour) :-
    pairs_keys_values(Pairs, Tour, Names),
    findall(Name, member(1-Name, Pairs), Seen),
    scalar_product(Ratings, Tour, #=, Stars),
    format("~d stars: ~w~n", [Stars, Seen]).
