:- module(lsdl_plot_grid,
          [ grid_chart/3                % +Rows, +Options, -Chart
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(colours).
:- use_module(figure).
:- use_module(svg).
:- use_module(text).

/** <module> Grids: timetables, rosters and boards

A row becomes a list of cell(Column, Lines, Properties), without its empty cells.
Columns count from 0. All have one width, and a row is as high as its fullest cell.
*/

line_height(15).

%!  grid_chart(+Rows:list(list), +Options:list, -Chart:compound) is det.

grid_chart(Rows, Options, chart(Width, Height, Elements, Legend)) :-
    must_be(list(list), Rows),
    maplist(row_cells(0), Rows, CellsByRow),
    append(CellsByRow, Cells),
    length(Rows, RowCount),
    maplist(length, Rows, Lengths),
    max_list([0|Lengths], Longest),
    headings(rows, Options, RowCount, RowHeadings),
    headings(columns, Options, Longest, ColumnHeadings),
    length(ColumnHeadings, Count),
    colouring(Cells, Options, ColourOf, Legend),
    cell_size(Cells, ColumnHeadings, RowCount, Size),
    Size = size(CellWidth, _, _),
    append(RowHeadings, RowLines),
    widest(12, RowLines, RowWidth),
    ( RowLines == [] -> Left = 0 ; Left is ceiling(min(260, RowWidth)) + 10 ),
    heading_style(ColumnHeadings, CellWidth, Style, Top, Overhang),
    foldl(place_row(Size), RowHeadings, CellsByRow, Placed, Top, Height),
    Span is Count * CellWidth,
    phrase(( background(Options, Placed, Size, Count, box(Left, Top, Span, Height)),
             column_headings(Style, ColumnHeadings, Left, CellWidth, Top),
             row_headings(Placed, Size, Left),
             for_each(placed_cell(Placed, Left, CellWidth, Cell, Box),
                      cell(Cell, Box, Size, ColourOf)),
             for_each(placed_cell(Placed, Left, CellWidth, Cell, Box), mark(Cell, Box))
           ), Elements),
    Width is Left + Span + Overhang.

row_cells(_, [], []) :-
    !.
row_cells(Column, [Given|Row], Cells) :-
    (   Given == ''
    ->  Cells = Rest
    ;   nonvar(Given),
        Given = cell(Content, Properties)
    ->  must_be(list, Properties),
        maplist(must_be_setting([group-ground, marked-boolean, tip-ground], cell_property),
                Properties),
        lines(Content, Lines),
        Cells = [cell(Column, Lines, Properties)|Rest]
    ;   lines(Given, Lines),
        Cells = [cell(Column, Lines, [])|Rest]
    ),
    Next is Column + 1,
    row_cells(Next, Row, Rest).

lines(Content, Lines) :-
    (   is_list(Content)
    ->  maplist(label_text, Content, Lines)
    ;   label_text(Content, Text),
        ( Text == "" -> Lines = [] ; Lines = [Text] )
    ).

% There may be more columns than the longest row has cells.
headings(Name, Options, Count, Headings) :-
    Option =.. [Name, Labels],
    (   option(Option, Options)
    ->  length(Labels, Given),
        (   ( Given =:= Count ; Name == columns, Given > Count )
        ->  maplist(lines, Labels, Headings)
        ;   domain_error(headings(Count), Option)
        )
    ;   length(Headings, Count),
        maplist(=([]), Headings)
    ).

% The keys of ColourOf are groups or, without groups, the lines of cells.
colouring(Cells, Options, ColourOf, Legend) :-
    option(groups(Leading), Options, []),
    findall(Group,
            (   member(Group, Leading)
            ;   member(cell(_, _, Properties), Cells),
                memberchk(group(Group), Properties)
            ),
            Groups),
    (   Groups == [],
        \+ option(checkered(true), Options),
        \+ memberchk(cell(_, [_, _|_], _), Cells),
        findall(lines([Line]), member(cell(_, [Line], _), Cells), Found),
        sort(Found, Values),
        length(Values, Count),
        Count =< 12
    ->  group_colours(Values, ColourOf, _),
        Keys = []
    ;   group_colours(Groups, ColourOf, Keys)
    ),
    (   option(mark_label(Label), Options)
    ->  append(Keys, [Label-mark], Legend)
    ;   Legend = Keys
    ).

% Size is size(Width, LeastHeight, FontSize). Cells of one character are squares,
% which shrink as the grid grows. Wider cells grow to hold headings that nearly fit.
cell_size(Cells, Headings, RowCount, size(Width, Height, FontSize)) :-
    findall(Line, ( member(cell(_, Lines, _), Cells), member(Line, Lines) ), All),
    length(Headings, Count),
    append(Headings, HeadingLines),
    widest(12, HeadingLines, HeadingWidth),
    (   \+ member(cell(_, [_, _|_], _), Cells),
        \+ ( member(Line, All), string_length(Line, Length), Length > 1 )
    ->  Side is max(4, min(40, 1100 // max(1, max(Count, RowCount)))),
        (   HeadingWidth > Side - 4, HeadingWidth < 2 * Side, Side >= 24
        ->  Width is ceiling(HeadingWidth) + 6
        ;   Width = Side
        ),
        ( RowCount =< 20 -> Height is max(Side, 18) ; Height = Side ),
        FontSize is 0.6 * Side
    ;   widest(12, All, TextWidth),
        Needed is min(220, TextWidth) + 12,
        Allowed is max(Needed, min(160, 1100 // Count)),
        (   HeadingWidth + 8 =< Allowed
        ->  Width is ceiling(max(Needed, HeadingWidth + 8))
        ;   Width is ceiling(Needed)
        ),
        Height = 26,
        FontSize = 12
    ).

% Top is the height of the headings. Slanted ones overhang the last column.
heading_style(Headings, CellWidth, Style, Top, Overhang) :-
    append(Headings, Lines),
    widest(12, Lines, Widest),
    maplist(length, Headings, Depths),
    max_list([0|Depths], Depth),
    (   ( Widest + 2 =< CellWidth ; CellWidth >= 100 ; Widest < 36, CellWidth < 24 )
    ->  ( CellWidth >= 100 -> Every = 1 ; stride(Widest + 2, CellWidth, Every) ),
        Style = level(Every),
        line_height(LineHeight),
        Top is Depth * LineHeight + sign(Depth) * 5,
        Overhang = 0
    ;   stride(16, CellWidth, Every),
        Style = slanted(Every),
        maplist(one_line, Headings, Joined),
        widest(12, Joined, Length),
        Top is ceiling(min(200, Length) * 0.71) + 14,
        Overhang is max(0, Top - CellWidth / 2)
    ).

% Only every so many headings are shown where they need more room than a cell has.
stride(Needed, Room, Every) :-
    once(( between(0, inf, Power),
           member(Digit, [1, 2, 5]),
           Every is Digit * 10^Power,
           Every * Room >= Needed
         )).

one_line(Lines, Text) :-
    atomic_list_concat(Lines, ' ', Atom),
    atom_string(Atom, Text).

place_row(size(_, Least, _), Heading, Cells, row(Heading, Cells, Top, Height), Top, Bottom) :-
    findall(Depth, ( ( Lines = Heading ; member(cell(_, Lines, _), Cells) ), length(Lines, Depth) ),
            Depths),
    max_list(Depths, Most),
    line_height(LineHeight),
    ( Most > 1 -> Height is max(Least, Most * LineHeight + 11) ; Height = Least ),
    Bottom is Top + Height.

placed_cell(Placed, Left, Width, Cell, box(X, Y, Width, Height)) :-
    member(row(_, Cells, Y, Height), Placed),
    member(Cell, Cells),
    arg(1, Cell, Column),
    X is Left + Column * Width.

% A dashed line as thick as the row shades every other square of it.
background(Options, Placed, size(CellWidth, _, _), Count, box(Left, Top, Span, Bottom)) -->
    { ink(rule, Rule),
      ink(axis, Edge)
    },
    (   { option(checkered(true), Options) }
    ->  for_each(nth1(Index, Placed, row(_, _, Y, Height)),
                 [ path([ d=['M', Left + (Index mod 2) * CellWidth, Y+Height/2, 'H', Left+Span],
                          stroke=Rule, 'stroke-width'=Height, 'stroke-dasharray'=CellWidth
                        ])
                 ])
    ;   { findall(Stroke,
                  (   member(row(_, _, Y, _), Placed),
                      Stroke = ['M', Left, Y, h, Span]
                  ;   between(1, Count, Column),
                      Stroke = ['M', Left+Column*CellWidth, Top, 'V', Bottom]
                  ),
                  Strokes)
        },
        [ path([d=Strokes, stroke=Rule, 'stroke-width'=min(1, CellWidth/10)]) ]
    ),
    [ rect([x=Left, y=Top, width=Span, height=Bottom-Top, fill=none, stroke=Edge]) ].

column_headings(level(Every), Headings, Left, Width, Top) -->
    for_each(( nth1(Column, Headings, Lines), Column mod Every =:= 0 ),
             (   { length(Lines, Depth), line_height(LineHeight) },
                 text_lines(Lines, 12, Every*Width-2, Left+(Column-0.5)*Width,
                            Top-4-Depth*LineHeight/2, middle)
             )).
column_headings(slanted(Every), Headings, Left, Width, Top) -->
    for_each(( nth1(Column, Headings, Lines),
               Column mod Every =:= 0,
               one_line(Lines, Text),
               phrase(fitted_text(Text, 12, 200, 0, 0, []), Label)
             ),
             [ g([transform=['translate(', Left+(Column-0.5)*Width, Top-7, ') rotate(-45)']], Label)
             ]).

row_headings(Placed, size(_, Least, _), Left) -->
    { stride(13, Least, Every) },
    for_each(( nth1(Index, Placed, row(Lines, _, Y, Height)), Index mod Every =:= 0 ),
             text_lines(Lines, 12, Left-10, Left-8, Y+Height/2, end)).

text_lines(Lines, Size, Room, X, Middle, Anchor) -->
    { length(Lines, Count),
      line_height(LineHeight)
    },
    for_each(nth0(Index, Lines, Line),
             fitted_text(Line, Size, Room, X, Middle + (Index - (Count-1)/2) * LineHeight,
                         ['text-anchor'=Anchor])).

cell(cell(_, Lines, Properties), Box, size(_, _, FontSize), ColourOf) -->
    { findall(title([], [Tip]), tip(Lines, Properties, FontSize, Tip), Tips),
      phrase(cell_face(Lines, Properties, Box, FontSize, ColourOf), Face),
      append(Tips, Face, Children)
    },
    [ g([], Children) ].

tip(Lines, Properties, FontSize, Tip) :-
    (   memberchk(tip(Label), Properties)
    ->  label_text(Label, Tip)
    ;   \+ legible(FontSize),
        Lines = [Tip]
    ).

legible(FontSize) :-
    FontSize >= 6.

% A cell too small for its text is filled instead.
cell_face(Lines, Properties, box(X, Y, Width, Height), FontSize, ColourOf) -->
    (   {   ( memberchk(group(Key), Properties) -> true ; Key = lines(Lines) ),
            get_assoc(Key, ColourOf, Colour)
        ->  true
        ;   Lines \== [],
            \+ legible(FontSize),
            ink(text, Ink),
            Colour = colour(Ink, Ink)
        }
    ->  { colour_attributes(Colour, Paint),
          Gap is min(1.5, Width / 12)
        },
        [ rect([x=X+Gap, y=Y+Gap, width=Width-2*Gap, height=Height-2*Gap, rx=2*Gap|Paint]) ]
    ;   []
    ),
    (   { legible(FontSize) }
    ->  text_lines(Lines, FontSize, max(Width-12, 1.3*FontSize), X+Width/2, Y+Height/2, middle)
    ;   []
    ).

mark(cell(_, _, Properties), box(X, Y, Width, Height)) -->
    (   { memberchk(marked(true), Properties) }
    ->  { colour_attributes(mark, Paint) },
        [ rect([x=X+1, y=Y+1, width=Width-2, height=Height-2, rx=3|Paint]) ]
    ;   []
    ).
