/* Unifying two variables. The host retires the small posts on one and posts them again on the
 * other, which simplifies them; what is too large for that stays, behind an equation. */
#ifndef LSDL_ALIAS_H
#define LSDL_ALIAS_H

#include "store/store.h"

/* Whether some constraint of the post with this origin is neither entailed nor retired. */
bool lsdl_post_is_active(const lsdl_store *store, int32_t origin);

bool lsdl_retire_post(lsdl_store *store, int32_t origin);

/* Retires the post if it is active, small and not an assumption; else false, with nothing changed.
 */
bool lsdl_retire_small_post(lsdl_store *store, int32_t origin);

/* From now on, kept stands for both. */
bool lsdl_merge_variables(lsdl_store *store, lsdl_var kept, lsdl_var dropped);

#endif
