:- module(example_picture,
          [ save_picture/2              % +Options, :Picture
          ]).
:- use_module(checkout).
:- use_module(library(option), [option/2]).
:- autoload(library(lsdl/plot),
            [lsdl_plot_gantt/3, lsdl_plot_grid/3, lsdl_plot_trace/3]).

/** <module> The picture that `--svg FILE` asks for
*/

:- meta_predicate save_picture(+, :).

%!  save_picture(+Options:list, :Picture) is det.
%
%   If Options has svg(File), draw Picture there. It is trace(Samples,
%   PlotOptions), grid(Rows, PlotOptions) or gantt(Tasks, PlotOptions), as
%   for library(lsdl/plot), or a goal that gives one as a further argument.

save_picture(Options, Module:Picture) :-
    (   option(svg(File), Options)
    ->  draw(Picture, Module, File)
    ;   true
    ).

draw(trace(Samples, Options), _, File) :- !, lsdl_plot_trace(File, Samples, Options).
draw(grid(Rows, Options), _, File)     :- !, lsdl_plot_grid(File, Rows, Options).
draw(gantt(Tasks, Options), _, File)   :- !, lsdl_plot_gantt(File, Tasks, Options).
draw(Goal, Module, File) :-
    call(Module:Goal, Picture),
    draw(Picture, Module, File).
