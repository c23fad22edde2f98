:- module(test_flatzinc_library, []).

/** <module> A loaded model is in the ordinary store
*/

:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/flatzinc)).
:- use_module(library(plunit)).
:- use_module(support/minizinc).
:- use_module(support/subprocess).

shop(Model) :-
    load_text([ "var 0..5: x; var 0..5: y; var bool: b; var int: gain;",
                "var 0..1: X_INTRODUCED_0_;",
                "array [1..4] of var int: grid :: output_array([1..2, 0..1]) = [x, y, 7, x];",
                "constraint int_lin_le([1, 1], [x, y], 6);",
                "constraint int_lt_reif(x, y, b);",
                "constraint int_lin_eq([3, 2, -1], [x, y, gain], 0);",
                "solve :: seq_search([int_search([y, 3], first_fail, indomain_max, complete),",
                "                     unknown(x), bool_search([b], impact, indomain_random)])",
                "  maximize gain;"
              ],
              Model).

best(Model, Options, Cost) :-
    lsdl_model_objective(Model, Objective),
    lsdl_model_variables(Model, Vars),
    arg(1, Objective, Var),
    lsdl_value(Var-Vars, Cost-_, [Objective, status(optimal)|Options]).

repeated(Count, Format, Separator, Text) :-
    findall(Item, ( between(1, Count, N), format(atom(Item), Format, [N]) ), Items),
    atomic_list_concat(Items, Separator, Text).

:- begin_tests(flatzinc_library).

test(names, Names == [x, y, b, gain, grid]) :-
    shop(Model),
    findall(Name, lsdl_model_variable(Model, Name, _), Names).
test(an_array_has_its_shape, Grid == [[X, Y], [7, X]]) :-
    shop(Model),
    maplist(lsdl_model_variable(Model), [x, y, grid], [X, Y, Grid]).
test(unknown_name, error(existence_error(model_variable, z))) :-
    shop(Model),
    lsdl_model_variable(Model, z, _).
test(no_model, error(type_error(lsdl_model, shop))) :-
    lsdl_model_objective(shop, _).
test(phases, Phases == [[ff, down, step]-[Y], [ff, up, step]-[B]]) :-
    shop(Model),
    maplist(lsdl_model_variable(Model), [y, b], [Y, B]),
    lsdl_model_phases(Model, Phases).
test(post_more_and_solve_again, Costs == [17, 14]) :-
    shop(Model),
    best(Model, [], First),
    lsdl_model_variable(Model, b, 1),
    best(Model, [], Second),
    Costs = [First, Second].
test(assume_and_ask_why, Why == [Y in 0..5, lsdl_assume(Y #> 5, Handle)]) :-
    shop(Model),
    lsdl_model_variable(Model, y, Y),
    lsdl_assume(Y #> 5, Handle),
    lsdl_why(Why).
test(warm_start, Value == 41) :-
    load_text(["var 1..99: x; solve :: warm_start([x], [41]) satisfy;"], Model),
    lsdl_model_variable(Model, x, X),
    lsdl_value(X, Value).
test(no_solution, fail) :-
    load_text(["var 1..3: x; constraint int_lt(x, 1); solve satisfy;"], _).
test(an_integer_is_not_capped, Domain == inf..sup) :-
    load_text(["var int: x; solve satisfy;"], Model),
    lsdl_model_variable(Model, x, X),
    fd_dom(X, Domain).
test(an_empty_array_of_sets, Value == []) :-
    load_text(["array [1..0] of var set of int: a = []; solve satisfy;"], Model),
    lsdl_model_variable(Model, a, Value).
test(an_alias_has_both_domains, Domains == [1..1, 3..4]) :-
    load_text([ "var bool: b; var 1..5: i; var 0..4: x; var 3..9: y = x;",
                "constraint bool2int(b, i); solve satisfy;"
              ],
              Model),
    maplist(lsdl_model_variable(Model), [b, x], Vars),
    maplist(fd_dom, Vars, Domains).
test(tuples_share_a_large_table, Solutions == [[[600, 600, 600]]]) :-
    repeated(600, "~d, 600", ", ", Cells),
    load_text([ "array [1..1200] of int: t = [", Cells, "]; array [1..3] of var 0..999: a;",
                "constraint lsdl_table([a[1], a[2]], t); constraint lsdl_table([a[3], a[1]], t);",
                "constraint lsdl_table([a[2], a[3]], t); solve satisfy;"
              ],
              Model),
    named_solutions(Model, [a], Solutions).
test(long_arrays,
     forall(member(Call, [ "bool_clause(a, [])", "array_bool_xor(a)", "array_bool_and(a, r)",
                           "array_bool_or(a, r)", "array_int_maximum(1, a)"
                         ]))) :-
    Declarations = "array [1..10000] of var bool: a; var bool: r;",
    load_text([Declarations, "constraint", Call, "; solve satisfy;"], Model),
    lsdl_model_variables(Model, Vars),
    lsdl_solve(Vars).

:- end_tests(flatzinc_library).

with_knapsack(Data, Model) :-
    in_scratch_directory(Directory,
        ( write_file(Directory, '-a b.mzn',
                     [ "int: room; array[int, int] of int: items; set of int: times;",
                       "array[index_set_1of2(items)] of var times: take;",
                       "constraint sum(i in index_set(take))(take[i] * items[i, 1]) <= room;",
                       "solve maximize sum(i in index_set(take))(take[i] * items[i, 2]);"
                     ]),
          write_file(Directory, 'room.dzn', ["room = 7;"]),
          maplist(directory_file_path(Directory), ['-a b.mzn', 'room.dzn'], Files),
          append(Files, Data, Inputs),
          lsdl_load_minizinc(Inputs, Model)
        )).

:- begin_tests(minizinc_library, [condition(has_minizinc)]).

test(a_model_with_data, Cost-Take == 12-[1, 1, 0]) :-
    with_knapsack([items=[[3, 5], [4, 7], [5, 8]], times=0..1], Model),
    best(Model, [], Cost),
    lsdl_model_objective(Model, maximize(Cost)),
    lsdl_model_variable(Model, take, Take),
    lsdl_solve(Take).
test(missing_data_is_named) :-
    catch(with_knapsack([times=0..1], _), error(domain_error(minizinc_model, _), Context), true),
    Context = lsdl_minizinc(Complaint),
    once(sub_string(Complaint, _, _, _, "items")).
test(a_name_stays_a_name, error(domain_error(minizinc_identifier, 'a=1;b'))) :-
    with_knapsack(['a=1;b'=1], _).
test(ragged_data, error(domain_error(rectangular_array, _))) :-
    with_knapsack([items=[[1, 2], [3]]], _).

:- end_tests(minizinc_library).
