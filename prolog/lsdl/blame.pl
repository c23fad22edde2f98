:- module(lsdl_blame,
          [ lsdl_why/0,
            lsdl_why/1,                 % -Constraints
            lsdl_why/2                  % -Constraints, +Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(evidence).
:- use_module(explain).
:- use_module(names).
:- use_module(state).

:- public post_rule/2.

/** <module> Which of the posted constraints are to blame */

%!  lsdl_why is det.
%
%   Print the constraints of lsdl_why/1 with your names for their variables, or say that
%   none conflict. It takes at most 10 seconds, unless lsdl_set_option/1 has set a time
%   limit, and says so if that was too little.

lsdl_why :-
    ( current_default(time_limit(inf)) -> Options = [time_limit(10)] ; Options = [] ),
    (   blame([status(Status)|Options], Names, Rules, _)
    ->  (   Status == unknown
        ->  Message = undecided
        ;   maplist(arg(2), Rules, Goals),
            maplist(arg(1), Rules, Origins),
            named_texts(Names, Goals, Texts),
            Message = conflict(Status, Texts, Origins)
        )
    ;   Message = no_conflict
    ),
    print_message(query, lsdl(why(Message))).

%!  lsdl_why(-Constraints:list(callable)) is semidet.
%!  lsdl_why(-Constraints:list(callable), +Options:list) is semidet.
%
%   Constraints are a minimal set of the posted constraints that has no solution, oldest
%   first. They include domains, and each assumption as lsdl_assume(Constraint, Handle).
%   Fails if nothing conflicts.
%
%   After a query has failed under lsdl_interactive/0, this is about that query and the
%   steps before it. Unifications then count too, and the variables of Constraints are
%   fresh, since yours may be bound. Otherwise it is about the store as it stands.
%
%   Options are those of lsdl_explain/3, and
%
%     - variable_names(-Names)
%       Name=Term for the toplevel's variables, as they are in Constraints.

lsdl_why(Constraints) :-
    lsdl_why(Constraints, []).

lsdl_why(Constraints, Options0) :-
    must_be(list, Options0),
    maplist(must_be(nonvar), Options0),
    select_option(variable_names(Asked), Options0, Options, _),
    blame(Options, Names, Rules, Restore),
    call(Restore),
    Asked = Names,
    (   var(Rules)
    ->  true
    ;   maplist(arg(2), Rules, Constraints),
        offer_names(Names)
    ).

% One account of the store may lack what another has, so a solution to it proves nothing.
blame(Options0, Names, Core, Restore) :-
    (   select_option(status(Asked), Options0, Others)
    ->  Options = [status(Status)|Others]
    ;   Options = Options0
    ),
    account(account(Names, Rules, Restore, Trust)),
    compound_name_arguments(Table, rules, Rules),
    foldl(numbered, Rules, Goals, 1, _),
    aside(Status-Places, culprits(Trust, Goals, Options, Places)),
    !,
    Asked = Status,
    ( var(Places) -> true ; maplist(rule_at(Table), Places, Core) ).

numbered(rule(_, _, Goal), post_rule(Place, Goal), Place, Next) :-
    Next is Place + 1.

post_rule(_, Goal) :-
    call(Goal).

rule_at(Table, Place, Rule) :-
    arg(Place, Table, Rule).

culprits(Trust, Goals, Options, Places) :-
    catch(lsdl_explain(Goals, Core, Options), error(Formal, Context), true),
    (   nonvar(Formal)
    ->  ( Trust == exact ; Formal = resource_error(_) ),
        throw(error(Formal, Context))
    ;   var(Core)
    ->  true
    ;   maplist(arg(1), Core, Places)
    ).

:- multifile prolog:message//1.

prolog:message(lsdl(why(Message))) -->
    message(Message).

message(offer) -->
    [ 'lsdl_why/0 tells which are to blame.' ].
message(no_conflict) -->
    [ 'No constraints conflict.' ],
    (   { in_conversation }
    ->  []
    ;   [ nl, 'A query that fails leaves none behind. Ask in the query itself,', nl,
          'in place of its search, or call lsdl_interactive/0 first.'
        ]
    ).
message(undecided) -->
    [ 'The search reached its limit before it knew whether the constraints conflict.', nl ],
    more_time.
message(conflict(minimal, Texts, Origins)) -->
    (   { Texts = [_] }
    ->  [ 'This cannot hold:' ]
    ;   [ 'These cannot all hold, though without any one the rest can:' ]
    ),
    lines(Texts, Origins).
message(conflict(conflicting, Texts, Origins)) -->
    [ 'These cannot all hold:' ],
    lines(Texts, Origins),
    [ nl, 'A limit cut the search short, so some of them may not be needed.', nl ],
    more_time.

more_time -->
    [ 'lsdl_set_option(time_limit(Seconds)) gives it longer.' ].

lines(Texts, Origins) -->
    { length(Texts, Count),
      Shown is min(Count, 40),
      length(First, Shown),
      append(First, _, Texts),
      same_length(First, Sources),
      append(Sources, _, Origins),
      maplist(string_length, First, Lengths),
      max_list([0|Lengths], Longest),
      Column is 6 + min(Longest, 60),
      Hidden is Count - Shown
    },
    foldl(line(Column), First, Sources),
    (   { Hidden > 0 }
    ->  [ nl, '    and ~D more, which lsdl_why/1 lists.'-[Hidden] ]
    ;   []
    ).

line(Column, Text, Origin) -->
    (   { origin_words(Origin, Words) }
    ->  { format(string(Line), '    ~w  ~*|% ~w', [Text, Column, Words]) },
        [ nl, '~w'-[Line] ]
    ;   [ nl, '    ~w'-[Text] ]
    ).

origin_words(step(Number), Words) :-
    format(atom(Words), 'step ~d', [Number]).
origin_words(failed, 'the query that failed').
