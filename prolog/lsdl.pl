:- module(lsdl,
          [ op(760, yfx, #<==>),
            op(750, xfy, #==>),
            op(750, yfx, #<==),
            op(740, yfx, #\/),
            op(730, yfx, #\),
            op(720, yfx, #/\),
            op(710, fy, #\),
            op(700, xfx, #=),
            op(700, xfx, #\=),
            op(700, xfx, #<),
            op(700, xfx, #=<),
            op(700, xfx, #>),
            op(700, xfx, #>=),
            op(700, xfx, in),
            op(700, xfx, ins),
            op(450, xfx, ..),
            (in)/2,                     % ?Var, +Domain
            (ins)/2,                    % +Vars, +Domain
            (#=)/2,                     % ?Expression1, ?Expression2
            (#\=)/2,
            (#<)/2,
            (#=<)/2,
            (#>)/2,
            (#>=)/2,
            (#\)/1,                     % +Truth
            (#/\)/2,                    % +Truth1, +Truth2
            (#\/)/2,
            (#\)/2,
            (#==>)/2,
            (#<==)/2,
            (#<==>)/2,
            sum/3,                      % +Vars, +Relation, ?Expression
            scalar_product/4,           % +Coefficients, +Vars, +Relation, ?Expression
            all_different/1,            % +Vars
            tuples_in/2,                % +Tuples, +Relation
            transpose/2,                % +Rows, ?Columns
            fd_var/1,                   % @Term
            fd_inf/2,                   % ?Var, -Min
            fd_sup/2,                   % ?Var, -Max
            fd_size/2,                  % ?Var, -Size
            fd_dom/2,                   % ?Var, -Domain
            fd_degree/2,                % ?Var, -Degree
            lsdl_constraint/1,          % :Goal
            lsdl_solve/1,               % +Vars
            lsdl_solve/2,               % +Vars, +Options
            lsdl_value/2,               % +Term, -Copy
            lsdl_value/3,               % +Term, -Copy, +Options
            lsdl_soft/2,                % :Constraint, +Weight
            lsdl_status/1,              % -Status
            lsdl_conflicts/1,           % -Goals
            lsdl_hint/2,                % +Vars, +Values
            lsdl_batch/1,               % :Goal
            lsdl_set_option/1,          % +Option
            lsdl_option/1,              % ?Option
            lsdl_statistics/2           % ?Key, ?Value
          ]).
% Otherwise clpfd, if it is loaded into user, would expand our own goals.
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(lsdl/kernel/answers).
:- use_module(lsdl/constraints/arithmetic).
:- use_module(lsdl/constraints/predicates).
:- use_module(lsdl/constraints/propagators).
:- use_module(lsdl/constraints/domains).
:- use_module(lsdl/kernel/expansion).
:- use_module(lsdl/search/finding).
:- use_module(lsdl/search/inspection).
:- use_module(lsdl/kernel/sandbox).
:- use_module(lsdl/kernel/wide).
:- use_module(lsdl/kernel/mapping).
:- use_module(lsdl/constraints/reification).
:- use_module(lsdl/search/search).
:- use_module(lsdl/kernel/state).
:- use_module(lsdl/kernel/store).
:- use_module(lsdl/constraints/tables).
:- use_module(lsdl/constraints/wishes).

:- reexport(lsdl/constraints/assignment).
:- reexport(lsdl/explain/blame, [lsdl_why/0, lsdl_why/1, lsdl_why/2]).
:- reexport(lsdl/explain/explain).
:- reexport(lsdl/explain/repairs, [lsdl_repairs/2, lsdl_repairs/3]).
:- reexport(lsdl/explain/why_not).
:- reexport(lsdl/constraints/assumptions).
:- reexport(lsdl/constraints/fdsets).
:- reexport(lsdl/toplevel/interactive).
:- reexport(lsdl/search/labeling, except([branching_order/2])).
:- reexport(lsdl/constraints/scheduling).
:- reexport(lsdl/search/diverse).
:- reexport(lsdl/search/possible).
:- reexport(lsdl/constraints/sequences).

:- meta_predicate lsdl_batch(0), lsdl_soft(:, +), lsdl_solve(+, :), lsdl_value(+, -, :).
:- meta_predicate lsdl_constraint(0).
:- multifile run_propagator/2.
% For the goal of a lsdl_constraint/1 among their operands.
:- module_transparent (#\)/1, (#/\)/2, (#\/)/2, (#\)/2, (#==>)/2, (#<==)/2, (#<==>)/2.

:- create_prolog_flag(clpfd_monotonic, false, [keep(true)]).

/** <module> Finite-domain constraints, solved by Lagrangian search

Write the model that you would write for library(clpfd). Each constraint is
propagated, and the store then repairs the solution it holds, by discrete
Lagrangian search with lazy arc consistency.

```
?- Vs = [X,Y,Z], Vs ins 1..3, all_different(Vs), X #> Z, abs(X-Y) #= 2, lsdl_solve(Vs).
Vs = [3, 1, 2], X = 3, Y = 1, Z = 2.
```

Failure is a proof that there is no solution. A search that reaches a limit
raises a resource error, or reports the status `unknown`.

Arithmetic, domains and labeling take integers of any size. Most global constraints
take those within 2^62-1 of zero, and raise a representation error beyond.
*/

%!  in(?Var:integer, +Domain) is semidet.
%
%   Var is in Domain, which is an integer, `Low..High`, or `Domain1 \/ Domain2`.
%   Low may be `inf` and High may be `sup`.

Var in Domain :- post_domain([Var], Domain).

%!  ins(+Vars:list(integer), +Domain) is semidet.
%
%   Each of Vars is in Domain.

Vars ins Domain :- post_domain(Vars, Domain).

%!  #=(?Left, ?Right) is semidet.
%!  #\=(?Left, ?Right) is semidet.
%!  #<(?Left, ?Right) is semidet.
%!  #=<(?Left, ?Right) is semidet.
%!  #>(?Left, ?Right) is semidet.
%!  #>=(?Left, ?Right) is semidet.
%
%   Compare two expressions. These are made of integers and variables with `+`,
%   `-`, `*`, `^`, `//`, div, mod, rem, rdiv, abs, min, max, `\`, `/\`, `\/`, xor,
%   `<<`, `>>`, msb, lsb and popcount. A comparison is false where one of these
%   has no integer value, as in `X // 0`.

Left #= Right :- post_equation(Left, Right).
Left #\= Right :- post_comparison(Left #\= Right).
Left #< Right :- post_comparison(Left #< Right).
Left #=< Right :- post_comparison(Left #=< Right).
Left #> Right :- post_comparison(Left #> Right).
Left #>= Right :- post_comparison(Left #>= Right).

%!  #\(+Truth) is semidet.
%!  #/\(+Truth1, +Truth2) is semidet.
%!  #\/(+Truth1, +Truth2) is semidet.
%!  #\(+Truth1, +Truth2) is semidet.
%!  #==>(+Truth1, +Truth2) is semidet.
%!  #<==(+Truth1, +Truth2) is semidet.
%!  #<==>(+Truth1, +Truth2) is semidet.
%
%   Not, and, or, exclusive or, implication either way, and equivalence. A truth
%   is 0, 1, a variable for one of those, a comparison, in/2, in_set/2,
%   a global constraint such as all_different/1, or one of these connectives.

#\ Truth :- context_module(Module), post_truth(Module, #\ Truth).
Left #/\ Right :- context_module(Module), post_truth(Module, Left #/\ Right).
Left #\/ Right :- context_module(Module), post_truth(Module, Left #\/ Right).
Left #\ Right :- context_module(Module), post_truth(Module, Left #\ Right).
Left #==> Right :- context_module(Module), post_truth(Module, Left #==> Right).
Left #<== Right :- context_module(Module), post_truth(Module, Left #<== Right).
Left #<==> Right :- context_module(Module), post_truth(Module, Left #<==> Right).

%!  sum(+Vars:list(integer), +Relation:atom, ?Expression) is semidet.
%
%   The sum of Vars stands in Relation, one of the six comparisons, to Expression.

sum(Vars, Relation, Expression) :-
    post_sum(Vars, Relation, Expression).

%!  scalar_product(+Coefficients:list(integer), +Vars:list(integer),
%!                 +Relation:atom, ?Expression) is semidet.
%
%   Like sum/3, with each of Vars multiplied by its coefficient.

scalar_product(Coefficients, Vars, Relation, Expression) :-
    post_scalar_product(scalar_product(Coefficients, Vars, Relation, Expression),
                        Coefficients, Vars, Relation, Expression).

%!  all_different(+Vars:list(integer)) is semidet.
%
%   No two of Vars are equal.

all_different(Vars) :-
    must_be_operands(Vars),
    (   ground(Vars)
    ->  sort(Vars, Distinct),
        length(Vars, Count),
        length(Distinct, Count)
    ;   post(all_different(Vars))
    ).

%!  tuples_in(+Tuples:list(list(integer)), +Relation:list(list(integer))) is semidet.
%
%   Each of Tuples is a row of Relation.

tuples_in(Tuples, Relation) :- post_tuples(Tuples, Relation).

%!  lsdl_constraint(:Goal) is semidet.
%
%   All variables of Goal are integers for which it succeeds. Unlike with freeze/2, it
%   prunes domains and guides searches, and it can be reified, wished for and assumed.
%
%   Goal is called at any time, on any values that its variables' domains have at the post,
%   and its answers are remembered. So it must depend on nothing but those values.
%
%   ```
%   ?- [X,Y] ins 2..4, X #< Y, lsdl_constraint(gcd(X, Y) > 1).
%   X = 2, Y = 4.
%   ```

lsdl_constraint(Goal) :- post_predicate(Goal).

%!  transpose(+Rows:list(list), ?Columns:list(list)) is semidet.
%
%   Columns are the columns of Rows, which must all have one length.

transpose(Rows, Columns) :- transpose_rows(Rows, Columns).

%!  fd_var(@Term) is semidet.
%
%   Term is a constrained variable.

fd_var(Term) :- constrained(Term).

%!  fd_inf(?Var:integer, -Min) is det.
%!  fd_sup(?Var:integer, -Max) is det.
%!  fd_size(?Var:integer, -Size) is det.
%!  fd_dom(?Var:integer, -Domain) is det.
%
%   The least value, greatest value, number of values and domain that Var has
%   now, after propagation and lazy pruning. Where the domain is unbounded, Min
%   is `inf`, and Max and Size are `sup`.

fd_inf(Var, Min) :- exact_extent(Var, Min, _, _).
fd_sup(Var, Max) :- exact_extent(Var, _, Max, _).
fd_size(Var, Size) :- exact_extent(Var, _, _, Size).
fd_dom(Var, Domain) :- exact_domain(Var, Domain).

%!  fd_degree(?Var:integer, -Degree:integer) is det.
%
%   The number of the store's constraints on Var that are not yet known to hold.

fd_degree(Var, Degree) :- degree_of(Var, Degree).

%!  lsdl_solve(+Vars:list(integer)) is semidet.
%!  lsdl_solve(+Vars:list(integer), :Options:list) is semidet.
%
%   Bind Vars to a solution of all constraints connected to them. Options are
%   those of lsdl_set_option/1, and
%
%     - status(-Status)
%       `optimal` if it is proved that no solution is better; `satisfied` for any other
%       solution; `unknown` if a limit came before one, and then nothing is bound.
%     - minimize(+Expression)
%       An objective. Objectives rank in their order, after the weight of unmet wishes.
%       The search goes on until a proof, the target or a limit, and gives the best
%       solution so far.
%     - maximize(+Expression)
%       Likewise.
%     - near(+Values)
%       An objective: the number of variables that differ from Values, where a variable
%       means no preference. Values has the shape of the first argument.
%     - target(+Value)
%       Stop once the first objective is this good, and the penalty is proved least.
%       Without an objective it is a target for the penalty.
%     - gap(+Fraction)
%       Stop once the first objective and its bound differ by at most this fraction of
%       the objective, and the penalty is proved least. Without an objective it is a gap
%       for the penalty.
%     - bound(-Bound)
%       No solution has a better first objective than this, unless its penalty is
%       higher; without an objective, none has a lower penalty. It equals the cost if
%       that is optimal, and is `inf` or `sup` if nothing is proved.
%     - penalty(-Weight)
%       The total weight of the unmet wishes.
%     - unmet(-Wishes)
%       Their lsdl_soft/2 goals.
%     - wishes(+Boolean)
%       With `false`, ignore wishes, also in penalty/1 and unmet/1. Default `true`.
%     - branching(+Phases)
%       Advice for the complete search: a list of pairs Options-Vars, with options of
%       labeling/2, to be taken in turn. The search alternates that order with its own
%       choices, so bad advice only costs time.
%     - on_solution(:Goal)
%       Call Goal once for each better solution, with the variables bound to it for the
%       time of the call. Its failure is ignored, and an exception ends the search.
%     - on_bound(:Goal)
%       Call Goal with one more argument, a better bound, whenever the search has one.
%       Its failure is ignored, and an exception ends the search.
%     - trace(-Samples)
%       A few hundred terms sample(Seconds, Violations, Costs), for library(lsdl/plot).
%       Costs is `[]` before the first solution; the penalty comes first if there are
%       wishes.
%     - bound_trace(-Bounds)
%       Pairs Seconds-Bound, at the times of those samples.
%
%   The objectives' variables are bound too.
%
%   @error representation_error(max_integer) if an objective improves without bound.
%   @error resource_error(Limit) at a limit with no solution, without status/1.
%   @error instantiation_error if one of Vars has no constraint or domain.

lsdl_solve(Vars) :- solve(Vars, []).
lsdl_solve(Vars, Options) :- solve(Vars, Options).

%!  lsdl_value(+Term, -Copy) is semidet.
%!  lsdl_value(+Term, -Copy, :Options:list) is semidet.
%
%   Search as lsdl_solve/2 does, but leave Term open to more constraints. Copy
%   is Term with the solution's values for its constrained variables.

lsdl_value(Term, Copy) :- solution_copy(Term, Copy, []).
lsdl_value(Term, Copy, Options) :- solution_copy(Term, Copy, Options).

%!  lsdl_soft(:Constraint, +Weight:positive_integer) is det.
%
%   Constraint is a wish: searches minimise the total weight of those that are not met.
%   It is any constraint, or a goal with one answer that only posts constraints.
%
%   ```
%   ?- X in 1..5, lsdl_soft(X #> 3, 2), lsdl_soft(X #< 2, 5), lsdl_solve([X], [penalty(P)]).
%   X = 1, P = 2.
%   ```

lsdl_soft(Constraint, Weight) :- post_wish(Constraint, Weight).

%!  lsdl_status(-Status:atom) is det.
%
%   Status is `satisfied` if the tentative assignment satisfies the whole store,
%   else `unknown`. Does not search.

lsdl_status(Status) :- status(Status).

%!  lsdl_conflicts(-Goals:list(callable)) is det.
%
%   Goals are the constraints that the tentative assignment violates, as they
%   were posted.

lsdl_conflicts(Goals) :- conflicts(Goals).

%!  lsdl_hint(+Vars:list(integer), +Values:list(integer)) is det.
%
%   Make Values the tentative values of Vars. For a value outside the domain,
%   the nearest one inside is taken. This starts no repair, and never changes
%   the set of solutions.

lsdl_hint(Vars, Values) :- hint(Vars, Values).

%!  lsdl_batch(:Goal) is nondet.
%
%   Call Goal with no repair after each post, and repair once when it exits.

lsdl_batch(Goal) :- batch(Goal).

%!  lsdl_set_option(+Option:compound) is det.
%!  lsdl_option(?Option:compound) is nondet.
%
%   Set and read this thread's defaults, which backtracking does not undo. These
%   three govern posts:
%
%     - mode(+Mode)
%       `incremental` repairs after each post; `batch` does not. Default `incremental`.
%     - repair_limit(+Work)
%       How long a post may repair, in units of about one move. With `auto`, all repairs
%       together cost a constant times all posts. With `inf`, a post returns only with a
%       solution or a proof. Default `auto`.
%     - propagation(+Boolean)
%       Whether constraints posted from now on narrow domains. Default `true`.
%
%   The others can also be passed to a search:
%
%     - time_limit(+Seconds)
%       Stop a search after this much wall time. Default `inf`.
%     - max_iterations(+Count)
%       Stop a search after this much work. Unlike a time limit, it gives the same
%       answer each time. Default `inf`.
%     - memory_limit(+Bytes)
%       The most memory that the store and its searches may hold, outside Prolog's
%       stacks. What needs more raises `resource_error(memory)`, and the store stays
%       usable. Default `17179869184`.
%     - seed(+Integer)
%       Restart the random numbers. Default `0`.
%     - threads(+Count)
%       The most threads that a search may use, or `auto` for one on each core. With
%       more than one, which solution is found can differ between runs. Default `1`.
%     - progress(+When)
%       Whether a search of over a second shows a live line: `true`, `false`, or `auto`,
%       which is in the main thread at a terminal. Default `auto`.
%     - verbose(+Boolean)
%       Whether a search reports, through print_message/2, the model's size, the
%       improvers that apply, and which method gave each better solution or bound.
%       Default `false`.
%     - preset(+Preset)
%       `auto`, or exactly one of the thesis's algorithms: `genet`, `max`, `general` or
%       `dynamic`. Those have no complete search, so they may never end. `dynamic` keeps
%       at most 2^21 violated tuples, in 96 MiB at the peak, and then forgets them all.
%       Default `auto`.
%     - lazy(+Boolean)
%       Whether search prunes current values that have no support. Default `true`.
%
%   The five parameters of LSDL default to `preset`, which leaves them as the
%   preset has them:
%
%     - objective(+Objective)
%       `zero`; `violation`, the sum of violations; or `count`, the number of violated
%       constraints.
%     - update(+Update)
%       Each iteration moves `many` variables in turn, the best `one`, or all at once
%       (`synchronous`).
%     - start(+Start)
%       A new variable's value is `random` or `greedy`.
%     - initial_multipliers(+First)
%       An integer from 1 to 1,000,000; or `violation`, for each constraint's first
%       violation, at least 1.
%     - multiplier_update(+When)
%       When the assignment is `stable`, or in `every` iteration.

lsdl_set_option(Option) :- set_default(Option).
lsdl_option(Option) :- current_default(Option).

%!  lsdl_statistics(?Key:atom, ?Value:number) is nondet.
%
%   This thread's running totals: `iterations`, `moves`, `multiplier_updates`,
%   `pruned` (values, by lazy arc consistency), `nodes` (of complete search),
%   `conflicts` (that the learner has met), `nogoods` (that it has learnt),
%   `work` (of the C core, in ticks that are the same on any machine) and
%   `search_time` (seconds); and the `memory` that its store now uses, in bytes.

lsdl_statistics(Key, Value) :- total(Key, Value).
