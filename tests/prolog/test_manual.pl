:- module(test_manual, []).

/** <module> The manual covers what is exported, and its links lead somewhere
*/

:- use_module(library(pldoc)).
:- use_module(library(pldoc/doc_process), [doc_comment/4]).
:- use_module(library(pldoc/doc_modes), [mode/2]).
:- doc_collect(true).

:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(lsdl), []).
:- use_module(library(lsdl/flatzinc), []).
:- use_module(library(lsdl/general), []).
:- use_module(library(lsdl/globals), []).
:- use_module(library(lsdl/plot), []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/checkout).

undocumented(Name/Arity) :-
    member(Library, [lsdl, lsdl_flatzinc, lsdl_general, lsdl_globals, lsdl_plot]),
    module_property(Library, exports(Exports)),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    predicate_property(Library:Head, implementation_module(Module)),
    \+ ( doc_comment(Module:Name/Arity, _, Summary, _), Summary \== "", mode(Module:Head, _) ).

page(Page) :-
    (   checkout_path('README.md', Page)
    ;   checkout_path(docs, Docs),
        directory_member(Docs, Page, [extensions([md])])
    ).

link(Page, Target) :-
    read_file_to_string(Page, Text, [encoding(utf8)]),
    atomic_list_concat([_|Tails], '](', Text),
    member(Tail, Tails),
    split_string(Tail, ")#", "", [Relative|_]),
    Relative \== "",
    \+ sub_string(Relative, _, _, _, "://"),
    file_directory_name(Page, Directory),
    directory_file_path(Directory, Relative, Target).

:- begin_tests(manual).

test(every_export_is_documented, Missing == []) :-
    findall(Predicate, undocumented(Predicate), Missing).
test(every_link_leads_to_a_file, Broken == []) :-
    findall(Target, ( page(Page), link(Page, Target), \+ exists_file(Target) ), Broken).
test(the_readme_lists_every_page, Unlisted == []) :-
    once(page(Readme)),
    findall(Page,
            ( page(Page), Page \== Readme, \+ ( link(Readme, Target), same_file(Page, Target) ) ),
            Unlisted).

:- end_tests(manual).
