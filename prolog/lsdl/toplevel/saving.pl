:- module(lsdl_saving,
          [ save_script/4,              % +File, +Module, +Entries, +Snapshot
            load_script/2,              % +File, +Module
            read_script/4               % +Version, +Stream, +File, +Module
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(filesex), [relative_file_name/3]).
:- use_module(library(lists)).
:- use_module(names, []).
:- use_module(turns, [conjuncts/2]).
:- use_module(queue).
:- use_module(script).
:- use_module(variables, [earlier_value/2]).

/** <module> A conversation as a file

Version 1 is Prolog text in UTF-8. After the directive lsdl_conversation(version(1)) come

  - `:- ensure_loaded(File).` for each program that the queries may need;
  - `?- Query.` for each query, in order;
  - `tentative($Name, Values).` for the last answer.

That directive reads the rest of the file itself, since a query is no clause.
*/

:- dynamic conversation_file/1.

%!  save_script(+File, +Module:atom, +Entries:list, +Snapshot:list) is det.
%
%   File is replaced only once all is written.
%
%   @error domain_error(writable_term, Query) if a query would not read back.

save_script(Spec, Module, Entries, Snapshot) :-
    must_be(nonvar, Spec),
    absolute_file_name(Spec, Given, [expand(false)]),
    ( file_name_extension(_, '', Given) -> file_name_extension(Given, pl, File) ; File = Given ),
    (   \+ exists_directory(File),
        access_file(File, write)
    ->  true
    ;   permission_error(open, source_sink, File)
    ),
    findall(Program, program(Module, File, Program), Programs),
    essential(Entries, Snapshot, Kept),
    imported(Kept, Imports),
    append(Imports, Kept, All),
    current_prolog_flag(pid, Process),
    format(atom(Draft), '~w.~w.tmp', [File, Process]),
    call_cleanup(( setup_call_cleanup(open(Draft, write, Out, [encoding(utf8)]),
                                      write_script(Out, Module, Programs, All, Snapshot),
                                      close(Out)),
                   rename_file(Draft, File)
                 ),
                 ( exists_file(Draft) -> delete_file(Draft) ; true )).

% A file that the user has loaded, by its name in a library or from the saved file.
program(Module, Saved, Spec) :-
    source_file(File),
    File \== Saved,
    \+ conversation_file(File),
    \+ module_property(lsdl, file(File)),
    once(( source_file_property(File, load_context(Module, Place, _)), Place \= _:_ )),
    file_name_on_path(File, Alias),
    (   Alias = library(Path)
    ->  file_name_extension(Base, _, Path),
        Spec = library(Base)
    ;   \+ is_system_file(File),
        relative_file_name(File, Saved, Spec)
    ).

is_system_file(File) :-
    (   current_prolog_flag(home, Home),
        sub_atom(File, 0, _, _, Home)
    ->  true
    ;   absolute_file_name(user_app_config('init.pl'), File, [file_errors(fail)])
    ).

essential([], _, []).
essential([Entry|Entries], Snapshot, Kept) :-
    essential(Entries, Snapshot, Later),
    Entry = entry(Kind, _, _, _, Binds),
    (   Kind == result,
        \+ needed_by(Entry, Later, _),
        \+ ( member(Name=_, Snapshot), memberchk(Name, Binds) )
    ->  Kept = Later
    ;   Kept = [Entry|Later]
    ).

% For the names that were recalled from before the conversation.
imported(Entries, Imports) :-
    findall(Name,
            (   append(Earlier, [entry(_, _, _, Recalls, _)|_], Entries),
                member(Name, Recalls),
                \+ ( member(entry(_, _, _, _, Binds), Earlier), memberchk(Name, Binds) )
            ),
            Repeated),
    list_to_set(Repeated, Names),
    convlist(import, Names, Imports).

import(Name, entry(name, Query, [Name=Var], [], [Name])) :-
    earlier_value(Name, Value),
    copy_term(Value, Copy, Goals),
    ( var(Copy) -> Var = Copy, First = true ; First = (Var = Copy) ),
    foldl(and, Goals, First, Query).

and(Goal, Before, Query) :-
    ( Before == true -> Query = Goal ; Query = (Before, Goal) ).

write_script(Out, Module, Programs, Entries, Snapshot) :-
    format(Out, "% A conversation with lsdl. To take it up again, \c
                 give this file to lsdl_load/1.~n~n\c
                 :- encoding(utf8).~n\c
                 :- use_module(library(lsdl)).~n\c
                 :- lsdl_conversation(version(1)).~n", []),
    forall(member(Program, Programs), format(Out, ":- ensure_loaded(~q).~n", [Program])),
    nl(Out),
    forall(member(entry(_, Query, Mentioned, _, _), Entries),
           (   conjuncts(Query, Goals),
               write_query(Out, Module, Goals, Mentioned)
           )),
    ( Snapshot == [] -> true ; nl(Out) ),
    forall(( member(Name=Values, Snapshot),
             clause_text(Module, [tentative($(Var), Values)], [Name=Var], Text)
           ),
           format(Out, "~w.~n", [Text])).

write_query(Out, Module, Goals, Names) :-
    (   clause_text(Module, Goals, Names, Text)
    ->  sub_atom(Text, _, 1, 0, Last),
        ( char_type(Last, prolog_symbol) -> Stop = ' .' ; Stop = '.' ),
        format(Out, "?- ~w~w~n", [Text, Stop])
    ;   domain_error(writable_term, Goals)
    ).

% With spaces round comparisons, unless a portray hook then gets in the way.
clause_text(Module, Goals, Given, Text) :-
    acyclic_term(Goals),
    all_named(Goals, Given, Names),
    Common = [quoted(true), priority(999), spacing(next_argument), module(Module)],
    (   copy_term(Goals-Names, Copies-Mentioned),
        with_dollar_names(Copies, Mentioned, Written, Labels),
        maplist(label, Labels),
        Options = [portray_goal(lsdl_names:spaced)|Common]
    ;   Written-Options = Goals-[variable_names(Names)|Common]
    ),
    maplist(goal_text(Options), Written, Texts),
    atomic_list_concat(Texts, ', ', Line),
    atom_length(Line, Length),
    ( Length < 96 -> Text = Line ; atomic_list_concat(Texts, ',\n   ', Text) ),
    catch(term_string(Read, Text, [module(Module)]), error(_, _), fail),
    conjuncts(Read, Again),
    Again =@= Goals,
    !.

label(Name=Var) :-
    ignore(Var = '$lsdl_name'(Name)).

goal_text(Options, Goal, Text) :-
    format(string(Text), '~W', [Goal, Options]).

all_named(Term, Given, Names) :-
    maplist(arg(2), Given, Named),
    term_variables(Named-Term, All),
    term_variables(Named, Known),
    append(Known, Nameless, All),
    term_singletons(Term, Singletons),
    foldl(made_up_name(Singletons), Nameless, More, 1, _),
    append(Given, More, Names).

made_up_name(Singletons, Var, Name=Var, Number, Next) :-
    Next is Number + 1,
    ( member(Other, Singletons), Other == Var -> Name = '_' ; atom_concat('__V', Number, Name) ).

%!  load_script(+File, +Module:atom) is det.
%
%   @error domain_error(lsdl_conversation, File) if it is not one.

load_script(Spec, Module) :-
    absolute_file_name(Spec, File, [extensions(['', pl]), access(read)]),
    setup_call_cleanup(open(File, read, In, [encoding(utf8), bom(true)]),
                       (   version(In, Version)
                       ->  read_script(Version, In, File, Module)
                       ;   domain_error(lsdl_conversation, File)
                       ),
                       close(In)).

version(In, Version) :-
    catch(read_term(In, Term, []), error(syntax_error(_), _), fail),
    nonvar(Term),
    Term = (:- Directive),
    (   subsumes_term(lsdl_conversation(_), Directive)
    ->  arg(1, Directive, Version)
    ;   version(In, Version)
    ).

%!  read_script(+Version, +Stream:stream, +File:atom, +Module:atom) is det.
%
%   Queue the queries that are left in Stream, if all of it can be read.
%
%   @error domain_error(lsdl_conversation_version, Version) unless that is version(1).

read_script(Version, In, File, Module) :-
    (   Version == version(1)
    ->  true
    ;   skip_all(In),
        throw(error(domain_error(lsdl_conversation_version, Version), lsdl_saved_by_later(File)))
    ),
    ( conversation_file(File) -> true ; assertz(conversation_file(File)) ),
    catch(read_items(In, File, Module, Entries, Snapshot), Ball, ( skip_all(In), throw(Ball) )),
    enqueue(Entries, Snapshot, lsdl(talk(loaded(File))), stop).

% Or consult/1 would go on to run the queries as directives.
skip_all(In) :-
    read_string(In, _, _).

read_items(In, File, Module, Entries, Snapshot) :-
    read_term(In, Term, [module(Module), variable_names(Names)]),
    (   Term == end_of_file
    ->  Entries-Snapshot = []-[]
    ;   subsumes_term((?- _), Term)
    ->  arg(1, Term, Query),
        Entries = [entry(step(_), Query, Names, [], [])|More],
        read_items(In, File, Module, More, Snapshot)
    ;   subsumes_term(tentative($(_), _), Term),
        Term = tentative($(Var), Values),
        member(Name=Named, Names),
        Named == Var
    ->  Snapshot = [Name=Values|More],
        read_items(In, File, Module, Entries, More)
    ;   subsumes_term((:- ensure_loaded(_)), Term)
    ->  Term = (:- ensure_loaded(Spec)),
        absolute_file_name(Spec, Program, [file_type(prolog), access(read), relative_to(File)]),
        ensure_loaded(Module:Program),
        read_items(In, File, Module, Entries, Snapshot)
    ;   line_count(In, Line),
        throw(error(domain_error(lsdl_conversation_item, Term), file(File, Line, 0, 0)))
    ).

:- multifile prolog:message_context//1.

prolog:message_context(Context) -->
    { subsumes_term(lsdl_saved_by_later(_), Context),
      arg(1, Context, File)
    },
    [ nl, 'This lsdl reads version(1). ~w may be from a later one.'-[File] ].
