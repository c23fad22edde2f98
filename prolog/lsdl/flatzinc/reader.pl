:- module(lsdl_flatzinc_reader,
          [ read_flatzinc/4,            % +Stream, -Variables, -Constraints, -Solve
            has_type/2,                 % +Code, +Type
            set_runs/2                  % +Set, -Runs
          ]).
:- set_module(base(system)).
:- use_module('../../lsdl').
:- use_module('../kernel/core').
:- use_module('../kernel/runs').

/** <module> FlatZinc as terms

Names are replaced by what they stand for. A variable is a Prolog variable, `false` and
`true` are 0 and 1, an array is a list, and a set is set(Domain) with a Domain as in/2 takes
it. Floats and strings are the atoms `float` and `string`.
*/

%!  read_flatzinc(+Stream:stream, -Variables:list, -Constraints:list, -Solve:compound) is det.
%
%   Variables has a term variable(Name, Domain, Value, Annotations, Line) for each variable
%   and each array of them. Domain is set(_), `bool`, `int`, `float` or `set`. Constraints
%   has terms constraint(Call, Codes, Annotations, Line), with a code for the type of each
%   argument. Solve is solve(Objective, Annotations).
%
%   @error error(Formal, line(Line)) if the text is no FlatZinc, or is beyond a limit.

read_flatzinc(Stream, Variables, Constraints, Solve) :-
    read_flatzinc_(Stream, Variables, Constraints, Solve).

%!  has_type(+Code:integer, +Type) is semidet.
%
%   An argument with this code may stand where Type is wanted.

has_type(Code, Type) :-
    (   Type = array(Item)
    ->  Array = 32
    ;   Item-Array = Type-0
    ),
    allowed(Item, Bits),
    Code /\ \ Bits =:= Array.

% The bits of c/swi/flatzinc_names.h. A Boolean counts as an integer.
allowed(bool,     0b00001).
allowed(int,      0b00011).
allowed(set,      0b00100).
allowed(var_bool, 0b10001).
allowed(var_int,  0b10011).

%!  set_runs(+Set:compound, -Runs:list(pair)) is det.
%
%   Runs are ascending pairs Low-High.

set_runs(set(Domain), Runs) :-
    runs(Domain, Listed, []),
    merged_runs(Listed, Runs).

runs(Low..High) --> !, ( { Low =< High } -> [Low-High] ; [] ).
runs(Others \/ Last) --> !, [Last-Last], runs(Others).
runs(Only) --> [Only-Only].
