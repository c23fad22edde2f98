:- module(bench_child,
          [ run_child/4,                % +Program, +Arguments, :Options, -Child
            stop_children_on_signals/0
          ]).

/** <module> A program in its own process group, stopped from outside

The program runs under setsid(1), so that one signal reaches its children too, and under GNU time,
if that is installed, which stays outside the group and so can report on a killed program.
*/

:- use_module(library(lists), [append/3, last/2]).
:- use_module(library(option), [meta_options/3, option/2]).
:- use_module(library(process)).
:- use_module(library(readutil), [read_line_to_string/2]).

:- meta_predicate run_child(+, +, :, -).

:- dynamic running/1.                   % Group

:- at_halt(forall(running(Group), signal(Group, kill))).

seconds_to_start(120).
seconds_to_obey(0.5).

%!  stop_children_on_signals is det.
%
%   Make SIGTERM and SIGHUP halt this process, as Ctrl-C does, so that no child outlives it.

stop_children_on_signals :-
    on_signal(term, _, halt_on_signal),
    on_signal(hup, _, halt_on_signal).

:- public halt_on_signal/1.

halt_on_signal(_) :-
    halt(1).

%!  run_child(+Program:atom, +Arguments:list, :Options:list, -Child:dict) is det.
%
%   Run Program until it ends or is stopped: first by SIGINT, then by SIGKILL. Options:
%
%     - limit(Seconds): required; stop it after this time.
%     - from(Line): that time starts when it prints Line.
%     - until(:Goal): also stop it when call(Goal, Line) succeeds for a line that it prints.
%
%   Child has `lines`, the pairs `Seconds-Line` of both output streams; `ending`, which is `stopped`
%   or a status of process_wait/2; and `memory`, the peak in bytes or `unknown`.

run_child(Program, Arguments, Options0, child{lines:Lines, ending:Ending, memory:Memory}) :-
    meta_options(==(until), Options0, Options),
    setup_call_cleanup(start(Program, Arguments, Process),
                       watch(Process, Options, All, Ending),
                       clean_up(Process)),
    peak_memory(All, Lines, Memory).

start(Program, Arguments, process(Pid, Group, Out)) :-
    Session = [setsid, sh, '-c', 'echo $$; exec "$@"', sh, Program|Arguments],
    (   absolute_file_name(path(time), _, [access(execute), file_errors(fail)])
    ->  Command = [time, '--quiet', '--format=\\npeak %M'|Session]
    ;   Command = Session
    ),
    process_create(path(sh), ['-c', 'exec env "$@" 2>&1', sh|Command],
                   [stdin(null), stdout(pipe(Out)), process(Pid)]),
    read_line_to_string(Out, First),
    (   number_string(Group, First)
    ->  assertz(running(Group))
    ;   throw(format("Cannot start ~w: ~w", [Program, First]))
    ).

clean_up(process(_, Group, Out)) :-
    signal(Group, kill),
    retractall(running(Group)),
    close(Out).

signal(Group, Signal) :-
    catch(process_group_kill(Group, Signal), error(existence_error(_, _), _), true).

watch(process(Pid, Group, Out), Options, Lines, Ending) :-
    get_time(Start),
    setup_call_cleanup(
        thread_create(watchdog(Group, Options), Watchdog),
        (   read_lines(Out, Start, Watchdog, Options, Lines),
            process_wait(Pid, Status)
        ),
        (   thread_send_message(Watchdog, ended),
            thread_join(Watchdog, Verdict)
        )),
    (   Verdict == false
    ->  Ending = stopped
    ;   Ending = Status
    ).

read_lines(Out, Start, Watchdog, Options, Lines) :-
    read_line_to_string(Out, Line),
    (   Line == end_of_file
    ->  Lines = []
    ;   get_time(Now),
        Seconds is Now - Start,
        Lines = [Seconds-Line|Later],
        forall(line_message(Options, Line, Message), thread_send_message(Watchdog, Message)),
        read_lines(Out, Start, Watchdog, Options, Later)
    ).

line_message(Options, Line, started) :-
    option(from(From), Options),
    Line == From.
line_message(Options, Line, enough) :-
    option(until(Goal), Options),
    once(call(Goal, Line)).

%   The watchdog lives until it is told `ended`, so that a message to it never goes astray. It
%   fails if it had to stop the program.

watchdog(Group, Options) :-
    option(limit(Limit), Options),
    (   option(from(_), Options)
    ->  seconds_to_start(Seconds)
    ;   Seconds = Limit
    ),
    await(Seconds, Limit, Group).

await(Seconds, Limit, Group) :-
    thread_self(Self),
    (   thread_get_message(Self, Message, [timeout(Seconds)]),
        Message \== enough
    ->  (   Message == started
        ->  await(Limit, Limit, Group)
        ;   true
        )
    ;   stop(Self, Group),
        fail
    ).

stop(Self, Group) :-
    signal(Group, int),
    seconds_to_obey(Seconds),
    (   thread_get_message(Self, ended, [timeout(Seconds)])
    ->  true
    ;   signal(Group, kill),
        thread_get_message(ended)
    ).

peak_memory(All, Lines, Bytes) :-
    last(All, _-Last),
    split_string(Last, " ", "", ["peak", Text]),
    number_string(Kilobytes, Text),
    !,
    once(append(Lines, [_], All)),
    Bytes is Kilobytes * 1024.
peak_memory(Lines, Lines, unknown).
