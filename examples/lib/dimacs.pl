:- module(example_dimacs,
          [ read_dimacs/2               % +File, -Graph
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [member/2]).
:- use_module(bad_input).
:- use_module(text).

:- set_prolog_flag(optimise, true).

/** <module> Graphs in DIMACS format

    c any text       a comment
    p edge V E       once, before the edges
    e U W            an edge between two of the vertices 1 to V
*/

%!  read_dimacs(+File:atom, -Graph:compound) is det.
%
%   Graph is graph(Vertices, Edges): the number of vertices, and the
%   ordered set of edges as pairs `U-W` with U < W. No colouring suits a
%   loop, so loops are left out, with a note.
%
%   @error bad_input(Where, Cause) if File is malformed.

read_dimacs(File, graph(Vertices, Edges)) :-
    file_lines(File, is_dimacs, Lines),
    header(Lines, File, Header, Body),
    Header = header(_, Vertices, _),
    findall(Edge,
            (   member(Number-Line, Body),
                edge(Line, File:Number, Vertices, Edge)
            ),
            Listed),
    sort(Listed, Distinct),
    exclude(is_loop, Distinct, Edges),
    must_match_header(Header, Listed, Distinct, Edges).

is_loop(Vertex-Vertex).

is_dimacs(Line) :-
    line_tokens(Line, [Letter|_]),
    memberchk(Letter, [c, p, e]).

header([], File, _, _) :-
    bad_input(File, "there is no line `p edge VERTICES EDGES`", []).
header([Number-Line|Lines], File, Header, Body) :-
    (   comment(Line)
    ->  header(Lines, File, Header, Body)
    ;   line_tokens(Line, [p, Format, Vertices, Edges]),
        memberchk(Format, [edge, edges, col]),
        is_of_type(nonneg, Vertices),
        is_of_type(nonneg, Edges)
    ->  Header = header(File:Number, Vertices, Edges),
        Body = Lines
    ;   unexpected_line(File:Number,
                        "`p edge VERTICES EDGES` or a comment starting with `c`",
                        Line)
    ).

comment(Line) :-
    string_code(1, Line, First),
    memberchk(First, `cC`).

%   Fails on a comment.

edge(Line, Where, Vertices, Edge) :-
    (   plain_edge(Line, U, W)
    ->  true
    ;   \+ comment(Line),
        any_edge(Line, Where, U, W)
    ),
    (   0 < U, U < W, W =< Vertices
    ->  Edge = U-W
    ;   0 < W, W < U, U =< Vertices
    ->  Edge = W-U
    ;   must_be_within(Where, vertex, 1, Vertices, U),
        must_be_within(Where, vertex, 1, Vertices, W),
        note(Where, "the loop that joins vertex ~d to itself is passed over", [U]),
        Edge = U-W
    ).

%   The usual spelling, read in half the time that tokens take. Allowing
%   only these characters keeps out Prolog's other number syntax.

plain_edge(Line, U, W) :-
    split_string(Line, " ", "", ["e", First, Second]),
    split_string(Line, "", "e 0123456789", [""]),
    atom_number(First, U), integer(U),
    atom_number(Second, W), integer(W).

any_edge(Line, Where, U, W) :-
    line_tokens(Line, Tokens),
    (   Tokens = [e, U, W], integer(U), integer(W)
    ->  true
    ;   Tokens = [p|_]
    ->  bad_input(Where, "a second `p` line; a file holds one graph", [])
    ;   unexpected_line(Where, "`e VERTEX VERTEX` with two whole numbers", Line)
    ).

%   Where edges are repeated, some files count lines and others edges, with or
%   without the loops.

must_match_header(header(Where, _, Declared), Listed, Distinct, Edges) :-
    (   member(Counted, [Distinct, Edges]),
        length(Counted, Count),
        Count =:= Declared
    ->  true
    ;   must_have_count(Where, edges, Declared, Listed)
    ).
