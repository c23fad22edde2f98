:- module(lsdl_flatzinc,
          [ lsdl_load_flatzinc/2,       % +Source, -Model
            lsdl_load_minizinc/2,       % +Inputs, -Model
            lsdl_model_variable/3,      % +Model, ?Name, -Value
            lsdl_model_variables/2,     % +Model, -Vars
            lsdl_model_objective/2,     % +Model, -Objective
            lsdl_model_phases/2,        % +Model, -Phases
            lsdl_register_minizinc/0
          ]).
:- set_module(base(system)).
:- use_module(library(error)).
:- use_module(flatzinc/minizinc).
:- use_module(flatzinc/model).

/** <module> MiniZinc and FlatZinc models in the ordinary store

Loading a model posts its constraints as a Prolog program would. So you can post more,
assume, solve again and ask why.

```
?- lsdl_load_minizinc(['knapsack.mzn', capacity=20], Model),
   lsdl_model_variable(Model, take, [First|_]), First #= 0,
   lsdl_model_objective(Model, Objective), lsdl_model_variables(Model, Vars),
   lsdl_solve(Vars, [Objective, time_limit(5)]).
```
*/

%!  lsdl_load_flatzinc(+Source, -Model:compound) is semidet.
%
%   Post the FlatZinc model in Source, which is a file or stream(Stream). Fails if posting
%   proves that it has no solution. Model is for the other predicates of this library.
%
%   An error in the model has the context file(File, Line, -1, 0), and nothing is posted.
%
%   @error syntax_error(Message) if the text is no FlatZinc.
%   @error existence_error(flatzinc_constraint, Name/Arity) for an unknown constraint.
%   @error domain_error(flatzinc_integer_variable, Type:Name) for a float or set variable.
%   @error type_error(Type, argument(Place, Name/Arity)) for a constraint's argument.

lsdl_load_flatzinc(Source, Model) :-
    must_be(nonvar, Source),
    load_model(Source, Model).

%!  lsdl_load_minizinc(+Inputs, -Model:compound) is semidet.
%
%   As lsdl_load_flatzinc/2, with what the program `minizinc` makes of Inputs. That is a file,
%   or a list of model files, data files and terms Name=Value. A Value is an integer, `true`,
%   `false`, `Low..High`, or a list of those; a list of lists is an array of more dimensions.
%
%   @error existence_error(program, minizinc) if it is not installed.
%   @error domain_error(minizinc_model, Inputs) if it refuses them, with its own message.

lsdl_load_minizinc(Inputs, Model) :-
    with_flat_model(Inputs, File, load_model(File, Model)).

%!  lsdl_model_variable(+Model:compound, ?Name:atom, -Value) is nondet.
%
%   Value is the variable or array of that name. A Boolean is 0 or 1, and an array is a list,
%   of lists if it has more dimensions. Enumerating leaves out the names that MiniZinc made up.
%
%   @error existence_error(model_variable, Name) if Name is given and the model lacks it.

lsdl_model_variable(Model, Name, Value) :-
    must_be_model(Model),
    (   var(Name)
    ->  own_variable(Model, Name, Value)
    ;   must_be(atom, Name),
        named_variable(Model, Name, Found)
    ->  Value = Found
    ;   existence_error(model_variable, Name)
    ).

%!  lsdl_model_variables(+Model:compound, -Vars:list(var)) is det.
%
%   Vars are all the model's variables that are still open. Solving them solves the model.

lsdl_model_variables(Model, Vars) :-
    must_be_model(Model),
    model_variables(Model, Vars).

%!  lsdl_model_objective(+Model:compound, -Objective) is det.
%
%   Objective is `satisfy`, or else minimize(Var) or maximize(Var) as lsdl_solve/2 takes them.

lsdl_model_objective(Model, Objective) :-
    must_be_model(Model),
    model_objective(Model, Objective).

%!  lsdl_model_phases(+Model:compound, -Phases:list(pair)) is det.
%
%   Phases has a pair Options-Vars, for labeling/2, for each search annotation in turn.

lsdl_model_phases(Model, Phases) :-
    must_be_model(Model),
    model_phases(Model, Phases).

%!  lsdl_register_minizinc is det.
%
%   Make `minizinc --solver lsdl` run this copy of lsdl with this SWI-Prolog, by writing
%   `~/.minizinc/solvers/lsdl.msc`.

lsdl_register_minizinc :-
    register_solver(File),
    print_message(informational, lsdl(registered(File))).
