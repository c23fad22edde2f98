:- module(lsdl_globals,
          [ minimum/2,                  % ?Min, +Vars
            maximum/2,                  % ?Max, +Vars
            minimum_arg/2,              % +Vars, ?Index
            maximum_arg/2,              % +Vars, ?Index
            value_precede_chain/2,      % +Values, +Vars
            sorting/3,                  % +Vars, ?Places, ?Sorted
            count/4,                    % ?Value, +Vars, +Relation, ?Count
            nvalue/2,                   % ?Count, +Vars
            all_different_except_0/1,   % +Vars
            sliding_sum/4,              % ?Low, ?High, +Size, +Vars
            assignment/2,               % ?Xs, ?Ys
            subcircuit/1,               % +Successors
            routes/2,                   % +Firsts, +Nexts
            routes/3,                   % +Firsts, +Nexts, +Options
            bin_packing/2,              % +Items, +Bins
            diffn/1,                    % +Boxes
            diffn/2,                    % +Boxes, +Options
            cumulatives/2,              % +Tasks, +Machines
            cumulatives/3,              % +Tasks, +Machines, +Options
            optional_cumulative/1,      % +Tasks
            optional_cumulative/2,      % +Tasks, +Options
            flexible_tasks/1,           % +Tasks
            flexible_tasks/2,           % +Tasks, +Options
            serialized_with_setups/3    % +Starts, +Durations, +Setups
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../lsdl', []).
:- use_module(constraints/counting, []).
:- use_module(constraints/decomposition).
:- use_module(constraints/machines, []).
:- use_module(constraints/ordering, []).
:- use_module(constraints/packing, []).
:- use_module(constraints/resources, []).
:- use_module(constraints/routing, []).

/** <module> Global constraints that library(clpfd) lacks

Those that SICStus Prolog has keep its names and order of arguments. Each can be reified,
wished for and assumed. Post domains first: a constraint picks its form by them.
*/

:- multifile lsdl_reification:global/2.

term_expansion(every_export_is_reifiable, Clauses) :-
    module_property(lsdl_globals, exports(Exports)),
    findall(lsdl_reification:global(Head, lsdl_globals),
            ( member(Name/Arity, Exports), functor(Head, Name, Arity) ),
            Clauses).

every_export_is_reifiable.

%!  minimum(?Min:integer, +Vars:list(integer)) is semidet.
%!  maximum(?Max:integer, +Vars:list(integer)) is semidet.
%
%   Min is the least of Vars, and Max the greatest. Fails if there are none.

minimum(Min, Vars) :- post_decomposed(minimum(Min, Vars)).
maximum(Max, Vars) :- post_decomposed(maximum(Max, Vars)).

%!  minimum_arg(+Vars:list(integer), ?Index:integer) is semidet.
%!  maximum_arg(+Vars:list(integer), ?Index:integer) is semidet.
%
%   Index, which counts from 1, is the first place of the least or the greatest of Vars.

minimum_arg(Vars, Index) :- post_decomposed(minimum_arg(Vars, Index)).
maximum_arg(Vars, Index) :- post_decomposed(maximum_arg(Vars, Index)).

%!  value_precede_chain(+Values:list(integer), +Vars:list(integer)) is semidet.
%
%   Each of Values but the first occurs in Vars only after the one before it has. Vars may
%   have other values too. This breaks the symmetry of values that are interchangeable.
%
%   @error domain_error(distinct_values, Values) if a value is listed twice.

value_precede_chain(Values, Vars) :- post_decomposed(value_precede_chain(Values, Vars)).

%!  sorting(+Vars:list(integer), ?Places:list(integer), ?Sorted:list(integer)) is semidet.
%
%   Sorted is Vars in ascending order, and Places is a permutation that has the place of
%   each of Vars in it. Equal values may take their places in any order.
%
%   ```
%   ?- sorting([30,10,20], Places, Sorted).
%   Places = [3, 1, 2], Sorted = [10, 20, 30].
%   ```

sorting(Vars, Places, Sorted) :-
    shape_alike([Vars, Places, Sorted]),
    post_decomposed(sorting(Vars, Places, Sorted)).

% Unbound lists get the length of one that is given.
shape_alike(Lists) :-
    (   member(Model, Lists),
        is_list(Model)
    ->  include(var, Lists, Unbound),
        maplist(same_length(Model), Unbound)
    ;   true
    ).

%!  count(?Value:integer, +Vars:list(integer), +Relation:atom, ?Count:integer) is semidet.
%
%   The number of Vars that equal Value stands in Relation, one of the six comparisons,
%   to Count.

count(Value, Vars, Relation, Count) :- post_decomposed(count(Value, Vars, Relation, Count)).

%!  nvalue(?Count:integer, +Vars:list(integer)) is semidet.
%
%   Vars have Count different values.

nvalue(Count, Vars) :- post_decomposed(nvalue(Count, Vars)).

%!  all_different_except_0(+Vars:list(integer)) is semidet.
%
%   No two of Vars are equal, unless they are 0.

all_different_except_0(Vars) :- post_decomposed(all_different_except_0(Vars)).

%!  sliding_sum(?Low:integer, ?High:integer, +Size:positive_integer,
%!              +Vars:list(integer)) is semidet.
%
%   Any Size consecutive Vars add up to at least Low and at most High.

sliding_sum(Low, High, Size, Vars) :- post_decomposed(sliding_sum(Low, High, Size, Vars)).

%!  assignment(?Xs:list(integer), ?Ys:list(integer)) is semidet.
%
%   Xs and Ys are inverse permutations of 1 to their length: the Ith of Xs is J just if the
%   Jth of Ys is I. One of the lists may be unbound.

assignment(Xs, Ys) :-
    shape_alike([Xs, Ys]),
    post_decomposed(assignment(Xs, Ys)).

%!  subcircuit(+Successors:list(integer)) is semidet.
%
%   As circuit/1, but a node that is its own successor is left out. All may be.

subcircuit(Successors) :- post_decomposed(subcircuit(Successors)).

%!  routes(+Firsts:list(integer), +Nexts:list(integer)) is semidet.
%!  routes(+Firsts:list(integer), +Nexts:list(integer), +Options:list) is semidet.
%
%   Vehicles leave a depot and return to it, and between them visit each customer once.
%   The depot is stop 0, and customers count from 1. Firsts has the first stop of each vehicle,
%   which is 0 if it stays. Nexts has the stop that follows each customer.
%
%   A Matrix has a row for each stop that a leg starts at, and a column for each that it ends
%   at, the depot first. A vehicle that stays has one leg, from the depot to the depot.
%   Each option may be given several times:
%
%     - cost(?Cost, +Matrix)
%       Cost is the sum of the entries of all legs.
%     - load(+Demands, ?Capacity)
%       Each customer has a demand of at least 0, and those on a route add up to at most
%       Capacity. That may also be a list, with one for each vehicle.
%     - time(?Opens, +Times, ?Closes, +Matrix)
%       Vehicles leave at Opens or later, are at each customer at its time, and are back by
%       Closes. A leg takes at least its entry, which includes the service at its start.
%
%   ```
%   ?- routes([A,B], [X,Y,Z], [load([4,4,5], [8,5])]), A = 2.
%   A = 2, B = 3, X = Z, Y = 1, Z = 0.
%   ```

routes(Firsts, Nexts) :- post_decomposed(routes(Firsts, Nexts)).
routes(Firsts, Nexts, Options) :- post_decomposed(routes(Firsts, Nexts, Options)).

%!  bin_packing(+Items:list(compound), +Bins:list(compound)) is semidet.
%
%   Each of Items is item(Bin, Size), with a Size of at least 0. Each of Bins is bin(Id, Load),
%   with an integer Id of its own. Each item's Bin is an Id, and Load is the total size of
%   the items in that bin. So a bin's capacity is the greatest value of its Load.

bin_packing(Items, Bins) :- post_decomposed(bin_packing(Items, Bins)).

%!  diffn(+Boxes:list(list(pair))) is semidet.
%!  diffn(+Boxes:list(list(pair)), +Options:list) is semidet.
%
%   No two of Boxes overlap. A box has a pair Origin-Length for each dimension, with a Length
%   of at least 0. The option is
%
%     - strict(+Boolean)
%       With `true`, of any two boxes one ends before the other starts in some dimension.
%       With `false`, the default, a box with a length of 0 may lie anywhere.

diffn(Boxes) :- post_decomposed(diffn(Boxes)).
diffn(Boxes, Options) :- post_decomposed(diffn(Boxes, Options)).

%!  cumulatives(+Tasks:list(compound), +Machines:list(compound)) is semidet.
%!  cumulatives(+Tasks:list(compound), +Machines:list(compound), +Options:list) is semidet.
%
%   Each of Tasks is task(Start, Duration, End, Use, Machine), where Duration is at least 0,
%   End is Start + Duration, and Use may be negative. Each of Machines is machine(Id, Limit),
%   with an integer Id of its own, and each task's Machine is an Id. Whenever a task runs on
%   a machine, Limit bounds the total use of those that do. Options are
%
%     - bound(+Bound)
%       Whether limits are `lower` bounds, the default, or `upper` ones.
%
%   SICStus Prolog's prune/1, generalization/1 and task_intervals/1 are accepted and ignored.

cumulatives(Tasks, Machines) :- post_decomposed(cumulatives(Tasks, Machines)).
cumulatives(Tasks, Machines, Options) :- post_decomposed(cumulatives(Tasks, Machines, Options)).

%!  optional_cumulative(+Tasks:list(compound)) is semidet.
%!  optional_cumulative(+Tasks:list(compound), +Options:list) is semidet.
%
%   As cumulative/2, for tasks that may be absent. Each is task(Start, Duration, End, Use,
%   Present), and uses nothing if Present is 0 rather than 1. Either way, End is Start + Duration,
%   and Duration and Use are at least 0. The option is
%
%     - limit(?Limit)
%       The most that may be in use at a time, at least 0. Default `1`.

optional_cumulative(Tasks) :- post_decomposed(optional_cumulative(Tasks)).
optional_cumulative(Tasks, Options) :- post_decomposed(optional_cumulative(Tasks, Options)).

%!  flexible_tasks(+Tasks:list(compound)) is semidet.
%!  flexible_tasks(+Tasks:list(compound), +Options:list) is semidet.
%
%   Each task runs on one of several machines, and a machine runs one task at a time. A task is
%   task(Start, Duration, End, Machine, Modes). Modes is a list of pairs of an integer for
%   a machine and a positive integer for the time that the task takes there. Machine-Duration
%   is one of them, and End is Start + Duration. Options are
%
%     - setups(+Kinds, +Matrix)
%       Kinds has the kind of each task, from 1. Between a task of kind I and the next on its
%       machine, of kind J, passes at least the time in row I and column J of Matrix.
%     - setups(+Machine, +Kinds, +Matrix)
%       The same for one machine, in the place of setups/2.
%
%   ```
%   ?- S in 0..1, flexible_tasks([task(0,_,_,1,[1-5]), task(S,D,_,M,[1-2,2-7])]).
%   D = 7, M = 2, ...
%   ```

flexible_tasks(Tasks) :- post_decomposed(flexible_tasks(Tasks)).
flexible_tasks(Tasks, Options) :- post_decomposed(flexible_tasks(Tasks, Options)).

%!  serialized_with_setups(+Starts:list(integer), +Durations:list(positive_integer),
%!                         +Setups:list(list(nonneg))) is semidet.
%
%   Tasks run one at a time. If task J is the next after task I, it starts no sooner than the
%   time in row I and column J of Setups after that has ended.

serialized_with_setups(Starts, Durations, Setups) :-
    post_decomposed(serialized_with_setups(Starts, Durations, Setups)).
