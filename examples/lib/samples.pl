:- module(example_samples,
          [ sample_file/2               % +Name, -File
          ]).
:- use_module(library(filesex), [directory_file_path/3]).

/** <module> The made-up data that an example uses when it is given no file
*/

%!  sample_file(+Name:atom, -File:atom) is det.

sample_file(Name, File) :-
    module_property(example_samples, file(Here)),
    absolute_file_name('../data', Folder, [relative_to(Here)]),
    directory_file_path(Folder, Name, File).
