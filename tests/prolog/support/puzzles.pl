:- module(test_puzzles,
          [ random_rules/4,             % +Vars, +Count, +Kinds, -Rules
            rule_solutions/3,           % +Vars, +Rules, -Solutions
            posted/1,                   % +Rule
            apart/2                     % ?X, ?Y
          ]).

/** <module> Small random problems on variables in 1..4, and all their solutions

A rule is Constraint-Test, where Test is its meaning for integers.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(random)).

%!  random_rules(+Vars, +Count, +Kinds, -Rules) is det.
%
%   Kinds has some of `plain`; `hooked` for dif/2; and `open` for goals with several answers.

random_rules(Vars, Count, Kinds, Rules) :-
    length(Rules, Count),
    maplist(random_rule(Vars, Kinds), Rules).

random_rule(Vars, Kinds, Rule) :-
    random_permutation(Vars, [X, Y, Z|_]),
    random_between(1, 4, K),
    random_member(Kind, Kinds),
    rules(Kind, X, Y, Z, K, Rules),
    random_member(Rule, Rules).

rules(plain, X, Y, Z, K,
      [ (X #< Y)-(X < Y), (X #\= Y)-(X =\= Y), (X #= Y)-(X =:= Y), (X #\= K)-(X =\= K),
        (X = K)-(X =:= K), (X + Y #= Z + K)-(X + Y =:= Z + K), (X in 1..K)-(X =< K),
        all_different([X, Y, Z])-is_set([X, Y, Z]), (X * Y #> Z + K)-(X * Y > Z + K),
        (X #= K #\/ Y #> Z)-(X =:= K ; Y > Z), element(X, [Y, 2, K, 4], Z)-nth1(X, [Y, 2, K, 4], Z),
        (X #\= K, Y #=< Z)-(X =\= K, Y =< Z), apart(X, Y)-(abs(X - Y) > 1)
      ]).
rules(hooked, X, Y, _, _, [dif(X, Y)-(X =\= Y)]).
rules(open, X, Y, Z, K, [(X #= K ; Y #> Z)-(X =:= K ; Y > Z)]).

%!  apart(?X, ?Y) is semidet.
%
%   A rule with a variable of its own.

apart(X, Y) :-
    Gap #= abs(X - Y),
    Gap #> 1.

%!  posted(+Rule) is nondet.

posted(Constraint-_) :-
    call(Constraint).

%!  rule_solutions(+Vars, +Rules, -Solutions) is det.

rule_solutions(Vars, Rules, Solutions) :-
    pairs_values(Rules, Tests),
    copy_term_nat(Vars-Tests, Values-Ground),
    findall(Values, ( maplist(between(1, 4), Values), \+ \+ maplist(call, Ground) ), Solutions).
