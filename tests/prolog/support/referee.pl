:- module(test_referee,
          [ play_seeds/3,               % +First, +Last, -Faults
            fault/2                     % +Script, -Fault
          ]).

/** <module> Playing the scripts of scripts.pl against brute force

Each copy of the variables has a model, copy(Vars, Rows, Assumed, Wishes, Hooked). Rows are the
assignments that meet its constraints. An assumption is assumed(Handle, Goal, Meeting) and a wish is
wish(Weight, Goal, Meeting, Counted), where Meeting has the rows that meet it. Counted is `maybe`
for a wish that a search may have closed.
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module(enumerate).
:- use_module(meaning).
:- use_module(scripts).
:- use_module(settings).

%!  play_seeds(+First, +Last, -Faults) is det.
%
%   Play the script of each seed, and print each of the Faults as a short goal.

play_seeds(First, Last, Faults) :-
    aggregate_all(count,
                  ( between(First, Last, Seed),
                    set_random(seed(Seed)),
                    random_script(Script),
                    fault(Script, Fault),
                    report(Seed, Script, Fault)
                  ),
                  Faults).

report(Seed, Script, Fault) :-
    (   Fault \== time_limit_exceeded,
        smaller_script(Script, Smaller),
        fault(Smaller, Other),
        functor(Fault, Kind, _),
        functor(Other, Kind, _)
    ->  report(Seed, Smaller, Other)
    ;   script_goal(Script, Goal),
        numbervars(Goal, 0, _),
        format("Seed ~d: ~W~n?- ~W.~n", [ Seed, Fault, [quoted(true), max_depth(20)],
                                          Goal, [quoted(true), numbervars(true), module(lsdl)] ])
    ).

%!  fault(+Script, -Fault) is semidet.
%
%   Fault is the first thing that goes wrong in Script.

fault(script(Values, Template, Steps), Fault) :-
    same_length(Template, Vars),
    findall(Vars, assigned(Values, Vars), Rows),
    Play = ( within(Values, Vars), play(Steps, Template, [copy(Vars, Rows, [], [], false)], _) ),
    catch(( with_options([ mode(incremental), propagation(true), lazy(true), repair_limit(auto),
                           preset(auto), seed(0), threads(1)
                         ],
                         call_with_time_limit(30, ( Play, fail ))),
            fail
          ),
          Fault,
          true),
    \+ ( Fault = error(representation_error(max_integer), _), last(Values, Most), Most > 1 << 32 ).

play([], _, Copies, Copies).
play([Step|Steps], Template, Copies0, Copies) :-
    Copies0 = [copy(Vars, _, _, _, _)|_],
    (   Step = block(Kind, Inner)
    ->  block(Kind, Inner, Template, Copies0, Copies1)
    ;   copy_term(Template-Step, Vars-Actual),
        step(Step, Actual, Template, Copies0, Copies1)
    ),
    Copies1 = [copy(Now, Rows, _, _, _)|_],
    expect(\+ ( ground(Now), \+ memberchk(Now, Rows) ), bound_to_no_solution(Now)),
    play(Steps, Template, Copies1, Copies).

block(Kind, Steps, Template, Copies0, Copies) :-
    block_goal(Kind, play(Steps, Template, Copies0, Inner), Goal),
    call(test_referee:Goal),
    ( var(Inner) -> Copies = Copies0 ; Copies = Inner ).

expect(Condition, Fault) :-
    ( \+ Condition -> copy_term_nat(Fault, Plain), throw(Plain) ; true ).

% Goal may fail only if one of the copies has no row that Rows allows.
attempt(Goal, Rows, Copies) :-
    (   call(test_referee:Goal)
    *-> true
    ;   expect(( member(Copy, Copies), call(Rows, Copy, []) ), failed_without_proof),
        fail
    ).

hard_rows(copy(_, Rows, _, _, _), Rows).

feasible_rows(copy(_, Rows, Assumed, _, _), Feasible) :-
    foldl(meet, Assumed, Rows, Found),
    Feasible = Found.

meet(assumed(_, _, Meeting), Rows0, Rows) :-
    ord_intersection(Rows0, Meeting, Rows).

meeting(Template, Definition, Rows, Meeting) :-
    findall(Template, ( member(Template, Rows), once(Definition) ), Meeting).

% step(+Step, +Actual, +Template, +Copies0, -Copies): Actual is Step on the current variables.
step(post(_-Definition), post(Goal-_), Template, Copies0, Copies) :-
    Copies0 = [copy(Vars, Rows0, A, W, Hooked)|Others],
    meeting(Template, Definition, Rows0, Rows),
    Copies = [copy(Vars, Rows, A, W, Hooked)|Others],
    attempt(Goal, hard_rows, Copies).
step(hook(Hook), hook(Actual), Template, [copy(Vars, Rows, A, W, _)|Others], Copies) :-
    step(post(Hook), post(Actual), Template, [copy(Vars, Rows, A, W, true)|Others], Copies).
step(assume(_-Definition, Handle), assume(Goal-_, _), Template, Copies0, Copies) :-
    Copies0 = [copy(Vars, Rows, Assumed, W, Hooked)|Others],
    meeting(Template, Definition, Rows, Meeting),
    Copies = [copy(Vars, Rows, [assumed(Handle, Goal, Meeting)|Assumed], W, Hooked)|Others],
    attempt(lsdl_assume(Goal, Handle), hard_rows, Copies).
step(retract(Handle), Actual, _, Copies0, Copies) :-
    step_goal(Actual, _, Goal),
    % A copy takes its assumptions up when it is first touched.
    attempt(( maplist(domains, Copies0, _), Goal ), hard_rows, Copies0),
    maplist(without(Handle), Copies0, Copies),
    lsdl_assumptions(Left),
    expect(\+ memberchk(Handle-_, Left), still_assumed(Handle)).
step(wish(_-Definition, Weight), wish(Goal-_, _), Template, Copies0, Copies) :-
    Copies0 = [copy(Vars, Rows, A, Wishes, Hooked)|Others],
    meeting(Template, Definition, Rows, Meeting),
    Copies = [copy(Vars, Rows, A, [wish(Weight, Goal, Meeting, surely)|Wishes], Hooked)|Others],
    attempt(lsdl_soft(Goal, Weight), hard_rows, Copies).
step(copy(How), copy(Actual), Template, [Original|Others], [Copy, Original|Others]) :-
    Original = copy(Vars, Rows0, Assumed, Wishes, Hooked),
    (   How = findall(_-Definition)
    ->  Actual = findall(Goal-_),
        meeting(Template, Definition, Rows0, Rows),
        findall(Vars-Assumed-Wishes,
                attempt(Goal, hard_rows, [copy(_, Rows, _, _, _), Original|Others]),
                [New-Assumed1-Wishes1])
    ;   Rows = Rows0,
        copy_term(Vars-Assumed-Wishes, New-Assumed1-Wishes1)
    ),
    include(travels, Assumed1, Assumed2),
    maplist(uncertain, Wishes1, Wishes2),
    Copy = copy(New, Rows, Assumed2, Wishes2, Hooked).
step(swap, _, _, [Current|Others], Copies) :-
    append(Others, [Current], Copies).
step(merge, _, _, Copies0, Copies) :-
    (   Copies0 = [copy(Vars, R1, A1, W1, H1), copy(Twins, R2, A2, W2, H2)|Others]
    ->  ord_intersection(R1, R2, Rows),
        append(A1, A2, Assumed),
        append(W1, W2, Wishes),
        ( H1 == true -> Hooked = true ; Hooked = H2 ),
        Copies = [copy(Vars, Rows, Assumed, Wishes, Hooked)|Others],
        attempt(Vars = Twins, hard_rows, Copies)
    ;   Copies = Copies0
    ).
step(defaults(Options), _, _, Copies, Copies) :-
    maplist(lsdl_set_option, Options).
step(look, _, _, Copies, Copies) :-
    Copies = [Copy|_],
    Copy = copy(_, Rows, _, _, Hooked),
    attempt(domains(Copy, Domains), hard_rows, Copies),
    (   transpose(Rows, Columns),
        nth1(Place, Columns, Column),
        sort(Column, Values),
        nth1(Place, Domains, Domain),
        member(Value, Values),
        \+ holds(Value in Domain)
    ->  throw(pruned_a_solution(variable(Place), value(Value)))
    ;   Hooked == false,
        lsdl_status(satisfied),
        \+ has_hooks(Copy)
    ->  expect(Rows \== [], satisfied_without_solution)
    ;   true
    ).
step(search(How, Some, Options), Actual, Template, [Copy0|Others], [Copy|Others]) :-
    candidates(Template, Options, Some, Copy0, Candidates),
    step_goal(Actual, _, Goal),
    Actual = search(_, Asked, _),
    sureness(Template, Some, Copy0, Sureness),
    attempt(Goal, feasible_rows, [copy(_, Candidates, [], _, _)|Others]),
    (   Goal = lsdl_value(_, Values, Reports)
    ->  true
    ;   Goal = lsdl_solve(Values, Reports)
    ),
    memberchk(status(Status), Reports),
    (   Status == unknown
    ->  expect(memberchk(max_iterations(_), Options), gave_up_without_limit),
        Copy = Copy0
    ;   expect(ground(Values), left_open(Asked)),
        judge(Sureness, Template-Some, Values, Reports, Candidates, [Copy0|Others]),
        (   How == solve
        ->  include(is_cost, Options, Costs),
            term_variables(Some-Costs, Bound),
            bound(Template, Bound, Copy0, Copy)
        ;   Copy = Copy0
        )
    ).
step(label(Some, Options), Actual, Template, [Copy0|Others], [Copy|Others]) :-
    candidates(Template, Options, Some, Copy0, Candidates),
    step_goal(Actual, _, Goal),
    attempt(Goal, feasible_rows, [copy(_, Candidates, [], _, _)|Others]),
    bound(Template, Some, Copy0, Copy).
step(enumerate(Some, Options), enumerate(Asked, Given), Template, Copies, Copies) :-
    Copies = [Copy|Others],
    candidates(Template, Options, Some, Copy, Candidates),
    findall(Some, member(Template-_, Candidates), Projected),
    sort(Projected, Expected),
    findall(Asked, labeling(Given, Asked), Found),
    msort(Found, Sorted),
    expect(is_ordset(Sorted), repeated_a_solution(Found)),
    ord_subtract(Expected, Sorted, Missing),
    ord_subtract(Sorted, Expected, Wrong),
    expect(( Missing == [] ; member(Other, Others), feasible_rows(Other, []) ), lost(Missing)),
    (   Some == Template
    ->  expect(Wrong == [], admitted(Wrong)),
        maplist(rank_in_labeling(Options, Candidates), Found, Ranks),
        expect(( msort(Ranks, Ranks) ; has_loose_wish(Copy) ), out_of_order(Found))
    ;   true
    ).

domains(copy(Vars, _, _, _, _), Domains) :-
    maplist(fd_dom, Vars, Domains).

% A reified constraint with variables of its own waits in when/2.
has_hooks(copy(Vars, _, _, _, _)) :-
    member(Var, Vars),
    get_attr(Var, when, _).

% Labeling does not decide a wish that has variables of its own.
has_loose_wish(copy(_, _, _, Wishes, _)) :-
    member(wish(_, Goal, _, _), Wishes),
    has_own_variables(Goal).

without(Handle, copy(Vars, Rows, Assumed0, W, Hooked), copy(Vars, Rows, Assumed, W, Hooked)) :-
    exclude(has_handle(Handle), Assumed0, Assumed).

has_handle(Handle, assumed(Handle, _, _)).

% An assumption goes with the variables that it constrains.
travels(assumed(_, Goal, _)) :-
    \+ ground(Goal).

uncertain(wish(Weight, Goal, Meeting, _), wish(Weight, Goal, Meeting, maybe)).

% The variables Some have been given values.
bound(Template, Some, copy(Vars, Rows0, A, Wishes0, Hooked), copy(Vars, Rows, A, Wishes, Hooked)) :-
    copy_term(Template-Some, Vars-Values),
    meeting(Template, Some == Values, Rows0, Rows),
    maplist(uncertain, Wishes0, Wishes).

% Candidates are the feasible rows where each objective has a value, as Row-[Penalty|Costs].
candidates(Template, Options, Some, Copy, Candidates) :-
    feasible_rows(Copy, Rows),
    ( memberchk(wishes(false), Options) -> Wishes = [] ; arg(4, Copy, Wishes) ),
    include(is_objective, Options, Objectives),
    findall(Template-[Penalty|Costs],
            ( member(Template, Rows),
              foldl(add_unmet(Template), Wishes, 0, Penalty),
              maplist(cost(Some), Objectives, Costs)
            ),
            Candidates).

add_unmet(Row, wish(Weight, _, Meeting, _), Penalty0, Penalty) :-
    ( memberchk(Row, Meeting) -> Penalty = Penalty0 ; Penalty is Penalty0 + Weight ).

is_objective(Option) :-
    ( Option = near(_) -> true ; is_cost(Option) ).

is_cost(Option) :-
    functor(Option, Name, 1),
    memberchk(Name, [minimize, maximize, min, max]).

cost(Some, near(Wanted), Cost) => foldl(add_change, Some, Wanted, 0, Cost).
cost(_, minimize(Expression), Cost) => value(Expression, Cost).
cost(_, maximize(Expression), Cost) => value(-Expression, Cost).
cost(_, min(Expression), Cost) => value(Expression, Cost).
cost(_, max(Expression), Cost) => value(-Expression, Cost).

add_change(Value, Wanted, Count0, Count) :-
    ( ( var(Wanted) ; Wanted =:= Value ) -> Count = Count0 ; Count is Count0 + 1 ).

rank_in_labeling(Options, Candidates, Row, Rank) :-
    memberchk(Row-[Penalty|Costs], Candidates),
    (   member(Rule, [ff, ffc, min, max, random_variable(_)]),
        memberchk(Rule, Options)
    ->  Rank = [Penalty|Costs]
    ;   memberchk(down, Options)
    ->  foldl(negated, Row, Falling, []),
        Rank = Costs-Falling
    ;   memberchk(leftmost, Options)
    ->  ( memberchk(random_value(_), Options) -> Rank = Costs ; Rank = Costs-Row )
    ;   Rank = [Penalty|Costs]
    ).

negated(Value) -->
    { Opposite is -Value },
    [Opposite].

% A search for some of the variables leaves out what is not connected to them, hooks included.
sureness(Template, Some, Copy, Sureness) :-
    (   Some == Template
    ->  Sureness = whole
    ;   ( arg(5, Copy, true) ; has_hooks(Copy) ; feasible_rows(Copy, []) )
    ->  Sureness = none
    ;   Sureness = part
    ).

judge(none, _, _, _, _, _).
judge(part, Template-Some, Values, Reports, Candidates, _) :-
    findall(Costs, ( Some = Values, member(Template-Costs, Candidates) ), Reached),
    expect(Reached \== [], not_a_solution(Values)),
    min_member(Costs, Reached),
    judge_costs(Values, Costs, Reports, Candidates).
judge(whole, _, Values, Reports, Candidates, Copies) :-
    expect(memberchk(Values-_, Candidates), not_a_solution(Values)),
    memberchk(Values-Costs, Candidates),
    judge_costs(Values, Costs, Reports, Candidates),
    ( memberchk(wishes(false), Reports) -> true ; judge_penalty(Values, Reports, Copies) ).

judge_costs(Values, Costs, Reports, Candidates) :-
    pairs_values(Candidates, All),
    min_member(Least, All),
    memberchk(status(Status), Reports),
    include(is_objective, Reports, Objectives),
    (   Status == optimal
    ->  expect(Costs == Least, not_optimal(Values, Costs, Least))
    ;   memberchk(max_iterations(_), Reports)
    ->  true
    ;   memberchk(target(Target), Reports)
    ->  expect(reaches(Objectives, Target, Costs, Least), stopped_short(Values, Costs, Least))
    ;   expect(( Objectives == [], Costs == Least ), not_proved(Values, Costs, Least))
    ).

% Without an objective the target is for the penalty, which judge_penalty/3 checks.
reaches([], _, _, _).
reaches([Objective|_], Target, [Penalty, Cost|_], [Penalty|_]) :-
    ( Objective = maximize(_) -> -Cost >= Target ; Cost =< Target ).

% A wish that no row meets may have no variable left, and any search counts those until one
% closes them.
judge_penalty(Row, Reports, [copy(_, Rows, _, Wishes, _)|Others]) :-
    memberchk(penalty(Penalty), Reports),
    memberchk(unmet(Unmet), Reports),
    maplist(arg(2), Unmet, Weights),
    expect(sum_list(Weights, Penalty), penalty_is_not_the_sum(Penalty, Weights)),
    findall(Weight-Must,
            (   member(wish(Weight, _, Meeting, Counted), Wishes),
                \+ memberchk(Row, Meeting),
                ( Counted == surely, Others == [] -> Must = true
                ; ord_intersect(Rows, Meeting) -> Must = true
                ; Must = false
                )
            ;   member(copy(_, _, _, Foreign, _), Others),
                member(wish(Weight, _, _, _), Foreign),
                Must = false
            ),
            Known),
    expect(( foldl(take_off, Weights, Known, Left), \+ memberchk(_-true, Left) ),
           wrong_penalty(Row, Weights, Known)).

take_off(Weight, Known, Left) :-
    ( selectchk(Weight-true, Known, Left) -> true ; selectchk(Weight-false, Known, Left) ).
