:- module(example, []).
:- reexport(command_line).
:- reexport(outcome).
:- reexport(picture).
:- reexport(search).
:- reexport(time_limit).

/** <module> What every example needs besides its model

One import for the command line, the time limit, the search, the picture
and the exit status. It also makes library(lsdl) available in a checkout,
so load it first.
*/
