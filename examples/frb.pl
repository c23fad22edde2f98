/*  Solve a binary constraint problem that is given as forbidden pairs of
    values.

        swipl examples/frb.pl examples/data/frb6-4-1.csp
*/

:- use_module(lib/example).
:- use_module(lib/frb).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Avoid forbidden pairs of values. Prints a line \c
                          `VARIABLE VALUE` for each variable."),
                   argument('FILE.csp', file, File,
                            "A problem named like frbN-D-1.csp"),
                   option(variables, natural, 'N',
                          "Number of variables, if not the N of the name"),
                   option(values, natural, 'D',
                          "Number of values, if not the D of the name"),
                   picture("the course of the search")
                 ], Options),
    within_limit(Options, read_frb(File, Problem, Options)),
    solve(allowed_values(Problem, Values), Values, Options, Samples),
    must_hold(nothing_forbidden(Problem, Values)),
    save_picture(Options, trace(Samples, [title("Forbidden pairs"), subtitle(File)])),
    forall(nth0(Variable, Values, Value), format("~d ~d~n", [Variable, Value])),
    Problem = problem(N, D, Constraints),
    length(Constraints, Count),
    solved("variables ~d, values ~d, constraints ~d", [N, D, Count]).

%!  allowed_values(+Problem, -Values:list) is semidet.
%
%   The model: each constraint is the table of the pairs it leaves.

allowed_values(problem(N, D, Constraints), Values) :-
    length(Values, N),
    Last is D - 1,
    Values ins 0..Last,
    findall([A, B], (between(0, Last, A), between(0, Last, B)), AllPairs),
    maplist(allow_others(Values, AllPairs), Constraints).

allow_others(Values, AllPairs, forbidden(X, Y, Forbidden)) :-
    nth0(X, Values, A),
    nth0(Y, Values, B),
    ord_subtract(AllPairs, Forbidden, Allowed),
    tuples_in([[A, B]], Allowed).

%!  nothing_forbidden(+Problem, +Values:list) is semidet.
%
%   The check, which uses no constraints.

nothing_forbidden(problem(N, D, Constraints), Values) :-
    length(Values, N),
    forall(member(Value, Values), (integer(Value), 0 =< Value, Value < D)),
    \+ ( member(forbidden(X, Y, Forbidden), Constraints),
         nth0(X, Values, A),
         nth0(Y, Values, B),
         memberchk([A, B], Forbidden)
       ).
