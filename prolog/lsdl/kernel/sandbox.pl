:- module(lsdl_sandbox,
          [ must_be_safe/2              % +Caller, +Goal
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(ground).
:- use_module(option_table).
:- use_module('../constraints/reification', [connective/1]).
:- use_module(state).
:- use_module(safety).

/** <module> What library(sandbox) needs to know of lsdl

It cannot analyse a foreign predicate. For each public one of lsdl/kernel/safety.pl it is
told which goals a call may run, and checks those in turn. An argument that is not yet
known well enough raises an instantiation error, on which it looks closer or refuses.
*/

:- multifile sandbox:safe_meta/3.

sandbox:safe_meta(Module:Goal, Context, Called) :-
    sub_atom(Module, 0, _, _, lsdl),
    functor(Goal, Name, Arity),
    (   accepted(Library, Name/Arity),
        defines(Library, Module:Goal)
    ->  Called = []
    ;   functor(Template, Name, Arity),
        calls_back(Library, Template),
        defines(Library, Module:Goal)
    ->  Template =.. [_|Kinds],
        Goal =.. [_|Arguments],
        foldl(qualified_callbacks(Context), Kinds, Arguments, Called, [])
    ;   refused(Library, Name/Arity),
        defines(Library, Module:Goal)
    ->  refuse(Goal)
    ).

% A user's module may have a like name, and a library may have its exports from others.
defines(Library, Module:Goal) :-
    current_module(Library),
    predicate_property(Library:Goal, implementation_module(Module)).

refuse(Culprit) :-
    throw(error(permission_error(call, sandboxed, Culprit), sandbox(Culprit, []))).

must_be_known(Term) :-
    (   var(Term)
    ->  throw(error(instantiation_error, sandbox(Term, [])))
    ;   true
    ).

qualified_callbacks(Context, Kind, Qualified) -->
    (   { Kind == data }
    ->  []
    ;   { Kind == truth }
    ->  { watch(Context) },
        truth_callbacks(Context, Qualified)
    ;   { strip_module(Context:Qualified, Module, Argument) },
        callbacks(Kind, Module, Argument)
    ).

truth_callbacks(Context, Qualified) -->
    { strip_module(Context:Qualified, Module, Truth) },
    (   { \+ compound(Truth) }
    ->  []
    ;   { Truth = lsdl_constraint(Goal) }
    ->  callbacks(goal, Module, Goal)
    ;   { connective(Truth) }
    ->  { Truth =.. [_|Operands] },
        foldl(truth_callbacks(Module), Operands)
    ;   []
    ).

:- dynamic watched/1.
:- volatile watched/1.

% Pengines come and go, each with a module of its own.
watch(Module) :-
    (   watched(Module)
    ->  true
    ;   forall(( watched(Gone), \+ current_module(Gone) ), retractall(watched(Gone))),
        assertz(watched(Module))
    ).

%!  must_be_safe(+Caller:atom, +Goal:callable) is det.
%
%   A variable passes as a truth value, but may be bound to a lsdl_constraint/1 by the time
%   of the post. So in a module whose formulas the sandbox has checked, such a Goal is
%   checked when it is posted.

must_be_safe(Caller, Goal) :-
    (   watched(Caller)
    ->  copy_term_nat(Goal, Copy),
        sandbox:safe_goal(Copy)
    ;   true
    ).

callbacks(Kind, Module, Argument) -->
    { must_be_known(Argument),
      ( Argument = Qualifier:_ -> must_be_known(Qualifier) ; true )
    },
    known_callbacks(Kind, Module, Argument).

known_callbacks(goal, Module, Goal) -->
    [Module:Goal].
known_callbacks(goals, Module, Goals) -->
    each(goal, Module, Goals).
known_callbacks(constraint, Module, Constraint) -->
    (   { integer(Constraint) ; Constraint == [] }
    ->  []
    ;   { Constraint = (First, Rest) ; Constraint = [First|Rest] }
    ->  callbacks(constraint, Module, First),
        callbacks(constraint, Module, Rest)
    ;   { watch(Module) },
        [Module:Constraint]
    ).
known_callbacks(comparison, _, Goal) -->
    { functor(Goal, Relation, 2), comparison(Relation, _) -> true ; refuse(Goal) }.
known_callbacks(options, Module, Options) -->
    each(option([]), Module, Options).
known_callbacks(options(Own), Module, Options) -->
    each(option(Own), Module, Options).
known_callbacks(option, Module, Option) -->
    known_callbacks(option([]), Module, Option).
known_callbacks(option(Own), Module, Option) -->
    (   { compound(Option), compound_name_arguments(Option, Name, [Value]) },
        ( { memberchk(Name, Own) } -> [] ; option_callbacks(Name, Module, Value) )
    ->  []
    ;   { refuse(Option) }
    ).

each(Kind, Module, List) -->
    (   { is_list(List) }
    ->  foldl(callbacks(Kind, Module), List)
    ;   { must_be_known(_) }
    ).

% Fails for an option that is refused, as one of a type that is not named here is.
option_callbacks(Name, Module, Value) -->
    { functor(Entry, Name, 1),
      option(Entry, _, Type, _, _),
      arg(1, Entry, Mode)
    },
    (   { Type == callable }
    ->  callbacks(goal, Module, Value)
    ;   { Type == closure }
    ->  callbacks(goal, Module, call(Value, _))
    ;   { sub_atom(Mode, 0, _, _, -) ; is_data(Type) }
    ->  []
    ;   { ceiling(Name, Limit),
          within(Name, Limit, Value)
        }
    ).

is_data(boolean).
is_data(choice(_)).
is_data(parameter(_)).
is_data(objective).
is_data(integer).
is_data(fraction).
is_data(seed).
is_data(multiplier).
is_data(automatic(_, Type)) :-
    is_data(Type).

% ceiling(?Option, ?Limit): the checking thread's default for Limit is the most that Option may be.
ceiling(time_limit, time_limit).
ceiling(max_iterations, max_iterations).
ceiling(repair_limit, max_iterations).
ceiling(memory_limit, memory_limit).
ceiling(threads, threads).

within(Name, Limit, Value) :-
    default(Limit, Most),
    (   Most == inf
    ->  true
    ;   must_be_known(Value),
        (   default(Name, Default),
            Value == Default
        ->  true
        ;   number(Value),
            ( number(Most) -> Value =< Most ; Value =< 1 )
        )
    ).

default(Name, Value) :-
    Option =.. [Name, Value],
    current_default(Option).
