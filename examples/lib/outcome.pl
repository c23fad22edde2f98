:- module(example_outcome,
          [ reporting_outcome/1,        % :Goal
            must_hold/1,                % :Check
            solved/2,                   % +Format, +Arguments
            solved/3,                   % +Status, +Format, +Arguments
            status_words/2,             % +Status, -Words
            exit_status/3               % ?Outcome, ?Status, ?Meaning
          ]).

/** <module> How an example ends

The answer goes to standard output and the outcome to standard error.
*/

:- meta_predicate
    reporting_outcome(0),
    must_hold(0).

%!  exit_status(?Outcome:atom, ?Status:integer, ?Meaning:string) is nondet.
%
%   swipl exits with 1 on Ctrl-C, so 1 must not be a verdict on the
%   problem.

exit_status(solved,     0, "solved, and the answer checked").
exit_status(fault,      1, "interrupted, or a fault in the program").
exit_status(bad_input,  2, "bad input file or command line").
exit_status(impossible, 3, "proved that there is no solution").
exit_status(gave_up,    4, "gave up at a limit; there may be a solution").

%!  reporting_outcome(:Goal) is det.
%
%   Run Goal. If it raises an exception, say what that means and halt
%   with its exit status. The exception `impossible` stands for a proof
%   that there is no solution, and impossible(Text) adds the reason; mere
%   failure of Goal is a fault.

reporting_outcome(Goal) :-
    on_signal(pipe, _, default),        % end quietly under `| head`
    (   catch(Goal, Exception, stop(Exception))
    ->  true
    ;   stop(format("the program failed", []))
    ).

stop(Exception) :-
    once(outcome(Exception, Outcome, Message)),
    format(user_error, "~w~n", [Message]),
    exit_status(Outcome, Status, _),
    halt(Status).

outcome(unwind(Reason), _, _) :-        % halt/1, in newer versions of swipl
    throw(unwind(Reason)).
outcome(impossible, impossible, "Impossible: proved that there is no solution.").
outcome(impossible(Reason), impossible, Message) :-
    string_concat("Impossible: ", Reason, Message).
outcome(time_limit_exceeded, gave_up,
        "Gave up: no solution found within the time limit. There may be one.").
outcome(error(resource_error(Resource), Context), gave_up, Message) :-
    (   is_dict(Context, stack_overflow)
    ->  Message = "Gave up: out of memory. Allow more with \c
                   `swipl --stack-limit=8g ...`."
    ;   format(string(Message), "Gave up: reached a limit (~w). \c
                                 There may be a solution.", [Resource])
    ).
outcome(Exception, Outcome, Message) :-
    (   Exception = error(bad_input(_, _), _)
    ->  Outcome = bad_input, Prefix = "Bad input: "
    ;   Outcome = fault, Prefix = "Error: "
    ),
    message_to_string(Exception, Text),
    string_concat(Prefix, Text, Message).

%!  must_hold(:Check) is det.
%
%   Raise an exception unless Check, a test of an answer, succeeds.

must_hold(Check) :-
    (   call(Check)
    ->  true
    ;   throw(format("the solver's answer failed the independent check", []))
    ).

%!  solved(+Format:text, +Arguments:list) is det.
%
%   Report success, after the answer has been printed.

solved(Format, Arguments) :-
    flush_output,
    format(user_error, "Solved and checked: ~@.~n", [format(Format, Arguments)]).

%!  solved(+Status, +Format:text, +Arguments:list) is det.
%
%   As solved/2 for the answer of optimise/5, and say whether a better one
%   can exist.

solved(Status, Format, Arguments) :-
    status_words(Status, Words),
    solved("~@; ~w", [format(Format, Arguments), Words]).

%!  status_words(+Status, -Words:string) is det.
%
%   Status is `optimal`, `satisfied`, or at_least(Bound) if no solution costs less than that.

status_words(optimal,   "proved optimal").
status_words(satisfied, "best found, not proved optimal").
status_words(at_least(Bound), Words) :-
    status_words(satisfied, Unproved),
    format(string(Words), "lower bound ~d; ~w", [Bound, Unproved]).
