:- module(lsdl_diverse,
          [ lsdl_diverse/3,             % +Term, +Count, -Copies
            lsdl_diverse/4              % +Term, +Count, -Copies, +Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../constraints/arithmetic').
:- use_module('../constraints/domains').
:- use_module('../constraints/reification').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(costs).
:- use_module(questions).

/** <module> Solutions that are far apart

Each is as far as a bounded search can get from the nearest one before it. A variable, the
overlap, is at least the number of places in which a solution agrees with any of those.
*/

%!  lsdl_diverse(+Term, +Count:nonneg, -Copies:list) is det.
%!  lsdl_diverse(+Term, +Count:nonneg, -Copies:list, +Options:list) is det.
%
%   Copies are Count copies of Term, as from lsdl_value/2, that differ from each other in as
%   many of its variables as a bounded search can make them. There are fewer only if there are
%   no more solutions. Assumptions count. Nothing is bound or pruned.
%
%   With wishes or an objective, the first copy is the best solution, and the others are as
%   good unless within/1 says otherwise. Options are those of lsdl_set_option/1, whose limits
%   cover the whole call, minimize/1, maximize/1, wishes/1, and
%
%     - within(+Allowance)
%       How much worse than the best a copy may be on the first objective, or without one on
%       the weight of unmet wishes: an integer, percent(Number) or `inf`. Default `0`.
%     - status(-Status)
%       `complete`; `unproved` if the first copy is only the best that was found; `partial` if
%       a limit came before Count copies or the proof that there are no more; or `unknown` if it
%       came before the first, and then Copies is not bound.
%
%   @error resource_error(Limit) in place of `partial` and `unknown`, without status/1.

lsdl_diverse(Term, Count, Copies) :-
    lsdl_diverse(Term, Count, Copies, []).

lsdl_diverse(Term, Count, Copies, Options) :-
    must_be(nonneg, Count),
    question_options(Options, [status, minimize, maximize, wishes, within], Own, Budget),
    include(is_objective, Own, Objectives),
    term_variables(Objectives, Weighed),
    ( maplist(constrained, Weighed) -> true ; instantiation_error(Objectives) ),
    term_variables(Term, All),
    partition(constrained, All, Vars, Others),
    (   Count > 0,
        keeping_values(Vars-Weighed, Status-Rows,
                       solutions(Vars, Objectives, Own, Count, Budget, Status, Rows))
    ->  true
    ;   Status-Rows = complete-[]
    ),
    report_status(Own, Status, Budget, lsdl_diverse),
    (   Status == unknown
    ->  true
    ;   maplist(instance(Vars-Others-Term), Rows, Copies)
    ).

is_objective(minimize(_)).
is_objective(maximize(_)).

instance(Vars-Others-Term, Values, Copy) :-
    copy_term_nat(Vars-Others-Term, Values-Others-Instance),
    Copy = Instance.

% Fails if there is no solution.
solutions(Vars, Objectives, Own, Count, Budget, Status, Rows) :-
    cover(Budget, Vars-Objectives),
    state(State),
    enrol(Vars, State),
    ranks(Vars, Objectives, Own, Ranks),
    maplist(arg(1), Ranks, Expressions),
    ( ( Ranks == [] ; Count =:= 1 ) -> Parts = 1 ; Parts = 2 ),
    answer_within(Budget, Parts, Vars-Expressions, Ranks, Early),
    (   Early == unknown,
        Parts > 1
    ->  answer_within(Budget, 1, Vars-Expressions, Ranks, Answer)
    ;   Answer = Early
    ),
    (   Answer == unknown
    ->  Status-Rows = unknown-[]
    ;   Answer =.. [Quality, First-Costs],
        Rows = [First|Others],
        option(within(Allowance), Own, 0),
        (   Count > 1,
            keep_near_best(Ranks, Costs, Objectives, Allowance),
            length(Vars, Places),
            Most is Places - 1,
            post_domain([Overlap], 0..Most)
        ->  Wanted is Count - 1,
            others(Wanted, First, search(Vars, Overlap, Budget), true, Others, Ending)
        ;   Others-Ending = []-complete
        ),
        (   Ending-Quality == complete-satisfied,
            Ranks \== []
        ->  Status = unproved
        ;   Status = Ending
        )
    ).

ranks(Vars, Objectives, Own, Ranks) :-
    (   option(wishes(false), Own)
    ->  Ranks = Objectives
    ;   term_variables(Vars-Objectives, Wished),
        stated_penalty(Wished, Wishes, Penalty),
        ( Wishes == [] -> Ranks = Objectives ; Ranks = [minimize(Penalty)|Objectives] )
    ).

% The allowance is for the user's first objective, and the penalty before it gets none.
keep_near_best([], [], _, _).
keep_near_best([Rank|Ranks], [Cost|Costs], Objectives, Allowance) :-
    post_equation(Best, Cost),
    (   Objectives \== [],
        Ranks == Objectives
    ->  keep_within(Rank, Best, 0),
        keep_near_best(Ranks, Costs, Objectives, Allowance)
    ;   keep_within(Rank, Best, Allowance)
    ).

keep_within(Rank, Best, Allowance) :-
    (   Allowance == inf
    ->  true
    ;   Allowance = percent(Percent)
    ->  Slack is floor(abs(Best) * rationalize(Percent) rdiv 100),
        keep_within(Rank, Best, Slack)
    ;   Rank = minimize(Expression)
    ->  post_comparison('#=<'(Expression, Best + Allowance))
    ;   Rank = maximize(Expression),
        post_comparison('#>='(Expression, Best - Allowance))
    ).

% While Apart holds, no two solutions have had a value in common.
others(Wanted, Last, Search, Apart, Rows, Ending) :-
    Search = search(Vars, Overlap, Budget),
    (   Wanted =:= 0
    ->  Rows-Ending = []-complete
    ;   foldl(agreement, Vars, Last, 0, Agreements),
        post_comparison('#=<'(Agreements, Overlap))
    ->  (   exhausted(Budget, _)
        ->  Answer = unknown
        ;   farthest(Search, Wanted, Apart, Answer, StillApart)
        ),
        (   compound(Answer)
        ->  arg(1, Answer, Values),
            Rows = [Values|More],
            Fewer is Wanted - 1,
            others(Fewer, Values, Search, StillApart, More, Ending)
        ;   Rows = [],
            ( Answer == none -> Ending = complete ; Ending = partial )
        )
    ;   Rows-Ending = []-complete
    ).

agreement(Var, Value, Others, Others + Same) :-
    post_truth('#<==>'(Same, '#='(Var, Value))).

% Most models with many values have room for solutions that share none, and that is the easiest
% search of all: it only has smaller domains.
farthest(search(Vars, Overlap, Budget), Wanted, Apart, Answer, StillApart) :-
    Parts is min(Wanted, 4) + 1,
    (   Apart == true,
        findall(Found, ( Overlap = 0, brief_answer(Budget, Parts, Vars, [], Found) ), [Answer]),
        compound(Answer)
    ->  StillApart = true
    ;   StillApart = false,
        Share is Wanted + 1,
        brief_answer(Budget, Share, Vars, [minimize(Overlap)], Brief),
        ( Brief == unknown -> answer_within(Budget, 1, Vars, [], Answer) ; Answer = Brief )
    ).

brief_answer(Budget, Parts, Vars, Options, Answer) :-
    share(Budget, Parts, [_, max_iterations(Left)|_]),
    length(Vars, Places),
    Enough is 2000 + 4 * Places,
    min_member(Iterations, [Left, Enough]),
    answer_within(Budget, Parts, Vars, [max_iterations(Iterations)|Options], Answer).
