/*  The alpha cipher: the letters stand for 1 to 26, and each word for the sum of its letters.
*/

:- use_module(library(lsdl)).

answer(26, Ciphers) :-
    findall(Values, cipher(Values), Ciphers).

cipher(Values) :-
    length(Values, 26),
    Values ins 1..26,
    all_different(Values),
    words(Words),
    maplist(word_sum(Values), Words),
    labeling([ff], Values).

word_sum(Values, Word-Sum) :-
    atom_codes(Word, Codes),
    maplist(letter_value(Values), Codes, Letters),
    sum(Letters, #=, Sum).

letter_value(Values, Code, Value) :-
    Index is Code - 0'a,
    nth0(Index, Values, Value).

words([ ballet-45, cello-43, concert-74, flute-30, fugue-50, glee-66, jazz-58, lyre-47, oboe-53,
        opera-65, polka-59, quartet-50, saxophone-134, scale-51, solo-37, song-61, soprano-82,
        theme-72, violin-100, waltz-34
      ]).
