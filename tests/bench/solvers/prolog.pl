/*  One run of lsdl or clpfd, which prints the events of events.pl:

        swipl prolog.pl lsdl|clpfd FILE SEED THREADS SECONDS TARGET

    FILE holds the problem, from fast_write/2. Only the library that is named gets loaded.
*/

:- use_module(library(main)).

:- initialization(main, main).

main([Library, File|Words]) :-
    maplist(term_to_atom, [Seed, Threads, Limit, Target], Words),
    source_file(main(_), Script),
    atom_concat(run_, Library, Module),
    absolute_file_name(Module, Path, [relative_to(Script), file_type(prolog), access(read)]),
    use_module(Path, []),
    setup_call_cleanup(open(File, read, In, [type(binary)]), fast_read(In, Problem), close(In)),
    Module:prepare(Problem, job{seed:Seed, threads:Threads, limit:Limit, target:Target}, Search),
    load_autoloadable_libraries,
    set_stream(user_output, buffer(full)),
    report([started]),
    get_time(Start),
    call(Search, user:event(Start)).

%   Loading a library is no part of a solver's time.

load_autoloadable_libraries :-
    forall(member(Name, [aggregate, apply, assoc, error, lists, option, ordsets, pairs, random]),
           use_module(library(Name), [])).

:- public event/2.

event(_, engine(Seconds)) :-
    !,
    report([engine, Seconds]).
event(Start, Event) :-
    get_time(Now),
    Time is Now - Start,
    (   Event = solution(Cost, Values)
    ->  append([solution, Time, Cost|Values], ['.'], Words)
    ;   Words = [Event, Time]
    ),
    report(Words).

report(Words) :-
    atomic_list_concat(Words, ' ', Line),
    writeln(Line),
    flush_output.
