:- module(lsdl_names,
          [ variable_labels/3,          % +Names, +Vars, -Labels
            named_texts/3,              % +Names, +Terms, -Texts
            apply_names/1,              % +Names
            term_text/2                 % +Term, -Text
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(option)).

:- public spaced/2.

/** <module> Calling variables what the user calls them

Names is a list of Name=Term, as the toplevel has it. A variable inside a named term is
called by its path: `Rows[2][3]` in nested lists, and `Slots[maths]` under a key.
*/

%!  variable_labels(+Names:list, +Vars:list(var), -Labels:list(atom)) is det.
%
%   The label of a variable that Names do not lead to is `_`.

variable_labels(Names, Vars, Labels) :-
    copy_term_nat(Names-Vars, Copies-Marks),
    mark_variables(Copies),
    maplist(label, Marks, Labels).

label(Mark, Label) :-
    (   var(Mark)
    ->  Label = '_'
    ;   Mark = '$lsdl_path'(Path),
        reverse(Path, [Name|Steps]),
        foldl(subscript, Steps, Name, Label)
    ).

subscript(Step, Outer, Label) :-
    format(atom(Label), '~w[~q]', [Outer, Step]).

% A variable's own name comes before any path to it.
mark_variables(Names) :-
    include(acyclic_term, Names, Finite),
    maplist(mark_own, Finite),
    maplist(mark_inside, Finite).

mark_own(Name=Term) :-
    ( var(Term) -> Term = '$lsdl_path'([Name]) ; true ).

mark_inside(Name=Term) :-
    mark(Term, [Name]).

mark(Term, Path) :-
    (   var(Term)
    ->  Term = '$lsdl_path'(Path)
    ;   ground(Term)
    ->  true
    ;   is_list(Term)
    ->  foldl(mark_item(Path), Term, 1, _)
    ;   is_dict(Term)
    ->  dict_pairs(Term, _, Pairs),
        mark(Pairs, Path)
    ;   \+ \+ catch(is_assoc(Term), error(_, _), fail)
    ->  assoc_to_list(Term, Pairs),
        mark(Pairs, Path)
    ;   compound_name_arguments(Term, _, Arguments),
        mark(Arguments, Path)
    ).

mark_item(Path, Item, Place, Next) :-
    Next is Place + 1,
    (   keyed(Item, Key, Value)
    ->  mark(Value, [Key|Path])
    ;   mark(Item, [Place|Path])
    ).

% Such as maths-Slot, or exam(maths, 30, Slot).
keyed(Item, Key, Value) :-
    compound(Item),
    Item \= [_|_],
    \+ is_dict(Item),
    compound_name_arguments(Item, _, [Key|Arguments]),
    ground(Key),
    Key \= '$lsdl_path'(_),
    ( atom(Key) ; string(Key) ; Item = _-_ ),
    exclude(ground, Arguments, [Value]),
    !.

%!  apply_names(+Names:list) is det.
%
%   Bind the variables in Names, which have no attributes, to terms that print as labels.

apply_names(Names) :-
    term_variables(Names, Vars),
    variable_labels(Names, Vars, Labels),
    maplist(printed_as, Labels, Vars).

printed_as(Label, '$lsdl_name'(Label)).

%!  named_texts(+Names:list, +Terms:list, -Texts:list(string)) is det.
%
%   Texts show Terms with labels for their variables, and names for the lists that have one.

named_texts(Names0, Terms0, Texts) :-
    copy_term_nat(Names0-Terms0, Names-Terms),
    include(names_a_list, Names, Lists),
    maplist(abridge(Lists), Terms, Abridged),
    term_variables(Abridged, Vars),
    variable_labels(Names, Vars, Labels),
    foldl(name_variable, Vars, Labels, 1, _),
    maplist(goal_text, Abridged, Texts).

names_a_list(_=Term) :-
    is_list(Term),
    \+ ground(Term).

abridge(Lists, Term, Abridged) :-
    (   \+ compound(Term)
    ->  Abridged = Term
    ;   member(Name=List, Lists),
        List == Term
    ->  printed_as(Name, Abridged)
    ;   ( Term = [_|_] ; is_dict(Term) ; cyclic_term(Term) )
    ->  Abridged = Term
    ;   compound_name_arguments(Term, Functor, Arguments),
        maplist(abridge(Lists), Arguments, Shorter),
        compound_name_arguments(Abridged, Functor, Shorter)
    ).

name_variable(Var, Label, Number, Next) :-
    (   Label == '_'
    ->  atom_concat('_', Number, Name),
        Next is Number + 1
    ;   Name-Next = Label-Number
    ),
    printed_as(Name, Var).

goal_text(Goal, Text) :-
    text([max_depth(30), priority(999)], Goal, Text).

%!  term_text(+Term, -Text:string) is det.
%
%   Text is as short as the toplevel would make it.

term_text(Term, Text) :-
    current_prolog_flag(answer_write_options, Options),
    ( memberchk(max_depth(Depth), Options) -> true ; Depth = 0 ),
    text([max_depth(Depth), priority(699)], Term, Text).

text(Options, Term, Text) :-
    format(string(Text), '~W',
           [ Term,
             [ quoted(true), portray_goal(lsdl_names:spaced), numbervars(true), cycles(true),
               spacing(next_argument), module(lsdl)
             | Options
             ]
           ]).

% Comparisons and connectives are easier to read with spaces.
spaced(Term, Options) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, [Left, Right]),
        current_op(Priority, Type, lsdl:Name),
        between(700, 999, Priority),
        operand_priorities(Type, Priority, OnLeft, OnRight)
    ->  select_option(priority(Around), Options, Others, 1200),
        ( Priority > Around -> Format = '(~W ~q ~W)' ; Format = '~W ~q ~W' ),
        format(Format, [Left, [priority(OnLeft)|Others], Name, Right, [priority(OnRight)|Others]])
    ;   user:portray(Term)
    ).

operand_priorities(xfx, Priority, Less, Less) :- Less is Priority - 1.
operand_priorities(xfy, Priority, Less, Priority) :- Less is Priority - 1.
operand_priorities(yfx, Priority, Priority, Less) :- Less is Priority - 1.

:- multifile user:portray/1.
:- dynamic user:portray/1.

user:portray('$lsdl_name'(Label)) :-
    write_term(Label, [partial(true)]).
