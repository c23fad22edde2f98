:- module(lsdl_bindings,
          [ answer_text/4               % +Module, +Bindings, +Delays, -Lines
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms), [mapargs/3]).

/** <module> Writing ordinary bindings as the toplevel does

Those of constrained variables are the business of lsdl/toplevel/replies.pl.
*/

%!  answer_text(+Module:atom, +Bindings:list, +Delays, -Lines:list(string)) is det.
%
%   Lines show Bindings and the goals that other libraries have left on them. Delays is
%   `true`, unless tabling left the answer undefined.

answer_text(Module, Bindings, Delays, Lines) :-
    findall(Found, lines(Module, Bindings, Delays, Found), [Lines]).

lines(Module, Bindings, Delays, Lines) :-
    project(Bindings),
    copy_term(Bindings, Copies, Residual),
    ( Delays == true -> Goals = Residual ; append(Residual, [undefined], Goals) ),
    maplist(unqualified(Module), Goals, Plain),
    exclude(is_hidden, Copies, Visible),
    groups(Visible, Groups),
    name_variables(Groups, Copies, Plain),
    current_prolog_flag(answer_write_options, Usual),
    Options = [numbervars(true), module(Module)|Usual],
    convlist(group_text(Options), Groups, Equations),
    maplist(text([priority(999)|Options]), Plain, Conditions),
    append(Equations, Conditions, Lines).

project(Bindings) :-
    term_variables(Bindings, Vars),
    term_attvars(Bindings, Attributed),
    findall(Module, ( member(Var, Attributed), get_attrs(Var, All), owner(All, Module) ), Owners),
    sort(Owners, Modules),
    maplist(project(Vars), Modules).

owner(att(First, _, More), Module) :-
    ( Module = First ; owner(More, Module) ).

project(Vars, Module) :-
    (   current_predicate(Module:project_attributes/2)
    ->  ignore(Module:project_attributes(Vars, []))
    ;   true
    ).

unqualified(Module, Qualified, Goal) :-
    strip_module(Module:Qualified, Home, Plain),
    (   compound(Plain),
        ( Home == Module ; predicate_property(Module:Plain, implementation_module(Home)) )
    ->  (   predicate_property(Module:Plain, meta_predicate(_))
        ->  mapargs(local(Module), Plain, Goal)
        ;   Goal = Plain
        )
    ;   Goal = Qualified
    ).

local(Module, Qualified, Argument) :-
    ( subsumes_term(Module:_, Qualified) -> Qualified = _:Argument ; Argument = Qualified ).

is_hidden(Name=_) :-
    (   current_prolog_flag(toplevel_print_anon, false)
    ->  sub_atom(Name, 0, _, _, '_')
    ;   sub_atom(Name, 0, _, _, '__')
    ).

% A group is Names-Value, for the names that have the same value.
groups([], []).
groups([Name=Value|Bindings], [[Name|Names]-Value|Groups]) :-
    partition(has_value(Value), Bindings, Same, Others),
    maplist(arg(1), Same, Names),
    groups(Others, Groups).

has_value(Value, _=Other) :-
    Value == Other.

name_variables(Groups, Bindings, Goals) :-
    maplist(name_group, Groups),
    maplist(name_binding, Bindings),
    Shown = Groups-Goals,
    ( acyclic_term(Shown) -> term_singletons(Shown, Singletons) ; Singletons = [] ),
    maplist(=('$VAR'('_')), Singletons),
    term_variables(Shown, Shared),
    foldl(name_shared(Bindings), Shared, 0, _).

name_group(Names-Value) :-
    last(Names, Name),
    name_binding(Name=Value).

name_binding(Name=Value) :-
    ( var(Value) -> Value = '$VAR'(Name) ; true ).

name_shared(Bindings, '$VAR'(Name), First, Next) :-
    between(First, inf, Number),
    format(atom(Name), '_~W', ['$VAR'(Number), [numbervars(true)]]),
    \+ memberchk(Name=_, Bindings),
    !,
    Next is Number + 1.

% Fails for a variable that is only itself.
group_text(Options, Names-Value, Text) :-
    last(Names, Last),
    (   Value == '$VAR'(Last)
    ->  Sides = Names
    ;   ( acyclic_term(Value) -> Manner = Options ; Manner = [cycles(true)|Deep] ),
        exclude(subsumes_term(max_depth(_)), Options, Deep),
        text([priority(699), partial(true)|Manner], Value, Written),
        append(Names, [Written], Sides)
    ),
    Sides = [First|Others],
    Others \== [],
    foldl(equation, Others, Equations, First, _),
    atomic_list_concat(Equations, ', ', Text).

equation(Right, Equation, Left, Right) :-
    format(string(Equation), '~w = ~w', [Left, Right]).

text(Options, Term, Text) :-
    format(string(Text), '~W', [Term, Options]).
