:- module(test_growth, [growth/3]).

/** <module> The work that a goal does, by lsdl's own counts
*/

:- use_module(library(lsdl)).

:- meta_predicate growth(+, 0, -).

%!  growth(+Key, :Goal, -Growth) is semidet.
%
%   Running Goal once adds Growth to the statistic Key.

growth(Key, Goal, Growth) :-
    lsdl_statistics(Key, Before),
    once(Goal),
    lsdl_statistics(Key, After),
    Growth is After - Before.
