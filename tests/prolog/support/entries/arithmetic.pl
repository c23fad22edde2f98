:- module(test_entries_arithmetic, []).

/** <module> Entries for the arithmetic functions and the connectives
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module('../meaning').

:- multifile test_vocabulary:constraint/2.

test_vocabulary:constraint(Goal, test_meaning:holds(Goal)) :-
    formula(Goal).
test_vocabulary:constraint(Goal, over([-3, -1, 0, 1, 2], test_meaning:holds(Goal))) :-
    member(Function, [//, div, mod, rem, rdiv, min, max, /\, \/, xor]),
    Application =.. [Function, _, _],
    Goal = (Application #= _).

formula(Application #\= 1) :-
    member(Function, [//, div, mod, rem, min, max]),
    Application =.. [Function, _, _].
formula(Application #= _) :-
    member(Application, [\ _, msb(_), lsb(_), popcount(_), _^2, _^3, _ mod 3, _ // -2, _ << 2, _ >> 1]).
% Larger exponents and shifts would not fit in memory.
formula(Application #= _) :-
    member(Function, [^, <<, >>]),
    Application =.. [Function, _, max(-3, min(_, 4))].
formula(X*_ // X #\= 1).
formula(0 * (_ // _) #= 0).
formula(X // Y - X // Y #< 1).
formula(_ mod _ + msb(_) #>= 1).
formula(#\ _).
formula(Goal) :-
    connective(Name, _),
    member(Operands, [[_, _], [X #< Y, X // Y #= 1]]),
    Goal =.. [Name|Operands].
formula(_ #==> _ in 1..2 #/\ _).
formula(B #<==> B + _ #> 1).
formula(tuples_in([[X, Y]], [[0, 1], [2, 2], [4, -1]]) #\/ #\ X in -1..0 #/\ Y #> 0).
% These have too many occurrences of variables to stay in one piece.
formula(X*Y + Y*Z - Z*X + abs(X - Y) + min(Y, Z) - max(X, Z) + X*X - Y*Z*Z + abs(Z) #=< X + Y).
formula(X // Y + Y mod Z - X*Z + X*Y - min(X, Z) + Y*Y + X*Y*Z - abs(X + Z) #> Z).
formula(max(X*Y + Y*Z + Z*X + X*X + Y*Y + Z*Z, X*Y*Z + X + Y) #< 5).
formula(Goal) :-
    connective(Name, _),
    Parts = [X #< Y, Y*Z #= 2, X + Y #= Z + 1, Z // X #= 1, abs(X - Z) #> 3, X*Y*Z #< -3,
             Y mod Z #= 1, X + Z #= 2*Y + 3],
    foldl(join(Name), Parts, X #\= 1, Goal).
formula((X #< Y #\/ Y #< Z #/\ X #\= Z #\/ X + Y #= Z) #\ (X*Y #> Z #==> Z in 0..1 #/\ X #= Y)
        #<==> (X // Z #= Y #<== X + Y + Z #> 1) #/\ #\ X - Y #= Z).

join(Name, Right, Left, Joined) :-
    Joined =.. [Name, Left, Right].
