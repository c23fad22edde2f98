:- module(test_data, [data_file/2, data_directory/1]).

/** <module> The public benchmark instances, which are not part of the pack
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(checkout).

%!  data_file(+Relative, -Path) is semidet.
%
%   Path is the absolute name of the data file Relative, such as 'coloring/le450_15c.col'. Fails
%   if it is absent, so that as a plunit condition it skips the test.

data_file(Relative, Path) :-
    data_directory(Directory),
    directory_file_path(Directory, Relative, Path),
    access_file(Path, exist).

%!  data_directory(-Directory) is det.
%
%   Directory is $LSDL_DATA, or else ../shared/data beside the checkout. It need not exist.

data_directory(Directory) :-
    (   getenv('LSDL_DATA', Given),
        Given \== ''
    ->  absolute_file_name(Given, Directory)
    ;   checkout_path('../shared/data', Directory)
    ).
