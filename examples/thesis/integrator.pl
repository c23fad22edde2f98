:- module(thesis_integrator,
          [ has_sundials/0,
            integrate/3                 % +Network, +Options, -Run
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(option), [option/3]).
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> Compile and run saddle.c, the continuous Lagrangian method

It is compiled on first use, so that building the pack never needs
SUNDIALS. The environment's CC, CPPFLAGS and LDFLAGS apply.
*/

%!  has_sundials is semidet.
%
%   The C compiler finds CVODE's header.

has_sundials :-
    shell('echo "#include <cvode/cvode.h>" | \c
           ${CC:-cc} $CPPFLAGS -E -x c - >/dev/null 2>&1').

:- table program/1.

program(Program) :-
    (   has_sundials
    ->  true
    ;   throw(format("this needs a C compiler and SUNDIALS 6; on \c
                      Debian, install libsundials-dev", []))
    ),
    module_property(thesis_integrator, file(Here)),
    file_directory_name(Here, Directory),
    directory_file_path(Directory, 'saddle.c', Source),
    tmp_file(saddle, Program),
    process_create(path(sh),
                   [ '-c', '${CC:-cc} -std=c11 -O2 $CPPFLAGS -o "$1" "$2" \c
                            $LDFLAGS -lsundials_cvode -lsundials_nvecserial -lm',
                     sh, Program, Source
                   ], []).

%!  integrate(+Network:compound, +Options:list, -Run:compound) is det.
%
%   Follow the differential equations from a random start. Run is
%   run(End, Equations, Steps, Seconds), where End is on(Labels) if the
%   system came to rest with these labels at 1, else `stopped`. Options
%   are seed(N), default 0, and steps(N), default 1,000,000.

integrate(network(N, D, Connections), Options,
          run(End, Equations, Steps, Seconds)) :-
    option(seed(Seed), Options, 0),
    option(steps(Limit), Options, 1_000_000),
    length(Connections, Pairs),
    program(Program),
    process_create(Program, [], [stdin(pipe(In)), stdout(pipe(Out)), process(Id)]),
    format(In, "~d ~d ~d ~d ~d~n", [N, D, Pairs, Seed mod 2^63, min(Limit, 2^62)]),
    forall(member(L-M, Connections), format(In, "~d ~d~n", [L, M])),
    close(In),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Id, Status),
    (   Status == exit(0)
    ->  split_string(Output, " \n", "\n", [Word, E, S, T|Xs])
    ;   throw(error(process_error(Program, Status), _))
    ),
    maplist(number_string, [Equations, Steps, Seconds], [E, S, T]),
    (   Word == "converged"
    ->  findall(Label,
                ( nth1(Label, Xs, Text), number_string(X, Text), X > 0.5 ),
                Labels),
        End = on(Labels)
    ;   End = stopped
    ).
