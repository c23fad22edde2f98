/*  Installs the pack under a scratch home directory in each supported way, deletes the source, and
    solves a problem with the installed copy. Nothing contacts the pack server.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(filesex)).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(plunit)).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../prolog/support/checkout').
:- use_module('../prolog/support/subprocess').

%!  make_archive(+Home, -Archive) is semidet.

make_archive(Home, Archive) :-
    checkout_path('.', Checkout),
    format(atom(Build), 'BUILD=~w/source/build', [Home]),
    format(atom(DistDir), 'DISTDIR=~w/source', [Home]),
    must_run(make, [dist, Build, DistDir], [cwd(Checkout)], _),
    directory_file_path(Home, source, Directory),
    once(directory_member(Directory, Archive, [matches('lsdl-*.tgz')])).

%!  source_tree(+Home, -Tree) is semidet.
%
%   Tree is a copy of the sources as they are now, committed or not.

source_tree(Home, Tree) :-
    make_archive(Home, Archive),
    file_directory_name(Archive, Directory),
    must_run(tar, ['-xzf', Archive], [cwd(Directory)], _),
    file_name_extension(Tree, tgz, Archive).

%!  built_tree(+Home, -Tree) is semidet.
%
%   Tree has been built, and none of its objects or libraries is of any use.

built_tree(Home, Tree) :-
    source_tree(Home, Tree),
    write_file(Home, 'source/stale-cc',
               [ 'while [ "$1" != -o ]; do shift; done',
                 'echo stale >"$2"'
               ]),
    format(atom(Compiler), 'CC=sh ~w/source/stale-cc', [Home]),
    must_run(make, [Compiler], [cwd(Tree)], _).

commit_all(Home, Tree) :-
    Options = [cwd(Tree), environment(['HOME'=Home, 'XDG_CONFIG_HOME'=Home])],
    must_run(git, [init], Options, _),
    must_run(git, [add, '.'], Options, _),
    must_run(git, ['-c', 'user.name=test', '-c', 'user.email=test', commit, '-m', 'Import'],
             Options, _).

%!  installs_and_solves(+Home, +Spec, +PackOptions) is semidet.
%
%   Without optimisation, which would take most of the time of these tests.

installs_and_solves(Home, Spec, PackOptions) :-
    Install = pack_install(Spec, [ interactive(false), inquiry(false), register(false),
                                   global(false)
                                 | PackOptions
                                 ]),
    format(atom(Goal), '~q', [Install]),
    swipl(Home, ['CFLAGS'='-O0 -fno-lto'],
          [ '-g', 'use_module(library(prolog_pack)), set_setting(prolog_pack:server, \'\')',
            '-g', Goal, '-t', halt
          ], _),
    directory_file_path(Home, source, Source),
    delete_directory_and_contents(Source),
    checkout_path('tests/install/smoke.pl', Smoke),
    swipl(Home, [], [Smoke], Output),
    file_base_name(Home, Name),
    atom_concat(Name, '/data/swi-prolog/pack/lsdl/prolog/lsdl.pl', Installed),
    assertion(sub_string(Output, _, _, _, Installed)).

swipl(Home, Environment, Arguments, Output) :-
    current_prolog_flag(executable, Swipl),
    directory_file_path(Home, data, Data),
    make_directory_path(Data),
    Private = ['HOME'=Home, 'XDG_CONFIG_HOME'=Home, 'XDG_DATA_HOME'=Data, 'XDG_DATA_DIRS'=Data],
    append(Private, Environment, Variables),
    must_run(env, ['MAKEFLAGS=-j2', Swipl, '--on-error=status'|Arguments],
             [cwd(Home), environment(Variables)], Output).

% From the installed pack's own README and examples.
runs_readme_examples(Home) :-
    directory_file_path(Home, 'data/swi-prolog/pack/lsdl', Pack),
    directory_file_path(Pack, 'README.md', Readme),
    read_file_to_string(Readme, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    findall(Arguments, ( member(Line, Lines), example_arguments(Pack, Line, Arguments) ), Examples),
    assertion(Examples = [_, _|_]),
    forall(member(Arguments, Examples), swipl(Home, [], Arguments, _)).

example_arguments(Pack, Line, Arguments) :-
    (   string_concat("swipl examples/", _, Line)
    ->  split_string(Line, " ", "", [_|Words]),
        maplist(within_pack(Pack), Words, Arguments)
    ;   string_concat("?- ", Query, Line),
        sub_string(Query, _, _, _, "lsdl_"),
        Arguments = ['-g', 'use_module(library(lsdl))', '-g', Query, '-t', halt]
    ).

within_pack(Pack, Word, Argument) :-
    ( string_concat("examples/", _, Word) -> directory_file_path(Pack, Word, Argument) ; Argument = Word ).

runs_under_minizinc(Home) :-
    (   absolute_file_name(path(minizinc), _, [access(execute), file_errors(fail)])
    ->  swipl(Home, [], ['-g', 'use_module(library(lsdl/flatzinc))', '-g', lsdl_register_minizinc,
                         '-t', halt], _),
        write_file(Home, 'square.mzn', ['var 1..9: x; constraint x * x = 49;']),
        must_run(minizinc, ['--solver', lsdl, 'square.mzn'],
                 [cwd(Home), environment(['HOME'=Home])], Output),
        assertion(sub_string(Output, 0, _, _, "x = 7;"))
    ;   format(user_error, "~NSkipping the run under minizinc: it is not installed.~n", [])
    ).

installs_from_directory(Home, Tree, PackOptions) :-
    uri_file_name(URL, Tree),
    installs_and_solves(Home, URL, PackOptions).

:- begin_tests(pack_install).

test(archive) :-
    in_scratch_directory(Home,
        ( make_archive(Home, Archive),
          installs_and_solves(Home, Archive, []),
          runs_readme_examples(Home),
          runs_under_minizinc(Home)
        )).

test(archive_holds_no_build_products, Products == []) :-
    in_scratch_directory(Home,
        ( source_tree(Home, Tree),
          findall(File, directory_member(Tree, File, [recursive(true), extensions([o, d, so])]),
                  Products)
        )).

test(directory_with_stale_objects) :-
    in_scratch_directory(Home,
        ( built_tree(Home, Tree),
          directory_file_path(Tree, lib, Lib),
          delete_directory_and_contents(Lib),
          installs_from_directory(Home, Tree, [])
        )).

test(directory_with_stale_library) :-
    in_scratch_directory(Home,
        ( built_tree(Home, Tree),
          installs_from_directory(Home, Tree, [rebuild(true)])
        )).

test(git) :-
    in_scratch_directory(Home,
        ( source_tree(Home, Tree),
          commit_all(Home, Tree),
          installs_and_solves(Home, lsdl, [pack(lsdl), url(Tree), git(true)])
        )).

:- end_tests(pack_install).
