:- module(test_settings,
          [ preset/1,                   % ?Preset
            setting/1,                  % -Options
            with_options/2              % +Options, :Goal
          ]).

/** <module> The combinations of options that tests run under
*/

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(lsdl)).

:- meta_predicate with_options(+, 0).

%!  preset(?Preset) is nondet.

preset(auto).
preset(genet).
preset(max).
preset(general).
preset(dynamic).

%!  setting(-Options) is multi.
%
%   Options are defaults under which every post ends.

setting([preset(Preset)|Options]) :-
    preset(Preset),
    member(Options, [[], [propagation(false)]]).
setting([mode(batch)]).
setting([lazy(false), propagation(false)]).
setting([preset(max), mode(batch), lazy(false), propagation(false)]).
setting([repair_limit(1)]).
setting([repair_limit(inf)]).
setting([repair_limit(inf), propagation(false)]).

%!  with_options(+Options, :Goal) is semidet.
%
%   Run Goal once with Options as this thread's defaults.

with_options(Options, Goal) :-
    maplist(current, Options, Before),
    setup_call_cleanup(maplist(lsdl_set_option, Options),
                       once(Goal),
                       maplist(lsdl_set_option, Before)).

current(Option, Current) :-
    functor(Option, Name, 1),
    functor(Current, Name, 1),
    lsdl_option(Current).
