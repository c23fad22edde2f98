#include "constraints/post.h"

const lsdl_registration lsdl_sequence_registry[] = {
    {NULL, 0, NULL},
};
