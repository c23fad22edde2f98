:- module(bench_gecode,
          [ gecode_state/1,             % -State
            gecode_ignores_seed/1,      % +Family
            flatten_model/4,            % +Family, +DataFile, +Directory, -Flattened
            run_gecode/4                % +Flattened, +Job, -Events, -Child
          ]).

/** <module> Gecode, through MiniZinc and FlatZinc

Each model in gecode/ outputs the array `x`, and `objective` if it has one. MiniZinc flattens it
once for all seeds. Posting is the time for that, less the time for an empty model, plus the time
that Gecode takes to read the result.
*/

:- use_module(library(apply), [convlist/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../../prolog/support/checkout').
:- use_module('../../prolog/support/subprocess').
:- use_module('../contest/child').
:- use_module(events).

%!  gecode_state(-State:compound) is det.
%
%   State is version(Text) or absent(Reason).

gecode_state(version(Version)) :-
    run_program(minizinc, ['--version'], [], exit(0), _),
    run_program('fzn-gecode', ['-help'], [], _, Help),
    split_string(Help, " \n", "", Words),
    append(_, ["Version:", Version|_], Words),
    !.
gecode_state(absent("no `minizinc` and `fzn-gecode`; run `sh scripts/install-packages.sh bench`")).

model_file(Family, File) :-
    format(atom(Relative), "tests/bench/solvers/gecode/~w.mzn", [Family]),
    checkout_path(Relative, File).

%!  gecode_ignores_seed(+Family:atom) is semidet.

gecode_ignores_seed(Family) :-
    model_file(Family, File),
    read_file_to_string(File, Text, []),
    \+ ( member(Random, ["indomain_random", "relax_and_reconstruct"]),
         sub_string(Text, _, _, _, Random)
       ).

%!  flatten_model(+Family:atom, +DataFile:atom, +Directory:atom, -Flattened:compound) is det.

flatten_model(Family, DataFile, Directory, flattened(File, Posting, Child)) :-
    write_file(Directory, 'empty.mzn', ['include "gecode.mzn";']),
    directory_file_path(Directory, 'empty.mzn', Empty),
    minizinc([Empty], Directory, _, Starting, _),
    model_file(Family, Model),
    minizinc([Model, DataFile], Directory, File, Seconds, Child),
    Posting is max(0, Seconds - Starting).

minizinc(Inputs, Directory, File, Seconds, Child) :-
    directory_file_path(Directory, 'model.fzn', File),
    get_time(Start),
    run_child(minizinc, ['--solver', gecode, '--compile', '--no-output-ozn', '--fzn', File|Inputs],
              [limit(60)], Child),
    get_time(End),
    Seconds is End - Start.

%!  run_gecode(+Flattened:compound, +Job:dict, -Events:list, -Child:dict) is det.

run_gecode(flattened(_, Flattening, Compiler), Job, [], Compiler) :-
    (   Compiler.ending \== exit(0)
    ;   Flattening >= Job.limit
    ),
    !.
run_gecode(flattened(File, Flattening, Compiler), Job, Events, Child) :-
    stopping_time(Job.limit - Flattening, Limit),
    (   Job.optimising == true
    ->  Input = ['-a', File]
    ;   Input = [File]
    ),
    run_child('fzn-gecode', ['-s', '-r', Job.seed, '-p', Job.threads|Input],
              [limit(Limit), until(good_enough(Job))], Solver),
    convlist(timed_item, Solver.lines, Items),
    clock(Items, Flattening, Offset, Posted),
    events(Items, Offset, 0, _, Found),
    append(Posted, Found, Events),
    (   integer(Solver.memory)
    ->  Memory is max(Solver.memory, Compiler.memory),
        Child = Solver.put(memory, Memory)
    ;   Child = Solver
    ).

good_enough(Job, Line) :-
    line_item(Line, objective(Cost)),
    reaches_target(Job, Cost).

timed_item(Time-Line, Time-Item) :-
    line_item(Line, Item).

line_item("----------", solution) :- !.
line_item("==========", proved) :- !.
line_item("=====UNSATISFIABLE=====", proved) :- !.
line_item(Line, Item) :-
    split_string(Line, "=", " ;", [Name, Text]),
    memberchk(Name-Value-Item, [ "x"-array1d(_, Values)-values(Values),
                                 "objective"-Cost-objective(Cost),
                                 "%%%mzn-stat: initTime"-Reading-reading(Reading),
                                 "%%%mzn-stat: solveTime"-Solving-solving(Solving)
                               ]),
    atomic_list_concat(Parts, '..', Text),
    atomic_list_concat(Parts, -, Plain),
    catch(term_to_atom(Value, Plain), error(syntax_error(_), _), fail).

%   Gecode times itself only in its closing statistics. Their arrival tells how long the process
%   took to start, and Offset takes that out of the arrival times of the other lines.

clock(Items, Flattening, Offset, [posted(Posted)]) :-
    memberchk(_-reading(Reading), Items),
    memberchk(Arrival-solving(Solving), Items),
    !,
    Posted is Flattening + Reading,
    Offset is Posted + Solving - Arrival.
clock(_, Flattening, Flattening, []).

events([], _, _, _, []).
events([Arrival-Item|Items], Offset, Cost, Values, Events) :-
    Time is Arrival + Offset,
    (   Item = objective(NewCost)
    ->  events(Items, Offset, NewCost, Values, Events)
    ;   Item = values(NewValues)
    ->  events(Items, Offset, Cost, NewValues, Events)
    ;   memberchk(Item-Event, [solution-solution(Time, Cost, Values), proved-proved(Time)])
    ->  Events = [Event|Later],
        events(Items, Offset, Cost, Values, Later)
    ;   events(Items, Offset, Cost, Values, Events)
    ).
