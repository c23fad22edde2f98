:- module(bench_results,
          [ load_results/0,
            save_result/2,              % +Run, +Result
            saved_result/2,             % +Run, -Result
            unanswered/2                % +Limit, -Result
          ]).

/** <module> The result of each run, kept in a file as it comes

A run is run(Instance, Solver, Threads, Seed, Limit). Its result is a dict:

  - `outcome`: `solved`, `optimal` (proved), `unknown` or `failed`
  - `cost`: that of the best solution; 0 without an objective, and infinite without a solution
  - `time`: seconds until that solution or the proof, posting included; else the limit
  - `posting`, and `search` for the rest of the time
  - `engine`: lsdl's own count of its search time, which includes the repairs while posting
  - `memory`: the peak in bytes

The last four may be `unknown`. The file only grows, and the latest result of a run counts.
*/

:- use_module(library(lists), [member/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../solvers/solvers', [solver_name/2]).
:- use_module(options).

:- dynamic
    result/2,                           % Run, Result; the latest first
    loaded/0.

%!  load_results is det.
%
%   Read, once, the results that the command line asks to keep.

load_results :-
    loaded,
    !.
load_results :-
    assertz(loaded),
    setting(results(File)),
    (   once(( setting(resume(true)) ; setting(saved(true)) ; setting(again(_)) )),
        exists_file(File)
    ->  read_file_to_string(File, Text, []),
        split_string(Text, "\n", "", Lines),
        forall(( member(Line, Lines), kept(Line, Run, Result) ), asserta(result(Run, Result)))
    ;   true
    ).

%   A line that an interrupt cut short is passed over, and a failed run is made again.

kept(Line, Run, Result) :-
    catch(term_string(result(Run, Result), Line), error(syntax_error(_), _), fail),
    Run = run(_, Solver, _, _, _),
    solver_name(Solver, Name),
    \+ listed(again, Name),
    (   Result.outcome == failed
    ->  setting(saved(true))
    ;   true
    ).

%!  save_result(+Run:compound, +Result:dict) is det.

save_result(Run, Result) :-
    asserta(result(Run, Result)),
    setting(results(File)),
    with_mutex(bench_results,
               setup_call_cleanup(open(File, append, Out),
                                  format(Out, "~n~q.", [result(Run, Result)]),
                                  close(Out))).

%!  saved_result(+Run:compound, -Result:dict) is semidet.
%
%   A run with another limit serves if it shows what would have happened within this one.

saved_result(run(Instance, Solver, Threads, Seed, Limit), Result) :-
    result(run(Instance, Solver, Threads, Seed, SavedLimit), Saved),
    within_limit(Saved, SavedLimit, Limit, Result),
    !.

within_limit(Saved, SavedLimit, Limit, Result) :-
    (   SavedLimit =:= Limit
    ->  Result = Saved
    ;   Saved.cost =:= 0,
        Saved.time =< Limit
    ->  Result = Saved
    ;   SavedLimit > Limit,
        ( Saved.cost =:= 0 ; Saved.outcome == unknown )
    ->  unanswered(Limit, Blank),
        Result = Blank.put(_{posting:Saved.posting, memory:Saved.memory})
    ).

%!  unanswered(+Limit:number, -Result:dict) is det.
%
%   Result is that of a run that reported nothing.

unanswered(Limit, result{outcome:unknown, cost:Cost, time:Limit, posting:unknown, search:unknown,
                         engine:unknown, memory:unknown}) :-
    Cost is inf.
