:- module(lsdl_scheduling, []).
:- set_module(base(system)).
