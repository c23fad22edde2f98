include "fzn_disjunctive_opt.mzn";

% The resource does not see a task of duration 0.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  fzn_disjunctive_opt(s, d) /\
  forall(i, j in index_set(s) where i != j /\ lb(d[i]) <= 0)(
    absent(s[i]) \/ absent(s[j]) \/
    deopt(s[i]) + d[i] <= deopt(s[j]) \/ deopt(s[j]) + d[j] <= deopt(s[i]));
