#include "constraints/assignment.h"

const lsdl_registration lsdl_assignment_registry[] = {
    {"all_distinct", 1, lsdl_post_all_distinct},
    {"element", 3, lsdl_post_element},
    {"cardinality", 4, lsdl_post_cardinality},
    {"circuit", 1, lsdl_post_circuit},
    {NULL, 0, NULL},
};
