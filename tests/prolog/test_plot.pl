:- module(test_plot, []).

/** <module> Pictures, read back with an XML parser
*/

:- use_module(library(lsdl)).
:- use_module(library(lsdl/plot)).
:- use_module(library(plunit)).
:- use_module(library(sgml)).
:- use_module(support/subprocess).

%   picture(+Kind, +Data, +Options, -Svg): any complaint of the parser is an error.

picture(Kind, Data, Options, Svg) :-
    document(Kind, Data, Options, Text),
    setup_call_cleanup(open_string(Text, In),
                       load_xml(In, [Svg], [max_errors(0), space(remove)]),
                       close(In)).

document(Kind, Data, Options, Text) :-
    with_output_to(string(Text), draw(Kind, stream(current_output), Data, Options)).

draw(trace, Target, Data, Options) :- lsdl_plot_trace(Target, Data, Options).
draw(grid, Target, Data, Options)  :- lsdl_plot_grid(Target, Data, Options).
draw(gantt, Target, Data, Options) :- lsdl_plot_gantt(Target, Data, Options).

shows(Svg, Text) :-
    sub_term(element(text, _, [Text]), Svg).

numbers(Attributes, Names, Numbers) :-
    maplist(number_attribute(Attributes), Names, Numbers).

number_attribute(Attributes, Name, Number) :-
    memberchk(Name=Value, Attributes),
    atom_number(Value, Number).

%   The rectangle that has Tip is [X, Y, Width, Height].

box(Svg, Tip, Box, Fill) :-
    sub_term(element(g, _, [element(title, _, [Tip]), element(rect, Attributes, _)|_]), Svg),
    numbers(Attributes, [x, y, width, height], Box),
    memberchk(fill=Fill, Attributes),
    !.

text_place(Svg, Text, X, Y) :-
    sub_term(element(text, Attributes, [Text]), Svg),
    numbers(Attributes, [x, y], [X, Y]),
    !.

%   Every place where a label can stand.

labelled(L, trace, [sample(0, 0, [1])], Options) :-
    member(Options, [[title(L)], [subtitle(L)], [objectives([L])]]).
labelled(L, grid, Rows, Options) :-
    member(Rows-Options, [ [[L]]-[], [[[a, L]]]-[], [[cell(a, [group(L)])]]-[], [[a]]-[rows([L])],
                           [[a]]-[columns([L])], [[a]]-[mark_label(L)] ]).
labelled(L, gantt, [Task], Options) :-
    member(Task-Options, [ task(L, 0, 1, a)-[], task(a, 0, 1, L)-[], task(a, 0, 1, a, L)-[],
                           task(a, 0, 1, a)-[x_label(L)] ]).

label('<b>x</b>', '<b>x</b>').
label("&amp; \"]]>", '&amp; "]]>').
label('~w \\ =1+1', '~w \\ =1+1').
label('Zo\u00EB \u65E5\U0001F600', 'Zo\u00EB \u65E5\U0001F600').
label('a\0\\e\nb\uFFFF', 'a\uFFFD\uFFFD b\uFFFD').
label(job(1)-2, 'job(1)-2').

:- begin_tests(plot_labels).

test(stay_text, [forall(( label(Label, Shown), labelled(Label, Kind, Data, Options) ))]) :-
    picture(Kind, Data, Options, Svg),
    once(shows(Svg, Shown)),
    assertion(\+ sub_term(element(b, _, _), Svg)).

test(long_ones_are_cut_and_kept_in_a_tip,
     [ forall(( format(atom(Long), "~`wt~300|", []), labelled(Long, Kind, Data, Options) ))
     ]) :-
    picture(Kind, Data, Options, Svg),
    Svg = element(svg, Attributes, _),
    numbers(Attributes, [width], [Width]),
    assertion(Width < 1200),
    assertion(\+ shows(Svg, Long)),
    assertion(sub_term(element(title, _, [Long]), Svg)).

test(output_is_ascii, true(Highest < 128)) :-
    document(grid, [['\u65E5']], [title('\u00E9')], Text),
    string_codes(Text, Codes),
    max_list(Codes, Highest).

:- end_tests(plot_labels).

:- begin_tests(plot_charts).

test(bars_lie_at_their_times) :-
    picture(gantt, [task(m, 10, 30, a, j), task(m, 30, 40, b, k), task(n, 20, 50, c, j)], [], Svg),
    box(Svg, 'a: 10 to 30', [X, Y, Width, _], Fill),
    box(Svg, 'b: 30 to 40', [_, Y, _, _], Other),
    box(Svg, 'c: 20 to 50', [_, Lower, _, _], Fill),
    text_place(Svg, '10', Start, _),
    text_place(Svg, '30', End, _),
    assertion(abs(X - Start) + abs(X + Width - End) < 0.05),
    assertion(Lower > Y),
    assertion(Fill \== Other).

test(bars_never_overlap, [forall(between(1, 5, Seed))]) :-
    set_random(seed(Seed)),
    findall(task(Row, Start, End, Id),
            (   between(1, 20, Id),
                Row is random(3), Start is random(20), End is Start + 1 + random(9)
            ),
            Tasks),
    picture(gantt, Tasks, [], Svg),
    findall(Box,
            (   member(task(_, Start, End, Id), Tasks),
                format(atom(Tip), "~d: ~d to ~d", [Id, Start, End]),
                box(Svg, Tip, Box, _)
            ),
            Boxes),
    assertion(length(Boxes, 20)),
    \+ ( append(_, [[X, Y, W, H]|Later], Boxes),
         member([U, V, W2, H2], Later),
         min(X + W, U + W2) - max(X, U) > 0.05,
         min(Y + H, V + H2) > max(Y, V)
       ).

test(cells_lie_under_their_headings) :-
    picture(grid, [[aa], ['', '', bb]], [rows([r1, r2]), columns([c1, c2, c3])], Svg),
    text_place(Svg, aa, X1, Y1), text_place(Svg, c1, X1, _), text_place(Svg, r1, _, Y1),
    text_place(Svg, bb, X3, Y2), text_place(Svg, c3, X3, _), text_place(Svg, r2, _, Y2),
    assertion(( X1 < X3, Y1 < Y2 )).

test(equal_labels_share_a_colour) :-
    picture(grid, [[cell(x, [tip(a)]), cell(y, [tip(b)]), cell(x, [tip(c)])]], [], Svg),
    box(Svg, a, _, Fill), box(Svg, c, _, Fill), box(Svg, b, _, Other),
    assertion(Fill \== Other).

test(large_costs_stay_apart) :-
    High is 1 << 61 + 1,
    Low is 1 << 61,
    picture(trace, [sample(0.5, 0, [High]), sample(2, 0, [Low])], [], Svg),
    text_place(Svg, '2,305,843,009,213,693,953', _, Above),
    text_place(Svg, '2,305,843,009,213,693,952', _, Below),
    assertion(Above < Below).

test(time_scale,
     [forall(member(Middle-Name, [0.01-'Seconds, on a logarithmic scale', 5-'Seconds']))]) :-
    picture(trace, [sample(0.001, 90, []), sample(Middle, 0, []), sample(10, 0, [])], [], Svg),
    once(shows(Svg, Name)).

test(trace_of_a_search) :-
    Vars = [X, Y],
    Vars ins 1..9,
    X + Y #= 10,
    lsdl_solve(Vars, [maximize(X*Y), trace(Samples)]),
    picture(trace, Samples, [], Svg),
    once(shows(Svg, 'ends at 25')).
test(trace_with_its_bound) :-
    [X, Y] ins 1..9,
    X + Y #= 10,
    lsdl_soft(X #< 4, 1),
    lsdl_solve([X, Y], [maximize(X*Y), trace(Samples), bound_trace(Bounds)]),
    picture(trace, Samples, [bounds(Bounds), bounded(2)], Svg),
    once(shows(Svg, 'ends at 0')),
    once(shows(Svg, 'ends at 21, bound 21 (dashed)')).
test(a_weak_early_bound_does_not_flatten_the_costs, Plain == Svg) :-
    Samples = [sample(0, 0, [9]), sample(2, 0, [7])],
    picture(trace, Samples, [bounds([1-5, 2-6])], Plain),
    picture(trace, Samples, [bounds([0-(-1000), 1-5, 2-6])], Svg).

edge_case(trace, [[], [sample(0, 0, [-3])]]).
edge_case(grid, [[], [[]], [['']]]).
edge_case(gantt, [[], [task(a, 5, 5, b)], [task(a, -0.25, 1.0e-3, b)], [task(a, 0, 1.0e300, b)]]).

test(edge_cases, [forall(( edge_case(Kind, Cases), member(Data, Cases) )), Name == svg]) :-
    picture(Kind, Data, [], element(Name, _, _)).

:- end_tests(plot_charts).

:- begin_tests(plot_targets).

bad(trace, _, [], instantiation_error).
bad(trace, [], [bounds([1-inf])], type_error(number, inf)).
bad(trace, [point(1, 2)], [], type_error(sample, point(1, 2))).
bad(trace, [sample(-1, 0, [])], [], domain_error(not_less_than_zero, -1)).
bad(trace, [sample(1, 0, [a])], [], type_error(number, a)).
bad(trace, [], [colour(red)], domain_error(lsdl_plot_option, colour(red))).
bad(grid, [a], [], type_error(list, a)).
bad(grid, [[a, _]], [], instantiation_error).
bad(grid, [[cell(a, [bold])]], [], domain_error(cell_property, bold)).
bad(grid, [[a], [b]], [rows([r])], domain_error(headings(2), rows([r]))).
bad(grid, [[a]], [title(_)], instantiation_error).
bad(gantt, [task(a, 1)], [], type_error(task, task(a, 1))).
bad(gantt, [task(a, _, 1, b)], [], instantiation_error).
bad(gantt, [task(a, 2, 1, b)], [], domain_error(task_that_ends_after_its_start, task(a, 2, 1, b))).
bad(gantt, [task(a, 0, Infinity, b)], [], domain_error(finite_number, Infinity)) :-
    Infinity is inf.

test(error_leaves_the_file, [ forall(bad(Kind, Data, Options, Expected)),
                              Formal-Text =@= Expected-"old\n"
                            ]) :-
    in_scratch_directory(Directory,
                         (   write_file(Directory, 'p.svg', [old]),
                             directory_file_path(Directory, 'p.svg', File),
                             catch(draw(Kind, File, Data, Options), error(Formal, _), true),
                             read_file_to_string(File, Text, [])
                         )).

test(file_and_stream_agree, Saved == Text) :-
    document(grid, [[1]], [], Text),
    in_scratch_directory(Directory,
                         (   directory_file_path(Directory, 'p.svg', File),
                             lsdl_plot_grid(File, [[1]]),
                             read_file_to_string(File, Saved, [])
                         )).

test(bad_target, error(type_error(file_or_stream, pipe(cat)))) :-
    lsdl_plot_grid(pipe(cat), [[1]]).

:- end_tests(plot_targets).
