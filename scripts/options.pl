/*  Writes the table of options into docs/options.md and the comments of prolog/lsdl.pl:

        swipl scripts/options.pl [--check]

    With --check it changes nothing, and fails if either is out of date.
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(main), [main/0]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../prolog/lsdl/kernel/option_table').

:- initialization(main, main).

% list(?File, ?Scope, ?Lead): the options of Scope follow the line Lead and one more.
list('docs/options.md', call, "## For one search").
list('docs/options.md', question, "## For a question").
list('docs/options.md', search, "## For a search, or as a default").
list('docs/options.md', post, "## For posts").
list('docs/options.md', method, "## The parameters of LSDL").
list('prolog/lsdl.pl', call, "%   those of lsdl_set_option/1, and").
list('prolog/lsdl.pl', search, "%   The others can also be passed to a search:").
list('prolog/lsdl.pl', post, "%   three govern posts:").
list('prolog/lsdl.pl', method, "%   preset has them:").

main(Arguments) :-
    forall(member(File, ['docs/options.md', 'prolog/lsdl.pl']), update(File, Arguments)).

update(File, Arguments) :-
    source_file(main(_), Script),
    file_directory_name(Script, Scripts),
    directory_file_path(Scripts, '..', Root),
    directory_file_path(Root, File, Path),
    read_file_to_string(Path, Text, []),
    split_string(Text, "\n", "", Old),
    findall(Scope-Lead, list(File, Scope, Lead), Lists),
    foldl(replace_list(File), Lists, Old, New),
    (   New == Old
    ->  true
    ;   Arguments == ['--check']
    ->  print_message(error, format("~w is out of date: run `make options`.", [File])),
        fail
    ;   atomic_list_concat(New, '\n', Updated),
        setup_call_cleanup(open(Path, write, Out), write(Out, Updated), close(Out))
    ).

replace_list(File, Scope-Lead, Lines0, Lines) :-
    once(append(Before, [Lead, Gap|Rest], Lines0)),
    after_list(Rest, After),
    findall(Line, line(File, Scope, Line), List),
    append([Before, [Lead, Gap], List, After], Lines).

after_list([Line|Lines], After) :-
    member(Start, ["|", "%     "]),
    string_concat(Start, _, Line),
    !,
    after_list(Lines, After).
after_list(Lines, Lines).

line('docs/options.md', _, Line) :-
    member(Line, ["| Option | Default | Meaning |", "|---|---|---|"]).
line('docs/options.md', Scope, Line) :-
    option(Option, Scope, _, Default, Help),
    ( Default == none -> Shown = "" ; format(string(Shown), "`~w`", [Default]) ),
    format(string(Line), "| `~w` | ~w | ~w |", [Option, Shown, Help]).
line('prolog/lsdl.pl', Scope, Line) :-
    option(Option, Scope, _, Default, Help),
    (   format(string(Line), "%     - ~w", [Option])
    ;   (   memberchk(Default, [none, preset])
        ->  Text = Help
        ;   format(string(Text), "~w Default `~w`.", [Help, Default])
        ),
        split_string(Text, " ", "", Words),
        wrapped(Words, "%      ", Line)
    ).

wrapped([], Line, Line).
wrapped([Word|Words], Start, Line) :-
    format(string(Longer), "~w ~w", [Start, Word]),
    string_length(Longer, Length),
    (   Length =< 88
    ->  wrapped(Words, Longer, Line)
    ;   ( Line = Start ; wrapped([Word|Words], "%      ", Line) )
    ).
