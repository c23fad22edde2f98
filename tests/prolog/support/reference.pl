:- module(test_reference, [same_as_clpfd/1, same_as_clpfd/2, same_answers_as_clpfd/2]).

/** <module> library(clpfd) as the oracle for what a goal leaves behind
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(clpfd), []).
:- use_module(library(lsdl), []).
:- use_module(settings).

%!  same_as_clpfd(+Goal) is det.
%!  same_as_clpfd(+Goal, +Vars) is det.
%
%   Under both libraries Goal fails, raises the same formal error, or leaves Vars (by default all
%   its variables) with the same values and domains. Otherwise an exception shows both outcomes.

same_as_clpfd(Goal) :-
    term_variables(Goal, Vars),
    same_as_clpfd(Goal, Vars).

same_as_clpfd(Goal, Vars) :-
    outcome(clpfd, Goal, Vars, Expected),
    with_options([lazy(false)], outcome(lsdl, Goal, Vars, Found)),
    (   Found =@= Expected
    ->  true
    ;   throw(differs(Goal, lsdl(Found), clpfd(Expected)))
    ).

outcome(Module, Goal, Vars, Outcome) :-
    findall(Plain,
            (   catch(result(Module, Goal, Vars, Result), error(Formal, _), Result = error(Formal)),
                copy_term_nat(Result, Plain)
            ),
            [Outcome]).

result(Module, Goal, Vars, Result) :-
    (   call(Module:Goal)
    ->  maplist(shown(Module), Vars, Result)
    ;   Result = failed
    ).

shown(Module, Term, Shown) :-
    (   var(Term)
    ->  Module:fd_dom(Term, Domain),
        Shown = domain(Domain)
    ;   Shown = Term
    ).

%!  same_answers_as_clpfd(+Template, +Goal) is det.
%
%   Under both libraries Goal gives the same instances of Template, in the same order.

same_answers_as_clpfd(Template, Goal) :-
    findall(Template, clpfd:Goal, Expected),
    findall(Template, lsdl:Goal, Found),
    (   Found == Expected
    ->  true
    ;   throw(differs(Goal, lsdl(Found), clpfd(Expected)))
    ).
