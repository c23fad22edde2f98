:- module(test_flatzinc_reader, []).

/** <module> Whatever a FlatZinc file holds, it is read or refused with its line

`LSDL_FUZZ` is the number of mutated files to try.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/flatzinc)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/minizinc).
:- use_module(support/subprocess).

sample([ "% Caf\xe9\",
         "predicate lsdl_table(array [int] of var int: x, array [int] of int: rows);",
         "int: k = 0x10; set of int: s = {1, 3}; float: f = -1.5e3; bool: t = true;",
         "array [1..2] of int: c = [1, -0o1];",
         "array [1..2] of set of int: d = [1..2, {}];",
         "var 1..3: x :: output_var; var {0, 2, 5}: y :: note(\"a \\\" b\", [f(1.0)]);",
         "var bool: b :: is_defined_var; var int: z = y;",
         "array [1..3] of var int: a :: output_array([1..3]) = [x, y, 2];",
         "constraint int_lin_le_reif(c, [a[1], z], -2, b) :: defines_var(b);",
         "constraint bool_clause([b], [t]); constraint set_in(x, s);",
         "constraint fzn_all_different_int(a); constraint int_le(y, k);",
         "constraint lsdl_table([x, y], [1, 5, 3, 0, 1, 2]);",
         "constraint lsdl_regular_nfa([x], 1..2, d, 1, {1});",
         "constraint fzn_cumulative([x, y], [2, x], [1, 1], x);",
         "constraint fzn_global_cardinality(a, [1], [x]); constraint int_pow(x, y, x);",
         "solve :: int_search(a, first_fail, indomain_min, complete) :: warm_start([x], [1])",
         "  minimize z;"
       ]).

saved_as(Options, Newline, Values) :-
    sample(Lines),
    atomic_list_concat(Lines, Newline, Text),
    in_scratch_directory(Directory,
        ( directory_file_path(Directory, 'saved.fzn', File),
          setup_call_cleanup(open(File, write, Out, Options), write(Out, Text), close(Out)),
          lsdl_load_flatzinc(File, Model)
        )),
    named_solutions(Model, [a, b], Values).

nested(Depth, Text) :-
    format(string(Text), "var bool: b :: ~*c~*c;", [Depth, 0'[, Depth, 0']]).

% refused(Text, Formal)
refused("var 1..3 x;", syntax_error('expected `:`, found `x`')).
refused("var bool: v;", syntax_error('`v` is declared twice')).
refused("constraint int_le(v, w);", syntax_error('`w` is not declared')).
refused("array [1..2] of int: a = [1];", syntax_error('`a` is given an array of another length')).
refused("int: k = v;", syntax_error('`k` is given a value of another type')).
refused("array [1..1] of int: a = [1]; int: k = a[2];",
        syntax_error('an index is outside its array')).
refused("var bool: b :: f(\"open);", syntax_error('a string is not closed')).
refused("var\xa0\bool: b;", syntax_error('only comments and strings may go beyond ASCII')).
refused("int: k = 0x;", syntax_error('a number lacks its digits')).
refused("int: k = 9223372036854775808;", representation_error(int64_t)).
refused("var 0.0..1.0: f;", domain_error(flatzinc_integer_variable, float:f)).
refused("var set of 1..2: s;", domain_error(flatzinc_integer_variable, set:s)).
refused("constraint halt(v);", existence_error(flatzinc_constraint, halt/1)).
refused("constraint int_lt(2, 1); constraint float_lt(1.0, 2.0);",
        existence_error(flatzinc_constraint, float_lt/2)).
refused("constraint int_le(v, [v]);", type_error(var_int, argument(2, int_le/2))).
refused("constraint bool_or(true, v);", type_error(var_bool, argument(2, bool_or/2))).
refused("constraint int_lin_eq([1], [v, v], 1);", domain_error(arrays_of_one_length, [1, 2])).
refused("constraint lsdl_table([v, v], [1]);", domain_error(rows_of_length(2), 1)).
refused("array [1..67108865] of var int: a;", resource_error(flatzinc_array_length)).
refused(Text, resource_error(flatzinc_nesting)) :-
    nested(257, Text).
refused(Text, resource_error(flatzinc_name_length)) :-
    format(string(Text), "var bool: ~*c;", [4097, 0'a]).
refused(Text, resource_error(flatzinc_arity)) :-
    length(Arguments, 65),
    maplist(=(v), Arguments),
    Call =.. [f|Arguments],
    format(string(Text), "constraint ~w;", [Call]).

pieces(Pieces) :-
    sample(Lines),
    atomic_list_concat(Lines, '\n', Text),
    atom_chars(Text, Chars),
    phrase(words(Pieces), Chars).

words([Word|Words]) -->
    [Char],
    !,
    ( { char_type(Char, csym) } -> word_rest(Chars) ; { Chars = [] } ),
    { atom_chars(Word, [Char|Chars]) },
    words(Words).
words([]) --> [].

word_rest([Char|Chars]) --> [Char], { char_type(Char, csym) }, !, word_rest(Chars).
word_rest([]) --> [].

mutate(_, Pieces, Mutated) :-
    length(Pieces, Length),
    random_between(1, Length, Place),
    nth1(Place, Pieces, Old, Others),
    random_member(Kind, [drop, byte, piece, like, like, like]),
    replacement(Kind, Old, Pieces, New),
    nth1(Place, Mutated, New, Others).

replacement(drop, _, _, '').
replacement(byte, _, _, New) :-
    random_between(0, 255, Code),
    char_code(New, Code).
replacement(piece, _, Pieces, New) :-
    random_member(New, Pieces).
replacement(like, Old, _, New) :-
    (   ( integer(Old) ; atom_number(Old, _) )
    ->  random_member(New, [0, 1, 4, -1, 4611686018427387904, -9223372036854775807, x, '{}', '[]'])
    ;   memberchk(Old, [a, b, c, d, k, s, t, x, y, z])
    ->  random_member(New, [a, b, c, d, f, k, s, t, x, y, z, 0, '[]', 'a[3]'])
    ;   New = Old
    ).

% An error must have a line and words of its own. The store is usable after it.
outcome(Pieces, Seed, Outcome) :-
    set_random(seed(Seed)),
    random_between(1, 3, Count),
    numlist(1, Count, Rounds),
    foldl(mutate, Rounds, Pieces, Mutated),
    atomic_list_concat(Mutated, Text),
    catch(( \+ load_text([Text], _) -> Outcome = failed ; Outcome = loaded ), Error, true),
    (   var(Error)
    ->  true
    ;   subsumes_term(error(_, file(_, _, _, _)), Error),
        message_to_string(Error, Message),
        \+ sub_string(Message, _, _, _, "Unknown"),
        \+ \+ ( X in 1..2, X #> 1, X == 2 )
    ->  Outcome = refused
    ;   Outcome = bad(Seed, Error)
    ).

:- begin_tests(flatzinc_reader).

test(however_it_is_saved,
     [ forall(member(Options-Newline,
                     [ [encoding(utf8)]-'\n', [encoding(utf8), bom(true)]-'\r\n',
                       [encoding(iso_latin_1)]-'\r', [encoding(utf16le), bom(true)]-'\r\n',
                       [encoding(utf16be), bom(true)]-'\n\n\t'
                     ])),
       Values == [[[1, 5, 2], 1]]
     ]) :-
    saved_as(Options, Newline, Values).

test(refused, [forall(refused(Text, Formal)), error(Formal, file(_, 3, _, _))]) :-
    load_text(["var 1..2: v;", "% A comment", Text, "solve satisfy;"], _).

test(as_deep_as_allowed) :-
    nested(256, Text),
    load_text([Text, "solve satisfy;"], _).

test(cut_short, error(syntax_error(_), file(_, 2, _, _))) :-
    load_text(["var 1..2: v;", "constraint int_le(v,", ""], _).

test(a_directory, error(io_error(read, _))) :-
    in_scratch_directory(Directory, lsdl_load_flatzinc(Directory, _)).

test(mutated, Kinds == [failed, loaded, refused]) :-
    ( getenv('LSDL_FUZZ', Text) -> atom_number(Text, Count) ; Count = 2000 ),
    pieces(Pieces),
    findall(Outcome, ( between(1, Count, Seed), once(outcome(Pieces, Seed, Outcome)) ), Outcomes),
    sort(Outcomes, Kinds).

:- end_tests(flatzinc_reader).
