:- module(bench_options,
          [ setting/1,                  % ?Setting
            time_limit/2,               % +Default, -Seconds
            chosen/2,                   % +Option, +Name
            listed/2,                   % +Option, ?Name
            must_list_only/2,           % +Option, +Names
            build_path/2                % +Name, -Path
          ]).

/** <module> The command-line options of the groups that run solvers in their own processes
*/

:- use_module(library(filesex), [directory_file_path/3, make_directory_path/1]).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/support/checkout').
:- use_module('../support/groups').

%   option(?Name, ?Type, ?Placeholder, ?Help)

option(time_limit, between(0.01, 1e6), 'SECONDS', "Limit each run to this time").
option(peer_seeds, natural, 'N', "Use only the first N seeds for clpfd, Gecode and CP-SAT").
option(solvers, atom, 'A,B', "Run only these of lsdl, clpfd, gecode, cpsat and yardstick").
option(families, atom, 'A,B', "Run only the instances of these families").
option(instances, atom, 'A,B', "Run only these instances, named as in the tables").
option(quick, boolean, -, "Run only one instance of each family").
option(threads, natural, 'N', "Give each solver that can use them N threads; the default is 1").
option(jobs, natural, 'N', "Keep N cores busy with runs; the default is 1").
option(shrink, natural, 'N', "Divide the sizes of the group `scale` by N").
option(results, atom, 'FILE', "Add each result to FILE, not to build/bench/results.pl").
option(resume, boolean, -, "Make only the runs that have no saved result").
option(again, atom, 'A,B', "As --resume, but measure these solvers again").
option(saved, boolean, -, "Make no run; report the saved results").
option(plot, atom, 'FILE', "Draw the group `peers` in FILE, not in build/bench/peers.svg").

:- multifile bench_groups:opt_type/3, bench_groups:opt_meta/2, bench_groups:opt_help/2.

bench_groups:opt_type(Name, Name, Type) :-
    option(Name, Type, _, _).
bench_groups:opt_meta(Name, Placeholder) :-
    option(Name, Type, Placeholder, _),
    Type \== boolean.
bench_groups:opt_help(Name, Help) :-
    option(Name, _, _, Help).

%!  setting(?Setting:compound) is semidet.
%
%   Setting, such as jobs(N), holds the value that was given, or else the default if there is one.

setting(Setting) :-
    functor(Setting, Name, 1),
    functor(Found, Name, 1),
    once(( given_option(Found) ; default(Found) )),
    Setting = Found.

default(threads(1)).
default(jobs(1)).
default(shrink(1)).
default(results(File)) :-
    build_path('results.pl', File).
default(plot(File)) :-
    build_path('peers.svg', File).

%!  time_limit(+Default:number, -Seconds:number) is det.

time_limit(Default, Seconds) :-
    (   setting(time_limit(Given))
    ->  (   Given =:= round(Given)
        ->  Seconds is round(Given)
        ;   Seconds = Given
        )
    ;   Seconds = Default
    ).

%!  listed(+Option:atom, ?Name:atom) is nondet.
%
%   Option was given a list that holds Name.

listed(Option, Name) :-
    Setting =.. [Option, Text],
    setting(Setting),
    atomic_list_concat(Names, ',', Text),
    member(Name, Names).

%!  chosen(+Option:atom, +Name:atom) is semidet.
%
%   Option lists Name, or was not given.

chosen(Option, Name) :-
    (   listed(Option, _)
    ->  once(listed(Option, Name))
    ;   true
    ).

%!  must_list_only(+Option:atom, +Names:list(atom)) is det.
%
%   Halt with a message if Option lists anything but Names.

must_list_only(Option, Names) :-
    (   listed(Option, Name),
        \+ memberchk(Name, Names)
    ->  atomic_list_concat(Names, ', ', Known),
        format(user_error, "--~w does not know `~w`. Choose from: ~w~n", [Option, Name, Known]),
        halt(2)
    ;   true
    ).

%!  build_path(+Name:atom, -Path:atom) is det.
%
%   Path is Name in build/bench, which is made if need be.

build_path(Name, Path) :-
    checkout_path('build/bench', Directory),
    make_directory_path(Directory),
    directory_file_path(Directory, Name, Path).
