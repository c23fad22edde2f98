:- module(test_minizinc,
          [ has_minizinc/0,
            solver_file/2,              % +Name, -Path
            load_text/2,                % +Lines, -Model
            named_solutions/3           % +Model, +Names, -Solutions
          ]).

/** <module> What the tests of the FlatZinc front end share
*/

:- use_module(library(apply)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/flatzinc)).
:- use_module(checkout).

:- dynamic explained/0.

%!  has_minizinc is semidet.
%
%   As a plunit condition it skips the test, and says why.

has_minizinc :-
    (   absolute_file_name(path(minizinc), _, [access(execute), file_errors(fail)])
    ->  true
    ;   \+ explained,
        assertz(explained),
        format(user_error, "~NSkipping the tests that need minizinc: it is not installed.~n", []),
        fail
    ).

%!  solver_file(+Name, -Path) is det.

solver_file(Name, Path) :-
    atom_concat('prolog/lsdl/flatzinc/minizinc/', Name, Relative),
    checkout_path(Relative, Path).

%!  load_text(+Lines, -Model) is semidet.

load_text(Lines, Model) :-
    atomic_list_concat(Lines, '\n', Text),
    setup_call_cleanup(open_string(Text, In), lsdl_load_flatzinc(stream(In), Model), close(In)).

%!  named_solutions(+Model, +Names, -Solutions) is det.
%
%   Solutions is the ordered set of the values that Names take. Only the constraints that are
%   connected to them count, so that one model can hold many cases.

named_solutions(Model, Names, Solutions) :-
    maplist(lsdl_model_variable(Model), Names, Values),
    term_variables(Values, Vars),
    term_attvars(Vars, Reached),
    include(fd_var, Reached, Connected),
    findall(Values, ( label(Vars), lsdl_solve(Connected) ), All),
    sort(All, Solutions).
