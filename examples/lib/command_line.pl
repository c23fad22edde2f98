:- module(example_command_line,
          [ command_line/3              % +Argv, +Interface, -Options
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(main), [argv_options/4]).
:- use_module(bad_input).
:- use_module(outcome).

/** <module> The command line of an example

Adds positional arguments to library(main), and the options that all
examples share.
*/

%!  command_line(+Argv:list(atom), +Interface:list, -Options:list) is det.
%
%   Parse Argv, or print the help and halt if it asks for that. Options also
%   has what within_limit/2 needs. The elements of Interface are:
%
%     - about(+Text)
%       What the program does.
%     - argument(+Name, +Type, -Value, +Help)
%       The next positional argument. Type is `file` or `natural`.
%     - optional(+Name, +Type, -Value, +Help)
%       The same, but Value stays unbound if the words have run out.
%     - option(+Name, +Type, +Placeholder, +Help)
%       One more option, with a Type of argv_options/3.
%     - optimising
%       The program calls optimise/5, so it has a time limit by default.
%     - optimising(+Option)
%       The same, but only when Option is given.
%     - picture(+Subject)
%       Offer `--svg FILE`, for save_picture/2. Subject says what it shows.
%     - without(+Names)
%       Shared options that the program has no use for.
%
%   @error bad_input(command_line, Cause) if Argv does not fit.

command_line(Argv, Interface, Options) :-
    b_setval(example_interface, Interface),
    (   member(Flag, ['--help', '-h', '-?']),
        memberchk(Flag, Argv)
    ->  message_text(opt_usage(example_command_line), Help),
        format("~w~n", [Help]),
        halt(0)
    ;   catch(argv_options(Argv, Words, Given, []),
              error(opt_error(Problem), _),
              bad_option(Problem)),
        include(positional, Interface, Arguments),
        bind_arguments(Arguments, Words),
        must_have_positive_limit(Given),
        with_clock(Interface, Given, Options),
        forall(( member(svg(File), Options) ; member(output(File), Options) ),
               ( must_be_writable(File), must_be_no_input(Words, File) ))
    ).

bad_option(Problem) :-
    message_text(error(opt_error(Problem), _), Cause),
    bad_input(command_line, "~w", [Cause]).

%   library(main) accepts --time-limit, but would print --time_limit.

message_text(Message, Text) :-
    message_to_string(Message, Raw),
    atomic_list_concat(Parts, time_limit, Raw),
    atomic_list_concat(Parts, 'time-limit', Text).

must_have_positive_limit(Options) :-
    (   memberchk(time_limit(Seconds), Options),
        \+ Seconds > 0
    ->  bad_input(command_line, "--time-limit must be above 0, found ~w",
                  [Seconds])
    ;   true
    ).

with_clock(Interface, Given, [started(Start)|Options]) :-
    statistics(process_epoch, Start),
    (   \+ memberchk(time_limit(_), Given),
        (   memberchk(optimising, Interface)
        ;   memberchk(optimising(Option), Interface),
            memberchk(Option, Given)
        )
    ->  Options = [time_limit(10)|Given]
    ;   Options = Given
    ).

%   Found out before the search, so that no answer is lost.

must_be_writable(File) :-
    (   exists_directory(File)
    ->  bad_input(File, "this is a folder, not a file", [])
    ;   File \== '',
        access_file(File, write)
    ->  true
    ;   bad_input(File, "cannot write this file; does its folder exist?", [])
    ).

must_be_no_input(Words, File) :-
    (   exists_file(File),
        member(Word, Words),
        same_file(Word, File)
    ->  bad_input(File, "this file is also an input, and writing would destroy it", [])
    ;   true
    ).


                 /*******************************
                 *     POSITIONAL ARGUMENTS     *
                 *******************************/

positional(Element) :-
    positional(Element, _, _).

positional(argument(Name, _, _, Help), ' ~w'-[Name], Name-Help).
positional(optional(Name, _, _, Help), ' [~w]'-[Name], Name-Help).

bind_arguments([], Words) :-
    (   Words = [Word|_]
    ->  bad_input(command_line, "unexpected argument `~w` (--help for help)",
                  [Word])
    ;   true
    ).
bind_arguments([Argument|Arguments], Words) :-
    Argument =.. [Kind, Name, Type, Value, _],
    (   Words = [Word|Rest]
    ->  argument_value(Type, Name, Word, Value),
        bind_arguments(Arguments, Rest)
    ;   Kind == optional
    ->  true
    ;   bad_input(command_line, "~w is missing (--help for help)", [Name])
    ).

argument_value(file, _, Word, File) :-
    prolog_to_os_filename(File, Word).
argument_value(natural, Name, Word, Number) :-
    (   atom_number(Word, Number),
        is_of_type(positive_integer, Number)
    ->  true
    ;   bad_input(command_line, "~w must be a whole number above 0, found `~w`",
                  [Name, Word])
    ).


                 /*******************************
                 *     HOOKS OF LIBRARY(MAIN)   *
                 *******************************/

:- public opt_type/3, opt_meta/2, opt_help/2.

declared(Element) :-
    b_getval(example_interface, Interface),
    member(Element, Interface).
declared(option(svg, file, 'FILE', Help)) :-
    declared(picture(Subject)),
    format(string(Help), "Draw ~w in this SVG file", [Subject]).
declared(option(Name, Type, Placeholder, Help)) :-
    shared_option(Name, Type, Placeholder, Help),
    \+ ( declared(without(Names)),
         memberchk(Name, Names)
       ).

shared_option(seed, nonneg, 'N',
              "Seed of the search; the same seed gives the same answer").
shared_option(time_limit, number, 'SECONDS', Help) :-
    (   declared(optimising)
    ->  Help = "Take the best answer found this long after the start; the default is 10"
    ;   Help = "Give up this long after the start; the default is no limit"
    ).
shared_option(preset, oneof([auto, genet, max]), 'NAME',
              "Search strategy: auto (the default), genet or max").

opt_type(Name, Name, Type) :-
    declared(option(Name, Type, _, _)).

opt_meta(Name, Placeholder) :-
    declared(option(Name, _, Placeholder, _)).

opt_help(Name, Help) :-
    declared(option(Name, _, _, Help)).
opt_help(help(header), ['~w'-[Text], nl]) :-
    declared(about(Text)).
opt_help(help(usage), [' [options]'-[]|Elements]) :-
    findall(Usage, ( declared(Argument), positional(Argument, Usage, _) ), Names),
    findall(Element,
            (   declared(Argument),
                positional(Argument, _, Name-Help),
                member(Element, [nl, '  ~w ~t~16|~w'-[Name, Help]])
            ),
            Lines),
    append(Names, Lines, Elements).
opt_help(help(footer), [nl, 'Exit status:'-[]|Lines]) :-
    findall(Element,
            (   exit_status(_, Status, Meaning),
                member(Element, [nl, '  ~d  ~w'-[Status, Meaning]])
            ),
            Lines).
