:- module(lsdl_flatzinc_driver, []).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../lsdl').
:- use_module(flags).
:- use_module(model).
:- use_module(output).
:- use_module(search).

:- public main/0, stop/1.

/** <module> The FlatZinc solver that MiniZinc runs

A time limit, a signal and the last solution asked for all end the search with the exception
`stop`. What is known by then is kept in noted/2.
*/

% noted(Key, Value), for `solutions`, `objective`, `bound`, `unprinted`, `loaded` and `running`.
:- dynamic noted/2.

note(Key, Value) :-
    retractall(noted(Key, _)),
    assertz(noted(Key, Value)).

%!  main is det.
%
%   Run the command line after the word `fzn-lsdl`, and halt: with status 1 for a model that
%   is refused, and 2 for a bad command line.

main :-
    current_prolog_flag(argv, Words),
    once(append(_, ['fzn-lsdl'|Arguments], Words)),
    catch(( command(Arguments), Status = 0 ), Error, complain(Error, Status)),
    halt(Status).

command(Arguments) :-
    read_flags(Arguments, Flags, Files),
    (   memberchk(help, Flags)
    ->  print_usage(user_output)
    ;   Files = [File]
    ->  run(File, Flags)
    ;   throw(usage("give one FlatZinc file", []))
    ).

complain(usage(Format, Arguments), 2) :-
    !,
    format(user_error, "fzn-lsdl: ~@~n", [format(Format, Arguments)]),
    print_usage(user_error).
complain(Error, 1) :-
    message_to_string(Error, Text),
    format(user_error, "fzn-lsdl: ~w~n", [Text]).

run(File, Flags) :-
    note(solutions, 0),
    maplist(set_default, Flags),
    catch(stoppable(Flags, solve(File, Flags, Complete)), Error, true),
    forall(noted(unprinted, Text), write(Text)),
    ( ( var(Error) ; Error == stop ) -> true ; throw(Error) ),
    noted(solutions, Count),
    ( verdict(Complete, Count, Verdict) -> format("=====~w=====~n", [Verdict]) ; true ),
    ( memberchk(statistics, Flags) -> totals(Totals), print_statistics(Totals) ; true ),
    flush_output.

verdict(Complete, Count, Verdict) :-
    (   Complete == true
    ->  ( Count =:= 0 -> Verdict = 'UNSATISFIABLE' ; Verdict = '' )
    ;   Count =:= 0,
        Verdict = 'UNKNOWN'
    ).

set_default(threads(0)) => lsdl_set_option(threads(auto)).
set_default(threads(Count)) => lsdl_set_option(threads(Count)).
set_default(seed(Seed)) => Small is Seed mod (1 << 61), lsdl_set_option(seed(Small)).
set_default(verbose) => lsdl_set_option(verbose(true)).
set_default(_) => true.

:- meta_predicate stoppable(+, 0).

% A signal may go to any thread, and is lost in one that has no Prolog yet, or never will. So
% no thread starts once the handlers are set, and the timer is no alarm.
stoppable(Flags, Goal) :-
    set_prolog_gc_thread(false),
    setup_call_cleanup(( note(running, true),
                         start_timer(Flags, Timers),
                         forall(member(Signal, [int, term]), on_signal(Signal, _, stop))
                       ),
                       once(Goal),
                       ( retractall(noted(running, _)),
                         maplist(end_timer, Timers)
                       )).

% The limit counts from the start of the process.
start_timer(Flags, Timers) :-
    (   memberchk(time(Milliseconds), Flags),
        between(1, 1 000 000 000 000, Milliseconds)
    ->  statistics(process_epoch, Start),
        Deadline is Start + Milliseconds / 1000,
        thread_create(timer(Deadline), Timer),
        thread_get_message(started),
        Timers = [Timer]
    ;   Timers = []
    ).

timer(Deadline) :-
    thread_send_message(main, started),
    thread_self(Self),
    (   thread_get_message(Self, end, [deadline(Deadline)])
    ->  true
    ;   stop(time),
        thread_get_message(end)
    ).

end_timer(Timer) :-
    thread_send_message(Timer, end),
    thread_join(Timer).

% Only the first cause stops anything, so that a second cannot cut the last output short.
stop(Cause) :-
    (   \+ thread_self(main)
    ->  thread_signal(main, stop(Cause))
    ;   retract(noted(running, _))
    ->  throw(stop)
    ;   true
    ).

solve(File, Flags, Complete) :-
    lsdl_set_option(mode(batch)),
    lsdl_set_option(progress(false)),
    ( File == - -> Source = stream(user_input) ; Source = File ),
    (   load_model(Source, Model)
    ->  elapsed(Seconds),
        note(loaded, Seconds),
        model_variables(Model, Vars),
        length(Vars, Count),
        note(variables, Count),
        log(Flags, "posted ~w, with ~D open variables", [File, Count]),
        solve_model(Model, Flags, Complete)
    ;   Complete = true
    ).

solve_model(Model, Flags, Complete) :-
    model_outputs(Model, Outputs),
    model_objective(Model, Objective),
    term_variables(Outputs, Shown),
    ( memberchk(free, Flags) -> Order = free ; Order = annotated ),
    ( memberchk(count(Most), Flags) -> true ; Most = none ),
    ( ( memberchk(all, Flags) ; integer(Most) ) -> Count = all ; Count = one ),
    ( Most == 1 -> Mode = mode(Order, one) ; Mode = mode(Order, Count) ),
    (   Objective \== satisfy,
        Count == one,
        \+ memberchk(intermediate, Flags)
    ->  When = last
    ;   When = each
    ),
    search(Model, Shown, Mode, found(Outputs, Objective, When, Most, Flags), bounded, Complete).

bounded(Bound) :-
    sig_atomic(note(bound, Bound)).

found(Outputs, Objective, When, Most, Flags) :-
    solution_text(Outputs, Text),
    sig_atomic(keep(Text, Objective, When, Count)),
    log(Flags, "solution ~D, ~w", [Count, Objective]),
    ( Count == Most -> stop(count) ; true ).

keep(Text, Objective, When, Count) :-
    noted(solutions, Before),
    Count is Before + 1,
    note(solutions, Count),
    ( compound(Objective) -> arg(1, Objective, Cost), note(objective, Cost) ; true ),
    ( When == each -> write(Text), flush_output ; note(unprinted, Text) ).

elapsed(Seconds) :-
    statistics(process_epoch, Start),
    get_time(Now),
    Seconds is Now - Start.

log(Flags, Format, Arguments) :-
    (   memberchk(verbose, Flags)
    ->  elapsed(Seconds),
        format(user_error, "% lsdl, ~3f s: ~@~n", [Seconds, format(Format, Arguments)])
    ;   true
    ).

totals(Totals) :-
    elapsed(Now),
    ( noted(loaded, Loaded) -> true ; Loaded = Now ),
    Solving is Now - Loaded,
    findall(Name-Value, total(Name, Value), Others),
    Totals = [initTime-Loaded, solveTime-Solving|Others].

total(Name, Value) :-
    member(Name-Key, [ nSolutions-solutions, objective-objective, objectiveBound-bound,
                       variables-variables
                     ]),
    noted(Key, Value).
total(Name, Value) :-
    lsdl_statistics(Name, Value),
    Name \== search_time.
