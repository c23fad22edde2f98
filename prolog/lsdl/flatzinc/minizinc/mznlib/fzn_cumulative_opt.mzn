predicate lsdl_optional_cumulative(array[int] of var bool: present, array[int] of var int: s,
                                   array[int] of var int: d, array[int] of var int: r, var int: b);

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b) =
  lsdl_optional_cumulative([occurs(t) | t in s], [deopt(t) | t in s], array1d(d), array1d(r), b);
