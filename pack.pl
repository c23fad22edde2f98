name(lsdl).
title('Finite-domain constraints solved by incremental Lagrangian search').
version('0.1.0').
pack_version(2).
keywords([constraints, clpfd, 'finite domains', 'local search', lagrangian]).
requires(prolog >= '9.0.0').
