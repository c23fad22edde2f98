:- module(lsdl_assignment, []).
:- set_module(base(system)).
