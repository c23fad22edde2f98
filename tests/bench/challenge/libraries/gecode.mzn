% Gecode's global constraints. The library of Gecode 6.2 predates MiniZinc's fzn_ names: under
% MiniZinc 2.6 it cannot include globals.mzn, and all_different and table are decomposed.

predicate gecode_all_different_int(array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = gecode_all_different_int(x);

predicate fzn_alldifferent_except_0(array[int] of var int: x) =
  let { array[int] of int: values = [v | v in dom_array(x) where v != 0] } in
  gecode_global_cardinality_low_up(x, values, [0 | v in values], [1 | v in values]);

predicate gecode_all_equal_int(array[int] of var int: x);
predicate fzn_all_equal_int(array[int] of var int: x) = gecode_all_equal_int(x);

predicate gecode_among(var int: n, array[int] of var int: x, set of int: v);
predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) = gecode_among(n, x, v);

predicate gecode_count(array[int] of var int: x, var int: y, var int: c);
predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) = gecode_count(x, y, c);

predicate gecode_nvalue(var int: n, array[int] of var int: x);
predicate fzn_nvalue(var int: n, array[int] of var int: x) = gecode_nvalue(n, x);

predicate gecode_member_int(array[int] of var int: x, var int: y);
predicate fzn_member_int(array[int] of var int: x, var int: y) = gecode_member_int(x, y);

predicate gecode_global_cardinality(array[int] of var int: x, array[int] of int: cover,
                                    array[int] of var int: counts);
predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover,
                                 array[int] of var int: counts) =
  gecode_global_cardinality(x, cover, counts);

predicate gecode_global_cardinality_closed(array[int] of var int: x, array[int] of int: cover,
                                           array[int] of var int: counts);
predicate fzn_global_cardinality_closed(array[int] of var int: x, array[int] of int: cover,
                                        array[int] of var int: counts) =
  gecode_global_cardinality_closed(x, cover, counts);

predicate gecode_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
                                           array[int] of int: low, array[int] of int: up);
predicate fzn_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
                                        array[int] of int: low, array[int] of int: up) =
  gecode_global_cardinality_low_up(x, cover, low, up);

predicate gecode_global_cardinality_low_up_closed(
  array[int] of var int: x, array[int] of int: cover,
  array[int] of int: low, array[int] of int: up);
predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: x, array[int] of int: cover,
  array[int] of int: low, array[int] of int: up) =
  gecode_global_cardinality_low_up_closed(x, cover, low, up);

predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                                  array[int] of int: w, int: first);
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                               array[int] of int: w) =
  gecode_bin_packing_load(load, bin, w, min(index_set(load)));

predicate gecode_circuit(int: first, array[int] of var int: x);
predicate fzn_circuit(array[int] of var int: x) =
  let { int: first = min(index_set(x)) } in
  if first >= 0 then gecode_circuit(first, x) else gecode_circuit(0, [y - first | y in x]) endif;

predicate gecode_inverse_offsets(array[int] of var int: f, int: f_first,
                                 array[int] of var int: g, int: g_first);
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  gecode_inverse_offsets(f, min(index_set(g)), g, min(index_set(f)));

predicate gecode_cumulatives(array[int] of var int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b);
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
  let { array[int] of int: tasks = [i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0] } in
  b >= 0 /\
  if length(tasks) > 0 then
    gecode_cumulatives([s[i] | i in tasks], [d[i] | i in tasks],
                       [if lb(d[i]) > 0 then r[i] else r[i] * (d[i] > 0) endif | i in tasks], b)
  endif;

predicate gecode_schedule_unary(array[int] of var int: s, array[int] of int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  if is_fixed(d) /\ lb_array(d) > 0 then
    gecode_schedule_unary(s, fix(d))
  else
    forall(x in d)(x >= 0) /\
    forall(i, j in index_set(s) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
  endif;

predicate gecode_nooverlap(array[int] of var int: x, array[int] of var int: dx,
                           array[int] of var int: y, array[int] of var int: dy);
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
                    array[int] of var int: dx, array[int] of var int: dy) =
  gecode_nooverlap(x, dx, y, dy);

predicate gecode_regular(array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0,
                         set of int: F);
predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0,
                      set of int: F) =
  gecode_regular(x, Q, S, array1d(d), q0, F);

predicate gecode_table_int(array[int] of var int: x, array[int] of int: t);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  gecode_table_int(x, array1d(t));

predicate gecode_increasing_int(array[int] of var int: x);
predicate fzn_increasing_int(array[int] of var int: x) = gecode_increasing_int(x);

predicate gecode_decreasing_int(array[int] of var int: x);
predicate fzn_decreasing_int(array[int] of var int: x) = gecode_decreasing_int(x);

predicate gecode_array_int_lt(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
  gecode_array_int_lt(x, y);

predicate gecode_array_int_lq(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) =
  gecode_array_int_lq(x, y);

predicate gecode_array_bool_lt(array[int] of var bool: x, array[int] of var bool: y);
predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  gecode_array_bool_lt(x, y);

predicate gecode_array_bool_lq(array[int] of var bool: x, array[int] of var bool: y);
predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
  gecode_array_bool_lq(x, y);

predicate gecode_precede(array[int] of var int: x, int: s, int: t);
predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) = gecode_precede(x, s, t);
