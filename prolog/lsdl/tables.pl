:- module(lsdl_tables,
          [ post_tuples/2,              % +Tuples, +Relation
            transpose_rows/2            % +Rows, -Columns
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(domains).
:- use_module(store).

/** <module> Lists of lists: table constraints and transposition */

%!  post_tuples(+Tuples:list(list), +Relation:list(list(integer))) is semidet.
%
%   A tuple can only match rows of its own length.

post_tuples(Tuples, Relation) :-
    must_be(list, Tuples),
    maplist(must_be_operands, Tuples),
    must_be_integer_rows(Relation),
    partition(ground, Tuples, Ground, Open),
    maplist(is_row(Relation), Ground),
    (   Open == []
    ->  true
    ;   map_list_to_pairs(length, Open, Pairs),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        maplist(tables_form(Relation), Groups, Forms),
        post(tuples_in(Tuples, Relation), Forms)
    ).

% must_be/2 is slow on large tables, so it only gets to explain what is wrong.
must_be_integer_rows(Rows) :-
    (   is_list(Rows),
        integer_rows(Rows)
    ->  true
    ;   must_be(list(list(integer)), Rows)
    ).

integer_rows([]).
integer_rows([Row|Rows]) :-
    is_list(Row),
    integers(Row),
    integer_rows(Rows).

integers([]).
integers([Integer|Integers]) :-
    integer(Integer),
    integers(Integers).

is_row(Relation, Tuple) :-
    memberchk(Tuple, Relation).

tables_form(Relation, Arity-Tuples, tables([Arity], Operands, Cells)) :-
    append(Tuples, Operands),
    cells(Relation, Arity, Cells).

cells([], _, []).
cells([Row|Rows], Arity, Cells) :-
    (   length(Row, Arity)
    ->  append(Row, More, Cells)
    ;   More = Cells
    ),
    cells(Rows, Arity, More).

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
