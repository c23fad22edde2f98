:- module(test_checkout, [checkout_path/2]).

/** <module> Where the source tree is, whatever the working directory
*/

:- use_module(library(filesex), [directory_file_path/3]).

%!  checkout_path(+Relative, -Path) is det.
%
%   Path is the absolute name of Relative, taken from the directory of pack.pl.

checkout_path(Relative, Path) :-
    module_property(test_checkout, file(File)),
    file_directory_name(File, Support),
    directory_file_path(Support, '../../..', Root),
    directory_file_path(Root, Relative, Path0),
    absolute_file_name(Path0, Path).
