/*  Schedule jobs, each a series of operations on machines that do one
    thing at a time, so that the last job ends as early as possible.

        swipl examples/jobshop.pl examples/data/shop8x5.txt
*/

:- use_module(lib/example).
:- use_module(lib/jobshop).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Schedule a job shop for the least makespan. Prints a \c
                          line `JOB MACHINE START END` for each operation."),
                   argument('FILE', file, File,
                            "A job shop in the format of the OR-Library"),
                   optimising,
                   picture("the schedule")
                 ], Options),
    within_limit(Options, read_jobshop(File, Jobs)),
    optimise(job_shop(Jobs, Starts, Makespan), Starts, [minimize(Makespan)],
             Options, Status),
    timetable(Jobs, Starts, Runs),
    must_hold(is_schedule(Runs, Makespan)),
    forall(member(run(Job, Machine, Start, End), Runs),
           format("~d ~d ~d ~d~n", [Job, Machine, Start, End])),
    save_picture(Options, chart(File, Runs, Makespan, Status)),
    length(Jobs, Count),
    solved(Status, "jobs ~d, makespan ~d", [Count, Makespan]).

%!  job_shop(+Jobs:list(list(pair)), -Starts:list, -Makespan) is semidet.
%
%   The model: Starts has a variable for each operation, job after job.

job_shop(Jobs, Starts, Makespan) :-
    append(Jobs, Operations),
    pairs_keys_values(Operations, Machines, Durations),
    sum_list(Durations, Horizon),
    Makespan in 0..Horizon,
    maplist(job(Makespan), Jobs, StartsByJob),
    append(StartsByJob, Starts),
    pairs_keys_values(Tasks, Starts, Durations),
    pairs_keys_values(Placed, Machines, Tasks),
    keysort(Placed, Sorted),
    group_pairs_by_key(Sorted, TasksByMachine),
    maplist(machine, TasksByMachine).

job(Makespan, Operations, Starts) :-
    foldl(operation, Operations, Starts, 0, End),
    End #=< Makespan.

operation(_-Duration, Start, Ready, Start + Duration) :-
    Start #>= Ready.

machine(_-Tasks) :-
    pairs_keys_values(Tasks, Starts, Durations),
    serialized(Starts, Durations).

%!  timetable(+Jobs:list(list(pair)), +Starts:list(integer), -Runs:list) is det.
%
%   Runs has run(Job, Machine, Start, End) for each operation. Jobs count
%   from 0, as machines do.

timetable(Jobs, Starts, Runs) :-
    findall(Job-Operation, (nth0(Job, Jobs, Operations), member(Operation, Operations)), All),
    maplist(run, All, Starts, Runs).

run(Job-(Machine-Duration), Start, run(Job, Machine, Start, End)) :-
    End is Start + Duration.

%!  is_schedule(+Runs:list, +Makespan:integer) is semidet.
%
%   The check, which uses no constraints.

is_schedule(Runs, Makespan) :-
    forall(member(run(_, _, Start, _), Runs), Start >= 0),
    aggregate_all(max(End), member(run(_, _, _, End), Runs), Makespan),
    forall(nextto(run(Job, _, _, End), run(Job, _, Next, _), Runs), End =< Next),
    findall(on(Machine, Start, End), member(run(_, Machine, Start, End), Runs), Uses),
    msort(Uses, Sorted),
    forall(nextto(on(Machine, _, End), on(Machine, Next, _), Sorted), End =< Next).

chart(File, Runs, Makespan, Status,
      gantt(Tasks, [title(Title), subtitle(Subtitle), x_label("Time")])) :-
    sort(2, @=<, Runs, ByMachine),
    maplist(bar, ByMachine, Tasks),
    file_base_name(File, Name),
    format(string(Title), "Job shop ~w", [Name]),
    status_words(Status, Words),
    format(string(Subtitle), "Makespan ~d, ~w", [Makespan, Words]).

bar(run(Job, Machine, Start, End), task(Row, Start, End, Job, Group)) :-
    format(string(Row), "Machine ~d", [Machine]),
    format(string(Group), "Job ~d", [Job]).
