:- module(lsdl_safety,
          [ accepted/2,                 % ?Library, ?Indicator
            calls_back/2,               % ?Library, ?Template
            refused/2                   % ?Library, ?Indicator
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).

/** <module> Which public predicates a sandboxed program may call

Every export of a public library is in one of these three tables, under that library's
module. lsdl/kernel/sandbox.pl tells them to library(sandbox).
*/

%!  accepted(?Library:atom, ?Indicator) is nondet.
%
%   The predicate treats all its arguments as data, and changes nothing but the store.

accepted(Library, Indicator) :-
    data_only(Library, Indicators),
    member(Indicator, Indicators).

data_only(lsdl, [(in)/2, (ins)/2, (in_set)/2]).
data_only(lsdl, [(#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2]).
data_only(lsdl, [sum/3, scalar_product/4, tuples_in/2, element/3, zcompare/3, transpose/2]).
data_only(lsdl, [all_different/1, all_distinct/1, global_cardinality/2, global_cardinality/3]).
data_only(lsdl, [circuit/1, serialized/2, cumulative/1, cumulative/2, disjoint2/1]).
data_only(lsdl, [automaton/3, automaton/8, chain/2, lex_chain/1]).
data_only(lsdl, [indomain/1, label/1, labeling/2, lsdl_solve/1, lsdl_value/2]).
data_only(lsdl, [fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2, fd_set/2]).
data_only(lsdl, [is_fdset/1, empty_fdset/1, empty_interval/2, fdset_parts/4, fdset_interval/3]).
data_only(lsdl, [fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2, fdset_member/2]).
data_only(lsdl, [list_to_fdset/2, fdset_to_list/2, range_to_fdset/2, fdset_to_range/2]).
data_only(lsdl, [fdset_add_element/3, fdset_del_element/3, fdset_complement/2, fdset_subtract/3]).
data_only(lsdl, [fdset_union/2, fdset_union/3, fdset_intersection/3]).
data_only(lsdl, [fdset_disjoint/2, fdset_intersect/2, fdset_subset/2, fdset_eq/2]).
data_only(lsdl, [lsdl_status/1, lsdl_conflicts/1, lsdl_hint/2, lsdl_option/1, lsdl_statistics/2]).
data_only(lsdl, [lsdl_retract/1, lsdl_assumptions/1, lsdl_why/0, lsdl_why/1]).
data_only(lsdl, [lsdl_possible/2, lsdl_diverse/3]).
data_only(lsdl_general, [illegal/2, atmost/3, atleast/3, among/4]).
data_only(lsdl_globals, [minimum/2, maximum/2, minimum_arg/2, maximum_arg/2, sorting/3]).
data_only(lsdl_globals, [count/4, nvalue/2, all_different_except_0/1, sliding_sum/4]).
data_only(lsdl_globals, [value_precede_chain/2, assignment/2, subcircuit/1, routes/2, routes/3]).
data_only(lsdl_globals, [bin_packing/2, diffn/1, diffn/2, cumulatives/2, cumulatives/3]).
data_only(lsdl_globals, [optional_cumulative/1, optional_cumulative/2, serialized_with_setups/3]).
data_only(lsdl_globals, [flexible_tasks/1, flexible_tasks/2]).
% What goal expansion makes of comparisons.
data_only(lsdl_arithmetic, [post_equation/2]).

%!  calls_back(?Library:atom, ?Template:compound) is nondet.
%
%   The predicate is accepted if its arguments are. In Template, each is one of
%
%     - `data`
%     - `goal`, or `goals` for a list of them
%     - `constraint`, as lsdl_soft/2 takes it
%     - `truth`, as a connective takes it
%     - `comparison`, such as #</2 with any sides
%     - `option`, or `options` for a list of them, from lsdl/kernel/option_table.pl
%     - options(Own), where the list Own has the names of more options, which are data

calls_back(lsdl, '#\\'(truth)).
calls_back(lsdl, '#/\\'(truth, truth)).
calls_back(lsdl, '#\\/'(truth, truth)).
calls_back(lsdl, '#\\'(truth, truth)).
calls_back(lsdl, '#==>'(truth, truth)).
calls_back(lsdl, '#<=='(truth, truth)).
calls_back(lsdl, '#<==>'(truth, truth)).
calls_back(lsdl, lsdl_constraint(goal)).
calls_back(lsdl, lsdl_batch(goal)).
calls_back(lsdl, lsdl_soft(constraint, data)).
calls_back(lsdl, lsdl_assume(constraint, data)).
calls_back(lsdl, lsdl_solve(data, options)).
calls_back(lsdl, lsdl_value(data, data, options)).
calls_back(lsdl, lsdl_explain(goals, data)).
calls_back(lsdl, lsdl_explain(goals, data, options)).
calls_back(lsdl, lsdl_why(data, options([count]))).
calls_back(lsdl, lsdl_why_not(constraint)).
calls_back(lsdl, lsdl_why_not(constraint, data)).
calls_back(lsdl, lsdl_why_not(constraint, data, options([count]))).
calls_back(lsdl, lsdl_rule(data, constraint)).
calls_back(lsdl, lsdl_possible(data, data, options)).
calls_back(lsdl, lsdl_diverse(data, data, data, options([within]))).
calls_back(lsdl, lsdl_repairs(goals, data)).
calls_back(lsdl, lsdl_repairs(goals, data, options([count]))).
calls_back(lsdl, lsdl_set_option(option)).
calls_back(lsdl_arithmetic, post_comparison(comparison)).

%!  refused(?Library:atom, ?Indicator) is nondet.

% These belong to the server's own toplevel.
refused(lsdl, lsdl_conversation/1).
refused(lsdl, lsdl_drop/1).
refused(lsdl, lsdl_interactive/0).
refused(lsdl, lsdl_leave/0).
refused(lsdl, lsdl_load/1).
refused(lsdl, lsdl_posted/0).
refused(lsdl, lsdl_redo/0).
refused(lsdl, lsdl_reset/0).
refused(lsdl, lsdl_save/1).
refused(lsdl, lsdl_undo/0).
% These read or write files.
refused(lsdl_plot, _).
refused(lsdl_flatzinc, _).
