:- module(test_enumerate,
          [ assigned/2,                 % +Values, ?Vars
            within/2,                   % +Values, +Vars
            in_domain/2,                % ?Var, +Value
            agree/3                     % +What, +Found, +Expected
          ]).

/** <module> Brute force over small sets of values
*/

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(lsdl)).
:- use_module(library(ordsets), [ord_subtract/3]).

%!  assigned(+Values, ?Vars) is nondet.
%
%   Unify each of Vars in turn with each of Values.

assigned(Values, Vars) :-
    maplist(one_of(Values), Vars).

one_of(Values, Var) :-
    member(Var, Values).

%!  within(+Values, +Vars) is semidet.
%
%   Post Values as the domain of Vars.

within([Value|Values], Vars) :-
    foldl(join, Values, Value, Domain),
    Vars ins Domain.

join(Value, Domain, Domain \/ Value).

%!  in_domain(?Var, +Value) is semidet.
%
%   Reads the domain of Var, and posts nothing.

in_domain(Var, Value) :-
    fd_dom(Var, Domain),
    Value in Domain.

%!  agree(+What, +Found, +Expected) is det.
%
%   Raise an exception that shows the difference, unless the two lists are the same set.

agree(What, Found0, Expected0) :-
    sort(Found0, Found),
    sort(Expected0, Expected),
    (   Found == Expected
    ->  true
    ;   ord_subtract(Found, Expected, Wrong),
        ord_subtract(Expected, Found, Missing),
        throw(disagree(What, wrong(Wrong), missing(Missing)))
    ).
