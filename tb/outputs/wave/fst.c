#include "outputs/wave/fst.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/process.h"

// An FST is a chain of blocks: a type, then a length that counts itself.
enum {
    BLOCK_HEAD = 9,
    LZ4_HIERARCHY = 6, // one of these two comes last
    DOUBLE_LZ4_HIERARCHY = 7
};

bool fst_open(FstWriter *writer, const char *folder, Error *error) {
    *writer = (FstWriter){.path = format_string("%s/wave.fst", folder)};
    int ends[2];
    if (!private_pipe(ends, error)) {
        return false;
    }
    char *const argv[] = {"vcd2fst", "-v", "-", "-f", writer->path, NULL};
    writer->process =
        process_start(&(Launch){.argv = argv, .input = ends[0], .output = STDERR_FILENO}, error);
    close(ends[0]);
    writer->vcd = fdopen(ends[1], "w");
    return writer->process > 0 &&
           (writer->vcd || FAIL(error, "cannot write to vcd2fst: %s", strerror(errno)));
}

// vcd2fst ignores a full disk, but then the chain of blocks is broken.
static bool copy_blocks(FILE *in, FILE *out) {
    unsigned char bytes[1 << 14];
    unsigned type = 0;
    while (fread(bytes, BLOCK_HEAD, 1, in) == 1) {
        type = bytes[0];
        uint64_t length = 0;
        for (unsigned i = 1; i < BLOCK_HEAD; i++) {
            length = length << 8 | bytes[i];
        }
        fwrite(bytes, BLOCK_HEAD, 1, out);
        for (uint64_t left = length - (BLOCK_HEAD - 1); left;) {
            const size_t count = left < sizeof bytes ? (size_t)left : sizeof bytes;
            if (fread(bytes, count, 1, in) != 1) {
                return false;
            }
            fwrite(bytes, count, 1, out);
            left -= count;
        }
    }
    return type == LZ4_HIERARCHY || type == DOUBLE_LZ4_HIERARCHY;
}

bool fst_finish(FstWriter *writer, FILE *out, Error *error) {
    const bool failed_earlier = ferror(writer->vcd);
    const bool was_fed = fclose(writer->vcd) == 0 && !failed_earlier;
    const int status = process_wait(writer->process);
    writer->vcd = NULL;
    writer->process = 0;
    if (status != 0 || !was_fed) {
        return FAIL(error, "vcd2fst failed, with exit status %d", status);
    }
    FILE *in = fopen(writer->path, "re");
    const bool copied = in && copy_blocks(in, out);
    if (in) {
        fclose(in);
    }
    return copied || FAIL(error, "vcd2fst left an incomplete file; is $TMPDIR full?");
}

void fst_close(FstWriter *writer) {
    if (writer->vcd) {
        fclose(writer->vcd);
    }
    if (writer->process > 0) {
        cleanup_stop_child(writer->process);
    }
    free(writer->path);
}
