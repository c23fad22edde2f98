:- module(lsdl_explain,
          [ lsdl_explain/2,             % :Constraints, -Core
            lsdl_explain/3              % :Constraints, -Core, +Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../constraints/domains').
:- use_module(cores).
:- use_module('../kernel/options').
:- use_module('../constraints/reification', [as_written/2]).
:- use_module(relaxation).
:- use_module('../search/search').
:- use_module('../search/questions', [iterations/1, keeping_values/3]).
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(suspects).

:- meta_predicate
    lsdl_explain(:, -),
    lsdl_explain(:, -, +).

/** <module> Minimal sets of conflicting constraints

Constraints go by their places in the list. A long one goes to the learner first (see
lsdl/explain/cores.pl), which often leaves nothing to do. Otherwise halves of it are
posted and taken back in turn, so that k culprits among n constraints take about 2k
log(n/k) searches.

A search on a part of the list may be much harder than one on the whole, so each gets
an allowance of iterations. One that runs out counts as having a solution, which keeps
too many constraints but never too few; the next round takes those with a larger one.
*/

%!  lsdl_explain(:Constraints:list(callable), -Core:list(callable)) is semidet.
%!  lsdl_explain(:Constraints:list(callable), -Core:list(callable), +Options:list) is semidet.
%
%   Core is a sublist of Constraints that has no solution with the store, and has one
%   once any element is left out. Fails if all of Constraints have a solution. Core is
%   `[]` if the store has none on its own for their variables. Assumptions count as
%   part of the store, and wishes do not. Nothing is left bound or posted.
%
%   Each element is called as a goal, several times. Options are those of
%   lsdl_set_option/1, of which time_limit/1 and max_iterations/1 cover the whole
%   call, and
%
%     - status(-Status)
%       `minimal`; `conflicting` if Core has no solution, but a limit came before each
%       element was shown to be needed; or `unknown` if it came before the whole list
%       was decided, and then Core is not bound.
%
%   @error resource_error(Limit) at a limit, without status/1.

lsdl_explain(Constraints, Core) :-
    lsdl_explain(Constraints, Core, []).

lsdl_explain(Qualified, Core, Options) :-
    strip_module(Qualified, Module, Constraints),
    must_be(list, Constraints),
    maplist(must_be(callable), Constraints),
    maplist(as_written, Constraints, _),
    must_be(list, Options),
    maplist(must_be(nonvar), Options),
    exclude(subsumes_term(status(_)), Options, SearchOptions),
    maplist(option_setting, SearchOptions, _),
    compound_name_arguments(Goals, goals, Constraints),
    term_attvars(Constraints, Reachable),
    exclude(has_only_a_domain, Reachable, Vars),
    budget(SearchOptions, Budget),
    keeping_values(Reachable, Outcome, outcome(task(Module:Goals, Vars, Budget), Outcome)),
    report(Outcome, Module:Goals, Core, Options).

% Such a variable matters only once a goal on it is posted.
has_only_a_domain(Var) :-
    get_attrs(Var, att(lsdl_store, v(_, _, Cells), [])),
    forall(member(cell(_, _, Goal), Cells), Goal = (_ in _)).

report(Outcome, Goals, Core, Options) :-
    Outcome = outcome(Status, Places, Limit),
    (   memberchk(status(Reported), Options)
    ->  Reported = Status
    ;   Status == minimal
    ->  true
    ;   Limit = error(_, _)
    ->  throw(Limit)
    ;   throw(error(resource_error(Limit), lsdl_unexplained(Status)))
    ),
    (   Status == unknown
    ->  true
    ;   goals_at(Goals, Places, Core)
    ).

goals_at(_:Goals, Places, List) :-
    maplist(goal_at(Goals), Places, List).

goal_at(Goals, Place, Goal) :-
    arg(Place, Goals, Goal).

outcome(Task, Outcome) :-
    Task = task(_:Goals, _, Budget),
    compound_name_arity(Goals, _, Count),
    findall(Place, between(1, Count, Place), Places),
    state(State),
    arg(7, State, Log),
    Nothing = posted([], Log, []),
    (   Count > 12
    ->  verdict(strict, Task, posted(Places, Log, []), 100, Glance),
        Glance \== solution,
        from_learner(Task, Finding)
    ;   Finding = unknown
    ),
    Finding \== solution,
    (   Finding = minimal(Core)
    ->  Outcome = outcome(minimal, Core, none)
    ;   Finding = conflicting(Core),
        spent(Budget, Limit)
    ->  Outcome = outcome(conflicting, Core, Limit)
    ;   by_halves(Places, Task, Nothing, Glance, Finding, Outcome)
    ).

from_learner(task(Module:Goals, _, Budget), Finding) :-
    compound_name_arguments(Goals, _, List),
    Budget = budget(Options, _, Left, _),
    seconds_left(Budget, Seconds),
    max_member(Iterations, [0, Left]),
    exclude(==(wishes(false)), Options, Settings),
    iterations(Before),
    learnt_core(Module:List, [time_limit(Seconds), max_iterations(Iterations)|Settings], 20000,
                Finding),
    charge(Budget, Before).

% The learner's suspects are checked, since it took some goals as given.
by_halves(Places, Task, Nothing, Glance, Finding, Outcome) :-
    Task = task(_, _, Budget),
    Nothing = posted(_, Log, _),
    iterations(Before),
    (   Glance == conflict
    ->  Verdict = conflict
    ;   verdict(strict, Task, posted(Places, Log, []), inf, Verdict)
    ),
    iterations(After),
    (   Verdict == conflict
    ->  Allowance is 200 + 2*(After - Before),
        (   (   Finding = suspects(Selections),
                member(Fewer, Selections),
                \+ passes(Fewer, Task-Allowance, Nothing, _)
            ;   length(Places, Count),
                Count > 50,
                narrowed(Places, Task, Nothing, Allowance, Fewer)
            )
        ->  rounds(Fewer, Task, Nothing, Allowance, Outcome)
        ;   rounds(Places, Task, Nothing, Allowance, Outcome)
        )
    ;   Verdict == undecided,
        arg(4, Budget, Limit),
        Outcome = outcome(unknown, [], Limit)
    ).

% Other short cuts for long lists: by propagation alone, or from where a long search got stuck.
narrowed(Places, Task, Nothing, _, Fewer) :-
    \+ post_places(Places, Task, Nothing, _),
    !,
    core(Places, Task-no_search, Nothing, Fewer).
narrowed(Places, Task, Nothing, Allowance, Fewer) :-
    Allowance > 2000,
    Task = task(_:Goals, Vars, Budget),
    compound_name_arguments(Goals, _, List),
    findall(Selections,
            (   post_places(Places, Task, Nothing, posted(_, _, Own)),
                term_variables(Vars-Own, All),
                suspects(List, search_on(All, Budget), Selections)
            ),
            [Selections]),
    member(Fewer, Selections),
    Fewer \== [],
    \+ passes(Fewer, Task-Allowance, Nothing, _),
    !.

search_on(Vars, Budget, Iterations) :-
    catch(search_within(Vars, Budget, Iterations), Ball, undecided(Ball, lenient, Budget, _)).

rounds(Places, Task, Nothing, Allowance, Outcome) :-
    Task = task(_, _, Budget),
    nb_setarg(4, Budget, none),
    core_beside([], Places, Task-Allowance, Nothing, Core),
    arg(4, Budget, Doubt),
    (   ( Doubt == none ; Core == [] )
    ->  Outcome = outcome(minimal, Core, none)
    ;   spent(Budget, Limit)
    ->  Outcome = outcome(conflicting, Core, Limit)
    ;   Doubt = error(_, _),
        Core == Places
    ->  Outcome = outcome(conflicting, Core, Doubt)
    ;   Larger is 4*Allowance,
        rounds(Core, Task, Nothing, Larger, Outcome)
    ).

% Core is what it takes of Places to conflict with Others and what is posted. All of
% Places are known to be enough.
core_beside(Others, Places, Round, Posted0, Core) :-
    Round = task(_, _, Budget)-_,
    (   spent(Budget, Limit)
    ->  doubt(Budget, Limit),
        Core = Places
    ;   findall(Found,
                (   passes(Others, Round, Posted0, Posted)
                ->  core(Places, Round, Posted, Found)
                ;   Found = []
                ),
                [Core])
    ).

% Posts the goals at Places, and fails if they are then proved to conflict.
passes(Places, Task-Allowance, Posted0, Posted) :-
    post_places(Places, Task, Posted0, Posted),
    (   Allowance == no_search
    ->  true
    ;   \+ verdict(lenient, Task, Posted, Allowance, conflict)
    ).

core([Place], _, _, [Place]) :-
    !.
core(Places, Round, Posted, Core) :-
    length(Places, Count),
    Half is Count // 2,
    length(Early, Half),
    append(Early, Late, Places),
    core_beside(Early, Late, Round, Posted, LateCore),
    (   LateCore == []
    ->  core(Early, Round, Posted, Core)
    ;   core_beside(LateCore, Early, Round, Posted, EarlyCore),
        append(EarlyCore, LateCore, Core)
    ).

% In posted(Waiting, Log, Own), Waiting are the places of goals that must be called anew
% for each search. Own has the variables of the others, and of the store's log up to Log:
% a goal may have variables that its arguments do not lead to.
post_places(Places, task(Goals, _, _), posted(Waiting0, Log0, Own0), posted(Waiting, Log, Own)) :-
    foldl(post_or_wait(Goals), Places, More, []),
    ord_union(Waiting0, More, Waiting),
    posts_since(Log0, Log, Posts),
    goals_at(Goals, Places, Called),
    term_variables(Own0-Called-Posts, Own).

posts_since(Earlier, Log, Posts) :-
    state(State),
    arg(7, State, Log),
    logged_goals(Log, Earlier, Posts).

logged_goals(Log, Earlier, Goals) :-
    (   same_term(Log, Earlier)
    ->  Goals = []
    ;   Log = [cell(_, _, Goal)|Older],
        Goals = [Goal|More],
        logged_goals(Older, Earlier, More)
    ).

% A goal waits if it has several solutions, or needs what another would give it.
post_or_wait(Module:Goals, Place) -->
    { arg(Place, Goals, Goal),
      catch(call_alone(Module:Goal), Ball, true)
    },
    (   { var(Ball) }
    ->  []
    ;   { Ball == '$lsdl_choice',
          \+ catch(call_nth(Module:Goal, 2), error(_, _), true)
        }
    ->  { once(Module:Goal) }
    ;   { Ball == '$lsdl_choice' ; Ball = error(_, _) }
    ->  [Place]
    ;   { throw(Ball) }
    ).

call_alone(Goal) :-
    call_cleanup(Goal, Alone = true),
    (   Alone == true
    ->  true
    ;   throw('$lsdl_choice')
    ).

% Verdict is solution, conflict or undecided.
verdict(Manner, Task, posted(Waiting, Log, Own), Allowance, Verdict) :-
    Task = task(Goals, Vars, Budget),
    findall(Found,
            once(catch(( call_waiting(Waiting, Manner, Goals, Budget),
                         posts_since(Log, _, Posts),
                         goals_at(Goals, Waiting, Called),
                         solvable(Vars-Own-Called-Posts, Budget, Allowance),
                         Found = solution
                       ),
                       Ball,
                       undecided(Ball, Manner, Budget, Found))),
            Verdicts),
    (   Verdicts = [Verdict0]
    ->  Verdict = Verdict0
    ;   Verdict = conflict
    ).

% The goal of a lsdl_constraint/1 has met a value that only the whole list rules out.
undecided(error(Formal, _), lenient, _, solution) :-
    ( Formal = evaluation_error(_) ; Formal = type_error(_, _) ; Formal = domain_error(_, _) ),
    !.
undecided(Ball, Manner, Budget, undecided) :-
    (   Ball = '$lsdl_gave_up'(Limit)
    ->  doubt(Budget, Limit)
    ;   Manner == lenient,
        (   Ball = error(representation_error(_), _)
        ;   subsumes_term(error(_, lsdl_unexplained(_)), Ball)
        )
    ->  doubt(Budget, Ball)
    ;   throw(Ball)
    ).

% A goal that lacks what a missing one would have bound says nothing.
call_waiting([], _, _, _).
call_waiting([Place|Places], Manner, Module:Goals, Budget) :-
    arg(Place, Goals, Goal),
    (   Manner == strict
    ->  call(Module:Goal)
    ;   catch(Module:Goal, error(instantiation_error, _), true)
    ),
    must_have_budget(Budget),
    call_waiting(Places, Manner, Module:Goals, Budget).

% The last two arguments outlive backtracking: the iterations that are left, and why a
% search of this round was undecided, or `none`.
budget(Options, budget(Others, Deadline, Iterations, none)) :-
    limit(time_limit(Seconds), Options, Rest),
    limit(max_iterations(Iterations), Rest, Given),
    append(Given, [preset(auto), wishes(false)], Others),
    get_time(Now),
    (   Seconds == inf
    ->  Deadline = inf
    ;   Deadline is Now + min(Seconds, 1.0e12)
    ).

limit(Option, Options, Rest) :-
    functor(Option, Name, 1),
    functor(Default, Name, 1),
    current_default(Default),
    arg(1, Default, Value),
    select_option(Option, Options, Rest, Value).

spent(budget(_, Deadline, Iterations, _), Limit) :-
    (   Iterations \== inf,
        Iterations < 0
    ->  Limit = max_iterations
    ;   Deadline \== inf,
        get_time(Now),
        Now > Deadline
    ->  Limit = time_limit
    ).

must_have_budget(Budget) :-
    (   spent(Budget, Limit)
    ->  throw('$lsdl_gave_up'(Limit))
    ;   true
    ).

% A larger allowance may settle a limit, but not an error.
doubt(Budget, Reason) :-
    (   Reason = error(_, _),
        \+ arg(4, Budget, none)
    ->  true
    ;   nb_setarg(4, Budget, Reason)
    ).

% Fails on a proof, and throws if there is neither that nor a solution.
solvable(Term, Budget, Allowance) :-
    term_variables(Term, Vars),
    min_member(Glance, [100, Allowance]),
    catch(search_within(Vars, Budget, Glance), Ball, true),
    (   var(Ball)
    ->  true
    ;   ( Ball = '$lsdl_gave_up'(_) ; Ball = error(representation_error(_), _) )
    ->  must_have_budget(Budget),
        unbounded_variables(Vars, Unbounded),
        (   Unbounded == []
        ->  search_within(Vars, Budget, Allowance)
        ;   \+ refuted(Unbounded),
            search_unbounded(Vars, Budget, Allowance)
        )
    ;   throw(Ball)
    ).

% No allowance is sure to be enough, so the rounds must not go on for ever.
search_unbounded(Vars, Budget, Allowance) :-
    (   Allowance \== inf,
        Allowance > 3000
    ->  catch(search_within(Vars, Budget, Allowance),
              '$lsdl_gave_up'(_),
              (   must_have_budget(Budget),
                  throw(error(resource_error(max_iterations), lsdl_unexplained(unbounded)))
              ))
    ;   search_within(Vars, Budget, Allowance)
    ).

% Each search counts as an iteration at least.
search_within(Vars, Budget, Allowance) :-
    must_have_budget(Budget),
    Budget = budget(Options, _, Left, _),
    seconds_left(Budget, Seconds),
    min_member(Iterations, [Left, Allowance]),
    iterations(Before),
    (   solution_copy(Vars, _, [ status(Status), time_limit(Seconds), max_iterations(Iterations)
                               | Options
                               ])
    ->  charge(Budget, Before)
    ;   charge(Budget, Before),
        fail
    ),
    (   Status == unknown
    ->  must_have_budget(Budget),
        (   Iterations == inf
        ->  throw('$lsdl_gave_up'(time_limit))
        ;   throw('$lsdl_gave_up'(max_iterations))
        )
    ;   true
    ).

seconds_left(budget(_, Deadline, _, _), Seconds) :-
    (   Deadline == inf
    ->  Seconds = inf
    ;   get_time(Now),
        Seconds is max(0, Deadline - Now)
    ).

charge(Budget, Before) :-
    arg(3, Budget, Left),
    (   Left == inf
    ->  true
    ;   iterations(After),
        Rest is Left - max(1, After - Before),
        nb_setarg(3, Budget, Rest)
    ).

:- multifile prolog:message//1.

prolog:message(error(resource_error(Limit), Context)) -->
    { subsumes_term(lsdl_unexplained(_), Context),
      Context = lsdl_unexplained(Status)
    },
    (   { Status == unbounded }
    ->  [ 'These constraints conflict, but lsdl cannot tell whether their domains are needed.', nl,
          'Post the domains first, or pass status(S) to get `conflicting` instead of this error.'
        ]
    ;   [ 'lsdl gave up at its ~w, '-[Limit] ],
        shortfall(Status),
        [ nl, 'Raise the limit, or pass status(S) to get `~w` instead of this error.'-[Status] ]
    ).

shortfall(unknown) -->
    [ 'before it knew whether the constraints conflict.' ].
shortfall(conflicting) -->
    [ 'with a set of constraints that conflict but may not all be needed.' ].
