:- module(bench_verdict,
          [ judge_events/5              % +Problem, +Best, +Limit, +Events, -Verdict
          ]).

/** <module> From what a solver reported to a checked result
*/

:- use_module(library(apply), [include/3, maplist/3]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(check).
:- use_module(results, [unanswered/2]).

%!  judge_events(+Problem:compound, +Best, +Limit:number, +Events:list, -Verdict) is det.
%
%   Verdict is a result as in results.pl, or wrong(Reason). Problem has a solution, and Best is the
%   least cost known, or `none`. What came after Limit earns nothing.

judge_events(Problem, Best, Limit, Reported, Verdict) :-
    maplist(price(Problem), Reported, Events),
    (   fault(Best, Events, Reason)
    ->  Verdict = wrong(Reason)
    ;   unanswered(Limit, Blank),
        findall(Key-Value, measured(Limit, Events, Key, Value), Pairs),
        dict_pairs(Measured, _, Pairs),
        Verdict = Blank.put(Measured)
    ).

%   A model may only bound its cost from above, so a claim may be too high.

price(Problem, solution(Time, Claimed, Values), Event) :-
    !,
    (   answer_cost(Problem, Values, Cost)
    ->  (   ( var(Claimed) ; Claimed >= Cost )
        ->  Event = solution(Time, Cost, Values)
        ;   format(string(Reason), "a solution said to cost ~w costs ~w", [Claimed, Cost]),
            Event = wrong(Reason)
        )
    ;   Event = wrong("a solution failed the check")
    ).
price(_, Event, Event).

fault(_, Events, Reason) :-
    memberchk(wrong(Reason), Events).
fault(Best, Events, Reason) :-
    memberchk(proved(_), Events),
    (   last_solution(inf, Events, _, Cost)
    ->  Best \== none,
        Cost > Best,
        format(string(Reason), "~w was called optimal, but ~w is known", [Cost, Best])
    ;   Reason = "the instance was called unsatisfiable"
    ).

last_solution(Limit, Events, Time, Cost) :-
    include(solution_by(Limit), Events, Solutions),
    last(Solutions, solution(Time, Cost, _)).

solution_by(Limit, solution(Time, _, _)) :-
    Time =< Limit.

measured(_, Events, posting, Time) :-
    memberchk(posted(Time), Events).
measured(Limit, Events, Key, Value) :-
    last_solution(Limit, Events, Found, Cost),
    (   memberchk(proved(Time), Events),
        Time =< Limit
    ->  Outcome = optimal
    ;   Outcome = solved,
        Time = Found
    ),
    (   member(Key-Value, [outcome-Outcome, cost-Cost, time-Time])
    ;   Key = search,
        memberchk(posted(Posting), Events),
        Value is max(0, Time - Posting)
    ;   Key = engine,
        memberchk(engine(Value), Events)
    ).
