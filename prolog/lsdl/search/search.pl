:- module(lsdl_search,
          [ solve/2,                    % +Vars, :Options
            solution_copy/3             % +Term, -Copy, :Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../constraints/predicates').
:- use_module('../constraints/propagators').
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module(finding).
:- use_module(labeling, [branching_order/2]).
:- use_module(optimising).
:- use_module('../kernel/options').
:- use_module(progress).
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module('../constraints/wishes').

:- meta_predicate solve(+, :), solution_copy(+, -, :).

/** <module> lsdl_solve/2 and lsdl_value/3: their options, and what they report

Options are sorted into settings for the C core, objectives, and extras. An Outcome is
gave_up(Limit) or best(Status, Values, Costs, Truths), as in lsdl/search/optimising.pl.
*/

%!  solve(+Vars:list, :Options:list) is semidet.

solve(Vars, Options) :-
    state(State),
    must_be_searchable(State),
    must_be_operands(Vars),
    read_options(Options, Vars, Request),
    Request = request(_, Objectives, _),
    constrained_variables(Vars-Objectives, Open),
    search(Open, Request, bind, Outcome, Reports),
    (   Outcome = best(_, Values, _, _)
    ->  ( Open == Values -> true ; assign(Open, Values) ),
        close_wishes
    ;   true
    ),
    maplist(report, Reports).

% Raises an error if Term has any other variable.
constrained_variables(Term, Vars) :-
    term_variables(Term, Vars),
    ( all_current(Vars) -> true ; maplist(must_be_constrained, Vars) ).

must_be_constrained(Var) :-
    (   constrained(Var)
    ->  true
    ;   instantiation_error(Var)
    ).

%!  solution_copy(+Term, -Copy, :Options:list) is semidet.

solution_copy(Term, Copy, Options) :-
    state(State),
    must_be_searchable(State),
    read_options(Options, Term, Request),
    Request = request(_, Objectives, _),
    constrained_variables(Objectives, Weighed),
    term_variables(Term-Weighed, All),
    ( all_current(All) -> Vars-Others = All-[] ; partition(constrained, All, Vars, Others) ),
    search(Vars, Request, leave, Outcome, Reports),
    (   Outcome = best(_, Values, _, _)
    ->  copy_term_nat(Vars-Others-Term, Values-Others-Instance),
        Copy = Instance
    ;   true
    ),
    maplist(report, Reports).

% Settings end up reversed, so that the first of two wins, as in library(option).
read_options(Qualified, Subject, Request) :-
    strip_module(Qualified, Module, Options),
    must_be(list, Options),
    read_options(Options, Module, Subject, [], Request).

read_options([], _, _, Settings, request(Settings, [], [])).
read_options([Option|Options], Module, Subject, Settings0, request(Settings, Objectives0, Extras0)) :-
    must_be(nonvar, Option),
    (   call_option(Option, objective)
    ->  once(in_option(Option, objective(Option, Subject, Objective))),
        Settings1-Objectives0-Extras0 = Settings0-[Objective|Objectives]-Extras
    ;   call_option(Option, Type)
    ->  in_option(Option, extra(Option, Type, Module, Extra)),
        Settings1-Objectives0-Extras0 = Settings0-Objectives-[Extra|Extras]
    ;   option_setting(Option, Setting),
        Settings1-Objectives0-Extras0 = [Setting|Settings0]-Objectives-Extras
    ),
    read_options(Options, Module, Subject, Settings1, request(Settings, Objectives, Extras)).

objective(minimize(Expression), _, minimize(Expression)) :-
    constrained_variables(Expression, _).
objective(maximize(Expression), _, maximize(Expression)) :-
    constrained_variables(Expression, _).
objective(near(Values), Subject, near(Pairs)) :-
    must_be(nonvar, Values),
    (   is_tree_(Values),
        phrase(preferences(Subject, Values), Pairs)
    ->  true
    ;   is_list(Subject)
    ->  must_be(list, Values),
        length(Subject, Length),
        domain_error(list_of_length(Length), Values)
    ;   domain_error(same_shape_as_term, Values)
    ).

preferences(Subject, Value) -->
    (   { var(Value) }
    ->  []
    ;   { var(Subject) ; integer(Subject) }
    ->  { must_be(integer, Value) },
        [Subject-Value]
    ;   { Subject = [Head|Tail] }
    ->  { Value = [First|Rest] },
        preferences(Head, First),
        preferences(Tail, Rest)
    ;   { compound(Subject) }
    ->  { compound(Value),
          compound_name_arguments(Subject, Name, Subjects),
          compound_name_arguments(Value, Name, Values)
        },
        preferences(Subjects, Values)
    ;   { Subject == Value }
    ).

extra(Option, Type, Module, Extra) :-
    arg(1, Option, Value),
    must_have_type(Type, Value),
    (   Option = on_solution(Goal)
    ->  Extra = on_solution(Module:Goal)
    ;   Option = on_bound(Goal)
    ->  Extra = on_bound(Module:Goal)
    ;   Option = branching(Phases)
    ->  maplist(phase, Phases, Encoded),
        Extra = branching(Encoded)
    ;   Extra = Option
    ).

must_have_type(fraction, Value) =>
    must_be(number, Value),
    ( Value >= 0 -> true ; domain_error(not_less_than_zero, Value) ).
must_have_type(closure, Value) => must_be(callable, Value).
must_have_type(Type, Value) => must_be(Type, Value).

phase(Phase, Ordering-Vars) :-
    must_be(pair, Phase),
    Phase = Options-Terms,
    branching_order(Options, Ordering),
    must_be_operands(Terms),
    include(constrained, Terms, Vars).

% With bind, a search without objectives binds Vars itself, so that hooks run only once.
% Reports pairs each output option with its value.
search(Vars, request(Settings0, Objectives, Extras), Binding, Outcome, Reports) :-
    (   memberchk(on_solution(Goal), Extras)
    ->  term_variables(Goal, Mentioned),
        include(constrained, Mentioned, Listened)
    ;   Listened = []
    ),
    state(State),
    enrol(Vars, State),
    propagated_variables(Vars-Listened, Propagated),
    append(Listened, Propagated, Watched),
    enrol(Watched, State),
    (   memberchk(branching(Phases), Extras)
    ->  term_variables(Phases, Branched),
        enrol(Branched, State),
        Settings = [branching-Phases|Settings0]
    ;   Settings = Settings0
    ),
    tabulate_bounded,
    (   memberchk(wishes(Count), Extras),
        Count == false
    ->  Wishes = []
    ;   append(Propagated, Vars, Reached),
        wishes_on(Reached, connected, Wishes)
    ),
    Plain = outcome(Vars, Watched, Objectives, Wishes, Settings, Extras, Binding, Outcome, Bound),
    (   Propagated == []
    ->  Search = Plain
    ;   Search = findall(Outcome-Bound,
                         once(( tabulate_propagators(Propagated), Plain )),
                         [Outcome-Bound])
    ),
    (   ( memberchk(trace(_), Extras) ; memberchk(bound_trace(_), Extras) )
    ->  ( Wishes == [] -> Ranks = Objectives ; Ranks = [penalty|Objectives] ),
        maplist(sense, Ranks, Senses),
        ( Objectives = [First|_] -> sense(First, Sense) ; Sense = 1 ),
        get_time(Start),
        traced(Senses, Sense, Search, Taken, Sampled),
        last_sample(Outcome, Start, Taken, Samples),
        last_bound(Bound, Ranks, Samples, Sampled, Bounds)
    ;   call(Search)
    ),
    (   Outcome = gave_up(Limit),
        \+ memberchk(status(_), Extras)
    ->  throw(error(resource_error(Limit), lsdl_gave_up(_)))
    ;   convlist(output(Outcome, Wishes, seen(Bound, Samples, Bounds)), Extras, Reports)
    ).

outcome(Vars, Watched, Objectives, Wishes, Settings, Extras, Binding, Outcome, Bound) :-
    ( Watched == [] -> All = Vars ; append(Vars, Watched, All) ),
    (   Objectives-Wishes \== []-[]
    ->  optimise(All, Objectives, Wishes, Settings, Extras, Found, Bound)
    ;   Bound = 0,
        (   Binding-Watched == bind-[]
        ->  bind_solution(Vars, Settings, Any)
        ;   find_values(All, Settings, nonvar, Any)
        ),
        any_solution(Any, All, Extras, Found)
    ),
    (   Watched \== [],
        Found = best(Status, AllValues, Costs, Truths)
    ->  same_length(Vars, Values),
        append(Values, _, AllValues),
        Outcome = best(Status, Values, Costs, Truths)
    ;   Outcome = Found
    ).

any_solution(gave_up(Limit), _, _, gave_up(Limit)).
any_solution(solution(Values), Vars, Extras, best(satisfied, Values, [], [])) :-
    (   memberchk(on_solution(Goal), Extras)
    ->  announce(Vars-Goal, Values)
    ;   true
    ).

last_sample(Outcome, Start, Taken, Samples) :-
    (   Outcome = best(_, _, Costs, _),
        Costs \== []
    ->  get_time(Now),
        ( last(Taken, sample(Before, _, _)) -> true ; Before = 0.0 ),
        Seconds is max(Before, Now - Start),
        append(Taken, [sample(Seconds, 0, Costs)], Samples)
    ;   Samples = Taken
    ).

last_bound(Bound, Ranks, Samples, Sampled, Bounds) :-
    (   Ranks \== [],
        integer(Bound)
    ->  ( last(Samples, sample(Seconds, _, _)) -> true ; Seconds = 0.0 ),
        append(Sampled, [Seconds-Bound], Bounds)
    ;   Bounds = Sampled
    ).

output(Outcome, _, _, status(Asked), Asked-Status) :-
    ( Outcome = best(Status, _, _, _) -> true ; Status = unknown ).
output(best(_, _, Costs, _), Wishes, _, penalty(Asked), Asked-Penalty) :-
    ( Wishes == [] -> Penalty = 0 ; Costs = [Penalty|_] ).
output(best(_, _, _, Truths), Wishes, _, unmet(Asked), Asked-Goals) :-
    unmet_wishes(Wishes, Truths, Goals).
output(_, _, seen(Bound, _, _), bound(Asked), Asked-Bound).
output(_, _, seen(_, Samples, _), trace(Asked), Asked-Samples).
output(_, _, seen(_, _, Bounds), bound_trace(Asked), Asked-Bounds).

report(Value-Value).
