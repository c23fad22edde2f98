:- module(lsdl_loading,
          [ load_core/1                 % +Module
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).
:- use_module(library(shlib), [load_foreign_library/1]).

/** <module> Loading the C library, if it was built for this SWI-Prolog

The library is loaded as foreign(lsdl), because a saved state takes no other name along.
*/

:- multifile user:file_search_path/2.
:- dynamic user:file_search_path/2.

%!  load_core(+Module:atom) is det.
%
%   Define the foreign predicates that Module exports. Prolog goes on loading after an
%   error, so if the library is of no use, each of them is made to raise that error again.
%
%   @error lsdl_library(Fault, Running, Root) where Fault is built_for(Version),
%   `unversioned`, `missing` or unloadable(Formal).

load_core(Module) :-
    root(Root),
    (   fault(Module, Root, Fault)
    ->  current_prolog_flag(version, Running),
        Error = error(lsdl_library(Fault, Running, Root), _),
        refuse(Module, Error),
        throw(Error)
    ;   true
    ).

root(Root) :-
    module_property(lsdl_loading, file(File)),
    file_directory_name(File, Here),
    atom_concat(Here, '/../../..', Above),
    absolute_file_name(Above, Root).

fault(Module, Root, Fault) :-
    prefer_own_library(Root),
    catch(load_foreign_library(Module:foreign(lsdl)), error(Formal, _), true),
    (   nonvar(Formal)
    ->  (   absolute_file_name(foreign(lsdl), _,
                               [file_type(executable), access(exist), file_errors(fail)])
        ->  Fault = unloadable(Formal)
        ;   Fault = missing
        )
    ;   current_predicate(Module:built_for_/1)
    ->  Module:built_for_(Version),
        \+ current_prolog_flag(version, Version),
        Fault = built_for(Version)
    ;   Fault = unversioned
    ).

% A checkout's library comes before that of an installed pack.
prefer_own_library(Root) :-
    current_prolog_flag(arch, Architecture),
    atomic_list_concat([Root, lib, Architecture], /, Directory),
    (   clause(user:file_search_path(foreign, Directory), true)
    ->  true
    ;   asserta(user:file_search_path(foreign, Directory))
    ).

refuse(Module, Error) :-
    module_property(Module, exports(Exports)),
    forall(member(Name/Arity, Exports),
           (   functor(Head, Name, Arity),
               abolish(Module:Name/Arity),
               assertz(Module:(Head :- throw(Error)))
           )).

:- multifile prolog:error_message//1.

prolog:error_message(lsdl_library(Fault, Running, Root)) -->
    [ 'lsdl\'s C library ' ],
    fault_words(Fault),
    [ nl, 'This is SWI-Prolog ' ],
    release(Running),
    { current_prolog_flag(executable, Started),
      absolute_file_name(Started, Swipl)
    },
    [ '. To build the library for it, run', nl,
      '    make -C "~w" SWIPL="~w"'-[Root, Swipl], nl,
      'or, for an installed pack, pack_rebuild(lsdl). Then start Prolog again.'
    ].

fault_words(built_for(Version)) -->
    [ 'was built for SWI-Prolog ' ],
    release(Version),
    [ ', and could answer wrongly under another.' ].
fault_words(unversioned) -->
    [ 'is that of an earlier lsdl.' ].
fault_words(missing) -->
    [ 'has not been built.' ].
fault_words(unloadable(Formal)) -->
    { Formal = shared_object(_, Reason) -> true ; Reason = Formal },
    [ 'does not load: ~w'-[Reason] ].

release(Version) -->
    { Major is Version // 10000,
      Minor is Version // 100 mod 100,
      Patch is Version mod 100
    },
    [ '~d.~d.~d'-[Major, Minor, Patch] ].
