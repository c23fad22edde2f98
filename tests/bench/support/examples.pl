:- module(bench_examples,
          [ example_module/3,           % +Example, +Library, -Module
            program_module/3            % +Relative, +Library, -Module
          ]).

/** <module> A program's own text, loaded under either library for its models and checks
*/

:- use_module('../../prolog/support/checkout').

:- dynamic loaded/1.

%!  example_module(+Example:atom, +Library:oneof([lsdl,clpfd]), -Module:atom) is det.
%
%   Module holds the predicates of examples/Example.pl, loaded with library(Library) in place of
%   library(lsdl) and without its main goal.

example_module(Example, Library, Module) :-
    format(atom(Relative), "examples/~w.pl", [Example]),
    program_module(Relative, Library, Module).

%!  program_module(+Relative:atom, +Library:oneof([lsdl,clpfd]), -Module:atom) is det.
%
%   The same for any program that is not a module, given by its path in the checkout.

program_module(Relative, Library, Module) :-
    atomic_list_concat([Relative, with, Library], '_', Module),
    (   loaded(Module)
    ->  true
    ;   load_program(Relative, Library, Module),
        assertz(loaded(Module))
    ).

%   A file loads into one module only, so each copy gets a source name of its own.

load_program(Relative, Library, Module) :-
    checkout_path(Relative, File),
    atomic_list_concat([File, Library], '#', Source),
    set_module(Module:base(system)),
    assertz(Module:term_expansion((:- initialization(_, main)), [])),
    assertz(Module:term_expansion((:- use_module(library(lsdl))),
                                  (:- use_module(library(Library))))),
    setup_call_cleanup(open(File, read, In),
                       load_files(Module:Source, [stream(In)]),
                       close(In)).
