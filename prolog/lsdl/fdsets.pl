:- module(lsdl_fdsets, []).
:- set_module(base(system)).
