:- module(lsdl_flatzinc_globals,
          [ global/3,                   % +Call, -Types, +Annotations
            post_table/2                % +Tuples, +Cells
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../lsdl').
:- autoload('../globals', [ all_different_except_0/1, assignment/2, bin_packing/2, nvalue/2,
                            optional_cumulative/2, sorting/3, subcircuit/1,
                            value_precede_chain/2
                          ]).
:- use_module(builtins).
:- use_module(reader).
:- use_module(scheduling).

/** <module> The global constraints that MiniZinc passes on whole

To add one, declare it in a file of minizinc/mznlib/ and give it a clause of global/3.
*/

%!  global(+Call:compound, -Types:list, +Annotations:list) is semidet.
%
%   Post Call, whose arguments have Types.

global(fzn_all_different_int(Xs), [array(var_int)], Annotations) :-
    (   ( memberchk(domain, Annotations) ; memberchk(domain_propagation, Annotations) )
    ->  all_distinct(Xs)
    ;   all_different(Xs)
    ).
global(lsdl_circuit(Successors), [array(var_int)], _) :-
    Successors \= [_],
    circuit(Successors).
global(lsdl_subcircuit(Successors), [array(var_int)], _) :-
    subcircuit(Successors).
global(fzn_alldifferent_except_0(Xs), [array(var_int)], _) :-
    all_different_except_0(Xs).
global(fzn_nvalue(Count, Xs), [var_int, array(var_int)], _) :-
    nvalue(Count, Xs).
global(fzn_value_precede_chain_int(Values, Xs), [array(int), array(var_int)], _) :-
    value_precede_chain(Values, Xs).
global(lsdl_bin_packing_load(Loads, Places, Sizes, First),
       [array(var_int), array(var_int), array(int), int], _) :-
    must_be_as_long([Places, Sizes]),
    maplist(item, Places, Sizes, Items),
    foldl(bin, Loads, Bins, First, _),
    bin_packing(Items, Bins).
global(lsdl_inverse(Xs, Ys), [array(var_int), array(var_int)], _) :-
    same_length(Xs, Ys),
    assignment(Xs, Ys).
global(fzn_sort(Xs, Ys), [array(var_int), array(var_int)], _) :-
    must_be_as_long([Xs, Ys]),
    sorting(Xs, _, Ys).
global(lsdl_optional_cumulative(Presences, Starts, Durations, Uses, Limit),
       [array(var_bool), array(var_int), array(var_int), array(var_int), var_int], _) :-
    must_be_as_long([Presences, Starts, Durations, Uses]),
    transpose([Starts, Durations, Uses, Presences], Rows),
    maplist(optional_task, Rows, Tasks),
    optional_cumulative(Tasks, [limit(Limit)]).
global(lsdl_table(Xs, Cells), [array(var_int), array(int)], _) :-
    post_table([Xs], Cells).
global(lsdl_regular(Xs, Labels, Targets, Start, Finals),
       [array(var_int), set, array(int), int, set], _) :-
    maplist(only_target, Targets, Choices),
    regular(Xs, Labels, Choices, Start, Finals).
global(lsdl_regular_nfa(Xs, Labels, Targets, Start, Finals),
       [array(var_int), set, array(set), int, set], _) :-
    length(Targets, Most),
    maplist(states(Most), Targets, Choices),
    regular(Xs, Labels, Choices, Start, Finals).
global(fzn_global_cardinality(Xs, Cover, Counts),
       [array(var_int), array(int), array(var_int)], _) :-
    must_be_as_long([Cover, Counts]),
    cardinality(Xs, Cover, Counts),
    % MiniZinc's definition says so, which matters if Cover has a value twice.
    ( is_set(Cover) -> true ; length(Xs, Length), sum(Counts, #=<, Length) ).
global(fzn_global_cardinality_low_up(Xs, Cover, Lows, Highs),
       [array(var_int), array(int), array(int), array(int)], _) :-
    must_be_as_long([Cover, Lows, Highs]),
    maplist(within, Lows, Highs, Counts),
    cardinality(Xs, Cover, Counts).
global(fzn_lex_less_int(Xs, Ys), [array(var_int), array(var_int)], _) :-
    lex(Xs, Ys, <).
global(fzn_lex_lesseq_int(Xs, Ys), [array(var_int), array(var_int)], _) :-
    lex(Xs, Ys, =<).
global(fzn_cumulative(Starts, Durations, Uses, Limit),
       [array(var_int), array(var_int), array(var_int), var_int], _) :-
    must_be_as_long([Starts, Durations, Uses]),
    post_cumulative(Starts, Durations, Uses, Limit).
global(fzn_disjunctive(Starts, Durations), [array(var_int), array(var_int)], _) :-
    must_be_as_long([Starts, Durations]),
    post_disjunctive(Starts, Durations).
global(fzn_disjunctive_strict(Starts, Durations), [array(var_int), array(var_int)], _) :-
    must_be_as_long([Starts, Durations]),
    post_strictly_disjunctive(Starts, Durations).
global(fzn_diffn(Xs, Ys, Widths, Heights),
       [array(var_int), array(var_int), array(var_int), array(var_int)], _) :-
    must_be_as_long([Xs, Ys, Widths, Heights]),
    post_diffn(strict, Xs, Ys, Widths, Heights).
global(fzn_diffn_nonstrict(Xs, Ys, Widths, Heights),
       [array(var_int), array(var_int), array(var_int), array(var_int)], _) :-
    must_be_as_long([Xs, Ys, Widths, Heights]),
    post_diffn(nonstrict, Xs, Ys, Widths, Heights).

%!  post_table(+Tuples:list(list), +Cells:list(integer)) is semidet.
%
%   Each of Tuples is a row. They have one length, and the rows follow each other in Cells.

post_table([Tuple|Tuples], Cells) :-
    length(Tuple, Arity),
    rows(Cells, Arity, Rows),
    tuples_in([Tuple|Tuples], Rows).

item(Place, Size, item(Place, Size)).

bin(Load, bin(Id, Load), Id, Next) :-
    Next is Id + 1.

optional_task([Start, Duration, Use, Present], task(Start, Duration, _, Use, Present)).

rows(Cells, Width, Rows) :-
    length(Cells, Count),
    (   Width > 0,
        Count mod Width =:= 0
    ->  split(Cells, Width, Rows)
    ;   domain_error(rows_of_length(Width), Count)
    ).

split([], _, []) :- !.
split(Cells, Width, [Row|Rows]) :-
    take(Width, Cells, Row, Rest),
    split(Rest, Width, Rows).

take(Count, List, Prefix, Rest) :-
    (   Count =:= 0
    ->  Prefix = [],
        Rest = List
    ;   List = [Item|Items],
        Prefix = [Item|More],
        Left is Count - 1,
        take(Left, Items, More, Rest)
    ).

% State 0 rejects.
only_target(Target, Choices) :-
    ( Target =:= 0 -> Choices = [] ; Choices = [Target] ).

% A state beyond Most has no row, and so rejects too.
states(Most, Set, States) :-
    set_runs(Set, Runs),
    findall(State,
            ( member(Low-High, Runs),
              First is max(Low, 1),
              Last is min(High, Most),
              between(First, Last, State)
            ),
            States).

% Choices has a row for each state from 1, with the next states for each of Labels.
regular(Xs, Labels, Choices, Start, Finals) :-
    set_runs(Labels, Runs),
    (   Runs = [First-Last]
    ->  Width is Last - First + 1
    ;   domain_error(range, Labels)
    ),
    rows(Choices, Width, Rows),
    findall(arc(From, Label, To),
            ( nth1(From, Rows, Row),
              nth0(Column, Row, Targets),
              member(To, Targets),
              Label is First + Column
            ),
            Arcs),
    Finals = set(Accepting),
    findall(sink(State), ( nth1(State, Rows, _), State in Accepting ), Sinks),
    automaton(Xs, [source(Start)|Sinks], Arcs).

within(Low, High, Count) :-
    Count in Low..High.

% MiniZinc allows values outside the cover. If they are few, each gets a count of its own.
cardinality(Xs, Cover, Counts) :-
    pairs_keys_values(Listed, Cover, Counts),
    keysort(Listed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(one_count, Groups, Pairs),
    pairs_keys(Pairs, Keys),
    length(Keys, Count),
    Most is 2*Count + 100,
    (   possible_values(Xs, Most, Values)
    ->  ord_subtract(Values, Keys, Others),
        pairs_keys(Free, Others),
        append(Pairs, Free, All),
        global_cardinality(Xs, All)
    ;   maplist(count(Xs), Pairs)
    ).

one_count(Key-[Count|Others], Key-Count) :-
    maplist(#=(Count), Others).

possible_values(Xs, Most, Values) :-
    maplist(fd_set, Xs, Sets0),
    sort(Sets0, Sets),
    fdset_union(Sets, Union),
    fdset_size(Union, Size),
    integer(Size),
    Size =< Most,
    fdset_to_list(Union, Values).

count(Xs, Value-Count) :-
    maplist(equals(Value), Xs, Truths),
    sum(Truths, #=, Count).

equals(Value, X, Truth) :-
    Truth #<==> X #= Value.

% If the common parts are equal, the lengths decide. A last pair of constants says how.
lex(Xs, Ys, Order) :-
    length(Xs, XLength),
    length(Ys, YLength),
    Common is min(XLength, YLength),
    ( call(Order, XLength, YLength) -> XEnd-YEnd = []-[] ; XEnd-YEnd = [1]-[0] ),
    maplist(with_end(Common), [Xs, Ys], [XEnd, YEnd], Lists),
    lex_chain(Lists).

with_end(Length, List, End, Ended) :-
    length(Prefix, Length),
    append(Prefix, _, List),
    append(Prefix, End, Ended).
