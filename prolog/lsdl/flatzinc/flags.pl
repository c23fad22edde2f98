:- module(lsdl_flatzinc_flags,
          [ read_flags/3,               % +Arguments, -Flags, -Files
            print_usage/1               % +Stream
          ]).
:- set_module(base(system)).
:- use_module(library(lists)).

/** <module> The command line of fzn-lsdl: MiniZinc's standard flags */

% flag(?Short, ?Long, ?Flag, ?Help): a Flag with an argument takes an integer.
flag('-a', '--all-solutions', all,          "Print all solutions, or all improving ones").
flag('-i', '--intermediate',  intermediate, "Print each improving solution").
flag('-n', '--num-solutions', count(_),     "Stop after N solutions; 0 for no limit").
flag('-f', '--free-search',   free,         "Take the search annotations only as advice").
flag('-s', '--statistics',    statistics,   "Print statistics").
flag('-v', '--verbose',       verbose,      "Log to standard error").
flag('-p', '--parallel',      threads(_),   "Use N threads; 0 for one on each core").
flag('-r', '--random-seed',   seed(_),      "Seed the random numbers with N").
flag('-t', '--time-limit',    time(_),      "Stop after N milliseconds; 0 for no limit").
flag('-h', '--help',          help,         "Print this text").

%!  read_flags(+Arguments:list(atom), -Flags:list, -Files:list(atom)) is det.
%
%   The last flag given comes first in Flags.
%
%   @throws usage(Format, Arguments) for a flag that is unknown or lacks its value.

read_flags(Arguments, Flags, Files) :-
    read_flags(Arguments, [], Flags, Files).

read_flags([], Flags, Flags, []).
read_flags([Argument|Arguments], Flags0, Flags, Files) :-
    (   ( flag(Argument, _, Flag, _) ; flag(_, Argument, Flag, _) )
    ->  flag_value(Flag, Argument, Arguments, Rest),
        read_flags(Rest, [Flag|Flags0], Flags, Files)
    ;   sub_atom(Argument, 0, _, After, -),
        After > 0
    ->  throw(usage("unknown flag ~w", [Argument]))
    ;   Files = [Argument|More],
        read_flags(Arguments, Flags0, Flags, More)
    ).

flag_value(Flag, Name, Arguments, Rest) :-
    (   atom(Flag)
    ->  Rest = Arguments
    ;   Arguments = [Text|Rest],
        atom_number(Text, Value),
        integer(Value),
        ( Value >= 0 ; Flag = seed(_) )
    ->  arg(1, Flag, Value)
    ;   throw(usage("~w needs a whole number", [Name]))
    ).

%!  print_usage(+Stream:stream) is det.

print_usage(Stream) :-
    format(Stream, "Usage: fzn-lsdl [flags] FILE.fzn    (- for standard input)~n", []),
    forall(flag(Short, Long, Flag, Help),
           (   ( atom(Flag) -> Value = '' ; Value = 'N' ),
               format(Stream, "  ~w, ~w ~w~t~26|~w~n", [Short, Long, Value, Help])
           )).
