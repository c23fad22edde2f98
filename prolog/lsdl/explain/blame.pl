:- module(lsdl_blame,
          [ lsdl_why/0,
            lsdl_why/1,                 % -Constraints
            lsdl_why/2,                 % -Constraints, +Options
            patience/1,                 % -Options
            say_blame/2,                % +Subject, +Budget
            blamed/4                    % +Subject, +Own, +Budget, -Constraints
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(evidence).
:- use_module(explain).
:- use_module(cores, [lsdl_at/2]).
:- use_module(repairs, [about/1, repair_places/4]).
:- use_module(rules).
:- use_module('../search/questions').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

/** <module> Which of the posted constraints are to blame, and which to give up

A Subject is as for account/2. What is found of it is

    case(Status, Names, Core, Restore, Given-Suspects)

Those are rules of the account: Given were taken for granted, and Core is from Suspects.
*/

%!  lsdl_why is det.
%
%   Print the constraints of lsdl_why/1 with your names for their variables, and up to three
%   ways out; or say that none conflict. It takes at most 10 seconds, unless lsdl_set_option/1
%   has set a time limit, and says so if that was too little.

lsdl_why :-
    patience(Options),
    question_options(Options, [], _, Budget),
    say_blame(failure, Budget).

%!  patience(-Options:list) is det.
%
%   Those of a question that prints its answer.

patience(Options) :-
    ( current_default(time_limit(inf)) -> Options = [time_limit(10)] ; Options = [] ).

%!  say_blame(+Subject, +Budget:compound) is det.

say_blame(Subject, Budget) :-
    (   blame(Subject, [status(_)], Budget, Case)
    ->  Case = case(Status, Names, Core, _, _),
        (   Status == unknown
        ->  Message = undecided
        ;   ways_out(Case, 3, Budget, Ending-Sets),
            worth_showing(Core, Shown, Nameless),
            append([Shown|Sets], Rules),
            rule_texts(Names, Rules, All),
            maplist(same_length, [Shown|Sets], [Texts|Ways]),
            append([Texts|Ways], All),
            maplist(arg(1), Shown, Origins),
            functor(Subject, Kind, _),
            Message = conflict(Kind, Status, Texts-Nameless, Origins, Ending-Ways)
        )
    ;   Message = no_conflict
    ),
    print_message(query, lsdl(why(Message))).

% Beside named rules, many small constraints are only counted.
worth_showing(Core, Shown, Nameless) :-
    partition(is_named, Core, Named, Others),
    length(Others, Count),
    ( Named \== [], Count > 5 -> Shown-Nameless = Named-Count ; Shown-Nameless = Core-0 ).

%!  lsdl_why(-Constraints:list(callable)) is semidet.
%!  lsdl_why(-Constraints:list(callable), +Options:list) is semidet.
%
%   Constraints are a minimal set of the posted constraints that has no solution, oldest
%   first. They include domains, and each assumption as lsdl_assume(Constraint, Handle).
%   A named rule is one element, lsdl_rule(Name, Constraint); and if there is any, each
%   variable's first domain is taken for granted. Fails if nothing conflicts.
%
%   After a query has failed under lsdl_interactive/0, this is about that query and the
%   steps before it. Unifications then count too, and the variables of Constraints are
%   fresh, since yours may be bound. Otherwise it is about the store as it stands.
%
%   Options are those of lsdl_explain/3, and
%
%     - repairs(-Sets)
%       Ways out, as from lsdl_repairs/3, with its option count/1. They have only named rules
%       and assumptions if that is enough, and never a variable's first domain. At a limit,
%       there are fewer.
%     - variable_names(-Names)
%       Name=Term for the toplevel's variables, as they are in Constraints.

lsdl_why(Constraints) :-
    lsdl_why(Constraints, []).

lsdl_why(Constraints, Options) :-
    question_options(Options, [status, repairs, count, variable_names], Own, Budget),
    blamed(failure, Own, Budget, Constraints).

%!  blamed(+Subject, +Own:list, +Budget:compound, -Constraints:list) is semidet.
%
%   Own are the options of lsdl_why/2 that are no settings.

blamed(Subject, Own, Budget, Constraints) :-
    blame(Subject, Own, Budget, Case),
    Case = case(Status, Names, Core, Restore, _),
    (   Status \== unknown,
        memberchk(repairs(Asked), Own)
    ->  option(count(Count), Own, 10),
        ways_out(Case, Count, Budget, _-Sets),
        maplist(maplist(arg(2)), Sets, Ways)
    ;   true
    ),
    call(Restore),
    option(status(Status), Own, _),
    option(variable_names(Names), Own, _),
    (   Status == unknown
    ->  true
    ;   maplist(arg(2), Core, Constraints),
        Asked = Ways,
        offer_names(Names)
    ).

% One account of the store may lack what another has, so a solution to it proves nothing.
blame(Subject, Own, Budget, case(Status, Names, Core, Restore, Given-Suspects)) :-
    account(Subject, account(Names, Posted, Restore, Trust)),
    with_names(Posted, Rules),
    partition(is_asked, Rules, Asked, Others),
    (   once(( member(Rule, Others), is_named(Rule) ))
    ->  split_declarations(Others, Declarations, Suspects)
    ;   Declarations-Suspects = []-Others
    ),
    append(Declarations, Asked, Given),
    share(Budget, 1, Limits),
    (   memberchk(status(_), Own)
    ->  Options = [status(Status)|Limits]
    ;   Options-Status = Limits-minimal
    ),
    placed(Suspects, Table, Goals),
    aside(Status-Places, culprits(Trust, Given, [about(Asked)|Goals], Options, Places)),
    !,
    ( var(Places) -> true ; maplist(rule_at(Table), Places, Core) ).

is_asked(rule(asked, _, _)).

placed(Rules, Table, Goals) :-
    compound_name_arguments(Table, rules, Rules),
    foldl(numbered, Rules, Goals, 1, _).

numbered(rule(_, _, Goal), lsdl_at(Place, Goal), Place, Next) :-
    Next is Place + 1.

rule_at(Table, Place, Rule) :-
    arg(Place, Table, Rule).

culprits(Trust, Given, Goals, Options, Places) :-
    catch(explained(Given, Goals, Options, Core), error(Formal, Context), true),
    (   nonvar(Formal)
    ->  ( Trust == exact ; Formal = resource_error(_) ),
        throw(error(Formal, Context))
    ;   var(Core)
    ->  true
    ;   findall(Place, member(lsdl_at(Place, _), Core), Places)
    ).

explained(Given, Goals, Options, Core) :-
    (   granted(Given)
    ->  lsdl_explain(Goals, Core, Options)
    ;   Core = [],
        option(status(minimal), Options, _)
    ).

% An assumption binds nothing, so the rules that are asked about keep their variables.
granted(Rules) :-
    batch(maplist(grant, Rules)).

grant(rule(Origin, _, Goal)) :-
    ( Origin == asked -> lsdl:lsdl_assume(Goal, asked) ; call(Goal) ).

% The Outcome is Status-Sets, as from repair_places/4 but with rules.
ways_out(case(_, _, Core, _, Given-Suspects), Count, Budget, Outcome) :-
    (   include(can_be_retracted, Core, [_|_]),
        partition(can_be_retracted, Suspects, Loose, Firm),
        append(Given, Firm, Kept),
        repairs(Kept, Loose, Count, Budget, Outcome),
        Outcome \= complete-[]
    ->  true
    ;   append(Given, Suspects, Rules),
        split_declarations(Rules, Declarations, Others),
        partition(is_asked, Others, Asked, Loose),
        append(Declarations, Asked, Kept),
        Core \== [],
        repairs(Kept, Loose, Count, Budget, Outcome)
    ->  true
    ;   Outcome = complete-[]
    ).

repairs(Kept, Loose, Count, Budget, Status-Sets) :-
    placed(Loose, Table, Goals),
    share(Budget, 1, Options),
    catch(aside(Status-Places, repairs_aside(Kept, Goals, Count, Options, Status-Places)),
          error(_, _),
          Status-Places = unknown-[]),
    maplist(maplist(rule_at(Table)), Places, Sets).

repairs_aside(Kept, Goals, Count, Options, Outcome) :-
    question_options(Options, [], _, Budget),
    granted(Kept),
    repair_places(Goals, Count, Budget, Outcome).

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
message(conflict(asked, _, []-_, _, _)) -->
    !,
    [ 'That cannot hold with these domains, whatever the other constraints.' ].
message(conflict(Kind, Status, Texts-Nameless, Origins, Ending-Ways)) -->
    { length(Texts, Listed),
      Count is Listed + Nameless,
      once(heading(Kind, Status, Count, Heading))
    },
    [ Heading ],
    lines(Texts, Origins),
    (   { Nameless > 0 }
    ->  [ nl, '    and ~D constraints without a name, which lsdl_why/1 lists.'-[Nameless] ]
    ;   []
    ),
    (   { Status == minimal }
    ->  []
    ;   [ nl, 'A limit cut the search short, so some of them may not be needed.' ]
    ),
    ways(Ways),
    (   { Status == minimal, Ending == unknown }
    ->  [ nl, 'The search for a way out gave up.', nl ],
        more_time
    ;   { Status == conflicting }
    ->  [ nl ],
        more_time
    ;   []
    ).

heading(failure, minimal, 0, 'The domains cannot all hold.').
heading(failure, minimal, 1, 'This cannot hold:').
heading(failure, minimal, _, 'These cannot all hold, though without any one the rest can:').
heading(failure, conflicting, _, 'These cannot all hold:').
heading(asked, _, 1, 'This rules it out:').
heading(asked, _, _, 'These rule it out together:').

ways([]) -->
    [].
ways([Way|Ways]) -->
    ( { Ways == [] } -> [ nl, 'A way out:' ] ; [ nl, 'Ways out:' ] ),
    foldl(way, [Way|Ways]).

way(Texts) -->
    { length(Shown, 8),
      append(Shown, Hidden, Texts),
      length(Hidden, Count),
      Count > 0
    ->  format(string(More), '~D more', [Count]),
        append(Shown, [More], Parts)
    ;   Parts = Texts
    },
    { atomic_list_concat(Parts, ' and ', Line) },
    [ nl, '  - give up ~w'-[Line] ].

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
