:- module(example_celar,
          [ read_celar/2                % +File, -Network
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [member/2]).
:- use_module(bad_input).
:- use_module(text).

/** <module> Radio link frequency assignment problems

A problem is three files in one folder. Each starts with a line that
holds the number of lines to follow, which are:

    varID.txt        LINK DOMAIN
    domID.txt        DOMAIN SIZE FREQUENCY ...
    ctrID.txt        LINK LINK > DISTANCE,  or  LINK LINK = DISTANCE
*/

%!  read_celar(+File:atom, -Network:compound) is det.
%
%   File is any one of the three files. Network is
%   network(Links, Distances). Links has a pair `Link-Frequencies` for
%   each link, in the order of the file; Frequencies is an ordered set.
%   Distances has terms distance(I, J, Op, K), where I and J are
%   positions in Links, from 1, and Op is `>` or `=`.
%
%   @error bad_input(Where, Cause) if a file is missing or malformed.

read_celar(File, network(Links, Distances)) :-
    maplist(companion(File), [var, dom, ctr], [VarFile, DomFile, CtrFile]),
    counted_rows(DomFile, domains, DomRows),
    counted_rows(VarFile, links, VarRows),
    counted_rows(CtrFile, constraints, CtrRows),
    empty_assoc(Empty),
    foldl(domain, DomRows, Empty, Domains),
    foldl(link(DomFile-Domains), VarRows, Links, 1-Empty, _-Positions),
    maplist(distance(VarFile-Positions), CtrRows, Distances).

%   companion(+File, +Kind, -Companion): the file of that Kind with the
%   same ID as File. Letter case counts only where it has to.

companion(File, Kind, Companion) :-
    instance_suffix(File, Suffix),
    atom_concat(Kind, Suffix, Wanted),
    file_directory_name(File, Folder),
    directory_file_path(Folder, Wanted, Exact),
    (   exists_file(Exact)
    ->  Companion = Exact
    ;   directory_files(Folder, Names),
        include(same_but_for_case(Wanted), Names, [Name])
    ->  directory_file_path(Folder, Name, Companion)
    ;   bad_input(File, "its companion ~w is missing from the same folder",
                  [Wanted])
    ).

instance_suffix(File, Suffix) :-
    file_base_name(File, Name),
    (   \+ access_file(File, exist)
    ->  bad_input(File, "there is no such file", [])
    ;   sub_atom(Name, 0, 3, After, Prefix),
        member(Kind, [var, dom, ctr]),
        same_but_for_case(Kind, Prefix)
    ->  sub_atom(Name, 3, After, 0, Suffix)
    ;   bad_input(File, "expected one of three files named varID.txt, \c
                         domID.txt and ctrID.txt", [])
    ).

same_but_for_case(A, B) :-
    downcase_atom(A, Lower),
    downcase_atom(B, Lower).

counted_rows(File, Noun, Rows) :-
    file_lines(File, starts_with_number, [Number-First|Lines]),
    (   line_tokens(First, [Count]),
        is_of_type(nonneg, Count)
    ->  must_have_count(File:Number, Noun, Count, Lines),
        maplist(row(File), Lines, Rows)
    ;   format(string(Expected), "the number of ~w, alone on its line", [Noun]),
        unexpected_line(File:Number, Expected, First)
    ).

row(File, Number-Line, row(File:Number, Line, Tokens)) :-
    line_tokens(Line, Tokens).

domain(row(Where, Line, Tokens), Domains0, Domains) :-
    (   Tokens = [Domain, Size, First|Others],
        maplist(integer, Tokens)
    ->  must_have_count(Where, frequencies, Size, [First|Others]),
        sort([First|Others], Frequencies),
        define(Where, domain, Domain, Frequencies, Domains0, Domains)
    ;   unexpected_line(Where, "`DOMAIN SIZE FREQUENCY ...` in whole numbers",
                        Line)
    ).

link(Domains, row(Where, Line, Tokens), Link-Frequencies,
     Position-Positions0, Next-Positions) :-
    (   Tokens = [Link, Domain],
        maplist(integer, Tokens)
    ->  look_up(Where, domain, Domains, Domain, Frequencies),
        define(Where, link, Link, Position, Positions0, Positions),
        Next is Position + 1
    ;   unexpected_line(Where, "`LINK DOMAIN` in whole numbers", Line)
    ).

distance(Positions, row(Where, Line, Tokens), distance(I, J, Op, K)) :-
    (   Tokens = [X, Y, Op, K],
        memberchk(Op, [>, =]),
        integer(X), integer(Y), integer(K)
    ->  look_up(Where, link, Positions, X, I),
        look_up(Where, link, Positions, Y, J),
        (   I =:= J
        ->  bad_input(Where, "the constraint joins link ~d to itself", [X])
        ;   true
        )
    ;   unexpected_line(Where, "`LINK LINK > DISTANCE` or `LINK LINK = DISTANCE` \c
                                in whole numbers", Line)
    ).

define(Where, Noun, Key, Value, Table0, Table) :-
    (   get_assoc(Key, Table0, _)
    ->  bad_input(Where, "~w ~d is defined twice", [Noun, Key])
    ;   put_assoc(Key, Table0, Value, Table)
    ).

look_up(Where, Noun, File-Table, Key, Value) :-
    (   get_assoc(Key, Table, Found)
    ->  Value = Found
    ;   bad_input(Where, "~w ~d is not defined in ~w", [Noun, Key, File])
    ).
