:- module(lsdl_assignment,
          [ all_distinct/1,             % +Vars
            element/3,                  % ?Index, +List, ?Value
            global_cardinality/2,       % +Vars, +Pairs
            global_cardinality/3,       % +Vars, +Pairs, +Options
            circuit/1                   % +Successors
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(domains).
:- use_module('../kernel/store').

/** <module> Constraints that assign values to places */

%!  all_distinct(+Vars:list(integer)) is semidet.
%
%   No two of Vars are equal. Unlike all_different/1, this removes every value
%   that no such assignment of Vars has.

all_distinct(Vars) :-
    must_be_operands(Vars),
    (   ground(Vars)
    ->  is_set(Vars)
    ;   post(all_distinct(Vars))
    ).

%!  element(?Index:integer, +List:list(integer), ?Value:integer) is semidet.
%
%   Value is the item of List at Index, which counts from 1. Items may be
%   variables.

element(Index, List, Value) :-
    must_be(list, List),
    must_be_operand(Index),
    List \== [],
    must_be_operands([Value|List]),
    (   integer(Index)
    ->  length(List, Length),
        between(1, Length, Index),
        nth1(Index, List, Value),
        (   var(Value)
        ->  post_domain([Value], inf..sup)
        ;   true
        )
    ;   post(element(Index, List, Value), element([Index], List, [Value]))
    ).

%!  global_cardinality(+Vars:list(integer), +Pairs:list(pair)) is semidet.
%!  global_cardinality(+Vars:list(integer), +Pairs:list(pair), +Options:list) is semidet.
%
%   Pairs has terms Key-Count with different integer keys. Each of Vars is a key,
%   and each key is taken Count times. A count may be a variable. Options are
%
%     - consistency(value)
%       Prune by counting each key on its own, instead of by matching.
%     - cost(?Cost, +Matrix)
%       Matrix has a row of integers for each of Vars, with a column for each of
%       Pairs. Cost is the sum of the entries that the values of Vars select.
%
%   Other options are ignored.
%
%   @error domain_error(gcc_pair, Term) if Pairs has a Term that is no pair.
%   @error domain_error(gcc_unique_key_pairs, Pairs) if a key occurs twice.

global_cardinality(Vars, Pairs) :-
    cardinality_form(Vars, Pairs, 1, Form),
    post(global_cardinality(Vars, Pairs), Form).

global_cardinality(Vars, Pairs, Options) :-
    must_be(list, Options),
    maplist(must_be(nonvar), Options),
    (   member(Option, Options),
        Option == consistency(value)
    ->  Matching = 0,
        Used = [Option|Costs]
    ;   Matching = 1,
        Used = Costs
    ),
    cardinality_form(Vars, Pairs, Matching, Form),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  Costs = [cost(Cost, Matrix)],
        cost_forms(Vars, Pairs, Matrix, Cost, Forms)
    ;   Costs = [],
        Forms = []
    ),
    post(global_cardinality(Vars, Pairs, Used), [Form|Forms]).

cardinality_form(Vars, Pairs, Matching, cardinality(Vars, Keys, Counts, [Matching])) :-
    must_be_operands(Vars),
    must_be(list, Pairs),
    maplist(must_be_key_and_count, Pairs),
    sort(1, @<, Pairs, Sorted),
    (   same_length(Pairs, Sorted)
    ->  pairs_keys_values(Sorted, Keys, Counts)
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ).

must_be_key_and_count(Pair) :-
    (   Pair = Key-Count
    ->  must_be(integer, Key),
        must_be_operand(Count)
    ;   domain_error(gcc_pair, Pair)
    ).

cost_forms(Vars, Pairs, Matrix, Cost, Forms) :-
    must_be(list(list(integer)), Matrix),
    pairs_keys(Pairs, Keys),
    maplist(entry_form(Keys), Vars, Matrix, Entries, EntryForms),
    foldl(add, Entries, 0, Sum),
    append(EntryForms, [#=(Cost, Sum)], Forms).

entry_form(Keys, Var, Row, Entry, tables([2], [Var, Entry], Cells)) :-
    interleave(Keys, Row, Cells).

% A key beyond the end of a row has no cost, so the row's variable cannot take it.
interleave([Key|Keys], [Entry|Entries], [Key, Entry|Cells]) :-
    !,
    interleave(Keys, Entries, Cells).
interleave(_, _, []).

add(Entry, Sum, Sum+Entry).

%!  circuit(+Successors:list(integer)) is semidet.
%
%   The Nth of Successors is the node that follows node N, counting from 1, on
%   one cycle through all nodes.

circuit(Successors) :-
    must_be_operands(Successors),
    post(circuit(Successors)).
