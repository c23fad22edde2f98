:- module(test_optional, []).

/** <module> Each entry of support/vocabulary.pl reified, wished for and assumed
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/enumerate).
:- use_module(support/meaning).
:- use_module(support/vocabulary).

% Connectives make their operands truth values for good, so they have tests of their own. An
% unbound order of zcompare/3 is no integer.
case(case(Goal, Vars, Values, Solutions, Others)) :-
    entry(Goal, Definition, Values),
    Goal \= test_vocabulary:_,
    Goal \= _:ordered_later(_, _),
    term_variables(Goal, Vars),
    findall(Vars, ( assigned(Values, Vars), once(Definition) ), Solutions),
    findall(Vars, ( assigned(Values, Vars), \+ Definition ), Others).

every_case(Check) :-
    findall(Goal-Fault,
            (   case(Case),
                Case = case(Goal, Vars, Values, _, _),
                catch(( \+ ( within(Values, Vars), call(Check, Case) ), Fault = failed ), Fault, true)
            ),
            Faults),
    forall(member(Fault, Faults), print_message(error, format("~q", [Fault]))),
    Faults == [].

reified(case(Goal, Vars, Values, Solutions, Others)) :-
    (   reifiable(Goal)
    ->  true
    ;   ( Goal = test_entries_sequences:_ -> clause(Goal, Global) ; Global = Goal ),
        Truth #<==> Global,
        forall(member(Value-Expected, [1-Solutions, 0-Others]),
               (   findall(Vars, ( Truth = Value, assigned(Values, Vars) ), First),
                   agree(truth_first(Value), First, Expected),
                   findall(Vars, ( assigned(Values, Vars), Truth == Value ), Last),
                   agree(truth_last(Value), Last, Expected),
                   (   Truth = Value, lsdl_value(Vars, Found)
                   ->  memberchk(Found, Expected)
                   ;   Expected == []
                   )
               ))
    ).

wished(case(Goal, Vars, _, Solutions, Others)) :-
    maplist(fd_dom, Vars, Domains),
    lsdl_soft(lsdl:Goal, 3),
    maplist(fd_dom, Vars, Domains),
    lsdl_value(Vars, Best, [penalty(Penalty), status(optimal)]),
    ( Solutions == [] -> Penalty == 3 ; Penalty == 0, memberchk(Best, Solutions) ),
    forall(Others = [Vars|_], lsdl_solve(Vars, [penalty(3), unmet([_])])).

assumed(case(Goal, Vars, _, Solutions, Others)) :-
    maplist(fd_dom, Vars, Domains),
    lsdl_assume(lsdl:Goal, Handle),
    findall(Vars, label(Vars), Labelled),
    agree(assumed, Labelled, Solutions),
    same_length(Labelled, Solutions),
    ( lsdl_value(Vars, Found) -> memberchk(Found, Solutions) ; Solutions == [] ),
    maplist(fd_dom, Vars, Domains),
    forall(Others = [Vars|_], \+ lsdl_solve(Vars)),
    lsdl_retract(Handle),
    forall(Others = [Vars|_], lsdl_solve(Vars)).

:- begin_tests(optional).

test(reified) :- every_case(reified).
test(wished) :- every_case(wished).
test(assumed) :- every_case(assumed).

:- end_tests(optional).
