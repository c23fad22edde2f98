#include "constraints/sequence.h"

const lsdl_registration lsdl_sequence_registry[] = {
    {"automaton", 4, lsdl_post_automaton},
    {"lex", 3, lsdl_post_lex},
    {NULL, 0, NULL},
};
