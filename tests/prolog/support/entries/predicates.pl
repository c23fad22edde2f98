:- module(test_entries_predicates, []).

/** <module> Entries for lsdl_constraint/1, one for each thing that it can become
*/

:- use_module(library(lists), [member/2]).

:- multifile test_vocabulary:constraint/2.

test_vocabulary:constraint(lsdl_constraint(system:Goal), Goal) :-
    member(Goal, [ _ mod 2 =:= 0, _ =\= _, abs(_ - _ + 1) > 1, gcd(_, _) =:= 1, X + _ >= X - 9,
                   (Y * _ + _ + Y) mod 3 =:= 1
                 ]).
