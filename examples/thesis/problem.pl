:- module(thesis_problem,
          [ problem_arguments/2,        % -Source, -Interface
            source_problem/3,           % +Source, +Options, -Problem
            queens_problem/2            % +N, -Problem
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2]).
:- use_module('../lib/bad_input').
:- use_module('../lib/dimacs').
:- use_module('../lib/frb').

/** <module> The binary problem that a command line names

A problem is problem(N, D, Constraints), as read_frb/3 gives it.
*/

%!  problem_arguments(-Source:atom, -Interface:list) is det.
%
%   Interface, for command_line/3, binds Source and declares the options
%   of source_problem/3.

problem_arguments(Source,
                  [ argument('PROBLEM', file, Source,
                             "A number of queens, a graph FILE.col, or \c
                              forbidden pairs FILE.csp"),
                    option(colours, natural, 'K',
                           "Read PROBLEM as a graph, and allow K colours"),
                    option(variables, natural, 'N',
                           "Number of variables, unless named frbN-D-1.csp"),
                    option(values, natural, 'D',
                           "Number of values, unless named frbN-D-1.csp")
                  ]).

%!  source_problem(+Source:atom, +Options:list, -Problem:compound) is det.
%
%   @error bad_input(Where, Cause) if Source names no problem.

source_problem(Source, Options, Problem) :-
    (   option(colours(Colours), Options)
    ->  read_dimacs(Source, Graph),
        colouring_problem(Graph, Colours, Problem)
    ;   atom_number(Source, N)
    ->  (   integer(N), N > 0
        ->  queens_problem(N, Problem)
        ;   bad_input(command_line, "the number of queens must be a whole \c
                                     number above 0, found `~w`", [Source])
        )
    ;   downcase_atom(Source, Lower),
        file_name_extension(_, col, Lower)
    ->  bad_input(command_line, "a graph needs --colours=K", [])
    ;   read_frb(Source, Problem, Options)
    ).

colouring_problem(graph(Vertices, Edges), Colours,
                  problem(Vertices, Colours, Constraints)) :-
    Last is Colours - 1,
    findall([Colour, Colour], between(0, Last, Colour), Same),
    findall(forbidden(X, Y, Same),
            ( member(U-W, Edges), succ(X, U), succ(Y, W) ),
            Constraints).

%!  queens_problem(+N:positive_integer, -Problem:compound) is det.
%
%   Rows are the variables and columns the values.

queens_problem(N, problem(N, N, Constraints)) :-
    Last is N - 1,
    findall(forbidden(X, Y, Attacks),
            (   between(1, Last, Y),
                between(1, Y, Distance),
                X is Y - Distance,
                findall(Pair, attack(Last, Distance, Pair), Attacks)
            ),
            Constraints).

attack(Last, Distance, [A, B]) :-
    between(0, Last, A),
    member(Slope, [-1, 0, 1]),
    B is A + Slope * Distance,
    between(0, Last, B).
