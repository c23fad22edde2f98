:- module(lsdl_decomposition,
          [ post_decomposed/1,          % +Goal
            forms_of_post/2,            % +Post, -Forms
            decomposed_truth//2         % +Post, -Truth
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/recording').
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate post_decomposed(:).
:- multifile parts//2.

/** <module> Constraints that are made of others

Such a constraint is one post, so answers and explanations show it as it was written.
A clause of parts(+Goal, +Use)// checks its arguments, and lists forms as post/2 takes them:

  - defined(Form) gives a new hidden variable one value for any values of the others.
  - required(Form) is part of what Goal means.
  - implied(Form) follows from the required ones, and is there to propagate.

Reifying leaves the definitions in force, so the arguments decide the truth value either way.
Use is then `reified`. If it is `enforced`, all parts hold together, and a hidden variable
may do without a definition if propagation decides Goal once its arguments are integers.

Parts may depend on the current domains, which last as long as the post. They bind nothing.
*/

%!  post_decomposed(:Goal) is semidet.

post_decomposed(Goal) :-
    (   record_post(Goal-decomposed)
    ->  % Its variables are copies without domains, so the parts are made later.
        true
    ;   term_variables(Goal, Inputs),
        state(State),
        enrol(Inputs, State),
        forms_of_post(Goal-decomposed, Forms),
        term_variables(Goal, Vars),
        split_variables(Forms, Vars, _, Hidden),
        post_with_new(Goal, Vars, Hidden, Forms)
    ).

%!  forms_of_post(+Post:pair, -Forms) is det.
%
%   Forms enforce a Post of recorded_posts/2.

forms_of_post(Goal-Form, Forms) :-
    (   Form == decomposed
    ->  parts_of(Goal, enforced, Parts),
        maplist(arg(1), Parts, Forms)
    ;   Forms = Form
    ).

parts_of(_:Goal, Use, Parts) :-
    (   phrase(parts(Goal, Use), Found)
    ->  Parts = Found
    ;   Parts = [required('#='(0, 1))]
    ).

%!  decomposed_truth(+Post:pair, -Truth)// is semidet.
%
%   Truth is the truth value of a Post of recorded_posts/2, and the list has the forms
%   that define it. Fails unless Post has parts.

decomposed_truth(Goal-decomposed, Truth) -->
    { parts_of(Goal, reified, Parts) },
    reified_parts(Parts, Required, Implied),
    { length(Required, Count),
      foldl(add, Required, 0, Met)
    },
    (   { Count =:= 0 }
    ->  { Truth = 1 }
    ;   { Required = [Truth] }
    ->  []
    ;   ['#='(Total, Met), '#<==>'(Truth, '#>='(Total, Count))]
    ),
    foldl(follows(Truth), Implied).

reified_parts([], [], []) --> [].
reified_parts([Part|Parts], Required0, Implied0) -->
    reified_part(Part, Required0-Required, Implied0-Implied),
    reified_parts(Parts, Required, Implied).

reified_part(defined(Form), Required-Required, Implied-Implied) -->
    [Form].
reified_part(required(Form), [Truth|Required]-Required, Implied-Implied) -->
    truth(Form, Truth).
reified_part(implied(Form), Required-Required, [Truth|Implied]-Implied) -->
    truth(Form, Truth).

% A large formula gets hidden variables of its own, which reified/2 would leave undefined.
truth(Form, Truth) -->
    (   { functor(Form, Name, _),
          sub_atom(Name, 0, _, _, #)
        }
    ->  ['#<==>'(Truth, Form)]
    ;   [reified(Truth, Form)]
    ).

add(Term, Sum, Sum + Term).

follows(Truth, Consequence) -->
    ['#=<'(Truth, Consequence)].
