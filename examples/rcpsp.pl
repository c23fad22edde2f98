/*  Schedule the jobs of a project, which wait for each other and share
    resources, so that the project ends as early as possible.

        swipl examples/rcpsp.pl examples/data/project14.sm
*/

:- use_module(lib/example).
:- use_module(lib/rcpsp).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Schedule a project for the least makespan. Prints a \c
                          line `JOB START END` for each job."),
                   argument('FILE', file, File,
                            "A project in the single-mode format of PSPLIB"),
                   optimising,
                   picture("the schedule")
                 ], Options),
    within_limit(Options, read_rcpsp(File, Project)),
    optimise(project_schedule(Project, Starts, Makespan), Starts,
             [minimize(Makespan)], Options, Status),
    must_hold(is_schedule(Project, Starts, Makespan)),
    Project = project(Capacities, Jobs),
    maplist(end, Jobs, Starts, Ends),
    foldl(print_job, Starts, Ends, 1, _),
    save_picture(Options, chart(File, Starts, Ends, Makespan, Status)),
    maplist(length, [Jobs, Capacities], [Count, Resources]),
    solved(Status, "jobs ~d, resources ~d, makespan ~d", [Count, Resources, Makespan]).

print_job(Start, End, Job, Next) :-
    format("~d ~d ~d~n", [Job, Start, End]),
    Next is Job + 1.

%!  project_schedule(+Project, -Starts:list, -Makespan) is semidet.
%
%   The model: Starts has a variable for each job.

project_schedule(project(Capacities, Jobs), Starts, Makespan) :-
    aggregate_all(sum(Duration), member(job(Duration, _, _), Jobs), Horizon),
    same_length(Jobs, Starts),
    [Makespan|Starts] ins 0..Horizon,
    ByNumber =.. [starts|Starts],
    maplist(before_successors(ByNumber, Makespan), Jobs, Starts),
    foldl(resource(Jobs, Starts), Capacities, 1, _).

before_successors(ByNumber, Makespan, job(Duration, _, Successors), Start) :-
    maplist(start_of(ByNumber), Successors, Later),
    maplist(#=<(Start + Duration), [Makespan|Later]).

start_of(ByNumber, Job, Start) :-
    arg(Job, ByNumber, Start).

resource(Jobs, Starts, Capacity, Resource, Next) :-
    pairs_keys_values(Timed, Jobs, Starts),
    convlist(task(Resource), Timed, Tasks),
    cumulative(Tasks, [limit(Capacity)]),
    Next is Resource + 1.

task(Resource, job(Duration, Uses, _)-Start, task(Start, Duration, _, Use, _)) :-
    nth1(Resource, Uses, Use),
    Duration > 0,
    Use > 0.

%!  is_schedule(+Project, +Starts:list(integer), +Makespan:integer) is semidet.
%
%   The check, which uses no constraints.

is_schedule(project(Capacities, Jobs), Starts, Makespan) :-
    maplist(=<(0), Starts),
    maplist(end, Jobs, Starts, Ends),
    max_list(Ends, Makespan),
    ByNumber =.. [starts|Starts],
    maplist(ends_in_time(ByNumber), Jobs, Ends),
    forall(nth1(Resource, Capacities, Capacity),
           (   maplist(changes(Resource), Jobs, Starts, Ends, Changes),
               append(Changes, All),
               msort(All, InOrder),
               foldl(within(Capacity), InOrder, 0, _)
           )).

end(job(Duration, _, _), Start, End) :-
    End is Start + Duration.

ends_in_time(ByNumber, job(_, _, Successors), End) :-
    maplist(start_of(ByNumber), Successors, Later),
    maplist(=<(End), Later).

changes(Resource, job(_, Uses, _), Start, End, [Start-Use, End-Freed]) :-
    nth1(Resource, Uses, Use),
    Freed is -Use.

within(Capacity, _-Change, Before, Load) :-
    Load is Before + Change,
    Load =< Capacity.

chart(File, Starts, Ends, Makespan, Status,
      gantt(Tasks, [title(Title), subtitle(Subtitle), x_label("Time")])) :-
    pairs_keys_values(Spans, Starts, Ends),
    findall(task(Row, Start, End, Job, "Jobs"),
            (   nth1(Job, Spans, Start-End),
                Start < End,
                format(string(Row), "Job ~d", [Job])
            ),
            Tasks),
    file_base_name(File, Name),
    format(string(Title), "Project ~w", [Name]),
    status_words(Status, Words),
    format(string(Subtitle), "Makespan ~d, ~w", [Makespan, Words]).
