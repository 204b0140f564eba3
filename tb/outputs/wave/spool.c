#include "outputs/wave/spool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/memory.h"

bool spool_open(Spool *spool, const char *folder, Error *error) {
    char *path = format_string("%s/spool", folder);
    *spool = (Spool){.file = fopen(path, "w+e")};
    const bool opened = spool->file || FAIL(error, "cannot write %s: %s", path, strerror(errno));
    unlink(path);
    free(path);
    return opened;
}

void spool_close(Spool *spool) {
    if (spool->file) {
        fclose(spool->file);
    }
}

void spool_add(Spool *spool, Time time, const char *text) {
    const uint64_t head[2] = {time, strlen(text)};
    fwrite(head, sizeof head, 1, spool->file);
    fputs(text, spool->file);
    spool->time = time;
}

static void read_head(Spool *spool) {
    uint64_t head[2];
    const bool has_more = fread(head, sizeof head, 1, spool->file) == 1;
    spool->time = has_more ? head[0] : TIME_NEVER;
    spool->length = has_more ? head[1] : 0;
}

bool spool_rewind(Spool *spool, Error *error) {
    if (fflush(spool->file) != 0 || ferror(spool->file)) {
        return FAIL(error, "cannot write the wave's scratch files; is $TMPDIR full?");
    }
    rewind(spool->file);
    read_head(spool);
    return true;
}

void spool_copy_entry(Spool *spool, FILE *out) {
    for (uint64_t i = 0; i < spool->length; i++) {
        putc_unlocked(getc_unlocked(spool->file), out);
    }
    read_head(spool);
}
