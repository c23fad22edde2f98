:- module(lsdl_core,
          [ new_engine_/2,              % +Settings, -Engine
            close_engine_/1,            % +Engine
            call_absorbing_/2,          % +Goal, -Ball
            is_tree_/1,                 % @Term
            is_small_truth_/1,          % @Term
            configure_/2,               % +State, +Settings
            new_variables_/4,           % +State, +Hidden, +Vars, -Larger
            integer_rows_/1,            % @Rows
            operands_/1,                % @List
            enrolled_/2,                % +List, +Token
            unattributed_/1,            % +List
            read_flatzinc_/4,           % +Stream, -Variables, -Constraints, -Solve
            post_/4,                    % +State, +Form, -Id, -Fixed
            define_/6,                  % +State, -Index, +Var, +Form, -Id, -Fixed
            bind_/4,                    % +State, +Index, +Integer, -Fixed
            assign_/4,                  % +State, +Vars, +Integers, -Fixed
            decide_/4,                  % +State, +Branch, +Inside, -Fixed
            repair_/2,                  % +State, -Fixed
            retire_/3,                  % +State, +Id, +Always
            merge_/4,                   % +State, +KeptIndex, +DroppedIndex, -Fixed
            report_narrowing_/2,        % +State, +Index
            runs_/3,                    % +State, +Index, -Bounds
            values_/4,                  % +State, +Index, +Most, -Values
            extent_/5,                  % +State, +Index, -Min, -Max, -Size
            degree_/3,                  % +State, +Index, -Degree
            busier_/3,                  % +State, +Index1, +Index2
            active_/2,                  % +State, +Id
            has_clipped_/1,             % +State
            has_wishes_/1,              % +State
            has_assumptions_/1,         % +State
            wishes_/4,                  % +State, +Vars, +Decided, -Wishes
            awaken_wishes_/3,           % +State, +Truths, -Fixed
            close_wishes_/1,            % +State
            start_trace_/2,             % +State, +Costs
            end_trace_/2,               % +State, -Samples
            statistics_/2,              % +State, -Pairs
            search_/4,                  % +State, +Vars, +Settings, -Result
            optimise_/7,                % +State, +Vars, +Aims, +Settings, +Listener, -Result, -Bound
            possible_/4,                % +State, +Vars, +Settings, -Result
            switches_/6,                % +State, +Vars, +Switches, +Question, +Settings, -Result
            label_/6,                   % +State, +Vars, +Ordering, +Resumed, -Path, -Values
            minimum_/5,                 % +State, +Vars, +Ordering, +Index, -Least
            hint_/3,                    % +State, +Vars, +Integers
            violated_/2                 % +State, -Ids
          ]).
:- set_module(base(system)).
:- use_module(loading).

/** <module> The C core

State is the term of lsdl/kernel/state.pl, and Settings a list of Name-Integer from
lsdl/kernel/options.pl. An Index names a variable of the C store. An Id names the C
constraints of one post, and is -1 if domains alone express the post. Fixed is a
list of Index-Value for the variables that a call has fixed, which the caller
must bind; or else overflow(Id), if the call was undone because that post, or
with -1 the call itself, needs too large an integer.
*/

:- initialization(load_core(lsdl_core), now).

%!  new_engine_(+Settings:list, -Engine:blob) is det.
%!  configure_(+State:compound, +Settings:list) is det.
%
%   Make an engine with these defaults; change some of them.

%!  new_variables_(+State:compound, +Hidden:boolean, +Vars:list(var), -Larger) is det.
%
%   Bind the index in each attribute to a new variable of the C store, and enter Vars in
%   the state's table. If that is too small, Larger is the table to replace it.

%!  integer_rows_(@Rows) is semidet.
%!  operands_(@List) is semidet.
%
%   Rows is a list of lists of integers; List is a list of variables and integers.

%!  enrolled_(+List:list, +Token:var) is semidet.
%!  unattributed_(+List:list) is semidet.
%
%   Every element is a variable with this token; none has an attribute.

%!  read_flatzinc_(+Stream:stream, -Variables:list, -Constraints:list, -Solve:compound) is det.
%
%   See lsdl/flatzinc/reader.pl.

%!  close_engine_(+Engine:blob) is det.
%
%   Free its memory without waiting for atom garbage collection, which takes no account of it.

%!  call_absorbing_(+Goal:callable, -Ball) is semidet.
%
%   Call the qualified Goal once. Ball is what it raises, even an abort, which catch/3
%   would pass on.

%!  is_small_truth_(@Term) is semidet.
%
%   Term has few nodes, and joins only variables, and comparisons that have some.

%!  is_tree_(@Term) is semidet.
%
%   Term is acyclic, and small enough to be walked however its subterms are shared.
%
%   @error resource_error(expression_size) beyond 2^24 nodes.

%!  post_(+State:compound, +Form, -Id:integer, -Fixed:list) is semidet.
%!  bind_(+State:compound, +Index:integer, +Integer:integer, -Fixed:list) is semidet.
%!  repair_(+State:compound, -Fixed:list) is semidet.
%
%   Change the store, propagate and, outside a batch, repair. Form is described
%   in c/swi/terms.h. If Form has a variable that is not yet in this store,
%   post_/4 does nothing and leaves Id and Fixed unbound.

%!  define_(+State:compound, -Index:integer, +Var:var, +Form, -Id:integer, -Fixed:list) is semidet.
%
%   new_variables_/4 for one variable, and then post_/4. If the table is full it does
%   nothing. Where it leaves Id unbound, the caller must backtrack over it.

%!  assign_(+State:compound, +Vars:list, +Integers:list(integer), -Fixed:list) is semidet.
%!  decide_(+State:compound, +Branch:list, +Inside:boolean, -Fixed:list) is semidet.
%
%   Narrow, propagate, and check the constraints that have no open variable left.
%   Branch is [Var, Low, High].

%!  retire_(+State:compound, +Id:integer, +Always:boolean) is semidet.
%!  merge_(+State:compound, +Kept:integer, +Dropped:integer, -Fixed:list) is semidet.
%!  busier_(+State:compound, +Index1:integer, +Index2:integer) is semidet.
%!  active_(+State:compound, +Id:integer) is semidet.
%
%   See c/constraints/logic/alias.h. The busier variable has more constraints.

%!  report_narrowing_(+State:compound, +Index:integer) is det.
%
%   From now on Fixed also has Index-narrowed, if a call narrows that variable.

%!  runs_(+State:compound, +Index:integer, -Bounds:list) is det.
%!  values_(+State:compound, +Index:integer, +Most:integer, -Values:list(integer)) is semidet.
%!  extent_(+State:compound, +Index:integer, -Min, -Max, -Size) is det.
%!  degree_(+State:compound, +Index:integer, -Degree:integer) is det.
%!  statistics_(+State:compound, -Totals:list(pair)) is det.
%
%   Bounds is [Low1, High1, Low2, High2, ...]. values_/4 fails for a domain with
%   more than Most values.

%!  search_(+State:compound, +Vars:list(var), +Settings:list, -Result:compound) is semidet.
%
%   Result is gave_up(Limit) or solution(Values, Connected, Fixed). Connected is
%   [] unless another library watches one of the variables connected to Vars;
%   then it lists them all.

%!  optimise_(+State:compound, +Vars:list(var), +Aims:list, +Settings:list, +Listener,
%!            -Result, -Bound) is semidet.
%
%   Aims is [Rank, Target, GapNumerator, GapDenominator, Listening|Costs]; see
%   c/solve/optimiser.h. Bound is on the cost of that Rank, and if Listening is 1,
%   bounds_rose/1 hears of each better one. Costs are among Vars, or integers.
%   Result is optimal(Values), satisfied(Values) or gave_up(Limit); or
%   `hooked`, without a search, if Prolog would have to approve of a solution. Unless
%   Listener is an atom, announce/2 gets it with each better solution.

%!  possible_(+State:compound, +Vars:list(var), +Settings:list, -Result) is semidet.
%
%   See c/solve/questions.h. Vars are distinct. Result is values(Allowed, Open), with bounds as
%   from runs_/3 for each of Vars; `unknown`; or `hooked`, as for optimise_/7.

%!  switches_(+State:compound, +Vars:list(var), +Switches:list, +Question, +Settings:list,
%!            -Result) is semidet.
%
%   Vars include the open Switches. If Question is `core`, Result is `solution`, minimal(Places)
%   or conflicting(Places). If it is the most correction sets to find, Result is complete(Sets)
%   or partial(Sets). It is `unknown` at a limit, and where the learner cannot answer.

%!  has_clipped_(+State:compound) is semidet.
%
%   Since the store was empty, a finite bound has been too large to keep.

%!  has_wishes_(+State:compound) is semidet.
%!  has_assumptions_(+State:compound) is semidet.
%!  wishes_(+State:compound, +Vars:list(var), +Decided:boolean, -Wishes:list) is det.
%!  awaken_wishes_(+State:compound, +Truths:list(var), -Fixed:list) is semidet.
%!  close_wishes_(+State:compound) is det.
%
%   Wishes has a term wish(Id, Weight, Truth) for each that is connected to Vars or has
%   no open variable; with Decided, for each open one that labeling Vars would decide.
%   Until it is awakened, a wish does not constrain its truth value. Closing takes those without an open variable out of later searches.

%!  start_trace_(+State:compound, +Costs:nonneg) is det.
%!  end_trace_(+State:compound, -Samples:list) is det.

%!  label_(+State:compound, +Vars:list(var), +Ordering:list(integer), +Resumed:list(var),
%!         -Path:list, -Values:list(integer)) is semidet.
%!  minimum_(+State:compound, +Vars:list(var), +Ordering:list(integer), +Index:integer,
%!           -Least) is semidet.
%
%   See c/solve/labeling.h. Path has take(Branch) for a choice and skip(Branch)
%   for one that is refuted; it stays unbound if local search found the solution.
%   Values stays unbound if the path ends at an overflow.

%!  hint_(+State:compound, +Vars:list(var), +Integers:list(integer)) is det.
%!  violated_(+State:compound, -Ids:list(integer)) is det.
