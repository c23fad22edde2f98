:- module(test_flatzinc_globals, []).

/** <module> Each global has the solutions of its definition in MiniZinc's standard library

All cases go into one model, which is flattened with lsdl's library and with the standard one.
That leaves only built-ins, which have a test of their own.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/flatzinc)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/minizinc).
:- use_module(support/subprocess).

% case(Size, Domain, Constraint): on an array x of Size variables. It must have a solution.
case(3, 0..3, "all_different(x)").
case(3, 0..3, "all_different(x ++ [2]) :: domain").
case(4, 0..5, "circuit(x)").
case(4, -1..4, "circuit(array1d(0..3, x))").
case(2, -4..0, "circuit(array1d(-3.. -2, x))").
case(4, 0..5, "subcircuit(x)").
case(4, -1..4, "subcircuit(array1d(0..3, x))").
case(1, 0..2, "subcircuit(x)").
case(4, -1..2, "alldifferent_except_0(x)").
case(4, 0..3, "nvalue(x[1], x)").
case(4, 0..3, "value_precede_chain([3, 0, 2], x)").
case(4, 0..3, "value_precede_chain([1, 2, 3], x)").
case(5, -1..3, "bin_packing_load(array1d(0..1, x[1..2]), [x[3], x[4], x[5]], [2, 0, 1])").
case(6, 0..3, "inverse(x[1..3], [x[4], x[5], x[6]])").
case(6, -1..5, "inverse(array1d(0..2, x[1..3]), array1d(3..5, [x[4], x[5], x[6]]))").
case(4, 1..4, "inverse(x, x)").
case(3, 0..3, "table(x, [|0, 1, 2|3, 3, 3|0, 1, 2|1, 9, 1|2, 0, 1|])").
case(2, 0..3, "table([x[1], 1, x[2], x[1]], [|0, 1, 2, 0|3, 1, 3, 2|2, 0, 1, 2|1, 1, 1, 1|])").
case(4, 0..3, "forall(i in 1..3)(table([x[i], x[i + 1]], shared))").
case(2, 0..2, "table([x[1] > 0, x[2] > 1], [|true, false|false, true|])").
case(4, 0..3, "regular(x, 3, 2, [|2, 1|3, 0|3, 1|], 1, {1, 3})").
case(4, -1..3, "regular(x, 2, 0..1, array2d(1..2, 0..1, [1, 2, 2, 1]), 2, 1..1)").
case(4, 0..3, "regular_nfa(x, 3, 2, [|{1, 2}, {1}|{}, {3}|{3}, {}|], 1, {3})").
case(3, -1..2, "regular_nfa(x, 2, 0..1, array2d(1..2, 0..1, [1..2, {}, {}, 1..1]), 1, {2})").
case(5, 0..3, "global_cardinality(x[1..3], [2, 0], [x[4], x[5]])").
case(5, 0..3, "global_cardinality(x[1..3], [1, 1], [x[4], x[5]])").
case(4, 0..3, "global_cardinality(x, [0, 1, 2, 3], x)").
case(4, 0..2, "global_cardinality([500 * x[1], x[2], 1], [1000, 1], [x[3], x[4]])").
case(5, 0..3, "global_cardinality_closed(x[1..3], [2, 0], [x[4], x[5]])").
case(4, 0..3, "global_cardinality(x, [3, 1, 3], [1, -1, 0], [3, 1, 2])").
case(4, 0..3, "global_cardinality_closed(x, [3, 1], [1, 0], [3, 9])").
case(4, 0..2, "lex_less(x[1..2], [x[3], x[4]])").
case(5, 0..1, "lex_less(x[1..2], [x[3], x[4], x[5]])").
case(5, 0..1, "lex_less(x[1..3], [x[4], x[5]])").
case(4, 0..2, "lex_lesseq(x[1..2], [x[3], x[4]])").
case(5, 0..1, "lex_lesseq(x[1..2], [x[3], x[4], x[5]])").
case(5, 0..1, "lex_lesseq(x[1..3], [x[4], x[5]])").
case(4, 0..1, "lex_less([x[1] = 0, x[2] = 1], [x[3] = 1, x[4] = 0])").
case(4, 0..1, "lex_lesseq([x[1] = 0, x[2] = 1], [x[3] = 1, x[4] = 0])").
case(4, 0..3, "cumulative(x, [2, 1, 0, 3], [2, 1, 9, 1], 3)").
case(6, 0..2, "cumulative(x[1..2] ++ [1], [x[3], x[4]] ++ [2], [x[5], x[6]] ++ [1], 2)").
case(5, 0..2, "cumulative(x[1..3], [2, x[4] + 1, 1], [1, 1, 2], 2 * x[5] - 1)").
case(4, 0..2, "cumulative(x[1..2], [x[3], x[3]], [1, x[4]], x[4] - 1)").
case(3, 0..4, "disjunctive(x, [2, 0, 3])").
case(3, 0..4, "disjunctive(x, [2, 1, 1])").
case(5, 0..3, "disjunctive(x[1..3], [x[4], x[5], 2])").
case(4, 0..3, "disjunctive(x[1..2], [x[3] + 1, x[4] + 1])").
case(3, 0..4, "disjunctive_strict(x, [2, 0, 3])").
case(5, 0..3, "disjunctive_strict(x[1..3], [x[4], x[5], 2])").
case(6, 0..2, "diffn(x[1..3], [x[4], x[5], x[6]], [1, 2, 2], [2, 1, 2])").
case(6, 0..2, "diffn([x[1], x[2], 0], [x[3], 1, 0], [x[4], 0, 2], [x[5], 2, x[6] + 1])").
case(6, 0..2, "diffn_nonstrict([x[1], x[2], 0], [x[3], 1, 0], [x[4], 1, 2], [x[5], 2, x[6]])").
case(6, 0..2, "sort(x[1..3], [x[4], x[5], x[6]])").
case(4, 0..2, "bin_packing(3, x, [2, 2, 1, 0])").
case(3, -1..2, "bin_packing_capa(array1d(0..1, [3, 2]), x, [2, 1, 1])").
case(5, 0..3, "cumulative([maybe(x[i]) | i in 1..3], [2, x[4], 1], [2, 1, 1], x[5])").
case(4, 0..3, "disjunctive([maybe(x[i]) | i in 1..3], [2, x[4], 1])").
case(3, 0..3, "disjunctive([maybe(x[i]) | i in 1..3], [2, 1, 1])").
case(4, 0..3, "disjunctive_strict([maybe(x[i]) | i in 1..3], [2, x[4], 0])").
case(4, -1..2, "x[1] = max([x[2], x[3], x[4]]) /\\ min(x) < 1").

cases(Model) :-
    findall(Line,
            ( findall(case(Size, Domain, Text), case(Size, Domain, Text), Cases),
              nth1(Number, Cases, case(Size, Low..High, Text)),
              format(string(Line),
                     "array[1..~d] of var ~d..~d: x~d;~n\c
                      constraint let { array[int] of var int: x = x~d } in ~w;",
                     [Size, Low, High, Number, Number, Text])
            ),
            Lines),
    Model = [ "include \"globals.mzn\"; include \"nosets.mzn\";",
              "array[int, int] of int: shared = [|0, 1|1, 2|2, 2|3, 0|];",
              "function var opt int: maybe(var int: y) = if y = 0 then <> else y endif;"
            | Lines
            ].

:- dynamic solutions/3, flat_text/1.

solve_cases :-
    cases(Lines),
    solver_file('lsdl.msc', Solver),
    in_scratch_directory(Directory,
        ( write_file(Directory, 'cases.mzn', Lines),
          directory_file_path(Directory, 'cases.fzn', Flat),
          forall(member(Library-Flags, [standard-['-G', std], own-[]]),
                 ( must_run(minizinc, ['-c', '--solver', Solver, 'cases.mzn'|Flags],
                            [cwd(Directory)], _),
                   record_solutions(Library, Flat)
                 )),
          read_file_to_string(Flat, Text, []),
          assertz(flat_text(Text))
        )).

record_solutions(Library, Flat) :-
    lsdl_load_flatzinc(Flat, Model),
    findall(Text, case(_, _, Text), Texts),
    forall(nth1(Number, Texts, Text),
           ( atom_concat(x, Number, Name),
             named_solutions(Model, [Name], Solutions),
             assertz(solutions(Library, Text, Solutions))
           )).

:- begin_tests(flatzinc_globals, [condition(has_minizinc), setup(solve_cases)]).

test(all_solutions, [forall(case(_, _, Text)), Own == Standard]) :-
    once(solutions(standard, Text, Standard)),
    once(solutions(own, Text, Own)),
    assertion(Standard = [_|_]).

test(each_is_passed_on_whole, Missing == []) :-
    flat_text(Text),
    findall(Name,
            ( clause(lsdl_flatzinc_globals:global(Call, _, _), _),
              functor(Call, Name, _),
              format(string(Item), "constraint ~w(", [Name]),
              \+ sub_string(Text, _, _, _, Item)
            ),
            Missing).

:- end_tests(flatzinc_globals).

% solutions_of(Constraint, Solutions): what one model for all cases cannot hold.
solutions_of("lsdl_circuit([x])", []).
solutions_of("lsdl_circuit([])", [0, 1, 2]).
solutions_of("lsdl_inverse([x], [1, 1])", []).
solutions_of("lsdl_table([x], [])", []).
solutions_of("lsdl_regular([x], 1..1, [1], 1, {})", []).
solutions_of("lsdl_regular([], 1..1, [0], 1, {1})", [0, 1, 2]).
solutions_of("fzn_cumulative([], [], [], -1)", [0, 1, 2]).
solutions_of("fzn_cumulative([0, x], [2, 2], [1, 1], free)", [0, 1, 2]).
solutions_of("fzn_cumulative([0, x, free], [2, 2, 1], [1, 1, 1], x)", [2]).
solutions_of("fzn_global_cardinality([free, 1], [1], [x])", [1, 2]).
solutions_of("fzn_lex_less_int([], [])", []).
solutions_of("fzn_lex_lesseq_int([], [])", [0, 1, 2]).

:- begin_tests(flatzinc_edges).

test(solutions, [forall(solutions_of(Constraint, Expected)), Found == Expected]) :-
    findall(X,
            ( load_text(["var 0..2: x; var int: free; constraint", Constraint, "; solve satisfy;"],
                        Model),
              named_solutions(Model, [x], Solutions),
              member([X], Solutions)
            ),
            Found).

:- end_tests(flatzinc_edges).
