:- module(thesis_cadical,
          [ has_cadical/0,
            cadical_verdict/2,          % +Binary, -Verdict
            lsdl_verdict/2              % +Binary, -Verdict
          ]).

/** <module> Whether a binary problem has a solution, according to CaDiCaL and to lsdl
*/

:- use_module(library(lists), [member/2]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../../examples/thesis/network').
:- use_module('../../prolog/support/subprocess').
:- use_module(families).
:- use_module(trials).

%!  has_cadical is semidet.

has_cadical :-
    absolute_file_name(path(cadical), _, [access(execute), file_errors(fail)]).

%!  cadical_verdict(+Binary:compound, -Verdict:oneof([satisfied,failed])) is det.
%
%   Solve the CNF of Binary, a problem as read_frb/3 gives it. A model is checked against Binary.

cadical_verdict(Binary, Verdict) :-
    problem_network(Binary, Network),
    with_output_to(string(Cnf), write_cnf(Network)),
    in_scratch_directory(Directory,
                         (   write_file(Directory, cnf, [Cnf]),
                             run_program(cadical, ['-q', cnf], [cwd(Directory)], Status, Output)
                         )),
    (   Status == exit(20)
    ->  Verdict = failed
    ;   Status == exit(10)
    ->  split_string(Output, " \n", "", Words),
        findall(Label, ( member(Word, Words), number_string(Label, Word), Label > 0 ), Labels),
        binary_problem(Binary, problem(_, Check)),
        must_hold(( labels_solution(Network, Labels, Values), call(Check, Values) )),
        Verdict = satisfied
    ;   throw(format("cadical ended with ~w: ~s", [Status, Output]))
    ).

%!  lsdl_verdict(+Binary:compound, -Verdict:oneof([satisfied,failed])) is det.
%
%   Solve Binary with the preset `auto`, which ends with a solution or a proof.

lsdl_verdict(Binary, Verdict) :-
    binary_problem(Binary, Problem),
    trial(Problem, [preset(auto), propagation(true), lazy(true)], 1, Run),
    get_dict(status, Run, Verdict).
