:- module(example_clash,
          [ refuse/2,                   % +Rules, +Conclusion
            refuse_by_search/5,         % :Post, :Words, +Given, +Rules, +Options
            listed/2,                   % +Items, -Text
            counted/3                   % +Count, +Noun, -Text
          ]).
:- use_module(checkout).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(lsdl)).
:- use_module(bad_input).
:- use_module(time_limit).

/** <module> Answer an impossible problem with the rules that clash

A sentence is a pair `Format-Arguments`, as for format/2.
*/

:- meta_predicate refuse_by_search(1, 2, +, +, +).

%!  refuse(+Rules:list(pair), +Conclusion:pair)
%
%   @throws impossible(Text), where Text lists the sentences Rules.

refuse(Rules, Conclusion) :-
    length(Shown, 100),
    (   append(Shown, [_, _|Hidden], Rules)
    ->  length([_, _|Hidden], Count),
        append(Shown, ["... and ~D more"-[Count]], Items)
    ;   Items = Rules
    ),
    maplist(sentence, [Conclusion|Items], [Last|Lines]),
    atomic_list_concat(['these rules clash.'|Lines], '\n  - ', List),
    atomic_list_concat([List, Last], '\n', Text),
    throw(impossible(Text)).

sentence(Format-Arguments, Text) :-
    format(string(Raw), "~@.", [format(Format, Arguments)]),
    printable_text(Raw, Text).

%!  refuse_by_search(:Post, :Words, +Given:list, +Rules:list, +Options:list)
%
%   As refuse/2 for the rules Given, which are in the store, and a minimal part
%   of Rules that clashes with them. call(Post, Rule) posts a rule, and
%   call(Words, Rule, Sentence) describes it. Rules must have no solution.

refuse_by_search(Post, Words, Given, Rules, Options) :-
    maplist(rule_goal(Post), Rules, Goals),
    seconds_left(Options, Seconds),
    lsdl_explain(Goals, Found, [time_limit(Seconds), status(Status)]),
    ( Status == unknown -> Core = Goals ; Core = Found ),
    findall(Rule, ( member(Rule, Given) ; member(call(_, Rule), Core) ), Clashing),
    maplist(Words, Clashing, Sentences),
    conclusion(Status, Conclusion),
    refuse(Sentences, Conclusion-[]).

rule_goal(Post, Rule, call(Post, Rule)).

conclusion(minimal, "Without any one of them, the others listed can be met") :- !.
conclusion(_,       "Time ran out before this list could be made as short as possible").

%!  listed(+Items:list(atomic), -Text:atom) is det.
%
%   Text is like `a, b and c`.

listed(Items, Text) :-
    (   append([First|Others], [Last], Items)
    ->  atomic_list_concat([First|Others], ', ', Front),
        atomic_list_concat([Front, Last], ' and ', Text)
    ;   atomic_list_concat(Items, Text)
    ).

%!  counted(+Count:integer, +Noun:atom, -Text:atom) is det.
%
%   Text is like `1 day` or `2 days`.

counted(Count, Noun, Text) :-
    ( Count =:= 1 -> Ending = '' ; Ending = s ),
    format(atom(Text), "~D ~w~w", [Count, Noun, Ending]).
