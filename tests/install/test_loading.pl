/*  Loading where something is amiss, and shipping a program as one file. Each test has its own copy
    of the Prolog sources.
*/

:- use_module(library(filesex)).
:- use_module(library(lists), [member/2]).
:- use_module(library(plunit)).
:- use_module('../prolog/support/checkout').
:- use_module('../prolog/support/subprocess').

%!  copied_pack(+Root, -Library) is det.
%
%   Root/pack has the Prolog sources, and Library is where their C library belongs.

copied_pack(Root, Library) :-
    library_file(Relative),
    atomic_list_concat([Root, pack, Relative], /, Library),
    file_directory_name(Library, Directory),
    make_directory_path(Directory),
    checkout_path(prolog, Sources),
    directory_file_path(Root, 'pack/prolog', Copy),
    copy_directory(Sources, Copy).

library_file(Relative) :-
    current_prolog_flag(arch, Architecture),
    current_prolog_flag(shared_object_extension, Extension),
    format(atom(Relative), 'lib/~w/lsdl.~w', [Architecture, Extension]).

built_pack(Root) :-
    copied_pack(Root, Library),
    library_file(Relative),
    checkout_path(Relative, Built),
    copy_file(Built, Library).

swipl(Root, Arguments, Status, Output) :-
    current_prolog_flag(executable, Swipl),
    run_program(Swipl, ['-f', none, '--no-packs', '-p', 'library=pack/prolog'|Arguments],
                [cwd(Root)], Status, Output).

application(Root) :-
    write_file(Root, 'app.pl',
               [ ':- use_module(library(lsdl)).',
                 ':- initialization(main, main).',
                 'main :- Vs = [X,Y], Vs ins 1..2, X #> Y, lsdl_solve(Vs, [threads(2)]),',
                 '    lsdl_explain([A #< B, B #< A, A #> 0], Core), length(Core, N),',
                 '    format("answer ~w ~w~n", [Vs, N]).'
               ]).

% The library is only the entry point: it would crash if that called the rest.
compile(Root, Lines, Library) :-
    write_file(Root, 'library.c', Lines),
    current_prolog_flag(home, Home),
    atomic_list_concat(['-I', Home, '/include'], Prolog),
    checkout_path(c, Sources),
    atom_concat('-I', Sources, Own),
    must_run(cc, ['-shared', '-fPIC', '-Wl,-z,lazy', Prolog, Own, '-o', Library, 'library.c'],
             [cwd(Root)], _).

% useless(?Library, ?Message)
useless(c([ '#include <SWI-Prolog.h>', '#undef PLVERSION', '#define PLVERSION 80503',
            '#include "swi/install.c"'
          ]),
        "built for SWI-Prolog 8.5.3").
useless(c(['void install_lsdl(void) {}']), "that of an earlier lsdl").
useless(text, "does not load").
useless(none, "has not been built").

make_library(c(Lines), Root, Library) :-
    compile(Root, Lines, Library).
make_library(text, Root, Library) :-
    write_file(Root, Library, ['no library']).
make_library(none, _, _).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

:- begin_tests(loading).

test(a_useless_library_never_answers, forall(useless(Kind, Message))) :-
    in_scratch_directory(Root,
        ( copied_pack(Root, Library),
          make_library(Kind, Root, Library),
          application(Root),
          swipl(Root, ['app.pl'], exit(Code), Output)
        )),
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format(string(Running), "This is SWI-Prolog ~d.~d.~d.", [Major, Minor, Patch]),
    assertion(Code > 0),
    forall(member(Text, [Message, Running, "make -C", "pack_rebuild(lsdl)"]),
           assertion(says(Output, Text))),
    assertion(\+ says(Output, "answer [")),
    assertion(\+ says(Output, "not defined")).

test(a_saved_program_needs_no_pack, Output == "answer [2,1] 2\n") :-
    in_scratch_directory(Root,
        ( built_pack(Root),
          application(Root),
          swipl(Root, ['-o', app, '-c', 'app.pl', '--foreign=save'], Status, Log),
          assertion(Status-Log = exit(0)-_),
          assertion(\+ says(Log, "Warning")),
          directory_file_path(Root, pack, Pack),
          delete_directory_and_contents(Pack),
          must_run('./app', [], [cwd(Root), environment(['HOME'=Root, 'XDG_DATA_HOME'=Root])],
                   Output)
        )).

test(without_clpq) :-
    in_scratch_directory(Root,
        ( built_pack(Root),
          write_file(Root, 'app.pl',
                     [ ':- absolute_file_name(library(\'clpq.pl\'), File, [access(read)]),',
                       '   forall(( clause(user:file_search_path(library, Path), Body, Clause),',
                       '            Body,',
                       '            absolute_file_name(Path, Directory, [solutions(all)]),',
                       '            file_directory_name(File, Directory) ),',
                       '          erase(Clause)),',
                       '   set_prolog_flag(file_search_cache_time, 0).',
                       ':- use_module(library(lsdl)).',
                       ':- initialization(main, main).',
                       'main :- forall(between(1, 2, _),',
                       '    (   lsdl_explain([A + B #< C + D, C + D #< A + B], _,',
                       '                     [max_iterations(1000), status(S)]),',
                       '        writeln(S)',
                       '    )).'
                     ]),
          swipl(Root, ['app.pl'], _, Output)
        )),
    atomic_list_concat(Parts, 'lacks library(clpq)', Output),
    assertion(Parts = [_, _]),
    assertion(says(Output, "unknown\nunknown\n")).

:- end_tests(loading).
