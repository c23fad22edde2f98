% The constraints that cpsat_model.py posts whole.

include "nosets.mzn";

predicate bool_clause_reif(array[int] of var bool: pos, array[int] of var bool: neg, var bool: b);
predicate array_int_maximum(var int: m, array[int] of var int: x);
predicate array_int_minimum(var int: m, array[int] of var int: x);

predicate array_bool_and_imp(array[int] of var bool: x, var bool: b);
predicate array_bool_or_imp(array[int] of var bool: x, var bool: b);
predicate bool_clause_imp(array[int] of var bool: pos, array[int] of var bool: neg, var bool: b);
predicate int_eq_imp(var int: x, var int: y, var bool: b);
predicate int_ne_imp(var int: x, var int: y, var bool: b);
predicate int_le_imp(var int: x, var int: y, var bool: b);
predicate int_lt_imp(var int: x, var int: y, var bool: b);
predicate int_lin_eq_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: b);
predicate int_lin_ne_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: b);
predicate int_lin_le_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: b);

predicate fzn_all_different_int(array[int] of var int: x);

predicate cpsat_circuit(array[int] of var int: x, int: first);
predicate fzn_circuit(array[int] of var int: x) =
  forall(i in index_set(x))(x[i] in index_set(x) /\ x[i] != i) /\
  cpsat_circuit(x, min(index_set(x)));
predicate fzn_subcircuit(array[int] of var int: x) =
  forall(y in x)(y in index_set(x)) /\ cpsat_circuit(x, min(index_set(x)));

predicate cpsat_inverse(array[int] of var int: f, int: f_first,
                        array[int] of var int: g, int: g_first);
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  length(f) = length(g) /\
  forall(x in f)(x in index_set(g)) /\ forall(x in g)(x in index_set(f)) /\
  cpsat_inverse(f, min(index_set(f)), g, min(index_set(g)));

predicate cpsat_table(array[int] of var int: x, array[int] of int: t);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  cpsat_table(x, array1d(t));
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  cpsat_table([bool2int(b) | b in x], [bool2int(b) | b in t]);

predicate cpsat_regular(array[int] of var int: x, int: S, array[int] of int: d, int: q0,
                        array[int] of int: F);
predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0,
                      set of int: F) =
  cpsat_regular(x, S, array1d(d), q0, [q | q in F]);

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b);
predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d);
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
                    array[int] of var int: dx, array[int] of var int: dy);
