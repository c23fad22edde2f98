% Nodes count from 1.
predicate lsdl_subcircuit(array[int] of var int: x);

predicate fzn_subcircuit(array[int] of var int: x) =
  let { int: shift = if length(x) = 0 then 0 else 1 - min(index_set(x)) endif } in
  forall(i in index_set(x))(x[i] in index_set(x)) /\
  lsdl_subcircuit([x[i] + shift | i in index_set(x)]);
