/*  Which system packages the Makefile installs, and when. make runs on a mock machine: its PATH holds
    a few basic tools, and stand-ins for the package manager and for what that installs.
*/

:- use_module(library(filesex)).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(plunit)).
:- use_module('../prolog/support/checkout').
:- use_module('../prolog/support/subprocess').

% mock(?File, ?Lines): the mock apt-get installs a package by copying packages/NAME/* to bin/.
mock('packages/apt/apt-get',
     [ 'echo "apt-get $*"',
       'for name; do',
       '  if [ -d "$ROOT/packages/$name" ]; then cp "$ROOT/packages/$name"/* "$ROOT/bin"; fi',
       'done'
     ]).
mock('packages/broken-apt/apt-get', ['exit 100']).
mock('packages/sudo/sudo', ['echo "sudo $*"', 'exec "$@"']).
mock('packages/root/id', ['echo 0']).
mock('packages/user/id', ['echo 1000']).
mock('packages/git/git', []).
mock('packages/libcunit1-dev/cunit', []).
mock('packages/swi-prolog-nox/swipl',
     [ 'case $1 in',
       '--dump*) printf \'%s="%s";\\n\' PLBASE /pl PLARCH "${ARCH:-mock}" PLLIBDIR /pl/lib \\',
       '  PLSOEXT so PLVERSION 90004 ;;',
       '*) echo "swipl $*" ;;',
       'esac'
     ]).
mock('packages/gcc/cc',
     [ 'if [ "$1" = -E ]; then',
       '  case $(cat) in *CUnit*) command -v cunit ;; esac',
       '  exit',
       'fi',
       'while [ "$1" != -o ]; do shift; done',
       'echo "#!/bin/sh" >"$2" && chmod +x "$2"'
     ]).

basic_tool(Tool) :-
    member(Tool, [cat, chmod, cmp, cp, env, find, make, mkdir, mktemp, mv, rm, sed, sh]).

%!  make_on(+Packages, +Target, -Status, -Output) is det.
%
%   Make Target on a mock machine that starts with Packages.

make_on(Packages, Target, Status, Output) :-
    make_on(Packages, [], Target, Status, Output).

make_on(Packages, Variables, Target, Status, Output) :-
    append(Variables, [make, Target], Command),
    in_scratch_directory(Root,
        ( mock_machine(Root, Packages, Bin),
          mock_checkout(Root),
          run_program(env, ['-i', Bin, 'ROOT=.'|Command], [cwd(Root)], Status, Output)
        )).

mock_machine(Root, Packages, PathSetting) :-
    forall(mock(File, Lines),
           ( write_file(Root, File, ['#!/bin/sh'|Lines]),
             directory_file_path(Root, File, Path),
             chmod(Path, +x)
           )),
    directory_file_path(Root, bin, Bin),
    make_directory(Bin),
    forall(basic_tool(Tool),
           ( absolute_file_name(path(Tool), Real, [access(execute)]),
             link_into(Bin, Real)
           )),
    forall(( member(Package, Packages),
             atomic_list_concat([Root, packages, Package], /, Directory),
             directory_member(Directory, Program, [])
           ),
           link_into(Bin, Program)),
    atom_concat('PATH=', Bin, PathSetting).

mock_checkout(Root) :-
    forall(member(Name, ['Makefile', scripts]),
           ( checkout_path(Name, Path),
             link_into(Root, Path)
           )),
    write_file(Root, 'prolog/lsdl/flatzinc/minizinc/fzn-lsdl', []),
    write_file(Root, 'c/base/empty.c', []).

link_into(Directory, File) :-
    file_base_name(File, Name),
    directory_file_path(Directory, Name, Link),
    link_file(File, Link, symbolic).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

:- begin_tests(system_packages).

test(demo_on_a_fresh_machine, Status == exit(0)) :-
    make_on([root, apt], demo, Status, Output),
    assertion(says(Output, "Installed: swi-prolog-nox gcc libc6-dev\n")),
    assertion(says(Output, "Built lib/mock/lsdl.so")),
    assertion(says(Output, "swipl examples/demo.pl")).

test(test_on_a_fresh_machine, Status == exit(0)) :-
    make_on([root, apt], test, Status, Output),
    assertion(says(Output, "Installed: swi-prolog-nox gcc libc6-dev libcunit1-dev git\n")),
    assertion(says(Output, "tests/prolog/run.pl")).

test(only_what_is_missing, Status == exit(0)) :-
    make_on([root, apt, gcc, git, 'swi-prolog-nox'], test, Status, Output),
    assertion(says(Output, "Installed: libcunit1-dev\n")).

test(nothing_missing, Status == exit(0)) :-
    make_on([root, apt, gcc, 'swi-prolog-nox'], demo, Status, Output),
    assertion(\+ says(Output, "apt-get")).

test(sudo_unless_root, Status == exit(0)) :-
    make_on([user, sudo, apt], demo, Status, Output),
    assertion(says(Output, "sudo apt-get")).

test(cannot_install,
     [ forall(member(Packages-Message,
                     [ [user, apt]-"As root, run: apt-get install swi-prolog-nox",
                       [root]-"these Debian packages: swi-prolog-nox",
                       [root, 'broken-apt']-"Could not install: swi-prolog-nox"
                     ])),
       Status == exit(2)
     ]) :-
    make_on(Packages, demo, Status, Output),
    assertion(says(Output, Message)).

test(pack_targets_install_nothing, forall(member(Target, [all, check, install, distclean]))) :-
    make_on([root, apt], Target, _, Output),
    assertion(\+ says(Output, "apt-get")).

test(link_flags,
     [ forall(member(Architecture-Expected,
                     [ 'arm64-darwin'-true, 'fat-darwin'-true, 'x64-win64'-true,
                       'x86_64-linux'-false
                     ])),
       Links == Expected
     ]) :-
    atom_concat('ARCH=', Architecture, Setting),
    make_on([gcc, 'swi-prolog-nox'], [Setting, 'V=1'], all, exit(0), Output),
    ( says(Output, "-L\"/pl/lib\""), says(Output, "-lswipl") -> Links = true ; Links = false ).

test(build_without_prolog, Status == exit(2)) :-
    make_on([root, apt, gcc], all, Status, Output),
    assertion(says(Output, "Install SWI-Prolog 9.0 or later")).

:- end_tests(system_packages).
