/*  Answers the sessions that run.py writes to standard input, each with a line of JSON.
*/

:- use_module(library(apply)).
:- use_module(library(http/json)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general)).
:- use_module(library(lsdl/globals)).

:- initialization(main, main).

:- dynamic answer/1.

main(_) :-
    prompt(_, ''),
    repeat,
    read(Term),
    (   Term = session(Mode, Vars, Steps)
    ->  session(Mode, Vars, Steps),
        fail
    ;   !
    ).

session(Mode, Vars, Steps) :-
    lsdl_set_option(mode(Mode)),
    lsdl_statistics(conflicts, Before),
    statistics(cputime, Start),
    catch(\+ \+ steps(Steps, Vars), Error, note_error(Error)),
    lsdl_statistics(conflicts, After),
    Conflicts is After - Before,
    statistics(cputime, End),
    Seconds is End - Start,
    findall(Answer, retract(answer(Answer)), Answers),
    json_write(current_output, json([conflicts=Conflicts, seconds=Seconds, answers=Answers]),
               [width(0)]),
    nl,
    flush_output.

% Once a post has failed, there is no solution for any question in the rest of its scope.
steps([], _).
steps([Step|Steps], Vars) :-
    (   step(Step, Vars)
    ->  steps(Steps, Vars)
    ;   forall(question_in(Steps), note([status=none]))
    ).

question_in(Steps) :-
    member(Step, Steps),
    ( Step = scope(Inner) -> question_in(Inner) ; Step = ask(_, _) ).

step(scope(Steps), Vars) => \+ \+ steps(Steps, Vars).
step(ask(How, Options), Vars) =>
    append(Options, [time_limit(0.5), status(Status), bound(Bound)], All),
    catch((   search(How, Vars, All, Values)
          ->  ( Status == unknown -> Shown = [] ; Shown = Values ),
              note([status=Status, bound=Bound, values=Shown])
          ;   note([status=none])
          ),
          Error, note_error(Error)).
step(Goal, _) => catch(Goal, error(Formal, _), throw(error(Formal, Goal))).

search(value, Vars, Options, Values) :-
    lsdl_value(Vars, Values, Options).
search(solve, Vars, Options, Values) :-
    Outputs = [status(_), bound(_)],
    subset(Outputs, Options),
    findall(Vars-Outputs, lsdl_solve(Vars, Options), [Found]),
    copy_term_nat(Found, Values-Outputs).

note(Fields) :-
    assertz(answer(json(Fields))).

note_error(Error) :-
    format(string(Text), "~W", [Error, [max_depth(8), quoted(true)]]),
    note([status=error, error=Text]).
