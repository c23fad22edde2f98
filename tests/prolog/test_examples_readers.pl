:- module(test_examples_readers, []).

/** <module> The examples' readers, on files as people save them and on malformed ones
*/

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(plunit)).
:- use_module('../../examples/lib/carseq').
:- use_module('../../examples/lib/celar').
:- use_module('../../examples/lib/dimacs').
:- use_module('../../examples/lib/frb').
:- use_module(support/data).
:- use_module(support/subprocess).

%   sample(?Format, ?Files, ?Meaning): Files are Name-Text; the first is given to the reader.

sample(dimacs, ['g.col'-"c caf\xE9\\np edge 4 3\ne 1 2\ne 3 2\ne 1 4\n"],
       graph(4, [1-2, 1-4, 2-3])).
sample(frb, ['frb3-2-1.csp'-"0 1: (1 1) (0 0)\n2 1: (0 1)\n"],
       problem(3, 2, [forbidden(0, 1, [[0, 0], [1, 1]]), forbidden(2, 1, [[0, 1]])])).
sample(celar, [ 'var1.txt'-"2\n7 0\n3 1\n",
                'dom1.txt'-"2\n0 2 30 10\n1 2 -5 20\n",
                'ctr1.txt'-"2\n7 3 > 4\n3 7 = 10\n"
              ],
       network([7-[10, 30], 3-[-5, 20]], [distance(1, 2, >, 4), distance(2, 1, =, 10)])).
sample(carseq, ['cars.txt'-"3 2 2\n1 2\n2 3\n0 1 1 0\n1 2 0 1\n"],
       cars(3, [1/2, 2/3], [class(0, 1, [1, 0]), class(1, 2, [0, 1])])).

read_format(dimacs, File, Graph) :- read_dimacs(File, Graph).
read_format(frb, File, Problem) :- read_frb(File, Problem, []).
read_format(frb(Options), File, Problem) :- read_frb(File, Problem, Options).
read_format(celar, File, Network) :- read_celar(File, Network).
read_format(carseq, File, Problem) :- read_carseq(File, Problem).

%   reading(+Format, +Files, +Encoding, -Result): Result is the meaning, or bad(Where, Cause) with
%   the folder left out of Where.

reading(Format, Files, Encoding, Result) :-
    Files = [First-_|_],
    in_scratch_directory(Directory,
                         (   maplist(save(Directory, Encoding), Files),
                             directory_file_path(Directory, First, File),
                             read_or_error(Format, File, Result)
                         )).

read_or_error(Format, File, Result) :-
    catch(read_format(Format, File, Result),
          error(bad_input(Where, Cause), _),
          ( without_folder(Where, Short), Result = bad(Short, Cause) )).

without_folder(File:Line, Name:Line) :- !, file_base_name(File, Name).
without_folder(File, Name) :- file_base_name(File, Name).

save(Directory, Encoding, Name-Text) :-
    directory_file_path(Directory, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(Encoding)]), write(Out, Text), close(Out)).

rejected(Result, Where, Fragment) :-
    Result = bad(Where, Cause),
    sub_string(Cause, _, _, _, Fragment),
    !.

%   habit(?Encoding, ?Edit): a way to save a file that must not change its meaning.

habit(Encoding, unchanged) :- member(Encoding, [utf8, iso_latin_1, utf16le, utf16be]).
habit(Encoding, prefix("\xFEFF\")) :- member(Encoding, [utf8, utf16le, utf16be]).
habit(Encoding, replace(" ", "\xA0\")) :- member(Encoding, [utf8, iso_latin_1]).
habit(utf16le, replace("\n", "\r\n")).
habit(utf8, replace("\n", End)) :-
    member(End, ["\r\n", "\r", "\r\r\n", "\n\n", " \n  \n\t", ",,\n,,,\n", " # note\n"]).
habit(utf8, replace(" ", Separator)) :-
    member(Separator, ["\t", "   ", ",", ", ", ";", "|", "\",\""]).
habit(utf8, prefix("# A title\n% and more\n")).
habit(utf8, suffix("\x1A\")).
habit(utf8, upper_case).
habit(utf8, no_final_newline).

edit_file(Edit, Name-Text0, Name-Text) :-
    edit(Edit, Text0, Text).

edit(unchanged, Text, Text).
edit(prefix(Prefix), Text0, Text) :- string_concat(Prefix, Text0, Text).
edit(suffix(Suffix), Text0, Text) :- string_concat(Text0, Suffix, Text).
edit(upper_case, Text0, Text) :- string_upper(Text0, Text).
edit(no_final_newline, Text0, Text) :- sub_string(Text0, 0, _, 1, Text).
edit(replace(Old, New), Text0, Text) :-
    atomic_list_concat(Parts, Old, Text0),
    atomic_list_concat(Parts, New, Text).

:- begin_tests(example_text).

test(habits_keep_the_meaning,
     [forall((sample(Format, Clean, Meaning), habit(Encoding, Edit))), Result == Meaning]) :-
    maplist(edit_file(Edit), Clean, Files),
    reading(Format, Files, Encoding, Result).

test(line_numbers_count_every_line,
     [forall(member(End, ["\n", "\r\n", "\r"])), true(rejected(Result, 'g.col':6, "vertex 9"))]) :-
    edit(replace("\n", End), "\nc\np edge 2 1\n\n# note\ne 1 9\n", Text),
    reading(dimacs, ['g.col'-Text], utf8, Result).

not_text("\x1F\\x8B\\x08\\x00\", 'g.col', "gzip").
not_text("PK\x03\\x04\", 'g.col', "zip").
not_text("p edge 2 1\ne 1 2\n\x00\\x00\", 'g.col':3, "NUL").
not_text("\xFF\\xFE\\x00\\x00\p\x00\\x00\\x00\", 'g.col':1, "UTF-32").
not_text("c\x00\\x00\\xDC\", 'g.col', "not valid UTF-16").
not_text("\e[1mp edge 2 1\n", 'g.col':1, "found `?[1mp edge 2 1`").

test(not_text, [forall(not_text(Bytes, Where, Cause)), true(rejected(Result, Where, Cause))]) :-
    reading(dimacs, ['g.col'-Bytes], octet, Result).

test(empty_files, [forall(sample(Format, Clean, _)), true(rejected(Result, _, "empty"))]) :-
    findall(Name-"", member(Name-_, Clean), Files),
    reading(Format, Files, utf8, Result).

%   Any code page can end a comment with bytes that look like the start of a UTF-8 character.

test(any_bytes_in_comments, Graph == graph(2, [1-2])) :-
    findall(Lines,
            (   between(0x80, 0xFF, First),
                member(Rest, [[], [0x80], [0x8A], [0xE0], [0xA0, 0x80], [0xBF, 0xBF, 0xBF]]),
                format(string(Lines), "c ~s~ne 1 2~n", [[First|Rest]])
            ),
            Body),
    length(Body, Count),
    atomic_list_concat(['p edge 2 ', Count, '\n'|Body], Text),
    reading(dimacs, ['g.col'-Text], octet, Graph).

test(missing_file, true(rejected(Result, 'none.col', "cannot open"))) :-
    in_scratch_directory(Directory,
                         (   directory_file_path(Directory, 'none.col', File),
                             read_or_error(dimacs, File, Result)
                         )).

test(folder, true(rejected(Result, _, "folder"))) :-
    in_scratch_directory(Directory, read_or_error(dimacs, Directory, Result)).

:- end_tests(example_text).

:- begin_tests(example_dimacs).

path_graph("p col 3 2\ne 1 2\ne 2 3\n").
path_graph("p edges 3 2\ne 01 02\ncomment\ne 2 3\nc\n").
path_graph("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n").
path_graph("p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n").

test(spellings, [forall(path_graph(Text)), Graph == graph(3, [1-2, 2-3])]) :-
    reading(dimacs, ['g.col'-Text], utf8, Graph).

malformed("My graph\n1 2\n", 1, "found `My graph`").
malformed("e 1 2\np edge 2 1\n", 1, "expected `p edge").
malformed("p cnf 2 1\n", 1, "expected `p edge").
malformed("p edge -2 0\n", 1, "expected `p edge").
malformed("p edge 3 2\ne 1 2\n", 1, "declares 2 edges but has only 1").
malformed("p edge 3 1\ne 1 2\ne 2 3\n", 1, "declares 1 edges but has 2").
malformed("p edge 3 1\np edge 3 1\n", 2, "second `p` line").
malformed("p edge 3 1\ne 4 4\n", 2, "vertex 4 is outside").
malformed("p edge 3 1\ne 0 2\n", 2, "vertex 0 is outside the range 1 to 3").
malformed("p edge 3 1\ne 1 4\n", 2, "vertex 4 is outside").
malformed("p edge 3 1\ne 1 -2\n", 2, "vertex -2 is outside").
malformed(Text, 2, "expected `e VERTEX VERTEX`") :-
    member(Line, ["e 1", "e 1 2 3", "e 1 2.0", "e 1 0x2", "e 1 1_0", "e 1 1e1", "e 1-2", "n 1 2"]),
    string_concat("p edge 30 1\n", Line, Text).

test(malformed,
     [forall(malformed(Text, Line, Cause)), true(rejected(Result, 'g.col':Line, Cause))]) :-
    reading(dimacs, ['g.col'-Text], utf8, Result).

test(no_header, true(rejected(Result, 'g.col', "no line `p edge"))) :-
    reading(dimacs, ['g.col'-"c only this\n"], utf8, Result).

test(public_file, [condition(data_file('coloring/queen8_8.col', _)), Vertices-Count == 64-728]) :-
    data_file('coloring/queen8_8.col', File),
    read_dimacs(File, graph(Vertices, Edges)),
    length(Edges, Count).

:- end_tests(example_dimacs).

:- begin_tests(example_frb).

sized('FRB3-2-1.CSP', [], 3-2).
sized('Copy of frb3-2-1 (2).txt', [], 3-2).
sized('frb3-2-1.csp', [values(7)], 3-7).
sized('mine.csp', [variables(5), values(4)], 5-4).

test(sizes, [forall(sized(Name, Options, Sizes)), N-D == Sizes]) :-
    reading(frb(Options), [Name-"0 1: (0 0)\n"], utf8, problem(N, D, _)).

test(sizes_are_not_guessed, true(rejected(Result, 'mine.csp', "--variables=N --values=D"))) :-
    reading(frb([variables(2)]), ['mine.csp'-"0 1: (0 0)\n"], utf8, Result).

malformed("A title", "found `A title`").
malformed("0 1 (0 0)", "expected `X Y:").
malformed("0 1:", "expected `X Y:").
malformed("0 3: (0 0)", "variable 3 is outside the range 0 to 2").
malformed("1 1: (0 0)", "variable 1 to itself").
malformed("0 1: (0 2)", "value 2 is outside the range 0 to 1").
malformed("0 1: (0 0) (1 1", "pair 2 has no closing bracket").
malformed("0 1: (0 0 1) (1)", "pair 1 is not").

test(malformed,
     [forall(malformed(Line, Cause)), true(rejected(Result, 'frb3-2-1.csp':2, Cause))]) :-
    string_concat("0 2: (0 0)\n", Line, Text),
    reading(frb, ['frb3-2-1.csp'-Text], utf8, Result).

test(public_file, [condition(data_file('frb/frb30-15-1.csp', _)), Found == [30, 15, 14677]]) :-
    data_file('frb/frb30-15-1.csp', File),
    read_frb(File, problem(N, D, Constraints), []),
    aggregate_all(count, (member(forbidden(_, _, Pairs), Constraints), member(_, Pairs)), Count),
    Found = [N, D, Count].

:- end_tests(example_frb).

:- begin_tests(example_celar).

named(['ctr1.txt', 'var1.txt', 'dom1.txt']).
named(['dom1.TXT', 'VAR1.TXT', 'Ctr1.txt']).

test(any_file_in_any_case, [forall(named(Names)), Result == Meaning]) :-
    sample(celar, Clean, Meaning),
    findall(Name-Text,
            (   member(Name, Names),
                downcase_atom(Name, Lower),
                memberchk(Lower-Text, Clean)
            ),
            Files),
    reading(celar, Files, utf8, Result).

test(missing_companion, true(rejected(Result, 'var1.txt', "ctr1.txt is missing"))) :-
    sample(celar, [Var, Dom, _], _),
    reading(celar, [Var, Dom], utf8, Result).

test(other_name, true(rejected(Result, 'links.txt', "named varID.txt"))) :-
    reading(celar, ['links.txt'-"0\n"], utf8, Result).

malformed('var1.txt', "7 0\n3 1\n", 1, "the number of links").
malformed('var1.txt', "3\n7 0\n3 1\n", 1, "declares 3 links but has only 2").
malformed('var1.txt', "2\n7 0\n7 1\n", 3, "link 7 is defined twice").
malformed('var1.txt', "2\n7 0\n3 5\n", 3, "domain 5 is not defined").
malformed('var1.txt', "2\n7 0\n3\n", 3, "expected `LINK DOMAIN`").
malformed('dom1.txt', "2\n0 1 10\n1 3 20 30\n", 3, "declares 3 frequencies but has only 2").
malformed('dom1.txt', "2\n0 1 10\n0 1 20\n", 3, "domain 0 is defined twice").
malformed('dom1.txt', "2\n0 1 10\n1 2 20-30\n", 3, "expected `DOMAIN SIZE").
malformed('ctr1.txt', "1\n7 4 > 1\n", 2, "link 4 is not defined").
malformed('ctr1.txt', "1\n7 7 > 1\n", 2, "link 7 to itself").
malformed('ctr1.txt', "1\n7 3 >= 1\n", 2, "expected `LINK LINK >").
malformed('ctr1.txt', "1\n7 3 > 1,5\n", 2, "expected `LINK LINK >").

test(malformed,
     [forall(malformed(Name, Text, Line, Cause)), true(rejected(Result, Name:Line, Cause))]) :-
    sample(celar, Clean, _),
    selectchk(Name-_, Clean, Name-Text, Files),
    reading(celar, Files, utf8, Result).

test(public_files, [condition(data_file('celar/var11.txt', _)), Sizes == [680, 4103]]) :-
    data_file('celar/var11.txt', File),
    read_celar(File, network(Links, Distances)),
    maplist(length, [Links, Distances], Sizes).

:- end_tests(example_celar).

:- begin_tests(example_carseq).

malformed("Problem 4/72\n", 1, "expected `CARS OPTIONS CLASSES`").
malformed("3 0 2\n", 1, "above 0").
malformed("3 2 2\n1 2\n", 1, "cut short").
malformed("3 2 2\n0 1 1 0\n1 2 0 1\n", 2, "the most cars P in a block for each of 2 options").
malformed("3 2 2\n1 2\n2 3.5\n", 3, "the block length Q").
malformed("3 2 2\n2 3\n1 2\n", 3, "a block of 1 cannot hold 2 cars").
malformed("3 2 2\n0 2\n0 3\n", 3, "must be above 0").
malformed(Text, Line, Cause) :-
    malformed_classes(Classes, Line, Cause),
    string_concat("3 2 2\n1 2\n2 3\n0 1 1 0\n", Classes, Text).

malformed_classes("", 1, "declares 2 classes but has only 1").
malformed_classes("1 1 0 1\n2 1 0 0\n", 1, "declares 2 classes but has 3").
malformed_classes("1 3 0 1\n", 1, "declares 3 cars but the demands add up to 4").
malformed_classes("1 2 0\n", 5, "expected `CLASS DEMAND`").
malformed_classes("1 -2 0 1\n", 5, "expected `CLASS DEMAND`").
malformed_classes("1 2 0 2\n", 5, "flag 2 is outside the range 0 to 1").
malformed_classes("0 2 0 1\n", 5, "class 0 is defined twice").

test(malformed,
     [forall(malformed(Text, Line, Cause)), true(rejected(Result, 'cars.txt':Line, Cause))]) :-
    reading(carseq, ['cars.txt'-Text], utf8, Result).

test(public_file,
     [condition(data_file('carseq/60-01.txt', _)), Found == [200, [1/2, 2/3, 1/3, 2/5, 1/5], 24]]) :-
    data_file('carseq/60-01.txt', File),
    read_carseq(File, cars(Count, Capacities, Classes)),
    length(Classes, ClassCount),
    Found = [Count, Capacities, ClassCount].

:- end_tests(example_carseq).
