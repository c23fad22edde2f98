/*  Give each letter its own digit so that the words add up. The answer lists every such sum.
*/

:- use_module(library(lsdl)).

answer(Words=Total, Sums) :-
    findall(Numbers, addition([Total|Words], Numbers), Sums).

addition(Words, Numbers) :-
    maplist(atom_chars, Words, Spellings),
    append(Spellings, AllLetters),
    sort(AllLetters, Letters),
    pairs_keys_values(Key, Letters, Digits),
    Digits ins 0..9,
    all_different(Digits),
    maplist(word_number(Key), Spellings, [Total|Terms]),
    foldl(add, Terms, 0, Sum),
    Sum #= Total,
    label(Digits),
    maplist(#=, Numbers, Terms).

word_number(Key, [First|Letters], Number) :-
    memberchk(First-Leading, Key),
    Leading #\= 0,
    foldl(shift_in(Key), Letters, Leading, Number).

shift_in(Key, Letter, Number, 10*Number + Digit) :-
    memberchk(Letter-Digit, Key).

add(Term, Sum, Sum + Term).
