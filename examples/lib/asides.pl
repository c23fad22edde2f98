:- module(example_asides,
          [ aside/2,                    % +Text, -Kind
            total_label/2,              % +Text, -Certainty
            is_figure/1,                % +Text
            note_passed_over/3          % +Where, +Kind, +Text
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [append/3, last/2, member/2, subtract/3]).
:- use_module(bad_input).

/** <module> What people write around their data

Fences, rules, footnotes, captions and totals, known by their text alone. Whether such a line is
data after all depends on its file, which the callers judge.
*/

%!  aside(+Text:text, -Kind:oneof([fence,rule,footnote,remark])) is semidet.

aside(Text, Kind) :-
    string_code(1, Text, First),
    string_lower(Text, Lower),
    (   member(Fence, ["```", "~~~"]),
        string_concat(Fence, _, Lower)
    ->  Kind = fence
    ;   split_string(Lower, "", "-=+*_~:|. \t\u2013\u2014\u2026\u2500", [""]),
        string_length(Lower, Length),
        Length >= 3
    ->  Kind = rule
    ;   \+ between(0'a, 0'z, First),
        \+ between(0'A, 0'Z, First),
        string_codes(Lower, Codes),
        phrase(footnote_mark, Codes, _)
    ->  Kind = footnote
    ;   remark(Lower)
    ->  Kind = remark
    ).

footnote_mark --> [Code], { memberchk(Code, `*\u2020\u2021\xA7\\xB9\\xB2\\xB3\\u203B\xA9\`) }.
footnote_mark --> ( "# " ; "// " ; "-- " ).
footnote_mark --> ( "(", [_], ") " ; "[", [_], "] " ; "[^" ; [_], ") " ).

remark(Text) :-
    split_string(Text, " \t,;", "()[].", Pieces),
    exclude(==(""), Pieces, Words),
    remark(Words, Text).

remark(_, Text) :-
    split_string(Text, ":", " .", [Label, _|_]),
    memberchk(Label, ["note", "notes", "nb", "n.b", "source", "sources", "key", "legend", "remark",
                      "remarks", "footnote", "author", "date", "version", "title", "generated",
                      "exported", "printed", "created", "updated", "last updated"]).
remark([Verb, Next|_], _) :-
    memberchk(Verb, ["generated", "exported", "printed", "prepared", "created", "updated",
                     "downloaded", "compiled", "approved", "last", "as", "end"]),
    memberchk(Next, ["by", "on", "at", "from", "of", "updated", "modified"]).
remark(["page", Number|_], _) :-
    is_figure(Number).
remark([Count, Noun|_], _) :-
    split_string(Count, "", "0123456789", [""]),
    memberchk(Noun, ["row", "rows", "record", "records"]).

%!  total_label(+Text:text, -Certainty:oneof([sure,possible])) is semidet.
%
%   Text, up to its first figure, labels a total. `Grand total` surely does, whereas `Sum` may be a
%   person and `Total Quality` a course.

total_label(Text, Certainty) :-
    string_lower(Text, Lower),
    split_string(Lower, " \t,;:=-", "()*.", Pieces),
    exclude(==(""), Pieces, All),
    (   append(Words, [Figure|_], All),
        Words \== [],
        is_figure(Figure)
    ->  true
    ;   Words = All
    ),
    (   subtract(Words, ["total", "totals", "subtotal", "subtotals", "totaal", "totale", "gesamt",
                         "summe"], Others),
        Others \== Words
    ->  (   subtract(Others, ["grand", "sub", "overall", "sum", "in", "number", "no", "of", "count",
                              "rows", "records", "staff", "nurses", "people", "shifts", "needed",
                              "students", "exams", "enrolments", "enrollments", "days"], [])
        ->  Certainty = sure
        ;   Certainty = possible
        )
    ;   memberchk(Words, [["sum"], ["count"], ["headcount"], ["average"], ["mean"], ["all"]])
    ->  Certainty = possible
    ;   last(All, "total")
    ->  Certainty = possible
    ).

%!  is_figure(+Text:text) is semidet.
%
%   Text is a number, perhaps with a word after it, or a spreadsheet's formula.

is_figure(Text) :-
    (   sub_string(Text, 0, _, _, "=")
    ->  sub_string(Text, _, _, 0, ")")
    ;   split_string(Text, " ", "*", [Number|_]),
        split_string(Number, "", ".,%", [Digits]),
        Digits \== "",
        split_string(Digits, "", "0123456789.,", [""])
    ).

%!  note_passed_over(+Where, +Kind:atom, +Text:text) is det.

note_passed_over(Where, Kind, Text) :-
    excerpt(Text, Excerpt),
    note(Where, "`~w` is taken for a ~w, and passed over", [Excerpt, Kind]).
