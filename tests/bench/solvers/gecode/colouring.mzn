% The colours of a clique are fixed, which breaks most of the symmetry.
include "gecode.mzn";

int: n;
int: k;
array[int, 1..2] of int: edges;
array[int] of int: clique;

array[1..n] of var 1..k: x :: add_to_output;
constraint forall(i in index_set(clique))(x[clique[i]] = i);
constraint forall(e in index_set_1of2(edges))(x[edges[e, 1]] != x[edges[e, 2]]);

solve :: int_search(x, dom_w_deg, indomain_min) :: restart_geometric(1.5, 100) satisfy;
