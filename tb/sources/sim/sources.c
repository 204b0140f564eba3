#include "sources/sim/design.h"

bool design_gather_sources(Design *design, Error *error) {
    (void)error;
    for (size_t i = 0; i < design->sources.count; i++) {
        strings_add(&design->files, "%s", design->sources.items[i]);
    }
    return true;
}

void design_free(Design *design) {
    StringList *const lists[] = {&design->sources, &design->files,      &design->include_folders,
                                 &design->defines, &design->parameters, &design->maps};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        strings_free(lists[i]);
    }
}
