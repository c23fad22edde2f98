:- module(lsdl_flatzinc_messages, []).
:- set_module(base(system)).

/** <module> The words for errors in FlatZinc and MiniZinc models */

:- multifile prolog:message//1, prolog:error_message//1.

prolog:message(lsdl(registered(File))) -->
    [ 'Wrote ~w. `minizinc --solver lsdl` now finds lsdl.'-[File] ].
prolog:message(error(domain_error(minizinc_model, Inputs), Context)) -->
    { subsumes_term(lsdl_minizinc(_), Context),
      Context = lsdl_minizinc(Complaints)
    },
    [ 'minizinc refused ~W:'-[Inputs, [max_depth(8), quoted(true)]], nl, '~w'-[Complaints] ].

prolog:error_message(Formal) -->
    { ground(Formal) },
    explain(Formal).

explain(existence_error(flatzinc_constraint, Name/Arity)) -->
    [ 'lsdl does not support the constraint ~w/~d'-[Name, Arity] ],
    ( { sub_atom(Name, _, _, _, float) } -> [ ', nor any other on floats' ] ; [] ).
explain(domain_error(flatzinc_integer_variable, float:Name)) -->
    [ 'lsdl does not support floats, and `~w` is a float variable'-[Name] ].
explain(domain_error(flatzinc_integer_variable, set:Name)) -->
    [ '`~w` is a set variable. Flatten with `minizinc --solver lsdl`, which makes it Booleans'-
      [Name]
    ].
explain(type_error(Type, argument(Place, Name/Arity))) -->
    [ 'Argument ~d of ~w/~d must be of type '-[Place, Name, Arity] ],
    type(Type).
explain(domain_error(arrays_of_one_length, Lengths)) -->
    [ 'This constraint needs arrays of one length, and has ~w'-[Lengths] ].
explain(domain_error(rows_of_length(Width), Count)) -->
    [ 'A table of ~d entries cannot have rows of ~d'-[Count, Width] ].
explain(resource_error(flatzinc_nesting)) -->
    [ 'Expressions are nested more than 256 deep' ].
explain(resource_error(flatzinc_name_length)) -->
    [ 'A name has more than 4096 characters' ].
explain(resource_error(flatzinc_arity)) -->
    [ 'A call has more than 64 arguments' ].
explain(resource_error(flatzinc_array_length)) -->
    [ 'An array has more than 2^26 items' ].

type(array(Item)) --> [ 'array of ' ], type(Item).
type(bool) --> [ bool ].
type(int) --> [ int ].
type(set) --> [ 'set of int' ].
type(var_bool) --> [ 'var bool' ].
type(var_int) --> [ 'var int' ].
