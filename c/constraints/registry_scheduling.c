#include "constraints/post.h"

const lsdl_registration lsdl_scheduling_registry[] = {
    {NULL, 0, NULL},
};
