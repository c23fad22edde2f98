name(lsdl).
title('Finite-domain constraints solved by incremental Lagrangian search').
description(['A solver with the interface of library(clpfd) and a core in C.',
             'It repairs its solution after each constraint, optimises within a time limit,',
             'takes soft constraints, and explains conflicts.']).
version('0.1.0').
author('The lsdl developers', '').
pack_version(2).
keywords([constraints, clpfd, 'finite domains', 'local search', lagrangian, optimisation,
          scheduling]).
requires(prolog >= '9.0.0').
autoload(false).
