:- module(lsdl_sequences, []).
:- set_module(base(system)).
