:- module(lsdl_plot_svg,
          [ save_svg/2,                 % +Target, +Element
            for_each//2                 % :Generator, :Elements
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(sgml), [xml_quote_attribute/3, xml_quote_cdata/3]).

/** <module> Writing SVG

An element is Name(Attributes) or Name(Attributes, Children), and a child is an
element or a string. An attribute is Name=Value. A compound Value is an
arithmetic expression, and a list is written with spaces between its items.
*/

:- meta_predicate for_each(0, //, ?, ?).

%!  for_each(:Generator, :Elements)// is det.
%
%   The Elements for each solution of Generator.

for_each(Generator, Elements, List, Rest) :-
    findall(Element,
            (   call(Generator),
                once(phrase(Elements, Some)),
                member(Element, Some)
            ),
            List, Rest).

%!  save_svg(+Target, +Element:compound) is det.

save_svg(Target, Element) :-
    must_be(nonvar, Target),
    with_output_to(string(Document), element(Element)),
    (   target_stream(Target, Stream)
    ->  write(Stream, Document)
    ;   ( atom(Target) ; string(Target) )
    ->  setup_call_cleanup(open(Target, write, Out), write(Out, Document), close(Out))
    ;   type_error(file_or_stream, Target)
    ).

target_stream(stream(Stream), Stream).
target_stream(Stream, Stream) :-
    (   blob(Stream, stream)
    ->  true
    ;   atom(Stream),
        is_stream(Stream)
    ).

element(Text) :-
    string(Text),
    !,
    xml_quote_cdata(Text, Quoted, ascii),
    write(Quoted).
element(Element) :-
    Element =.. [Name, Attributes|Content],
    format("<~w", [Name]),
    maplist(attribute, Attributes),
    (   Content = [Children],
        Children \== []
    ->  write(>),
        maplist(element, Children),
        format("</~w>~n", [Name])
    ;   write('/>\n')
    ).

attribute(Name=Value) :-
    format(" ~w=\"", [Name]),
    value(Value),
    write('"').

value([]) :-
    !.
value([First|Others]) :-
    !,
    value(First),
    forall(member(Other, Others), ( write(' '), value(Other) )).
value(Text) :-
    ( atom(Text) ; string(Text) ),
    !,
    xml_quote_attribute(Text, Quoted, ascii),
    write(Quoted).
value(Expression) :-
    Hundredths is round(Expression * 100),
    (   Hundredths mod 100 =:= 0
    ->  Whole is Hundredths // 100,
        write(Whole)
    ;   Fraction is Hundredths / 100.0,
        format("~2f", [Fraction])
    ).
