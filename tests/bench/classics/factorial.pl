/*  The factorial relation, run forwards and then backwards. The answer is N again, and N!'s digits.
*/

:- use_module(library(lsdl)).

answer(N, Inverse-Digits) :-
    factorial(N, Factorial),
    findall(M, factorial(M, Factorial), Inverse),
    atom_length(Factorial, Digits).

factorial(N, Factorial) :-
    zcompare(Order, N, 0),
    factorial(Order, N, Factorial).

factorial(=, _, 1).
factorial(>, N, Factorial) :-
    Smaller #> 0,
    Factorial #= N*Smaller,
    M #= N - 1,
    factorial(M, Smaller).
