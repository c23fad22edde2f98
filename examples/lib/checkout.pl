:- module(example_checkout, []).

/** <module> Find library(lsdl) without installing it

Loading this file puts the pack that contains it on the library path.
In a copy outside the pack it does nothing, and the installed pack is
used.
*/

:- prolog_load_context(directory, Here),
   absolute_file_name('../../prolog', Library, [relative_to(Here)]),
   atom_concat(Library, '/lsdl.pl', Module),
   (   exists_file(Module)
   ->  asserta(user:file_search_path(library, Library))
   ;   true
   ).
