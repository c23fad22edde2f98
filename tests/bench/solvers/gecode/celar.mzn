include "gecode.mzn";
include "table_int.mzn";

int: n;
array[1..n] of set of int: domains;
array[int, 1..3] of int: apart;
array[int, 1..3] of int: exact;

array[1..n] of var array_union(domains): x :: add_to_output;
constraint forall(i in 1..n)(x[i] in domains[i]);
constraint forall(c in index_set_1of2(exact))(
  let { int: i = exact[c, 1]; int: j = exact[c, 2]; int: k = exact[c, 3] } in
  gecode_table_int([x[i], x[j]],
                   [v | a in domains[i], b in [a - k, a + k] where b in domains[j], v in [a, b]]));
constraint forall(c in index_set_1of2(apart))(
  abs(x[apart[c, 1]] - x[apart[c, 2]]) > apart[c, 3]);

solve :: int_search(x, dom_w_deg, indomain_min) :: restart_geometric(1.5, 100) satisfy;
