:- module(example_picture,
          [ save_picture/2              % +Options, +Picture
          ]).
:- use_module(checkout).
:- use_module(library(option), [option/2]).

/** <module> The picture that `--svg FILE` asks for
*/

%!  save_picture(+Options:list, +Picture:compound) is det.
%
%   If Options has svg(File), draw Picture there. It is one of these, with
%   the arguments of library(lsdl/plot):
%
%     - trace(Samples, PlotOptions)
%     - grid(Rows, PlotOptions)
%     - gantt(Tasks, PlotOptions)

save_picture(Options, Picture) :-
    (   option(svg(File), Options)
    ->  use_module(library(lsdl/plot)),
        Picture =.. [Kind, Data, PlotOptions],
        atom_concat(lsdl_plot_, Kind, Draw),
        call(Draw, File, Data, PlotOptions)
    ;   true
    ).
