:- module(test_classics, []).

/** <module> The benchmark's classic programs give their known answers
*/

:- use_module(library(plunit)).
:- use_module('../bench/support/classics').

:- begin_tests(classics).

test(known_answer, [forall(classic_case(Name, smallest, Size, Known)), Answers == [Known]]) :-
    classic_module(Name, lsdl, Module),
    findall(Answer, Module:answer(Size, Answer), Answers).

:- end_tests(classics).
