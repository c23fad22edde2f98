:- module(bench_trials,
          [ run_trials/2,               % +Trials, +Seeds
            trial_summary/3,            % +Trial, +Seeds, -Summary
            trial_rows/5                % +Instances, +Solvers, +DefaultLimit, -Rows, -Trials
          ]).

/** <module> Runs of one solver on one instance, over the seeds

A trial is trial(Instance, Solver, Threads, Limit).
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [map_list_to_pairs/3]).
:- use_module(library(thread), [concurrent/3]).
:- use_module('../../prolog/support/subprocess', [in_scratch_directory/2]).
:- use_module('../solvers/solvers').
:- use_module('../support/measure', [median/2]).
:- use_module(catalogue).
:- use_module(child).
:- use_module(options).
:- use_module(problems).
:- use_module(results).
:- use_module(verdict).

%!  trial_rows(+Instances:list, +Solvers:list, +DefaultLimit:number, -Rows:list(pair),
%!             -Trials:list) is det.
%
%   Trials put each of Solvers on each of Instances, with the threads and the limit of the command
%   line. Rows holds them as pairs `Instance-Row`, with `none` where a solver does not apply.

trial_rows(Instances, Solvers, DefaultLimit, Rows, Trials) :-
    time_limit(DefaultLimit, Limit),
    findall(Instance-Row,
            (   member(Instance, Instances),
                maplist(trial(Instance, Limit), Solvers, Row)
            ),
            Rows),
    findall(Trial, ( member(_-Row, Rows), member(Trial, Row), Trial \== none ), Trials).

trial(Instance, Limit, Solver, Trial) :-
    (   Solver = yardstick(_),
        Instance \= colouring(_, _)
    ->  Trial = none
    ;   memberchk(Solver, [clpfd, yardstick(_)])
    ->  Trial = trial(Instance, Solver, 1, Limit)
    ;   setting(threads(Threads)),
        Trial = trial(Instance, Solver, Threads, Limit)
    ).

%!  run_trials(+Trials:list, +Seeds:list(integer)) is det.
%
%   Make and save the runs that Trials still need. Raises an exception at a wrong answer.

run_trials(Trials, Seeds) :-
    forall(member(Option, [solvers, again]),
           must_list_only(Option, [lsdl, clpfd, gecode, cpsat, yardstick])),
    must_know_chosen_instances,
    load_results,
    stop_children_on_signals,
    include(needs_runs(Seeds), Trials, Needed),
    findall(run_trial(Trial, Seeds), member(Trial, Needed), Goals),
    setting(jobs(Cores)),
    foldl(most_threads, Needed, 1, Threads),
    Workers is max(1, Cores // Threads),
    (   Goals == []
    ->  true
    ;   concurrent(Workers, Goals, [stack_limit(4 000 000 000)])
    ->  true
    ;   throw(format("A trial failed", []))
    ).

most_threads(trial(_, _, Threads, _), Most0, Most) :-
    Most is max(Most0, Threads).

needs_runs(Seeds, Trial) :-
    \+ setting(saved(true)),
    Trial = trial(Instance, Solver, _, _),
    has_data(Instance),
    progress(Trial, Seeds, _, next(_)),
    solver_name(Solver, Name),
    chosen(solvers, Name),
    solver_state(Solver, version(_)).

%   progress(+Trial, +Seeds, -Results, -Next): Results are those saved so far. Next is next(Seed) or
%   `done`.

progress(Trial, AllSeeds, Results, Next) :-
    trial_seeds(Trial, AllSeeds, Seeds),
    length(Seeds, Count),
    progress(Seeds, Count, Trial, [], Results, Next).

progress(Seeds, Count, Trial, Earlier, Results, Next) :-
    (   Seeds = [Seed|Later],
        \+ settled(Trial, Count, Earlier)
    ->  (   trial_run(Trial, Seed, Run),
            saved_result(Run, Result)
        ->  progress(Later, Count, Trial, [Result|Earlier], Results, Next)
        ;   Results = Earlier,
            Next = next(Seed)
        )
    ;   Results = Earlier,
        Next = done
    ).

trial_run(trial(Instance, Solver, Threads, Limit), Seed,
          run(Instance, Solver, Threads, Seed, Limit)).

trial_seeds(trial(_, Solver, _, _), All, Seeds) :-
    (   memberchk(Solver, [clpfd, gecode, cpsat]),
        setting(peer_seeds(Count)),
        length(Seeds, Count),
        append(Seeds, _, All)
    ->  true
    ;   Seeds = All
    ).

%   More runs would not change the median: half of them gave no answer, or a solver that ignores its
%   seed has used up its limit.

settled(_, Count, Results) :-
    exclude(answered, Results, Unanswered),
    length(Unanswered, Misses),
    2*Misses >= Count,
    !.
settled(trial(Instance, Solver, _, _), _, [Result]) :-
    instance_family(Instance, Family),
    ignores_seed(Solver, Family),
    \+ finished(Instance, Result).

answered(Result) :-
    Result.cost < inf.

finished(Instance, Result) :-
    (   least_cost(Instance, _)
    ->  (   Result.outcome == optimal
        ->  true
        ;   target(Instance, Target),
            Target \== none,
            Result.cost =< Target
        )
    ;   answered(Result)
    ).

target(Instance, Target) :-
    (   \+ needs_proof(Instance),
        least_cost(Instance, Cost)
    ->  Target = Cost
    ;   Target = none
    ).

run_trial(Trial, Seeds) :-
    Trial = trial(Instance, Solver, _, _),
    problem(Instance, Problem),
    in_scratch_directory(Directory,
                         (   prepare_solver(Solver, Problem, Directory, Prepared),
                             run_seeds(Trial, Seeds, Problem, Prepared)
                         )).

run_seeds(Trial, Seeds, Problem, Prepared) :-
    (   progress(Trial, Seeds, _, next(Seed))
    ->  trial_run(Trial, Seed, Run),
        make_run(Run, Problem, Prepared, Result),
        save_result(Run, Result),
        log_run(Run, "~w, cost ~w, ~3f s", [Result.outcome, Result.cost, Result.time]),
        run_seeds(Trial, Seeds, Problem, Prepared)
    ;   true
    ).

make_run(Run, Problem, Prepared, Result) :-
    Run = run(Instance, _, Threads, Seed, Limit),
    (   least_cost(Instance, Best)
    ->  Optimising = true
    ;   Best = none,
        Optimising = false
    ),
    target(Instance, Target),
    Job = job{seed:Seed, threads:Threads, limit:Limit, target:Target, optimising:Optimising},
    run_solver(Prepared, Job, Events, Child),
    judge_events(Problem, Best, Limit, Events, Verdict),
    (   Verdict = wrong(Reason)
    ->  throw(format("Wrong answer in ~q: ~w", [Run, Reason]))
    ;   memberchk(Child.ending, [exit(0), stopped])
    ->  Result = Verdict.put(memory, Child.memory)
    ;   forall(( member(_-Line, Child.lines), \+ string_concat("solution", _, Line) ),
               log_run(Run, "~w", [Line])),
        unanswered(Limit, Blank),
        Result = Blank.put(outcome, failed)
    ).

log_run(run(Instance, Solver, _, Seed, _), Format, Arguments) :-
    instance_name(Instance, Name),
    format(string(Text), Format, Arguments),
    format(user_error, "% ~w, ~w, seed ~d: ~w~n", [Name, Solver, Seed, Text]).

%!  trial_summary(+Trial:compound, +Seeds:list(integer), -Summary:dict) is semidet.
%
%   Summary is the result of the median run, ranked by cost, proof and time, with the medians of
%   `posting`, `memory`, `search` and `engine` over the runs that report them, the number of
%   `runs`, and how many `answered`. Fails if there is no result.

trial_summary(Trial, Seeds, Summary) :-
    Trial = trial(_, Solver, _, _),
    solver_name(Solver, Name),
    chosen(solvers, Name),
    progress(Trial, Seeds, Results, _),
    Results \== [],
    map_list_to_pairs(rank, Results, Ranked),
    median(Ranked, _-Middle),
    (   answered(Middle)
    ->  Keys = [posting, memory, search, engine]
    ;   Keys = [posting, memory]
    ),
    foldl(put_median(Results), Keys, Middle, Medians),
    length(Results, Runs),
    include(answered, Results, Answered),
    length(Answered, Count),
    Summary = Medians.put(_{runs:Runs, answered:Count}).

rank(Result, rank(Cost, Unproved, Time)) :-
    Cost = Result.cost,
    (   Result.outcome == optimal
    ->  Unproved = 0
    ;   Unproved = 1
    ),
    Time = Result.time.

put_median(Results, Key, Summary0, Summary) :-
    convlist(get_dict(Key), Results, Reported),
    include(number, Reported, Values),
    (   median(Values, Median)
    ->  Summary = Summary0.put(Key, Median)
    ;   Summary = Summary0
    ).
