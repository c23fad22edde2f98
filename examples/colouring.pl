/*  Colour a graph so that the two ends of every edge differ.

        swipl examples/colouring.pl examples/data/petersen.col 3
*/

:- use_module(lib/example).
:- use_module(lib/dimacs).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Colour a graph. Prints a line `VERTEX COLOUR` \c
                          for each vertex."),
                   argument('FILE.col', file, File, "A graph in DIMACS format"),
                   argument('COLOURS', natural, Count, "How many colours to allow"),
                   picture("the course of the search")
                 ], Options),
    within_limit(Options, read_dimacs(File, Graph)),
    solve(colouring(Graph, Count, Colours), Colours, Options, Samples),
    must_hold(proper_colouring(Graph, Count, Colours)),
    save_picture(Options, trace(Samples, [title("Graph colouring"), subtitle(File)])),
    forall(nth1(Vertex, Colours, Colour), format("~d ~d~n", [Vertex, Colour])),
    Graph = graph(Vertices, Edges),
    length(Edges, EdgeCount),
    solved("vertices ~d, edges ~d, colours ~d", [Vertices, EdgeCount, Count]).

%!  colouring(+Graph, +Count:integer, -Colours:list) is semidet.
%
%   The model: Colours has a variable for each vertex.

colouring(graph(Vertices, Edges), Count, Colours) :-
    length(Colours, Vertices),
    Colours ins 1..Count,
    ColourOf =.. [colours|Colours],
    maplist(ends_differ(ColourOf), Edges).

ends_differ(ColourOf, U-W) :-
    arg(U, ColourOf, A),
    arg(W, ColourOf, B),
    A #\= B.

%!  proper_colouring(+Graph, +Count:integer, +Colours:list) is semidet.
%
%   The check, which uses no constraints.

proper_colouring(graph(Vertices, Edges), Count, Colours) :-
    length(Colours, Vertices),
    maplist(is_of_type(between(1, Count)), Colours),
    ColourOf =.. [colours|Colours],
    \+ ( member(U-W, Edges),
         arg(U, ColourOf, Same),
         arg(W, ColourOf, Same)
       ).
