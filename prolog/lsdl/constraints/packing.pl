:- module(lsdl_packing, []).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(parts).
:- use_module(tables).
:- use_module(resources).

:- multifile lsdl_decomposition:parts//2, lsdl_outputs:other_outputs/3.

/** <module> The parts of constraints on items in bins, and boxes in space */

lsdl_decomposition:parts(bin_packing(Items, Bins), _) -->
    { read_packing(Items, Bins, Places, Sizes, Ids, Loads) },
    among_values(Ids, Places),
    foldl(at_least(0), Sizes),
    foldl(equalities(Ids), Places, Rows),
    { Rows == [] -> repeated(Ids, [], Columns) ; transpose_rows(Rows, Columns) },
    foldl(load(Sizes), Columns, Loads),
    { sum_of(Sizes, Size) },
    (   { maplist(upper_bound, Loads, Capacities),
          max_list(Capacities, Largest)
        }
    ->  total_load(Size, Loads, Capacities, Largest),
        large_items(Places, Sizes, Largest)
    ;   all_loaded(Size, Loads)
    ).
lsdl_decomposition:parts(diffn(Boxes), Use) -->
    diffn(Use, Boxes, []).
lsdl_decomposition:parts(diffn(Boxes, Options), Use) -->
    diffn(Use, Boxes, Options).

lsdl_outputs:other_outputs(bin_packing(Items, Bins), Loads, Definitions) :-
    read_packing(Items, Bins, Places, Sizes, Ids, Loads),
    maplist(load_definition(Places, Sizes), Ids, Loads, Definitions).

load_definition(Places, Sizes, Id, Load, lsdl_packing:define_load(Places, Sizes, Id, Load)).

:- public define_load/4.

define_load(Places, Sizes, Id, Load) :-
    maplist(size_in(Id), Places, Sizes, Terms),
    sum_of(Terms, Sum),
    lsdl:(Load #= Sum).

size_in(Id, Place, Size, Size*Truth) :-
    lsdl:(Truth #<==> Place #= Id).

read_packing(Items, Bins, Places, Sizes, Ids, Loads) :-
    columns(item(operand, operand), Items, [Places, Sizes]),
    columns(bin(integer, operand), Bins, [Ids, Loads]),
    must_be_distinct(distinct_bins, Ids).

load(Sizes, Truths, Load) -->
    foldl(share, Truths, Sizes, Shares),
    { sum_of(Shares, Sum) },
    [required(Load #= Sum)].

share(Truth, Size, Share) -->
    ( { integer(Size), Truth \== 0 } -> { Share = Size*Truth } ; amount_if(Truth, Size, Share) ).

% In local search, one overfull bin breaks the sum of the loads too, which blames every item. So
% while that can happen, and there is room to spare, it is enough that sufficient bins are in use.
total_load(Size, Loads, Capacities, Largest) -->
    (   { ground(Size),
          sum_list(Capacities, Room),
          Largest < Size,
          Room - Size >= Largest
        }
    ->  foldl(offered, Loads, Capacities, Offers),
        { sum_of(Offers, Offered) },
        [implied(Size #=< Offered)]
    ;   all_loaded(Size, Loads)
    ).

offered(Load, Capacity, Capacity*InUse) -->
    truth(Load #>= 1, InUse).

all_loaded(Size, Loads) -->
    { sum_of(Loads, Load) },
    [implied(Size #= Load)].

% No two items share a bin if each takes more than half of the largest.
large_items(Places, Sizes, Largest) -->
    (   { Half is Largest div 2 + 1,
          foldl(if_at_least(Half), Sizes, Places, Large, []),
          Large = [_, _, _|_]
        }
    ->  [implied(all_different(Large))]
    ;   []
    ).

if_at_least(Low, Size, Place) -->
    ( { is_at_least(Low, Size) } -> [Place] ; [] ).

diffn(Use, Boxes, Options) -->
    { must_be(list, Boxes),
      maplist(read_box, Boxes, Lengths),
      ( Boxes = [Model|_] -> maplist(must_be_as_long(Model), Boxes) ; true ),
      must_be_options(diffn_option, diffn_option, Options),
      ( memberchk(strict(Strict), Options) -> true ; Strict = false ),
      partition(is_solid, Boxes, Solid, Others)
    },
    foldl(foldl(at_least(0)), Lengths),
    solids_apart(Use, Solid),
    each_pair(apart(Strict), Others),
    foldl(apart_from_each(Strict, Solid), Others).

read_box(Box, Lengths) :-
    columns(operand-operand, Box, [_, Lengths]),
    ( Box == [] -> domain_error(non_empty_list, Box) ; true ).

diffn_option(strict(Strict)) :-
    must_be(boolean, Strict).

is_solid(Box) :-
    pairs_values(Box, Lengths),
    maplist(is_at_least(1), Lengths).

solids_apart(Use, Boxes) -->
    (   { Boxes = [_, _|_] }
    ->  { transpose_rows(Boxes, Axes) },
        solids_apart(Axes, Use, Boxes)
    ;   []
    ).

solids_apart([Axis], Use, _) -->
    !,
    { maplist(demand_of, Axis, Ones, Demands),
      maplist(=(1), Ones)
    },
    resource(Use, required, Demands, 1).
solids_apart([Across, Up], _, _) -->
    !,
    { pairs_keys_values(Across, Xs, Widths),
      pairs_keys_values(Up, Ys, Heights)
    },
    [required(disjoint2(Xs, Widths, Ys, Heights))].
solids_apart(Axes, Use, Boxes) -->
    each_pair(apart(true), Boxes),
    { places(Axes, Places) },
    foldl(projection(Use, Axes), Places).

demand_of(Origin-Length, Amount, demand(Origin, Length, none, Amount)).

% Along one axis the boxes are tasks, which share the cross-section of their space.
projection(Use, Axes, Place) -->
    (   { nth1(Place, Axes, Axis, Others),
          maplist(breadth, Others, Breadths),
          joined(*, Breadths, Product),
          Limit is Product,
          Limit < 1 << 40
        }
    ->  { transpose_rows(Others, Sections) },
        foldl(section, Sections, Areas),
        { maplist(demand_of, Axis, Areas, Demands) },
        resource(Use, implied, Demands, Limit)
    ;   []
    ).

breadth(Axis, Breadth) :-
    pairs_keys(Axis, Origins),
    span(Origins, Min, _),
    maplist(furthest, Axis, Ends),
    max_list(Ends, Max),
    Breadth is Max - Min.

furthest(Origin-Length, End) :-
    maplist(upper_bound, [Origin, Length], Bounds),
    sum_list(Bounds, End).

section(Facets, Area) -->
    { pairs_values(Facets, Lengths),
      joined(*, Lengths, Product)
    },
    named(Product, Area).

apart_from_each(Strict, Boxes, Box) -->
    foldl(apart(Strict, Box), Boxes).

apart(Strict, Box1, Box2) -->
    { foldl(ways_apart(Strict), Box1, Box2, Ways, []),
      joined(#\/, Ways, Formula)
    },
    [required(Formula)].

ways_apart(Strict, Origin1-Length1, Origin2-Length2) -->
    [Origin1 + Length1 #=< Origin2, Origin2 + Length2 #=< Origin1],
    ( { Strict == true } -> [] ; foldl(being_flat, [Length1, Length2]) ).

being_flat(Length) -->
    ( { is_at_least(1, Length) } -> [] ; [Length #=< 0] ).
