:- module(lsdl_possible,
          [ lsdl_possible/2,            % +Vars, -Domains
            lsdl_possible/3             % +Vars, -Domains, +Options
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module('../kernel/options').
:- use_module('../kernel/runs').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(questions).

/** <module> The values that are still possible

What is known of a variable is Allowed-Open, two lists of runs (see lsdl/kernel/runs.pl): the
values that no proof has ruled out, and those of them that no solution is known to have.
*/

%!  lsdl_possible(+Vars:list(integer), -Domains:list) is semidet.
%!  lsdl_possible(+Vars:list(integer), -Domains:list, +Options:list) is semidet.
%
%   Domains has, for each of Vars, exactly the values that it has in some solution, as
%   fd_dom/2 would write them. Fails if there is no solution. Assumptions count, and wishes
%   do not. Nothing is bound or pruned.
%
%   ```
%   ?- [X,Y] ins 1..2, Z in 1..3, all_different([X,Y,Z]), lsdl_possible([X,Z], Ds).
%   Ds = [1..2, 3..3].
%   ```
%
%   Options are those of lsdl_set_option/1, whose limits cover the whole call, and
%
%     - status(-Status)
%       `complete`; `partial` if some values are undecided, and Domains has only those that
%       are known to be possible; or `unknown` if a limit came before any solution, and then
%       Domains is not bound.
%     - undecided(-Rest)
%       For each of Vars, the values that are neither known to be possible nor ruled out;
%       `1..0` if there are none.
%
%   @error resource_error(Limit) at a limit, without status/1.
%   @error instantiation_error if one of Vars has no constraint or domain; or, without
%   status/1, if an infinite part of its domain stays undecided.

lsdl_possible(Vars, Domains) :-
    lsdl_possible(Vars, Domains, []).

lsdl_possible(Terms, Domains, Options) :-
    must_be_operands(Terms),
    question_options(Options, [status, undecided], Own, Budget),
    term_variables(Terms, Vars),
    (   all_current(Vars)
    ->  findings(Vars, Budget, Findings)
    ;   maplist(constrained, Vars)
    ->  findall(Found, adopted_findings(Vars, Budget, Found), [Findings])
    ;   instantiation_error(Terms)
    ),
    (   Findings == unknown
    ->  report_status(Own, unknown, Budget, lsdl_possible),
        maplist(domain_of, Terms, Undecided)
    ;   copy_term_nat(Vars-Terms, Findings-Known),
        domains(Known, Vouched, Undecided),
        (   \+ memberchk(_-[_|_], Findings)
        ->  Status = complete
        ;   Status = partial,
            must_have_met_limit(Own, Budget, Findings)
        ),
        report_status(Own, Status, Budget, lsdl_possible),
        Domains = Vouched
    ),
    ( memberchk(undecided(Asked), Own) -> Asked = Undecided ; true ).

must_have_met_limit(Own, Budget, Findings) :-
    (   \+ memberchk(status(_), Own),
        \+ exhausted(Budget, _),
        member(_-Open, Findings),
        member(Run, Open),
        is_endless(Run)
    ->  throw(error(instantiation_error, lsdl_endless(_)))
    ;   true
    ).

is_endless(Low-High) :-
    ( Low == inf -> true ; High == sup ).

% Adopting a copy may bind it.
adopted_findings(Copies, Budget, Findings) :-
    state(State),
    enrol(Copies, State),
    term_variables(Copies, Vars),
    findings(Vars, Budget, Found),
    ( Found == unknown -> Findings = unknown ; copy_term_nat(Vars-Copies, Found-Findings) ).

findings(Vars, Budget, Findings) :-
    state(State),
    share(Budget, 1, Options),
    maplist(option_setting, Options, Reversed),
    reverse(Reversed, Settings),
    possible_(State, Vars, Settings, Result),
    (   Result = values(Allowed, Open)
    ->  findings_of(Allowed, Open, Findings)
    ;   Result == hooked
    ->  keeping_values(Vars, Findings, approved_findings(Vars, Budget, Findings))
    ;   Findings = unknown
    ).

findings_of([], [], []).
findings_of([AllowedBounds|MoreAllowed], [OpenBounds|MoreOpen], [Allowed-Open|Findings]) :-
    (   OpenBounds == [],
        AllowedBounds = [Low, High]
    ->  Allowed = [Low-High],
        Open = []
    ;   bounds_runs(AllowedBounds, Allowed),
        bounds_runs(OpenBounds, Open)
    ),
    findings_of(MoreAllowed, MoreOpen, Findings).

bounds_runs([], []).
bounds_runs([Low, High|Bounds], [Low-High|Runs]) :-
    bounds_runs(Bounds, Runs).

domains([], [], []).
domains([Known|More], [Domain|Domains], [Undecided|Rest]) :-
    (   integer(Known)
    ->  Domain = Known..Known,
        Undecided = 1..0
    ;   Known = [Low-High]-[]
    ->  Domain = Low..High,
        Undecided = 1..0
    ;   Known = Allowed-Open,
        without(Allowed, Open, Seen),
        runs_domain(Seen, Domain),
        runs_domain(Open, Undecided)
    ),
    domains(More, Domains, Rest).

without(Runs, Gone, Left) :-
    (   Gone == []
    ->  Left = Runs
    ;   gaps(Runs, Outside),
        append(Outside, Gone, Unmerged),
        merged_runs(Unmerged, Merged),
        gaps(Merged, Left)
    ).

runs_domain([], 1..0).
runs_domain([Low-High|Runs], Domain) :-
    (   Runs == []
    ->  Domain = Low..High
    ;   run_term(Low-High, First),
        foldl(join_run, Runs, First, Domain)
    ).

join_run(Run, Left, Left \/ Right) :-
    run_term(Run, Right).

run_term(Low-High, Term) :-
    ( Low == High -> Term = Low ; Term = Low..High ).

% Where another library must approve of each solution, values are found one at a time.
approved_findings(Vars, Budget, Findings) :-
    cover(Budget, Vars),
    answer_within(Budget, 1, Vars, [], Answer),
    (   Answer = satisfied(Values)
    ->  maplist(whole_domain, Vars, Unseen),
        maplist(seen, Values, Unseen, First),
        foldl(approve_each(Vars, Budget), Vars, 1-First, _-Findings)
    ;   Answer == unknown,
        Findings = unknown
    ).

whole_domain(Var, Runs-Runs) :-
    domain_of(Var, Domain),
    domain_bounds(Domain, Bounds),
    bounds_runs(Bounds, Runs).

seen(Value, Allowed-Open0, Allowed-Open) :-
    without(Open0, [Value-Value], Open).

approve_each(Vars, Budget, Var, Place-Findings0, Next-Findings) :-
    nth1(Place, Findings0, Allowed-Open, Others),
    exclude(is_endless, Open, Finite),
    (   ( Finite == [] ; exhausted(Budget, _) )
    ->  Answer = unknown
    ;   runs_domain(Finite, Domain),
        findall(Found, ( post_domain([Var], Domain), answer_within(Budget, 1, Vars, [], Found) ),
                Answers),
        once(( member(Answer, Answers), Answer \== none ; Answer = none ))
    ),
    (   Answer = satisfied(Values)
    ->  maplist(seen, Values, Findings0, Findings1),
        approve_each(Vars, Budget, Var, Place-Findings1, Next-Findings)
    ;   Next is Place + 1,
        ( Answer == none -> Gone = Finite ; Gone = [] ),
        without(Allowed, Gone, StillAllowed),
        without(Open, Gone, StillOpen),
        nth1(Place, Findings, StillAllowed-StillOpen, Others)
    ).

:- multifile prolog:message_context//1.

prolog:message_context(Context) -->
    { subsumes_term(lsdl_endless(_), Context) },
    [ nl, 'lsdl_possible cannot decide infinitely many values here. Bound the variables,', nl,
      'or pass status(S) and undecided(Ds) to see which values are left.'
    ].
