#include "constraints/post.h"

const lsdl_registration lsdl_assignment_registry[] = {
    {NULL, 0, NULL},
};
