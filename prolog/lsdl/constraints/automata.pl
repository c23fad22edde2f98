:- module(lsdl_automata,
          [ read_automaton/4,           % +Nodes, +Arcs, +Counters, -Automaton
            automaton_terms/3,          % +Automaton, -Nodes, -Arcs
            post_automaton/2            % +Vars, +Automaton
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../kernel/store').

/** <module> Automata as the user writes them, and with their states numbered

An Automaton is automaton(Names, Sources, Sinks, Arcs). States are numbers from 0, and
state N is written as argument N+1 of Names. Each arc is arc(From, Label, To, Expressions).
*/

%!  read_automaton(+Nodes:list, +Arcs:list, +Counters:list, -Automaton:compound) is semidet.
%
%   Fails if an arc is malformed. Nodes other than sources and sinks are ignored.

read_automaton(Nodes, Arcs0, Counters, automaton(Names, Sources, Sinks, Arcs)) :-
    must_be(list, Nodes),
    must_be(list, Arcs0),
    phrase(( foldl(read_arc(Counters), Arcs0, Arcs),
             read_nodes(Nodes, Sources, Sinks)
           ), Mentions),
    keysort(Mentions, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(number_state, Groups, NameList, 0, _),
    compound_name_arguments(Names, names, NameList).

% These list State-Number for each mention of a state.
read_arc(Counters, Arc, arc(From, Label, To, Expressions)) -->
    { must_be(nonvar, Arc),
      (   Arc = arc(Start, Label, End)
      ->  Expressions = Counters
      ;   Arc = arc(Start, Label, End, Expressions),
          must_be(nonvar, Expressions),
          is_list(Expressions),
          same_length(Counters, Expressions)
      ),
      must_be(integer, Label)
    },
    [Start-From, End-To].

read_nodes([], [], []) --> [].
read_nodes([Node|Nodes], Sources0, Sinks0) -->
    { must_be(nonvar, Node) },
    (   { Node = source(State) }
    ->  { Sources0-Sinks0 = [Number|Sources]-Sinks },
        [State-Number]
    ;   { Node = sink(State) }
    ->  { Sources0-Sinks0 = Sources-[Number|Sinks] },
        [State-Number]
    ;   { Sources0-Sinks0 = Sources-Sinks }
    ),
    read_nodes(Nodes, Sources, Sinks).

% A variable in a posted goal would be taken for an integer, so such a state gets another name.
number_state(State-Mentions, Name, Number, Next) :-
    maplist(=(Number), Mentions),
    Next is Number + 1,
    ( ground(State) -> Name = State ; Name = '$state'(Number) ).

%!  automaton_terms(+Automaton:compound, -Nodes:list, -Arcs:list) is det.

automaton_terms(automaton(Names, Sources, Sinks, Numbered), Nodes, Arcs) :-
    maplist(node_term(Names, source), Sources, SourceNodes),
    maplist(node_term(Names, sink), Sinks, SinkNodes),
    append(SourceNodes, SinkNodes, Nodes),
    maplist(arc_term(Names), Numbered, Arcs).

node_term(Names, Role, Number, Node) :-
    state_name(Names, Number, State),
    Node =.. [Role, State].

arc_term(Names, arc(From, Label, To, Expressions), Arc) :-
    state_name(Names, From, Start),
    state_name(Names, To, End),
    (   Expressions == []
    ->  Arc = arc(Start, Label, End)
    ;   Arc = arc(Start, Label, End, Expressions)
    ).

state_name(Names, Number, State) :-
    Place is Number + 1,
    arg(Place, Names, State).

%!  post_automaton(+Vars:list, +Automaton:compound) is semidet.

post_automaton(Vars, Automaton) :-
    Automaton = automaton(_, Sources, Sinks, Numbered),
    automaton_terms(Automaton, Nodes, Arcs),
    foldl(triple, Numbered, Triples, []),
    post(automaton(Vars, Nodes, Arcs), automaton(Vars, Sources, Sinks, Triples)).

triple(arc(From, Label, To, _)) --> [From, Label, To].
