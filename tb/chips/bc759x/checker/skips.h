// Why a rule was not exercised.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_SKIPS_H
#define BCSIM_CHIPS_BC759X_CHECKER_SKIPS_H

#include "chips/bc759x/checker/context.h"

// Call at the end, with what the decoders found they could follow.
void bc759x_name_skip_reasons(const Bc759xContext *context, bool reads_matrix, bool undersampled);

#endif
