% Places count from 1.
predicate lsdl_inverse(array[int] of var int: f, array[int] of var int: g);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) = 0 \/ length(invf) = 0 then
    length(f) = length(invf)
  else
    forall(i in index_set(f))(f[i] in index_set(invf)) /\
    forall(j in index_set(invf))(invf[j] in index_set(f)) /\
    lsdl_inverse([f[i] + 1 - min(index_set(invf)) | i in index_set(f)],
                 [invf[j] + 1 - min(index_set(f)) | j in index_set(invf)])
  endif;
