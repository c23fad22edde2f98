/*  Five houses in a row: how many ways fit the first N clues, and who may keep the zebra?
*/

:- use_module(library(lsdl)).

answer(N, Count-Keepers) :-
    findall(Keeper, ( houses(N, People, Zebra), memberchk(Keeper-Zebra, People) ), All),
    length(All, Count),
    sort(All, Keepers).

houses(N, People, Zebra) :-
    Nations = [English, Spanish, Ukrainian, Norwegian, Japanese],
    pairs_keys_values(People, [english, spanish, ukrainian, norwegian, japanese], Nations),
    Groups = [ Nations,
               [Red, Green, Ivory, Yellow, Blue],
               [Dog, Snails, Fox, Horse, Zebra],
               [Coffee, Tea, Milk, Juice, _Water],
               [OldGold, Kools, Chesterfield, LuckyStrike, Parliament]
             ],
    append(Groups, Houses),
    Houses ins 1..5,
    maplist(all_different, Groups),
    Clues = [ English #= Red,
              Spanish #= Dog,
              Coffee #= Green,
              Ukrainian #= Tea,
              Green #= Ivory + 1,
              OldGold #= Snails,
              Kools #= Yellow,
              Milk #= 3,
              Norwegian #= 1,
              abs(Chesterfield - Fox) #= 1,
              abs(Kools - Horse) #= 1,
              LuckyStrike #= Juice,
              Japanese #= Parliament,
              abs(Norwegian - Blue) #= 1
            ],
    length(Known, N),
    append(Known, _, Clues),
    maplist(call, Known),
    label(Houses).
