:- module(test_programs, []).

/** <module> Programs that never label end at least as far on as they do under library(clpfd)
*/

:- use_module(library(apply)).
:- use_module(library(clpfd), []).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/reference).

% The programs call the library Lib.

list_length(Lib, [], N) :- Lib:(N #= 0).
list_length(Lib, [_|Rest], N) :-
    Lib:(N #> 0, M #= N - 1),
    list_length(Lib, Rest, M).

gcd(Lib, X, Y, G) :- Lib:(Y #= 0, G #= X).
gcd(Lib, X, Y, G) :-
    Lib:(Y #> 0, R #= X mod Y),
    gcd(Lib, Y, R, G).

collatz(Lib, N, Next) :- Lib:(N #= 2*Next).
collatz(Lib, N, Next) :- Lib:(N #= 2*_ + 1, Next #= 3*N + 1).

bits(Lib, [], N) :- Lib:(N #= 0).
bits(Lib, [Bit|Bits], N) :-
    Lib:(Bit in 0..1, N #> 0, N #= 2*Half + Bit),
    bits(Lib, Bits, Half).

occurrences(Lib, Vars, Value, Count) :-
    maplist(equals(Lib, Value), Vars, Truths),
    Lib:sum(Truths, #=, Count).

equals(Lib, Value, Var, Truth) :- Lib:(Truth #<==> Var #= Value).

leap(Lib, Year, Truth) :-
    Lib:(Truth #<==> Year mod 4 #= 0 #/\ Year mod 100 #\= 0 #\/ Year mod 400 #= 0).

program(Lib, N, list_length(Lib, [a, b, c], N)).
program(Lib, N, ( list_length(Lib, List, 4), length(List, N) )).
program(Lib, G, gcd(Lib, 1071, 462, G)).
program(Lib, Next, ( member(N, [6, 7]), collatz(Lib, N, Next) )).
program(Lib, N, collatz(Lib, N, 16)).
program(Lib, Bits, bits(Lib, Bits, 1234567)).
program(Lib, N, bits(Lib, [1, 0, 1, 1], N)).
program(Lib, [X, Y], occurrences(Lib, [X, 2, Y], 5, 2)).
program(Lib, Truth, ( member(Year, [1900, 2000, 2023, 2024]), leap(Lib, Year, Truth) )).

query(( Hens + Hares #= 30, 2*Hens + 4*Hares #= 74, [Hens, Hares] ins 0..sup )).
query(( 5*F #= 9*_ + 160, F = 212 )).
query(( F #= _*9 // 5 + 32, F = 212 )).
query(( T #= 3600*_ + 60*M + S, [M, S] ins 0..59, T = 45296 )).
query(( X // 10 #= 4, X mod 10 #= 2 )).
query(( X mod 3 #= 2, X mod 5 #= 3, X mod 7 #= 2, X in 1000..1100 )).
query(( S #= N*(N + 1) // 2, S = 5050, N #> 0 )).
query(( X*X + Y*Y #= Z*Z, X = 3, Y = 4, Z #> 0 )).
query(X*X #= 144).
query(2^_ #= 1024).
query(_^3 #= -27).
query(( X*_ #= 13, X #> 1 )).
query(( X*_ #= 0, X #\= 0 )).
query(( _*_ #= Z, Z #\= 0 )).
query(_ #= _ // _).
query(_ #= _ mod 7).
query(2*_ #= 2*_ + 1).
query(( _ #= Y + 2, Y in 1..3 \/ 700 )).
query(( abs(X - _) #= 5, X = 1 )).
query(( abs(X - Y) #= Z, Z #\= 0, X = Y )).
query(( Z #= min(_, _), Z #> 3 )).
query(( _ #<==> X #= Y, X = Y )).
query(( _ #<==> X #>= Y, X = Y )).
query(( _ #<==> X in 1..3, X in 5..6 )).
query(( _ #> 3 #==> Y #= 1, Y = 2 )).
query(( B #<==> tuples_in([[_, _]], [[1, 2], [3, 4]]), B = 1 )).
query(( [S, M] ins 1..9, [E, N, D, O, R, Y] ins 0..9, all_different([S, E, N, D, M, O, R, Y]),
        1000*(S + M) + 100*(E + O) + 10*(N + R) + D + E #= 10000*M + 1000*O + 100*N + 10*E + Y )).

domains(Lib, Goal, Outcome) :-
    term_variables(Goal, Vars),
    findall(Domains, ( Lib:Goal, maplist(Lib:fd_dom, Vars, Domains) ), Outcome).

is_part(Domain, Whole) :-
    \+ ( X in Domain, #\ X in Whole ).

interface(Module, Names) :-
    module_property(Module, exports(Predicates)),
    module_property(Module, exported_operators(Operators)),
    append(Predicates, Operators, Names).

:- begin_tests(programs).

test(same_answers, forall(program(Lib, Answer, Goal))) :-
    findall(Answer, ( Lib = clpfd, Goal ), Expected),
    findall(Answer, ( Lib = lsdl, Goal ), Found),
    Found == Expected,
    Found = [_|_].

test(domains_are_no_larger, forall(query(Goal))) :-
    domains(clpfd, Goal, Theirs),
    domains(lsdl, Goal, Ours),
    maplist(maplist(is_part), Ours, Theirs).

test(equal_variables_are_unified) :-
    same_as_clpfd(( X #= Y, X == Y )).

test(every_export_of_clpfd, Missing == []) :-
    interface(clpfd, Theirs),
    interface(lsdl, Ours),
    subtract(Theirs, Ours, Missing).

:- end_tests(programs).
