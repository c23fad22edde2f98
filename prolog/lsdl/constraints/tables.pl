:- module(lsdl_tables,
          [ post_tuples/2,              % +Tuples, +Relation
            transpose_rows/2            % +Rows, -Columns
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(pairs)).
:- use_module('../kernel/core').
:- use_module(domains).
:- use_module('../kernel/store').

/** <module> Lists of lists: table constraints and transposition */

%!  post_tuples(+Tuples:list(list), +Relation:list(list(integer))) is semidet.
%
%   A tuple can only match rows of its own length.

post_tuples(Tuples, Relation) :-
    must_be(list, Tuples),
    maplist(must_be_operands, Tuples),
    must_be_integer_rows(Relation),
    open_tuples(Tuples, Relation, Pairs),
    (   Pairs == []
    ->  true
    ;   keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        maplist(tables_form(Relation), Groups, Forms),
        term_variables(Tuples, Vars),
        post_with_new(tuples_in(Tuples, Relation), Vars, [], Forms)
    ).

% must_be/2 is slow on large tables, so it only gets to explain what is wrong.
must_be_integer_rows(Rows) :-
    (   integer_rows_(Rows)
    ->  true
    ;   must_be(list(list(integer)), Rows)
    ).

% Pairs each with its length. Fails if a ground one is no row.
open_tuples([], _, []).
open_tuples([Tuple|Tuples], Relation, Pairs) :-
    (   ground(Tuple)
    ->  memberchk(Tuple, Relation),
        Pairs = More
    ;   length(Tuple, Arity),
        Pairs = [Arity-Tuple|More]
    ),
    open_tuples(Tuples, Relation, More).

tables_form(Relation, Arity-Tuples, tables([Arity], rows(Arity, Tuples), rows(Arity, Relation))).

%!  transpose_rows(+Rows:list(list), -Columns:list(list)) is semidet.
%
%   Fails if the rows differ in length.

transpose_rows(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|_]
    ->  foldl(column, First, Columns, Rows, Rests),
        maplist(==([]), Rests)
    ;   Columns = []
    ).

column(_, Column, Rows, Rests) :-
    maplist(head_and_tail, Rows, Column, Rests).

head_and_tail([Head|Tail], Head, Tail).
